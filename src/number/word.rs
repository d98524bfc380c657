//! A *word* is an exact integer type that the search algorithms (engines) are generic over: `i64`, `i128` or a big
//! integer.
//!
//! The solver picks a type that holds twice the largest possible sum. Engines form only sums of different terms, a
//! target minus such a sum, and differences between two values of one term, so nothing overflows.

use super::Integers;
use dashu_base::{BitTest, DivRem, Gcd, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use std::{fmt::Debug, sync::Arc};

pub(crate) trait Word: Clone + Default + Ord + Debug + Send + Sync + 'static {
    const NAME: &'static str;
    const ZERO: Self;
    const ONE: Self;
    /// Whether a value is a machine integer, with nothing on the heap.
    const IS_PRIMITIVE: bool;

    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// Quotient and remainder of non-negative values.
    fn divided(&self, divisor: &Self) -> (Self, Self);
    fn to_big(&self) -> IBig;
    /// Converts a big integer to this type; `None` if it does not fit.
    fn from_big(value: &IBig) -> Option<Self>;
    /// The same value as another type, if it fits.
    fn convert<T: Word>(&self) -> Option<T>;
    fn from_i128(value: i128) -> Option<Self>;
    fn into_integers(values: Vec<Self>) -> Integers;
    /// Bits in the magnitude.
    fn bits(&self) -> usize;
    /// ⌊self / 2^shift⌋.
    fn shifted_down(&self, shift: usize) -> Self;
    /// The low 64 bits of ⌊self / 2^shift⌋.
    fn coarse(&self, shift: usize) -> u64;
    /// The least non-negative residue.
    fn residue(&self, modulus: u32) -> u32;
    /// An additive hash: any bit field of `hash(a + b)` in the top 48 bits is the sum of that field
    /// for `a` and for `b`, or one more, modulo the field's size.
    fn hash(&self) -> u64;

    /// The top 16 bits of [`Word::hash`].
    #[inline(always)]
    fn key(&self) -> u16 {
        (self.hash() >> 48) as u16
    }
}

/// The fractional bits of π, made odd. Its multiples have no pattern that real inputs share.
const MULTIPLIER: u128 = 0x243f_6a88_85a3_08d3_1319_8a2e_0370_7345;

macro_rules! primitive_word {
    ($type:ident, $variant:ident) => {
        impl Word for $type {
            const NAME: &'static str = stringify!($type);
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const IS_PRIMITIVE: bool = true;

            #[inline(always)]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
            #[inline(always)]
            fn minus(&self, other: &Self) -> Self {
                self - other
            }
            #[inline(always)]
            fn times(&self, other: &Self) -> Self {
                self * other
            }
            #[inline(always)]
            fn divided(&self, divisor: &Self) -> (Self, Self) {
                (self / divisor, self % divisor)
            }
            #[inline]
            fn to_big(&self) -> IBig {
                IBig::from(*self)
            }
            fn from_big(value: &IBig) -> Option<Self> {
                Self::try_from(value).ok()
            }
            #[inline(always)]
            fn convert<T: Word>(&self) -> Option<T> {
                T::from_i128(i128::from(*self))
            }
            #[inline(always)]
            fn from_i128(value: i128) -> Option<Self> {
                Self::try_from(value).ok()
            }
            fn into_integers(values: Vec<Self>) -> Integers {
                Integers::$variant(Arc::new(values))
            }
            fn bits(&self) -> usize {
                (Self::BITS - $type::unsigned_abs(*self).leading_zeros()) as usize
            }
            #[inline(always)]
            fn shifted_down(&self, shift: usize) -> Self {
                self >> shift.min(Self::BITS as usize - 1)
            }
            #[inline(always)]
            fn coarse(&self, shift: usize) -> u64 {
                self.shifted_down(shift) as u64
            }
            #[inline(always)]
            fn residue(&self, modulus: u32) -> u32 {
                // A 128-bit division is several times slower.
                match i64::try_from(i128::from(*self)) {
                    Ok(narrow) => i64::rem_euclid(narrow, modulus.into()) as u32,
                    Err(_) => $type::rem_euclid(*self, modulus.into()) as u32,
                }
            }
            #[inline(always)]
            fn hash(&self) -> u64 {
                ((*self as u128).wrapping_mul(MULTIPLIER) >> 64) as u64
            }
        }
    };
}

primitive_word!(i64, Narrow);
primitive_word!(i128, Wide);

/// The binary logarithm of a positive number, however large.
pub(crate) fn log2(value: &IBig) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    libm::log2((value >> dropped).to_f64().value()) + dropped as f64
}

impl Word for IBig {
    const NAME: &'static str = "big integer";
    const ZERO: Self = IBig::ZERO;
    const ONE: Self = IBig::ONE;
    const IS_PRIMITIVE: bool = false;

    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn divided(&self, divisor: &Self) -> (Self, Self) {
        self.div_rem(divisor)
    }
    fn to_big(&self) -> IBig {
        self.clone()
    }
    fn from_big(value: &IBig) -> Option<Self> {
        Some(value.clone())
    }
    fn convert<T: Word>(&self) -> Option<T> {
        T::from_big(self)
    }
    fn from_i128(value: i128) -> Option<Self> {
        Some(value.into())
    }
    fn into_integers(values: Vec<Self>) -> Integers {
        Integers::Big(Arc::new(values))
    }
    fn bits(&self) -> usize {
        self.unsigned_abs().bit_len()
    }
    fn shifted_down(&self, shift: usize) -> Self {
        self >> shift
    }
    fn coarse(&self, shift: usize) -> u64 {
        let (sign, words) = (self >> shift).into_parts();
        let low = u64::try_from(words & UBig::from(u64::MAX)).expect("64 bits were kept");
        if sign == Sign::Negative {
            low.wrapping_neg()
        } else {
            low
        }
    }
    fn residue(&self, modulus: u32) -> u32 {
        big_residue(self, modulus.into()) as u32
    }
    /// Reduces modulo a prime, so that every bit of the value counts. The prime is 2^61 − 1, so subtracting it only
    /// drops bit 61 and adds one to the lowest bit. The carry into a bit field therefore stays 0 or 1.
    fn hash(&self) -> u64 {
        const PRIME: u64 = (1 << 61) - 1;
        let product = u128::from(big_residue(self, PRIME)) * (MULTIPLIER >> 64);
        ((product % u128::from(PRIME)) as u64) << 3
    }
}

fn big_residue(value: &IBig, modulus: u64) -> u64 {
    let remainder: i128 = value % i128::from(modulus);
    i128::rem_euclid(remainder, modulus.into()) as u64
}

/// The greatest common divisor, never negative; zero for two zeros.
pub(crate) fn gcd(one: &IBig, other: &IBig) -> IBig {
    if one.is_zero() && other.is_zero() {
        IBig::ZERO
    } else {
        one.gcd(other).into()
    }
}

/// The greatest common divisor, or one if all are zero.
pub(crate) fn common_divisor(values: impl Iterator<Item = IBig>) -> IBig {
    let mut divisor = IBig::ZERO;
    for value in values {
        divisor = gcd(&divisor, &value);
        if divisor == IBig::ONE {
            break;
        }
    }
    divisor.max(IBig::ONE)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    fn assert_additive<W: Word>(a: W, b: W) {
        for (shift, width) in [(48, 16), (58, 6), (34, 6), (16, 8)] {
            let field = |value: &W| value.hash() >> shift;
            let carry = field(&a.plus(&b)).wrapping_sub(field(&a) + field(&b)) % (1 << width);
            assert!(carry <= 1, "{a:?} + {b:?} carries {carry} at bit {shift}");
        }
    }

    #[test]
    fn hashes_are_additive_up_to_a_carry() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..20_000 {
            let [a, b] = [(); 2].map(|()| rng.random::<i128>() >> rng.random_range(1..127));
            assert_additive(a, b);
            assert_additive(a as i64 >> 1, b as i64 >> 1);
            assert_additive(IBig::from(a) << 100, IBig::from(b).pow(3));
        }
    }

    #[test]
    fn big_integers_round_down_like_primitives() {
        for value in [-70_001_i64, -65_536, -1, 0, 5, 1 << 40] {
            assert_eq!(IBig::from(value).coarse(3), value.coarse(3));
            assert_eq!(IBig::from(value).residue(97), value.residue(97));
        }
    }
}
