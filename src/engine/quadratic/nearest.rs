//! The walk for the closest sum, whose window narrows with every better triple that is found.
//!
//! Each row offers the columns on both sides of the target, nearest first, for as long as they are
//! inside the window. So one walk settles it, however the sums crowd or avoid the target.

use super::gallop::retreat;
use crate::engine::narrowing::NarrowingWindow;
use crate::engine::three_lists::ThreeLists;
use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Sink};

pub(super) fn walk<W: Word>(
    three: &ThreeLists<W>,
    window: &NarrowingWindow,
    pivot: usize,
    sink: &mut dyn Sink,
) -> Flow {
    let [rows, pivots, columns] = three.lists;
    let [mut low, target, mut high] = window.now::<W>();
    let (reached_rows, reached_columns) = three.reach(pivot, &low, &high);
    let mut end = reached_columns.end;
    for row in reached_rows.filter(|_| !reached_columns.is_empty()) {
        let partial = rows[row].plus(&pivots[pivot]);
        end = retreat(columns, end, &target.minus(&partial)).max(reached_columns.start);
        for is_below in [true, false] {
            let mut side = if is_below {
                reached_columns.start..end
            } else {
                end..reached_columns.end
            };
            while let Some(column) = if is_below {
                side.next_back()
            } else {
                side.next()
            } {
                let sum = partial.plus(&columns[column]);
                if sum < low || sum > high {
                    break;
                }
                three.report([row, pivot, column], sink)?;
                [low, _, high] = window.now();
            }
        }
    }
    GO_ON
}
