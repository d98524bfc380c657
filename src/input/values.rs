//! What a reader gives, and how it is gathered.

use super::cell::Value;
use super::error::{Fault, Result};
use crate::number::{CommonDenominator, Integers, List, Number};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

pub(super) const MAX_VALUES: usize = 100_000_000;

/// The values of one input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The values, in the order of the input.
    pub list: List,
    /// Where each came from.
    pub origins: Origins,
    /// What was skipped, assumed or found doubtful. Show these to the user.
    pub notes: Vec<String>,
}

/// The line and label of each value, by its zero-based position.
#[derive(Clone, Debug, Default)]
pub struct Origins {
    lines: Vec<u32>,
    labels: Vec<Box<str>>,
}

impl Origins {
    /// The value's line, from 1. A NumPy file has no lines.
    pub fn line(&self, position: usize) -> Option<u32> {
        self.lines.get(position).copied()
    }

    /// The text of the [label column](super::Reader::label) in the value's row, as it stands.
    pub fn label(&self, position: usize) -> Option<&str> {
        self.labels.get(position).map(|label| &**label)
    }

    pub(super) fn push(&mut self, line: u32, label: Option<&str>) {
        self.lines.push(line);
        self.labels.extend(label.map(Box::from));
    }
}

/// Keeps values as `i64`s over one power of ten, and those that do not fit beside them.
#[derive(Default)]
pub(super) struct Builder {
    mantissas: Vec<i64>,
    places: u32,
    /// Every mantissa's magnitude, ORed: at least the largest.
    magnitude: u64,
    others: Vec<(usize, Number)>,
    common: CommonDenominator,
}

fn decimal(mantissa: i64, places: u32) -> Number {
    Number(RBig::from_parts(
        mantissa.into(),
        UBig::from(10_u64.pow(places)),
    ))
}

impl Builder {
    pub fn len(&self) -> usize {
        self.mantissas.len()
    }

    #[inline]
    pub fn push(&mut self, value: Value) -> Result {
        if self.len() == MAX_VALUES {
            return Err(too_many());
        }
        let mantissa = match value {
            Value::Short { mantissa, places } if places == self.places => mantissa,
            Value::Short { mantissa, places } => match self.aligned(mantissa, places) {
                Some(mantissa) => mantissa,
                None => self.set_aside(decimal(mantissa, places))?,
            },
            Value::Long(number) => self.set_aside(number)?,
        };
        self.magnitude |= mantissa.unsigned_abs();
        self.mantissas.push(mantissa);
        Ok(())
    }

    /// The mantissa at the common number of places, which grows if that is safe.
    fn aligned(&mut self, mantissa: i64, places: u32) -> Option<i64> {
        let factor = 10_i64.pow(places.abs_diff(self.places));
        if places < self.places {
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

    /// Returns the mantissa that holds its place.
    fn set_aside(&mut self, number: Number) -> Result<i64> {
        self.common
            .admit(&number)
            .and_then(|()| self.common.check_size(self.len()))
            .map_err(Fault::new)?;
        self.others.push((self.len(), number));
        Ok(0)
    }

    pub fn finish(mut self) -> Result<List> {
        let unit = decimal(1, self.places);
        self.common
            .admit(&unit)
            .and_then(|()| self.common.check_size(self.len()))
            .map_err(Fault::new)?;
        let numerators = if self.others.is_empty() {
            Integers::Narrow(self.mantissas)
        } else {
            let unit = self.common.numerator(&unit);
            let mut numerators: Vec<IBig> = self
                .mantissas
                .into_iter()
                .map(|mantissa| &unit * mantissa)
                .collect();
            for (position, number) in self.others {
                numerators[position] = self.common.numerator(&number);
            }
            Integers::narrowest(&numerators)
        };
        Ok(List {
            numerators,
            denominator: self.common.denominator,
        })
    }
}

pub(super) fn too_many() -> Fault {
    Fault::new(format!(
        "there are more values than the limit of {MAX_VALUES}"
    ))
}
