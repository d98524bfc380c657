//! Implements the vector operations for three x86-64 instruction sets: SSSE3, AVX2 and AVX-512.
//!
//! Each implementation is a *back end*. A *kernel* is an inner loop that is written in those operations.
//!
//! # Safety
//! Each type is made only by its `detect`, after the processor has reported the features that the
//! type's methods use. Those methods touch no memory, so that is all that they need.

#![allow(unsafe_code)]

use super::model;
use super::operations::{LANE, Simd, binary_operations, compress_lane, set_places};
use bytemuck::cast;
use std::arch::x86_64::*;

/// Calls an intrinsic from a method of a back end.
macro_rules! call {
    ($call:expr) => {
        // SAFETY: the method's `self` proves that the processor has the instruction.
        unsafe { $call }
    };
}

/// Defines a back end's type, its `detect`, and a function that runs a kernel compiled with the back end's features.
macro_rules! backend {
    ($name:ident, $run:ident, $($feature:tt),*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) struct $name(());

        impl $name {
            pub fn detect() -> Option<$name> {
                ($(is_x86_feature_detected!($feature))&&*).then_some($name(()))
            }
        }

        $(#[target_feature(enable = $feature)])*
        fn $run<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
    };
}

/// The methods that differ between the back ends only in the names of their intrinsics.
macro_rules! common_operations {
    ($run:ident, [$splat8:ident, $splat16:ident, $splat32:ident], $left:ident, $right:ident) => {
        #[inline(always)]
        fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
            call!($run(kernel))
        }

        // `splat8` and `splat16` use their own intrinsics. The default versions, which are built from
        // `splat32`, make a byte shuffle that LLVM 22 never finishes compiling.
        #[inline(always)]
        fn splat8(self, value: u8) -> Self::Vector {
            call!($splat8(value as i8))
        }

        #[inline(always)]
        fn splat16(self, value: u16) -> Self::Vector {
            call!($splat16(value as i16))
        }

        #[inline(always)]
        fn splat32(self, value: u32) -> Self::Vector {
            call!($splat32(value as i32))
        }

        #[inline(always)]
        fn shift_left64(self, vector: Self::Vector, bits: u32) -> Self::Vector {
            call!($left(vector, _mm_cvtsi32_si128(bits as i32)))
        }

        #[inline(always)]
        fn shift_right64(self, vector: Self::Vector, bits: u32) -> Self::Vector {
            call!($right(vector, _mm_cvtsi32_si128(bits as i32)))
        }
    };
}

backend!(Ssse3, with_ssse3, "ssse3");
backend!(Avx2, with_avx2, "avx2", "bmi1", "bmi2", "popcnt");
backend!(
    Avx512,
    with_avx512,
    "avx512f",
    "avx512bw",
    "avx512dq",
    "avx512vl",
    "avx512vbmi",
    "bmi1",
    "bmi2",
    "popcnt"
);

impl Avx512 {
    /// Like `detect`, but also requires that every operation gives the same results as its plain version in `model`.
    pub fn detect_and_check() -> Option<Avx512> {
        static CHECKED: once_cell::sync::Lazy<Option<Avx512>> =
            once_cell::sync::Lazy::new(|| Avx512::detect().filter(|&simd| model::agrees(simd)));
        *CHECKED
    }
}

impl Simd for Ssse3 {
    type Vector = __m128i;

    common_operations!(
        with_ssse3,
        [_mm_set1_epi8, _mm_set1_epi16, _mm_set1_epi32],
        _mm_sll_epi64,
        _mm_srl_epi64
    );
    binary_operations! {
        and(a, b) = call!(_mm_and_si128(a, b));
        or(a, b) = call!(_mm_or_si128(a, b));
        xor(a, b) = call!(_mm_xor_si128(a, b));
        add8(a, b) = call!(_mm_add_epi8(a, b));
        sub8(a, b) = call!(_mm_sub_epi8(a, b));
        greater8(a, b) = call!(_mm_cmpgt_epi8(a, b));
        unsigned_min8(a, b) = call!(_mm_min_epu8(a, b));
        interleave_low8(a, b) = call!(_mm_unpacklo_epi8(a, b));
        interleave_high8(a, b) = call!(_mm_unpackhi_epi8(a, b));
        add16(a, b) = call!(_mm_add_epi16(a, b));
        sub16(a, b) = call!(_mm_sub_epi16(a, b));
        min16(a, b) = call!(_mm_min_epi16(a, b));
        max16(a, b) = call!(_mm_max_epi16(a, b));
        greater16(a, b) = call!(_mm_cmpgt_epi16(a, b));
        add32(a, b) = call!(_mm_add_epi32(a, b));
        sub32(a, b) = call!(_mm_sub_epi32(a, b));
        greater32(a, b) = call!(_mm_cmpgt_epi32(a, b));
        lookup(tables, indices) = call!(_mm_shuffle_epi8(tables, indices));
    }

    #[inline(always)]
    fn equal_elements32(self, one: __m128i, other: __m128i) -> u64 {
        call!(_mm_movemask_ps(cast(_mm_cmpeq_epi32(one, other)))) as u64
    }

    #[inline(always)]
    fn compress32(self, vector: __m128i, kept: u64) -> __m128i {
        compress_lane(self, vector, kept)
    }

    #[inline(always)]
    fn join_lanes(self, lanes: [&[u8; LANE]; 4]) -> __m128i {
        cast(*lanes[0])
    }

    #[inline(always)]
    fn true_bytes(self, comparison: __m128i) -> u64 {
        u64::from(call!(_mm_movemask_epi8(comparison)) as u32)
    }

    #[inline(always)]
    fn nonzero_bytes(self, vector: __m128i) -> u64 {
        u64::from(call!(_mm_movemask_epi8(_mm_cmpeq_epi8(vector, self.zero()))) as u32 ^ 0xffff)
    }
}

impl Simd for Avx2 {
    type Vector = __m256i;

    common_operations!(
        with_avx2,
        [_mm256_set1_epi8, _mm256_set1_epi16, _mm256_set1_epi32],
        _mm256_sll_epi64,
        _mm256_srl_epi64
    );
    binary_operations! {
        and(a, b) = call!(_mm256_and_si256(a, b));
        or(a, b) = call!(_mm256_or_si256(a, b));
        xor(a, b) = call!(_mm256_xor_si256(a, b));
        add8(a, b) = call!(_mm256_add_epi8(a, b));
        sub8(a, b) = call!(_mm256_sub_epi8(a, b));
        greater8(a, b) = call!(_mm256_cmpgt_epi8(a, b));
        unsigned_min8(a, b) = call!(_mm256_min_epu8(a, b));
        interleave_low8(a, b) = call!(_mm256_unpacklo_epi8(a, b));
        interleave_high8(a, b) = call!(_mm256_unpackhi_epi8(a, b));
        add16(a, b) = call!(_mm256_add_epi16(a, b));
        sub16(a, b) = call!(_mm256_sub_epi16(a, b));
        min16(a, b) = call!(_mm256_min_epi16(a, b));
        max16(a, b) = call!(_mm256_max_epi16(a, b));
        greater16(a, b) = call!(_mm256_cmpgt_epi16(a, b));
        add32(a, b) = call!(_mm256_add_epi32(a, b));
        sub32(a, b) = call!(_mm256_sub_epi32(a, b));
        greater32(a, b) = call!(_mm256_cmpgt_epi32(a, b));
        lookup(tables, indices) = call!(_mm256_shuffle_epi8(tables, indices));
    }

    #[inline(always)]
    fn equal_elements32(self, one: __m256i, other: __m256i) -> u64 {
        call!(_mm256_movemask_ps(cast(_mm256_cmpeq_epi32(one, other)))) as u64
    }

    #[inline(always)]
    fn compress32(self, vector: __m256i, kept: u64) -> __m256i {
        static PLACES: [[u8; 8]; 256] = set_places();
        let places = call!(_mm_cvtsi64_si128(cast(PLACES[kept as usize % 256])));
        call!(_mm256_permutevar8x32_epi32(
            vector,
            _mm256_cvtepu8_epi32(places)
        ))
    }

    #[inline(always)]
    fn join_lanes(self, lanes: [&[u8; LANE]; 4]) -> __m256i {
        call!(_mm256_set_m128i(cast(*lanes[1]), cast(*lanes[0])))
    }

    #[inline(always)]
    fn true_bytes(self, comparison: __m256i) -> u64 {
        u64::from(call!(_mm256_movemask_epi8(comparison)) as u32)
    }

    #[inline(always)]
    fn nonzero_bytes(self, vector: __m256i) -> u64 {
        u64::from(!call!(_mm256_movemask_epi8(_mm256_cmpeq_epi8(vector, self.zero()))) as u32)
    }

    #[inline(always)]
    fn is_zero(self, vector: __m256i) -> bool {
        call!(_mm256_testz_si256(vector, vector)) != 0
    }
}

impl Simd for Avx512 {
    type Vector = __m512i;
    const WIDE_TABLE: usize = 64;

    common_operations!(
        with_avx512,
        [_mm512_set1_epi8, _mm512_set1_epi16, _mm512_set1_epi32],
        _mm512_sll_epi64,
        _mm512_srl_epi64
    );
    binary_operations! {
        and(a, b) = call!(_mm512_and_si512(a, b));
        or(a, b) = call!(_mm512_or_si512(a, b));
        xor(a, b) = call!(_mm512_xor_si512(a, b));
        add8(a, b) = call!(_mm512_add_epi8(a, b));
        sub8(a, b) = call!(_mm512_sub_epi8(a, b));
        greater8(a, b) = call!(_mm512_movm_epi8(_mm512_cmpgt_epi8_mask(a, b)));
        unsigned_min8(a, b) = call!(_mm512_min_epu8(a, b));
        interleave_low8(a, b) = call!(_mm512_unpacklo_epi8(a, b));
        interleave_high8(a, b) = call!(_mm512_unpackhi_epi8(a, b));
        add16(a, b) = call!(_mm512_add_epi16(a, b));
        sub16(a, b) = call!(_mm512_sub_epi16(a, b));
        min16(a, b) = call!(_mm512_min_epi16(a, b));
        max16(a, b) = call!(_mm512_max_epi16(a, b));
        greater16(a, b) = call!(_mm512_movm_epi16(_mm512_cmpgt_epi16_mask(a, b)));
        add32(a, b) = call!(_mm512_add_epi32(a, b));
        sub32(a, b) = call!(_mm512_sub_epi32(a, b));
        greater32(a, b) = call!(_mm512_movm_epi32(_mm512_cmpgt_epi32_mask(a, b)));
        lookup(tables, indices) = call!(_mm512_shuffle_epi8(tables, indices));
        lookup_wide(table, indices) = call!(_mm512_permutexvar_epi8(indices, table));
    }

    #[inline(always)]
    fn equal_elements32(self, one: __m512i, other: __m512i) -> u64 {
        call!(_mm512_cmpeq_epi32_mask(one, other)).into()
    }

    #[inline(always)]
    fn compress32(self, vector: __m512i, kept: u64) -> __m512i {
        call!(_mm512_mask_compress_epi32(vector, kept as u16, vector))
    }

    #[inline(always)]
    fn join_lanes(self, lanes: [&[u8; LANE]; 4]) -> __m512i {
        let low = call!(_mm256_set_m128i(cast(*lanes[1]), cast(*lanes[0])));
        let high = call!(_mm256_set_m128i(cast(*lanes[3]), cast(*lanes[2])));
        call!(_mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high))
    }

    #[inline(always)]
    fn nonzero_bytes(self, vector: __m512i) -> u64 {
        call!(_mm512_test_epi8_mask(vector, vector))
    }
}
