//! Fredman's trick: blocks as points whose coordinates are the ranks of their differences.
//!
//! `a[r] + b[c'] ≤ a[r'] + b[c]` exactly when `b[c'] - b[c] ≤ a[r'] - a[r]`. All differences of a
//! tile are sorted once, a column's before a row's among equals. That orders tied cells by row and
//! then column, and makes every coordinate a small integer, whatever the number type.

use crate::number::Word;
use crate::tables::layout::pairs;

pub(super) struct Ranks {
    /// Differences in a block.
    pub pairs: usize,
    pub column_blocks: usize,
    pub row_blocks: usize,
    /// By block, column blocks first, then by pair.
    ranks: Vec<i16>,
}

impl Ranks {
    /// Both slices are whole blocks, and there are at most 2^15 differences.
    pub fn new<W: Word>(g: usize, rows: &[W], columns: &[W]) -> Ranks {
        let blocks = columns.chunks_exact(g).chain(rows.chunks_exact(g));
        let differences = blocks.flat_map(|block| {
            pairs(g as u8)
                .map(|(low, high)| block[usize::from(high)].minus(&block[usize::from(low)]))
        });
        let mut sorted: Vec<(W, u16)> = differences.zip(0..).collect();
        sorted.sort_unstable();
        let mut ranks = vec![0; sorted.len()];
        for ((_, place), rank) in sorted.iter().zip(0..=i16::MAX) {
            ranks[usize::from(*place)] = rank;
        }
        Ranks {
            pairs: g * (g - 1) / 2,
            column_blocks: columns.len() / g,
            row_blocks: rows.len() / g,
            ranks,
        }
    }

    pub fn column(&self, block: u32, pair: usize) -> i16 {
        self.ranks[block as usize * self.pairs + pair]
    }

    pub fn row(&self, block: u32, pair: usize) -> i16 {
        self.column(self.column_blocks as u32 + block, pair)
    }
}
