//! The walk for an exact target, a block of rows against a block of columns at each step.
//!
//! One exact comparison decides which block is done, and 16-bit keys rule out the 64 sums at once.
//! A step waits for the load before it, so neighbouring pivots are walked side by side.

use super::keys::{BLOCK, ColumnKeys, RowKeys, may_hit};
use crate::engine::instance::{COLUMNS, Instance, PIVOTS, ROWS};
use crate::number::Word;
use crate::run::{Flow, GO_ON, Sink};
use crate::simd::Isa;
use std::ops::Range;

/// Walks side by side. More would not fit the registers.
pub(super) const WALKS: usize = 4;
/// Steps between looks at the block pairs that passed the filter.
const STRETCH: usize = 512;

pub(super) struct Blocks<'a, W> {
    isa: Isa,
    instance: Instance<'a, W>,
    target: W,
    row_keys: Vec<RowKeys>,
    /// Each row block's largest value.
    row_ends: Vec<W>,
    column_keys: Vec<ColumnKeys>,
    /// Each column block's smallest value.
    column_starts: Vec<W>,
}

struct Walk<W> {
    pivot: usize,
    /// The target less the pivot.
    rest: W,
    /// The blocks not yet left behind. Rows go from the front, columns from the back.
    rows: Range<usize>,
    columns: Range<usize>,
}

impl<W> Walk<W> {
    /// Steps that it can surely take.
    fn safe_steps(&self) -> usize {
        self.rows.len().min(self.columns.len())
    }
}

/// A walk of those in hand, a row block and a column block.
type Candidate = (usize, usize, usize);

impl<'a, W: Word> Blocks<'a, W> {
    pub fn new(isa: Isa, instance: Instance<'a, W>, target: W) -> Self {
        let (rows, columns) = (
            instance.lists[ROWS].chunks(BLOCK),
            instance.lists[COLUMNS].chunks(BLOCK),
        );
        Blocks {
            isa,
            target,
            row_keys: rows.clone().map(RowKeys::of).collect(),
            row_ends: rows.map(|block| block[block.len() - 1].clone()).collect(),
            column_keys: columns.clone().map(ColumnKeys::of).collect(),
            column_starts: columns.map(|block| block[0].clone()).collect(),
            instance,
        }
    }

    pub fn walk(&self, pivots: Range<usize>, sink: &mut dyn Sink) -> Flow {
        let mut walks: Vec<Walk<W>> = pivots.filter_map(|pivot| self.start(pivot)).collect();
        let mut candidates = Vec::new();
        for group in walks.chunks_mut(WALKS) {
            if let Some(group) = group.first_chunk_mut::<WALKS>() {
                self.walk_together(group, &mut candidates, sink)?;
            }
            for walk in group {
                self.walk_together(std::array::from_mut(walk), &mut candidates, sink)?;
            }
        }
        GO_ON
    }

    fn start(&self, pivot: usize) -> Option<Walk<W>> {
        let (rows, columns) = self.instance.reach(pivot, &self.target, &self.target);
        let blocks = |range: &Range<usize>| range.start / BLOCK..range.end.div_ceil(BLOCK);
        let rest = self.target.minus(&self.instance.lists[PIVOTS][pivot]);
        (!rows.is_empty() && !columns.is_empty()).then(|| Walk {
            pivot,
            rest,
            rows: blocks(&rows),
            columns: blocks(&columns),
        })
    }

    /// Walks until the first of `walks` is done.
    fn walk_together<const N: usize>(
        &self,
        walks: &mut [Walk<W>; N],
        candidates: &mut Vec<Candidate>,
        sink: &mut dyn Sink,
    ) -> Flow {
        loop {
            let steps = walks.iter().map(Walk::safe_steps).fold(STRETCH, usize::min);
            if steps == 0 {
                return GO_ON;
            }
            match self.isa {
                // Naming the set as a constant takes the choice out of the loop.
                Isa::Portable => self.step(Isa::Portable, walks, steps, candidates),
                #[cfg(target_arch = "x86_64")]
                Isa::Avx2(avx2) => self.isa.run(
                    #[inline(always)]
                    || self.step(Isa::Avx2(avx2), walks, steps, candidates),
                ),
            }
            sink.totals().counters.candidates += candidates.len() as u64;
            for (walk, row_block, column_block) in candidates.drain(..) {
                self.check(&walks[walk], row_block, column_block, sink)?;
            }
        }
    }

    #[inline(always)]
    fn step<const N: usize>(
        &self,
        isa: Isa,
        walks: &mut [Walk<W>; N],
        steps: usize,
        candidates: &mut Vec<Candidate>,
    ) {
        let (row_keys, column_keys) = (&self.row_keys[..], &self.column_keys[..]);
        let (row_ends, column_starts) = (
            &self.row_ends[..row_keys.len()],
            &self.column_starts[..column_keys.len()],
        );
        let keys = walks.each_ref().map(|walk| walk.rest.key());
        let mut rows = walks.each_ref().map(|walk| walk.rows.start);
        // A step adds one to the row or takes one from the column, so the row alone is the state.
        let diagonals = walks
            .each_ref()
            .map(|walk| walk.columns.end.wrapping_sub(walk.rows.start));
        for step in 1..steps + 1 {
            for walk in 0..N {
                let (row, column) = (
                    rows[walk],
                    diagonals[walk].wrapping_add(rows[walk]).wrapping_sub(step),
                );
                if may_hit(isa, keys[walk], &row_keys[row], &column_keys[column]) {
                    note(candidates, (walk, row, column));
                }
                rows[walk] +=
                    usize::from(row_ends[row].plus(&column_starts[column]) < walks[walk].rest);
            }
        }
        for (walk, row) in walks.iter_mut().zip(rows) {
            walk.columns.end -= steps - (row - walk.rows.start);
            walk.rows.start = row;
        }
    }

    /// Finds the hits in one pair of blocks, by the plain two-pointer walk.
    fn check(
        &self,
        walk: &Walk<W>,
        row_block: usize,
        column_block: usize,
        sink: &mut dyn Sink,
    ) -> Flow {
        let [rows, _, columns] = self.instance.lists;
        let (mut row, mut row_end) = (row_block * BLOCK, rows.len().min((row_block + 1) * BLOCK));
        let (mut first_column, mut column_end) = (
            column_block * BLOCK,
            columns.len().min((column_block + 1) * BLOCK),
        );
        if self.instance.is_one_list {
            row_end = row_end.min(walk.pivot + 1);
            first_column = first_column.max(walk.pivot);
        }
        while row < row_end && first_column < column_end {
            let sum = rows[row].plus(&columns[column_end - 1]);
            if sum == walk.rest {
                self.instance
                    .report([row, walk.pivot, column_end - 1], sink)?;
            }
            row += usize::from(sum <= walk.rest);
            column_end -= usize::from(sum >= walk.rest);
        }
        GO_ON
    }
}

/// Out of line, to keep the walk's state in registers.
#[cold]
#[inline(never)]
fn note(candidates: &mut Vec<Candidate>, candidate: Candidate) {
    candidates.push(candidate);
}
