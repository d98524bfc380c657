//! The kernels of the sweep of ordered boxes. Each round takes one step for each of some boxes, four at a time.

use super::by_rank::{GROUPS, Lane, OrderReader, QUAD, Selectors};
use super::tile::MAX_TILE;
use super::workspace::{Arrays, BOXES, Lanes};
use crate::simd::{LANE, Simd, lane, unrolled};
use crate::sweep::{Locator, RankSum};
use std::ops::Range;

/// Targets in a box's step: the keys in a lane.
pub(super) const STEP: usize = 8;

/// From place `STEP - n` on, `n` times the largest key and then the least. Under these, the targets past a
/// run become the least key, which has rank 0 and is near no cell.
static CEILINGS: [[i16; STEP]; 2] = [[i16::MAX; _], [i16::MIN; _]];

/// A round writes which targets are near. With `RANKS` it also writes their ranks, and returns their sum.
#[derive(Clone, Copy)]
pub(super) struct Round<'a, const MEMBERS: usize, const RANKS: bool> {
    pub row_block: usize,
    /// Each box's run.
    pub firsts: &'a [u32; BOXES],
    pub lengths: &'a [u32; BOXES],
    /// In a box.
    pub cells: u16,
    pub nearness: u16,
    /// The targets of each run that earlier rounds took.
    pub passed: u32,
}

impl<const MEMBERS: usize, const RANKS: bool> Round<'_, MEMBERS, RANKS> {
    /// Reads the orders of the boxes in `quads` into `by_rank`, and takes their first steps.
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
        let mut steps = Steps::new(
            simd,
            Round { passed: 0, ..self },
            &row_bases[self.row_block],
        );
        let [bases, lows, highs] = &*arrays.columns;
        let mut orders = &orders[quads.start * QUAD * words..];
        for quad in quads.start..quads.end.min(BOXES / QUAD) {
            let own_orders = &orders[..QUAD * words + 1];
            orders = &orders[QUAD * words..];
            let mut near = 0;
            unrolled!(part < QUAD / S::LANES => {
                let slot = part * S::LANES;
                let columns = [simd.load(at(lows, quad, slot)), simd.load(at(highs, quad, slot))];
                let table = reader.read(&own_orders[slot * words..], columns);
                unrolled!(member < MEMBERS => {
                    simd.store(table[member], at_mut(&mut arrays.by_rank[member], quad, slot));
                });
                let blocks = [0, 1, 2, 3].map(|own| QUAD * quad + (slot + own) % QUAD);
                let bases = simd.load(at(bases, quad, slot));
                near |= steps.take(arrays.thresholds, &table, bases, blocks, at_mut(arrays.ranks, quad, slot)) << (slot * LANE);
            });
            arrays.near[quad] = near;
        }
        steps.total()
    }

    /// Takes the next steps of the `listed` boxes.
    #[inline(always)]
    pub fn later<S: Simd>(self, simd: S, arrays: Arrays, listed: &[[u32; QUAD]]) -> u64 {
        let mut steps = Steps::new(simd, self, &arrays.rows[0][self.row_block]);
        let listed = &listed[..listed.len().min(BOXES / QUAD)];
        for (quad, listed) in listed.iter().enumerate() {
            let mut near = 0;
            unrolled!(part < QUAD / S::LANES => {
                let slot = part * S::LANES;
                let mut blocks = [0; QUAD];
                unrolled!(own < S::LANES => {
                    blocks[own] = listed[slot + own] as usize % BOXES;
                });
                let mut table = [simd.zero(); MEMBERS];
                unrolled!(member < MEMBERS => {
                    table[member] = gather(simd, &arrays.by_rank[member], blocks);
                });
                let bases = gather(simd, &arrays.columns[0], blocks);
                near |= steps.take(arrays.thresholds, &table, bases, blocks, at_mut(arrays.ranks, quad, slot)) << (slot * LANE);
            });
            arrays.near[quad] = near;
        }
        steps.total()
    }
}

/// A round in progress.
struct Steps<'a, S: Simd, const MEMBERS: usize, const RANKS: bool> {
    simd: S,
    round: Round<'a, MEMBERS, RANKS>,
    locator: Locator<S>,
    row_base: S::Vector,
    sum: RankSum<S>,
}

impl<'a, S: Simd, const MEMBERS: usize, const RANKS: bool> Steps<'a, S, MEMBERS, RANKS> {
    #[inline(always)]
    fn new(simd: S, round: Round<'a, MEMBERS, RANKS>, row_base: &Lane) -> Self {
        Steps {
            simd,
            round,
            locator: Locator::new(simd, round.nearness),
            row_base: simd.splat_lane(row_base),
            sum: RankSum::new(simd),
        }
    }

    /// Takes a step for the box of each lane's column block. Returns a bit for each byte of the near targets.
    #[inline(always)]
    fn take(
        &mut self,
        thresholds: &[u16],
        table: &[S::Vector; MEMBERS],
        column_bases: S::Vector,
        blocks: [usize; QUAD],
        ranks: &mut [Lane],
    ) -> u64 {
        let (simd, round) = (self.simd, self.round);
        let (mut keys, mut ceilings) = ([&[0; LANE]; QUAD], [&[0; LANE]; QUAD]);
        for own in 0..S::LANES {
            keys[own] = lane(
                thresholds,
                usize::from((round.firsts[blocks[own]] + round.passed) as u16),
            );
            let left = round.lengths[blocks[own]].saturating_sub(round.passed);
            ceilings[own] = lane(CEILINGS.as_flattened(), STEP - STEP.min(left as usize));
        }
        let mut keys = simd.sub16(
            simd.join_lanes(keys),
            simd.add16(self.row_base, column_bases),
        );
        // Without ranks, a target past its run is harmless, and seldom near.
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

/// Boxes that a round takes: their column blocks, and the lengths of their runs.
pub(super) struct Listed {
    pub blocks: [u32; BOXES],
    pub lengths: [u32; BOXES],
}

impl Listed {
    pub const EMPTY: Listed = Listed {
        blocks: [0; _],
        lengths: [0; _],
    };

    /// Lists those of some boxes whose runs have more than `passed` targets, and counts them. Both slices go
    /// on with empty runs to the end of a vector.
    #[inline(always)]
    pub fn keep_longer<S: Simd>(
        &mut self,
        simd: S,
        [blocks, lengths]: [&[u32]; 2],
        count: usize,
        passed: u32,
    ) -> usize {
        let (per_vector, mut kept) = (S::BYTES / 4, 0);
        let whole = count.next_multiple_of(per_vector);
        for (blocks, lengths) in blocks[..whole]
            .chunks_exact(per_vector)
            .zip(lengths[..whole].chunks_exact(per_vector))
        {
            let lengths = simd.load(lengths);
            let is_longer = simd.greater32(lengths, simd.splat32(passed));
            let longer = simd.equal_elements32(is_longer, simd.splat32(u32::MAX));
            simd.store(
                simd.compress32(simd.load(blocks), longer),
                &mut self.blocks[kept % MAX_TILE..],
            );
            simd.store(
                simd.compress32(lengths, longer),
                &mut self.lengths[kept % MAX_TILE..],
            );
            kept += longer.count_ones() as usize;
        }
        kept
    }
}
