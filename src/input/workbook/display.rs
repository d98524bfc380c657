//! What a cell's display means, and warnings where that is not what is stored.

use super::book::{Book, Content, Sheet};
use super::format_code::Display;
use super::formats::{decimal, magnitude};
use crate::input::numbers::number_style::{self, CellVisitor, TextCell};
use crate::input::numbers::spelling::{Bare, MINUS_SIGNS, is_number};
use crate::input::options::{DecimalMark, Reader};
use crate::input::values::Input;
use crate::message::{Message, Remedy, message};
use crate::number::Number;

/// A longer display is no number that anyone reads.
const LONGEST: usize = 200;

pub(super) struct Shown {
    /// The cell's text as a person sees it.
    display: String,
    /// The displayed value as a program would write it, perhaps with DR (debit) or CR (credit) after it.
    pub value: String,
    /// Any other words and signs, such as a currency.
    unit: String,
}

/// Splits a `caption`, the displayed text that a file stores beside a number, into its digits and the text around them.
/// `size` is the stored number's magnitude.
fn of_caption(caption: &str, size: &Number) -> Option<Display> {
    let start = caption
        .find(|c: char| c.is_ascii_digit())
        .filter(|_| caption.len() <= LONGEST)?;
    let before = caption[..start]
        .strip_suffix(['.', ','])
        .filter(|before| !before.ends_with(char::is_alphabetic));
    let before = before.unwrap_or(&caption[..start]);
    let (digits, after) = caption[before.len()..]
        .split_at(caption.rfind(|c: char| c.is_ascii_digit())? + 1 - before.len());
    let digits = Vec::from_iter(digits.split_ascii_whitespace()).join(" ");
    // The decimal mark is that of whoever saved the file, and a percent sign may be only text. So the digits are read
    // in each possible way, and the reading that is nearest to the stored number wins.
    let readings = [DecimalMark::Point, DecimalMark::Comma]
        .into_iter()
        .filter_map(|mark| Bare::of(&digits).value(mark).ok());
    let (hundred, hundredth) = (Number::from(100), "0.01".parse::<Number>().ok()?);
    let misses_and_magnitudes = readings.flat_map(|reading| {
        let reading = reading.into_number();
        let as_percent = || ((&reading - &(size * &hundred)).abs(), &reading * &hundredth);
        [
            caption.contains('%').then(as_percent),
            Some(((&reading - size).abs(), reading)),
        ]
    });
    let (_, magnitude) = misses_and_magnitudes.flatten().min()?;
    Some(Display {
        before: before.to_owned(),
        digits,
        after: after.to_owned(),
        magnitude,
    })
}

/// The text `after` an amount, without the `,-` or `/-` that stands for no cents.
fn without_no_cents(after: &str) -> &str {
    match after.strip_prefix([',', '.', '/', ':']) {
        Some(rest) => rest.trim_start_matches(|c| MINUS_SIGNS.contains(&c) || "—=".contains(c)),
        None => after,
    }
}

/// What a cell displays, or `None` if the cell holds no number or does not show one number.
pub(super) fn shown(book: &Book, content: Content) -> Option<Shown> {
    let (stored, display) = match content {
        Content::Styled(number, style) => (number, book.formats.display(number, style)?),
        Content::Captioned(number, id) => (number, of_caption(book.text(id), &magnitude(number)?)?),
        _ => return None,
    };
    let magnitude = &display.magnitude;
    let around = format!("{} {}", display.before, without_no_cents(&display.after));
    let is_sign = |c: char| MINUS_SIGNS.contains(&c) || "()+%".contains(c);
    let words = || {
        around
            .split(|c: char| c.is_whitespace() || is_sign(c))
            .filter(|word| !word.is_empty())
    };
    let side = |word: &str| {
        Bare::of(&format!("1.00 {word}"))
            .is_debit
            .filter(|_| word.len() > 1)
    };
    let unit: String = words().filter(|word| side(word).is_none()).collect();
    let is_bracketed = display.before.contains('(') && display.after.contains(')');
    let has_sign = around.contains(MINUS_SIGNS) || is_bracketed;
    // A dash beside other words than a currency joins them to the digits, as in `A-12`, unless it comes first.
    let is_beside_words = unit.contains(char::is_alphabetic) && !is_number(&format!("1.00 {unit}"));
    let leads = display.before.trim_start().starts_with(MINUS_SIGNS);
    // A colour may be all that shows a sign.
    let is_negative = stored < 0.0 || leads || (has_sign && !is_beside_words);
    let value = match words().find_map(side) {
        Some(is_debit) if is_debit != (has_sign && stored < 0.0 && !is_bracketed) => {
            format!("{magnitude} DR")
        }
        Some(_) => format!("{magnitude} CR"),
        None if is_negative => format!("-{magnitude}"),
        None => magnitude.to_string(),
    };
    Some(Shown {
        display: display.text(),
        value,
        unit,
    })
}

/// One of the cells that values were read from.
struct Amount {
    line: u32,
    stored: f64,
    shown: Shown,
}

/// Adds warnings to `input` about the cells in these `columns` that its values came from. Also adds the cells' unit to
/// its currencies.
pub(super) fn review(
    book: &Book,
    sheet: &Sheet,
    columns: &[u32],
    input: &mut Input,
    reader: &Reader,
) {
    let mut lines = input.origins.lines.clone();
    lines.dedup();
    let (mut amounts, mut unfollowed) = (Vec::new(), None);
    for (line, &column) in lines
        .iter()
        .flat_map(|&line| columns.iter().map(move |column| (line, column)))
    {
        if let Some(content @ (Content::Styled(stored, _) | Content::Captioned(stored, _))) =
            sheet.get(line - 1, column)
        {
            match shown(book, content) {
                Some(shown) => amounts.push(Amount {
                    line,
                    stored,
                    shown,
                }),
                // Many formats show a dash for zero.
                None if stored != 0.0
                    && matches!(content, Content::Styled(_, style) if book.formats.has_code(style)) =>
                {
                    unfollowed = unfollowed.or(Some((line, stored)));
                }
                None => {}
            }
        }
    }
    let difference = match reader.is_as_shown {
        true => unfollowed.map(|(line, stored)| {
            message![
                "line {line}: the cell's format is too unusual for ",
                Remedy::AsShown,
                " to follow, so the stored ",
                decimal(stored),
                " is read"
            ]
            .warning()
        }),
        false => difference(&amounts),
    };
    let warnings = [
        difference,
        mixed_units(&amounts),
        hidden_rows(sheet, &lines),
        merged_cells(sheet, &lines, columns),
    ];
    input.messages.extend(warnings.into_iter().flatten());
    let unit = amounts
        .into_iter()
        .map(|amount| amount.shown.unit)
        .find(|unit| !unit.is_empty());
    input.currencies.extend(unit);
}

fn difference(amounts: &[Amount]) -> Option<Message> {
    let cells = |visit: CellVisitor| {
        amounts.iter().try_for_each(|amount| {
            visit(TextCell {
                is_literal: true,
                ..TextCell::new(&amount.shown.value, amount.line)
            })
        })
    };
    let as_shown = number_style::read(&cells, &Reader::new().as_shown(true), false).ok()?;
    let (amount, stored, shown) =
        amounts
            .iter()
            .zip(as_shown.list.iter())
            .find_map(|(amount, shown)| {
                let stored: Number = decimal(amount.stored).parse().ok()?;
                (stored != shown).then_some((amount, stored, shown))
            })?;
    let cause = if stored.abs() == shown.abs() {
        "the cells' format holds the signs"
    } else {
        "cells hold more digits than they show"
    };
    let display = &amount.shown.display;
    Some(
        message![
            format!(
                "line {}: {cause}: `{display}` is read as {stored}; ",
                amount.line
            ),
            Remedy::AsShown,
            " follows the display"
        ]
        .warning(),
    )
}

fn mixed_units(amounts: &[Amount]) -> Option<Message> {
    let mut with_units = amounts
        .iter()
        .filter(|amount| !amount.shown.unit.is_empty());
    let first = with_units.next()?;
    let other = with_units.find(|amount| amount.shown.unit != first.shown.unit)?;
    let [one, another] = [first, other].map(|amount| &amount.shown.display);
    let line = other.line;
    let message = message![
        "line {line}: the cells show different currencies or units, as `{one}` and `{another}` do; ",
        "nothing is converted, with ",
        Remedy::AsShown,
        " or without"
    ];
    Some(message.warning())
}

fn like_others(count: usize) -> String {
    match count {
        0 => String::new(),
        count => format!(", like {count} more"),
    }
}

fn hidden_rows(sheet: &Sheet, lines: &[u32]) -> Option<Message> {
    let mut hidden = lines.iter().filter(|&line| sheet.is_row_hidden(line - 1));
    let (line, others) = (hidden.next()?, like_others(hidden.count()));
    Some(
        message![
            "line {line}: this row is hidden or filtered out{others}, but is read; ",
            Remedy::SkipHidden,
            " leaves such rows out"
        ]
        .warning(),
    )
}

fn merged_cells(sheet: &Sheet, lines: &[u32], columns: &[u32]) -> Option<Message> {
    let is_read = |(row, column): &&(u32, u32)| {
        columns.contains(column) && lines.binary_search(&(row + 1)).is_ok()
    };
    let mut covered = sheet.covered.iter().filter(is_read);
    let (line, others) = (covered.next()?.0 + 1, like_others(covered.count()));
    Some(
        message![
            "line {line}: a merged cell hides this value{others}, but it is read; ",
            Remedy::AsShown,
            " leaves such values out"
        ]
        .warning(),
    )
}
