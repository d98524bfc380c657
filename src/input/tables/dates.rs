//! A column of dates, which decides for itself whether the day, the month or the year comes first.

use super::months;
use crate::error::excerpt;
use crate::input::error::{Fault, ReadError, Result};
use crate::input::numbers::spelling::is_blank;
use crate::input::values::Input;
use crate::message::{Message, Remedy, message};
use crate::number::literal::is_digits;
use chrono::{Datelike, NaiveDate};
use std::cmp::Ordering;
use std::collections::HashSet;
use std::ops::RangeInclusive;

/// A year of two digits is in the hundred years from this one.
const CENTURY_START: i32 = 1970;
/// Dates within so many days of another file's are near them. A wrong order moves a date by about a year or more.
const NEAR: i32 = 180;

/// The order in a date such as `03/04/2026`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// `03/04/2026` is the third of April.
    DayFirst,
    /// `03/04/2026` is the fourth of March.
    MonthFirst,
    /// `26/03/14` is the fourteenth of March 2026.
    YearFirst,
}

/// Each value's [date](crate::input::Reader::date), in days from 1 January of the year 1, or `None` for an empty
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
    read_dates_beside(name, input, order, None)
}

/// Like `read_dates`, for dates that are compared with those of an `other` file, which may show where the year stands.
pub(crate) fn read_dates_beside(
    name: &str,
    input: &Input,
    order: Option<DateOrder>,
    other: Option<&Input>,
) -> std::result::Result<Vec<Option<i32>>, ReadError> {
    let near_other = || {
        let days = column(other?, order, None).ok()?;
        Some(days.iter().flatten().min()? - NEAR..=days.iter().flatten().max()? + NEAR)
    };
    column(input, order, None)
        .or_else(|_| column(input, order, near_other()))
        .map_err(|fault| ReadError {
            name: name.to_owned(),
            fault,
        })
}

/// A column's dates in one order, or the first position that is no date in it.
type Reading = std::result::Result<Vec<Option<NaiveDate>>, usize>;

fn column(
    input: &Input,
    order: Option<DateOrder>,
    expected: Option<RangeInclusive<i32>>,
) -> Result<Vec<Option<i32>>> {
    let text = |position| input.origins.date(position).unwrap_or_default();
    let fault = |position, cause: Message| {
        Fault::at(
            input.origins.line(position).unwrap_or_default(),
            message!["`", excerpt(text(position)), "` ", cause],
        )
    };
    let positions = 0..input.list.len();
    let [usual, croatian] = months::READINGS.map(|languages| {
        Vec::from_iter(
            positions
                .clone()
                .map(|position| Written::of(text(position), languages)),
        )
    });
    let understood = |written: &[Option<Written>]| written.iter().flatten().count();
    let written = match understood(&croatian).cmp(&understood(&usual)) {
    Ordering::Less => usual,
    Ordering::Greater => croatian,
    Ordering::Equal => match positions.clone().find(|&position| usual[position] != croatian[position]) {
        Some(position) => return Err(fault(position, "has another month in Croatian than in Polish or Czech, and no other date settles it; write the months as numbers".into())),
        None => usual,
    },
};
    let read = |date: &dyn Fn(&Written) -> Option<NaiveDate>| -> Reading {
        let day = |(position, written): (usize, &Option<Written>)| match is_blank(text(position)) {
            true => Ok(None),
            false => written.as_ref().and_then(date).map(Some).ok_or(position),
        };
        written.iter().enumerate().map(day).collect()
    };
    let dates = match order {
        Some(order) => read(&|written| written.date(order))
            .map_err(|position| fault(position, "is no date in the order that was given".into())),
        // Beside a month's name, a short year is taken to come last.
        None => plain_reading(
            [
                DateOrder::DayFirst,
                DateOrder::MonthFirst,
                DateOrder::YearFirst,
            ]
            .map(|order| {
                read(&|written| {
                    written.date(if written.is_month_named {
                        DateOrder::DayFirst
                    } else {
                        order
                    })
                })
            }),
            expected,
        )
        .map_err(|(position, cause)| fault(position, cause)),
    };
    Ok(dates?
        .into_iter()
        .map(|date| Some(date?.num_days_from_ce()))
        .collect())
}

/// Picks the one plausible reading of a column, among those with the day, the month and the year first. An error holds
/// the position of a date and what is wrong with it.
///
/// Nearly any date with a short year also reads with the year first, but its days then turn into years. So
/// that reading is ruled out if it has at least twice as many different years as another, or if another
/// keeps to the `expected` days and it does not.
fn plain_reading(
    readings: [Reading; 3],
    expected: Option<RangeInclusive<i32>>,
) -> std::result::Result<Vec<Option<NaiveDate>>, (usize, Message)> {
    let furthest = readings
        .iter()
        .filter_map(|reading| reading.as_ref().err())
        .max()
        .copied();
    let years = |dates: &[Option<NaiveDate>]| {
        dates
            .iter()
            .flatten()
            .map(Datelike::year)
            .collect::<HashSet<_>>()
            .len()
    };
    let is_expected = |dates: &[Option<NaiveDate>]| {
        let mut days = dates.iter().flatten().map(Datelike::num_days_from_ce);
        expected
            .as_ref()
            .is_some_and(|expected| days.all(|day| expected.contains(&day)))
    };
    let mut rivals: Vec<(Remedy, Vec<Option<NaiveDate>>)> = Vec::new();
    for (remedy, reading) in [Remedy::DayFirst, Remedy::MonthFirst, Remedy::YearFirst]
        .into_iter()
        .zip(readings)
    {
        let is_far_fetched = |dates: &Vec<_>| {
            remedy == Remedy::YearFirst
                && rivals.iter().any(|(_, other)| {
                    2 * years(other) <= years(dates) || (is_expected(other) && !is_expected(dates))
                })
        };
        rivals.extend(
            reading
                .ok()
                .filter(|dates| !is_far_fetched(dates))
                .map(|dates| (remedy, dates)),
        );
    }
    let Some((first, dates)) = rivals.first() else {
        return Err((
            furthest.unwrap_or_default(),
            "is no date, or not in the order of those before it".into(),
        ));
    };
    let differs = |&position: &usize| {
        rivals
            .iter()
            .any(|(_, other)| other[position] != dates[position])
    };
    match (0..dates.len()).find(differs) {
        Some(position) => {
            let cause = message!["is ambiguous, and no other date settles it; use ", *first];
            Err((
                position,
                rivals[1..]
                    .iter()
                    .fold(cause, |cause, &(remedy, _)| cause.and(" or ").and(remedy)),
            ))
        }
        None => Ok(rivals.swap_remove(0).1),
    }
}

/// A date's three numbers, each with how many digits it has. A month that is named stands in the middle.
#[derive(PartialEq)]
struct Written {
    numbers: [(u32, usize); 3],
    is_month_named: bool,
}

impl Written {
    /// Other words, such as a weekday or the `th` of `14th`, are passed over.
    fn of(text: &str, languages: &[&str]) -> Option<Written> {
        let (text, later) = split_at_time(text);
        // A week or a quarter, as in `2026-W11-6`, is no month.
        let is_period = |part: &str| {
            part.strip_prefix(['W', 'w', 'Q', 'q'])
                .is_some_and(is_digits)
        };
        if text.split(['-', ' ', '/', '.']).any(is_period) {
            return None;
        }
        let mut numbers = Vec::from_iter(
            text.split(|c: char| !c.is_ascii_digit())
                .filter(|digits| !digits.is_empty()),
        );
        if let [_day] = numbers[..] {
            // The year may follow the time, as in `Sat Mar 14 09:30:00 UTC 2026`.
            numbers.extend(
                later
                    .split_whitespace()
                    .find(|word| word.len() == 4 && is_digits(word)),
            );
        }
        let number = |digits: &str| Some((digits.parse().ok()?, digits.len()));
        let numbers = match numbers[..] {
            [date, ..] if date.len() == 8 => [
                number(&date[..4])?,
                number(&date[4..6])?,
                number(&date[6..])?,
            ],
            // A short year before these Japanese, Chinese or Korean signs for "year" counts from the start of an era.
            [year, ..] if year.len() != 4 && text.contains(['年', '년']) => return None,
            [first, second, third] => [number(first)?, number(second)?, number(third)?],
            [first, last] => {
                // A weekday may look like a month: `mar.` before one is a Tuesday, and `Sze` after the date a Wednesday.
                let (date, after) = text.split_at(text.rfind(|c: char| c.is_ascii_digit())?);
                let words = |part| str::rsplit(part, |c: char| !c.is_alphabetic());
                let month = words(date)
                    .chain(words(after))
                    .find_map(|word| months::month(word, languages))?;
                return Some(Written {
                    numbers: [number(first)?, (month, 2), number(last)?],
                    is_month_named: true,
                });
            }
            _ => return None,
        };
        Some(Written {
            numbers,
            is_month_named: false,
        })
    }

    fn date(&self, order: DateOrder) -> Option<NaiveDate> {
        let [first, second, third] = self.numbers;
        let [year, month, day] = match order {
            _ if first.1 == 4 => [first, second, third],
            DateOrder::YearFirst if !(self.is_month_named && third.1 == 4) => {
                [first, second, third]
            }
            DateOrder::MonthFirst if !self.is_month_named => [third, first, second],
            _ => [third, second, first],
        };
        let year = match year {
            (short, 2) => CENTURY_START + (short as i32 - CENTURY_START).rem_euclid(100),
            (year, 4) => year as i32,
            _ => return None,
        };
        NaiveDate::from_ymd_opt(year, month.0, day.0)
    }
}

/// The `text` before a time of day, and the rest.
fn split_at_time(text: &str) -> (&str, &str) {
    let is_digit = |c: char| c.is_ascii_digit();
    // A time starts with the hour before the first colon.
    if let Some((before, _)) = text.split_once(':') {
        let without_hour = before.trim_end_matches(is_digit).len();
        return text.split_at(if before.len() - without_hour > 2 {
            before.len()
        } else {
            without_hour
        });
    }
    // Without a colon, a time is a last word such as `9.30`, in a text with more numbers than a date has.
    let numbers = text
        .split(|c| !is_digit(c))
        .filter(|digits| !digits.is_empty())
        .count();
    let is_time = |word: &str| {
        word.split_once('.')
            .is_some_and(|(hour, _)| hour.len() <= 2 && is_digits(hour))
    };
    let time = text.trim_end_matches(|c| !is_digit(c)).rsplit_once(' ');
    time.filter(|(_, word)| numbers > 3 && is_time(word))
        .unwrap_or((text, ""))
}
