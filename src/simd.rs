//! Run-time choice of instruction set.
//!
//! Most kernels are plain array code that the compiler vectorizes; [`Isa::run`] compiles such a
//! kernel once for each set. The few that need byte shuffles ask for an [`Avx2`] token.

#![allow(unsafe_code)]

use wide::i16x16;

/// Proof that this processor has AVX2, BMI1, BMI2 and POPCNT. Only [`Isa::detect`] makes one.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx2(());

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Isa {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
}

impl Isa {
    /// The best set this processor has, or the portable one if `simd` is off.
    pub fn detect(simd: bool) -> Isa {
        match simd {
            #[cfg(target_arch = "x86_64")]
            true if is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("popcnt") =>
            {
                Isa::Avx2(Avx2(()))
            }
            _ => Isa::Portable,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Isa::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2(_) => "avx2",
        }
    }

    /// Runs `kernel` compiled for this set. It and its callees must be `#[inline(always)]`.
    #[inline(always)]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        match self {
            Isa::Portable => kernel(),
            // SAFETY: the token proves that the processor has the features `with_avx2` enables.
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2(_) => unsafe { with_avx2(kernel) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

/// The portable match of additive keys: a bit for each lane in which one of `wanted`, less `key`,
/// is a possible carry, 0 or 1.
#[inline(always)]
pub(crate) fn near_lanes(wanted: impl Iterator<Item = i16x16>, key: u16) -> u32 {
    // With the top bit flipped a signed minimum, which every vector unit has, orders them unsigned.
    let flipped = i16x16::splat(key as i16 ^ i16::MIN);
    let least = wanted.fold(i16x16::splat(i16::MAX), |least, wanted| {
        least.min(wanted - flipped)
    });
    least.simd_lt(i16x16::splat(i16::MIN + 2)).to_bitmask()
}
