//! Files as people save them: lists, tables, workbooks, JSON, pasted arrays and NumPy arrays.
//!
//! A file gives the same values as its clean form, or an error that names the cause and the option
//! that settles it. Whatever was skipped or assumed is in [`Input::notes`].
//!
//! Each step has its folder. `containers` unpacks and decodes a file. A `workbook` becomes rows, and the
//! `layout` of a text is told. Then `tables` or `lists` finds the cells with the values, and `numbers` reads them.
//!
//! ```
//! use threesum::input::Reader;
//! let ledger = "Invoice;Amount\nA-1;1.234,50 €\nA-2;(12,00)\n";
//! let input = Reader::new().read("ledger.csv", ledger.as_bytes())?;
//! assert_eq!(input.list.get(0).unwrap().to_string(), "1234.5");
//! assert_eq!(input.origins.line(1), Some(3));
//! # Ok::<(), threesum::input::ReadError>(())
//! ```

mod argument;
mod cells;
mod columns;
mod containers;
mod error;
mod layout;
mod lists;
mod notes;
mod numbers;
mod options;
mod tables;
mod values;
#[cfg(feature = "workbooks")]
mod workbook;

pub use argument::read_number;
pub use cells::Cells;
pub use error::{Choice, ReadError};
pub use options::{Column, DecimalMark, Layout, Reader, Totals};
pub use tables::dates::{DateOrder, read_dates};
pub use values::{Input, Origins};

#[cfg(feature = "_commands")]
pub(crate) use tables::dates::read_dates_beside;

use crate::message::{Message, Remedy, message};
#[cfg(feature = "archives")]
use containers::archive;
use containers::{decode, npy};
use error::Fault;
use std::{fs::File, io::Read, path::Path};
use tables::quantities;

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
                fault: Fault::of(error),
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
        let input = decode::bytes(source, Fault::of).and_then(|bytes| {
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
        notes.append(&mut input.messages);
        Ok(Input {
            notes: notes.iter().map(Message::to_string).collect(),
            messages: notes,
            ..input
        })
    }

    fn parse(
        &self,
        name: &str,
        bytes: Vec<u8>,
        layers: usize,
        notes: &mut Vec<Message>,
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
            return Err(Fault::new(message![
                Remedy::Sheet,
                " is for workbooks and .npz files, and this is neither"
            ])
            .lacking(sheet));
        }
        if self.cells != Cells::default() {
            return Err(Fault::new(message![
                Remedy::Cells,
                " is for workbooks, and this is none"
            ]));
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
