//! The sweep of boxes whose order is known: targets are located among each box's cells, on 16-bit keys.
//!
//! A step takes a box in each lane, and eight targets of its run. The first round takes every box of a
//! band in turn, so it needs no list. Where the lists are equally dense, that finishes seven boxes in ten.
//! The further steps of the others are listed, and taken in later rounds. What keys leave unsettled is handed
//! on after each round, so that the round itself needs no branch.

use super::by_rank::{GROUPS, QUAD, Selectors, members};
use super::rounds::{Round, STEP, Step, steps_after};
use super::tile::{MAX_TILE, Tile};
use super::workspace::{BOXES, Workspace};
use crate::number::Word;
use crate::simd::{Backend, LANE, with_simd};
use crate::stats::Counters;
use crate::sweep::{Band, KeyScale, Runs, Settle, Unsettled};
use std::ops::{ControlFlow, Range};

/// From a step, that one and the next few of its run. So many are listed at once, whether the run has them or
/// not, which spares most runs a loop.
const NEXT_STEPS: [u32; 8] = {
    let (mut steps, mut step) = ([0; 8], 0);
    while step < steps.len() {
        steps[step] = Step::new(0, (step * STEP) as u32).0;
        step += 1;
    }
    steps
};

/// Room for the steps of a later round, and for a band's third steps.
pub(super) type Lists = [[u32; BOXES]; 2];

pub(super) struct Sweep<'a> {
    backend: Backend,
    cells: usize,
    scale: KeyScale,
    selectors: Selectors,
    workspace: &'a mut Workspace,
    lists: &'a mut Lists,
}

impl<'a> Sweep<'a> {
    pub fn new<W: Word>(
        tile: &Tile<W>,
        runs: &Runs<W>,
        scale: KeyScale,
        (workspace, lists): &'a mut (Workspace, Box<Lists>),
    ) -> Self {
        let (backend, packing) = (tile.backend, tile.packing());
        let (mut arrays, key) = (workspace.arrays(), |value: &W| scale.key(value));
        for (threshold, low) in arrays.thresholds.iter_mut().zip(runs.targets.lows) {
            *threshold = key(low).wrapping_add_signed(scale.offset);
        }
        arrays.set_keys(
            packing,
            &runs.rows.keys(key),
            &runs.columns.keys(key),
            scale.first_cell,
        );
        Sweep {
            backend,
            cells: packing.cells,
            scale,
            selectors: Selectors::new(packing.cells),
            workspace,
            lists,
        }
    }

    /// Counts the searches that sweeping `band` takes.
    ///
    /// Each has three probes to find a group of ranks, and one for each member: 3 + ⌈g²/8⌉, and never fewer than
    /// five. That grows faster than the paper's log g, but up to g = 6 it is at most three more than a binary
    /// search takes.
    pub fn count(&self, band: &Band, counters: &mut Counters) {
        let visits = band.visits();
        counters.box_visits += visits;
        counters.probes += visits * (u64::from(GROUPS.ilog2()) + members(self.cells) as u64);
    }

    /// Sweeps a band, given the `orders` from its row block's first box on. `settle` gets the first steps
    /// by box, then the second ones, and then the others.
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
        let (mut count, long_runs) = (list(STEP, steps), list(2 * STEP, third_steps));
        let mut later_round = |steps: &mut [u32; BOXES], count: usize| {
            // The empty run after the band completes the last quad.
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
        for &(mut step) in &third_steps[..long_runs] {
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
    /// Hands on the steps of the last round's `quads` that keys did not settle, and returns the sum of their
    /// ranks. `step_at` gives the step at each place of the round.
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
        // A bit in the lane of each box that is not plain.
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
                let run = band.run(column_block);
                let targets = run.start + passed..run.end.min(run.start + passed + STEP);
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
