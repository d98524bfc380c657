//! The weights of a sweep for ranks.
//!
//! Most values of a list have the same weight, its usual one. A box is plain if all of its rows, columns
//! and targets have theirs. Its weight then follows from a sum of ranks, which vectors add up. Other boxes
//! are weighed value by value.

use super::runs::{Band, PADDING, Runs};
use crate::number::{Tally, Word, running_totals};
use dashu_int::IBig;
use std::ops::Range;

/// `later_targets[i]` is the total weight of the targets from `i` on, and its last entry is zero.
pub(crate) struct TileWeights<'a> {
    pub rows: &'a [i64],
    pub columns: &'a [i64],
    pub later_targets: &'a [i64],
}

/// The weights of a tile's rows or columns, by block.
struct BlockWeights {
    usual: i64,
    totals: Vec<i64>,
    /// Whether the block is whole, and each of its values has the usual weight. More follow, as runs do.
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
    /// The weight of the column blocks before each.
    earlier_columns: Vec<i64>,
    usual_target: i64,
    /// How many of the targets before each have another weight.
    earlier_unusual: Vec<u32>,
}

impl<'a> Scales<'a> {
    pub fn new<W: Word>(weights: &TileWeights<'a>, runs: &Runs<W>) -> Self {
        let columns = BlockWeights::of(weights.columns, runs.columns.size);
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
            rows: BlockWeights::of(weights.rows, runs.rows.size),
            earlier_columns: running_totals(columns.totals.iter().copied()),
            columns,
            usual_target,
            earlier_unusual,
        }
    }

    /// By column block, whether each box of the band is plain. Those beside it may be said to be either.
    pub fn are_plain<'b>(&'b self, band: &Band, room: &'b mut Vec<bool>) -> &'b [bool] {
        let (is_row_plain, unusual) = (self.rows.are_plain[band.row_block], &self.earlier_unusual);
        if is_row_plain && unusual[band.targets.start] == unusual[band.targets.end] {
            return &self.columns.are_plain;
        }
        room.clone_from(&self.columns.are_plain);
        for (is_plain, run) in room[band.column_blocks.clone()].iter_mut().zip(band.runs()) {
            *is_plain &= is_row_plain & (unusual[run.start] == unusual[run.end]);
        }
        room
    }

    /// The weight of each cell of a box, if that is the usual one.
    pub fn usual_cell(&self, row_block: usize, column_block: usize) -> Option<i128> {
        (self.rows.are_plain[row_block] && self.columns.are_plain[column_block])
            .then(|| i128::from(self.rows.usual) * i128::from(self.columns.usual))
    }

    /// Adds so many pairs of a cell and a target from plain boxes.
    pub fn add_plain(&self, pairs: i64, tally: &mut Tally) {
        let cell = i128::from(self.rows.usual) * i128::from(self.columns.usual);
        tally.add_big(IBig::from(cell) * self.usual_target * pairs);
    }

    /// Adds each whole box of the band's row block for the targets from `cut` of its run on. The boxes
    /// outside the band have no run, and so need nothing more.
    #[inline]
    pub fn add_whole_boxes(
        &self,
        band: &Band,
        cut: impl Fn(Range<usize>) -> usize,
        tally: &mut Tally,
    ) {
        let later = |target: usize| i128::from(self.later_targets[target]);
        let inside = band
            .runs()
            .zip(&self.columns.totals[band.column_blocks.clone()]);
        let inside = inside.map(|(run, &total)| i128::from(total) * later(cut(run)));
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
