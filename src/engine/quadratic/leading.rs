//! The walk for windows and ranks, which compares the leading bits of the values.
//!
//! At each step a block of rows meets a block of 16 columns. Each row's two ends of the window are
//! moved to the column block's own 15-bit scale, and one binary search for all rows at once finds
//! the first column that is not surely below the window. Nearly always that column is surely above
//! it, and its place is the row's rank. If not, the caller does the rest of the row block exactly.
//!
//! Keys keep 32 bits from some place up, and wrap. That is enough, since the two blocks of a step lie on
//! the contour: their sums are no farther from the window than the blocks and their neighbours are wide.
//! So the scale suits the usual block, and the caller does the few far wider ones exactly.

use super::blocks::padded_keys;
use crate::engine::three_lists::running_totals;
use crate::number::Word;
use crate::simd::{Backend, LANE, Simd, with_simd, words};
use std::{array::from_fn, ops::Range};

/// Columns in a block: two lanes of 16-bit keys.
pub(super) const COLUMN_BLOCK: usize = 16;
/// Bits in the width of a block with its neighbours, and of the window. A threshold less a row's key and a
/// column's then fits an `i32`.
const KEY_BITS: usize = 28;
/// Keys serve the blocks whose width has up to this many bits more than the median.
const SPARE_BITS: usize = 10;
/// Steps after which ranks leave their 16-bit elements.
const FLUSH: usize = 1024;

pub(super) struct LeadingKeys {
    backend: Backend,
    pub row_block: usize,
    shift: usize,
    /// In each block, in the order that narrowing two vectors puts right.
    rows: Vec<i32>,
    row_blocks: Vec<RowBlock>,
    columns: Vec<ColumnBlock>,
    /// `None` if every weight is one.
    weights: Option<Weights>,
}

struct RowBlock {
    /// The last key.
    last: i32,
    is_wide: bool,
}

struct ColumnBlock {
    is_wide: bool,
    /// The first key. The others are kept less this, and without `shift` more bits.
    first: i32,
    shift: u32,
    even: [u8; LANE],
    odd: [u8; LANE],
}

struct Weights {
    rows: Vec<i64>,
    row_blocks: Vec<i64>,
    earlier_columns: Vec<i64>,
}

/// A walk in progress.
pub(super) struct Position {
    /// The blocks not yet left behind. Rows go from the front, columns from the back.
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    /// The weight of the cells below the window that were passed, in the columns from the start of
    /// `columns` on.
    pub weight: i64,
    /// A cell whose key is below the first is surely below the window. One whose key is above the
    /// second is surely above it.
    thresholds: [i32; 2],
}

impl ColumnBlock {
    fn of(keys: &[i32], is_wide: bool) -> ColumnBlock {
        // The largest key stays below that of a row which is clamped.
        let span = keys[COLUMN_BLOCK - 1].wrapping_sub(keys[0]);
        let shift = (0..KEY_BITS as u32)
            .take_while(|shift| span >> shift >= i16::MAX.into())
            .count() as u32;
        let half = |start: usize| -> [i16; 8] {
            from_fn(|pair| (keys[2 * pair + start].wrapping_sub(keys[0]) >> shift) as i16)
        };
        ColumnBlock {
            is_wide,
            first: keys[0],
            shift,
            even: bytemuck::cast(half(0)),
            odd: bytemuck::cast(half(1)),
        }
    }
}

/// Rows in a block: a vector of 16-bit keys.
const fn row_block<S: Simd>(_: S) -> usize {
    S::BYTES / 2
}

/// For each block, the bits in its width together with the blocks beside it.
fn widths<W: Word>(list: &[W], block: usize) -> Vec<usize> {
    let width = |first: usize| {
        let last = list.len().min(first + 2 * block) - 1;
        list[last].minus(&list[first.saturating_sub(block)]).bits()
    };
    (0..list.len()).step_by(block).map(width).collect()
}

/// The most bits that keys should serve among these `widths`.
fn served(widths: &[usize]) -> usize {
    let mut sorted = widths.to_vec();
    sorted.sort_unstable();
    sorted[sorted.len() - 1].min(sorted[sorted.len() / 2] + SPARE_BITS)
}

impl LeadingKeys {
    /// For windows whose ends are at most `width` apart.
    pub fn new<W: Word>(backend: Backend, rows: &[W], columns: &[W], width: &W) -> LeadingKeys {
        let row_block = with_simd!(backend, simd => row_block(simd));
        let row_widths = widths(rows, row_block);
        let column_widths = widths(columns, COLUMN_BLOCK);
        let bits = served(&row_widths)
            .max(served(&column_widths))
            .max(width.bits());
        let shift = bits.saturating_sub(KEY_BITS);
        let is_wide = |width: usize| width > shift + KEY_BITS;
        let keys = |list: &[W], block| padded_keys(list, block, |value| value.coarse(shift) as i32);
        let row_keys = keys(rows, row_block);
        let dealt = row_keys.chunks(row_block).flat_map(|block| {
            [0, 4]
                .into_iter()
                .flat_map(move |half| block.chunks(8).flat_map(move |lane| &lane[half..half + 4]))
        });
        LeadingKeys {
            backend,
            row_block,
            shift,
            rows: dealt.copied().collect(),
            row_blocks: (row_keys.chunks(row_block).zip(row_widths))
                .map(|(keys, width)| RowBlock {
                    last: keys[row_block - 1],
                    is_wide: is_wide(width),
                })
                .collect(),
            columns: (keys(columns, COLUMN_BLOCK)
                .chunks(COLUMN_BLOCK)
                .zip(column_widths))
            .map(|(keys, width)| ColumnBlock::of(keys, is_wide(width)))
            .collect(),
            weights: None,
        }
    }

    /// `None` if the total could leave an `i64`. A weighted walk must skip short blocks.
    pub fn weighted(mut self, rows: &[i64], columns: &[i64]) -> Option<LeadingKeys> {
        if rows.iter().chain(columns).all(|&weight| weight == 1) {
            return Some(self);
        }
        let mass = |list: &[i64]| list.iter().map(|weight| weight.unsigned_abs()).sum::<u64>();
        mass(rows)
            .checked_mul(mass(columns))
            .filter(|&mass| mass < 1 << 62)?;
        self.weights = Some(Weights {
            rows: rows.to_vec(),
            row_blocks: rows
                .chunks(self.row_block)
                .map(|block| block.iter().sum())
                .collect(),
            earlier_columns: running_totals(columns.iter().copied()),
        });
        Some(self)
    }

    /// Starts a walk over these blocks. The first row block and the last column block must lie on the contour.
    pub fn start<W: Word>(
        &self,
        rows: Range<usize>,
        columns: Range<usize>,
        [low, high]: [&W; 2],
    ) -> Position {
        let key = |sum: &W| sum.coarse(self.shift) as i32;
        Position {
            rows,
            columns,
            weight: 0,
            // A cell's key is that of its sum or, if bits were dropped, one less.
            thresholds: [key(low).wrapping_sub(i32::from(self.shift > 0)), key(high)],
        }
    }

    /// Walks on. Stops with `true` at blocks that may hold a cell in the window, or else at the end.
    pub fn advance(&self, position: &mut Position) -> bool {
        while !position.rows.is_empty() && !position.columns.is_empty() {
            let is_stopped = match &self.weights {
                None => with_simd!(self.backend, simd => self.steps(simd, None, position)),
                Some(weights) => {
                    with_simd!(self.backend, simd => self.steps(simd, Some(weights), position))
                }
            };
            if is_stopped {
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn steps<S: Simd>(&self, simd: S, weights: Option<&Weights>, position: &mut Position) -> bool {
        let (size, [low, high]) = (row_block(simd), position.thresholds);
        let ends = [simd.splat32(low as u32), simd.splat32(high as u32)];
        let (mut row, mut end, first) = (
            position.rows.start,
            position.columns.end,
            position.columns.start,
        );
        let (row_blocks, blocks) = (
            &self.row_blocks[..position.rows.end],
            &self.columns[first..end],
        );
        let (mut all_ranks, mut weight, mut is_stopped) = (simd.zero(), 0, false);
        for _ in 0..FLUSH {
            let earlier_blocks = (end - first).wrapping_sub(1);
            let (Some(rows), Some(columns)) = (row_blocks.get(row), blocks.get(earlier_blocks))
            else {
                break;
            };
            let ranks = columns.ranks(simd, &self.rows[row * size..][..size], ends);
            let (Some(ranks), false) = (ranks, rows.is_wide | columns.is_wide) else {
                is_stopped = true;
                break;
            };
            // A row block that is done lies below the window in all earlier columns too.
            let is_row_done = rows.last.wrapping_add(columns.first).wrapping_sub(low) < 0;
            let earlier = if let Some(weights) = weights {
                let totals = &weights.earlier_columns[(end - 1) * COLUMN_BLOCK..][..=COLUMN_BLOCK];
                for (row, &rank) in weights.rows[row * size..][..size]
                    .iter()
                    .zip(words::<_, u16>(&[ranks]))
                {
                    weight += row * (totals[usize::from(rank).min(COLUMN_BLOCK)] - totals[0]);
                }
                weights.row_blocks[row]
                    * (totals[0] - weights.earlier_columns[first * COLUMN_BLOCK])
            } else {
                all_ranks = simd.add16(all_ranks, ranks);
                (earlier_blocks * COLUMN_BLOCK * size) as i64
            };
            weight += earlier & -i64::from(is_row_done);
            row += usize::from(is_row_done);
            end -= usize::from(!is_row_done);
        }
        let ranks: u32 = words::<_, u16>(&[all_ranks])
            .iter()
            .map(|&rank| u32::from(rank))
            .sum();
        position.weight += weight + i64::from(ranks);
        (position.rows.start, position.columns.end) = (row, end);
        is_stopped
    }
}

impl ColumnBlock {
    /// For each row, the columns below the window; `None` if some column may be inside.
    #[inline(always)]
    fn ranks<S: Simd>(
        &self,
        simd: S,
        rows: &[i32],
        thresholds: [S::Vector; 2],
    ) -> Option<S::Vector> {
        let (one, other) = (simd.load(rows), simd.load(&rows[S::BYTES / 4..]));
        let mut ends = thresholds;
        for end in &mut ends {
            let rest = simd.sub32(*end, simd.splat32(self.first as u32));
            *end = simd.narrow32(
                simd.shift_right32(simd.sub32(rest, one), self.shift),
                simd.shift_right32(simd.sub32(rest, other), self.shift),
            );
        }
        let ([low, high], even, odd) = (
            ends,
            simd.splat_lane(&self.even),
            simd.splat_lane(&self.odd),
        );
        // Each 16-bit element holds the two bytes of its pair's place in a lane.
        let mut pair = simd.splat16(0x0100);
        for stride in [4, 2, 1] {
            let probed = simd.lookup(odd, simd.add16(pair, simd.splat16(0x0202 * (stride - 1))));
            pair = simd.add16(
                pair,
                simd.and(simd.greater16(low, probed), simd.splat16(0x0202 * stride)),
            );
        }
        let (mut ranks, mut sure) = (simd.and(pair, simd.splat16(0xff)), simd.splat32(u32::MAX));
        for half in [even, odd] {
            let column = simd.lookup(half, pair);
            let is_below = simd.greater16(low, column);
            ranks = simd.sub16(ranks, is_below);
            sure = simd.and(sure, simd.or(is_below, simd.greater16(column, high)));
        }
        simd.is_zero(simd.xor(sure, simd.splat32(u32::MAX)))
            .then_some(ranks)
    }
}
