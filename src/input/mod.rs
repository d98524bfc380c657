//! Files as people save them: lists, tables, workbooks, JSON, pasted arrays and NumPy arrays.
//!
//! A file gives the same values as its clean form, or an error that names the cause and the option
//! that settles it. Whatever was skipped or assumed is in [`Input::notes`].
//!
//! Text is decoded (`decode`), and its `layout` is told: JSON, a table, or a free list. A table's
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
mod columns;
mod comments;
mod decode;
mod error;
mod first_line;
mod free_list;
mod header;
mod json;
mod layout;
mod notes;
mod npy;
mod number_style;
mod options;
mod pasted;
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
pub use error::ReadError;
pub use options::{Column, DecimalMark, Layout, Reader, Totals};
pub use values::{Input, Origins};

use error::Fault;
use std::{fs::File, io::Read, path::Path};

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
        let input =
            decode::bytes(source, Fault::new).and_then(|bytes| self.parse(name, bytes, &mut notes));
        let mut input = input.map_err(|fault| ReadError {
            name: name.to_owned(),
            fault,
        })?;
        notes.append(&mut input.notes);
        Ok(Input { notes, ..input })
    }

    fn parse(&self, name: &str, bytes: Vec<u8>, notes: &mut Vec<String>) -> error::Result<Input> {
        #[cfg(feature = "archives")]
        let bytes = if bytes.starts_with(decode::GZIP) {
            archive::gunzip(&bytes)?
        } else {
            bytes
        };
        #[cfg(feature = "archives")]
        if bytes.starts_with(decode::ZIP)
            && let Some(input) = archive::read_zip(&bytes, self, notes)?
        {
            return Ok(input);
        }
        if bytes.starts_with(decode::ZIP) || bytes.starts_with(decode::OLD_WORKBOOK) {
            #[cfg(feature = "workbooks")]
            return workbook::read(&bytes, self, notes);
            #[cfg(not(feature = "workbooks"))]
            return Err(Fault::new(
                "this is a workbook or another archive, which needs the Cargo feature `workbooks`; save the sheet as CSV",
            ));
        }
        if bytes.starts_with(decode::GZIP) {
            return Err(Fault::new(
                "this is compressed with gzip, twice or in a build without the Cargo feature `archives`; unpack it",
            ));
        }
        if self.sheet.is_some() {
            return Err(Fault::new(
                "Reader::sheet is for workbooks and .npz files, and this is neither",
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
