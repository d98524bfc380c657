//! Searches a tile's boxes for ascending targets, one row block at a time.
//!
//! A *box* holds the sums of a row block and a column block, its *cells*, and a *tile* is a grid of boxes whose
//! cells have been put in order. A cell's *rank* is its place in that order. A target's *window* is the range
//! of sums that match it. A value's *weight* is the number of solutions that it stands for.
//!
//! The module `bands` compares cells with targets on 16-bit *keys*, which approximate the values. The few
//! comparisons that keys leave in doubt are finished here, on the exact values.

use super::bands::{BandLocator, Lists};
use super::rounds::STEP;
use super::tile::Tile;
use super::workspace::{BOXES, Workspace};
use crate::number::{Tally, Word};
use crate::stats::Counters;
use crate::sweep::{
    Blocks, Hit, KeyScale, QueueBuffer, Queues, Scales, Targets, TileWeights, Unsettled, elements,
};
use std::{array::from_fn, ops::ControlFlow};

/// Working memory that is kept from one search to the next.
pub(crate) struct Room {
    bins: Vec<u16>,
    queues: QueueBuffer,
    locator: (Workspace, Box<Lists>),
}

impl Room {
    pub fn new() -> Room {
        Room {
            bins: Vec::new(),
            queues: QueueBuffer::new(BOXES),
            locator: (Workspace::new(), Box::new([[0; _]; _])),
        }
    }
}

impl<W: Word> Tile<W> {
    fn queues<'a>(&'a self, targets: Targets<'a, W>, room: &'a mut Vec<u16>) -> Queues<'a, W> {
        let size = self.packing().g;
        let [rows, columns] = [&self.rows[..self.real.0], &self.columns[..self.real.1]]
            .map(|values| Blocks { values, size });
        Queues::new(rows, columns, targets, room)
    }

    /// Reports every cell in every target's window, tied cells too, in an order that depends on the values
    /// alone. This method and `weigh` each take at most `MOST_TARGETS` targets.
    pub fn search(
        &self,
        targets: Targets<W>,
        room: &mut Room,
        counters: &mut Counters,
        hit: Hit,
    ) -> ControlFlow<()> {
        let queues = self.queues(targets, &mut room.bins);
        let mut locator = BandLocator::new(
            self,
            &queues,
            KeyScale::for_windows(&queues),
            &mut room.locator,
        );
        let g = self.packing().g;
        for row_block in 0..self.blocks.0 {
            let band = queues.band(row_block, &mut room.queues);
            locator.count(&band, counters);
            let mut settle = |unsettled: Unsettled| {
                let view = self.view(row_block, unsettled.column_block);
                for target in elements(unsettled.near).map(|place| unsettled.targets.start + place)
                {
                    let (low, high) = (&queues.targets.lows[target], &queues.targets.highs[target]);
                    counters.candidates += 1;
                    counters.probes += view.probes();
                    for (row, column) in view.cells_from(view.rank(|sum| sum < low)) {
                        counters.probes += 1;
                        if view.rows[row].plus(&view.columns[column]) > *high {
                            break;
                        }
                        let (row, column) =
                            (row_block * g + row, unsettled.column_block * g + column);
                        if row < self.real.0 && column < self.real.1 {
                            hit(row, column, target)?;
                        }
                    }
                }
                ControlFlow::Continue(())
            };
            locator.band::<false>(&band, self.orders_from(row_block), &[], &mut settle)?;
        }
        ControlFlow::Continue(())
    }

    /// The total weight of the pairs of a cell and a bound in which the cell is at most the bound. A pair
    /// weighs the product of the weights of its row, its column and its bound.
    pub fn weigh(
        &self,
        bounds: &[W],
        weights: &TileWeights,
        room: &mut Room,
        counters: &mut Counters,
    ) -> Tally {
        let queues = self.queues(Targets::exact(bounds), &mut room.bins);
        let mut locator = BandLocator::new(
            self,
            &queues,
            KeyScale::for_ranks(&queues),
            &mut room.locator,
        );
        let (scales, mut plain_boxes) = (Scales::new(weights, &queues), Vec::new());
        let mut below = vec![0; self.packing().cells + 1];
        let (mut tally, mut plain_pairs) = (Tally::default(), 0);
        for row_block in 0..self.blocks.0 {
            let band = queues.band(row_block, &mut room.queues);
            locator.count(&band, counters);
            scales.add_whole_boxes(&band, |queue| queue.end, &mut tally);
            let are_plain = scales.are_plain(&band, &mut plain_boxes);
            let mut settle = |unsettled: Unsettled| {
                let mut ranks: [u16; STEP] = from_fn(|place| unsettled.ranks[place]);
                for place in elements(unsettled.near) {
                    let view = self.view(row_block, unsettled.column_block);
                    let bound = &bounds[unsettled.targets.start + place];
                    ranks[place] = view.rank(|sum| sum <= bound) as u16;
                    counters.candidates += 1;
                    counters.probes += view.probes();
                }
                if are_plain[unsettled.column_block] {
                    plain_pairs += u64::from(ranks.iter().sum::<u16>());
                    return ControlFlow::Continue(());
                }
                let usual = scales.usual_cell(row_block, unsettled.column_block);
                if usual.is_none() {
                    self.weigh_cells([row_block, unsettled.column_block], weights, &mut below);
                }
                let later = &weights.later_targets[unsettled.targets.start..=unsettled.targets.end];
                for (later, rank) in later.windows(2).zip(ranks) {
                    let cells =
                        usual.map_or(below[usize::from(rank)], |cell| cell * i128::from(rank));
                    tally.add_product(cells, later[0] - later[1]);
                }
                ControlFlow::Continue(())
            };
            let sure =
                locator.band::<true>(&band, self.orders_from(row_block), are_plain, &mut settle);
            plain_pairs += sure.continue_value().unwrap_or(0);
        }
        scales.add_plain(plain_pairs as i64, &mut tally);
        tally
    }

    /// Sets entry r of `below`, for each r from 1 on, to the total weight of the box's first r cells in sorted order.
    fn weigh_cells(
        &self,
        [row_block, column_block]: [usize; 2],
        weights: &TileWeights,
        below: &mut [i128],
    ) {
        let (g, view) = (self.packing().g, self.view(row_block, column_block));
        let (rows, columns) = (
            &weights.rows[row_block * g..],
            &weights.columns[column_block * g..],
        );
        // The copies that fill up a short block weigh nothing.
        let weight =
            |block: &[i64], place: usize| i128::from(block.get(place).copied().unwrap_or(0));
        let mut total = 0;
        for ((row, column), below) in view.cells_from(0).zip(&mut below[1..]) {
            total += weight(rows, row) * weight(columns, column);
            *below = total;
        }
    }
}
