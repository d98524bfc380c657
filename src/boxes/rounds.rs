//! The vector loops that locate targets among the ordered cells of boxes.
//!
//! A *box* holds the sums of a row block and a column block, its *cells*. Its *queue* is the sought sums, or
//! *targets*, that fall in its range. A *band* is the boxes of one row block that have targets. Values are
//! compared by 16-bit *keys*, and two keys are *near* if they are too close to tell which value is less.
//!
//! A *step* locates up to eight targets of one box's queue, and takes one 16-byte *lane*. Four steps make a
//! *quad*, which fills the widest vector. A *round* takes many quads without a branch. Here is one lane,
//! for a box of the rows 0, 10 and the columns 1, 4, whose queue is 3, 11, 12:
//!
//! ```text
//!   keys of the cells, in order     1   4  11  14
//!   keys of the targets             3  11  12   -   -   -   -   -
//!   rank: cells below the target    1   2   3   0   0   0   0   0
//!   near the next cell             no yes  no  no  no  no  no  no
//! ```
//!
//! Only 11 is near a cell, so only 11 is compared with exact sums afterwards, which finds the hit 10 + 1.

use super::by_rank::{GROUPS, Lane, OrderReader, QUAD, Selectors};
use super::tile::MAX_TILE;
use super::workspace::{Arrays, BOXES, Lanes};
use crate::simd::{LANE, Simd, lane, unrolled};
use crate::sweep::{Band, Locator, RankSum};
use std::ops::Range;

/// The most targets in a step, which is the number of keys that fit a lane.
pub(super) const STEP: usize = 8;

/// A step always loads eight targets, though its queue may have only `n` left. Eight entries of this table,
/// read from place `STEP - n` on, are `n` copies of the largest key followed by copies of the least. Taking the
/// minimum with those keeps the `n` targets, and turns the others into the least key, which has rank 0 and is
/// near no cell.
static CEILINGS: [[i16; STEP]; 2] = [[i16::MAX; _], [i16::MIN; _]];

/// One step, packed so that vectors can list many. The low 16 bits are its box's column block. The high 16
/// bits are how many targets of the queue earlier steps have taken.
#[derive(Clone, Copy)]
pub(super) struct Step(pub u32);

impl Step {
    #[inline(always)]
    pub const fn new(column_block: u32, passed: u32) -> Step {
        Step(passed << u16::BITS | column_block)
    }

    #[inline(always)]
    pub fn column_block(self) -> usize {
        self.0 as usize % BOXES
    }

    #[inline(always)]
    pub fn passed(self) -> u32 {
        self.0 >> u16::BITS
    }
}

/// What all steps of one band share. A round writes which targets are near a cell. With `RANKS` it also
/// writes their ranks, and returns the sum of those. `MEMBERS` is the number of lanes that a box's keys
/// take.
#[derive(Clone, Copy)]
pub(super) struct Round<'a, const MEMBERS: usize, const RANKS: bool> {
    pub row_block: usize,
    /// For each column block, the first target of its box's queue, and the queue's length.
    pub firsts: &'a [u32; BOXES],
    pub lengths: &'a [u32; BOXES],
    /// The number of cells in a box.
    pub cells: u16,
    pub nearness: u16,
}

impl<const MEMBERS: usize, const RANKS: bool> Round<'_, MEMBERS, RANKS> {
    /// Takes the first step of each box in `quads`. On the way it writes the keys of each box's cells, in
    /// sorted order, to `arrays.by_rank`, where later rounds find them.
    #[inline(always)]
    pub fn first<S: Simd>(
        self,
        simd: S,
        arrays: Arrays,
        selectors: &Selectors,
        orders: &[u64],
        quads: Range<usize>,
    ) -> u64 {
        let [row_bases, row_lows, row_highs] = &*arrays.rows;
        let rows = [&row_lows[self.row_block], &row_highs[self.row_block]];
        let (reader, words) = (
            OrderReader::<S, MEMBERS>::new(simd, selectors, rows),
            OrderReader::<S, MEMBERS>::WORDS,
        );
        let mut stepper = Stepper::new(simd, self, &row_bases[self.row_block]);
        let [bases, lows, highs] = &*arrays.columns;
        let mut orders = &orders[quads.start * QUAD * words..];
        for quad in quads.start..quads.end.min(BOXES / QUAD) {
            let quad_orders = &orders[..QUAD * words + 1];
            orders = &orders[QUAD * words..];
            let mut near = 0;
            unrolled!(part < QUAD / S::LANES => {
                let slot = part * S::LANES;
                let columns = [simd.load(at(lows, quad, slot)), simd.load(at(highs, quad, slot))];
                let table = reader.read(&quad_orders[slot * words..], columns);
                unrolled!(member < MEMBERS => {
                    simd.store(table[member], at_mut(&mut arrays.by_rank[member], quad, slot));
                });
                let boxes = [0, 1, 2, 3].map(|lane| (QUAD * quad + (slot + lane) % QUAD, 0));
                let bases = simd.load(at(bases, quad, slot));
                near |= stepper.take(arrays.thresholds, &table, bases, boxes, at_mut(arrays.ranks, quad, slot)) << (slot * LANE);
            });
            arrays.near[quad] = near;
        }
        stepper.total()
    }

    /// Takes the `listed` steps, which are the second or later ones of their boxes.
    #[inline(always)]
    pub fn later<S: Simd>(self, simd: S, arrays: Arrays, listed: &[[u32; QUAD]]) -> u64 {
        let mut stepper = Stepper::new(simd, self, &arrays.rows[0][self.row_block]);
        let listed = &listed[..listed.len().min(BOXES / QUAD)];
        for (quad, listed) in listed.iter().enumerate() {
            let mut near = 0;
            unrolled!(part < QUAD / S::LANES => {
                let slot = part * S::LANES;
                let mut boxes = [(0, 0); QUAD];
                unrolled!(lane < S::LANES => {
                    let step = Step(listed[slot + lane]);
                    boxes[lane] = (step.column_block(), step.passed());
                });
                let blocks = boxes.map(|(block, _)| block);
                let mut table = [simd.zero(); MEMBERS];
                unrolled!(member < MEMBERS => {
                    table[member] = gather(simd, &arrays.by_rank[member], blocks);
                });
                let bases = gather(simd, &arrays.columns[0], blocks);
                near |= stepper.take(arrays.thresholds, &table, bases, boxes, at_mut(arrays.ranks, quad, slot)) << (slot * LANE);
            });
            arrays.near[quad] = near;
        }
        stepper.total()
    }
}

/// A round in progress.
struct Stepper<'a, S: Simd, const MEMBERS: usize, const RANKS: bool> {
    simd: S,
    round: Round<'a, MEMBERS, RANKS>,
    locator: Locator<S>,
    row_base: S::Vector,
    sum: RankSum<S>,
}

impl<'a, S: Simd, const MEMBERS: usize, const RANKS: bool> Stepper<'a, S, MEMBERS, RANKS> {
    #[inline(always)]
    fn new(simd: S, round: Round<'a, MEMBERS, RANKS>, row_base: &Lane) -> Self {
        Stepper {
            simd,
            round,
            locator: Locator::new(simd, round.nearness),
            row_base: simd.splat_lane(row_base),
            sum: RankSum::new(simd),
        }
    }

    /// Takes one step in each lane. `boxes` has each lane's column block, and how many targets of its queue
    /// are done. Returns a mask with two bits for each target that is near a cell.
    #[inline(always)]
    fn take(
        &mut self,
        thresholds: &[u16],
        table: &[S::Vector; MEMBERS],
        column_bases: S::Vector,
        boxes: [(usize, u32); QUAD],
        ranks: &mut [Lane],
    ) -> u64 {
        let (simd, round) = (self.simd, self.round);
        let (mut keys, mut ceilings) = ([&[0; LANE]; QUAD], [&[0; LANE]; QUAD]);
        for place in 0..S::LANES {
            let (block, passed) = boxes[place];
            keys[place] = lane(
                thresholds,
                usize::from((round.firsts[block] + passed) as u16),
            );
            let left = round.lengths[block].saturating_sub(passed);
            ceilings[place] = lane(CEILINGS.as_flattened(), STEP - STEP.min(left as usize));
        }
        let mut keys = simd.sub16(
            simd.join_lanes(keys),
            simd.add16(self.row_base, column_bases),
        );
        // Without `RANKS`, targets past the end of the queue are left as they are. They are seldom near a
        // cell, and the caller ignores them if they are.
        if RANKS {
            keys = simd.min16(keys, simd.join_lanes(ceilings));
        }
        let mut located = self.locator.locate(table, keys);
        if RANKS {
            located.ranks = simd.min16(located.ranks, simd.splat16(round.cells));
            self.sum.add(simd, located.ranks, GROUPS * MEMBERS);
            simd.store(located.ranks, ranks);
        }
        simd.true_bytes(located.near)
    }

    #[inline(always)]
    fn total(&self) -> u64 {
        if RANKS { self.sum.total() } else { 0 }
    }
}

/// A quad's lanes from `slot` on.
#[inline(always)]
fn at(lanes: &Lanes, quad: usize, slot: usize) -> &[Lane] {
    &lanes.as_chunks::<QUAD>().0[quad][slot..]
}

#[inline(always)]
fn at_mut(lanes: &mut Lanes, quad: usize, slot: usize) -> &mut [Lane] {
    &mut lanes.as_chunks_mut::<QUAD>().0[quad][slot..]
}

#[inline(always)]
fn gather<S: Simd>(simd: S, lanes: &Lanes, [a, b, c, d]: [usize; QUAD]) -> S::Vector {
    simd.join_lanes([&lanes[a], &lanes[b], &lanes[c], &lanes[d]])
}

/// Lists the next step of each box whose queue is longer than `passed` targets, at the front of `steps`.
/// Returns how many it has listed.
#[inline(always)]
pub(super) fn steps_after<S: Simd>(
    simd: S,
    band: &Band,
    passed: u32,
    steps: &mut [u32; BOXES],
) -> usize {
    const PLACES: [u32; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    let (per_vector, first, mut count) = (S::BYTES / 4, band.column_blocks.start, 0);
    let mut packed = simd.add32(
        simd.load(&PLACES),
        simd.splat32(Step::new(first as u32, passed).0),
    );
    let lengths = &band.lengths[first..][..band.column_blocks.len().next_multiple_of(per_vector)];
    for lengths in lengths.chunks_exact(per_vector) {
        let is_longer = simd.greater32(simd.load(lengths), simd.splat32(passed));
        let longer = simd.equal_elements32(is_longer, simd.splat32(u32::MAX));
        simd.store(
            simd.compress32(packed, longer),
            &mut steps[count % MAX_TILE..],
        );
        count += longer.count_ones() as usize;
        packed = simd.add32(packed, simd.splat32(per_vector as u32));
    }
    count
}
