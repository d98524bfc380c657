//! Locates the targets of one band among the cells of its ordered boxes, by the vector loops in `rounds`.
//!
//! A *box* holds the sums of a row block and a column block, its *cells*. Its *queue* is the sought sums, or
//! *targets*, that fall in its range. A *band* is the boxes of one row block that have targets. A target's
//! *rank* is the number of cells below it. A *step* finds the ranks of up to eight targets of one queue, a
//! *quad* is four steps, and a *round* takes many quads. Steps compare 16-bit *keys*, which are *near* if they
//! are too close to tell which value is less.
//!
//! The first round takes the first step of every box in turn, so it needs no list of steps. Where rows, columns
//! and targets are equally dense, seven boxes in ten need no other step. The further steps of the other boxes
//! are listed, and taken in later rounds. After each round, the steps that keys could not settle go to the
//! caller.

use super::by_rank::{GROUPS, QUAD, Selectors, members};
use super::rounds::{Round, STEP, Step, steps_after};
use super::tile::{MAX_TILE, Tile};
use super::workspace::{BOXES, Workspace};
use crate::number::Word;
use crate::simd::{Backend, LANE, with_simd};
use crate::stats::Counters;
use crate::sweep::{Band, KeyScale, Queues, Settle, Unsettled};
use std::ops::{ControlFlow, Range};

/// Adding these to a step gives that step and the next seven of its queue. All eight are written to the list of
/// steps, even if the queue is shorter, and the list's count grows only by the real ones. That spares most
/// queues a loop.
const NEXT_STEPS: [u32; 8] = {
    let (mut steps, mut step) = ([0; 8], 0);
    while step < steps.len() {
        steps[step] = Step::new(0, (step * STEP) as u32).0;
        step += 1;
    }
    steps
};

/// Two lists of steps. The first collects the steps for the next round, starting with the second step of each
/// box that has one. The second holds the third step of each box that has one; that step and the later ones of
/// its queue are then added to the first list.
pub(super) type Lists = [[u32; BOXES]; 2];

pub(super) struct BandLocator<'a> {
    backend: Backend,
    cells: usize,
    scale: KeyScale,
    selectors: Selectors,
    workspace: &'a mut Workspace,
    lists: &'a mut Lists,
}

impl<'a> BandLocator<'a> {
    pub fn new<W: Word>(
        tile: &Tile<W>,
        queues: &Queues<W>,
        scale: KeyScale,
        (workspace, lists): &'a mut (Workspace, Box<Lists>),
    ) -> Self {
        let (backend, packing) = (tile.backend, tile.packing());
        let (mut arrays, key) = (workspace.arrays(), |value: &W| scale.key(value));
        for (threshold, low) in arrays.thresholds.iter_mut().zip(queues.targets.lows) {
            *threshold = key(low).wrapping_add_signed(scale.offset);
        }
        arrays.set_keys(
            packing,
            &queues.rows.keys(key),
            &queues.columns.keys(key),
            scale.first_cell,
        );
        BandLocator {
            backend,
            cells: packing.cells,
            scale,
            selectors: Selectors::new(packing.cells),
            workspace,
            lists,
        }
    }

    /// Adds to `counters` the searches that `band` takes, one for each target of each queue, and their probes.
    ///
    /// A box's sorted cells are cut into eight groups. A search takes three probes to find the group, and one
    /// for each cell in the group: 3 + ⌈g²/8⌉ for a box of g × g cells, and never fewer than five. That grows
    /// faster than the paper's log g, but up to g = 6 it is at most three more than a binary search takes.
    pub fn count(&self, band: &Band, counters: &mut Counters) {
        let visits = band.visits();
        counters.box_visits += visits;
        counters.probes += visits * (u64::from(GROUPS.ilog2()) + members(self.cells) as u64);
    }

    /// Searches every box of a band, given the `orders` from its row block's first box on. `settle` gets the
    /// unsettled steps: the boxes' first steps in box order, then their second steps, and then the others.
    ///
    /// With `RANKS`, the result is the sum of the ranks that did not go to `settle`.
    pub fn band<const RANKS: bool>(
        &mut self,
        band: &Band,
        orders: &[u64],
        are_plain: &[bool],
        settle: Settle,
    ) -> ControlFlow<(), u64> {
        match members(self.cells) {
            2 => self.rounds::<2, RANKS>(band, orders, are_plain, settle),
            #[cfg(feature = "g5")]
            4 => self.rounds::<4, RANKS>(band, orders, are_plain, settle),
            #[cfg(feature = "g6")]
            5 => self.rounds::<5, RANKS>(band, orders, are_plain, settle),
            _ => unreachable!("no table has boxes of this size"),
        }
    }

    fn rounds<const MEMBERS: usize, const RANKS: bool>(
        &mut self,
        band: &Band,
        orders: &[u64],
        are_plain: &[bool],
        settle: Settle,
    ) -> ControlFlow<(), u64> {
        let round = Round::<MEMBERS, RANKS> {
            row_block: band.row_block,
            firsts: &band.firsts.as_chunks().0[0],
            lengths: &band.lengths.as_chunks().0[0],
            cells: self.cells as u16,
            nearness: self.scale.nearness,
        };
        let quads = band.column_blocks.start / QUAD..band.column_blocks.end.div_ceil(QUAD);
        let mut sum = with_simd!(self.backend, simd => round.first(simd, self.workspace.arrays(), &self.selectors, orders, quads.clone()));
        let first_step = |place: usize| Step::new(place as u32, 0);
        sum -= self
            .workspace
            .settle::<RANKS>(band, quads, first_step, are_plain, settle)?;
        let [steps, third_steps] = &mut *self.lists;
        let list = |passed: usize, steps: &mut _| with_simd!(self.backend, simd => steps_after(simd, band, passed as u32, steps));
        let (mut count, long_queues) = (list(STEP, steps), list(2 * STEP, third_steps));
        let mut later_round = |steps: &mut [u32; BOXES], count: usize| {
            // The last quad is filled up with steps of the empty queue that follows the band, which do nothing.
            steps[count..count + QUAD].fill(first_step(band.column_blocks.end).0);
            let quads = &steps.as_chunks().0[..count.div_ceil(QUAD)];
            sum +=
                with_simd!(self.backend, simd => round.later(simd, self.workspace.arrays(), quads));
            sum -= self.workspace.settle::<RANKS>(
                band,
                0..quads.len(),
                |place| Step(steps[place]),
                are_plain,
                settle,
            )?;
            ControlFlow::Continue(())
        };
        for &(mut step) in &third_steps[..long_queues] {
            let length = round.lengths[Step(step).column_block()];
            let mut left = ((length - Step(step).passed()) as usize).div_ceil(STEP);
            while left > 0 {
                if count >= MAX_TILE {
                    later_round(steps, std::mem::take(&mut count))?;
                }
                let next = NEXT_STEPS.map(|further| step.wrapping_add(further));
                steps[count..count + next.len()].copy_from_slice(&next);
                let taken = left.min(next.len());
                (count, left) = (count + taken, left - taken);
                step = step.wrapping_add(Step::new(0, (taken * STEP) as u32).0);
            }
        }
        later_round(steps, count)?;
        ControlFlow::Continue(sum)
    }
}

impl Workspace {
    /// Calls `settle` for each step of the last round's `quads` that keys did not settle, and returns the sum
    /// of the ranks in those steps. `step_at` gives the step at each place of the round.
    #[inline(never)]
    fn settle<const RANKS: bool>(
        &self,
        band: &Band,
        quads: Range<usize>,
        step_at: impl Fn(usize) -> Step,
        are_plain: &[bool],
        settle: Settle,
    ) -> ControlFlow<(), u64> {
        let mut sum = 0;
        // A box is *plain* if its rows, columns and targets all have the usual weight (see `sweep/scales.rs`).
        // The caller must weigh any other box itself, so such a box is marked here as if it had a near target.
        let weighted = |quad: usize| {
            let is_weighted =
                |slot: usize| RANKS && !are_plain[step_at(QUAD * quad + slot).column_block()];
            let bits = (0..QUAD).map(|slot| u64::from(is_weighted(slot)) << (slot * LANE));
            bits.sum::<u64>()
        };
        let (all_near, mut next) = (&self.near[..quads.end], quads.start);
        let is_unsettled = |(quad, &near): (usize, &u64)| near | weighted(quad) != 0;
        while let Some(skipped) = (next..).zip(&all_near[next..]).position(is_unsettled) {
            let (quad, near) = (next + skipped, all_near[next + skipped]);
            next = quad + 1;
            let mut slots = near | weighted(quad);
            while slots != 0 {
                let slot = slots.trailing_zeros() as usize / LANE;
                slots &= !(0xffff << (slot * LANE));
                let step = step_at(QUAD * quad + slot);
                let (column_block, passed) = (step.column_block(), step.passed() as usize);
                let queue = band.queue(column_block);
                let targets = queue.start + passed..queue.end.min(queue.start + passed + STEP);
                if targets.is_empty() {
                    continue;
                }
                let ranks = &self.ranks(QUAD * quad + slot);
                if RANKS {
                    sum += u64::from(ranks.iter().sum::<u16>());
                }
                settle(Unsettled {
                    column_block,
                    near: near >> (slot * LANE) & ((1 << (2 * targets.len())) - 1),
                    targets,
                    ranks,
                })?;
            }
        }
        ControlFlow::Continue(sum)
    }
}
