//! Reports the triples in a window: by pivot, then by ascending row, then by descending column.

use super::blocks::blocks_holding;
use super::gallop::retreat;
use super::leading::{COLUMN_BLOCK, LeadingKeys};
use crate::engine::three_lists::ThreeLists;
use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Sink};
use std::mem::take;
use std::ops::{ControlFlow, Range};

/// Hits are handed on together: after so many of them, or of rows.
const BATCH: usize = 32;

/// With `keys`, the vector walk skips the blocks of rows that have no hit.
pub(super) fn walk<W: Word>(
    three: &ThreeLists<W>,
    keys: Option<&LeadingKeys>,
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
    let mut hits = [[0; 3]; BATCH];
    let mut report = |some_rows: Range<usize>, mut end: usize| {
        let mut count = 0;
        for row in some_rows.clone() {
            end = retreat(columns, end, &high.minus(&rows[row]));
            let least = low.minus(&rows[row]);
            let is_hit = |column: usize| columns[column] >= least;
            // Whether a row has a hit cannot be predicted, so its first column is written down before
            // that is asked. Only the later ones take a branch.
            for column in (reached_columns.start..end).rev() {
                hits[count] = three.in_callers_order([row, pivot, column].map(|own| own as u32));
                count += usize::from(is_hit(column));
                if count == BATCH {
                    sink.triples(&hits[..take(&mut count)])?;
                }
                if column == 0 || !is_hit(column - 1) {
                    break;
                }
            }
            let is_due = (row + 1).is_multiple_of(BATCH) || row + 1 == some_rows.end;
            if is_due && count > 0 {
                sink.triples(&hits[..take(&mut count)])?;
            }
        }
        ControlFlow::Continue(end)
    };
    let Some(keys) = keys else {
        return report(reached_rows, reached_columns.end).map_continue(drop);
    };
    let mut position = keys.start(
        blocks_holding(&reached_rows, keys.row_block),
        blocks_holding(&reached_columns, COLUMN_BLOCK),
        [&low, &high],
    );
    while keys.advance(&mut position) {
        let first = position.rows.start * keys.row_block;
        let block = first.max(reached_rows.start)..reached_rows.end.min(first + keys.row_block);
        let end = report(
            block,
            reached_columns.end.min(position.columns.end * COLUMN_BLOCK),
        )?;
        position.rows.start += 1;
        position.columns.end = end.div_ceil(COLUMN_BLOCK);
    }
    GO_ON
}
