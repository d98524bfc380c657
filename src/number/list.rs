//! A list of exact values, stored as integers over one denominator.

use super::{Number, Word, gcd};
use crate::error::{Error, excerpt};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// Bits in a common denominator: room for the smallest literal, 10^-4000.
const MAX_DENOMINATOR_BITS: usize = 16_384;
/// Bytes in a list of big integers. One tiny value scales up all the others.
const MAX_BIG_BYTES: u64 = 4 << 30;

/// Integers in the narrowest type that holds them all.
#[derive(Clone, Debug)]
pub(crate) enum Integers {
    Narrow(Vec<i64>),
    Wide(Vec<i128>),
    Big(Vec<IBig>),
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
        (all(values).map(Integers::Narrow))
            .or_else(|| all(values).map(Integers::Wide))
            .unwrap_or_else(|| Integers::Big(values.iter().map(Word::to_big).collect()))
    }

    pub fn len(&self) -> usize {
        with_integers!(self, values => values.len())
    }

    pub fn get(&self, index: usize) -> Option<IBig> {
        with_integers!(self, values => values.get(index).map(Word::to_big))
    }
}

/// A list of exact values, in the order they were given.
///
/// Integers convert with `From`; other values go through [`List::from_numbers`] or
/// [`List::from_floats`]. Decimals are scaled to integers once, so they solve at integer speed.
#[derive(Clone, Debug)]
pub struct List {
    pub(crate) numerators: Integers,
    pub(crate) denominator: UBig,
}

impl List {
    /// A list of any exact values.
    ///
    /// # Errors
    /// [`Error::Number`] names the value that takes the common denominator past 16,384 bits;
    /// [`Error::TooLarge`] if the values would take more than 4 GiB over that denominator.
    pub fn from_numbers(numbers: impl IntoIterator<Item = Number>) -> Result<List, Error> {
        let numbers: Vec<Number> = numbers.into_iter().collect();
        let mut common = CommonDenominator::default();
        numbers.iter().try_for_each(|number| common.admit(number))?;
        common.check_size(numbers.len())?;
        let numerators: Vec<IBig> = numbers
            .into_iter()
            .map(|number| common.numerator(&number))
            .collect();
        Ok(List {
            numerators: Integers::narrowest(&numerators),
            denominator: common.denominator,
        })
    }

    /// A list of floats, each at its exact binary value.
    ///
    /// # Errors
    /// [`Error::Number`] for NaN or an infinity.
    pub fn from_floats(floats: &[f64]) -> Result<List, Error> {
        let numbers = floats.iter().map(|&float| Number::try_from(float));
        List::from_numbers(numbers.collect::<Result<Vec<_>, _>>()?)
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.numerators.len()
    }

    /// Whether there is no value.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value at a zero-based position.
    pub fn get(&self, position: usize) -> Option<Number> {
        let numerator = self.numerators.get(position)?;
        Some(Number(RBig::from_parts(
            numerator,
            self.denominator.clone(),
        )))
    }

    /// The values in order.
    pub fn iter(&self) -> impl Iterator<Item = Number> {
        (0..self.len()).filter_map(|position| self.get(position))
    }

    fn of_integers(numerators: Integers) -> List {
        List {
            numerators,
            denominator: UBig::ONE,
        }
    }
}

impl From<Vec<i64>> for List {
    fn from(values: Vec<i64>) -> List {
        List::of_integers(Integers::Narrow(values))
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

/// The least common denominator of the values admitted so far, within the limits.
pub(crate) struct CommonDenominator {
    pub denominator: UBig,
    numerator_bits: u64,
}

impl Default for CommonDenominator {
    fn default() -> Self {
        CommonDenominator {
            denominator: UBig::ONE,
            numerator_bits: 0,
        }
    }
}

impl CommonDenominator {
    pub fn admit(&mut self, number: &Number) -> Result<(), Error> {
        let denominator = number.0.denominator();
        if !(&self.denominator % denominator).is_zero() {
            let shared = gcd(self.denominator.as_ibig(), denominator.as_ibig())
                .into_parts()
                .1;
            self.denominator *= denominator / shared;
        }
        if self.denominator.as_ibig().bits() > MAX_DENOMINATOR_BITS {
            let cause =
                format!("takes the list's common denominator past {MAX_DENOMINATOR_BITS} bits");
            return Err(Error::Number {
                text: excerpt(&number.to_string()),
                cause,
            });
        }
        self.numerator_bits += number.0.numerator().bits() as u64;
        Ok(())
    }

    /// Refuses, before it is made, a list of `values` that would be too large once scaled.
    pub fn check_size(&self, values: usize) -> Result<(), Error> {
        let bytes =
            (self.numerator_bits + values as u64 * self.denominator.as_ibig().bits() as u64) / 8;
        if bytes > MAX_BIG_BYTES {
            let size =
                format!("{values} values over their common denominator take more than 4 GiB");
            return Err(Error::TooLarge(size));
        }
        Ok(())
    }

    /// The numerator of an admitted `number` over the common denominator.
    pub fn numerator(&self, number: &Number) -> IBig {
        number.0.numerator() * (&self.denominator / number.0.denominator())
    }
}
