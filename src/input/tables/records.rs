//! The rows of a table, from delimited text or from a sheet.
//!
//! Text is split here and not by a CSV library, since those forgive what must be noticed: a quote
//! that is never closed, text after a closing quote, and a ditto mark that swallows the next row.

use crate::error::excerpt;
use crate::input::error::{Fault, Result};
use crate::input::numbers::spelling::is_number;
use crate::input::values::NONE;
use std::ops::ControlFlow;

/// As a delimiter, a space stands for any run of blanks.
pub(crate) const BLANKS: u8 = b' ';
/// How many rows are looked at to find the delimiter and the header.
pub(crate) const SAMPLE: usize = 200;

#[derive(Clone, Default)]
pub(crate) struct Row {
    text: String,
    /// Where each cell ends, and whether its format says that it is a number.
    cells: Vec<(u32, bool)>,
    pub line: u32,
    /// Whether a blank line comes before it.
    pub follows_gap: bool,
}

impl Row {
    #[cfg(feature = "workbooks")]
    pub fn with_room(cells: usize) -> Row {
        Row {
            cells: Vec::with_capacity(cells),
            ..Row::default()
        }
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    pub fn get(&self, column: usize) -> Option<&str> {
        let start = column
            .checked_sub(1)
            .map_or(Some(0), |before| Some(self.cells.get(before)?.0))?;
        let cell = self.text[start as usize..self.cells.get(column)?.0 as usize].trim();
        // `="007"` is how a program makes a spreadsheet keep a cell as text.
        let formula = cell
            .strip_prefix("=\"")
            .and_then(|rest| rest.strip_suffix('"'));
        Some(formula.map_or(cell, str::trim))
    }

    pub fn is_literal(&self, column: usize) -> bool {
        self.cells
            .get(column)
            .is_some_and(|&(_, is_literal)| is_literal)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).filter_map(|column| self.get(column))
    }

    /// The cells that are not empty.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells().filter(|cell| !cell.is_empty())
    }

    pub fn push(&mut self, text: &str, is_literal: bool) {
        self.text.push_str(text);
        self.cells.push((self.text.len() as u32, is_literal));
    }

    fn restart(&mut self, line: u32, follows_gap: bool) {
        self.text.clear();
        self.cells.clear();
        (self.line, self.follows_gap) = (line, follows_gap);
    }
}

/// A row's cells as one text, from which they can be split again.
pub(crate) fn joined(cells: &mut dyn Iterator<Item = &str>) -> String {
    let separator = char::from(NONE).to_string();
    cells
        .map(|cell| cell.replace(&separator, " "))
        .collect::<Vec<_>>()
        .join(&separator)
}

#[derive(Clone, Copy)]
pub(crate) enum Records<'a> {
    Text {
        text: &'a str,
        delimiter: u8,
    },
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    Sheet {
        rows: &'a [Row],
        /// Each column's number. Columns that hold nothing are left out.
        numbers: &'a [usize],
    },
}

impl Records<'_> {
    pub fn delimiter(self) -> u8 {
        match self {
            Records::Text { delimiter, .. } => delimiter,
            Records::Sheet { .. } => NONE,
        }
    }

    /// The number by which a user knows the column at `place`.
    pub fn number(self, place: usize) -> usize {
        match self {
            Records::Text { .. } => place + 1,
            Records::Sheet { numbers, .. } => numbers.get(place).copied().unwrap_or(place + 1),
        }
    }

    /// Visits each row that is not a blank line.
    pub fn for_each(self, mut visit: impl FnMut(&Row) -> Result) -> Result {
        self.scan(|row| visit(row).map(ControlFlow::Continue))
    }

    /// The first rows, as far as they can be read.
    pub fn sample(self) -> Vec<Row> {
        let mut rows = Vec::new();
        let _ = self.scan(|row| {
            rows.push(row.clone());
            Ok(if rows.len() < SAMPLE {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            })
        });
        rows
    }

    fn scan(self, mut visit: impl FnMut(&Row) -> Result<ControlFlow<()>>) -> Result {
        let (mut rest, delimiter) = match self {
            Records::Text { text, delimiter } => (text, delimiter),
            Records::Sheet { rows, .. } => {
                for row in rows {
                    if visit(row)?.is_break() {
                        break;
                    }
                }
                return Ok(());
            }
        };
        let (mut row, mut line, mut follows_gap) = (Row::default(), 1, false);
        while !rest.is_empty() {
            row.restart(line, follows_gap);
            let first_line = &rest[..memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())];
            let mut length = first_line.len();
            follows_gap = first_line.trim_ascii().is_empty();
            if delimiter == BLANKS {
                first_line
                    .split_ascii_whitespace()
                    .for_each(|cell| row.push(cell, false));
            } else if !follows_gap {
                length = split(rest, delimiter, &mut row)?;
            }
            line += 1 + rest.as_bytes()[first_line.len()..length]
                .iter()
                .filter(|&&byte| byte == b'\n')
                .count() as u32;
            rest = rest.get(length + 1..).unwrap_or_default();
            if !follows_gap && visit(&row)?.is_break() {
                break;
            }
        }
        Ok(())
    }
}

/// Splits the row at the start of `text` into `row`, and returns its length without the line end.
fn split(text: &str, delimiter: u8, row: &mut Row) -> Result<usize> {
    let bytes = text.as_bytes();
    let cell_end = |from: usize| {
        let ends_cell = |&byte: &u8| byte == delimiter || byte == b'\n';
        bytes[from..]
            .iter()
            .position(ends_cell)
            .map_or(bytes.len(), |length| from + length)
    };
    let (mut start, mut is_ditto, mut joins_lines) = (0, false, false);
    loop {
        let mut end = cell_end(start);
        let plain = &text[start..end];
        let unpadded = plain.trim_start_matches([' ', '\t']);
        if let Some(after_quote) = unpadded
            .strip_prefix('"')
            .or_else(|| unpadded.strip_prefix("=\""))
        {
            let first = end - after_quote.len();
            let length = quoted_length(&bytes[first..]).ok_or_else(|| unclosed(row))?;
            let content = &text[first..first + length];
            end = cell_end(first + length + 1);
            let spans_lines = content.contains('\n');
            joins_lines |= spans_lines;
            let is_closed_by_lone_quote = content
                .trim_end_matches(' ')
                .ends_with([char::from(delimiter), '\n']);
            is_ditto |= spans_lines && after_quote.trim().is_empty() && is_closed_by_lone_quote;
            match (text[first + length + 1..end].trim().is_empty(), spans_lines) {
                (true, _) if content.contains('"') => {
                    row.push(&content.replace("\"\"", "\""), false)
                }
                (true, _) => row.push(content, false),
                (false, false) if is_number(&text[first..end].replace('"', "")) => {
                    let cause = format!(
                        "`{}` goes on after its closing quote",
                        excerpt(&text[start..end])
                    );
                    return Err(Fault::at(row.line, cause));
                }
                // The quotes are then part of the text, as in `"Big" Joe`. It is no number.
                (false, false) => row.push(&text[start..end], false),
                (false, true) => return Err(unclosed(row)),
            }
        } else {
            row.push(plain, false);
        }
        if bytes.get(end) != Some(&delimiter) {
            if joins_lines && are_rows(&text[..end], delimiter, row.width(), is_ditto) {
                let cause = "a quote here may be a ditto mark or part of a text, or may join the next rows into one cell; \
                             write the text out, or put it in quotes and double its own, as in \"\"\"\"";
                return Err(Fault::at(row.line, cause));
            }
            return Ok(end);
        }
        start = end + 1;
    }
}

/// Those of `delimiters` that `text` has outside of quoted cells, whichever of them it uses.
pub(crate) fn unquoted_delimiters(mut text: &[u8], delimiters: &[u8]) -> Vec<u8> {
    let is_absent = |delimiter: &u8| memchr::memchr(*delimiter, text).is_none();
    if delimiters.iter().all(is_absent) {
        return Vec::new();
    }
    let is_boundary = |byte: &u8| *byte == b'\n' || delimiters.contains(byte);
    let mut is_found = [false; 256];
    while !text.is_empty() {
        let after_quotes = text
            .strip_prefix(b" ")
            .unwrap_or(text)
            .strip_prefix(b"\"")
            .and_then(|cell| cell.get(quoted_length(cell)? + 1..));
        let rest = after_quotes
            .filter(|rest| rest.first().is_none_or(is_boundary))
            .unwrap_or(text);
        let Some(end) = rest.iter().position(is_boundary) else {
            break;
        };
        is_found[usize::from(rest[end])] = true;
        text = &rest[end + 1..];
    }
    delimiters
        .iter()
        .copied()
        .filter(|&delimiter| is_found[usize::from(delimiter)])
        .collect()
}

fn unclosed(row: &Row) -> Fault {
    Fault::at(
        row.line,
        "a quote opens here and is not closed, so the file is cut off or later rows would be lost",
    )
}

/// The length up to the quote that closes a cell. A doubled quote does not.
fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut place = 0;
    loop {
        place += memchr::memchr(b'"', &bytes[place..])?;
        if bytes.get(place + 1) != Some(&b'"') {
            return Some(place);
        }
        place += 2;
    }
}

/// Whether several of the lines of one record would do as rows of data, if quotes meant nothing.
///
/// The lines of a memo may hold delimiters and numbers too. So unless both quotes stand alone in their cells,
/// which `is_ditto` says, a row's cells must also start as those of the first line do.
fn are_rows(record: &str, delimiter: u8, width: usize, is_ditto: bool) -> bool {
    let cells = |line| str::split(line, char::from(delimiter));
    let kind = |cell: &str| {
        (
            cell.starts_with(' '),
            cell.starts_with(|c: char| c.is_ascii_digit()) || is_number(cell),
        )
    };
    let are_alike = |(one, other): (&str, &str)| {
        let is_quoted = one.contains('"') || other.contains('"');
        let (kind, other_kind) = (kind(one), kind(other));
        one.is_empty()
            || other.is_empty()
            || (kind.0 == other_kind.0 && (is_quoted || kind.1 == other_kind.1))
    };
    let first = record.lines().next().unwrap_or_default();
    let is_row = |line| {
        cells(line).count() >= width
            && cells(line).any(|cell| is_number(cell.trim()))
            && (is_ditto
                || (cells(first).count() >= width && cells(first).zip(cells(line)).all(are_alike)))
    };
    record.lines().filter(|&line| is_row(line)).count() > 1
}
