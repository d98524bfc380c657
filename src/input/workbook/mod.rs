//! Spreadsheet workbooks, as rows for the table reader. A row's line is its number in the sheet.
//!
//! Each file format fills a `book` with only the cells that hold something, so that memory follows what a
//! file contains and not how far its sheets reach. The wanted sheet becomes a `grid`, which is read as a
//! table. Last, `display` compares the values with what the cells show.
//!
//! The formats are read here, and not by a crate such as calamine, because an exact sum needs what those
//! leave out: each cell's number format, hidden rows, and formulas that were never calculated. They also hold a
//! sheet as a full rectangle, so that a small file with one far cell can use up all memory.

mod binary;
mod book;
mod display;
mod faults;
mod format_code;
mod formats;
mod grid;
mod merges;
mod ods;
mod package;
mod xls;
mod xlsb;
mod xlsx;
mod xml;

use crate::input::columns::{choose_sheet, is_same_name};
use crate::input::containers::archive::Archive;
use crate::input::error::Result;
use crate::input::options::{Column, Reader};
use crate::input::values::Input;
use crate::message::Message;
use book::{Book, Sheet};
use grid::Grid;

/// `None` if the archive is no workbook.
pub(super) fn read_zipped(
    archive: &mut Archive,
    reader: &Reader,
    notes: &mut Vec<Message>,
) -> Result<Option<Input>> {
    let mut book = Book::new(reader);
    let mut package = package::Package::new(archive);
    match package.workbook()? {
        Some(name) if name.ends_with(".bin") => xlsb::load(&mut package, &name, &mut book)?,
        Some(name) => xlsx::load(&mut package, &name, &mut book)?,
        None if package.has(ods::CONTENT) => ods::load(&mut package, &mut book)?,
        None => return Ok(None),
    }
    read(book, reader, notes).map(Some)
}

pub(super) fn read_xls(bytes: &[u8], reader: &Reader, notes: &mut Vec<Message>) -> Result<Input> {
    let mut book = Book::new(reader);
    xls::load(bytes, &mut book)?;
    read(book, reader, notes)
}

fn read(mut book: Book, reader: &Reader, notes: &mut Vec<Message>) -> Result<Input> {
    book.finish()?;
    let sheet = wanted_sheet(&book, reader, notes)?;
    let grid = Grid::new(&book, sheet, reader)?;
    let (mut input, amounts) = grid.read(reader, notes)?;
    display::review(&book, sheet, &amounts, &mut input, reader);
    Ok(input)
}

/// The sheet that was named; or the only one that holds anything, is visible and has the named column.
fn wanted_sheet<'a>(
    book: &'a Book,
    reader: &Reader,
    notes: &mut Vec<Message>,
) -> Result<&'a Sheet> {
    let sheets = &book.sheets;
    let mut rivals: Vec<usize> = (0..sheets.len())
        .filter(|&place| !sheets[place].cells.is_empty())
        .collect();
    let mut reason = "that is not empty".to_owned();
    let mut narrow = |is_kept: &dyn Fn(&Sheet) -> bool, why: String| {
        let kept = Vec::from_iter(
            rivals
                .iter()
                .copied()
                .filter(|&place| is_kept(&sheets[place])),
        );
        if (1..rivals.len()).contains(&kept.len()) {
            rivals = kept;
            reason = why;
        }
    };
    narrow(
        &|sheet| !sheet.is_hidden,
        "that is neither empty nor hidden".to_owned(),
    );
    if let Some(Column::Name(name)) = &reader.column {
        let has_name = |sheet: &Sheet| book.first_texts(sheet).any(|text| is_same_name(text, name));
        narrow(&has_name, "with that column".to_owned());
    }
    let names: Vec<&str> = sheets.iter().map(|sheet| &*sheet.name).collect();
    Ok(&sheets[choose_sheet(&names, "sheet", reader, (&rivals, &reason), notes)?])
}
