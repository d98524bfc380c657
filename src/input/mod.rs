//! Files as people save them: lists, tables, workbooks, JSON, pasted arrays and NumPy arrays.
//!
//! A file gives the same values as its clean form, or an error that names the cause and the option
//! that settles it. Whatever was skipped or assumed is in [`Input::notes`].
//!
//! A `workbook` becomes rows, and a `foreign` format is refused by name. Text is decoded (`decode`), and its `layout` is told: JSON, a table, or a free list. A table's
//! rows that are not data are set aside (`strays`, `totals`). Then the cells of one column decide
//! their `number_style` together, and each is read by its `spelling`.
//!
//! ```
//! use threesum::input::Reader;
//! let ledger = "Invoice;Amount\nA-1;1.234,50 €\nA-2;(12,00)\n";
//! let input = Reader::new().read("ledger.csv", ledger.as_bytes())?;
//! assert_eq!(input.list.get(0).unwrap().to_string(), "1234.5");
//! assert_eq!(input.origins.line(1), Some(3));
//! # Ok::<(), threesum::input::ReadError>(())
//! ```

#[cfg(feature = "archives")]
mod archive;
mod argument;
mod body;
mod cells;
mod columns;
mod comments;
mod dates;
mod decode;
mod error;
mod first_line;
mod foreign;
mod free_list;
mod header;
mod json;
mod layout;
mod mixed;
mod notes;
mod npy;
mod number_style;
mod options;
mod pasted;
mod quantities;
mod records;
mod separators;
mod signs;
mod spelling;
mod strays;
mod table;
mod totals;
mod values;
mod words;
#[cfg(feature = "workbooks")]
mod workbook;

pub use argument::read_number;
pub use cells::Cells;
pub use dates::{DateOrder, read_dates};
pub use error::{Choice, ReadError};
pub use options::{Column, DecimalMark, Layout, Reader, Totals};
pub use values::{Input, Origins};

use error::Fault;
use std::{fs::File, io::Read, path::Path};

/// Archives within archives that are opened: enough for a zipped workbook that was sent compressed.
const MOST_LAYERS: usize = 3;

impl Reader {
    /// Reads the file at `path`.
    ///
    /// # Errors
    /// If it cannot be opened, holds anything that is no number, is ambiguous, or is past a limit.
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Input, ReadError> {
        let name = path.as_ref().display().to_string();
        match File::open(path) {
            Ok(file) => self.read(&name, file),
            Err(error) => Err(ReadError {
                name,
                fault: Fault::new(error),
            }),
        }
    }

    /// Reads `source` to its end. `name` is for messages; ending in `.csv` or `.tsv`, it also says
    /// that rows of equal length are a table.
    ///
    /// # Errors
    /// As for [`Reader::read_path`].
    pub fn read(&self, name: &str, source: impl Read) -> Result<Input, ReadError> {
        let mut notes = Vec::new();
        let input = decode::bytes(source, Fault::new).and_then(|bytes| {
            let mut input = self.parse(name, bytes, MOST_LAYERS, &mut notes)?;
            if self.side(options::Side::Quantity).is_some() {
                input.quantities = Some(quantities::read(&input, self)?);
            }
            Ok(input)
        });
        let mut input = input.map_err(|fault| ReadError {
            name: name.to_owned(),
            fault,
        })?;
        notes.append(&mut input.notes);
        Ok(Input { notes, ..input })
    }

    fn parse(
        &self,
        name: &str,
        bytes: Vec<u8>,
        layers: usize,
        notes: &mut Vec<String>,
    ) -> error::Result<Input> {
        let is_packed = bytes.starts_with(decode::GZIP) || bytes.starts_with(decode::ZIP);
        #[cfg(feature = "archives")]
        if is_packed && layers > 0 {
            let file = if bytes.starts_with(decode::GZIP) {
                (name.to_owned(), archive::gunzip(&bytes)?)
            } else {
                let mut archive = archive::Archive::open(&bytes)?;
                #[cfg(feature = "workbooks")]
                if let Some(input) = workbook::read_zipped(&mut archive, self, notes)? {
                    return Ok(input);
                }
                if let Some(array) = archive.array(self, notes)? {
                    return npy::read(&array, self);
                }
                archive.only_file(notes)?
            };
            drop(bytes);
            return self.parse(&file.0, file.1, layers - 1, notes);
        }
        if is_packed {
            let cause = if layers == 0 {
                "packed too many times"
            } else {
                "packed, which needs the Cargo feature `archives`"
            };
            return Err(Fault::new(format!("this file is {cause}; unpack it")));
        }
        if bytes.starts_with(decode::OLD_WORKBOOK) {
            #[cfg(feature = "workbooks")]
            return workbook::read_xls(&bytes, self, notes);
            #[cfg(not(feature = "workbooks"))]
            return Err(Fault::new(
                "this is a workbook, which needs the Cargo feature `workbooks`; save the sheet as CSV",
            ));
        }
        if let Some(sheet) = &self.sheet {
            return Err(Fault::new(
                "Reader::sheet is for workbooks and .npz files, and this is neither",
            )
            .lacking(sheet));
        }
        if self.cells != Cells::default() {
            return Err(Fault::new(
                "Reader::cells is for workbooks, and this is none",
            ));
        }
        if bytes.starts_with(npy::MAGIC) {
            return npy::read(&bytes, self);
        }
        let name = name.to_lowercase();
        let is_named_table = [".csv", ".tsv"]
            .iter()
            .any(|ending| name.trim_end_matches(".gz").ends_with(ending));
        layout::read(
            decode::decode(bytes, self, notes)?,
            self,
            is_named_table,
            notes,
        )
    }
}
