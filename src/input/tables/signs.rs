//! Amounts whose sign is kept in another column: a column to subtract, or one that says debit or credit.

use crate::error::excerpt;
use crate::input::error::{Fault, Result};
use crate::input::numbers::number_style::{self, TextCell};
use crate::input::numbers::words::is_debit;
use crate::input::options::Reader;
use crate::input::values::Input;
use crate::message::{Message, Remedy, message};
use crate::number::Number;

/// One row's amount, with its cell in the column to subtract or in the column of signs.
pub(crate) struct SignedCell<'a> {
    pub amount: TextCell<'a>,
    pub other: Option<TextCell<'a>>,
}

/// Goes through a table's entries, as often as it is asked to.
pub(crate) type Entries<'a> = &'a dyn Fn(&mut dyn FnMut(SignedCell) -> Result) -> Result;

pub(crate) fn read(entries: Entries, reader: &Reader, has_semicolons: bool) -> Result<Input> {
    let amounts = |visit: number_style::CellVisitor| entries(&mut |entry| visit(entry.amount));
    match (&reader.minus_column, &reader.sign_column) {
        (None, None) => number_style::read(&amounts, reader, has_semicolons),
        (Some(_), None) if reader.has_count != Some(true) => {
            subtracted(entries, reader, has_semicolons)
        }
        (None, Some(_)) if reader.has_count != Some(true) => signed(
            entries,
            number_style::read(&amounts, reader, has_semicolons)?,
        ),
        _ => Err(Fault::new(message![
            "only one of ",
            Remedy::MinusColumn,
            ", ",
            Remedy::SignColumn,
            " and ",
            Remedy::SkipCount,
            " can be given"
        ])),
    }
}

/// Subtracts the other column from the amounts. Both columns are read as one, so that they share their number style.
fn subtracted(entries: Entries, reader: &Reader, has_semicolons: bool) -> Result<Input> {
    let both = |visit: number_style::CellVisitor| {
        entries(&mut |SignedCell { amount, other }| {
            let other = other.unwrap_or(TextCell::new("", amount.line));
            if amount.text.is_empty() && other.text.is_empty() {
                return visit(amount);
            }
            let or_zero = |cell: TextCell<'_>, visit: number_style::CellVisitor| {
                visit(TextCell {
                    text: if cell.text.is_empty() { "0" } else { cell.text },
                    sides: amount.sides,
                    ..cell
                })
            };
            or_zero(amount, visit)?;
            or_zero(other, visit)
        })
    };
    let mut input = number_style::read(&both, reader, has_semicolons)?;
    let values: Vec<Number> = input.list.iter().collect();
    let (zero, pairs) = (Number::default(), values.as_chunks::<2>().0);
    if pairs.iter().all(|[_, minus]| *minus <= zero)
        && let Some(line) = pairs
            .iter()
            .position(|[_, minus]| *minus < zero)
            .and_then(|pair| input.origins.line(2 * pair))
    {
        input.messages.push(
            message![
                "line {line}: the values of ",
                Remedy::MinusColumn,
                " are negative, so subtracting them adds"
            ]
            .warning(),
        );
    }
    input.rebuilt(
        pairs
            .iter()
            .enumerate()
            .map(|(pair, [plus, minus])| (2 * pair, plus - minus))
            .collect(),
    )
}

fn signed(entries: Entries, input: Input) -> Result<Input> {
    let (zero, mut debits) = (Number::default(), Vec::new());
    entries(&mut |SignedCell { amount, other }| {
        let word = other.map_or("", |other| other.text);
        if !amount.text.is_empty() {
            let is_zero = || input.list.get(debits.len()) == Some(zero.clone());
            let unknown = || {
                Fault::at(
                    amount.line,
                    format!(
                        "`{}` in the sign column says neither debit nor credit",
                        excerpt(word)
                    ),
                )
            };
            debits.push(
                is_debit(word)
                    .or_else(|| is_zero().then_some(false))
                    .ok_or_else(unknown)?,
            );
        }
        Ok(())
    })?;
    let values = || input.list.iter().zip(&debits);
    if values().all(|(value, &is_debit)| value == zero || (value < zero) == is_debit) {
        return Ok(input);
    }
    if let Some(position) = values().position(|(value, _)| value < zero) {
        let cause = "this amount has a sign of its own beside the sign column, and other rows do not; it may be a reversal";
        return Err(Fault::at(
            input.origins.line(position).unwrap_or_default(),
            cause,
        ));
    }
    let signed = values().map(|(value, &is_debit)| if is_debit { &zero - &value } else { value });
    let signed = signed.enumerate().collect();
    input.rebuilt(signed)
}

/// Finds a column that says debit in some rows, credit in others, and hardly anything else.
#[derive(Default)]
pub(crate) struct SignSearch(Vec<Tallies>);

#[derive(Clone, Default)]
struct Tallies {
    first_debit: Option<u32>,
    credits: usize,
    signs: usize,
    others: usize,
}

impl SignSearch {
    pub fn add<'a>(&mut self, line: u32, cells: impl Iterator<Item = (usize, &'a str)>) {
        /// A column with this many other words, and no sign, is not looked at again.
        const GIVE_UP: usize = 8;
        for (column, cell) in cells.filter(|(_, cell)| !cell.is_empty()) {
            self.0
                .resize(self.0.len().max(column + 1), Tallies::default());
            let tallies = &mut self.0[column];
            match (tallies.others < GIVE_UP + tallies.signs)
                .then(|| is_debit(cell))
                .flatten()
            {
                Some(true) => {
                    (tallies.signs, tallies.first_debit) =
                        (tallies.signs + 1, tallies.first_debit.or(Some(line)))
                }
                Some(false) => {
                    (tallies.signs, tallies.credits) = (tallies.signs + 1, tallies.credits + 1)
                }
                None => tallies.others += 1,
            }
        }
    }

    /// The warning for amounts that were read without such a column, unless they have signs of their own.
    pub fn warning(
        &self,
        input: &Input,
        reader: &Reader,
        describe: impl Fn(usize) -> String,
    ) -> Option<Message> {
        let (column, line) = self.0.iter().enumerate().find_map(|(column, tallies)| {
            let is_signs = tallies.credits > 0 && 4 * tallies.others <= tallies.signs;
            Some((column, tallies.first_debit.filter(|_| is_signs)?))
        })?;
        let is_unsigned = reader.other_column().is_none();
        (is_unsigned && input.list.iter().all(|value| value >= Number::default())).then(|| {
            let column = describe(column);
            message![
                "line {line}: column {column} seems to hold the signs, ",
                "but every value is read as positive; ",
                Remedy::SignColumn,
                " applies it"
            ]
            .warning()
        })
    }
}
