//! The quadratic engine, which looks at every cell that a pivot's contour passes.
//!
//! The values of the three lists are *rows*, *pivots* and *columns*. A *cell* is a row plus a column, and a pivot's
//! *target* is what a cell must be to complete that pivot. The pivot's *contour* is the staircase between the cells
//! below its target and those above. Go down the rows, and the staircase only moves left, so it passes
//! O(rows + columns) cells. The engine either reports the triples in a *window*, a range of accepted sums, or finds a
//! *rank*, the total weight of the triples whose sum is at most a bound.
//!
//! Usually `unordered` follows many contours at once in a *sweep*, which takes one small box of cells after another
//! and compares 16-bit *keys* in place of values. The keys are hashes for an exact target (`hashed`), and leading
//! bits for a wider window or a rank (`leading`). With very few pivots or rows, each contour is instead *walked*
//! alone on the exact values, by `window` or `rank`.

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

/// With at least this many columns for each row, a walk that skips columns in doubling strides beats a sweep.
pub(crate) const GALLOP_RATIO: f64 = 64.0;
/// The number of values that are walked in one work unit, about a millisecond's worth.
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
