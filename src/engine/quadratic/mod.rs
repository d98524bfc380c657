//! The quadratic engine: every cell that a pivot's contour passes is looked at.
//!
//! The contour of a pivot is the staircase between the sums below its target and those above. Go
//! down the rows, and the staircase only moves left, so it passes O(rows + columns) cells.
//!
//! Many contours are taken at once, by a `unordered` of small boxes: on `hashed` keys for an exact target, and on
//! `leading` bits for a window or a rank. With very few pivots or rows, each contour is walked on the exact
//! values instead, for a `window` or a `rank`.

mod gallop;
mod hashed;
mod layout;
mod leading;
mod leading_keys;
mod rank;
mod unordered;
mod window;

use super::three_lists::{Goal, ThreeLists};
use crate::number::Word;
use crate::parallel::{Flow, Job, Sink, Worker};
use crate::simd::Backend;
use std::ops::Range;

/// Columns for each row beyond which galloping over the columns beats sweeping them.
pub(crate) const GALLOP_RATIO: f64 = 64.0;
/// Values walked in one unit, about a millisecond's worth.
const UNIT_VALUES: usize = 1 << 21;
/// With fewer pivots, or fewer pairs of a pivot and a column, making keys costs more than it saves.
const LEAST_PIVOTS: f64 = 4.0;
const LEAST_PAIRS: f64 = 4096.0;

/// Whether lists of these lengths are swept, and not walked.
pub(crate) fn is_swept([rows, pivots, columns]: [f64; 3]) -> bool {
    columns / rows < GALLOP_RATIO && pivots >= LEAST_PIVOTS && pivots * columns >= LEAST_PAIRS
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

pub(super) fn job<'a, W: Word>(
    backend: Backend,
    three: ThreeLists<'a, W>,
    least_units: usize,
) -> Box<dyn Job + 'a> {
    let sizes = three.sizes();
    if is_swept(sizes.map(|size| size as f64)) {
        return Box::new(unordered::job(backend, three, least_units));
    }
    let walk: Walker = match three.goal.clone() {
        Goal::Window { low, high } => Box::new(move |mut pivots, sink| {
            pivots.try_for_each(|pivot| window::walk(&three, pivot, [&low, &high], sink))
        }),
        Goal::AtMost {
            bound,
            weights,
            sign,
        } => {
            let ranks = rank::Ranks::new(three, bound, weights, sign);
            Box::new(move |pivots, sink| ranks.weigh(pivots, sink))
        }
    };
    let [rows, count, columns] = sizes;
    let per_unit = (UNIT_VALUES / (rows + columns)).clamp(1, 16);
    Box::new(PivotWalks {
        count,
        per_unit,
        walk,
    })
}
