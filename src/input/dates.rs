//! A column of dates, which decides for itself whether the day or the month comes first.

use super::error::{Fault, ReadError, Result};
use super::spelling::is_blank;
use super::values::Input;
use crate::error::excerpt;
use chrono::{Datelike, Month, NaiveDate};

/// A year of two digits is in the hundred years from this one.
const CENTURY_START: i32 = 1970;

/// The order in a date such as `03/04/2026`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// It is the third of April.
    DayFirst,
    /// It is the fourth of March.
    MonthFirst,
}

/// Each value's [date](super::Reader::date), in days from 1 January of the year 1, or `None` for an empty
/// cell. A time of day is ignored. `name` is for messages.
///
/// ```
/// use threesum::input::{Reader, read_dates};
/// let table = "when,amount\n30/03/2026,5\n2 Apr 2026,7\n2026-04-03T09:30,9\n";
/// let input = Reader::new().date("when".parse().unwrap()).read("table", table.as_bytes())?;
/// assert_eq!(read_dates("table", &input, None)?, [739705, 739708, 739709].map(Some));
/// # Ok::<(), threesum::input::ReadError>(())
/// ```
///
/// # Errors
/// If a cell is no date, or no `order` is given and the column does not show one that matters.
pub fn read_dates(
    name: &str,
    input: &Input,
    order: Option<DateOrder>,
) -> std::result::Result<Vec<Option<i32>>, ReadError> {
    column(input, order).map_err(|fault| ReadError {
        name: name.to_owned(),
        fault,
    })
}

fn column(input: &Input, order: Option<DateOrder>) -> Result<Vec<Option<i32>>> {
    let text = |position| input.origins.date(position).unwrap_or_default();
    let fault = |position, cause: &str| {
        Fault::at(
            input.origins.line(position).unwrap_or_default(),
            format!("`{}` {cause}", excerpt(text(position))),
        )
    };
    // An error is the first position that is no date in this order.
    let in_order = |order| -> std::result::Result<Vec<Option<i32>>, usize> {
        let day = |position| {
            if is_blank(text(position)) {
                Ok(None)
            } else {
                date(text(position), order).map(Some).ok_or(position)
            }
        };
        (0..input.list.len()).map(day).collect()
    };
    if let Some(order) = order {
        return in_order(order)
            .map_err(|position| fault(position, "is no date in the order that was given"));
    }
    match [DateOrder::DayFirst, DateOrder::MonthFirst].map(in_order) {
        [Ok(one), Ok(other)] => {
            match one.iter().zip(&other).position(|(one, other)| one != other) {
                Some(position) => Err(fault(
                    position,
                    "is ambiguous, and no other date settles it; pass DateOrder::DayFirst or DateOrder::MonthFirst",
                )),
                None => Ok(one),
            }
        }
        [Ok(dates), Err(_)] | [Err(_), Ok(dates)] => Ok(dates),
        [Err(one), Err(other)] => Err(fault(
            one.max(other),
            "is no date, or not in the order of those before it",
        )),
    }
}

fn date(text: &str, order: DateOrder) -> Option<i32> {
    // A time starts with the digits before the first colon.
    let text = text.split_once(':').map_or(text, |(before, _)| {
        before
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .trim_end_matches('T')
    });
    let parts: Vec<&str> = text
        .split(['-', '/', '.', ',', ' '])
        .filter(|part| !part.is_empty())
        .collect();
    let is_named = |part: &str| part.starts_with(char::is_alphabetic);
    let [year, month, day] = match parts[..] {
        [digits] if digits.len() == 8 => [digits.get(..4)?, digits.get(4..6)?, digits.get(6..)?],
        [year, month, day] if year.len() == 4 && !is_named(year) => [year, month, day],
        [month, day, year]
            if is_named(month) || (order == DateOrder::MonthFirst && !is_named(day)) =>
        {
            [year, month, day]
        }
        [day, month, year] => [year, month, day],
        _ => return None,
    };
    let month = month
        .parse()
        .or_else(|_| month.parse().map(|named: Month| named.number_from_month()))
        .ok()?;
    let year = match (year.len(), year.parse::<i32>().ok()?) {
        (2, short) => CENTURY_START + (short - CENTURY_START).rem_euclid(100),
        (4, year) => year,
        _ => return None,
    };
    Some(NaiveDate::from_ymd_opt(year, month, day.parse().ok()?)?.num_days_from_ce())
}
