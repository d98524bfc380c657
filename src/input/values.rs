//! What a reader gives, and how it is gathered.

use super::error::{Fault, Result};
use super::options::{DecimalMark, SIDES, Side};
use super::records::NONE;
use super::spelling::Value;
use crate::number::{List, Number, Scaled, Word};
use dashu_int::UBig;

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
    /// The decimal mark, if it was given or the values show it.
    pub decimal_mark: Option<DecimalMark>,
    /// The most digits that a value has after its decimal mark, as written: 2 for `310.40`.
    pub decimals: u32,
    /// How many copies each value stands for, if [a column](super::Reader::quantity) says so.
    pub quantities: Option<Vec<u64>>,
    /// A table's columns, each with its number and its header, which may be empty. A list has none.
    pub columns: Vec<(usize, String)>,
    /// The places among those of the columns that the values are from.
    pub amount_columns: Vec<usize>,
}

/// The texts that are kept beside one value.
pub(super) type Sides<'a> = [Option<&'a str>; SIDES];

impl Input {
    pub(super) fn of(list: List, origins: Origins) -> Input {
        Input {
            list,
            origins,
            notes: Vec::new(),
            decimal_mark: None,
            decimals: 0,
            quantities: None,
            columns: Vec::new(),
            amount_columns: Vec::new(),
        }
    }

    /// The same input with these values, each with the position whose origin it takes.
    pub(super) fn rebuilt(self, values: Vec<(usize, Number)>) -> Result<Input> {
        let mut origins = Origins::default();
        for &(position, _) in &values {
            let sides = self
                .origins
                .sides
                .each_ref()
                .map(|texts| texts.get(position).map(|text| &**text));
            origins.push(
                self.origins.line(position).unwrap_or_default(),
                Some(&sides),
            );
        }
        let list =
            List::from_numbers(values.into_iter().map(|(_, value)| value)).map_err(Fault::new)?;
        Ok(Input {
            list,
            origins,
            ..self
        })
    }
}

/// The line, and the texts beside it, of each value, by its zero-based position.
#[derive(Clone, Debug, Default)]
pub struct Origins {
    pub(super) lines: Vec<u32>,
    sides: [Vec<Box<str>>; SIDES],
}

impl Origins {
    /// The value's line, from 1. A NumPy file has no lines.
    pub fn line(&self, position: usize) -> Option<u32> {
        self.lines.get(position).copied()
    }

    /// The text of the [label column](super::Reader::label) in the value's row, as it stands.
    pub fn label(&self, position: usize) -> Option<&str> {
        self.side(Side::Label, position)
    }

    /// The same for the [group column](super::Reader::group).
    pub fn group(&self, position: usize) -> Option<&str> {
        self.side(Side::Group, position)
    }

    /// The same for the [date column](super::Reader::date).
    pub fn date(&self, position: usize) -> Option<&str> {
        self.side(Side::Date, position)
    }

    /// The same for the [reference column](super::Reader::reference).
    pub fn reference(&self, position: usize) -> Option<&str> {
        self.side(Side::Reference, position)
    }

    /// The same for the [memo column](super::Reader::memo).
    pub fn memo(&self, position: usize) -> Option<&str> {
        self.side(Side::Memo, position)
    }

    /// The cells of the value's row in a table, if [they were kept](super::Reader::keep_rows).
    pub fn row(&self, position: usize) -> Option<impl Iterator<Item = &str>> {
        Some(self.side(Side::Row, position)?.split(char::from(NONE)))
    }

    pub(super) fn side(&self, side: Side, position: usize) -> Option<&str> {
        self.sides[side as usize].get(position).map(|text| &**text)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, line: u32, sides: Option<&Sides>) {
        self.lines.push(line);
        if let Some(sides) = sides {
            for (texts, text) in self.sides.iter_mut().zip(sides) {
                texts.extend(text.map(Box::from));
            }
        }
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

    /// The mantissa at the common number of places, which grows if that is safe.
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

    /// Returns the mantissa that holds its place.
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
        List::from_numbers(numbers).map_err(Fault::new)
    }
}

pub(super) fn too_many() -> Fault {
    Fault::new(format!(
        "there are more values than the limit of {MAX_VALUES}"
    ))
}
