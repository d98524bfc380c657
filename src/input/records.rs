//! The rows of a delimited text.

use super::error::{Fault, Result};
use csv::{ReaderBuilder, StringRecord};
use std::ops::ControlFlow;

/// Stands for any run of blanks.
pub(super) const BLANKS: u8 = b' ';
/// Stands for no delimiter: ASCII's unit separator, which no text of numbers holds.
pub(super) const NONE: u8 = 0x1f;
/// Rows that are looked at to find the delimiter and the header.
const SAMPLE: usize = 200;

#[derive(Clone, Default)]
pub(super) struct Row {
    cells: StringRecord,
    pub line: u32,
}

impl Row {
    pub fn width(&self) -> usize {
        self.cells.len()
    }

    pub fn get(&self, column: usize) -> Option<&str> {
        self.cells.get(column).map(str::trim)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(str::trim)
    }

    /// The cells that are not empty.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells().filter(|cell| !cell.is_empty())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Records<'a> {
    pub text: &'a str,
    pub delimiter: u8,
}

impl Records<'_> {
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
        let mut row = Row::default();
        if self.delimiter == BLANKS {
            for (text, line) in self.text.lines().zip(1..) {
                row = Row {
                    cells: text.split_ascii_whitespace().collect(),
                    line,
                };
                if row.width() > 0 && visit(&row)?.is_break() {
                    break;
                }
            }
            return Ok(());
        }
        let mut csv = ReaderBuilder::new()
            .delimiter(self.delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(self.text.as_bytes());
        let (mut start, mut line) = (0, 1);
        while csv
            .read_record(&mut row.cells)
            .map_err(|error| Fault::at(line, error))?
        {
            let raw = &self.text.as_bytes()[start..csv.position().byte() as usize];
            let count = |wanted: u8, bytes: &[u8]| {
                bytes.iter().filter(|&&byte| byte == wanted).count() as u32
            };
            let blank_lines = raw.iter().take_while(|&&byte| byte == b'\n').count();
            row.line = line + blank_lines as u32;
            (start, line) = (start + raw.len(), line + count(b'\n', raw));
            if row.cells.as_slice().contains('\n') && count(b'"', raw) % 2 == 1 {
                return Err(Fault::at(
                    row.line,
                    "a quote opens here and is not closed, so later rows would be lost",
                ));
            }
            if !raw.trim_ascii().is_empty() && visit(&row)?.is_break() {
                break;
            }
        }
        Ok(())
    }
}
