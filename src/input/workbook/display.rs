//! What a cell's display means, and warnings where that is not what is stored.

use super::book::{Book, Content, Sheet};
use super::formats::decimal;
use crate::error::excerpt;
use crate::input::number_style::{self, CellVisitor, TextCell};
use crate::input::options::{DecimalMark, Reader};
use crate::input::spelling::{Bare, MINUS_SIGNS};
use crate::input::values::Input;
use crate::number::Number;

/// A longer display is no number that anyone reads.
const LONGEST: usize = 200;

pub(super) struct Shown {
    /// As a person sees it.
    display: String,
    /// Its value in the notation of programs, perhaps with DR or CR after it.
    pub value: String,
    /// Any other words and signs, such as a currency.
    unit: String,
}

/// `None` if the cell holds no number, or does not show one number.
pub(super) fn shown(book: &Book, content: Content) -> Option<Shown> {
    let (stored, (display, keeps_digits)) = match content {
        Content::Styled(number, style) => (number, book.formats.display(number, style)?),
        Content::Captioned(number, id) => (
            number,
            (
                book.text(id)
                    .get(..LONGEST)
                    .map_or(book.text(id), |_| "")
                    .to_owned(),
                false,
            ),
        ),
        _ => return None,
    };
    let size: Number = decimal(stored.abs()).parse().ok()?;
    let start = display.find(|c: char| c.is_ascii_digit())?;
    let start = start
        - usize::from(
            display[..start].ends_with(['.', ','])
                && !display[..start - 1].ends_with(char::is_alphabetic),
        );
    let end = display.rfind(|c: char| c.is_ascii_digit())? + 1;
    let around = format!(
        "{} {}",
        &display[..start],
        display[end..].trim_start_matches('.')
    );
    let scale: Number = if around.contains('%') { "0.01" } else { "1" }
        .parse()
        .ok()?;
    // The decimal mark is that of whoever saved the file, so the nearer reading is taken.
    let digits = display[start..end]
        .split_ascii_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    let reading = |mark| Some(&Bare::of(&digits).value(mark).ok()?.into_number() * &scale);
    let readings = [DecimalMark::Point, DecimalMark::Comma]
        .into_iter()
        .filter_map(reading);
    let magnitude = readings.min_by_key(|reading| (reading - &size).abs())?;
    let magnitude = if keeps_digits { size } else { magnitude };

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
    let has_sign = around.contains(MINUS_SIGNS) || (around.contains('(') && around.contains(')'));
    // A colour may be all that shows a sign, and a dash beside letters is none.
    let is_negative = stored < 0.0 || (has_sign && !unit.contains(char::is_alphabetic));
    let value = match words().find_map(side) {
        Some(is_debit) if is_debit != (has_sign && stored < 0.0 && !around.contains('(')) => {
            format!("{magnitude} DR")
        }
        Some(_) => format!("{magnitude} CR"),
        None if is_negative => format!("-{magnitude}"),
        None => magnitude.to_string(),
    };
    Some(Shown {
        display: display.trim().to_owned(),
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

/// The warnings about the cells in these `columns` that `input` has come from.
pub(super) fn warnings(
    book: &Book,
    sheet: &Sheet,
    columns: &[u32],
    input: &Input,
    reader: &Reader,
) -> Vec<String> {
    let mut lines = input.origins.lines.clone();
    lines.dedup();
    let mut amounts = Vec::new();
    for (line, &column) in lines
        .iter()
        .flat_map(|&line| columns.iter().map(move |column| (line, column)))
    {
        if let Some(content @ (Content::Styled(stored, _) | Content::Captioned(stored, _))) =
            sheet.get(line - 1, column)
        {
            amounts.extend(shown(book, content).map(|shown| Amount {
                line,
                stored,
                shown,
            }));
        }
    }
    let difference = (!reader.is_as_shown)
        .then(|| difference(&amounts))
        .flatten();
    [
        difference,
        mixed_units(&amounts),
        hidden_rows(sheet, &lines),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn difference(amounts: &[Amount]) -> Option<String> {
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
    let display = excerpt(&amount.shown.display);
    Some(format!(
        "warning: line {}: {cause}: `{display}` is read as {stored}; Reader::as_shown follows the display",
        amount.line
    ))
}

fn mixed_units(amounts: &[Amount]) -> Option<String> {
    let mut with_units = amounts
        .iter()
        .filter(|amount| !amount.shown.unit.is_empty());
    let first = with_units.next()?;
    let other = with_units.find(|amount| amount.shown.unit != first.shown.unit)?;
    let [one, another] = [first, other].map(|amount| excerpt(&amount.shown.display));
    Some(format!(
        "warning: line {}: the cells show different currencies or units, as `{one}` and `{another}` do; nothing is converted, with Reader::as_shown or without",
        other.line
    ))
}

fn hidden_rows(sheet: &Sheet, lines: &[u32]) -> Option<String> {
    let mut hidden = lines.iter().filter(|&line| sheet.is_row_hidden(line - 1));
    let line = hidden.next()?;
    let others = match hidden.count() {
        0 => String::new(),
        count => format!(", like {count} more"),
    };
    Some(format!(
        "warning: line {line}: this row is hidden or filtered out{others}, but is read; Reader::skip_hidden leaves such rows out"
    ))
}
