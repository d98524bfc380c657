//! Searches a tile's boxes for ascending targets, one row block at a time.
//!
//! `visits` finds which targets enter which box, and `keys` searches for them all on 16-bit keys.
//! The few searches that keys cannot call are finished here on the exact values.

use super::keys::{Findings, Near, TileKeys};
use super::scales::{Scales, TileWeights};
use super::tile::Tile;
use super::visits::{Runs, Targets};
use crate::number::{Tally, Word};
use crate::stats::Counters;
use std::ops::ControlFlow;

/// Takes a row, a column and a target.
pub(crate) type Hit<'a> = &'a mut dyn FnMut(usize, usize, usize) -> ControlFlow<()>;

fn record(findings: &mut Findings, counters: &mut Counters) {
    counters.box_visits += std::mem::take(&mut findings.searches);
    counters.probes += std::mem::take(&mut findings.probes);
    counters.candidates += findings.near.len() as u64;
}

impl<W: Word> Tile<W> {
    /// Reports every cell in every target's window, tied cells too: by box, target and rank.
    ///
    /// Every window must meet the tile's range of sums.
    pub fn search(
        &self,
        targets: Targets<W>,
        counters: &mut Counters,
        hit: Hit,
    ) -> ControlFlow<()> {
        let mut runs = Runs::new(self, &targets);
        let (keys, mut findings) = (
            TileKeys::new(self, &targets, runs.shift),
            Findings::default(),
        );
        let g = self.packing().g;
        for row_block in 0..self.blocks.0 {
            let (visits, strip) = (runs.visits(row_block), self.strip(row_block));
            keys.search::<false>(self.backend, strip, visits, &mut findings);
            record(&mut findings, counters);
            for &Near {
                place,
                target,
                rank,
            } in &findings.near
            {
                let column_block = visits[place].column_block();
                let view = self.view(row_block, column_block);
                for (row, column) in view.cells_from(rank) {
                    counters.probes += 1;
                    let sum = view.rows[row].plus(&view.columns[column]);
                    if sum > targets.highs[target] {
                        break;
                    } else if sum < targets.lows[target] {
                        continue;
                    }
                    let (row, column) = (row_block * g + row, column_block * g + column);
                    if row < self.real.0 && column < self.real.1 {
                        hit(row, column, target)?;
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// The weight of the (cell, bound) pairs with the cell at most the bound.
    ///
    /// The bounds lie in the tile's range of sums. `later_targets` has one more entry than they
    /// do: the weight of the bounds above the tile.
    pub fn weigh(&self, bounds: &[W], weights: &TileWeights, counters: &mut Counters) -> Tally {
        let targets = Targets {
            lows: bounds,
            highs: bounds,
        };
        let mut runs = Runs::new(self, &targets);
        let keys = TileKeys::new(self, &targets, runs.shift);
        let mut findings = Findings::default();
        let mut scales = Scales::new(weights, self.packing());
        for row_block in 0..self.blocks.0 {
            let visits = runs.visits(row_block);
            let strip = self.strip(row_block);
            keys.search::<true>(self.backend, strip, visits, &mut findings);
            record(&mut findings, counters);
            for &Near {
                place,
                target,
                rank,
            } in &findings.near
            {
                let view = self.view(row_block, visits[place].column_block());
                let is_below = |&(row, column): &(usize, usize)| {
                    counters.probes += 1;
                    view.rows[row].plus(&view.columns[column]) <= bounds[target]
                };
                let more = view.cells_from(rank).take_while(is_below).count();
                findings.ranks[place][target - visits[place].first()] += more as u16;
            }
            scales.add_visits(strip, visits, &findings.ranks);
            scales.add_passed(row_block, &runs.ends);
        }
        scales.tally
    }
}
