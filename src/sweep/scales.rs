//! Turns the number of sums below each target into a count of solutions.
//!
//! A *box* holds the sums of a row block and a column block, its *cells*, and a *tile* is a grid of boxes. A
//! box's *queue* is the targets in its range, and a target's *rank* is the number of the box's cells that count
//! as below it. A *band* is the boxes of one row block that have targets.
//!
//! A value's *weight* is the number of its copies, so a row, a column and a target stand for the product of
//! their three weights. Most values of a list have the same weight, its *usual* one. A box is *plain* if
//! all of its rows, its columns and the targets of its queue have the usual weight. The ranks in such boxes
//! only need to be added up, which vectors do, and multiplied once at the end. Other boxes are weighed
//! value by value.

use super::queues::{Band, PADDING, Queues};
use crate::number::{Tally, Word, running_totals};
use dashu_int::IBig;
use std::ops::Range;

/// The weights of a tile's rows, columns and targets. `later_targets[i]` is the total weight of the targets
/// from `i` on, and its last entry is zero.
pub(crate) struct TileWeights<'a> {
    pub rows: &'a [i64],
    pub columns: &'a [i64],
    pub later_targets: &'a [i64],
}

/// The weights of a tile's rows or columns, by block.
struct BlockWeights {
    usual: i64,
    totals: Vec<i64>,
    /// For each block, whether it is full length and each of its values has the usual weight. [`PADDING`]
    /// more entries follow, since kernels read past the last block.
    are_plain: Vec<bool>,
}

impl BlockWeights {
    fn of(weights: &[i64], size: usize) -> BlockWeights {
        let usual = weights[weights.len() / 2];
        let is_plain = |block: &[i64]| block.len() == size && block.iter().all(|&one| one == usual);
        BlockWeights {
            usual,
            totals: weights.chunks(size).map(|all| all.iter().sum()).collect(),
            are_plain: weights
                .chunks(size)
                .map(is_plain)
                .chain([true; PADDING])
                .collect(),
        }
    }
}

pub(crate) struct Scales<'a> {
    later_targets: &'a [i64],
    rows: BlockWeights,
    columns: BlockWeights,
    /// For each column block, the total weight of the blocks before it.
    earlier_columns: Vec<i64>,
    usual_target: i64,
    /// For each target, how many of the targets before it do not have the usual weight.
    earlier_unusual: Vec<u32>,
}

impl<'a> Scales<'a> {
    pub fn new<W: Word>(weights: &TileWeights<'a>, queues: &Queues<W>) -> Self {
        let columns = BlockWeights::of(weights.columns, queues.columns.size);
        let later = weights.later_targets;
        let usual_target = later[later.len() / 2 - 1] - later[later.len() / 2];
        let mut earlier_unusual = vec![0; later.len()];
        let mut unusual = 0;
        for (slot, pair) in earlier_unusual[1..].iter_mut().zip(later.windows(2)) {
            unusual += u32::from(pair[0] - pair[1] != usual_target);
            *slot = unusual;
        }
        Scales {
            later_targets: later,
            rows: BlockWeights::of(weights.rows, queues.rows.size),
            earlier_columns: running_totals(columns.totals.iter().copied()),
            columns,
            usual_target,
            earlier_unusual,
        }
    }

    /// For each column block, whether its box in this band is plain. The entries for boxes outside the band
    /// mean nothing.
    pub fn are_plain<'b>(&'b self, band: &Band, room: &'b mut Vec<bool>) -> &'b [bool] {
        let (is_row_plain, unusual) = (self.rows.are_plain[band.row_block], &self.earlier_unusual);
        if is_row_plain && unusual[band.targets.start] == unusual[band.targets.end] {
            return &self.columns.are_plain;
        }
        room.clone_from(&self.columns.are_plain);
        for (is_plain, queue) in room[band.column_blocks.clone()]
            .iter_mut()
            .zip(band.queues())
        {
            *is_plain &= is_row_plain & (unusual[queue.start] == unusual[queue.end]);
        }
        room
    }

    /// The weight that every cell of a box has if both of its blocks are full length and have only usual
    /// weights. Otherwise the result is `None`.
    pub fn usual_cell(&self, row_block: usize, column_block: usize) -> Option<i128> {
        (self.rows.are_plain[row_block] && self.columns.are_plain[column_block])
            .then(|| i128::from(self.rows.usual) * i128::from(self.columns.usual))
    }

    /// Adds the weight of this many pairs of a cell and a target, all from plain boxes.
    pub fn add_plain(&self, pairs: i64, tally: &mut Tally) {
        let cell = i128::from(self.rows.usual) * i128::from(self.columns.usual);
        tally.add_big(IBig::from(cell) * self.usual_target * pairs);
    }

    /// For each box of one row block, adds the weight of its cells paired with the targets that lie above the
    /// whole box. Given a box's queue, `cut` returns the first such target. Boxes outside the band have no
    /// queue, so they add nothing else to the count.
    #[inline]
    pub fn add_whole_boxes(
        &self,
        band: &Band,
        cut: impl Fn(Range<usize>) -> usize,
        tally: &mut Tally,
    ) {
        let later = |target: usize| i128::from(self.later_targets[target]);
        let inside = band
            .queues()
            .zip(&self.columns.totals[band.column_blocks.clone()]);
        let inside = inside.map(|(queue, &total)| i128::from(total) * later(cut(queue)));
        let [before, up_to, all] = [
            band.column_blocks.start,
            band.column_blocks.end,
            self.columns.totals.len(),
        ]
        .map(|block| i128::from(self.earlier_columns[block]));
        let outside = before * later(band.targets.start) + (all - up_to) * later(band.targets.end);
        tally.add_product(
            outside + inside.sum::<i128>(),
            self.rows.totals[band.row_block],
        );
    }
}
