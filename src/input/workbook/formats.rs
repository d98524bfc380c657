//! Number formats: which numbers are dates, and what the others show.

use ssfmt::date_serial::{serial_to_date, serial_to_time};
use ssfmt::{DateSystem, FormatOptions, NumberFormat};
use std::collections::HashMap;

/// Spreadsheets take no longer code.
const LONGEST_CODE: usize = 255;
/// The first day that no spreadsheet takes for a date, in the year 10000.
const END_OF_DAYS: f64 = 2_958_466.0;
const GENERAL: &str = "general";

enum Format {
    /// It shows the number as it is, or nothing can be said.
    General,
    Date,
    Time,
    Duration,
    Number {
        code: NumberFormat,
        /// Whether it only puts words around all of the digits.
        keeps_digits: bool,
    },
}

#[derive(Default)]
pub(super) struct Formats {
    by_id: HashMap<u16, Format>,
    /// Each style's format.
    styles: Vec<u16>,
    pub counts_from_1904: bool,
}

/// A code's characters, each with whether it has a meaning of its own: outside of quotes and brackets, and not escaped.
fn characters(code: &str) -> impl Iterator<Item = (char, bool)> {
    let mut closer = None;
    let mut is_escaped = false;
    code.chars().map(move |character| {
        let is_bare = closer.is_none() && !is_escaped;
        is_escaped = is_bare && "\\_*".contains(character);
        closer = match (closer, character) {
            (None, '"') if is_bare => Some('"'),
            (None, '[') if is_bare => Some(']'),
            _ => closer.filter(|&closer| closer != character),
        };
        (character, is_bare)
    })
}

/// Beside digits, bare letters are a word such as `USD`, and not parts of a date. This quotes them.
fn with_quoted_words(code: &str) -> String {
    let all: Vec<(char, bool)> = characters(code).collect();
    let is_letter = |&(character, is_bare): &(char, bool)| is_bare && character.is_alphabetic();
    let mut runs = all
        .chunk_by(|one, next| is_letter(one) == is_letter(next))
        .peekable();
    let mut quoted = String::new();
    while let Some(run) = runs.next() {
        let text: String = run.iter().map(|&(character, _)| character).collect();
        let is_exponent = text.eq_ignore_ascii_case("e")
            && runs.peek().is_some_and(|next| "+-".contains(next[0].0));
        match is_letter(&run[0]) && !is_exponent {
            true if text.eq_ignore_ascii_case(GENERAL) => quoted += "0",
            true => quoted += &format!("\"{text}\""),
            false => quoted += &text,
        }
    }
    quoted
}

impl Format {
    fn of(code: &str) -> Format {
        let first_section = characters(code).take_while(|&marked| marked != (';', true));
        let bare: String = first_section
            .filter(|marked| marked.1)
            .map(|marked| marked.0.to_ascii_lowercase())
            .collect();
        let keeps_digits = bare.contains(GENERAL);
        // Zeros after seconds are their decimals.
        let has_digits =
            bare.contains(['0', '#', '?']) && !bare.contains("s.0") && !bare.contains("s,0");
        let lowered = code.to_lowercase();
        let is_elapsed = ["h", "hh", "m", "mm", "s", "ss"]
            .iter()
            .any(|unit| lowered.contains(&format!("[{unit}]")));
        match () {
            () if code.len() > LONGEST_CODE || [GENERAL, "standard"].contains(&&*lowered) => {
                Format::General
            }
            () if is_elapsed => Format::Duration,
            () if has_digits || keeps_digits => {
                NumberFormat::parse(&with_quoted_words(code)).map_or(Format::General, |code| {
                    Format::Number { code, keeps_digits }
                })
            }
            () if bare.contains(['d', 'y', 'b', 'e', 'g']) || bare.contains("aaa") => Format::Date,
            () if bare.contains(['h', 's']) => Format::Time,
            () if bare.contains('m') => Format::Date,
            () => Format::General,
        }
    }

    /// Those that a file need not spell out. Their currency is the reader's own, so none is given.
    fn built_in(id: u16) -> Format {
        match id {
            5 | 6 | 41 | 42 => Format::of("0"),
            7 | 8 | 43 | 44 => Format::of("0.00"),
            27..=36 | 50..=58 => Format::Date,
            _ => ssfmt::format_code_from_id(id.into()).map_or(Format::General, Format::of),
        }
    }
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
        self.by_id.insert(id, Format::of(code));
    }

    pub fn add_style(&mut self, id: u16) {
        self.by_id.entry(id).or_insert_with(|| Format::built_in(id));
        self.styles.push(id);
    }

    fn of_style(&self, style: u32) -> &Format {
        let format = self
            .styles
            .get(style as usize)
            .and_then(|id| self.by_id.get(id));
        format.unwrap_or(&Format::General)
    }

    /// The text of a number that stands for a date, a time or a duration.
    pub fn moment(&self, number: f64, style: u32) -> Option<String> {
        let system = if self.counts_from_1904 {
            DateSystem::Date1904
        } else {
            DateSystem::Date1900
        };
        let days = || format!("{} days", decimal(number));
        Some(match self.of_style(style) {
            Format::General | Format::Number { .. } => return None,
            Format::Duration => days(),
            _ if !(0.0..END_OF_DAYS).contains(&number) => days(),
            Format::Date if number >= 1.0 => serial_to_date(number, system)
                .map_or_else(days, |(year, month, day)| {
                    format!("{year:04}-{month:02}-{day:02}")
                }),
            Format::Date | Format::Time => {
                let (hours, minutes, seconds) = serial_to_time(number);
                time_of_day(hours, minutes, seconds)
            }
        })
    }

    /// What a number shows, if its format says; and whether its own digits stand for those there.
    pub fn display(&self, number: f64, style: u32) -> Option<(String, bool)> {
        let Format::Number { code, keeps_digits } = self.of_style(style) else {
            return None;
        };
        let text = code.try_format(decimal(number).parse().ok()?, &FormatOptions::default());
        Some((text.ok()?, *keeps_digits))
    }
}
