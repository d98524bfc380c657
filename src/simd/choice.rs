//! Chooses a back end at run time.
//!
//! A *back end* implements the vector operations for one instruction set. A *kernel* is an inner loop that is
//! written in those operations, and compiled once for each back end.

use super::portable::Portable;
#[cfg(target_arch = "x86_64")]
use super::x86::{Avx2, Avx512, Ssse3};
use crate::error::{Error, excerpt};
use std::{fmt, str::FromStr};

/// The vector instructions that the solver's engines use. Every choice gives the same results in the same order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InstructionSet {
    /// The best that this processor has.
    #[default]
    Auto,
    /// Only what every processor of the compile target has.
    Portable,
    /// 16-byte vectors on x86-64.
    Ssse3,
    /// 32-byte vectors on x86-64, with BMI2.
    Avx2,
    /// 64-byte vectors on x86-64, with VBMI.
    Avx512,
    /// 16-byte vectors on 64-bit ARM.
    Neon,
    /// 16-byte vectors in WebAssembly, if the module was compiled with them.
    Simd128,
}

impl InstructionSet {
    /// Every instruction set: [`InstructionSet::Auto`], then the others from slowest to fastest.
    pub const ALL: &[InstructionSet] = &[
        InstructionSet::Auto,
        InstructionSet::Portable,
        InstructionSet::Ssse3,
        InstructionSet::Neon,
        InstructionSet::Simd128,
        InstructionSet::Avx2,
        InstructionSet::Avx512,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            InstructionSet::Auto => "auto",
            InstructionSet::Portable => "portable",
            InstructionSet::Ssse3 => "ssse3",
            InstructionSet::Avx2 => "avx2",
            InstructionSet::Avx512 => "avx512",
            InstructionSet::Neon => "neon",
            InstructionSet::Simd128 => "simd128",
        }
    }

    /// Whether this processor has the instruction set.
    pub fn is_available(self) -> bool {
        Backend::of(self).is_some()
    }
}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for InstructionSet {
    type Err = Error;

    fn from_str(name: &str) -> Result<InstructionSet, Error> {
        let found = InstructionSet::ALL.iter().find(|set| set.name() == name);
        found.copied().ok_or_else(|| {
            let name = excerpt(name);
            Error::InvalidSetting(format!("there is no instruction set named `{name}`"))
        })
    }
}

/// A back end that this processor can run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Backend {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Ssse3(Ssse3),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(super::neon::Neon),
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    Simd128(super::wasm::Simd128),
    #[cfg(feature = "avx512-model")]
    Model(super::model::Model),
}

impl Backend {
    /// The back end for this `set`, or the error that the processor lacks it.
    pub fn required(set: InstructionSet) -> Result<Backend, Error> {
        let lacking =
            || Error::InvalidSetting(format!("this processor lacks the instruction set {set}"));
        Backend::of(set).ok_or_else(lacking)
    }

    pub const PORTABLE: Backend = Backend::Portable(Portable);

    pub fn best() -> Backend {
        (InstructionSet::ALL[1..].iter().rev())
            .find_map(|&set| Backend::native(set))
            .unwrap_or(Backend::PORTABLE)
    }

    /// The back end for this `set`, or `None` if the processor lacks the set.
    pub fn of(set: InstructionSet) -> Option<Backend> {
        match (set, Backend::native(set)) {
            (InstructionSet::Auto, _) => Some(Backend::best()),
            #[cfg(feature = "avx512-model")]
            (InstructionSet::Avx512, None) => Some(Backend::Model(super::model::Model)),
            (_, native) => native,
        }
    }

    fn native(set: InstructionSet) -> Option<Backend> {
        match set {
            InstructionSet::Portable => Some(Backend::PORTABLE),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Ssse3 => Ssse3::detect().map(Backend::Ssse3),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => Avx2::detect().map(Backend::Avx2),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => Avx512::detect_and_check().map(Backend::Avx512),
            #[cfg(target_arch = "aarch64")]
            InstructionSet::Neon => super::neon::Neon::detect().map(Backend::Neon),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            InstructionSet::Simd128 => Some(Backend::Simd128(super::wasm::Simd128)),
            _ => None,
        }
    }

    pub fn instruction_set(self) -> InstructionSet {
        match self {
            Backend::Portable(_) => InstructionSet::Portable,
            #[cfg(target_arch = "x86_64")]
            Backend::Ssse3(_) => InstructionSet::Ssse3,
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2(_) => InstructionSet::Avx2,
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512(_) => InstructionSet::Avx512,
            #[cfg(target_arch = "aarch64")]
            Backend::Neon(_) => InstructionSet::Neon,
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Backend::Simd128(_) => InstructionSet::Simd128,
            #[cfg(feature = "avx512-model")]
            Backend::Model(_) => InstructionSet::Avx512,
        }
    }
}

/// Evaluates `$kernel` with `$simd` bound to the back end, compiled for its instruction set.
macro_rules! with_simd {
    ($backend:expr, $simd:ident => $kernel:expr) => {
        match $backend {
            $crate::simd::Backend::Portable($simd) => with_simd!(@run $simd, $kernel),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Backend::Ssse3($simd) => with_simd!(@run $simd, $kernel),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Backend::Avx2($simd) => with_simd!(@run $simd, $kernel),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Backend::Avx512($simd) => with_simd!(@run $simd, $kernel),
            #[cfg(target_arch = "aarch64")]
            $crate::simd::Backend::Neon($simd) => with_simd!(@run $simd, $kernel),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            $crate::simd::Backend::Simd128($simd) => with_simd!(@run $simd, $kernel),
            #[cfg(feature = "avx512-model")]
            $crate::simd::Backend::Model($simd) => with_simd!(@run $simd, $kernel),
        }
    };
    (@run $simd:ident, $kernel:expr) => {
        $crate::simd::Simd::run($simd, #[inline(always)] || $kernel)
    };
}
pub(crate) use with_simd;
