//! Number formats: which numbers are dates, and what the others show.

use super::format_code::{Display, FormatCode, Kind};
use crate::Number;
use chrono::{Datelike, Days, NaiveDate};
use std::collections::HashMap;

/// Spreadsheet programs accept no format code that is longer than this.
const LONGEST_CODE: usize = 255;
/// The first day that no spreadsheet takes for a date, in the year 10000.
const END_OF_DAYS: f64 = 2_958_466.0;
const SECONDS_A_DAY: u32 = 86_400;

#[derive(Default)]
pub(super) struct Formats {
    /// Each format's code, by its id. `None` stands for a format that shows a number as it is.
    by_id: HashMap<u16, Option<FormatCode>>,
    /// Each style's format.
    styles: Vec<u16>,
    pub counts_from_1904: bool,
}

/// The built-in format codes, which a file need not spell out, reduced to what matters here. They have no currency and
/// no order of day and month, since those depend on the settings of whoever opens the file.
fn built_in(id: u16) -> Option<&'static str> {
    Some(match id {
        1 | 3 | 5 | 6 | 41 | 42 => "0",
        2 | 4 | 7 | 8 | 43 | 44 => "0.00",
        9 => "0%",
        10 => "0.00%",
        11 => "0.00E+00",
        12 => "# ?/?",
        13 => "# ??/??",
        14..=17 | 22 | 27..=36 | 50..=58 => "d",
        18..=21 | 45 | 47 => "h",
        37 | 38 => "0;(0)",
        39 | 40 => "0.00;(0.00)",
        46 => "[h]",
        48 => "##0.0E+0",
        _ => return None,
    })
}

/// The decimal that a spreadsheet means by a float: 15 significant digits, which turn
/// 89.989999999999995 back into 89.99. A longer integer that a float holds exactly stays whole.
pub(super) fn decimal(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() <= 2_f64.powi(53) {
        return format!("{number}");
    }
    let rounded: f64 = format!("{number:.14e}").parse().unwrap_or(number);
    if (1e-4..1e15).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

pub(super) fn time_of_day(hours: u32, minutes: u32, seconds: u32) -> String {
    match seconds {
        0 => format!("{hours:02}:{minutes:02}"),
        _ => format!("{hours:02}:{minutes:02}:{seconds:02}"),
    }
}

impl Formats {
    pub fn define(&mut self, id: u16, code: &str) {
        let is_general =
            code.len() > LONGEST_CODE || ["general", "standard"].contains(&&*code.to_lowercase());
        self.by_id
            .insert(id, (!is_general).then(|| FormatCode::of(code)));
    }

    pub fn add_style(&mut self, id: u16) {
        self.by_id
            .entry(id)
            .or_insert_with(|| built_in(id).map(FormatCode::of));
        self.styles.push(id);
    }

    fn of_style(&self, style: u32) -> Option<&FormatCode> {
        self.by_id.get(self.styles.get(style as usize)?)?.as_ref()
    }

    fn date(&self, days: u64) -> Option<String> {
        // Excel counts a 29 February 1900 that never was, as its day 60.
        let (year, month, day) = match (self.counts_from_1904, days) {
            (true, _) => (1904, 1, 1),
            (false, ..=60) => (1899, 12, 31),
            (false, _) => (1899, 12, 30),
        };
        let date = NaiveDate::from_ymd_opt(year, month, day)?.checked_add_days(Days::new(days))?;
        Some(format!(
            "{:04}-{:02}-{:02}",
            date.year(),
            date.month(),
            date.day()
        ))
    }

    /// The text of a number that stands for a date, a time or a duration.
    pub fn moment(&self, number: f64, style: u32) -> Option<String> {
        let days = || format!("{} days", decimal(number));
        Some(match self.of_style(style)?.section(number)?.0.kind {
            Kind::Digits(_) | Kind::NoNumber => return None,
            Kind::Duration => days(),
            _ if !(0.0..END_OF_DAYS).contains(&number) => days(),
            Kind::Date if number >= 1.0 => self.date(number as u64).unwrap_or_else(days),
            Kind::Date | Kind::Time => {
                let seconds =
                    (number.fract() * f64::from(SECONDS_A_DAY)).round() as u32 % SECONDS_A_DAY;
                time_of_day(seconds / 3600, seconds / 60 % 60, seconds % 60)
            }
        })
    }

    pub fn has_code(&self, style: u32) -> bool {
        self.of_style(style).is_some()
    }

    /// What a number shows, if its format says.
    pub fn display(&self, number: f64, style: u32) -> Option<Display> {
        self.of_style(style)?.display(number, &magnitude(number)?)
    }
}

/// The [`decimal`] of a finite float, without its sign.
pub(super) fn magnitude(number: f64) -> Option<Number> {
    decimal(number.abs()).parse().ok()
}
