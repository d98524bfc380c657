//! Box search for 16 targets at once, with AVX2 byte shuffles.
//!
//! Values are cut down to 16-bit keys, scaled so that a box spans under 2^14. A target's key less a
//! row's and a column's then has the sign of the exact comparison, unless it is 0 or 1. A search
//! that never sees those took the exact path and missed; the few that do are repeated exactly.

#![allow(unsafe_code)]

use super::order::Shape;
use super::tile::Tile;
use crate::number::Word;
use crate::simd::Avx2;
use std::arch::x86_64::*;
use std::ops::Range;

const LANES: usize = 16;
/// Bits in the key span of a block. A box spans two blocks, and a difference has a sign.
const BLOCK_BITS: usize = 13;

pub(super) struct Filter<'a, W> {
    tile: &'a Tile<W>,
    keys: Keys,
}

/// Each is padded with [`LANES`] more, so that a vector can be read from any place.
struct Keys {
    rows: Vec<u16>,
    columns: Vec<u16>,
    targets: Vec<u16>,
}

impl<'a, W: Word> Filter<'a, W> {
    pub fn new(_: Avx2, tile: &'a Tile<W>, targets: &[W]) -> Self {
        let g = tile.shape().g;
        let blocks = tile
            .rows
            .chunks_exact(g)
            .chain(tile.columns.chunks_exact(g));
        let widest = blocks
            .map(|block| block[g - 1].minus(&block[0]).bits())
            .max()
            .unwrap_or(0);
        let shift = widest.saturating_sub(BLOCK_BITS);
        let keys = |values: &[W]| {
            values
                .iter()
                .map(|value| value.coarse(shift))
                .chain([0; LANES])
                .collect()
        };
        Filter {
            tile,
            keys: Keys {
                rows: keys(&tile.rows),
                columns: keys(&tile.columns),
                targets: keys(targets),
            },
        }
    }

    /// The (column block, target) visits that came near a cell: all that hit, and a few more.
    pub fn near_visits(&self, row_block: usize, runs: &[Range<usize>]) -> Vec<(usize, usize)> {
        let (shape, strip) = (self.tile.shape(), self.tile.strip(row_block));
        let scan = match shape.cells.div_ceil(16) {
            1 => scan_strip::<1>,
            2 => scan_strip::<2>,
            _ => scan_strip::<3>,
        };
        // SAFETY: a filter is made only with an `Avx2` token.
        unsafe { scan(shape, strip, &self.keys, row_block, runs) }
    }
}

/// `CHUNKS` vectors of 16 bytes hold a box's order.
#[target_feature(enable = "avx2,bmi1,bmi2")]
fn scan_strip<const CHUNKS: usize>(
    shape: &Shape,
    strip: &[u64],
    keys: &Keys,
    row_block: usize,
    runs: &[Range<usize>],
) -> Vec<(usize, usize)> {
    let mut near_visits = Vec::new();
    let strides: Vec<__m256i> = shape
        .strides
        .iter()
        .map(|&stride| _mm256_set1_epi8(stride as i8))
        .collect();
    let last = _mm256_set1_epi8(shape.cells as i8 - 1);
    let one = _mm256_set1_epi16(1);
    let block_keys = |keys: &[u16]| _mm256_broadcastsi128_si256(_mm256_castsi256_si128(load(keys)));
    let row_keys = block_keys(&keys.rows[row_block * shape.g..]);
    for (column_block, (run, order)) in runs.iter().zip(strip.chunks_exact(shape.words)).enumerate()
    {
        let (rows, columns) = unpack::<CHUNKS>(order);
        let column_keys = block_keys(&keys.columns[column_block * shape.g..]);
        let mut first = run.start;
        while first < run.end {
            let targets = load(&keys.targets[first..]);
            // One less than the rank so far, in both bytes of each lane.
            let mut below = _mm256_set1_epi8(-1);
            let mut nearest = _mm256_set1_epi16(-1);
            for &stride in &strides {
                let probe = _mm256_min_epu8(_mm256_add_epi8(below, stride), last);
                let rest = _mm256_sub_epi16(targets, key_at(probe, &rows, row_keys));
                let excess = _mm256_sub_epi16(rest, key_at(probe, &columns, column_keys));
                nearest = _mm256_min_epu16(nearest, excess);
                below = _mm256_add_epi8(
                    below,
                    _mm256_and_si256(_mm256_cmpgt_epi16(excess, one), stride),
                );
            }
            let is_near = _mm256_cmpeq_epi16(_mm256_min_epu16(nearest, one), nearest);
            let in_run = 0x5555_5555 >> (2 * LANES.saturating_sub(run.end - first));
            let mut near = _mm256_movemask_epi8(is_near) as u32 & in_run;
            while near != 0 {
                near_visits.push((column_block, first + near.trailing_zeros() as usize / 2));
                near &= near - 1;
            }
            first += LANES;
        }
    }
    near_visits
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(keys: &[u16]) -> __m256i {
    let keys = &keys[..LANES];
    // SAFETY: the slice is 32 readable bytes, and the load needs no alignment.
    unsafe { _mm256_loadu_si256(keys.as_ptr().cast()) }
}

/// For each rank, twice its cell's row and twice its column: byte offsets into a block's keys.
#[inline]
#[target_feature(enable = "avx2")]
fn unpack<const CHUNKS: usize>(order: &[u64]) -> ([__m256i; CHUNKS], [__m256i; CHUNKS]) {
    let (mut rows, mut columns) = (
        [_mm256_setzero_si256(); CHUNKS],
        [_mm256_setzero_si256(); CHUNKS],
    );
    let doubled = |fields, mask| _mm256_and_si256(fields, _mm256_set1_epi8(mask));
    if CHUNKS == 1 {
        let word = _mm256_set1_epi64x(order[0] as i64);
        let fields = _mm256_unpacklo_epi8(word, _mm256_srli_epi16::<4>(word));
        rows[0] = doubled(_mm256_srli_epi16::<1>(fields), 0b110);
        columns[0] = doubled(_mm256_slli_epi16::<1>(fields), 0b110);
    } else {
        for chunk in 0..CHUNKS {
            let high = order.get(2 * chunk + 1).copied().unwrap_or(0);
            let fields =
                _mm256_broadcastsi128_si256(_mm_set_epi64x(high as i64, order[2 * chunk] as i64));
            rows[chunk] = doubled(_mm256_srli_epi16::<3>(fields), 0b1110);
            columns[chunk] = doubled(_mm256_slli_epi16::<1>(fields), 0b1110);
        }
    }
    (rows, columns)
}

/// The key of each probed rank's row, or column.
#[inline]
#[target_feature(enable = "avx2")]
fn key_at<const CHUNKS: usize>(
    probe: __m256i,
    offsets: &[__m256i; CHUNKS],
    keys: __m256i,
) -> __m256i {
    let mut offset = _mm256_set1_epi16(0x0100);
    for (chunk, &offsets) in offsets.iter().enumerate() {
        // A shuffle gives zero where the index has its top bit set: for ranks in other chunks.
        let local = _mm256_sub_epi8(probe, _mm256_set1_epi8(16 * chunk as i8));
        let index = if CHUNKS == 1 {
            probe
        } else {
            _mm256_adds_epu8(local, _mm256_set1_epi8(0x70))
        };
        offset = _mm256_or_si256(offset, _mm256_shuffle_epi8(offsets, index));
    }
    _mm256_shuffle_epi8(keys, offset)
}
