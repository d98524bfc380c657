//! Searches unsorted boxes of sums, either to report the sums in given ranges or to weigh the sums up to given
//! bounds.
//!
//! *Rows* and *columns* are the values of two lists, cut into *blocks*. A *cell* is a row plus a column, and a *box*
//! holds the cells of a row block and a column block. Each value of the third list gives a *target*: the range
//! (*window*) or the bound that a cell must meet. A box's *queue* is the targets between its least and largest cell.
//!
//! `leading_keys` locates each cell among the targets of its box's queue, on *keys* of 16 bits. A cell is *near* if
//! its key is too close to a target's to tell which is less. The few near cells are settled here, on the exact
//! values.

use super::layout::Layout;
use super::leading_keys::{CELLS, LeadingKeys};
use crate::number::{Tally, Word};
use crate::parallel::{Flow, GO_ON};
use crate::simd::Backend;
use crate::stats::Counters;
use crate::sweep::{Hit, KeyScale, QueueBuffer, Queues, Scales, TileWeights, Unsettled, elements};

/// The row and the column of one of a box's cells, or `None` if the cell is only padding for a short block.
#[inline(always)]
fn cell_at<W: Word>(
    layout: &Layout,
    queues: &Queues<W>,
    blocks: [usize; 2],
    cell: usize,
) -> Option<(usize, usize)> {
    let (row, column) = layout.row_and_column(cell);
    let (row, column) = (
        blocks[0] * layout.height + row,
        blocks[1] * layout.width + column,
    );
    (row < queues.rows.values.len() && column < queues.columns.values.len())
        .then_some((row, column))
}

/// How many targets of the queue are wholly below a near `cell`, whose exact sum is given.
#[inline(always)]
fn rank<W: Word>(queues: &Queues<W>, unsettled: &Unsettled, cell: usize, sum: &W) -> usize {
    let surely = usize::from(unsettled.ranks[cell]);
    let others = &queues.targets.highs[unsettled.targets.start + surely..unsettled.targets.end];
    match others {
        [next, ..] if next >= sum => surely,
        _ => surely + others.partition_point(|high| high < sum),
    }
}

/// Reports each pair of a cell and a target whose window holds the cell, in order of box, then cell, then target.
pub(super) fn report<W: Word>(
    backend: Backend,
    layout: &Layout,
    queues: &Queues<W>,
    counters: &mut Counters,
    hit: Hit,
) -> Flow {
    let keys = LeadingKeys::new(backend, layout, queues, KeyScale::for_windows(queues));
    let mut buffer = QueueBuffer::new(queues.columns.count());
    for row_block in 0..queues.rows.count() {
        let band = queues.band(row_block, &mut buffer);
        counters.box_visits += band.visits();
        let mut settle = |unsettled: Unsettled| {
            for cell in elements(unsettled.near) {
                let Some((row, column)) =
                    cell_at(layout, queues, [row_block, unsettled.column_block], cell)
                else {
                    continue;
                };
                counters.candidates += 1;
                let sum = queues.rows.values[row].plus(&queues.columns.values[column]);
                let first = rank(queues, &unsettled, cell, &sum) + unsettled.targets.start;
                (first..unsettled.targets.end)
                    .take_while(|&target| queues.targets.lows[target] <= sum)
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
    queues: &Queues<W>,
    weights: &TileWeights,
    counters: &mut Counters,
) -> Tally {
    let keys = LeadingKeys::new(backend, layout, queues, KeyScale::for_ranks(queues));
    let (scales, mut plain_boxes) = (Scales::new(weights, queues), Vec::new());
    let (mut tally, mut plain_pairs, mut buffer) = (
        Tally::default(),
        0,
        QueueBuffer::new(queues.columns.count()),
    );
    for row_block in 0..queues.rows.count() {
        let band = queues.band(row_block, &mut buffer);
        counters.box_visits += band.visits();
        // Every cell is first counted with all targets of its queue and above. The targets that prove to be below the
        // cell are then subtracted.
        scales.add_whole_boxes(&band, |queue| queue.start, &mut tally);
        let are_plain = scales.are_plain(&band, &mut plain_boxes);
        let mut settle = |unsettled: Unsettled| {
            let blocks = [row_block, unsettled.column_block];
            let mut ranks: [u16; CELLS] = unsettled.ranks.as_chunks().0[0];
            for cell in elements(unsettled.near) {
                if let Some((row, column)) = cell_at(layout, queues, blocks, cell) {
                    counters.candidates += 1;
                    let sum = queues.rows.values[row].plus(&queues.columns.values[column]);
                    ranks[cell] = rank(queues, &unsettled, cell, &sum) as u16;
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
