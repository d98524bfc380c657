//! What a certificate is and where its fields lie. The generator and the library share this file.
//!
//! A table is a stream of 16-bit fields, four to a `u64`, lowest first. A certificate is its first
//! rank, the number of its cells, the number of its tests, the cells, and the tests.

/// Bits in one field of the stream.
pub const FIELD_BITS: usize = 16;
/// Fields in one word of the stream.
pub const FIELDS_PER_WORD: usize = 64 / FIELD_BITS;

/// A place in a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub row: u8,
    pub column: u8,
}

/// Fredman's trick: a comparison of two cells as one row difference against one column difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Test {
    /// The two rows, as a position in [`pairs`].
    pub row_pair: u8,
    /// The two columns, as a position in [`pairs`].
    pub column_pair: u8,
    /// Whether the row difference must be the larger. It wins ties.
    pub row_wins: bool,
}

/// The claim that `chain` holds ranks `first_rank..` of a box, true exactly when all `tests` pass.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub first_rank: u8,
    pub chain: Vec<Cell>,
    pub tests: Vec<Test>,
}

/// Every `(low, high)` with `low < high < g`, in the order that numbers the differences of a block.
pub fn pairs(g: u8) -> impl Iterator<Item = (u8, u8)> {
    (0..g).flat_map(|high| (0..high).map(move |low| (low, high)))
}
