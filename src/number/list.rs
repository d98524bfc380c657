//! A list of exact values. They are stored as integers over one common denominator if that denominator is short, and as
//! separate fractions otherwise.

use super::{Number, Word, gcd};
use crate::error::Error;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use std::{any::Any, sync::Arc};

/// The most bytes that a list of big integers may take. One tiny value makes the common denominator huge, and with it
/// the numerators of all the other values.
const MAX_BIG_BYTES: u64 = 4 << 30;
/// A common denominator is used unless it has over this many bits more than twice the bits of the longest denominator
/// among the values.
const SPARE_DENOMINATOR_BITS: usize = 64;

/// Integers in the narrowest type that holds them all.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Integers {
    Narrow(Arc<Vec<i64>>),
    Wide(Arc<Vec<i128>>),
    Big(Arc<Vec<IBig>>),
}

/// Evaluates `$body` with `$values` bound to the vector inside, whatever its type.
macro_rules! with_integers {
    ($integers:expr, $values:ident => $body:expr) => {
        match $integers {
            $crate::number::Integers::Narrow($values) => $body,
            $crate::number::Integers::Wide($values) => $body,
            $crate::number::Integers::Big($values) => $body,
        }
    };
}
pub(crate) use with_integers;

impl Integers {
    pub fn narrowest<W: Word>(values: &[W]) -> Integers {
        fn all<W: Word, T: Word>(values: &[W]) -> Option<Vec<T>> {
            values.iter().map(Word::convert).collect()
        }
        (all(values).map(i64::into_integers))
            .or_else(|| all(values).map(i128::into_integers))
            .unwrap_or_else(|| IBig::into_integers(values.iter().map(Word::to_big).collect()))
    }

    /// The values themselves, if they have this type.
    pub fn shared<W: Word>(&self) -> Option<Arc<Vec<W>>> {
        with_integers!(self, values => (values as &dyn Any).downcast_ref().cloned())
    }

    pub fn len(&self) -> usize {
        with_integers!(self, values => values.len())
    }

    pub fn get(&self, index: usize) -> Option<IBig> {
        with_integers!(self, values => values.get(index).map(Word::to_big))
    }
}

/// Values as integers over one denominator.
#[derive(Clone, Debug)]
pub(crate) struct Scaled {
    pub numerators: Integers,
    pub denominator: UBig,
}

/// Refuses a list of `values` integers with `bits` bits in all, if it is past the limit or the system cannot hold it.
/// The integers are allocated one by one, and running out of memory halfway would end the process.
fn check_size(values: usize, bits: u64) -> Result<(), Error> {
    // Room for twice the list's bytes is needed, because solving makes a sorted copy.
    let is_held = || {
        let bytes = usize::try_from(bits / 4).unwrap_or(usize::MAX);
        std::hint::black_box(&mut Vec::<u8>::new())
            .try_reserve_exact(bytes)
            .is_ok()
    };
    let limit = match bits / 8 {
        bytes if bytes > MAX_BIG_BYTES => "4 GiB",
        _ if !is_held() => "the memory that is left",
        _ => return Ok(()),
    };
    Err(Error::TooLarge(format!(
        "{values} values over their common denominator take more than {limit}"
    )))
}

impl Scaled {
    /// Multiplies each value by `denominator` and rounds down. A result that would be too large is refused before it is
    /// made.
    pub fn of(values: &[RBig], denominator: UBig) -> Result<Scaled, Error> {
        let numerator_bits = values.iter().map(|value| value.numerator().bits() as u64);
        let bits =
            numerator_bits.sum::<u64>() + values.len() as u64 * denominator.as_ibig().bits() as u64;
        check_size(values.len(), bits)?;
        let scaled = |value: &RBig| {
            let product = value.numerator() * &denominator;
            dashu_base::DivEuclid::div_euclid(product, value.denominator().as_ibig())
        };
        let numerators: Vec<IBig> = values.iter().map(scaled).collect();
        Ok(Scaled {
            numerators: Integers::narrowest(&numerators),
            denominator,
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Values {
    Scaled(Arc<Scaled>),
    /// The values as separate fractions, for when their common denominator is far longer than any of their own, or
    /// makes the list too large.
    Fractions(Arc<[RBig]>),
}

/// The least common denominator, unless it has more than `most_bits`.
pub(crate) fn common_denominator(values: &[RBig], most_bits: usize) -> Option<UBig> {
    values.iter().try_fold(UBig::ONE, |common, value| {
        let denominator = value.denominator();
        if (&common % denominator).is_zero() {
            return Some(common);
        }
        let shared = gcd(common.as_ibig(), denominator.as_ibig()).into_parts().1;
        Some(common * (denominator / shared)).filter(|common| common.as_ibig().bits() <= most_bits)
    })
}

/// The bits in the longest denominator.
pub(crate) fn denominator_bits(values: &[RBig]) -> usize {
    let bits = values
        .iter()
        .map(|value| value.denominator().as_ibig().bits());
    bits.max().unwrap_or(0)
}

/// A list of exact values, in the order they were given. Clones share their values.
///
/// Integers convert with `From`, and any iterator of integers or [`Number`]s collects into a list.
/// Floats go through [`List::from_floats`]. Decimals are scaled to integers once, so they solve at
/// integer speed.
///
/// ```
/// use threesum::{List, Problem, Solver};
/// let squares: List = (1..=20).map(|root| root * root).collect();
/// assert_eq!(Solver::new().count(&Problem::new(squares).coefficients([1, 1, -1]))?, 6);
/// # Ok::<(), threesum::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct List(pub(crate) Values);

impl List {
    /// A list of any exact values.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the values would take more than 4 GiB over their common denominator.
    pub fn from_numbers(numbers: impl IntoIterator<Item = Number>) -> Result<List, Error> {
        let values: Vec<RBig> = numbers.into_iter().map(|number| number.0).collect();
        Ok(List::scale(&values)?.unwrap_or_else(|| List(Values::Fractions(values.into()))))
    }

    /// Puts the values over their common denominator; `None` if that denominator is too long to be of use.
    fn scale(values: &[RBig]) -> Result<Option<List>, Error> {
        common_denominator(
            values,
            2 * denominator_bits(values) + SPARE_DENOMINATOR_BITS,
        )
        .map(|denominator| Scaled::of(values, denominator).map(List::of_scaled))
        .transpose()
    }

    /// A list of floats, each at its exact binary value.
    ///
    /// # Errors
    /// [`Error::Number`] for NaN or an infinity, and [`Error::TooLarge`] as for [`List::from_numbers`].
    pub fn from_floats(floats: &[f64]) -> Result<List, Error> {
        if let Some(&odd) = floats.iter().find(|float| !float.is_finite()) {
            Number::try_from(odd)?;
        }
        let parts = || floats.iter().map(|&float| odd_parts(float));
        let lowest = parts().map(|(_, exponent)| exponent).fold(0, i32::min);
        let shift = |exponent: i32| (exponent - lowest) as usize;
        let bits = parts().map(|(odd, exponent)| odd.bits() + shift(exponent));
        let numerators = match bits.max() {
            None | Some(..=127) => Integers::narrowest(&Vec::from_iter(
                parts().map(|(odd, exponent)| i128::from(odd) << shift(exponent)),
            )),
            Some(_) => {
                let spans = parts()
                    .filter(|&(odd, _)| odd != 0)
                    .map(|(_, exponent)| shift(exponent) as u64);
                check_size(floats.len(), spans.sum())?;
                let scaled = |(odd, exponent)| IBig::from(odd) << shift(exponent);
                IBig::into_integers(parts().map(scaled).collect())
            }
        };
        Ok(List::of_scaled(Scaled {
            numerators,
            denominator: UBig::ONE << shift(0),
        }))
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        match &self.0 {
            Values::Scaled(scaled) => scaled.numerators.len(),
            Values::Fractions(values) => values.len(),
        }
    }

    /// Whether there is no value.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value at a zero-based position.
    pub fn get(&self, position: usize) -> Option<Number> {
        Some(Number(match &self.0 {
            Values::Scaled(scaled) if scaled.denominator.is_one() => {
                scaled.numerators.get(position)?.into()
            }
            Values::Scaled(scaled) => {
                RBig::from_parts(scaled.numerators.get(position)?, scaled.denominator.clone())
            }
            Values::Fractions(values) => values.get(position)?.clone(),
        }))
    }

    /// The values in order.
    pub fn iter(&self) -> impl Iterator<Item = Number> {
        (0..self.len()).filter_map(|position| self.get(position))
    }

    #[cfg(feature = "input")]
    pub(crate) fn sum(&self) -> Number {
        Number(match &self.0 {
            Values::Scaled(scaled) => {
                let sum = (0..self.len())
                    .filter_map(|position| scaled.numerators.get(position))
                    .sum();
                RBig::from_parts(sum, scaled.denominator.clone())
            }
            Values::Fractions(values) => values.iter().fold(RBig::ZERO, |sum, value| sum + value),
        })
    }

    /// The values, if all are integers that fit an `i64`.
    pub(crate) fn as_narrow_integers(&self) -> Option<&[i64]> {
        match &self.0 {
            Values::Scaled(scaled) if scaled.denominator.is_one() => match &scaled.numerators {
                Integers::Narrow(values) => Some(values),
                _ => None,
            },
            _ => None,
        }
    }

    pub(crate) fn of_scaled(scaled: Scaled) -> List {
        List(Values::Scaled(Arc::new(scaled)))
    }

    fn of_integers(numerators: Integers) -> List {
        List::of_scaled(Scaled {
            numerators,
            denominator: UBig::ONE,
        })
    }
}

/// A finite float as an odd integer, or zero, times a power of two.
fn odd_parts(float: f64) -> (i64, i32) {
    match dashu_base::FloatEncoding::decode(float) {
        Ok((mantissa, exponent)) if mantissa != 0 => {
            let zeros = i64::trailing_zeros(mantissa);
            (mantissa >> zeros, i32::from(exponent) + zeros as i32)
        }
        _ => (0, 0),
    }
}

impl<N: Into<Number>> FromIterator<N> for List {
    /// Unlike [`List::from_numbers`], this leaves it to the solver to refuse a list that is too large.
    fn from_iter<I: IntoIterator<Item = N>>(numbers: I) -> List {
        let values: Vec<RBig> = numbers.into_iter().map(|number| number.into().0).collect();
        (List::scale(&values).ok().flatten())
            .unwrap_or_else(|| List(Values::Fractions(values.into())))
    }
}

impl From<Vec<i64>> for List {
    fn from(values: Vec<i64>) -> List {
        List::of_integers(i64::into_integers(values))
    }
}

impl From<Vec<i32>> for List {
    fn from(values: Vec<i32>) -> List {
        List::from(values.into_iter().map(i64::from).collect::<Vec<_>>())
    }
}

impl From<Vec<i128>> for List {
    fn from(values: Vec<i128>) -> List {
        List::of_integers(Integers::narrowest(&values))
    }
}

impl<T: Copy> From<&[T]> for List
where
    List: From<Vec<T>>,
{
    fn from(values: &[T]) -> List {
        values.to_vec().into()
    }
}

impl<T, const N: usize> From<[T; N]> for List
where
    List: From<Vec<T>>,
{
    fn from(values: [T; N]) -> List {
        Vec::from(values).into()
    }
}
