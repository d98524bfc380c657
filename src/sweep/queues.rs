//! Finds each box's queue of targets with two look-ups and no branch.
//!
//! A *box* holds the sums of a block of sorted rows and a block of sorted columns, its *cells*. Its *corners*
//! are its least and largest cell, and a *tile* is a grid of boxes. A *target* is a sum that is sought, and its
//! *window* is the range of sums that match it. A box's *queue* is the targets between its corners. A *band* is
//! the boxes of one row block that have targets.
//!
//! The tile's range of sums is cut into equal *bins*, and a table holds the number of targets below each bin. A
//! corner's bin is the sum of its row's bin and its column's bin, or one more. With bins of 8, the row 13 and
//! the column 22 have the bins 1 and 2, so their sum lies in bin 3 or 4. A queue thus holds all of the box's
//! targets, and now and then one from just outside.

use crate::number::Word;
use std::ops::Range;

/// The most targets that one search of a tile takes. A target's index then fits 16 bits, which keeps the table
/// in the first-level cache.
pub(crate) const MOST_TARGETS: usize = u16::MAX as usize;
/// The table has so many bins for each target and each block. With fewer, queues would take in more targets
/// from outside their boxes. With more, the table would leave the cache.
const BINS_PER_TARGET: usize = 3;
/// A bin's number is 16 bits, so that the table can be read without bounds checks.
const MOST_BINS: usize = 1 << u16::BITS;
/// A tile is *crowded* if some bin holds more targets than this. Its queues may then be much too long, so each
/// queue that is longer than this is found again by comparing exact values.
const CROWD: u32 = 24;

/// This many empty queues are kept on each side of a band, so that a vector loop can read whole vectors of
/// lengths past the band's ends.
pub(super) const PADDING: usize = 16;

/// The targets' windows `lows[i]..=highs[i]`, which ascend and are equally wide. For exact targets, `lows` and
/// `highs` are the same slice.
pub(crate) struct Targets<'a, W> {
    pub lows: &'a [W],
    pub highs: &'a [W],
}

impl<'a, W: Word> Targets<'a, W> {
    pub fn exact(sums: &'a [W]) -> Self {
        Targets {
            lows: sums,
            highs: sums,
        }
    }

    pub(super) fn width(&self) -> W {
        (self.highs.first()).map_or(W::ZERO, |high| high.minus(&self.lows[0]))
    }

    /// The targets among `some` whose windows overlap `least..=most`.
    fn meeting(&self, some: Range<usize>, [least, most]: [W; 2]) -> Range<usize> {
        some.start + self.highs[some.clone()].partition_point(|high| *high < least)
            ..some.start + self.lows[some].partition_point(|low| *low <= most)
    }
}

/// Ascending values in blocks of `size`. The last block may be short.
pub(crate) struct Blocks<'a, W> {
    pub values: &'a [W],
    pub size: usize,
}

impl<'a, W: Word> Blocks<'a, W> {
    pub fn count(&self) -> usize {
        self.values.len().div_ceil(self.size)
    }

    #[inline]
    pub fn block(&self, block: usize) -> &'a [W] {
        &self.values[block * self.size..self.values.len().min((block + 1) * self.size)]
    }

    /// Each value's 16-bit `key`. The last key is repeated until the last block is whole.
    pub fn keys(&self, key: impl Fn(&W) -> u16) -> Vec<u16> {
        let mut keys = Vec::with_capacity(self.count() * self.size);
        keys.extend(self.values.iter().map(key));
        keys.resize(self.count() * self.size, keys[keys.len() - 1]);
        keys
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &'a [W]> {
        self.values.chunks(self.size)
    }
}

/// The last value less the first.
pub(super) fn span<W: Word>(values: &[W]) -> W {
    values[values.len() - 1].minus(&values[0])
}

/// The least and the largest sum of a row and a column.
fn corners<W: Word>(rows: &[W], columns: &[W]) -> [W; 2] {
    let most = rows[rows.len() - 1].plus(&columns[columns.len() - 1]);
    [rows[0].plus(&columns[0]), most]
}

/// The neighbouring boxes of one row block in whose range of sums some target may lie.
pub(crate) struct Band<'a> {
    pub row_block: usize,
    pub column_blocks: Range<usize>,
    /// For each column block, the first target of its box's queue and the queue's length. Targets before a
    /// queue are below the box, and those after it are above. The [`PADDING`] queues on either side of the band
    /// are empty, and the entries beyond them mean nothing.
    pub firsts: &'a [u32],
    pub lengths: &'a [u32],
    /// The targets that may lie in some box of the row block. They are above all boxes before the band, and
    /// below all boxes after it.
    pub(super) targets: Range<usize>,
}

impl Band<'_> {
    /// The total length of the queues.
    pub fn visits(&self) -> u64 {
        // Adding in 32 bits is quicker, and cannot overflow: there are fewer than 2^16 queues, each with
        // fewer than 2^16 targets.
        self.lengths[self.column_blocks.clone()]
            .iter()
            .sum::<u32>()
            .into()
    }

    #[inline(always)]
    pub fn queue(&self, column_block: usize) -> Range<usize> {
        let first = self.firsts[column_block] as usize;
        first..first + self.lengths[column_block] as usize
    }

    /// The queues of the band's own boxes, without the padding.
    #[inline(always)]
    pub fn queues(&self) -> impl Iterator<Item = Range<usize>> {
        let queue =
            |(&first, &length): (&u32, &u32)| first as usize..first as usize + length as usize;
        self.firsts[self.column_blocks.clone()]
            .iter()
            .zip(&self.lengths[self.column_blocks.clone()])
            .map(queue)
    }
}

/// Room for the queues of a band.
pub(crate) struct QueueBuffer {
    firsts: Vec<u32>,
    lengths: Vec<u32>,
}

impl QueueBuffer {
    /// Makes room for the queues of this many column blocks.
    pub fn new(blocks: usize) -> QueueBuffer {
        QueueBuffer {
            firsts: vec![0; blocks + PADDING],
            lengths: vec![0; blocks + PADDING],
        }
    }
}

pub(crate) struct Queues<'a, W> {
    pub rows: Blocks<'a, W>,
    pub columns: Blocks<'a, W>,
    pub targets: Targets<'a, W>,
    /// A bin is 2^shift wide.
    pub(super) shift: usize,
    table: BinTable<'a>,
    is_crowded: bool,
}

struct BinTable<'a> {
    /// For each bin, the number of targets whose window ends below that bin.
    below: &'a [u16],
    /// The bins of each block's first and last value. `column_bins` has [`PADDING`] spare entries at its end.
    row_bins: Vec<[u16; 2]>,
    column_bins: Vec<[u16; 2]>,
    /// A target belongs to a box even if the high end of its window is up to so many bins above the bin of
    /// the box's last cell.
    reach: usize,
}

impl<'a, W: Word> Queues<'a, W> {
    /// Builds the table of bins in `room`, which one tile after another can reuse. There must be at most
    /// [`MOST_TARGETS`] targets, and at most as many column blocks.
    pub fn new(
        rows: Blocks<'a, W>,
        columns: Blocks<'a, W>,
        targets: Targets<'a, W>,
        room: &'a mut Vec<u16>,
    ) -> Self {
        let inside = targets.meeting(0..targets.lows.len(), corners(rows.values, columns.values));
        let width = targets.width();
        let widest = span(rows.values).max(span(columns.values));
        let bins = BINS_PER_TARGET * (inside.len() + rows.count() + columns.count());
        let shift = (widest.bits().max(width.bits()))
            .saturating_sub(bins.min(MOST_BINS / 2).ilog2() as usize);
        let [row_bins, mut column_bins] = [&rows, &columns].map(|blocks| -> Vec<[u16; 2]> {
            let origin = blocks.values[0].coarse(shift);
            let bin = |value: &W| value.coarse(shift).wrapping_sub(origin) as u16;
            let ends = |block: &[W]| [bin(&block[0]), bin(&block[block.len() - 1])];
            blocks.iter().map(ends).collect()
        });
        let reach = 1 + width.coarse(shift) as usize + usize::from(width != W::ZERO);
        let last = usize::from(row_bins[row_bins.len() - 1][1])
            + usize::from(column_bins[column_bins.len() - 1][1]);
        column_bins.extend([[0; 2]; PADDING]);
        let origin = (rows.values[0].coarse(shift)).wrapping_add(columns.values[0].coarse(shift));
        if room.len() < last + reach + 2 + MOST_BINS {
            *room = vec![0; 2 * (last + reach + 2) + MOST_BINS];
        }
        let below = &mut room[..last + reach + 2];
        below.fill(0);
        for high in &targets.highs[inside.clone()] {
            below[high.coarse(shift).wrapping_sub(origin) as usize + 1] += 1;
        }
        let is_crowded = below
            .iter()
            .fold(false, |is, &count| is | (u32::from(count) > CROWD));
        let mut total = inside.start as u16;
        for count in below {
            total += *count;
            *count = total;
        }
        Queues {
            rows,
            columns,
            targets,
            shift,
            table: BinTable {
                below: room,
                row_bins,
                column_bins,
                reach,
            },
            is_crowded,
        }
    }

    /// The band of a row block, with its queues in `buffer`.
    pub fn band<'b>(&self, row_block: usize, buffer: &'b mut QueueBuffer) -> Band<'b> {
        let (column_blocks, targets) = self.table.look_up(row_block, buffer);
        let QueueBuffer { firsts, lengths } = buffer;
        if self.is_crowded {
            let rows = self.rows.block(row_block);
            for place in column_blocks.clone() {
                let (first, length) = (firsts[place] as usize, lengths[place]);
                if length > CROWD {
                    let corners = corners(rows, self.columns.block(place));
                    let exact = self
                        .targets
                        .meeting(first..first + length as usize, corners);
                    (firsts[place], lengths[place]) = (exact.start as u32, exact.len() as u32);
                }
            }
        }
        lengths[column_blocks.start.saturating_sub(PADDING)..column_blocks.start].fill(0);
        lengths[column_blocks.end..][..PADDING].fill(0);
        Band {
            row_block,
            column_blocks,
            firsts,
            lengths,
            targets,
        }
    }
}

impl BinTable<'_> {
    /// Writes a band's queues, and returns its column blocks and its targets.
    fn look_up(&self, row_block: usize, buffer: &mut QueueBuffer) -> (Range<usize>, Range<usize>) {
        let [top, bottom] = self.row_bins[row_block].map(|bin| bin as usize);
        let (firsts, ends) = (
            &self.below[top..][..MOST_BINS],
            &self.below[bottom + self.reach + 1..][..MOST_BINS],
        );
        let first_of = |bins: &[u16; 2]| u32::from(firsts[usize::from(bins[0])]);
        let end_of = |bins: &[u16; 2]| u32::from(ends[usize::from(bins[1])]);
        let all = &self.column_bins[..self.column_bins.len() - PADDING];
        let (first, end) = (first_of(&all[0]), end_of(&all[all.len() - 1]));
        // Boxes at either end of the row block that no target reaches are left out of the band. Most tiles have
        // few such boxes or none, so the search for them starts from the ends.
        let start = leading(all.len(), |place| end_of(&all[place]) <= first);
        let is_after = |place: usize| first_of(&all[all.len() - 1 - place]) >= end;
        let band = start..all.len() - leading(all.len() - start, is_after);
        // The boxes are taken eight at a time, since the compiler would not unroll the loop. That may write
        // a few queues past the band, where there is room for them.
        let eights = band.len().div_ceil(8);
        let bins = &self.column_bins[band.start..].as_chunks::<8>().0[..eights];
        let band_firsts = &mut buffer.firsts[band.start..].as_chunks_mut::<8>().0[..eights];
        let lengths = &mut buffer.lengths[band.start..].as_chunks_mut::<8>().0[..eights];
        for ((bins, firsts), lengths) in bins.iter().zip(band_firsts).zip(lengths) {
            for place in 0..8 {
                let (first, end) = (first_of(&bins[place]), end_of(&bins[place]));
                (firsts[place], lengths[place]) = (first, end.wrapping_sub(first));
            }
        }
        (band, first as usize..end as usize)
    }
}

/// Counts the places in `0..count` that pass `test`, which must hold for a prefix of them. The time is
/// logarithmic in the result.
#[inline(always)]
fn leading(count: usize, test: impl Fn(usize) -> bool) -> usize {
    let (mut passed, mut stride) = (0, 1);
    while passed + stride <= count && test(passed + stride - 1) {
        passed += stride;
        stride *= 2;
    }
    while stride > 1 {
        stride /= 2;
        let passes = passed + stride <= count && test(passed + stride - 1);
        passed += stride * usize::from(passes);
    }
    passed
}
