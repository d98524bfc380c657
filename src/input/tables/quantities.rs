//! The column that says how many copies each row stands for.

use crate::error::excerpt;
use crate::input::error::{Fault, Result};
use crate::input::numbers::number_style::{self, CellVisitor, TextCell};
use crate::input::options::{Reader, Side};
use crate::input::values::Input;

pub(crate) fn read(input: &Input, reader: &Reader) -> Result<Vec<u64>> {
    let cell = |position| {
        let text = input
            .origins
            .side(Side::Quantity, position)
            .unwrap_or_default();
        TextCell::new(text, input.origins.line(position).unwrap_or_default())
    };
    let cells = |visit: CellVisitor| {
        (0..input.list.len())
            .map(cell)
            .try_for_each(|cell| match cell.text {
                "" => Err(Fault::at(cell.line, "the quantity is missing")),
                _ => visit(cell),
            })
    };
    // `1,000` is a thousand beside prices such as `2.50`.
    let plain = Reader::new();
    let in_style = Reader {
        decimal_mark: reader.decimal_mark.or(input.decimal_mark),
        ..Reader::new()
    };
    let numbers = number_style::read(&cells, &in_style, false)
        .or_else(|_| number_style::read(&cells, &plain, false))?
        .list;
    let quantity = |(position, number): (usize, crate::Number)| {
        let whole = number
            .0
            .is_int()
            .then(|| u64::try_from(number.0.numerator()).ok());
        whole.flatten().ok_or_else(|| {
            let TextCell { text, line, .. } = cell(position);
            Fault::at(
                line,
                format!(
                    "`{}` is no quantity: that is a whole number from 0 to 2^64 - 1",
                    excerpt(text)
                ),
            )
        })
    };
    numbers.iter().enumerate().map(quantity).collect()
}
