//! Reports the *hits* of one pivot: the triples whose sum is in the *window*, the range of accepted sums.
//!
//! A triple has a *row*, a *pivot* and a *column*, one from each sorted list. This is the two-pointer walk, so the
//! hits come by ascending row, and within a row by descending column.

use super::gallop::retreat;
use crate::engine::three_lists::ThreeLists;
use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Sink};
use std::mem::take;

/// Hits are passed to the sink in batches: after this many hits, or after this many rows.
const BATCH: usize = 32;

pub(super) fn walk<W: Word>(
    three: &ThreeLists<W>,
    pivot: usize,
    [low, high]: [&W; 2],
    sink: &mut dyn Sink,
) -> Flow {
    let [rows, pivots, columns] = three.lists;
    let (reached_rows, reached_columns) = three.reach(pivot, low, high);
    if reached_rows.is_empty() || reached_columns.is_empty() {
        return GO_ON;
    }
    let least = rows[0].plus(&columns[0]);
    let most = rows[rows.len() - 1].plus(&columns[columns.len() - 1]);
    let low = low.minus(&pivots[pivot]).max(least);
    let high = high.minus(&pivots[pivot]).min(most);
    let (mut hits, mut count, mut end) = ([[0; 3]; BATCH], 0, reached_columns.end);
    for row in reached_rows.clone() {
        end = retreat(columns, end, &high.minus(&rows[row]));
        let least = low.minus(&rows[row]);
        let is_hit = |column: usize| columns[column] >= least;
        // Whether a row has a hit cannot be predicted, so its first column is written down before it is tested, and
        // kept without a branch. Only the row's later columns take a branch.
        for column in (reached_columns.start..end).rev() {
            hits[count] = three.in_callers_order([row, pivot, column].map(|index| index as u32));
            count += usize::from(is_hit(column));
            if count == BATCH {
                sink.triples(&hits[..take(&mut count)])?;
            }
            if column == 0 || !is_hit(column - 1) {
                break;
            }
        }
        let is_due = (row + 1).is_multiple_of(BATCH) || row + 1 == reached_rows.end;
        if is_due && count > 0 {
            sink.triples(&hits[..take(&mut count)])?;
        }
    }
    GO_ON
}
