//! Finds the total weight of the triples whose sum is at most a bound, from running totals and without listing them.
//!
//! A triple has a *row*, a *pivot* and a *column*, one from each list, and its weight is the product of their
//! weights. A *cell* is a row plus a column. For each pivot, the code follows its *contour*: the staircase between
//! the cells that keep the sum within the bound and the cells that do not.

use super::gallop::retreat;
use crate::engine::three_lists::{COLUMNS, PIVOTS, ROWS, ThreeLists};
use crate::number::{Word, running_totals};
use crate::parallel::{Flow, GO_ON, Sink};
use std::ops::Range;

/// A contour's rows are cut into up to this many stretches, which are walked side by side so that the processor can
/// overlap their steps.
const STRETCHES: usize = 4;
/// The fewest rows worth a stretch of their own, since each stretch starts with a search for its first column.
const SHORTEST_STRETCH: usize = 32;

pub(super) struct Ranks<'a, W> {
    three: ThreeLists<'a, W>,
    bound: W,
    weights: [&'a [i64]; 3],
    sign: i64,
    earlier_rows: Vec<i64>,
    earlier_columns: Vec<i64>,
}

impl<'a, W: Word> Ranks<'a, W> {
    pub fn new(three: ThreeLists<'a, W>, bound: W, weights: [&'a [i64]; 3], sign: i64) -> Self {
        let [earlier_rows, earlier_columns] =
            [ROWS, COLUMNS].map(|list| running_totals(weights[list].iter().copied()));
        Ranks {
            three,
            bound,
            weights,
            sign,
            earlier_rows,
            earlier_columns,
        }
    }

    pub fn weigh(&self, pivots: Range<usize>, sink: &mut dyn Sink) -> Flow {
        let [rows, _, columns] = self.three.sizes();
        let tally = &mut sink.totals().tally;
        for pivot in pivots {
            let rest = self.bound.minus(&self.three.lists[PIVOTS][pivot]);
            let weight = self.sign * self.weights[PIVOTS][pivot];
            let (before, at_pivot, after) = (0..pivot, pivot..pivot + 1, pivot + 1..columns);
            // If the three lists are one list, the pivot is taken as the middle value, and a triple counts once for
            // each of its orderings.
            let parts: &[_] = if self.three.is_one_list {
                &[
                    (6, before.clone(), after.clone()),
                    (3, at_pivot.clone(), after),
                    (3, before, at_pivot.clone()),
                    (1, at_pivot.clone(), at_pivot),
                ]
            } else {
                &[(1, 0..rows, 0..columns)]
            };
            for (orders, rows, columns) in parts
                .iter()
                .filter(|(_, rows, columns)| !rows.is_empty() && !columns.is_empty())
            {
                let pairs = self.pairs_at_most(&rest, rows.clone(), columns.clone());
                (0..*orders).for_each(|_| tally.add_product(pairs, weight));
            }
        }
        GO_ON
    }

    /// The total weight of the cells of these `rows` and `columns` that are at most `bound`.
    fn pairs_at_most(&self, bound: &W, rows: Range<usize>, columns: Range<usize>) -> i128 {
        let [all_rows, _, all_columns] = self.three.lists;
        let rows_up_to = |column: usize| {
            let most = bound.minus(&all_columns[column]);
            rows.start + all_rows[rows.clone()].partition_point(|row| *row <= most)
        };
        let crossed = rows_up_to(columns.end - 1)..rows_up_to(columns.start);
        self.area(rows.start..crossed.start, columns.clone())
            + self.row_by_row(bound, crossed, columns)
    }

    #[inline(always)]
    fn area(&self, rows: Range<usize>, columns: Range<usize>) -> i128 {
        i128::from(self.earlier_rows[rows.end] - self.earlier_rows[rows.start])
            * i128::from(self.earlier_columns[columns.end] - self.earlier_columns[columns.start])
    }

    fn row_by_row(&self, bound: &W, rows: Range<usize>, columns: Range<usize>) -> i128 {
        let values = &self.three.lists[COLUMNS][columns.clone()];
        let (mut ends, mut total) = ([values.len(); STRETCHES], 0);
        let length = rows
            .len()
            .div_ceil(STRETCHES)
            .max(SHORTEST_STRETCH)
            .min(rows.len());
        for offset in 0..length {
            let stretches = (rows.start + offset..rows.end).step_by(length);
            for (row, end) in stretches.zip(&mut ends) {
                *end = retreat(values, *end, &bound.minus(&self.three.lists[ROWS][row]));
                total += self.area(row..row + 1, columns.start..columns.start + *end);
            }
        }
        total
    }
}
