//! The weight of all triples at or below a bound, from running totals, without listing them.

use super::gallop::retreat;
use crate::engine::instance::{COLUMNS, Instance, PIVOTS, ROWS, running_totals};
use crate::number::Word;
use crate::run::{Flow, GO_ON, Sink};
use crate::simd::Isa;
use std::ops::Range;

/// Stretches of one contour walked side by side, to hide the latency of each.
const STRETCHES: usize = 4;

pub(super) struct Ranks<'a, W> {
    isa: Isa,
    instance: Instance<'a, W>,
    bound: W,
    weights: [&'a [i64]; 3],
    sign: i64,
    earlier_rows: Vec<i64>,
    earlier_columns: Vec<i64>,
}

impl<'a, W: Word> Ranks<'a, W> {
    pub fn new(
        isa: Isa,
        instance: Instance<'a, W>,
        bound: W,
        weights: [&'a [i64]; 3],
        sign: i64,
    ) -> Self {
        let [earlier_rows, earlier_columns] =
            [ROWS, COLUMNS].map(|list| running_totals(weights[list].iter().copied()));
        Ranks {
            isa,
            instance,
            bound,
            weights,
            sign,
            earlier_rows,
            earlier_columns,
        }
    }

    pub fn weigh(&self, pivots: Range<usize>, sink: &mut dyn Sink) -> Flow {
        let [rows, _, columns] = self.instance.sizes();
        let tally = &mut sink.totals().tally;
        for pivot in pivots {
            let rest = self.bound.minus(&self.instance.lists[PIVOTS][pivot]);
            let weight = self.sign * self.weights[PIVOTS][pivot];
            let (before, own, after) = (0..pivot, pivot..pivot + 1, pivot + 1..columns);
            // With one list the pivot is the middle value, and a triple counts once for each order.
            let parts: &[_] = if self.instance.is_one_list {
                &[
                    (6, before.clone(), after.clone()),
                    (3, own.clone(), after),
                    (3, before, own.clone()),
                    (1, own.clone(), own),
                ]
            } else {
                &[(1, 0..rows, 0..columns)]
            };
            for (orders, rows, columns) in parts
                .iter()
                .filter(|(_, rows, columns)| !rows.is_empty() && !columns.is_empty())
            {
                let pairs = self.isa.run(
                    #[inline(always)]
                    || self.pairs_at_most(&rest, rows.clone(), columns.clone()),
                );
                (0..*orders).for_each(|_| tally.add_product(pairs, weight));
            }
        }
        GO_ON
    }

    #[inline(always)]
    fn pairs_at_most(&self, bound: &W, rows: Range<usize>, columns: Range<usize>) -> i128 {
        let (all_rows, values) = (
            self.instance.lists[ROWS],
            &self.instance.lists[COLUMNS][columns.clone()],
        );
        let earlier = &self.earlier_columns[columns.start..=columns.end];
        let rows_up_to = |column: &W| {
            rows.start + all_rows[rows.clone()].partition_point(|row| row.plus(column) <= *bound)
        };
        let crossed = rows_up_to(&values[values.len() - 1])..rows_up_to(&values[0]);
        let weigh = |row_weight: i64, end: usize| {
            i128::from(row_weight) * i128::from(earlier[end] - earlier[0])
        };
        let mut total = weigh(
            self.earlier_rows[crossed.start] - self.earlier_rows[rows.start],
            values.len(),
        );
        let mut ends = [values.len(); STRETCHES];
        let length = crossed.len().div_ceil(STRETCHES);
        for offset in 0..length {
            for (stretch, end) in ends.iter_mut().enumerate() {
                let row = crossed.start + stretch * length + offset;
                if row < crossed.end {
                    *end = retreat(values, *end, &bound.minus(&all_rows[row]));
                    total += weigh(self.weights[ROWS][row], *end);
                }
            }
        }
        total
    }
}
