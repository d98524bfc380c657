//! An exact rational number, with its conversions, its arithmetic and its printing.

use super::{Count, literal};
use crate::error::{Error, excerpt};
use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::{fmt, str::FromStr};

/// An exact rational number of any size.
///
/// It parses from an integer, a decimal, an exponent form or a fraction. It prints as a plain
/// decimal where one is exact, and as a fraction otherwise.
///
/// ```
/// use threesum::Number;
/// assert_eq!("1.250e1".parse::<Number>()?.to_string(), "12.5");
/// assert_eq!("-2/6".parse::<Number>()?.to_string(), "-1/3");
/// assert_ne!(Number::try_from(0.1)?, "0.1".parse()?); // a float is its binary value
/// # Ok::<(), threesum::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(pub(crate) RBig);

impl Number {
    /// The value, if it is an integer that fits.
    pub fn to_i128(&self) -> Option<i128> {
        self.0
            .is_int()
            .then(|| i128::try_from(self.0.numerator()).ok())?
    }

    /// The fraction with this sign, numerator and denominator, least significant bytes first.
    ///
    /// # Errors
    /// If the denominator is zero.
    pub fn from_le_bytes(
        is_negative: bool,
        numerator: &[u8],
        denominator: &[u8],
    ) -> Result<Number, Error> {
        let [numerator, denominator] = [numerator, denominator].map(UBig::from_le_bytes);
        let numerator = IBig::from_parts(is_negative.into(), numerator);
        if denominator.is_zero() {
            return Err(Error::Number {
                text: excerpt(&format!("{numerator}/0")),
                cause: "divides by zero".to_owned(),
            });
        }
        Ok(Number(RBig::from_parts(numerator, denominator)))
    }

    /// The arguments of [`Number::from_le_bytes`] for this value, in lowest terms.
    pub fn to_le_bytes(&self) -> (bool, Vec<u8>, Vec<u8>) {
        let (numerator, denominator) = (self.0.numerator(), self.0.denominator());
        let magnitude = numerator.unsigned_abs().to_le_bytes();
        (
            *numerator < IBig::ZERO,
            magnitude.into(),
            denominator.to_le_bytes().into(),
        )
    }

    /// The value without its sign.
    #[must_use]
    pub fn abs(&self) -> Number {
        Number(dashu_base::Abs::abs(self.0.clone()))
    }

    /// The nearest float, which is infinite if the value is beyond its range.
    pub fn to_f64(&self) -> f64 {
        match self.0.is_int() {
            true => self.0.numerator().to_f64().value(),
            false => self.0.to_f64().value(),
        }
    }
}

macro_rules! arithmetic {
    ($($trait:ident $method:ident),*) => {$(
        impl std::ops::$trait for &Number {
            type Output = Number;

            fn $method(self, other: &Number) -> Number {
                Number((&self.0).$method(&other.0))
            }
        }
    )*};
}

arithmetic!(Add add, Sub sub, Mul mul);

macro_rules! from_integer {
    ($($type:ty),*) => {$(
        impl From<$type> for Number {
            fn from(value: $type) -> Self {
                Number(value.into())
            }
        }
    )*};
}

from_integer!(
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
);

impl From<Count> for Number {
    fn from(count: Count) -> Self {
        Number(count.0.into())
    }
}

impl TryFrom<f64> for Number {
    type Error = Error;

    /// Takes the float's exact binary value. NaN and the infinities are refused.
    fn try_from(value: f64) -> Result<Self, Error> {
        RBig::try_from(value)
            .map(Number)
            .map_err(|_| Error::Number {
                text: value.to_string(),
                cause: "is not a finite number".to_owned(),
            })
    }
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let refuse = |fault: literal::Fault| Error::Number {
            text: excerpt(text),
            cause: fault.to_string(),
        };
        literal::parse(text).map(Number).map_err(refuse)
    }
}

/// The number of digits after the point in `1 / denominator`; `None` if the digits never end.
fn decimal_places(denominator: &UBig) -> Option<usize> {
    let twos = denominator.trailing_zeros()?;
    let mut rest = denominator >> twos;
    let mut fives = 0;
    while &rest % 5_u8 == 0 {
        rest /= 5_u8;
        fives += 1;
    }
    rest.is_one().then_some(twos.max(fives))
}

/// Prints an integer, as an `i64` if it fits, because machine integers print several times as fast as big ones.
pub(super) fn write_integer(integer: &IBig, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match i64::try_from(integer) {
        Ok(small) => fmt::Display::fmt(&small, f),
        Err(_) => fmt::Display::fmt(integer, f),
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (numerator, denominator) = (self.0.numerator(), self.0.denominator());
        if denominator.is_one() {
            return write_integer(numerator, f);
        }
        let magnitude = numerator.unsigned_abs();
        let text = match decimal_places(denominator) {
            Some(places) => {
                let scaled = magnitude * (UBig::from(10_u8).pow(places) / denominator);
                let mut digits = format!("{scaled:0>width$}", width = places + 1);
                digits.insert(digits.len() - places, '.');
                digits
            }
            None => format!("{magnitude}/{denominator}"),
        };
        f.pad_integral(*numerator >= IBig::ZERO, "", &text)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
