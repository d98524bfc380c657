//! The quadratic engine's search of a tile. It takes one small box of sums after another, and does not sort the
//! boxes.
//!
//! The values of the three lists are *rows*, *pivots* and *columns*. Rows and columns are cut into *strips* of
//! neighbouring values. A *tile* holds the sums of a strip of each, and is searched for the sums that complete the
//! pivots. The search compares *keys*, 16 bits that stand for a value.

use super::layout::Layout;
use super::{hashed, leading, leading_keys};
use crate::engine::strips::strips;
use crate::engine::three_lists::ThreeLists;
use crate::engine::tiles::{Hit, Rests, TileSearch, Tiles, later_targets, strips_for};
use crate::number::{Tally, Word};
use crate::parallel::Flow;
use crate::simd::Backend;
use crate::stats::Counters;
use crate::sweep::{MOST_TARGETS, Queues, TileWeights};

/// The most values in a strip when the lists are equally long. With more, a tile's keys would not fit the L1 cache.
const LONGEST_STRIP: usize = 2048;
/// Up to `LONGEST_STRIP`, a strip's length is this many times the square root of the list's length.
const STRIP_PER_ROOT: usize = 6;
/// Values in the blocks whose widths decide where a strip ends.
const BLOCK: usize = 8;

pub(super) fn job<W: Word>(
    backend: Backend,
    three: ThreeLists<'_, W>,
    least_units: usize,
) -> Tiles<'_, W> {
    let [rows, pivots, columns] = three.lists;
    // A tile's keys are made once for all of its pivots, so a tile should have many pivots, which favours few strips.
    // But if the three lists are one list, only triples in ascending order are wanted, and large tiles at the edge of
    // that region waste work on other triples. The square root balances these two costs.
    let count =
        (pivots.len().isqrt().div_ceil(STRIP_PER_ROOT)).max(pivots.len().div_ceil(LONGEST_STRIP));
    let count = count.max(strips_for(least_units).min(pivots.len()));
    let blocks = |list: &[W]| list.len().div_ceil(BLOCK * count).min(MOST_TARGETS / BLOCK);
    let strips = [rows, columns].map(|list| strips(list, BLOCK, blocks(list)));
    let new_search = move || -> Box<dyn TileSearch<W>> {
        let bins = Vec::new();
        Box::new(UnorderedSearch { backend, bins })
    };
    Tiles::new(three, strips, least_units, Box::new(new_search))
}

struct UnorderedSearch {
    backend: Backend,
    /// A buffer that each tile reuses for the table with which `Queues` finds the sums to seek in each box.
    bins: Vec<u16>,
}

impl<W: Word> TileSearch<'_, W> for UnorderedSearch {
    fn report(
        &mut self,
        lists: [&[W]; 3],
        [low, high]: &[W; 2],
        counters: &mut Counters,
        hit: Hit,
    ) -> Flow {
        let is_exact = low == high;
        let cells = if is_exact {
            hashed::CELLS
        } else {
            leading_keys::CELLS
        };
        let layout = Layout::new(lists, cells);
        let [rows, columns, others] = layout.arrange(lists);
        let [rows, columns] = layout.blocks(rows, columns);
        let rests = Rests::new(others, [low, high]);
        let queues = Queues::new(rows, columns, rests.targets(), &mut self.bins);
        let hit = &mut |row, column, target| {
            hit(layout.restore([row, column, others.len() - 1 - target]))
        };
        if is_exact {
            hashed::report(self.backend, &layout, &queues, counters, hit)
        } else {
            leading::report(self.backend, &layout, &queues, counters, hit)
        }
    }

    fn weigh(
        &mut self,
        lists: [&[W]; 3],
        weights: [&[i64]; 3],
        bound: &W,
        counters: &mut Counters,
    ) -> Tally {
        let layout = Layout::new(lists, leading_keys::CELLS);
        let [rows, columns, others] = layout.arrange(lists);
        let [rows, columns] = layout.blocks(rows, columns);
        let rests = Rests::new(others, [bound; 2]);
        let queues = Queues::new(rows, columns, rests.targets(), &mut self.bins);
        let [rows, columns, others] = layout.arrange(weights);
        let weights = TileWeights {
            rows,
            columns,
            later_targets: &later_targets(others),
        };
        leading::weigh(self.backend, &layout, &queues, &weights, counters)
    }
}
