//! Rows of a table that are not data: repeated headers, continuation rows and footers.
//!
//! A row is skipped only if it holds no number where one could belong, and always with a note.
//! Anything else that does not fit the table is an error.

use super::records::Row;
use crate::error::excerpt;
use crate::input::columns::{Census, is_same_name};
use crate::input::error::{Fault, Result};
use crate::input::notes::Examples;
use crate::input::numbers::spelling::{is_blank, is_number, is_word};
use crate::message::Message;

const NEEDS_QUOTES: &str = "a value that holds the delimiter needs quotes";

pub(crate) struct Strays<'a> {
    header: Option<&'a Row>,
    width: usize,
    /// The columns that values are read from.
    columns: Vec<usize>,
    /// Whether the last row of data is followed by a gap or by a row that was skipped.
    is_past_gap: bool,
    /// For each column, whether every row of data so far has filled it.
    is_always_filled: Vec<bool>,
    has_data: bool,
    /// Rows of words that are a footer unless more data follows.
    footer: Vec<(u32, String, Fault)>,
    /// The lines of the rows that were skipped, ascending.
    pub lines: Vec<u32>,
    skipped: Examples,
    doubtful: Examples,
}

pub(crate) fn shown(row: &Row) -> String {
    excerpt(&row.filled().collect::<Vec<_>>().join(" "))
}

fn misfit(row: &Row, width: usize, advice: &str) -> Fault {
    let text = excerpt(&row.cells().collect::<Vec<_>>().join(" | "));
    let cells = row.width();
    Fault::at(
        row.line,
        format!("the row `{text}` has {cells} cell(s), but the table has {width}; {advice}"),
    )
}

/// The error for a row with more cells than the table, if it has more.
pub(crate) fn overflow(row: &Row, width: usize) -> Option<Fault> {
    let has_more = row.cells().skip(width).any(|cell| !cell.is_empty());
    has_more.then(|| misfit(row, width, NEEDS_QUOTES))
}

/// The error for a row whose extra cells are empty, if its other cells seem to have moved to the right. They seem so if
/// one is a number in a column of texts, or a text in a column of numbers, by the `census` of the other rows.
pub(crate) fn shift(row: &Row, width: usize, census: &Census) -> Option<Fault> {
    let is_misplaced = |(column, cell): (usize, &str)| {
        !is_blank(cell) && is_number(cell) != census.is_numeric(column)
    };
    let has_moved = row.width() > width
        && row.filled().any(is_number)
        && row.cells().enumerate().any(is_misplaced);
    has_moved.then(|| misfit(row, width, NEEDS_QUOTES))
}

/// Whether some word of the row is written like money, as in `Grocer 30.00`.
fn mentions_amount(row: &Row) -> bool {
    let mut words = row
        .filled()
        .flat_map(|cell| cell.split([' ', '\t', ';', '|']));
    words.any(|word| {
        is_number(word)
            && word.contains(|c: char| !c.is_ascii_digit() && c != '/')
            && !word.ends_with('.')
    })
}

impl<'a> Strays<'a> {
    pub fn new(header: Option<&'a Row>, width: usize, columns: Vec<usize>) -> Self {
        Strays {
            header,
            width,
            columns,
            is_past_gap: false,
            is_always_filled: vec![true; width],
            has_data: false,
            footer: Vec::new(),
            lines: Vec::new(),
            skipped: Examples::default(),
            doubtful: Examples::default(),
        }
    }

    pub fn skip(&mut self, row: &Row, reason: &str) {
        self.lines.push(row.line);
        self.is_past_gap = true;
        let examples = if mentions_amount(row) {
            &mut self.doubtful
        } else {
            &mut self.skipped
        };
        examples.add(|| {
            format!(
                "line {}, `{}`, is skipped as {reason}",
                row.line,
                shown(row)
            )
        });
    }

    pub fn add(&mut self, row: &Row) -> Result {
        let values = || {
            self.columns
                .iter()
                .filter_map(|&column| row.get(column))
                .filter(|cell| !is_blank(cell))
        };
        let (is_short, overflow) = (
            self.columns.iter().any(|&column| column >= row.width()),
            overflow(row, self.width),
        );
        let has_value = values().any(is_number);
        if has_value && !is_short && overflow.is_none() {
            if let Some((_, _, fault)) = self.footer.drain(..).next() {
                return Err(fault);
            }
            for (is_filled, column) in self.is_always_filled.iter_mut().zip(0..) {
                *is_filled = *is_filled && row.get(column).is_some_and(|cell| !cell.is_empty());
            }
            (self.is_past_gap, self.has_data) = (false, true);
            return Ok(());
        }
        self.is_past_gap |= row.follows_gap || row.filled().next().is_none();
        let repeats = |header: &Row| {
            header.filled().count() == row.filled().count()
                && header
                    .cells()
                    .zip(row.cells())
                    .all(|(name, cell)| is_same_name(name, cell))
        };
        let has_number = row.filled().any(is_number);
        if self.header.is_some_and(repeats) {
            self.skip(row, "a repeat of the header");
        } else if is_short && has_number {
            return Err(misfit(row, self.width, "the column to read is missing"));
        } else if is_short {
            self.skip(row, "a row too short to hold a value");
        } else if let Some(fault) = overflow.or_else(|| {
            let cell = values().next()?;
            Some(Fault::at(
                row.line,
                format!("`{}` is not a number", excerpt(cell)),
            ))
        }) {
            let leaves_gaps = (0..self.width).any(|column| {
                self.is_always_filled[column] && row.get(column).is_none_or(str::is_empty)
            });
            let is_prose = !has_number && values().all(is_word) && !mentions_amount(row);
            if !(is_prose && self.has_data && (self.is_past_gap || leaves_gaps)) {
                return Err(self
                    .footer
                    .drain(..)
                    .next()
                    .map_or(fault, |(_, _, earlier)| earlier));
            }
            self.footer.push((row.line, shown(row), fault));
        }
        Ok(())
    }

    /// The lines to leave out, ascending.
    pub fn finish(mut self, notes: &mut Vec<Message>) -> Vec<u32> {
        for (line, text, _) in self.footer {
            self.lines.push(line);
            self.skipped
                .add(|| format!("line {line}, `{text}`, is skipped as a footer"));
        }
        notes.extend(self.skipped.notes("rows are skipped as no data"));
        notes.extend(
            self.doubtful
                .notes("rows that mention an amount are skipped")
                .map(Message::warning),
        );
        self.lines.sort_unstable();
        self.lines
    }
}
