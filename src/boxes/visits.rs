//! Finds the targets that visit each box, without a branch for each box.
//!
//! The targets between a box's two corners are a contiguous run. The tile's range of sums is cut
//! into equal steps, and a table holds the number of targets below each step. A corner's step is
//! the sum of its row's and its column's, or one more, so two look-ups give a run that holds all
//! of the box's targets and rarely another.

use super::tile::Tile;
use crate::number::Word;
use std::ops::Range;

/// Targets searched together in one box: the 16-bit keys in a lane.
pub(super) const VISITORS: usize = 8;
/// Visits that the widest vector takes at once.
const GATHERED: usize = 4;
/// Steps for each row and column. With fewer, runs take in more strangers; more leave the cache.
const STEPS_PER_VALUE: usize = 4;
/// Boxes whose runs are looked up together, so that the look-ups overlap.
const GROUP: usize = 4;
/// A longer run may come from targets that crowd into one step, and is found again exactly.
const LONG_RUN: usize = 4 * VISITORS;

/// Windows `lows[i]..=highs[i]`, ascending and equally wide. For exact targets they are one slice.
pub(crate) struct Targets<'a, W> {
    pub lows: &'a [W],
    pub highs: &'a [W],
}

impl<W: Word> Targets<'_, W> {
    pub(super) fn width(&self) -> W {
        (self.highs.first()).map_or(W::ZERO, |high| high.minus(&self.lows[0]))
    }
}

/// Up to [`VISITORS`] neighbouring targets in one box of a row block. From the lowest bits up it
/// holds the first target, the column block and the number of targets.
#[derive(Clone, Copy, Default)]
pub(super) struct Visit(u64);

impl Visit {
    /// `left` targets remain from `first` on.
    #[inline(always)]
    const fn new(column_block: usize, first: u32, left: u32) -> Visit {
        let count = if left < VISITORS as u32 {
            left as u64
        } else {
            VISITORS as u64
        };
        Visit(count << 48 | (column_block as u64) << 32 | first as u64)
    }

    #[inline(always)]
    pub fn first(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline(always)]
    pub fn column_block(self) -> usize {
        usize::from((self.0 >> 32) as u16)
    }

    #[inline(always)]
    pub fn count(self) -> u16 {
        (self.0 >> 48) as u16
    }

    #[inline(always)]
    pub fn targets(self) -> Range<usize> {
        self.first()..self.first() + usize::from(self.count())
    }
}

pub(super) struct Runs<'a, W> {
    tile: &'a Tile<W>,
    targets: &'a Targets<'a, W>,
    /// A step is 2^shift wide.
    pub shift: usize,
    /// The targets whose high end is below each step.
    below: Vec<u32>,
    /// The steps of each block's first and last value.
    row_steps: Vec<[u32; 2]>,
    column_steps: Vec<[u32; 2]>,
    /// How far above a box's last step a visitor's high end can be.
    reach: u32,
    /// Where the run of each box of the last row block ends.
    pub ends: Vec<u32>,
    visits: Vec<Visit>,
}

impl<'a, W: Word> Runs<'a, W> {
    /// Every target's window must meet the tile's range of sums.
    pub fn new(tile: &'a Tile<W>, targets: &'a Targets<'a, W>) -> Self {
        let (rows, columns, g) = (&tile.rows, &tile.columns, tile.packing().g);
        let span = |values: &[W]| values[values.len() - 1].minus(&values[0]);
        let widest = span(rows).max(span(columns)).max(targets.width());
        let step_bits = (STEPS_PER_VALUE * (rows.len() + columns.len()) / 2).ilog2() as usize;
        let shift = widest.bits().saturating_sub(step_bits);
        let steps = |values: &[W]| -> Vec<[u32; 2]> {
            let step = |value: &W| value.coarse(shift).wrapping_sub(values[0].coarse(shift)) as u32;
            let ends = |block: &[W]| [step(&block[0]), step(&block[g - 1])];
            values.chunks_exact(g).map(ends).collect()
        };
        let (row_steps, column_steps) = (steps(rows), steps(columns));
        let width = targets.width();
        let reach = 1 + width.coarse(shift) as u32 + u32::from(width != W::ZERO);
        let last = row_steps[row_steps.len() - 1][1] + column_steps[column_steps.len() - 1][1];
        let origin = rows[0].coarse(shift).wrapping_add(columns[0].coarse(shift));
        let mut below = vec![0; (last + reach) as usize + 2];
        for high in targets.highs {
            below[high.coarse(shift).wrapping_sub(origin) as usize + 1] += 1;
        }
        let mut total = 0;
        for count in &mut below {
            total += *count;
            *count = total;
        }
        Runs {
            tile,
            targets,
            shift,
            below,
            ends: vec![0; column_steps.len()],
            visits: vec![Visit::default(); 2 * column_steps.len() + GATHERED],
            row_steps,
            column_steps,
            reach,
        }
    }

    /// The visits to the boxes of one row block, by box and then target. Empty ones make their
    /// number a multiple of [`GATHERED`].
    pub fn visits(&mut self, row_block: usize) -> &[Visit] {
        let [top, bottom] = self.row_steps[row_block].map(|step| step as usize);
        let (firsts, ends) = (
            &self.below[top..],
            &self.below[bottom + self.reach as usize + 1..],
        );
        let mut count = 0;
        let mut done = 0;
        let boxes = self.column_steps.len();
        while done < boxes {
            let rest = (&self.column_steps[done..], &mut self.ends[done..]);
            (done, count) = short_runs([firsts, ends], rest, done, &mut self.visits, count);
            for &[left, right] in &self.column_steps[done..boxes.min(done + GROUP)] {
                let (mut first, mut end) = (firsts[left as usize], ends[right as usize]);
                if (end - first) as usize > LONG_RUN {
                    (first, end) =
                        exact_run(self.tile, (row_block, done), self.targets, first, end);
                }
                let needed = count + (end - first) as usize / VISITORS + 2 * boxes + GATHERED;
                self.visits
                    .resize(needed.max(self.visits.len()), Visit::default());
                for start in (first..end).step_by(VISITORS) {
                    self.visits[count] = Visit::new(done, start, end - start);
                    count += 1;
                }
                self.ends[done] = end;
                done += 1;
            }
        }
        let whole = count.next_multiple_of(GATHERED);
        self.visits[count..whole].fill(Visit::default());
        &self.visits[..whole]
    }
}

/// Writes the visits to the boxes from `column_block` on at `visits[count..]`, up to the first group of
/// boxes where one needs more than two. Returns that group's first box and the new count.
#[inline(never)]
fn short_runs(
    [firsts, ends]: [&[u32]; 2],
    (steps, run_ends): (&[[u32; 2]], &mut [u32]),
    mut column_block: usize,
    visits: &mut [Visit],
    mut count: usize,
) -> (usize, usize) {
    const HALF: u32 = VISITORS as u32;
    let groups = steps.as_chunks::<GROUP>().0;
    for (steps, run_ends) in groups.iter().zip(run_ends.as_chunks_mut::<GROUP>().0) {
        let starts = steps.map(|[left, _]| firsts[left as usize]);
        *run_ends = steps.map(|[_, right]| ends[right as usize]);
        let lengths: [u32; GROUP] = std::array::from_fn(|place| run_ends[place] - starts[place]);
        let room = visits.get_mut(count..count + 2 * GROUP);
        let Some(room) = room.filter(|_| lengths.iter().all(|&length| length <= 2 * HALF)) else {
            break;
        };
        let mut used = 0;
        for (first, length) in starts.into_iter().zip(lengths) {
            // Both are written, and kept only if they hold a target.
            room[used % (2 * GROUP)] = Visit::new(column_block, first, length);
            room[(used + 1) % (2 * GROUP)] =
                Visit::new(column_block, first + HALF, length.wrapping_sub(HALF));
            used += length.div_ceil(HALF) as usize;
            column_block += 1;
        }
        count += used;
    }
    (column_block, count)
}

#[cold]
fn exact_run<W: Word>(
    tile: &Tile<W>,
    (row_block, column_block): (usize, usize),
    targets: &Targets<W>,
    first: u32,
    end: u32,
) -> (u32, u32) {
    let (least, most) = tile.view(row_block, column_block).corners();
    let run = first as usize..end as usize;
    let below = targets.highs[run.clone()].partition_point(|high| *high < least);
    let not_above = targets.lows[run].partition_point(|low| *low <= most);
    (first + below as u32, first + not_above as u32)
}
