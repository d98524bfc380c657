//! The sweep of boxes whose order is known: targets are located among each box's cells, on 16-bit keys.
//!
//! A step takes a box in each lane, and eight targets of its run. The first round takes every box of a
//! band in turn, so it needs no list. Where the lists are equally dense, that finishes seven boxes in ten.
//! Each further round takes the boxes that still have targets. What keys leave unsettled is handed on after
//! each round, so that the round itself needs no branch.

use super::by_rank::{GROUPS, QUAD, Selectors, members};
use super::rounds::{Listed, Round, STEP};
use super::tile::Tile;
use super::workspace::{BOXES, Workspace};
use crate::number::Word;
use crate::simd::{Backend, LANE, with_simd};
use crate::stats::Counters;
use crate::sweep::{Band, KeyScale, PADDING, Runs, Unsettled};
use std::ops::{ControlFlow, Range};

/// Each column block's number.
static NUMBERS: [u32; BOXES] = {
    let (mut numbers, mut number) = ([0; BOXES], 0);
    while number < BOXES {
        numbers[number] = number as u32;
        number += 1;
    }
    numbers
};

pub(super) struct Sweep<'a> {
    backend: Backend,
    cells: usize,
    scale: KeyScale,
    selectors: Selectors,
    workspace: &'a mut Workspace,
    /// The boxes of this round, and of the next.
    lists: &'a mut [Listed; 2],
}

impl<'a> Sweep<'a> {
    pub fn new<W: Word>(
        tile: &Tile<W>,
        runs: &Runs<W>,
        scale: KeyScale,
        (workspace, lists): &'a mut (Workspace, Box<[Listed; 2]>),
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

    /// Sweeps a band, given the `orders` from its row block's first box on. `settle` gets its steps by round,
    /// and then by box.
    ///
    /// With `RANKS`, the result is the sum of the ranks that did not go to `settle`.
    pub fn band<const RANKS: bool>(
        &mut self,
        band: &Band,
        orders: &[u64],
        are_plain: &[bool],
        settle: &mut impl FnMut(Unsettled) -> ControlFlow<()>,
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
        settle: &mut impl FnMut(Unsettled) -> ControlFlow<()>,
    ) -> ControlFlow<(), u64> {
        let mut round = Round::<MEMBERS, RANKS> {
            row_block: band.row_block,
            firsts: &band.firsts.as_chunks().0[0],
            lengths: &band.lengths.as_chunks().0[0],
            cells: self.cells as u16,
            nearness: self.scale.nearness,
            passed: 0,
        };
        let quads = band.column_blocks.start / QUAD..band.column_blocks.end.div_ceil(QUAD);
        let mut sum = with_simd!(self.backend, simd => round.first(simd, self.workspace.arrays(), &self.selectors, orders, quads.clone()));
        sum -=
            self.workspace
                .settle::<RANKS>(band, (quads, 0), |place| place, are_plain, settle)?;
        let [mut listed, mut next] = self.lists.each_mut();
        let mut boxes = [
            &NUMBERS[band.column_blocks.start..],
            &band.lengths[band.column_blocks.start..],
        ];
        let mut count = band.column_blocks.len();
        loop {
            round.passed += STEP as u32;
            count = with_simd!(self.backend, simd => next.keep_longer(simd, boxes, count, round.passed));
            if count == 0 {
                return ControlFlow::Continue(sum);
            }
            std::mem::swap(&mut listed, &mut next);
            // The empty run after the band fills up the list.
            listed.blocks[count..count + QUAD].fill(band.column_blocks.end as u32);
            listed.lengths[count..count + PADDING].fill(0);
            let quads = &listed.blocks.as_chunks().0[..count.div_ceil(QUAD)];
            sum +=
                with_simd!(self.backend, simd => round.later(simd, self.workspace.arrays(), quads));
            let block_at = |place: usize| listed.blocks[place] as usize;
            sum -= self.workspace.settle::<RANKS>(
                band,
                (0..quads.len(), round.passed as usize),
                block_at,
                are_plain,
                settle,
            )?;
            boxes = [&listed.blocks, &listed.lengths];
        }
    }
}

impl Workspace {
    /// Hands on the steps of the last round's `quads` that keys did not settle, and returns the sum of their
    /// ranks. Earlier rounds took the `passed` targets, and `block_at` gives the column block at each place.
    #[inline(never)]
    fn settle<const RANKS: bool>(
        &self,
        band: &Band,
        (quads, passed): (Range<usize>, usize),
        block_at: impl Fn(usize) -> usize,
        are_plain: &[bool],
        settle: &mut impl FnMut(Unsettled) -> ControlFlow<()>,
    ) -> ControlFlow<(), u64> {
        let mut sum = 0;
        // A bit in the lane of each box that is not plain.
        let weighted = |quad: usize| {
            let is_weighted = |slot: usize| RANKS && !are_plain[block_at(QUAD * quad + slot)];
            let bits = (0..QUAD).map(|slot| u64::from(is_weighted(slot)) << (slot * LANE));
            bits.sum::<u64>()
        };
        for (quad, &near) in quads.clone().zip(&self.near[quads]) {
            let mut slots = near | weighted(quad);
            while slots != 0 {
                let slot = slots.trailing_zeros() as usize / LANE;
                slots &= !(0xffff << (slot * LANE));
                let column_block = block_at(QUAD * quad + slot);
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
