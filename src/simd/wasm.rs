//! The WebAssembly *back end*: the vector operations, implemented with SIMD128 instructions.
//!
//! A runtime that lacks these instructions refuses to load the module, so calling them needs no `unsafe`.

use super::operations::{LANE, Simd, binary_operations, compress_lane};
use bytemuck::cast;
use std::arch::wasm32::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Simd128;

impl Simd for Simd128 {
    type Vector = v128;

    binary_operations! {
        and(a, b) = v128_and(a, b);
        or(a, b) = v128_or(a, b);
        xor(a, b) = v128_xor(a, b);
        add8(a, b) = u8x16_add(a, b);
        sub8(a, b) = u8x16_sub(a, b);
        greater8(a, b) = i8x16_gt(a, b);
        unsigned_min8(a, b) = u8x16_min(a, b);
        interleave_low8(a, b) = u8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(a, b);
        interleave_high8(a, b) = u8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(a, b);
        add16(a, b) = i16x8_add(a, b);
        sub16(a, b) = i16x8_sub(a, b);
        min16(a, b) = i16x8_min(a, b);
        max16(a, b) = i16x8_max(a, b);
        greater16(a, b) = i16x8_gt(a, b);
        add32(a, b) = i32x4_add(a, b);
        sub32(a, b) = i32x4_sub(a, b);
        greater32(a, b) = i32x4_gt(a, b);
        lookup(tables, indices) = i8x16_swizzle(tables, indices);
    }

    #[inline(always)]
    fn equal_elements32(self, one: v128, other: v128) -> u64 {
        i32x4_bitmask(i32x4_eq(one, other)).into()
    }

    #[inline(always)]
    fn compress32(self, vector: v128, kept: u64) -> v128 {
        compress_lane(self, vector, kept)
    }

    #[inline(always)]
    fn join_lanes(self, lanes: [&[u8; LANE]; 4]) -> v128 {
        cast(*lanes[0])
    }

    #[inline(always)]
    fn splat32(self, value: u32) -> v128 {
        u32x4_splat(value)
    }

    #[inline(always)]
    fn shift_left64(self, vector: v128, bits: u32) -> v128 {
        u64x2_shl(vector, bits)
    }

    #[inline(always)]
    fn shift_right64(self, vector: v128, bits: u32) -> v128 {
        u64x2_shr(vector, bits)
    }

    #[inline(always)]
    fn nonzero_bytes(self, vector: v128) -> u64 {
        (!i8x16_bitmask(i8x16_eq(vector, self.zero()))).into()
    }

    #[inline(always)]
    fn is_zero(self, vector: v128) -> bool {
        !v128_any_true(vector)
    }
}
