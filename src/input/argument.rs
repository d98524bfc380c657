//! Text that goes with a file: a number such as a target, in any spelling that a file may use, or a
//! part of a sheet.

use super::cells::{Cells, corner};
use super::error::{Fault, ReadError};
use super::numbers::spelling::{Bare, Value};
use super::options::DecimalMark;
use super::values::Input;
use crate::error::excerpt;
use crate::message::{Message, Remedy, message};
use crate::number::{Number, literal};
use std::str::FromStr;

/// Reads `text` in the number style of the `inputs` that it goes with. `name` is for messages.
///
/// ```
/// use threesum::input::{Reader, read_number};
/// let input = Reader::new().read("amounts", "1.000,50 €\n2,25 €\n".as_bytes())?;
/// assert_eq!(read_number("target", "1.002 €", &[&input])?.to_string(), "1002");
/// assert!(read_number("target", "1,002", &[]).is_err());
/// # Ok::<(), threesum::input::ReadError>(())
/// ```
///
/// # Errors
/// If it is no number, or could be two different ones and the inputs do not settle which.
pub fn read_number(name: &str, text: &str, inputs: &[&Input]) -> Result<Number, ReadError> {
    let mut marks = inputs.iter().filter_map(|input| input.decimal_mark);
    let style = marks
        .next()
        .filter(|first| marks.all(|mark| mark == *first));
    // Windows' cmd does not remove single quotes from an argument, so they are removed here.
    let text = text
        .trim()
        .strip_prefix('\'')
        .and_then(|text| text.strip_suffix('\''))
        .unwrap_or(text);
    let bare = Bare::of(text);
    let plain: Option<Number> = text.trim().parse().ok();
    // Where values have three decimals, `6.912` is more likely one of their sums than 6912.
    let has_fine_values = || {
        let is_fine = |value: Number| !(&value * &Number::from(100)).0.is_int();
        inputs.iter().any(|input| input.list.iter().any(is_fine))
    };
    let refuse = |cause: Message| ReadError {
        name: name.to_owned(),
        fault: Fault::new(message!["`", excerpt(text), "` ", cause]),
    };
    let readings = [DecimalMark::Point, DecimalMark::Comma]
        .map(|mark| bare.value(mark).map(Value::into_number));
    match (readings, style) {
        ([Ok(point), Ok(comma)], _) if point == comma => Ok(point),
        ([Ok(_), Ok(comma)], Some(DecimalMark::Comma)) => {
            Ok(plain.filter(|_| has_fine_values()).unwrap_or(comma))
        }
        ([Ok(point), Err(_)], _) | ([Ok(point), Ok(_)], Some(DecimalMark::Point)) => Ok(point),
        ([Ok(_), Ok(_)], None) => plain.ok_or_else(|| {
            refuse(message![
                "is ambiguous: its mark may separate thousands or decimals, ",
                "and no file settles it; use ",
                Remedy::DecimalPoint,
                " or ",
                Remedy::DecimalComma
            ])
        }),
        ([Err(_), Ok(_)], Some(DecimalMark::Point)) => {
            let cause = "is not a number with a decimal point, which the file's values have";
            Err(refuse(cause.into()))
        }
        ([Err(_), Ok(comma)], _) => Ok(comma),
        ([Err(literal::Fault::Syntax), Err(fault)] | [Err(fault), Err(_)], _) => {
            plain.ok_or_else(|| refuse(message!["{fault}"]))
        }
    }
}

impl FromStr for Cells {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Cells, ReadError> {
        let (first, last) = text.split_once(':').unwrap_or((text, text));
        let cells = corner(first.trim())
            .zip(corner(last.trim()))
            .map(|(first, last)| {
                let [rows, columns] = [0, 1].map(|axis| {
                    first[axis].unwrap_or(0)..last[axis].map_or(u32::MAX, |last| last + 1)
                });
                Cells { rows, columns }
            });
        cells
            .filter(|cells| !cells.rows.is_empty() && !cells.columns.is_empty())
            .ok_or_else(|| ReadError {
                name: excerpt(text),
                fault: Fault::new("expected the top left and the bottom right cell, as in A3:D20"),
            })
    }
}
