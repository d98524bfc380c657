//! The weight of all triples at or below a bound, from running totals, without listing them.

use super::gallop::retreat;
use super::leading::{COLUMN_BLOCK, LeadingKeys};
use crate::engine::three_lists::{COLUMNS, PIVOTS, ROWS, ThreeLists, running_totals};
use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Sink};
use std::ops::Range;

/// Stretches of one contour walked side by side, to hide the latency of each.
const STRETCHES: usize = 4;
/// Each stretch starts with a search, which fewer rows would not repay.
const SHORTEST_STRETCH: usize = 32;

pub(super) struct Ranks<'a, W> {
    /// `None` where only the exact walk serves.
    keys: Option<LeadingKeys>,
    three: ThreeLists<'a, W>,
    bound: W,
    weights: [&'a [i64]; 3],
    sign: i64,
    earlier_rows: Vec<i64>,
    earlier_columns: Vec<i64>,
}

impl<'a, W: Word> Ranks<'a, W> {
    pub fn new(
        keys: Option<LeadingKeys>,
        three: ThreeLists<'a, W>,
        bound: W,
        weights: [&'a [i64]; 3],
        sign: i64,
    ) -> Self {
        let [earlier_rows, earlier_columns] =
            [ROWS, COLUMNS].map(|list| running_totals(weights[list].iter().copied()));
        Ranks {
            keys: keys.and_then(|keys| keys.weighted(weights[ROWS], weights[COLUMNS])),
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
            let (before, own, after) = (0..pivot, pivot..pivot + 1, pivot + 1..columns);
            // With one list the pivot is the middle value, and a triple counts once for each order.
            let parts: &[_] = if self.three.is_one_list {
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
                let pairs = self.pairs_at_most(&rest, rows.clone(), columns.clone());
                (0..*orders).for_each(|_| tally.add_product(pairs, weight));
            }
        }
        GO_ON
    }

    /// The weight of the cells at most `bound`: whole blocks by the vector walk, the rest exactly.
    fn pairs_at_most(&self, bound: &W, rows: Range<usize>, columns: Range<usize>) -> i128 {
        let [all_rows, _, all_columns] = self.three.lists;
        let rows_up_to = |column: usize| {
            let most = bound.minus(&all_columns[column]);
            rows.start + all_rows[rows.clone()].partition_point(|row| *row <= most)
        };
        let crossed = rows_up_to(columns.end - 1)..rows_up_to(columns.start);
        let mut total = self.area(rows.start..crossed.start, columns.clone());
        let whole = |range: &Range<usize>, size| range.start.div_ceil(size)..range.end / size;
        let Some((keys, row_blocks, column_blocks)) = (self.keys.as_ref())
            .map(|keys| {
                (
                    keys,
                    whole(&crossed, keys.row_block),
                    whole(&columns, COLUMN_BLOCK),
                )
            })
            .filter(|(_, rows, columns)| !rows.is_empty() && !columns.is_empty())
        else {
            return total + self.exactly(bound, crossed, columns).0;
        };
        let inner_rows = row_blocks.start * keys.row_block..row_blocks.end * keys.row_block;
        let inner = column_blocks.start * COLUMN_BLOCK..column_blocks.end * COLUMN_BLOCK;
        total += self
            .exactly(bound, crossed.start..inner_rows.start, columns.clone())
            .0
            + self
                .exactly(bound, inner_rows.end..crossed.end, columns.clone())
                .0;
        let (inner_values, mut end) = (&all_rows[inner_rows.clone()], inner_rows.len());
        for column in (columns.start..inner.start).chain(inner.end..columns.end) {
            end = retreat(inner_values, end, &bound.minus(&all_columns[column]));
            total += self.area(inner_rows.start..inner_rows.start + end, column..column + 1);
        }
        let first_end = retreat(
            all_columns,
            inner.end,
            &bound.minus(&all_rows[inner_rows.start]),
        );
        let column_blocks = column_blocks.start..first_end.div_ceil(COLUMN_BLOCK);
        let mut position = keys.start(row_blocks, column_blocks, [&bound.plus(&W::ONE), bound]);
        while keys.advance(&mut position) {
            let first = position.rows.start * keys.row_block;
            let left = inner.start..position.columns.end * COLUMN_BLOCK;
            let (weight, end) = self.exactly(bound, first..first + keys.row_block, left);
            total += weight;
            position.rows.start += 1;
            position.columns.end = end.div_ceil(COLUMN_BLOCK);
        }
        total + i128::from(position.weight)
    }

    #[inline(always)]
    fn area(&self, rows: Range<usize>, columns: Range<usize>) -> i128 {
        i128::from(self.earlier_rows[rows.end] - self.earlier_rows[rows.start])
            * i128::from(self.earlier_columns[columns.end] - self.earlier_columns[columns.start])
    }

    /// The weight of the cells at most `bound`, row by row, and where the last row's cells end.
    fn exactly(&self, bound: &W, rows: Range<usize>, columns: Range<usize>) -> (i128, usize) {
        let values = &self.three.lists[COLUMNS][columns.clone()];
        let (mut ends, mut total) = ([values.len(); STRETCHES], 0);
        if rows.len() < STRETCHES * SHORTEST_STRETCH {
            for row in rows {
                ends[0] = retreat(values, ends[0], &bound.minus(&self.three.lists[ROWS][row]));
                total += self.area(row..row + 1, columns.start..columns.start + ends[0]);
            }
            return (total, columns.start + ends[0]);
        }
        let length = rows.len().div_ceil(STRETCHES);
        for offset in 0..length {
            let stretches = (rows.start + offset..rows.end).step_by(length);
            for (row, end) in stretches.zip(&mut ends) {
                *end = retreat(values, *end, &bound.minus(&self.three.lists[ROWS][row]));
                total += self.area(row..row + 1, columns.start..columns.start + *end);
            }
        }
        (
            total,
            columns.start + ends.into_iter().fold(usize::MAX, usize::min),
        )
    }
}
