//! Whether a list's commas and spaces lie between numbers or inside them.
//!
//! The answer is drawn from the whole text. A text that leaves it open is refused.

use super::body::{Body, Separators};
use crate::error::excerpt;
use crate::input::containers::decode::has_byte;
use crate::input::error::{Fault, Result};
use crate::input::numbers::number_style::TextCell;
use crate::input::numbers::spelling::{fits, is_mixed_fraction, is_number};
use crate::input::options::{DecimalMark, Layout, Reader};
use crate::message::{Message, Remedy, message};

/// Whether each line is one number with spaces inside, such as `1 234,50` or `$ 5`.
pub(crate) fn has_spaced_numbers(body: Body, has_heading: bool) -> Result<bool> {
    let (mut lines, mut first_spaced) = (0, None);
    // Both flags are evidence for one number to a line. With `is_hinted` a list is unlikely to look like this text, and
    // with `is_shown` a list could hardly do so at all.
    let (mut is_hinted, mut is_shown) = (false, false);
    for (text, line) in body.lines() {
        lines += 1;
        let Some((first, rest)) = text.split_once(' ') else {
            continue;
        };
        if !is_number(text) || is_mixed_fraction(text) {
            return Ok(false);
        }
        first_spaced.get_or_insert((text, line, lines));
        is_hinted |= first.trim_start_matches(['-', '+']).len() < 3 || rest.contains('.');
        is_shown |= rest
            .split(' ')
            .any(|piece| piece.starts_with('0') || piece.contains(','))
            || !text.split(' ').all(is_number);
    }
    let Some((text, line, place)) = first_spaced else {
        return Ok(false);
    };
    if is_shown || (is_hinted && has_heading) {
        return Ok(true);
    }
    // One line of values, perhaps below their count, is a list.
    let is_one_line = place == lines && lines <= 2;
    if has_heading || (is_hinted && !is_one_line) {
        let advice = message![
            "use ",
            Remedy::LinesLayout,
            " if each line is one number, or ",
            Remedy::ListLayout,
            " if spaces separate numbers"
        ];
        return Err(Fault::at(
            line,
            message!["`", excerpt(text), "` is ambiguous: ", advice],
        ));
    }
    Ok(false)
}

/// Whether commas between digits separate values, rather than thousands or decimals.
pub(crate) fn commas_separate(
    body: Body,
    reader: &Reader,
    has_heading: bool,
    notes: &mut Vec<Message>,
) -> Result<bool> {
    if !has_byte(body.text, b',')
        || has_byte(body.text, b';')
        || reader.decimal_mark == Some(DecimalMark::Comma)
    {
        return Ok(false);
    }
    if reader.layout == Some(Layout::List) {
        return Ok(true);
    }
    let mut commas = Commas::default();
    body.for_each_cell(
        Separators {
            blanks: true,
            inner_commas: false,
        },
        &mut |cell| {
            commas.add(cell);
            Ok(())
        },
    )?;
    let ambiguous = |(text, line): (String, u32)| {
        Err(Fault::at(
            line,
            message![
                "`{text}` is ambiguous: use ",
                Remedy::DecimalPoint,
                " if commas separate thousands, ",
                Remedy::DecimalComma,
                " if they mark decimals, ",
                Remedy::ListLayout,
                " if they separate values, or ",
                Remedy::Column,
                " if they separate columns"
            ],
        ))
    };
    let Some(first) = commas.first else {
        return Ok(true);
    };
    let is_lone_list = commas.cells == 1 && (commas.per_row > 1 || !commas.has_thousands);
    let has_many_groups = commas.cells > 1 && commas.per_row > 1;
    let is_settled = commas.zero_led.is_some()
        || commas.has_other_marks
        || (commas.has_short_lead && (has_heading || commas.is_ragged || has_many_groups));
    match commas.zero_led {
        Some(example) if commas.has_list => ambiguous(example),
        _ if commas.has_list => Ok(true),
        _ if reader.decimal_mark.is_some() => Ok(!commas.has_thousands),
        _ if is_settled => {
            notes.extend((!has_heading).then(|| {
                message![
                    format!("`{}` is read as one number; ", first.0),
                    Remedy::ListLayout,
                    " splits it"
                ]
            }));
            Ok(false)
        }
        _ if is_lone_list => {
            notes.push(message![
                format!("`{}` is read as several values; ", first.0),
                Remedy::LinesLayout,
                " reads it as one"
            ]);
            Ok(true)
        }
        _ => ambiguous(first),
    }
}

/// What the blank-separated cells of a text say about its commas.
#[derive(Default)]
struct Commas {
    cells: usize,
    first: Option<(String, u32)>,
    /// A cell such as `1,05`: nobody writes the second of two values that way.
    zero_led: Option<(String, u32)>,
    /// Some cell cannot be one number, as `1,2,3` cannot.
    has_list: bool,
    has_thousands: bool,
    /// Some cell also has a point, a currency or brackets, as `1,234.50` and `$1,234` do.
    has_other_marks: bool,
    /// Some piece between commas does not have three digits, as in `1,234`. So the text is no list of three-digit
    /// values.
    has_short_lead: bool,
    /// The cells differ in their numbers of commas, beyond a shorter last cell. So they are not the rows of a table or
    /// of a wrapped list.
    is_ragged: bool,
    per_row: usize,
    has_short_row: bool,
}

impl Commas {
    fn add(&mut self, cell: TextCell) {
        let count = cell.text.matches(',').count();
        self.cells += 1;
        if self.cells == 1 {
            self.per_row = count;
        }
        self.is_ragged |= self.has_short_row || count > self.per_row;
        self.has_short_row |= count < self.per_row;
        if count == 0 {
            return;
        }
        let example = || (excerpt(cell.text), cell.line);
        let whole_digits = |piece: &str| {
            piece
                .trim_start_matches(|c: char| !c.is_ascii_digit())
                .bytes()
                .take_while(u8::is_ascii_digit)
                .count()
        };
        self.first.get_or_insert_with(example);
        self.has_list |= !is_number(cell.text);
        self.has_other_marks |= cell
            .text
            .contains(|c: char| !c.is_ascii_digit() && !",+-eE/".contains(c));
        self.has_thousands |= fits(cell.text, DecimalMark::Point);
        self.has_short_lead |= cell.text.split(',').any(|piece| whole_digits(piece) != 3);
        if cell
            .text
            .split(',')
            .skip(1)
            .any(|piece| piece.starts_with('0') && whole_digits(piece) > 1)
        {
            self.zero_led.get_or_insert_with(example);
        }
    }
}
