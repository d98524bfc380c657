//! The quadratic engine: for each pivot, one walk along its contour in the sum matrix.
//!
//! O(pivots · (rows + columns)) steps. An exact target is walked in blocks (`blocks`), a window or
//! a very long column list by galloping (`gallop`), and a rank query with running totals (`rank`).

mod blocks;
mod gallop;
mod keys;
mod rank;

use super::instance::{Goal, Instance};
use crate::number::Word;
use crate::run::{Flow, Job, Sink, Worker};
use crate::simd::Isa;
use std::ops::Range;

/// Columns for each row beyond which galloping over the columns beats walking them in blocks.
pub(crate) const GALLOP_RATIO: usize = 64;
/// Values walked in one unit, about a millisecond's worth.
const UNIT_VALUES: usize = 1 << 21;

type Walk<'a> = Box<dyn Fn(Range<usize>, &mut dyn Sink) -> Flow + Sync + 'a>;

struct Pivots<'a> {
    count: usize,
    per_unit: usize,
    walk: Walk<'a>,
}

impl Job for Pivots<'_> {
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

pub(super) fn job<'a, W: Word>(isa: Isa, instance: Instance<'a, W>) -> Box<dyn Job + 'a> {
    let [rows, count, columns] = instance.sizes();
    let per_unit = (UNIT_VALUES / (rows + columns))
        .clamp(1, 16)
        .next_multiple_of(blocks::WALKS);
    let walk: Walk = match instance.goal.clone() {
        Goal::Window { low, high } if low == high && columns / rows < GALLOP_RATIO => {
            let blocks = blocks::Blocks::new(isa, instance, low);
            Box::new(move |pivots, sink| blocks.walk(pivots, sink))
        }
        Goal::Window { low, high } => Box::new(move |mut pivots, sink| {
            pivots.try_for_each(|pivot| gallop::walk(&instance, pivot, &low, &high, sink))
        }),
        Goal::AtMost {
            bound,
            weights,
            sign,
        } => {
            let ranks = rank::Ranks::new(isa, instance, bound, weights, sign);
            Box::new(move |pivots, sink| ranks.weigh(pivots, sink))
        }
    };
    Box::new(Pivots {
        count,
        per_unit,
        walk,
    })
}
