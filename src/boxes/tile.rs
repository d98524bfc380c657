//! Builds and stores a *tile*: some row blocks, some column blocks, and the sorted order of each of their boxes.
//!
//! A *block* is g neighbouring values of the sorted rows or columns. A *box* holds the sums of a row block and
//! a column block, its *cells*. A cell's *rank* is its place in the box's order. The orders come from Chan's
//! recursion, which splits the blocks by the differences of their values. A *leaf* is a part that it splits no
//! further.

use super::by_rank::QUAD;
use super::certificates::Certificates;
use super::differences;
use super::order::{Packing, unpack};
use super::writer::OrderWriter;
use crate::clock::Stopwatch;
use crate::dominance::DominanceSearch;
use crate::number::Word;
use crate::simd::Backend;
use crate::stats::Counters;
use std::{hint::select_unpredictable, sync::Arc};

/// The most blocks on a side of a tile. At g = 6 a larger tile would have more than 2^15 differences to sort,
/// which is the limit in `differences`.
pub(crate) const MAX_TILE: usize = 1024;
/// The numbers of blocks on a side of a tile and of a leaf that measure fastest on long lists. A smaller tile
/// spends more on sorting its differences. In a larger one, the 16-bit keys that the search compares outgrow
/// the first-level cache. `cargo bench --bench dominance` and `threesum tune` measure both numbers again.
pub(crate) const BEST_TILE: usize = 512;
pub(crate) const BEST_LEAF: usize = 512;

pub(crate) struct Tile<W> {
    pub backend: Backend,
    certificates: Arc<Certificates>,
    /// Chan's recursion stops splitting a part that has at most this many row blocks or column blocks.
    leaf_size: usize,
    /// The rows and the columns are padded to whole blocks: a short last block repeats its last value.
    pub rows: Vec<W>,
    pub columns: Vec<W>,
    /// The numbers of rows and of columns before that padding.
    pub real: (usize, usize),
    /// The number of row blocks and of column blocks.
    pub blocks: (usize, usize),
    /// The boxes' packed orders, by row block and then column block. Spare words at the end let the search read
    /// a whole vector of orders from any box on.
    orders: Vec<u64>,
}

/// One box of a tile.
pub(crate) struct BoxView<'a, W> {
    pub packing: &'a Packing,
    pub order: &'a [u64],
    pub rows: &'a [W],
    pub columns: &'a [W],
}

impl<W: Word> BoxView<'_, W> {
    /// How many cells have a sum that `is_below`, which must hold for a prefix of the order.
    #[inline(always)]
    pub fn rank(&self, is_below: impl FnMut(&W) -> bool) -> usize {
        // With the field size a constant, unpacking a cell is two shifts and masks.
        match self.packing.field_bits {
            4 => self.descend(4, is_below),
            _ => self.descend(8, is_below),
        }
    }

    /// The number of cells that [`BoxView::rank`] compares.
    pub fn probes(&self) -> u64 {
        self.packing.strides.len() as u64
    }

    #[inline(always)]
    fn descend(&self, field_bits: usize, mut is_below: impl FnMut(&W) -> bool) -> usize {
        let (mut rank, cells) = (0, self.packing.cells);
        for stride in self
            .packing
            .strides
            .iter()
            .map(|&stride| usize::from(stride))
        {
            let (row, column) = unpack(self.order, field_bits, (rank + stride).min(cells) - 1);
            let sum = self.rows[row].plus(&self.columns[column]);
            rank += select_unpredictable(is_below(&sum), stride, 0);
        }
        rank.min(cells)
    }

    /// The row and column of each cell, from this rank up.
    #[inline(always)]
    pub fn cells_from(&self, rank: usize) -> impl Iterator<Item = (usize, usize)> {
        (rank..self.packing.cells).map(|rank| unpack(self.order, self.packing.field_bits, rank))
    }
}

impl<W: Word> Tile<W> {
    pub fn new(backend: Backend, certificates: Arc<Certificates>, leaf_size: usize) -> Self {
        Tile {
            backend,
            certificates,
            leaf_size,
            rows: Vec::new(),
            columns: Vec::new(),
            real: (0, 0),
            blocks: (0, 0),
            orders: Vec::new(),
        }
    }

    /// Orders every box of `rows` × `columns`. Each slice must ascend and make from 1 to [`MAX_TILE`] blocks.
    pub fn build(&mut self, rows: &[W], columns: &[W], counters: &mut Counters) {
        let started = Stopwatch::start();
        let Packing { g, words, .. } = self.certificates.packing;
        for (padded, values) in [(&mut self.rows, rows), (&mut self.columns, columns)] {
            values.clone_into(padded);
            padded.resize(
                values.len().next_multiple_of(g),
                values[values.len() - 1].clone(),
            );
        }
        self.real = (rows.len(), columns.len());
        let [reds, blues] = &differences::points(g, &self.rows, &self.columns);
        self.blocks = (reds.len(), blues.len());
        self.orders
            .resize((reds.len() * blues.len() + QUAD) * words + 1, 0);
        let search = DominanceSearch {
            backend: self.backend,
            reds,
            blues,
            queries: &self.certificates.queries,
            leaf_size: self.leaf_size,
        };
        let splits = search.run(&mut OrderWriter {
            certificates: &self.certificates,
            column_blocks: blues.len(),
            orders: &mut self.orders,
            counters,
            transposed: [[0; _]; _],
        });
        counters.splits += splits;
        counters.boxes_built += (reds.len() * blues.len()) as u64;
        counters.dominance_time += started.elapsed();
    }

    #[inline(always)]
    pub fn packing(&self) -> &Packing {
        &self.certificates.packing
    }

    /// The orders from a row block's first box on.
    #[inline(always)]
    pub fn orders_from(&self, row_block: usize) -> &[u64] {
        &self.orders[row_block * self.blocks.1 * self.packing().words..]
    }

    #[inline(always)]
    pub fn view(&self, row_block: usize, column_block: usize) -> BoxView<'_, W> {
        let packing = self.packing();
        BoxView {
            packing,
            order: &self.orders_from(row_block)[column_block * packing.words..][..packing.words],
            rows: &self.rows[row_block * packing.g..][..packing.g],
            columns: &self.columns[column_block * packing.g..][..packing.g],
        }
    }
}
