//! Excel's workbooks from 1995 to 2003, as Microsoft's MS-XLS describes them.

use super::binary::{Fields, error_name, truth};
use super::book::{Book, Content};
use super::faults::{damaged, protected};
use crate::input::error::Result;
use encoding_rs::{Encoding, WINDOWS_1252};
use std::io::{Cursor, Read};

// The kinds of record.
const FORMULA: u16 = 0x06;
const END: u16 = 0x0a;
const DATE_SYSTEM: u16 = 0x22;
const PASSWORD: u16 = 0x2f;
const CONTINUED: u16 = 0x3c;
const CODE_PAGE: u16 = 0x42;
const SHEET: u16 = 0x85;
const SHORT_NUMBERS: u16 = 0xbd;
const RICH_TEXT: u16 = 0xd6;
const STYLE: u16 = 0xe0;
const MERGES: u16 = 0xe5;
const SHARED_TEXTS: u16 = 0xfc;
const SHARED_TEXT: u16 = 0xfd;
const CALCULATED_BY: u16 = 0x1c1;
const NUMBER: u16 = 0x203;
const TEXT: u16 = 0x204;
const TRUTH_OR_ERROR: u16 = 0x205;
const FORMULA_TEXT: u16 = 0x207;
const ROW: u16 = 0x208;
const SHORT_NUMBER: u16 = 0x27e;
const FORMAT: u16 = 0x41e;
const BEGINNING: u16 = 0x809;

/// The version from which texts are Unicode.
const EXCEL_97: u16 = 0x600;

/// The records from some place on.
struct Stream<'a> {
    /// What is left of the record in hand, and all that follows it.
    fields: Fields<'a>,
    rest: Fields<'a>,
    /// `None` where texts are Unicode.
    encoding: Option<&'static Encoding>,
}

impl Stream<'_> {
    /// Moves to the next record, and gives its kind.
    fn next(&mut self) -> Result<u16> {
        let kind = self.rest.u16()?;
        let length = self.rest.u16()?;
        self.fields = Fields(self.rest.take(length.into())?);
        Ok(kind)
    }

    /// If the current record has ended, moves into the record that continues it. Returns whether it moved.
    fn go_on(&mut self) -> Result<bool> {
        let has_ended = self.fields.0.is_empty();
        if has_ended && self.next()? != CONTINUED {
            return Err(damaged("a text is cut off"));
        }
        Ok(has_ended)
    }

    fn has_more(&self) -> bool {
        !self.fields.0.is_empty() || self.rest.0.starts_with(&CONTINUED.to_le_bytes())
    }

    /// A text of `length` characters.
    fn text(&mut self, length: usize) -> Result<String> {
        if let Some(encoding) = self.encoding {
            return Ok(encoding
                .decode_without_bom_handling(self.fields.take(length)?)
                .0
                .into_owned());
        } else if length == 0 && self.fields.0.is_empty() {
            return Ok(String::new());
        }
        let mut flags = self.fields.u8()?;
        let runs = if flags & 8 == 0 {
            0
        } else {
            self.fields.u16()?
        };
        let guide = if flags & 4 == 0 {
            0
        } else {
            self.fields.u32()?
        };
        let mut units = Vec::new();
        while units.len() < length {
            // Each continuation record says anew whether its characters take one byte or two. It may have no
            // characters.
            while self.go_on()? {
                flags = self.fields.u8().unwrap_or(flags);
            }
            units.push(if flags & 1 == 0 {
                self.fields.u8()?.into()
            } else {
                self.fields.u16()?
            });
        }
        for _ in 0..4 * u64::from(runs) + u64::from(guide) {
            while self.go_on()? {}
            self.fields.u8()?;
        }
        Ok(String::from_utf16_lossy(&units))
    }

    /// A text after its length in two bytes.
    fn long_text(&mut self) -> Result<String> {
        let length = self.fields.u16()?;
        self.text(length.into())
    }

    fn short_text(&mut self) -> Result<String> {
        let length = self.fields.u8()?;
        self.text(length.into())
    }
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.is_stream("EncryptedPackage") {
        return Err(protected());
    }
    let name = ["Workbook", "Book"]
        .into_iter()
        .find(|name| file.is_stream(name));
    let stream = file.open_stream(name.ok_or_else(|| damaged("it is another kind of document"))?);
    let mut records = Vec::new();
    stream
        .map_err(damaged)?
        .take(bytes.len() as u64)
        .read_to_end(&mut records)
        .map_err(damaged)?;
    Ok(records)
}

pub(super) fn load(bytes: &[u8], book: &mut Book) -> Result {
    let records = workbook_stream(bytes)?;
    let mut stream = Stream {
        fields: Fields(&[]),
        rest: Fields(&records),
        encoding: None,
    };
    let sheets = globals(&mut stream, book)?;
    let shared = book.text_count();
    let mut read = 0;
    for Listed {
        name,
        is_hidden,
        start,
    } in sheets
    {
        if let (true, Some(start)) = (book.start_sheet(&name, is_hidden)?, start) {
            stream.rest = Fields(&records);
            stream.rest.take(start)?;
            sheet(&mut stream, shared, book)?;
            read += records.len() - start - stream.rest.0.len();
            if read > records.len() {
                return Err(damaged("its sheets overlap"));
            }
        }
    }
    Ok(())
}

struct Listed {
    name: String,
    is_hidden: bool,
    /// The offset of the sheet's records, if it is a sheet of cells.
    start: Option<usize>,
}

/// Reads the records that all sheets share, and lists the sheets.
fn globals(stream: &mut Stream, book: &mut Book) -> Result<Vec<Listed>> {
    let mut sheets = Vec::new();
    book.is_stale = true;
    loop {
        match stream.next()? {
            BEGINNING if stream.fields.u16()? < EXCEL_97 => stream.encoding = Some(WINDOWS_1252),
            CODE_PAGE if stream.encoding.is_some() => {
                stream.encoding = codepage::to_encoding(stream.fields.u16()?).or(stream.encoding)
            }
            PASSWORD => return Err(protected()),
            DATE_SYSTEM => book.formats.counts_from_1904 = stream.fields.u16()? == 1,
            CALCULATED_BY => book.is_stale = false,
            FORMAT => {
                let id = stream.fields.u16()?;
                let code = if stream.encoding.is_some() {
                    stream.short_text()
                } else {
                    stream.long_text()
                };
                book.formats.define(id, &code?);
            }
            STYLE => book.formats.add_style((stream.fields.u32()? >> 16) as u16),
            SHEET => {
                let start = stream.fields.u32()? as usize;
                let [state, kind] = stream.fields.array()?;
                sheets.push(Listed {
                    name: stream.short_text()?,
                    is_hidden: state & 3 != 0,
                    start: (kind == 0).then_some(start),
                });
            }
            SHARED_TEXTS => {
                stream.fields.take(8)?;
                while stream.has_more() {
                    // A text that ends with its record may still get a next piece, with no characters.
                    if stream.go_on()? && stream.fields.0.len() <= 1 {
                        stream.fields = Fields(&[]);
                    } else {
                        book.add_text(&stream.long_text()?)?;
                    }
                }
            }
            END => return Ok(sheets),
            _ => {}
        }
    }
}

fn sheet(stream: &mut Stream, shared: u32, book: &mut Book) -> Result {
    // A chart within the sheet has `BEGINNING`, `END` and number records of its own, which are skipped.
    let mut depth = 0;
    let mut last_cell = (0, 0);
    loop {
        match stream.next()? {
            BEGINNING => depth += 1,
            END if depth <= 1 => return Ok(()),
            END => depth -= 1,
            _ if depth > 1 => {}
            ROW => {
                let row = u32::from(stream.fields.u16()?);
                if stream.fields.take(11)?[10] & 0x20 != 0 {
                    book.hide_rows(row..row + 1);
                }
            }
            MERGES => {
                for corners in stream
                    .fields
                    .0
                    .get(2..)
                    .unwrap_or_default()
                    .as_chunks::<8>()
                    .0
                {
                    let [top, bottom, left, right] = [0, 2, 4, 6]
                        .map(|at| u16::from_le_bytes([corners[at], corners[at + 1]]).into());
                    book.merge(top..=bottom, left..=right);
                }
            }
            FORMULA_TEXT => {
                let content = Content::Text(book.add_text(&stream.long_text()?)?);
                book.add(last_cell.0, last_cell.1, content, true)?;
            }
            SHORT_NUMBERS => {
                let row = stream.fields.u16()?.into();
                let first = u32::from(stream.fields.u16()?);
                for column in (first..).take(stream.fields.0.len() / 6) {
                    let style = stream.fields.u16()?.into();
                    book.add(
                        row,
                        column,
                        Content::Styled(stream.fields.short_number()?, style),
                        false,
                    )?;
                }
            }
            kind @ (NUMBER | SHORT_NUMBER | SHARED_TEXT | TEXT | RICH_TEXT | TRUTH_OR_ERROR
            | FORMULA) => {
                last_cell = (stream.fields.u16()?.into(), stream.fields.u16()?.into());
                if let Some(content) = content(kind, stream, shared, book)? {
                    book.add(last_cell.0, last_cell.1, content, kind == FORMULA)?;
                }
            }
            _ => {}
        }
    }
}

/// Reads a cell's content. Returns `None` for a formula whose text result follows in a record of its own.
fn content(
    kind: u16,
    stream: &mut Stream,
    shared: u32,
    book: &mut Book,
) -> Result<Option<Content>> {
    let style = stream.fields.u16()?.into();
    let mut text = |text: &str| book.add_text(text).map(Content::Text);
    Ok(Some(match kind {
        NUMBER => Content::Styled(stream.fields.f64()?, style),
        SHORT_NUMBER => Content::Styled(stream.fields.short_number()?, style),
        SHARED_TEXT => Book::shared_text(stream.fields.u32()?, shared)?,
        TEXT | RICH_TEXT => text(&stream.long_text()?)?,
        TRUTH_OR_ERROR => match stream.fields.array()? {
            [value, 0] => text(truth(value))?,
            [code, _] => text(error_name(code))?,
        },
        _ => match stream.fields.array::<8>()? {
            [0, .., 0xff, 0xff] => return Ok(None),
            [1, _, value, .., 0xff, 0xff] => text(truth(value))?,
            [2, _, code, .., 0xff, 0xff] => text(error_name(code))?,
            [.., 0xff, 0xff] => text("")?,
            bytes => Content::Styled(f64::from_le_bytes(bytes), style),
        },
    }))
}
