//! Gathers values into a list.

use super::spelling::Value;
use crate::input::error::{Fault, Result};
use crate::number::{List, Number, Scaled, Word};
use dashu_int::UBig;

pub(crate) const MAX_VALUES: usize = 100_000_000;

/// Keeps values as `i64`s over one power of ten, and those that do not fit beside them.
#[derive(Default)]
pub(crate) struct Builder {
    mantissas: Vec<i64>,
    places: u32,
    /// Every mantissa's magnitude, ORed: at least the largest.
    magnitude: u64,
    others: Vec<(usize, Number)>,
}

impl Builder {
    pub fn len(&self) -> usize {
        self.mantissas.len()
    }

    /// The most digits that a value was written with after its point.
    pub fn decimals(&self) -> u32 {
        self.places
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value) -> Result {
        match value {
            Value::Short { mantissa, places }
                if places == self.places && self.len() < MAX_VALUES =>
            {
                self.push_mantissa(mantissa);
                Ok(())
            }
            value => self.push_unusual(value),
        }
    }

    #[inline(always)]
    fn push_mantissa(&mut self, mantissa: i64) {
        self.magnitude |= mantissa.unsigned_abs();
        self.mantissas.push(mantissa);
    }

    fn push_unusual(&mut self, value: Value) -> Result {
        if self.len() == MAX_VALUES {
            return Err(too_many());
        }
        let mantissa = match value {
            Value::Short { mantissa, places } => match self.aligned(mantissa, places) {
                Some(mantissa) => mantissa,
                None => self.set_aside(Value::Short { mantissa, places }.into_number()),
            },
            Value::Long(number) => self.set_aside(number),
        };
        self.push_mantissa(mantissa);
        Ok(())
    }

    /// Scales `mantissa` to the common number of decimal places, or raises that number by scaling the earlier
    /// mantissas. Returns `None` if either could overflow.
    fn aligned(&mut self, mantissa: i64, places: u32) -> Option<i64> {
        let factor = 10_i64.pow(places.abs_diff(self.places));
        if places <= self.places {
            return mantissa.checked_mul(factor);
        }
        self.magnitude = i64::try_from(self.magnitude)
            .ok()?
            .checked_mul(factor)?
            .unsigned_abs();
        self.mantissas
            .iter_mut()
            .for_each(|earlier| *earlier *= factor);
        self.places = places;
        Some(mantissa)
    }

    /// Keeps a `number` that does not fit in `others`, and returns a placeholder for its mantissa.
    fn set_aside(&mut self, number: Number) -> i64 {
        self.others.push((self.len(), number));
        0
    }

    pub fn finish(self) -> Result<List> {
        if self.others.is_empty() {
            return Ok(List::of_scaled(Scaled {
                numerators: i64::into_integers(self.mantissas),
                denominator: UBig::from(10_u64.pow(self.places)),
            }));
        }
        let mut others = self.others.into_iter().peekable();
        let numbers = self
            .mantissas
            .iter()
            .enumerate()
            .map(|(position, &mantissa)| {
                let other = others.next_if(|(place, _)| *place == position);
                other.map_or_else(
                    || {
                        Value::Short {
                            mantissa,
                            places: self.places,
                        }
                        .into_number()
                    },
                    |(_, number)| number,
                )
            });
        List::from_numbers(numbers).map_err(Fault::of)
    }
}

pub(crate) fn too_many() -> Fault {
    Fault::new(format!(
        "there are more values than the limit of {MAX_VALUES}"
    ))
}
