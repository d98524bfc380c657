//! The filter of the block walk: can any of 8 × 8 sums be the target?
//!
//! Keys are additive up to a carry, so a hit leaves `target - row - column` at 0 or 1. The filter
//! never misses, and passes one block pair in 500 for nothing.

#![allow(unsafe_code)]

use crate::number::Word;
use crate::simd::{Isa, near_lanes};
use wide::{bytemuck, i16x16, u32x8};

/// Values in a block.
pub(super) const BLOCK: usize = 8;

/// A row block's keys, each twice, to meet two column keys at a time.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub(super) struct RowKeys([u16; 2 * BLOCK]);

/// A column block's keys, two to a word.
#[derive(Clone, Copy)]
pub(super) struct ColumnKeys([u32; BLOCK / 2]);

/// A short block repeats its last key.
fn key<W: Word>(block: &[W], place: usize) -> u16 {
    block[place.min(block.len() - 1)].key()
}

impl RowKeys {
    pub fn of<W: Word>(block: &[W]) -> Self {
        RowKeys(std::array::from_fn(|lane| key(block, lane / 2)))
    }
}

impl ColumnKeys {
    pub fn of<W: Word>(block: &[W]) -> Self {
        ColumnKeys(std::array::from_fn(|pair| {
            u32::from(key(block, 2 * pair)) << 16 | u32::from(key(block, 2 * pair + 1))
        }))
    }
}

#[inline(always)]
pub(super) fn may_hit(isa: Isa, target: u16, rows: &RowKeys, columns: &ColumnKeys) -> bool {
    match isa {
        Isa::Portable => {
            let rest = i16x16::splat(target as i16) - bytemuck::cast::<_, i16x16>(rows.0);
            let pair = |&pair: &u32| rest - bytemuck::cast::<_, i16x16>(u32x8::splat(pair));
            near_lanes(columns.0.iter().map(pair), 0) != 0
        }
        // SAFETY: the token proves that the processor has AVX2.
        #[cfg(target_arch = "x86_64")]
        Isa::Avx2(_) => unsafe { may_hit_avx2(target, rows, columns) },
    }
}

#[cfg(target_arch = "x86_64")]
#[inline]
#[target_feature(enable = "avx2")]
fn may_hit_avx2(target: u16, rows: &RowKeys, columns: &ColumnKeys) -> bool {
    use std::arch::x86_64::*;
    // SAFETY: `RowKeys` is 32 bytes, aligned to 32.
    let rows = unsafe { _mm256_load_si256(rows.0.as_ptr().cast()) };
    let rest = _mm256_sub_epi16(_mm256_set1_epi16(target as i16), rows);
    let excess = |pair: usize| _mm256_sub_epi16(rest, _mm256_set1_epi32(columns.0[pair] as i32));
    let least = _mm256_min_epu16(
        _mm256_min_epu16(excess(0), excess(1)),
        _mm256_min_epu16(excess(2), excess(3)),
    );
    let near = _mm256_subs_epu16(_mm256_set1_epi16(2), least);
    _mm256_testz_si256(near, near) == 0
}
