//! The sweep for windows and ranks, on boxes that have no order.
//!
//! `leading_keys` locates each cell among the targets of its box's run. The few cells that are too near a
//! target for keys to tell are settled here, on the exact values.

use super::layout::Layout;
use super::leading_keys::{CELLS, LeadingKeys};
use crate::number::{Tally, Word};
use crate::parallel::{Flow, GO_ON};
use crate::simd::Backend;
use crate::stats::Counters;
use crate::sweep::{Hit, KeyScale, RunBuffer, Runs, Scales, TileWeights, Unsettled, elements};

/// The row and the column of one of a box's cells, unless it only fills up a short block.
#[inline(always)]
fn cell_at<W: Word>(
    layout: &Layout,
    runs: &Runs<W>,
    blocks: [usize; 2],
    cell: usize,
) -> Option<(usize, usize)> {
    let (row, column) = layout.row_and_column(cell);
    let (row, column) = (
        blocks[0] * layout.height + row,
        blocks[1] * layout.width + column,
    );
    (row < runs.rows.values.len() && column < runs.columns.values.len()).then_some((row, column))
}

/// How many targets of the run are wholly below a near `cell`, whose exact sum is given.
#[inline(always)]
fn rank<W: Word>(runs: &Runs<W>, unsettled: &Unsettled, cell: usize, sum: &W) -> usize {
    let surely = usize::from(unsettled.ranks[cell]);
    let others = &runs.targets.highs[unsettled.targets.start + surely..unsettled.targets.end];
    match others {
        [next, ..] if next >= sum => surely,
        _ => surely + others.partition_point(|high| high < sum),
    }
}

/// Reports every cell in every target's window: by box, cell and target.
pub(super) fn report<W: Word>(
    backend: Backend,
    layout: &Layout,
    runs: &Runs<W>,
    counters: &mut Counters,
    hit: Hit,
) -> Flow {
    let keys = LeadingKeys::new(backend, layout, runs, KeyScale::for_windows(runs));
    let mut buffer = RunBuffer::new(runs.columns.count());
    for row_block in 0..runs.rows.count() {
        let band = runs.band(row_block, &mut buffer);
        counters.box_visits += band.visits();
        let mut settle = |unsettled: Unsettled| {
            for cell in elements(unsettled.near) {
                let Some((row, column)) =
                    cell_at(layout, runs, [row_block, unsettled.column_block], cell)
                else {
                    continue;
                };
                counters.candidates += 1;
                let sum = runs.rows.values[row].plus(&runs.columns.values[column]);
                let first = rank(runs, &unsettled, cell, &sum) + unsettled.targets.start;
                (first..unsettled.targets.end)
                    .take_while(|&target| runs.targets.lows[target] <= sum)
                    .try_for_each(|target| hit(row, column, target))?;
            }
            GO_ON
        };
        keys.sweep::<false>(&band, &[], &mut settle)?;
    }
    GO_ON
}

/// The weight of the (cell, target) pairs with the cell at most the target.
pub(super) fn weigh<W: Word>(
    backend: Backend,
    layout: &Layout,
    runs: &Runs<W>,
    weights: &TileWeights,
    counters: &mut Counters,
) -> Tally {
    let keys = LeadingKeys::new(backend, layout, runs, KeyScale::for_ranks(runs));
    let (scales, mut plain_boxes) = (Scales::new(weights, runs), Vec::new());
    let (mut tally, mut plain_pairs, mut buffer) =
        (Tally::default(), 0, RunBuffer::new(runs.columns.count()));
    for row_block in 0..runs.rows.count() {
        let band = runs.band(row_block, &mut buffer);
        counters.box_visits += band.visits();
        // Each box counts for all of its run, and then the targets below each cell are taken off.
        scales.add_whole_boxes(&band, |run| run.start, &mut tally);
        let are_plain = scales.are_plain(&band, &mut plain_boxes);
        let mut settle = |unsettled: Unsettled| {
            let blocks = [row_block, unsettled.column_block];
            let mut ranks: [u16; CELLS] = unsettled.ranks.as_chunks().0[0];
            for cell in elements(unsettled.near) {
                if let Some((row, column)) = cell_at(layout, runs, blocks, cell) {
                    counters.candidates += 1;
                    let sum = runs.rows.values[row].plus(&runs.columns.values[column]);
                    ranks[cell] = rank(runs, &unsettled, cell, &sum) as u16;
                }
            }
            if are_plain[unsettled.column_block] {
                plain_pairs += u64::from(ranks.iter().map(|&rank| u32::from(rank)).sum::<u32>());
                return GO_ON;
            }
            let later = &weights.later_targets[unsettled.targets.start..];
            let below = |rank: u16| i128::from(later[0] - later[usize::from(rank)]);
            let columns = &weights.columns[unsettled.column_block * layout.width..];
            let rows = &weights.rows[row_block * layout.height..];
            for (&row, ranks) in rows.iter().zip(ranks.chunks(layout.width)) {
                let cells = columns.iter().zip(ranks);
                tally.add_product(
                    cells
                        .map(|(&column, &rank)| i128::from(column) * below(rank))
                        .sum(),
                    -row,
                );
            }
            GO_ON
        };
        let sure = keys.sweep::<true>(&band, are_plain, &mut settle);
        plain_pairs += sure.continue_value().unwrap_or(0);
    }
    scales.add_plain(-(plain_pairs as i64), &mut tally);
    tally
}
