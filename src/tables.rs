//! The certificate tables compiled into this build.
//!
//! A table for box size g and segment size s lists every way that s consecutive ranks can fall in
//! a g × g box, with the comparisons that prove it. The `g*` and `s*` Cargo features choose them.
//!
//! ```
//! for table in threesum::tables::compiled() {
//!     println!("g = {}, s = {}: {} bytes", table.box_size(), table.segment_size(), table.bytes());
//! }
//! ```

#[path = "../tables/layout.rs"]
pub(crate) mod layout;

use crate::error::Error;
use layout::{Cell, Certificate, FIELD_BITS, FIELDS_PER_WORD, Test};
use once_cell::sync::OnceCell;
use std::fmt;

include!(concat!(env!("OUT_DIR"), "/tables.rs"));

/// The realizable certificates for one box size and one segment size.
pub struct Table {
    g: u8,
    s: u8,
    contours: usize,
    certificates: usize,
    words: &'static [u64],
    unpacked: OnceCell<Vec<Certificate>>,
}

/// Every table in this build, by ascending box size and then segment size.
pub fn compiled() -> &'static [Table] {
    &TABLES
}

/// The table for `box_size` and `segment_size`.
///
/// # Errors
/// [`Error::MissingTable`] if this build does not have it.
pub fn get(box_size: usize, segment_size: usize) -> Result<&'static Table, Error> {
    let shape = (box_size, segment_size);
    let found = TABLES
        .iter()
        .find(|table| (table.box_size(), table.segment_size()) == shape);
    found.ok_or_else(|| missing(format!("g = {box_size}, s = {segment_size}")))
}

pub(crate) fn missing(wanted: String) -> Error {
    let shapes: Vec<String> = TABLES
        .iter()
        .map(|table| format!("({}, {})", table.g, table.s))
        .collect();
    let compiled = if shapes.is_empty() {
        "none".to_owned()
    } else {
        shapes.join(" ")
    };
    Error::MissingTable { wanted, compiled }
}

impl Table {
    #[allow(dead_code, reason = "a build without a `g*` feature has no table")]
    const fn new(
        g: u8,
        s: u8,
        contours: usize,
        certificates: usize,
        words: &'static [u64],
    ) -> Self {
        Table {
            g,
            s,
            contours,
            certificates,
            words,
            unpacked: OnceCell::new(),
        }
    }

    /// g: the rows, and the columns, of a box.
    pub fn box_size(&self) -> usize {
        self.g.into()
    }

    /// s: the cells in a segment. The last segment of a box may have fewer.
    pub fn segment_size(&self) -> usize {
        self.s.into()
    }

    /// The segments in a box, ⌈g²/s⌉.
    pub fn segments(&self) -> usize {
        self.cells().div_ceil(self.segment_size())
    }

    /// The partial contours of a box, C(2g, g).
    pub fn contours(&self) -> usize {
        self.contours
    }

    /// The certificates that some box passes. With s = g² these are whole-box permutations.
    pub fn certificates(&self) -> usize {
        self.certificates
    }

    /// The size of the packed table.
    pub fn bytes(&self) -> usize {
        size_of_val(self.words)
    }

    /// The packed table: 16-bit fields, lowest first. A certificate is its first rank, its numbers
    /// of cells and of tests, a field for each cell, and a field for each test.
    pub fn words(&self) -> &[u64] {
        self.words
    }

    pub(crate) fn cells(&self) -> usize {
        self.box_size() * self.box_size()
    }

    pub(crate) fn unpacked(&self) -> &[Certificate] {
        self.unpacked.get_or_init(|| {
            let mut next_field = 0;
            let mut read = || {
                let word = self.words[next_field / FIELDS_PER_WORD];
                let field = (word >> (next_field % FIELDS_PER_WORD * FIELD_BITS)) as u16;
                next_field += 1;
                field.to_le_bytes()
            };
            let cell = |[row, column]: [u8; 2]| Cell { row, column };
            let test = |[row, column_pair]: [u8; 2]| Test {
                row_pair: row >> 1,
                column_pair,
                row_wins: row & 1 == 1,
            };
            let unpack = |_| {
                let [[first_rank, _], [cells, _], [tests, _]] = [read(), read(), read()];
                let chain = (0..cells).map(|_| cell(read())).collect();
                Certificate {
                    first_rank,
                    chain,
                    tests: (0..tests).map(|_| test(read())).collect(),
                }
            };
            (0..self.certificates).map(unpack).collect()
        })
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table")
            .field("g", &self.g)
            .field("s", &self.s)
            .finish_non_exhaustive()
    }
}
