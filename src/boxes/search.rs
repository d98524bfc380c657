//! Searches a tile's boxes for ascending targets.
//!
//! The targets that visit a box, those between its two corners, are a contiguous run. Each is
//! located by [`Shape::strides`](super::order::Shape::strides): O(log g) probes.

#[cfg(target_arch = "x86_64")]
use super::shuffle;
use super::tile::Tile;
use crate::number::{Tally, Word};
#[cfg(target_arch = "x86_64")]
use crate::simd::Isa;
use crate::stats::Counters;
use std::ops::{ControlFlow, Range};

/// Scalar searches run together, so that one's loads overlap the others'.
const SIDE_BY_SIDE: usize = 4;

/// Windows `lows[i]..=highs[i]`, both ends ascending. For exact targets they are the same slice.
pub(crate) struct Targets<'a, W> {
    pub lows: &'a [W],
    pub highs: &'a [W],
}

/// Weights for a rank query. `later_targets[i]` is the total weight of targets `i..`.
pub(crate) struct Weights<'a> {
    pub rows: &'a [i64],
    pub columns: &'a [i64],
    pub later_targets: &'a [i64],
}

/// Takes a row, a column and a target.
pub(crate) type Hit<'a> = &'a mut dyn FnMut(usize, usize, usize) -> ControlFlow<()>;

/// Moves `place` past the values that `is_before`, with one unpredictable branch per eight.
#[inline(always)]
fn advance<W>(values: &[W], mut place: usize, is_before: impl Fn(&W) -> bool) -> usize {
    while let Some(next) = values[place..].first_chunk::<8>() {
        let passed = next.iter().filter(|value| is_before(value)).count();
        place += passed;
        if passed < next.len() {
            return place;
        }
    }
    place + values[place..].partition_point(is_before)
}

impl<W: Word> Tile<W> {
    /// The targets that visit each box of a row block.
    fn find_runs(&self, row_block: usize, targets: &Targets<W>, runs: &mut Vec<Range<usize>>) {
        let g = self.shape().g;
        let (top, bottom) = (&self.rows[row_block * g], &self.rows[row_block * g + g - 1]);
        let first_corner = top.plus(&self.columns[0]);
        let mut start = targets.highs.partition_point(|high| *high < first_corner);
        let mut end = start;
        runs.resize(self.blocks.1, 0..0);
        self.isa.run(
            #[inline(always)]
            || {
                for (run, block) in runs.iter_mut().zip(self.columns.chunks_exact(g)) {
                    let (least, most) = (top.plus(&block[0]), bottom.plus(&block[g - 1]));
                    start = advance(targets.highs, start, |high| *high < least);
                    end = advance(targets.lows, end, |low| *low <= most);
                    *run = start..end;
                }
            },
        );
    }

    /// Reports every cell in every target's window, tied cells too: by box, target and rank.
    pub fn search(
        &self,
        targets: &Targets<W>,
        counters: &mut Counters,
        hit: Hit,
    ) -> ControlFlow<()> {
        let mut runs = Vec::new();
        #[cfg(target_arch = "x86_64")]
        let filter = match self.isa {
            Isa::Avx2(avx2) if std::ptr::eq(targets.lows, targets.highs) => {
                Some(shuffle::Filter::new(avx2, self, targets.lows))
            }
            _ => None,
        };
        for row_block in 0..self.blocks.0 {
            self.find_runs(row_block, targets, &mut runs);
            #[cfg_attr(not(target_arch = "x86_64"), allow(unused_labels))]
            let near_visits = 'sifted: {
                #[cfg(target_arch = "x86_64")]
                if let Some(filter) = &filter {
                    break 'sifted filter.near_visits(row_block, &runs);
                }
                self.hitting_visits(row_block, targets, &runs)
            };
            let visits = runs.iter().map(|run| run.len() as u64).sum::<u64>();
            counters.box_visits += visits;
            counters.probes += visits * self.shape().strides.len() as u64;
            counters.candidates += near_visits.len() as u64;
            for (column_block, target) in near_visits {
                self.visit((row_block, column_block), targets, target, counters, hit)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// The (column block, target) visits that hit, by exact searches run side by side.
    fn hitting_visits(
        &self,
        row_block: usize,
        targets: &Targets<W>,
        runs: &[Range<usize>],
    ) -> Vec<(usize, usize)> {
        let mut hitting = Vec::new();
        for (column_block, run) in runs.iter().enumerate().filter(|(_, run)| !run.is_empty()) {
            let view = self.view(row_block, column_block);
            for first in run.clone().step_by(SIDE_BY_SIDE) {
                let lanes: [usize; SIDE_BY_SIDE] =
                    std::array::from_fn(|lane| (first + lane).min(run.end - 1));
                let sums = view.first_at_least(lanes.map(|target| &targets.lows[target]));
                for (target, sum) in (first..run.end).zip(sums) {
                    if sum <= targets.highs[target] {
                        hitting.push((column_block, target));
                    }
                }
            }
        }
        hitting
    }

    #[inline(always)]
    fn visit(
        &self,
        blocks: (usize, usize),
        targets: &Targets<W>,
        target: usize,
        counters: &mut Counters,
        hit: Hit,
    ) -> ControlFlow<()> {
        let (view, g) = (self.view(blocks.0, blocks.1), self.shape().g);
        let rank = view.rank(|sum| *sum < targets.lows[target]);
        counters.probes += view.shape.strides.len() as u64;
        for (row, column) in view.cells_from(rank) {
            if view.rows[row].plus(&view.columns[column]) > targets.highs[target] {
                break;
            }
            counters.probes += 1;
            let (row, column) = (blocks.0 * g + row, blocks.1 * g + column);
            if row < self.real.0 && column < self.real.1 {
                hit(row, column, target)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Adds the weight of every (cell, bound) pair with the cell at most the bound.
    ///
    /// `later_targets` has one more entry than `bounds`: the weight of the bounds above the tile.
    pub fn weigh(
        &self,
        bounds: &[W],
        weights: &Weights,
        counters: &mut Counters,
        tally: &mut Tally,
    ) {
        let g = self.shape().g;
        let later = weights.later_targets;
        let weight = |list: &[i64], index: usize| i128::from(list.get(index).copied().unwrap_or(0));
        let (mut runs, mut below) = (Vec::new(), Vec::new());
        for row_block in 0..self.blocks.0 {
            self.find_runs(
                row_block,
                &Targets {
                    lows: bounds,
                    highs: bounds,
                },
                &mut runs,
            );
            for (column_block, run) in runs.iter().enumerate() {
                let view = self.view(row_block, column_block);
                let mut whole = 0;
                below.clear();
                below.push(0);
                below.extend(view.cells_from(0).map(|(row, column)| {
                    whole += weight(weights.rows, row_block * g + row)
                        * weight(weights.columns, column_block * g + column);
                    whole
                }));
                tally.add_product(whole, later[run.end]);
                for target in run.clone() {
                    let rank = view.rank(|sum| *sum <= bounds[target]);
                    tally.add_product(below[rank], later[target] - later[target + 1]);
                }
                counters.box_visits += run.len() as u64;
                counters.probes += (run.len() * view.shape.strides.len()) as u64;
            }
        }
    }
}
