//! A tile: some row blocks, some column blocks, and the packed order of each of their boxes.

use super::differences::Ranks;
use super::leaf::{OrderWriter, Workspace};
use super::order::{Shape, unpack};
use super::queries::Queries;
use crate::dominance::chan;
use crate::number::Word;
use crate::simd::Isa;
use crate::stats::Counters;
use std::{hint::select_unpredictable, sync::Arc, time::Instant};

/// Blocks on a side: at g = 6 a larger tile's differences would not have 15-bit ranks.
pub(crate) const MAX_TILE: usize = 1024;

pub(crate) struct Tile<W> {
    pub isa: Isa,
    queries: Arc<Queries>,
    /// Whole blocks: a short last one repeats its last value.
    pub rows: Vec<W>,
    pub columns: Vec<W>,
    /// The rows and columns before that padding.
    pub real: (usize, usize),
    /// The number of row blocks and of column blocks.
    pub blocks: (usize, usize),
    orders: Vec<u64>,
    workspace: Workspace,
}

/// One box of a tile.
pub(crate) struct BoxView<'a, W> {
    pub shape: &'a Shape,
    pub order: &'a [u64],
    pub rows: &'a [W],
    pub columns: &'a [W],
}

impl<W: Word> BoxView<'_, W> {
    /// How many cells have a sum that `is_below`, which must hold for a prefix of the order.
    #[inline(always)]
    pub fn rank(&self, is_below: impl Fn(&W) -> bool) -> usize {
        let [rank] = self.descend(&self.shape.strides, |_, sum| is_below(sum));
        rank.min(self.shape.cells)
    }

    /// For each target, none above the box, the least sum that reaches it.
    #[inline(always)]
    pub fn first_at_least<const N: usize>(&self, targets: [&W; N]) -> [W; N] {
        let strides = &self.shape.strides[..self.shape.strides.len() - 1];
        self.descend(strides, |lane, sum| sum < targets[lane])
            .map(|rank| self.sum(self.shape.field_bits, rank))
    }

    /// `N` searches side by side. Only the probed cells' sums are formed.
    #[inline(always)]
    fn descend<const N: usize>(
        &self,
        strides: &[u8],
        is_below: impl Fn(usize, &W) -> bool,
    ) -> [usize; N] {
        // With the field size a constant, unpacking a cell is two shifts and masks.
        match self.shape.field_bits {
            4 => self.descend_by(4, strides, is_below),
            _ => self.descend_by(8, strides, is_below),
        }
    }

    #[inline(always)]
    fn descend_by<const N: usize>(
        &self,
        field_bits: usize,
        strides: &[u8],
        is_below: impl Fn(usize, &W) -> bool,
    ) -> [usize; N] {
        let mut ranks = [0; N];
        for stride in strides.iter().map(|&stride| usize::from(stride)) {
            for (lane, rank) in ranks.iter_mut().enumerate() {
                let probed = self.sum(field_bits, *rank + stride - 1);
                *rank += select_unpredictable(is_below(lane, &probed), stride, 0);
            }
        }
        ranks
    }

    /// The sum with this rank; past the end, the last.
    #[inline(always)]
    fn sum(&self, field_bits: usize, rank: usize) -> W {
        let (row, column) = unpack(self.order, field_bits, rank.min(self.shape.cells - 1));
        self.rows[row].plus(&self.columns[column])
    }

    /// The row and column of each cell, from this rank up.
    #[inline(always)]
    pub fn cells_from(&self, rank: usize) -> impl Iterator<Item = (usize, usize)> {
        (rank..self.shape.cells).map(|rank| unpack(self.order, self.shape.field_bits, rank))
    }
}

impl<W: Word> Tile<W> {
    pub fn new(isa: Isa, queries: Arc<Queries>) -> Self {
        let workspace = Workspace::new(&queries);
        Tile {
            isa,
            queries,
            rows: Vec::new(),
            columns: Vec::new(),
            real: (0, 0),
            blocks: (0, 0),
            orders: Vec::new(),
            workspace,
        }
    }

    /// Orders every box of `rows` × `columns`: ascending, not empty, at most [`MAX_TILE`] blocks each.
    pub fn build(&mut self, rows: &[W], columns: &[W], counters: &mut Counters) {
        let started = Instant::now();
        let Shape { g, words, .. } = self.queries.shape;
        for (padded, values) in [(&mut self.rows, rows), (&mut self.columns, columns)] {
            values.clone_into(padded);
            padded.resize(
                values.len().next_multiple_of(g),
                values[values.len() - 1].clone(),
            );
        }
        self.real = (rows.len(), columns.len());
        let ranks = Ranks::new(g, &self.rows, &self.columns);
        self.blocks = (ranks.row_blocks, ranks.column_blocks);
        let boxes = ranks.row_blocks * ranks.column_blocks;
        self.orders.resize(boxes * words, 0);
        self.workspace.reserve(&ranks);
        let mut writer = OrderWriter {
            isa: self.isa,
            queries: &self.queries,
            ranks: &ranks,
            workspace: &mut self.workspace,
            orders: &mut self.orders,
            dominating_pairs: 0,
        };
        counters.splits += chan::divide(
            &mut writer,
            ranks.row_blocks as u32,
            ranks.column_blocks as u32,
        );
        counters.dominating_pairs += writer.dominating_pairs;
        counters.boxes_built += boxes as u64;
        counters.dominance_time += started.elapsed();
    }

    #[inline(always)]
    pub fn shape(&self) -> &Shape {
        &self.queries.shape
    }

    /// The orders of one row block's boxes, one after another.
    #[inline(always)]
    pub fn strip(&self, row_block: usize) -> &[u64] {
        let length = self.blocks.1 * self.shape().words;
        &self.orders[row_block * length..][..length]
    }

    #[inline(always)]
    pub fn view(&self, row_block: usize, column_block: usize) -> BoxView<'_, W> {
        let shape = self.shape();
        BoxView {
            shape,
            order: &self.strip(row_block)[column_block * shape.words..][..shape.words],
            rows: &self.rows[row_block * shape.g..][..shape.g],
            columns: &self.columns[column_block * shape.g..][..shape.g],
        }
    }
}
