//! What a reader gives, with where each value came from.

use super::error::{Fault, Result};
use super::options::{DecimalMark, SIDES, Side};
use crate::Message;
use crate::number::{List, Number};

/// The delimiter of a table that has none. It is ASCII's unit separator, which no text of numbers holds.
pub(super) const NONE: u8 = 0x1f;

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
    /// The same notes, for a program that has its own names for the reader's options.
    pub messages: Vec<Message>,
    /// The currencies or units that the values are marked with, as they are written.
    pub currencies: Vec<String>,
    /// The decimal mark, if it was given or the values show it.
    pub decimal_mark: Option<DecimalMark>,
    /// The most digits that a value has after its decimal mark, as written: 2 for `310.40`.
    pub decimals: u32,
    /// How many copies each value stands for, if [a column](super::Reader::quantity) says so.
    pub quantities: Option<Vec<u64>>,
    /// A table's columns, each with its number and its header, which may be empty. A list has none.
    pub columns: Vec<(usize, String)>,
    /// The indices in `columns` of the columns that the values are from.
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
            messages: Vec::new(),
            currencies: Vec::new(),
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
            List::from_numbers(values.into_iter().map(|(_, value)| value)).map_err(Fault::of)?;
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
