//! One sheet as the rows of a table. Columns that hold nothing are left out.

use super::book::{Book, Content, Sheet};
use super::display::shown;
use super::formats::decimal;
use crate::input::cells::column_of_letters;
use crate::input::error::{Fault, Result};
use crate::input::numbers::spelling::UNCALCULATED;
use crate::input::options::{Column, Reader};
use crate::input::tables::records::{Records, Row};
use crate::input::tables::table::CellTable;
use crate::input::values::Input;
use crate::message::{Message, Remedy, message};
use std::borrow::Cow;

/// Limits on the table, whose empty cells count too.
const MAX_CELLS: usize = 50_000_000;
const MAX_ROWS: usize = 4_000_000;
const MAX_TEXT_BYTES: usize = 256 << 20;

pub(super) struct Grid {
    rows: Vec<Row>,
    /// Each column's place in the sheet, from zero.
    columns: Vec<u32>,
}

/// A cell's text, and whether it is a number in the notation of programs.
fn text<'a>(book: &'a Book, content: Content, reader: &Reader) -> (Cow<'a, str>, bool) {
    if let Some(shown) = reader.is_as_shown.then(|| shown(book, content)).flatten() {
        return (shown.value.into(), true);
    }
    let plain = |number: f64| (decimal(number).into(), number.is_finite());
    match content {
        Content::Styled(number, style) => book
            .formats
            .moment(number, style)
            .map_or_else(|| plain(number), |text| (text.into(), false)),
        Content::Captioned(number, _) => plain(number),
        Content::Text(id) => (book.text(id).into(), false),
        Content::Uncalculated => (UNCALCULATED.into(), false),
    }
}

impl Grid {
    pub fn new(book: &Book, sheet: &Sheet, reader: &Reader) -> Result<Grid> {
        let mut columns: Vec<u32> = sheet.cells.iter().map(|cell| cell.column).collect();
        columns.sort_unstable();
        columns.dedup();
        let filled_rows = || sheet.cells.chunk_by(|one, other| one.row == other.row);
        let length = |content| {
            if let Content::Text(id) = content {
                book.text(id).len() as u64
            } else {
                0
            }
        };
        let height = filled_rows().count();
        let bytes: u64 = sheet.cells.iter().map(|cell| length(cell.content)).sum();
        if height > MAX_ROWS
            || height.saturating_mul(columns.len()) > MAX_CELLS
            || bytes > MAX_TEXT_BYTES as u64
        {
            return Err(Fault::new(message![
                format!(
                    "the sheet has {height} rows of {} columns with {} MiB of text, which is past the limit; choose a part with ",
                    columns.len(),
                    bytes >> 20
                ),
                Remedy::Cells
            ]));
        }
        let mut rows: Vec<Row> = Vec::with_capacity(height);
        for cells in filled_rows() {
            let mut row = Row::with_room(columns.len());
            row.line = cells[0].row + 1;
            row.follows_gap = rows.last().is_some_and(|before| before.line + 1 < row.line);
            let mut cells = cells.iter().peekable();
            for &column in &columns {
                let cell = cells.next_if(|cell| cell.column == column);
                let (text, is_literal) = cell
                    .map(|cell| text(book, cell.content, reader))
                    .unwrap_or_default();
                row.push(&text, is_literal);
            }
            rows.push(row);
        }
        Ok(Grid { rows, columns })
    }

    /// The values, and the sheet's columns that they are from.
    pub fn read(&self, reader: &Reader, notes: &mut Vec<Message>) -> Result<(Input, Vec<u32>)> {
        let first = reader.cells.columns.start;
        let numbers: Vec<usize> = self
            .columns
            .iter()
            .map(|column| (column - first) as usize + 1)
            .collect();
        let mut reader = reader.clone();
        loop {
            let mut table_notes = Vec::new();
            let records = Records::Sheet {
                rows: &self.rows,
                numbers: &numbers,
            };
            let fault = match CellTable::new(records, &reader).read(&reader, &[], &mut table_notes)
            {
                Ok(input) => {
                    notes.append(&mut table_notes);
                    let amounts = input
                        .amount_columns
                        .iter()
                        .filter_map(|&place| self.columns.get(place).copied())
                        .collect();
                    return Ok((input, amounts));
                }
                Err(fault) => fault,
            };
            // A name that no header has may be a column's letters.
            let Some((name, column)) = self.lettered(&fault) else {
                return Err(self.with_advice(fault));
            };
            notes.push(message![
                "no header says `{name}`, so it is taken for the sheet's column {name}"
            ]);
            reader.replace_column(
                &Column::Name(name),
                &Column::Number((column - first) as usize + 1),
            );
        }
    }

    fn lettered(&self, fault: &Fault) -> Option<(String, u32)> {
        let Some(Column::Name(name)) = fault.missing() else {
            return None;
        };
        let column = column_of_letters(name).filter(|column| self.columns.contains(column))?;
        Some((name.clone(), column))
    }

    /// A fault below an empty row may well lie in another table.
    fn with_advice(&self, fault: Fault) -> Fault {
        let is_past_gap = |line: u32| {
            self.rows
                .iter()
                .any(|row| row.follows_gap && row.line <= line)
        };
        if fault.line.is_some_and(is_past_gap) {
            return fault.and(message![
                "if the sheet holds several tables, ",
                Remedy::Cells,
                " chooses one"
            ]);
        }
        fault
    }
}
