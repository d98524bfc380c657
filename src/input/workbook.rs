//! Spreadsheet workbooks, as rows for the table reader. A row's line is its number in the sheet.

use super::columns::choose_sheet;
use super::error::{Fault, Result};
use super::options::Reader;
use super::records::{Records, Row};
use super::table::CellTable;
use super::values::Input;
use calamine::{Data, Reader as _, Sheets};
use std::{io::Cursor, panic};

/// Cells of a sheet, counting the empty ones among its rows and columns.
const MAX_CELLS: usize = 50_000_000;

/// A row, a column, the text, and whether it is a number.
type Placed = (u32, u32, String, bool);
type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

fn unreadable(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!(
        "this is no readable .xlsx, .xls or .ods workbook: {error}"
    ))
}

/// The decimal that a spreadsheet shows at full precision: 15 significant digits, which turn
/// 89.989999999999995 back into 89.99. A longer integer that a float holds exactly stays whole.
fn shown(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() <= 2_f64.powi(53) {
        return format!("{number}");
    }
    let rounded: f64 = format!("{number:.14e}").parse().unwrap_or(number);
    if (1e-4..1e15).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

fn placed((row, column): (u32, u32), data: Data) -> Option<Placed> {
    let (text, is_number) = match data {
        Data::Empty => return None,
        Data::Int(number) => (number.to_string(), true),
        Data::Float(number) => (shown(number), number.is_finite()),
        Data::DateTime(date) if date.is_duration() => {
            (format!("{} days", shown(date.as_f64())), false)
        }
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            (format!("{year:04}-{month:02}-{day:02}"), false)
        }
        other => (other.to_string(), false),
    };
    Some((row, column, text, is_number)).filter(|cell| !cell.2.is_empty())
}

/// A sheet's filled cells, by row. A formula that was never computed stands as its text, no number.
fn cells(workbook: &mut Workbook, name: &str) -> Result<Vec<Placed>> {
    let (mut cells, formula) = (Vec::new(), |text: &str| Data::String(format!("={text}")));
    if let Sheets::Xlsx(workbook) = workbook {
        // Cell by cell, since a range with one cell in the far corner would fill the memory.
        let mut reader = match workbook.worksheet_cells_reader(name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(cells),
            reader => reader.map_err(unreadable)?,
        };
        while let Some(cell) = reader.next_cell_with_formula().map_err(unreadable)? {
            cells.extend(match (Data::from(cell.value), cell.formula) {
                (Data::Empty, Some(text)) => placed(cell.pos, formula(&text)),
                (data, _) => placed(cell.pos, data),
            });
        }
    } else {
        let (range, formulas) = (
            workbook.worksheet_range(name).map_err(unreadable)?,
            workbook.worksheet_formula(name).unwrap_or_default(),
        );
        let at = |start: Option<(u32, u32)>, row: usize, column: usize| {
            start.map_or((0, 0), |start| {
                (start.0 + row as u32, start.1 + column as u32)
            })
        };
        cells.extend(range.used_cells().filter_map(|(row, column, data)| {
            placed(at(range.start(), row, column), data.clone())
        }));
        for (row, column, text) in formulas.used_cells() {
            let place = at(formulas.start(), row, column);
            if range
                .get_value(place)
                .is_none_or(|data| *data == Data::Empty)
            {
                cells.extend(placed(place, formula(text)));
            }
        }
    }
    cells.sort_by_key(|&(row, column, ..)| (row, column));
    Ok(cells)
}

fn rows(cells: &[Placed]) -> Result<Vec<Row>> {
    let width = cells
        .iter()
        .map(|cell| cell.1 as usize + 1)
        .max()
        .unwrap_or(0);
    let mut rows: Vec<Row> = Vec::new();
    for own in cells.chunk_by(|one, other| one.0 == other.0) {
        let (mut row, line) = (Row::default(), own[0].0.saturating_add(1));
        if (rows.len() + 1) * width > MAX_CELLS {
            return Err(Fault::at(
                line,
                format!("the sheet has more cells than the limit of {MAX_CELLS}"),
            ));
        }
        (row.line, row.follows_gap) = (
            line,
            rows.last().is_some_and(|before| before.line + 1 < line),
        );
        for (_, column, text, is_number) in own {
            if row.width() > *column as usize {
                return Err(Fault::at(line, "the sheet has two cells in one place"));
            }
            (row.width()..*column as usize).for_each(|_| row.push("", false));
            row.push(text, *is_number);
        }
        (row.width()..width).for_each(|_| row.push("", false));
        rows.push(row);
    }
    Ok(rows)
}

fn sheet(bytes: &[u8], reader: &Reader, notes: &mut Vec<String>) -> Result<Vec<Placed>> {
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let names = workbook.sheet_names();
    let mut sheets = vec![Vec::new(); names.len()];
    if reader.sheet.is_none() {
        sheets = names
            .iter()
            .map(|name| cells(&mut workbook, name))
            .collect::<Result<_>>()?;
    }
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let place = choose_sheet(
        &names,
        "sheet",
        reader,
        &|place| !sheets[place].is_empty(),
        notes,
    )?;
    if reader.sheet.is_none() {
        Ok(sheets.swap_remove(place))
    } else {
        cells(&mut workbook, names[place])
    }
}

pub(super) fn read(bytes: &[u8], reader: &Reader, notes: &mut Vec<String>) -> Result<Input> {
    // The library that parses workbooks can panic on a damaged one.
    let cells = panic::catch_unwind(panic::AssertUnwindSafe(|| sheet(bytes, reader, notes)));
    let mut cells = cells.unwrap_or_else(|_| Err(unreadable("it is damaged")))?;
    cells.retain(|&(row, ..)| row as usize >= reader.skip_lines);
    CellTable::new(Records::Sheet(&rows(&cells)?), reader).read(reader, &[], notes)
}
