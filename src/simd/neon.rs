//! The 64-bit ARM *back end*: the vector operations, implemented with NEON instructions.
//!
//! # Safety
//! [`Neon`] is made only by its `detect`, after the processor has reported NEON. Its methods touch
//! no memory, so that is all that they need.

#![allow(unsafe_code)]

use super::operations::{LANE, Simd, binary_operations, compress_lane};
use bytemuck::cast;
use std::arch::{aarch64::*, is_aarch64_feature_detected};

/// Calls an intrinsic from a method of the back end, and takes its result as the type wanted.
macro_rules! call {
    ($call:expr) => {
        // SAFETY: the method's `self` proves that the processor has the instruction.
        cast(unsafe { $call })
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Neon(());

impl Neon {
    pub fn detect() -> Option<Neon> {
        is_aarch64_feature_detected!("neon").then_some(Neon(()))
    }
}

impl Simd for Neon {
    type Vector = uint8x16_t;

    binary_operations! {
        and(a, b) = call!(vandq_u8(a, b));
        or(a, b) = call!(vorrq_u8(a, b));
        xor(a, b) = call!(veorq_u8(a, b));
        add8(a, b) = call!(vaddq_u8(a, b));
        sub8(a, b) = call!(vsubq_u8(a, b));
        greater8(a, b) = call!(vcgtq_s8(cast(a), cast(b)));
        unsigned_min8(a, b) = call!(vminq_u8(a, b));
        interleave_low8(a, b) = call!(vzip1q_u8(a, b));
        interleave_high8(a, b) = call!(vzip2q_u8(a, b));
        add16(a, b) = call!(vaddq_u16(cast(a), cast(b)));
        sub16(a, b) = call!(vsubq_u16(cast(a), cast(b)));
        min16(a, b) = call!(vminq_s16(cast(a), cast(b)));
        max16(a, b) = call!(vmaxq_s16(cast(a), cast(b)));
        greater16(a, b) = call!(vcgtq_s16(cast(a), cast(b)));
        add32(a, b) = call!(vaddq_u32(cast(a), cast(b)));
        sub32(a, b) = call!(vsubq_u32(cast(a), cast(b)));
        greater32(a, b) = call!(vcgtq_s32(cast(a), cast(b)));
        lookup(tables, indices) = call!(vqtbl1q_u8(tables, indices));
    }

    #[inline(always)]
    fn equal_elements32(self, one: uint8x16_t, other: uint8x16_t) -> u64 {
        const OWN_BIT: [u32; 4] = [1, 2, 4, 8];
        let bits: u32 = call!(vaddvq_u32(vandq_u32(
            vceqq_u32(cast(one), cast(other)),
            cast(OWN_BIT)
        )));
        bits.into()
    }

    #[inline(always)]
    fn compress32(self, vector: uint8x16_t, kept: u64) -> uint8x16_t {
        compress_lane(self, vector, kept)
    }

    #[inline(always)]
    fn join_lanes(self, lanes: [&[u8; LANE]; 4]) -> uint8x16_t {
        cast(*lanes[0])
    }

    #[inline(always)]
    fn splat32(self, value: u32) -> uint8x16_t {
        call!(vdupq_n_u32(value))
    }

    #[inline(always)]
    fn shift_left64(self, vector: uint8x16_t, bits: u32) -> uint8x16_t {
        call!(vshlq_u64(cast(vector), vdupq_n_s64(bits.into())))
    }

    #[inline(always)]
    fn shift_right64(self, vector: uint8x16_t, bits: u32) -> uint8x16_t {
        call!(vshlq_u64(cast(vector), vdupq_n_s64(-i64::from(bits))))
    }

    /// NEON has no instruction that gathers one bit from each byte. So each nonzero byte is replaced by the bit
    /// for its place, and the eight bytes of each half are added up.
    #[inline(always)]
    fn nonzero_bytes(self, vector: uint8x16_t) -> u64 {
        const OWN_BIT: [u64; 2] = [0x8040_2010_0804_0201; 2];
        let bits: uint8x16_t = call!(vandq_u8(vtstq_u8(vector, vector), cast(OWN_BIT)));
        let halves: u16 = call!([vaddv_u8(vget_low_u8(bits)), vaddv_u8(vget_high_u8(bits))]);
        halves.into()
    }

    #[inline(always)]
    fn is_zero(self, vector: uint8x16_t) -> bool {
        let folded: [u64; 2] = call!(vpmaxq_u32(cast(vector), cast(vector)));
        folded[0] == 0
    }
}
