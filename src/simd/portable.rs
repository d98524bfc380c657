//! The portable *back end*: the vector operations for any processor. It is built on the `wide` crate, and uses
//! only the instructions that the compile target guarantees.

use super::operations::{LANE, Simd, binary_operations};
use bytemuck::cast;
use wide::{i8x16, i16x8, i32x4, u8x16, u32x4, u64x2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Portable;

/// Looks the bytes up one by one, and assembles them in 64-bit words. Writing single bytes to memory and
/// reading them back as a vector would stall the processor.
#[inline(always)]
fn look_up(table: [u8; LANE], indices: [u8; LANE]) -> u8x16 {
    let mut halves = [0_u64; 2];
    for (half, indices) in halves.iter_mut().zip(indices.as_chunks::<8>().0) {
        for (place, &index) in indices.iter().enumerate() {
            *half |= u64::from(table[usize::from(index) % LANE]) << (8 * place);
        }
    }
    cast(halves)
}

impl Simd for Portable {
    type Vector = u8x16;
    const HAS_LOOKUP: bool = false;

    binary_operations! {
        and(a, b) = a & b;
        or(a, b) = a | b;
        xor(a, b) = a ^ b;
        add8(a, b) = a + b;
        sub8(a, b) = a - b;
        greater8(a, b) = cast(cast::<_, i8x16>(a).simd_gt(cast::<_, i8x16>(b)));
        unsigned_min8(a, b) = a.min(b);
        interleave_low8(a, b) = u8x16::interleave_low(a, b);
        interleave_high8(a, b) = u8x16::interleave_high(a, b);
        add16(a, b) = cast(cast::<_, i16x8>(a) + cast::<_, i16x8>(b));
        sub16(a, b) = cast(cast::<_, i16x8>(a) - cast::<_, i16x8>(b));
        min16(a, b) = cast(cast::<_, i16x8>(a).min(cast(b)));
        max16(a, b) = cast(cast::<_, i16x8>(a).max(cast(b)));
        greater16(a, b) = cast(cast::<_, i16x8>(a).simd_gt(cast::<_, i16x8>(b)));
        add32(a, b) = cast(cast::<_, i32x4>(a) + cast::<_, i32x4>(b));
        sub32(a, b) = cast(cast::<_, i32x4>(a) - cast::<_, i32x4>(b));
        greater32(a, b) = cast(cast::<_, i32x4>(a).simd_gt(cast::<_, i32x4>(b)));
        lookup(tables, indices) = Portable.lookup_wide(tables, indices) & cast::<_, u8x16>(cast::<_, i8x16>(indices).simd_gt(i8x16::splat(-1)));
        lookup_wide(tables, indices) = look_up(cast(tables), cast(indices & u8x16::splat(15)));
    }

    #[inline(always)]
    fn equal_elements32(self, one: u8x16, other: u8x16) -> u64 {
        let equal = cast::<_, i32x4>(one).simd_eq(cast::<_, i32x4>(other));
        equal.to_bitmask().into()
    }

    #[inline(always)]
    fn join_lanes(self, lanes: [&[u8; LANE]; 4]) -> u8x16 {
        cast(*lanes[0])
    }

    #[inline(always)]
    fn splat32(self, value: u32) -> u8x16 {
        cast(u32x4::splat(value))
    }

    #[inline(always)]
    fn shift_left64(self, vector: u8x16, bits: u32) -> u8x16 {
        cast(cast::<_, u64x2>(vector) << bits)
    }

    #[inline(always)]
    fn shift_right64(self, vector: u8x16, bits: u32) -> u8x16 {
        cast(cast::<_, u64x2>(vector) >> bits)
    }

    #[inline(always)]
    fn nonzero_bytes(self, vector: u8x16) -> u64 {
        u64::from(vector.simd_eq(u8x16::ZERO).to_bitmask()) ^ 0xffff
    }
}
