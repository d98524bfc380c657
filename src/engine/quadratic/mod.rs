//! The quadratic engine: for each pivot, one walk along its contour in the sum matrix.
//!
//! The contour of a pivot is the staircase between the sums below its target and those above. Go
//! down the rows, and the staircase only moves left, so the walk takes O(rows + columns) steps.
//! An exact target is walked on hashed keys (`hashed`). A `window` and a `rank` are walked on
//! leading bits (`leading`), and the closest sum row by row (`nearest`).

mod blocks;
mod gallop;
mod hashed;
mod leading;
mod nearest;
mod rank;
mod window;

use super::narrowing::NarrowingWindow;
use super::three_lists::{Goal, ThreeLists};
use crate::number::Word;
use crate::parallel::{Flow, Job, Sink, Worker};
use crate::simd::{Backend, InstructionSet};
use std::ops::Range;

/// Columns for each row beyond which galloping over the columns beats walking them in blocks.
pub(crate) const GALLOP_RATIO: usize = 64;
/// Values walked in one unit, about a millisecond's worth.
const UNIT_VALUES: usize = 1 << 21;
/// With fewer pivots, making keys costs more than it saves.
pub(crate) const LEAST_PIVOTS_FOR_KEYS: usize = 4;

/// Leading keys are searched by byte look-ups, which the portable back end may have to do one by one.
pub(crate) fn has_leading_keys(set: InstructionSet) -> bool {
    set != InstructionSet::Portable
}

type Walker<'a> = Box<dyn Fn(Range<usize>, &mut dyn Sink) -> Flow + Sync + 'a>;

struct PivotWalks<'a> {
    count: usize,
    per_unit: usize,
    walk: Walker<'a>,
}

impl Job for PivotWalks<'_> {
    fn units(&self) -> usize {
        self.count.div_ceil(self.per_unit)
    }

    fn worker(&self) -> Worker<'_> {
        Box::new(|unit, sink| {
            (self.walk)(
                unit * self.per_unit..self.count.min((unit + 1) * self.per_unit),
                sink,
            )
        })
    }
}

fn by_pivots<'a>([rows, count, columns]: [usize; 3], walk: Walker<'a>) -> Box<dyn Job + 'a> {
    let per_unit = (UNIT_VALUES / (rows + columns))
        .clamp(1, 16)
        .next_multiple_of(hashed::WALKS);
    Box::new(PivotWalks {
        count,
        per_unit,
        walk,
    })
}

pub(super) fn job<'a, W: Word>(backend: Backend, three: ThreeLists<'a, W>) -> Box<dyn Job + 'a> {
    let sizes @ [rows, pivots, columns] = three.sizes();
    let walks_blocks = columns / rows < GALLOP_RATIO && pivots >= LEAST_PIVOTS_FOR_KEYS;
    let keys = |width: &W| {
        let [rows, _, columns] = three.lists;
        (walks_blocks && has_leading_keys(backend.instruction_set()))
            .then(|| leading::LeadingKeys::new(backend, rows, columns, width))
    };
    let walk: Walker = match three.goal.clone() {
        Goal::Window { low, high } if low == high && walks_blocks => {
            let walk = hashed::HashedWalk::new(backend, three, low);
            Box::new(move |pivots, sink| walk.walk(pivots, sink))
        }
        Goal::Window { low, high } => {
            let keys = keys(&high.minus(&low));
            Box::new(move |mut pivots, sink| {
                pivots.try_for_each(|pivot| {
                    window::walk(&three, keys.as_ref(), pivot, [&low, &high], sink)
                })
            })
        }
        Goal::AtMost {
            bound,
            weights,
            sign,
        } => {
            let ranks = rank::Ranks::new(keys(&W::ONE), three, bound, weights, sign);
            Box::new(move |pivots, sink| ranks.weigh(pivots, sink))
        }
    };
    by_pivots(sizes, walk)
}

pub(super) fn nearest_job<'a, W: Word>(
    three: ThreeLists<'a, W>,
    window: &'a NarrowingWindow,
) -> Box<dyn Job + 'a> {
    let sizes = three.sizes();
    let walk = move |mut pivots: Range<usize>, sink: &mut dyn Sink| {
        pivots.try_for_each(|pivot| nearest::walk(&three, window, pivot, sink))
    };
    by_pivots(sizes, Box::new(walk))
}
