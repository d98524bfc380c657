//! The walk for an exact target, a block of rows against a block of columns at each step.
//!
//! One comparison of two corners decides which block is done. Hashed 16-bit keys rule out all the
//! sums of the two blocks at once: they add up to within a carry, so a hit leaves the target's key
//! less the row's and the column's at 0 or 1. One pair of 8 × 8 in 500 passes for nothing. A step
//! waits for the load before it, so neighbouring pivots are walked side by side.

use super::blocks::{blocks_holding, padded_keys};
use crate::engine::three_lists::{COLUMNS, PIVOTS, ROWS, ThreeLists};
use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Sink};
use crate::simd::{Backend, Simd, with_simd};
use std::ops::Range;

/// Columns in a block.
const COLUMN_BLOCK: usize = 8;
/// Walks side by side. More would not fit the registers.
pub(super) const WALKS: usize = 4;
/// Bits kept of a corner that is wider than a machine word.
const CORNER_BITS: usize = 61;

/// Rows in a block. Each takes four bytes of one or two vectors.
const fn row_block<S: Simd>(_: S) -> usize {
    if S::BYTES == 64 { 16 } else { 8 }
}

pub(super) struct HashedWalk<'a, W> {
    backend: Backend,
    three: ThreeLists<'a, W>,
    target: W,
    row_block: usize,
    /// Corners are compared without this many low bits, and exactly only if that leaves a tie.
    shift: usize,
    keys: HashedKeys,
}

struct HashedKeys {
    /// Each key twice, to meet two column keys at a time.
    rows: Vec<[u16; 2]>,
    columns: Vec<u16>,
    /// The leading bits of each row block's largest value, and of each column block's smallest.
    row_ends: Vec<i64>,
    column_starts: Vec<i64>,
    /// A difference of leading bits below this is a tie.
    ties: u64,
}

/// One pivot's walk.
#[derive(Clone, Default)]
struct Walk {
    pivot: usize,
    /// The key and the leading bits of the target less the pivot.
    key: u16,
    rest: i64,
    /// The blocks not yet left behind. Rows go from the front, columns from the back.
    rows: Range<usize>,
    columns: Range<usize>,
}

/// A pivot, a row block and a column block.
type BlockPair = [usize; 3];

impl<'a, W: Word> HashedWalk<'a, W> {
    pub fn new(backend: Backend, three: ThreeLists<'a, W>, target: W) -> Self {
        let ([rows, _, columns], row_block) =
            (three.lists, with_simd!(backend, simd => row_block(simd)));
        let ends = [rows, columns].map(|list| list[0].bits().max(list[list.len() - 1].bits()));
        let shift = ends[0].max(ends[1]).saturating_sub(CORNER_BITS);
        let leading = |value: &W| value.coarse(shift) as i64;
        let keys = HashedKeys {
            rows: padded_keys(rows, row_block, |row| [row.key(); 2]),
            columns: padded_keys(columns, COLUMN_BLOCK, Word::key),
            row_ends: (rows
                .chunks(row_block)
                .map(|block| leading(&block[block.len() - 1])))
            .collect(),
            column_starts: columns.iter().step_by(COLUMN_BLOCK).map(leading).collect(),
            ties: if shift == 0 { 0 } else { 2 },
        };
        HashedWalk {
            backend,
            three,
            target,
            row_block,
            shift,
            keys,
        }
    }

    pub fn walk(&self, pivots: Range<usize>, sink: &mut dyn Sink) -> Flow {
        let mut walks: Vec<Walk> = pivots.filter_map(|pivot| self.start(pivot)).collect();
        let is_row_done = |[pivot, row_block, column_block]: BlockPair| {
            let [rows, _, columns] = self.three.lists;
            let row = &rows[rows.len().min((row_block + 1) * self.row_block) - 1];
            row.plus(&columns[column_block * COLUMN_BLOCK]) <= self.rest(pivot)
        };
        let (mut candidates, mut hits) = (Vec::new(), Vec::new());
        for group in walks.chunks_mut(WALKS) {
            self.keys
                .walk(self.backend, group, &is_row_done, &mut candidates);
            sink.totals().counters.candidates += candidates.len() as u64;
            // Where the walks overtake each other depends on the size of a block; the order must not.
            for walk in group {
                let rest = self.rest(walk.pivot);
                for &place in candidates.iter().filter(|place| place[0] == walk.pivot) {
                    self.check(place, &rest, &mut hits);
                }
            }
            sink.triples(&hits)?;
            hits.clear();
            candidates.clear();
        }
        GO_ON
    }

    fn rest(&self, pivot: usize) -> W {
        self.target.minus(&self.three.lists[PIVOTS][pivot])
    }

    fn start(&self, pivot: usize) -> Option<Walk> {
        let (rows, columns) = self.three.reach(pivot, &self.target, &self.target);
        let rest = self.rest(pivot);
        (!rows.is_empty() && !columns.is_empty()).then(|| Walk {
            pivot,
            key: rest.key(),
            rest: rest.coarse(self.shift) as i64,
            rows: blocks_holding(&rows, self.row_block),
            columns: blocks_holding(&columns, COLUMN_BLOCK),
        })
    }

    /// Finds the hits in one pair of blocks, by the plain two-pointer walk.
    fn check(
        &self,
        [pivot, row_block, column_block]: BlockPair,
        rest: &W,
        hits: &mut Vec<[u32; 3]>,
    ) {
        let (rows, columns) = (self.three.lists[ROWS], self.three.lists[COLUMNS]);
        let (mut row, mut first_column) = (row_block * self.row_block, column_block * COLUMN_BLOCK);
        let mut row_end = rows.len().min(row + self.row_block);
        let mut column_end = columns.len().min(first_column + COLUMN_BLOCK);
        if self.three.is_one_list {
            row_end = row_end.min(pivot + 1);
            first_column = first_column.max(pivot);
        }
        while row < row_end && first_column < column_end {
            let sum = rows[row].plus(&columns[column_end - 1]);
            if sum == *rest {
                let hit = [row, pivot, column_end - 1].map(|index| index as u32);
                hits.push(self.three.in_callers_order(hit));
            }
            row += usize::from(sum <= *rest);
            column_end -= usize::from(sum >= *rest);
        }
    }
}

impl HashedKeys {
    /// Takes up to [`WALKS`] walks to their ends. `is_row_done` settles a tie of the corners.
    fn walk(
        &self,
        backend: Backend,
        walks: &mut [Walk],
        is_row_done: &dyn Fn(BlockPair) -> bool,
        candidates: &mut Vec<BlockPair>,
    ) {
        if let Some(all) = walks.first_chunk_mut::<WALKS>() {
            if self.ties == 0 {
                with_simd!(backend, simd => self.together::<_, WALKS, false>(simd, all, is_row_done, candidates));
            } else {
                with_simd!(backend, simd => self.together::<_, WALKS, true>(simd, all, is_row_done, candidates));
            }
        }
        for one in walks.iter_mut().map(std::array::from_mut) {
            with_simd!(backend, simd => self.together::<_, 1, true>(simd, one, is_row_done, candidates));
        }
    }

    /// Walks until the first of `walks` is done.
    #[inline(always)]
    fn together<S: Simd, const N: usize, const MAY_TIE: bool>(
        &self,
        simd: S,
        walks: &mut [Walk; N],
        is_row_done: &dyn Fn(BlockPair) -> bool,
        candidates: &mut Vec<BlockPair>,
    ) {
        let columns = self.columns.as_chunks::<COLUMN_BLOCK>().0;
        let (row_keys, stride) = (self.rows.as_chunks::<8>().0, row_block(simd) / 8);
        // With equal lengths, one bounds check serves both.
        let (row_ends, column_starts) = (
            &self.row_ends[..row_keys.len() / stride],
            &self.column_starts[..columns.len()],
        );
        let rests = walks.each_ref().map(|walk| walk.rest);
        let mut keys = [simd.zero(); N];
        for (key, walk) in keys.iter_mut().zip(&*walks) {
            *key = simd.splat16(walk.key);
        }
        // Hidden from the compiler, which would otherwise regroup the differences into more steps.
        let top_bit = simd.splat16(std::hint::black_box(0x8000));
        loop {
            let safe_steps = walks
                .iter()
                .map(|walk| walk.rows.len().min(walk.columns.len()));
            let Some(steps @ 1..) = safe_steps.min() else {
                return;
            };
            let mut rows = walks.each_ref().map(|walk| walk.rows.start);
            // A step adds one to the row or takes one from the column, so the row alone is the state.
            let diagonals =
                (walks.each_ref()).map(|walk| walk.columns.end.wrapping_sub(walk.rows.start));
            // Read from memory, these leave the registers to the rows, which each step waits for.
            let (rests, diagonals) = std::hint::black_box((&rests, &diagonals));
            for step in 1..steps + 1 {
                unrolled::<N>(
                    #[inline(always)]
                    |walk| {
                        let row = rows[walk];
                        let column = diagonals[walk].wrapping_add(row).wrapping_sub(step);
                        let (corner, rest) = (row_ends[row] + column_starts[column], rests[walk]);
                        let block = row_keys[row * stride..][..stride].as_flattened();
                        let place = || [walks[walk].pivot, row, column];
                        let is_tied = MAY_TIE && ((rest - corner) as u64) < self.ties;
                        rows[walk] += usize::from(if is_tied {
                            is_row_done(place())
                        } else {
                            corner <= rest
                        });
                        if may_hit(simd, keys[walk], top_bit, block, &columns[column]) {
                            note(candidates, place());
                        }
                    },
                );
            }
            for (walk, row) in walks.iter_mut().zip(rows) {
                walk.columns.end -= steps - (row - walk.rows.start);
                walk.rows.start = row;
            }
        }
    }
}

/// Calls `step` for each of `N` walks. The compiler would leave a loop, and so the walks' state in memory.
#[inline(always)]
fn unrolled<const N: usize>(mut step: impl FnMut(usize)) {
    const { assert!(N == 1 || N == 4) };
    step(0);
    if N == 4 {
        step(1);
        step(2);
        step(3);
    }
}

/// Out of line, to keep the walk's state in registers.
#[cold]
#[inline(never)]
fn note(candidates: &mut Vec<BlockPair>, place: BlockPair) {
    candidates.push(place);
}

#[inline(always)]
fn may_hit<S: Simd>(
    simd: S,
    target: S::Vector,
    top_bit: S::Vector,
    rows: &[[u16; 2]],
    columns: &[u16; COLUMN_BLOCK],
) -> bool {
    let mut least = simd.splat16(i16::MAX as u16);
    for part in 0..4 * row_block(simd) / S::BYTES {
        let rest = simd.sub16(target, simd.load(&rows[part * S::BYTES / 4..]));
        // With the top bit flipped a signed minimum, which every back end has, orders unsigned.
        let rest = simd.xor(rest, top_bit);
        for &pair in columns.as_chunks::<2>().0 {
            least = simd.min16(least, simd.sub16(rest, simd.splat32(bytemuck::cast(pair))));
        }
    }
    !simd.is_zero(simd.greater16(simd.splat16(0x8002), least))
}
