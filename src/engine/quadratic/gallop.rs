//! The walk row by row, which gallops over the columns: for windows, and for few rows.

use crate::engine::instance::Instance;
use crate::number::Word;
use crate::run::{Flow, GO_ON, Sink};

/// The number of `values[..end]` that are at most `bound`, in time logarithmic in the others.
#[inline(always)]
pub(super) fn retreat<W: Word>(values: &[W], end: usize, bound: &W) -> usize {
    // Most moves are short; counting avoids a branch that could not be predicted.
    if let Some(last) = values[..end].last_chunk::<4>() {
        let above = last.iter().filter(|value| *value > bound).count();
        if above < last.len() {
            return end - above;
        }
    }
    retreat_far(values, end, bound)
}

fn retreat_far<W: Word>(values: &[W], mut end: usize, bound: &W) -> usize {
    let mut stride = 8;
    while stride < end && values[end - stride] > *bound {
        end -= stride;
        stride *= 2;
    }
    let start = end.saturating_sub(stride);
    start + values[start..end].partition_point(|value| value <= bound)
}

pub(super) fn walk<W: Word>(
    instance: &Instance<W>,
    pivot: usize,
    low: &W,
    high: &W,
    sink: &mut dyn Sink,
) -> Flow {
    let [rows, pivots, columns] = instance.lists;
    let (reached_rows, reached_columns) = instance.reach(pivot, low, high);
    let (low, high) = (low.minus(&pivots[pivot]), high.minus(&pivots[pivot]));
    let mut end = reached_columns.end;
    for row in reached_rows {
        end = retreat(columns, end, &high.minus(&rows[row]));
        let least = low.minus(&rows[row]);
        for column in (reached_columns.start..end)
            .rev()
            .take_while(|&column| columns[column] >= least)
        {
            instance.report([row, pivot, column], sink)?;
        }
    }
    GO_ON
}
