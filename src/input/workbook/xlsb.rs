//! Excel's zipped binary workbooks, as Microsoft's MS-XLSB describes them.

use super::binary::{Fields, error_name, truth};
use super::book::{Book, Content};
use super::package::Package;
use crate::input::error::Result;

// The kinds of record.
const ROW: u32 = 0;
const BLANK: u32 = 1;
const SHORT_NUMBER: u32 = 2;
const ERROR: u32 = 3;
const TRUTH: u32 = 4;
const NUMBER: u32 = 5;
const TEXT: u32 = 6;
const SHARED_TEXT: u32 = 7;
const FORMULA_TEXT: u32 = 8;
const FORMULA_NUMBER: u32 = 9;
const FORMULA_TRUTH: u32 = 10;
const FORMULA_ERROR: u32 = 11;
/// Each kind from `BLANK` to `SHARED_TEXT` has a second form, whose number is higher by this much. That form names no
/// column, and its cell follows the previous one.
const NEXT_COLUMN: u32 = 11;
const SHARED_ITEM: u32 = 0x13;
const FORMAT: u32 = 0x2c;
const STYLE: u32 = 0x2f;
const RICH_TEXT: u32 = 0x3e;
const PROPERTIES: u32 = 0x99;
const SHEET: u32 = 0x9c;
const MERGE: u32 = 0xb0;
const CELL_STYLES: u32 = 0x269;
const END_OF_CELL_STYLES: u32 = 0x26a;

/// A number in groups of seven bits.
fn packed(fields: &mut Fields) -> Result<u32> {
    let mut number = 0;
    for shift in [0, 7, 14, 21] {
        let byte = fields.u8()?;
        number |= u32::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            break;
        }
    }
    Ok(number)
}

fn records(bytes: &[u8], visit: &mut dyn FnMut(u32, Fields) -> Result) -> Result {
    let mut rest = Fields(bytes);
    while !rest.0.is_empty() {
        let kind = packed(&mut rest)?;
        let length = packed(&mut rest)?;
        visit(kind, Fields(rest.take(length as usize)?))?;
    }
    Ok(())
}

fn text(fields: &mut Fields) -> Result<String> {
    // The largest length stands for no text.
    let length = Some(fields.u32()?)
        .filter(|&length| length < u32::MAX)
        .unwrap_or(0);
    let bytes = fields.take((length as usize).saturating_mul(2))?;
    Ok(encoding_rs::UTF_16LE
        .decode_without_bom_handling(bytes)
        .0
        .into_owned())
}

pub(super) fn load(package: &mut Package, main: &str, book: &mut Book) -> Result {
    let links = package.links(main)?;
    let mut is_in_list = false;
    records(
        &package.optional(&links, "styles", "bin")?,
        &mut |kind, mut fields| {
            match kind {
                FORMAT => book.formats.define(fields.u16()?, &text(&mut fields)?),
                CELL_STYLES | END_OF_CELL_STYLES => is_in_list = kind == CELL_STYLES,
                STYLE if is_in_list => book.formats.add_style((fields.u32()? >> 16) as u16),
                _ => {}
            }
            Ok(())
        },
    )?;
    records(
        &package.optional(&links, "sharedStrings", "bin")?,
        &mut |kind, mut fields| {
            if kind == SHARED_ITEM {
                fields.u8()?;
                book.add_text(&text(&mut fields)?)?;
            }
            Ok(())
        },
    )?;
    let shared = book.text_count();
    records(&package.part(main)?, &mut |kind, mut fields| {
        if kind == PROPERTIES {
            book.formats.counts_from_1904 = fields.u8()? & 1 != 0;
        } else if kind == SHEET {
            let is_hidden = fields.u32()? != 0;
            fields.u32()?;
            let part = links.get(&text(&mut fields)?);
            if let (true, Some(part)) = (book.start_sheet(&text(&mut fields)?, is_hidden)?, part) {
                sheet(&package.part(part)?, shared, book)?;
            }
        }
        Ok(())
    })
}

fn sheet(bytes: &[u8], shared: u32, book: &mut Book) -> Result {
    let mut row = 0;
    let mut next_column = 0;
    records(bytes, &mut |kind, mut fields| {
        let (kind, column) = match kind {
            ROW => {
                row = fields.u32()?;
                next_column = 0;
                if fields.take(8).is_ok_and(|more| more[7] & 0x10 != 0) {
                    book.hide_rows(row..row.saturating_add(1));
                }
                return Ok(());
            }
            MERGE => {
                book.merge(fields.u32()?..=fields.u32()?, fields.u32()?..=fields.u32()?);
                return Ok(());
            }
            BLANK..=FORMULA_ERROR | RICH_TEXT => (kind, fields.u32()?),
            _ if kind <= SHARED_TEXT + NEXT_COLUMN => (kind - NEXT_COLUMN, next_column),
            _ => return Ok(()),
        };
        next_column = column.saturating_add(1);
        let style = fields.u32()? & 0xff_ffff;
        let content = match kind {
            SHORT_NUMBER => Content::Styled(fields.short_number()?, style),
            NUMBER | FORMULA_NUMBER => Content::Styled(fields.f64()?, style),
            SHARED_TEXT => Book::shared_text(fields.u32()?, shared)?,
            ERROR | FORMULA_ERROR => Content::Text(book.add_text(error_name(fields.u8()?))?),
            TRUTH | FORMULA_TRUTH => Content::Text(book.add_text(truth(fields.u8()?))?),
            TEXT | FORMULA_TEXT | RICH_TEXT => {
                fields.take(usize::from(kind == RICH_TEXT))?;
                Content::Text(book.add_text(&text(&mut fields)?)?)
            }
            _ => return Ok(()),
        };
        book.add(row, column, content, false)
    })
}
