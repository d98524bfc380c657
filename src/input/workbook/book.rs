//! What all workbook formats come down to: sheets of filled cells, within limits.

use super::faults::damaged;
use super::formats::Formats;
use super::merges::{self, Merge};
use crate::input::columns::is_same_name;
use crate::input::error::{Fault, Result};
use crate::input::numbers::spelling::is_number;
use crate::input::options::{Column, Reader};
use crate::input::tables::records::SAMPLE;
use crate::message::{Remedy, message};
use crate::sorting::PlainSort;
use std::ops::{Range, RangeInclusive};

const MAX_FILLED_CELLS: u64 = 20_000_000;
const MAX_TEXT_BYTES: usize = 256 << 20;
const MAX_SHEETS: usize = 1 << 16;
/// A text with more bytes than this is not taken for a header.
const LONGEST_NAME: usize = 256;

/// A text's place among those of the book.
pub(super) type TextId = u32;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    /// A number, and its style's place among the book's formats.
    Styled(f64, u32),
    /// A number, and the text that the file says it shows.
    Captioned(f64, TextId),
    Text(TextId),
    /// A formula without a result.
    Uncalculated,
}

/// Rows and columns count from zero.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Cell {
    pub row: u32,
    pub column: u32,
    pub content: Content,
}

#[derive(Default)]
pub(super) struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    /// By row, then column.
    pub cells: Vec<Cell>,
    /// The row and column of each cell that a merged cell hides.
    pub covered: Vec<(u32, u32)>,
    merges: Vec<Merge>,
    hidden_rows: Vec<Range<u32>>,
    /// The indices in `cells` of the formulas whose result is 0 or empty, and whether any formula has another result.
    blank_results: Vec<usize>,
    has_results: bool,
}

impl Sheet {
    pub fn is_row_hidden(&self, row: u32) -> bool {
        let place = self.hidden_rows.partition_point(|rows| rows.end <= row);
        self.hidden_rows
            .get(place)
            .is_some_and(|rows| rows.contains(&row))
    }

    pub fn get(&self, row: u32, column: u32) -> Option<Content> {
        let place = self
            .cells
            .binary_search_by_key(&(row, column), |cell| (cell.row, cell.column));
        place.ok().map(|place| self.cells[place].content)
    }
}

pub(super) struct Book<'a> {
    reader: &'a Reader,
    pub sheets: Vec<Sheet>,
    pub formats: Formats,
    /// Whether the program that saved the workbook asks for its formulas to be calculated when it is opened.
    pub is_stale: bool,
    texts: String,
    text_ends: Vec<u32>,
    filled: u64,
}

fn past_limit(what: &str) -> Fault {
    Fault::new(message![
        "the workbook has more {what} than the limit; choose a part with ",
        Remedy::Sheet,
        " and ",
        Remedy::Cells
    ])
}

impl<'a> Book<'a> {
    pub fn new(reader: &'a Reader) -> Self {
        Book {
            reader,
            sheets: Vec::new(),
            formats: Formats::default(),
            is_stale: false,
            texts: String::new(),
            text_ends: Vec::new(),
            filled: 0,
        }
    }

    pub fn add_text(&mut self, text: &str) -> Result<TextId> {
        if self.texts.len() + text.len() + 4 * self.text_ends.len() > MAX_TEXT_BYTES {
            return Err(past_limit("text"));
        }
        self.texts.push_str(text);
        self.text_ends.push(self.texts.len() as u32);
        Ok(self.text_ends.len() as TextId - 1)
    }

    /// The text that a cell names by its place among the `shared` ones, which were added first.
    pub fn shared_text(place: u32, shared: u32) -> Result<Content> {
        let text = (place < shared).then_some(Content::Text(place));
        text.ok_or_else(|| damaged("a cell names a text that is not there"))
    }

    pub fn text_count(&self) -> u32 {
        self.text_ends.len() as u32
    }

    pub fn text(&self, id: TextId) -> &str {
        let start = id
            .checked_sub(1)
            .map_or(0, |before| self.text_ends[before as usize]);
        &self.texts[start as usize..self.text_ends[id as usize] as usize]
    }

    /// The short texts in the rows where a header is sought.
    pub fn first_texts(&self, sheet: &Sheet) -> impl Iterator<Item = &str> {
        let rows = sheet.cells.chunk_by(|one, other| one.row == other.row);
        rows.take(SAMPLE)
            .flatten()
            .filter_map(|cell| match cell.content {
                Content::Text(id) => Some(self.text(id)).filter(|text| text.len() <= LONGEST_NAME),
                _ => None,
            })
    }

    /// Starts the next sheet, and says whether its cells are wanted.
    pub fn start_sheet(&mut self, name: &str, is_hidden: bool) -> Result<bool> {
        if self.sheets.len() == MAX_SHEETS {
            return Err(damaged("it has too many sheets"));
        }
        self.sheets.push(Sheet {
            name: name.to_owned(),
            is_hidden,
            ..Sheet::default()
        });
        Ok(match &self.reader.sheet {
            None => true,
            Some(Column::Name(wanted)) => is_same_name(wanted, name),
            Some(Column::Number(wanted)) => {
                *wanted == self.sheets.len() || is_same_name(&wanted.to_string(), name)
            }
        })
    }

    fn sheet(&mut self) -> &mut Sheet {
        self.sheets
            .last_mut()
            .expect("a sheet is started before it is filled")
    }

    pub fn hide_rows(&mut self, rows: Range<u32>) {
        let hidden = &mut self.sheet().hidden_rows;
        match hidden.last_mut() {
            Some(last) if last.end == rows.start => last.end = rows.end,
            _ => hidden.push(rows),
        }
    }

    pub fn merge(&mut self, rows: RangeInclusive<u32>, columns: RangeInclusive<u32>) {
        self.sheet().merges.push(Merge { rows, columns });
    }

    pub fn add(&mut self, row: u32, column: u32, content: Content, is_formula: bool) -> Result {
        self.fill(
            row..row.saturating_add(1),
            column..column.saturating_add(1),
            content,
            is_formula,
        )
    }

    /// Gives `content` to those of these cells that are to be read.
    pub fn fill(
        &mut self,
        rows: Range<u32>,
        columns: Range<u32>,
        content: Content,
        is_formula: bool,
    ) -> Result {
        let is_empty = matches!(content, Content::Text(id) if self.text(id).is_empty());
        let is_blank =
            is_empty || matches!(content, Content::Styled(0.0, _) | Content::Uncalculated);
        self.sheet().has_results |= is_formula && !is_blank;
        let (rows, columns) = self.reader.cells.clip(rows, columns);
        let rows =
            rows.start
                .max(self.reader.skip_lines.try_into().unwrap_or(u32::MAX))..rows.end;
        let count = rows.len() as u64 * columns.len() as u64;
        if count == 0 || (is_empty && !is_formula) {
            return Ok(());
        }
        self.filled = self.filled.saturating_add(count);
        if self.filled > MAX_FILLED_CELLS || self.sheet().cells.try_reserve(count as usize).is_err()
        {
            return Err(past_limit("cells"));
        }
        let sheet = self.sheet();
        if is_formula && is_blank {
            sheet.blank_results.push(sheet.cells.len());
        }
        for row in rows {
            sheet.cells.extend(columns.clone().map(|column| Cell {
                row,
                column,
                content,
            }));
        }
        Ok(())
    }

    fn is_amount(&self, content: Content) -> bool {
        match content {
            Content::Styled(number, style) => self.formats.moment(number, style).is_none(),
            Content::Text(id) => is_number(self.text(id)),
            Content::Captioned(..) | Content::Uncalculated => true,
        }
    }

    /// Marks the formulas that were never calculated, and puts the cells in order. A program that cannot calculate
    /// writes 0 or nothing as every result, and asks the program that opens the file to calculate them.
    pub fn finish(&mut self) -> Result {
        let mut sheets = std::mem::take(&mut self.sheets);
        for sheet in &mut sheets {
            if self.is_stale && !sheet.has_results {
                for &place in &sheet.blank_results {
                    sheet.cells[place].content = Content::Uncalculated;
                }
            }
            sheet.hidden_rows.plain_sort_by_key(|rows| rows.start);
            let mut cells = std::mem::take(&mut sheet.cells);
            cells.retain(|cell| {
                let is_empty =
                    matches!(cell.content, Content::Text(id) if self.text(id).is_empty());
                !(is_empty || self.reader.skips_hidden && sheet.is_row_hidden(cell.row))
            });
            cells.sort_unstable_by_key(|cell| (cell.row, cell.column));
            cells.dedup();
            let is_twice =
                |pair: &&[Cell]| (pair[0].row, pair[0].column) == (pair[1].row, pair[1].column);
            if let Some(pair) = cells.windows(2).find(is_twice) {
                return Err(Fault::at(
                    pair[0].row + 1,
                    "the sheet has two cells in one place",
                ));
            }
            let places = cells.iter().map(|cell| (cell.row, cell.column));
            sheet.covered = merges::covered(std::mem::take(&mut sheet.merges), places);
            if self.reader.is_as_shown || self.reader.skips_hidden {
                // Amounts that a merged cell hides are dropped. A hidden name or date is of use to its row, and stays.
                cells.retain(|cell| {
                    sheet
                        .covered
                        .binary_search(&(cell.row, cell.column))
                        .is_err()
                        || !self.is_amount(cell.content)
                });
            }
            sheet.cells = cells;
        }
        self.sheets = sheets;
        Ok(())
    }
}
