//! What a certificate is, where its fields lie, and what it writes into a box's order.
//! The generator and the library share this file.
//!
//! A table is a stream of 16-bit fields, four to a `u64`, lowest first. A certificate is its first
//! rank, the number of its cells, the number of its tests, the cells, and the tests.

use std::{cmp::Reverse, collections::BTreeMap};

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

/// Bits that a cell takes in a box's order. The upper half is its row, the lower half its column.
pub fn cell_bits(g: u8) -> usize {
    if g <= 4 { 4 } else { 8 }
}

impl Test {
    /// The row pair and the column pair. Tests that differ only in the winner share an axis.
    pub fn axis(&self) -> [u8; 2] {
        [self.row_pair, self.column_pair]
    }
}

/// The axes that `certificates` test, the most tested first: a split on it rules out the most.
pub fn axes(certificates: &[Certificate]) -> Vec<[u8; 2]> {
    let mut uses: BTreeMap<[u8; 2], usize> = BTreeMap::new();
    for test in certificates.iter().flat_map(|one| &one.tests) {
        *uses.entry(test.axis()).or_default() += 1;
    }
    let mut axes = Vec::from_iter(uses.keys().copied());
    axes.sort_by_key(|axis| Reverse(uses[axis]));
    axes
}

impl Certificate {
    /// The bits that its segment sets in the order of a g × g box.
    pub fn order_bits(&self, g: u8) -> Vec<u16> {
        let size = cell_bits(g);
        let mut bits = Vec::new();
        for (rank, cell) in (usize::from(self.first_rank)..).zip(&self.chain) {
            let field = cell.row << (size / 2) | cell.column;
            let ones = (0..size).filter(|bit| field >> bit & 1 == 1);
            bits.extend(ones.map(|bit| (rank * size + bit) as u16));
        }
        bits
    }
}
