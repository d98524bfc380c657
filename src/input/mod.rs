//! Files as people save them: lists, CSV and TSV tables, JSON and NumPy arrays.
//!
//! A file gives the same values as its clean form, or an error that names the cause and the flag
//! that settles it. Whatever was skipped or assumed is in [`Input::notes`].
//!
//! ```
//! use threesum::input::Reader;
//! let ledger = "Invoice;Amount\nA-1;1.234,50 €\nA-2;(12,00)\n";
//! let input = Reader::new().read("ledger.csv", ledger.as_bytes())?;
//! assert_eq!(input.list.get(0).unwrap().to_string(), "1234.5");
//! assert_eq!(input.origins.line(1), Some(3));
//! # Ok::<(), threesum::input::ReadError>(())
//! ```

mod body;
mod cell;
mod columns;
mod comments;
mod error;
mod json;
mod list;
mod load;
mod npy;
mod options;
mod records;
mod separators;
mod style;
mod table;
mod text;
mod values;

pub use error::ReadError;
pub use options::{Column, DecimalMark, Layout, Reader};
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
        let parse = |bytes: Vec<u8>| {
            if bytes.starts_with(npy::MAGIC) {
                return npy::read(&bytes, self);
            }
            let mut notes = Vec::new();
            let text = load::decode(bytes, self, &mut notes)?;
            let is_named_table = [".csv", ".tsv"]
                .iter()
                .any(|ending| name.to_lowercase().ends_with(ending));
            let mut input = text::read(text, self, is_named_table, &mut notes)?;
            notes.append(&mut input.notes);
            Ok(Input { notes, ..input })
        };
        load::bytes(source)
            .and_then(parse)
            .map_err(|fault| ReadError {
                name: name.to_owned(),
                fault,
            })
    }
}
