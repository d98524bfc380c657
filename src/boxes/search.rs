//! Searches a tile's boxes for ascending targets, one row block at a time.
//!
//! `visits` finds which targets enter which box, and `keys` searches for them all on 16-bit keys.
//! The few searches that keys cannot call are repeated here on the exact values.

use super::keys::{Findings, TileKeys};
use super::tile::Tile;
use super::visits::{Runs, Targets};
use crate::number::{Tally, Word};
use crate::stats::Counters;
use std::ops::ControlFlow;

/// Weights for a rank query. `later_targets[i]` is the total weight of targets `i..`.
pub(crate) struct TileWeights<'a> {
    pub rows: &'a [i64],
    pub columns: &'a [i64],
    pub later_targets: &'a [i64],
}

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
            for &(place, target) in &findings.near {
                let column_block = visits[place].column_block();
                let view = self.view(row_block, column_block);
                let rank = view.rank(|sum| {
                    counters.probes += 1;
                    *sum < targets.lows[target]
                });
                for (row, column) in view.cells_from(rank) {
                    counters.probes += 1;
                    if view.rows[row].plus(&view.columns[column]) > targets.highs[target] {
                        break;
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

    /// Adds the weight of every (cell, bound) pair with the cell at most the bound.
    ///
    /// The bounds lie in the tile's range of sums. `later_targets` has one more entry than they
    /// do: the weight of the bounds above the tile.
    pub fn weigh(
        &self,
        bounds: &[W],
        weights: &TileWeights,
        counters: &mut Counters,
        tally: &mut Tally,
    ) {
        let (g, cells, later) = (
            self.packing().g,
            self.packing().cells,
            weights.later_targets,
        );
        let targets = Targets {
            lows: bounds,
            highs: bounds,
        };
        let mut runs = Runs::new(self, &targets);
        let (keys, mut findings) = (
            TileKeys::new(self, &targets, runs.shift),
            Findings::default(),
        );
        let [rows, columns] = [weights.rows, weights.columns].map(|list| block_weights(list, g));
        let each = |pair: &[i64]| pair[0] - pair[1];
        let common = later
            .windows(2)
            .map(each)
            .reduce(|one, other| if one == other { one } else { 0 });
        let common = common.filter(|&weight| weight != 0);
        let mut below = vec![0; cells + 1];
        for (row_block, row) in rows.iter().enumerate() {
            let (visits, strip) = (runs.visits(row_block), self.strip(row_block));
            keys.search::<true>(self.backend, strip, visits, &mut findings);
            record(&mut findings, counters);
            for &(place, target) in &findings.near {
                let view = self.view(row_block, visits[place].column_block());
                findings.ranks[place][target - visits[place].first()] = view.rank(|sum| {
                    counters.probes += 1;
                    *sum <= bounds[target]
                }) as u16;
            }
            let mut plain_cells = 0_u64;
            for (visit, ranks) in visits.iter().zip(&findings.ranks) {
                let column = &columns[visit.column_block()];
                let are_ones = row.are_ones && column.are_ones;
                if are_ones && common.is_some() {
                    let own = |(&rank, lane): (&u16, u16)| {
                        rank.min(cells as u16) * u16::from(lane < visit.count())
                    };
                    plain_cells += u64::from(
                        ranks
                            .iter()
                            .zip([0, 1, 2, 3, 4, 5, 6, 7])
                            .map(own)
                            .sum::<u16>(),
                    );
                    continue;
                }
                let ranked = visit.targets().zip(ranks).map(|(target, &rank)| {
                    (cells.min(rank.into()), later[target] - later[target + 1])
                });
                if are_ones {
                    tally.add(
                        ranked
                            .map(|(rank, weight)| rank as i128 * i128::from(weight))
                            .sum(),
                    );
                    continue;
                }
                let view = self.view(row_block, visit.column_block());
                for (rank, (r, c)) in view.cells_from(0).enumerate() {
                    below[rank + 1] =
                        below[rank] + i128::from(row.each[r]) * i128::from(column.each[c]);
                }
                ranked.for_each(|(rank, weight)| tally.add_product(below[rank], weight));
            }
            tally.add_product(plain_cells.into(), common.unwrap_or(0));
            // The bounds after a box's run are above all of it.
            let above = |(column, &end): (&BlockWeights, &u32)| {
                i128::from(column.total) * i128::from(later[end as usize])
            };
            tally.add_product(columns.iter().zip(&runs.ends).map(above).sum(), row.total);
        }
    }
}

struct BlockWeights {
    /// Zero for the copies that fill up a short block.
    each: [i64; 8],
    total: i64,
    are_ones: bool,
}

fn block_weights(weights: &[i64], g: usize) -> Vec<BlockWeights> {
    let of_block = |block: &[i64]| BlockWeights {
        each: std::array::from_fn(|place| block.get(place).copied().unwrap_or(0)),
        total: block.iter().sum(),
        are_ones: block.len() == g && block.iter().all(|&weight| weight == 1),
    };
    weights.chunks(g).map(of_block).collect()
}
