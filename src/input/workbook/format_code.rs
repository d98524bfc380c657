//! The codes of number formats, such as `#,##0.00 "€";[Red]-#,##0.00 "€"`, and what they show.
//!
//! A code has up to three *sections* for numbers, between semicolons. The number's sign picks one, unless
//! they have conditions such as `[>=100]`. A spreadsheet rounds the decimal that a float stands for, so
//! 1.005 shows as 1.01. Crates that render these codes round the float itself, and lose that cent.

use crate::Number;
use crate::error::excerpt;
use dashu_base::{Abs, Approximation};
use dashu_int::UBig;
use dashu_ratio::RBig;
use std::cmp::Ordering;

const GENERAL: &str = "general";
const PLACEHOLDERS: [char; 3] = ['0', '#', '?'];

/// A number as a cell shows it.
pub(super) struct Display {
    /// The words and signs to each side of the digits.
    pub before: String,
    pub digits: String,
    pub after: String,
    /// What the digits stand for: 0.125 for `12.5%`.
    pub magnitude: Number,
}

impl Display {
    /// For a message.
    pub fn text(&self) -> String {
        excerpt(format!("{}{}{}", self.before, self.digits, self.after).trim())
    }
}

/// What a section shows of a number.
pub(super) enum Kind {
    Date,
    Time,
    Duration,
    Digits(Digits),
    /// Only words, or digits with words among them, as in a telephone number.
    NoNumber,
}

enum Rounding {
    /// All digits stay.
    None,
    Places(usize),
    /// Rounds to `places` decimals, in scientific notation with an exponent that is a multiple of `step`.
    Scientific {
        places: usize,
        step: isize,
    },
    /// Rounds to the nearest fraction with this denominator.
    Denominator(u32),
    /// Rounds to the nearest fraction whose denominator is at most this.
    AnyDenominator(u32),
}

pub(super) struct Digits {
    before: String,
    after: String,
    rounding: Rounding,
    is_percent: bool,
    /// The number of commas after the digits in the code. Each one divides the displayed number by a thousand.
    thousands: usize,
}

struct Condition {
    /// How a number may compare with the `bound`.
    orders: &'static [Ordering],
    bound: f64,
}

pub(super) struct Section {
    condition: Option<Condition>,
    pub kind: Kind,
}

pub(super) struct FormatCode(Vec<Section>);

enum Token {
    /// A character with a meaning of its own.
    Bare(char),
    Words(String),
    /// What stands between square brackets.
    Bracket(String),
}

fn tokens(code: &str) -> Vec<Token> {
    let mut characters = code.chars();
    let mut tokens = Vec::new();
    while let Some(character) = characters.next() {
        let rest = characters.by_ref();
        tokens.push(match character {
            '"' => Token::Words(rest.take_while(|&next| next != '"').collect()),
            '\\' => Token::Words(rest.take(1).collect()),
            // These leave as much room as the next character takes, or fill the cell with it.
            '_' | '*' => Token::Words(rest.take(1).map(|_| ' ').collect()),
            '[' => Token::Bracket(rest.take_while(|&next| next != ']').collect()),
            bare => Token::Bare(bare),
        });
    }
    tokens
}

impl Condition {
    fn of(bracket: &str) -> Option<Condition> {
        use Ordering::{Equal, Greater, Less};
        let (sign, bound) = bracket.split_at(bracket.find(|c| !"<=>".contains(c))?);
        let orders: &[Ordering] = match sign {
            "<" => &[Less],
            "<=" => &[Less, Equal],
            "=" => &[Equal],
            ">=" => &[Equal, Greater],
            ">" => &[Greater],
            "<>" => &[Less, Greater],
            _ => return None,
        };
        Some(Condition {
            orders,
            bound: bound.trim().parse().ok()?,
        })
    }

    fn holds(&self, number: f64) -> bool {
        number
            .partial_cmp(&self.bound)
            .is_some_and(|order| self.orders.contains(&order))
    }
}

impl Section {
    /// Parses one section. Returns `None` for the section that formats texts rather than numbers.
    fn of(tokens: &[Token]) -> Option<Section> {
        // `text` gets the section's characters. `bare` gets the `Token::Bare` ones in lower case, with an underscore
        // for each byte of other text.
        let (mut bare, mut text) = (String::new(), String::new());
        let (mut condition, mut is_elapsed) = (None, false);
        for token in tokens {
            match token {
                Token::Bare(character) => {
                    bare.push(character.to_ascii_lowercase());
                    text.push(*character);
                }
                Token::Words(words) => text += words,
                Token::Bracket(inside) => {
                    // A currency comes with the code of its country: `[$€-407]`.
                    text.extend(
                        inside
                            .strip_prefix('$')
                            .and_then(|rest| rest.split('-').next()),
                    );
                    is_elapsed |= ["h", "hh", "m", "mm", "s", "ss"]
                        .iter()
                        .any(|unit| inside.eq_ignore_ascii_case(unit));
                    condition = condition.or(Condition::of(inside));
                }
            }
            bare.extend(std::iter::repeat_n('_', text.len() - bare.len()));
        }
        // Zeros after seconds are their decimals. Beside other digits, letters are a word such as USD.
        let has_digits =
            bare.contains(PLACEHOLDERS) && !bare.contains("s.0") && !bare.contains("s,0");
        let kind = match () {
            () if is_elapsed => Kind::Duration,
            () if has_digits || bare.contains(GENERAL) => {
                Digits::of(&bare, &text).map_or(Kind::NoNumber, Kind::Digits)
            }
            () if bare.contains('@') => return None,
            () if bare.contains(['d', 'y', 'b', 'e', 'g']) || bare.contains("aaa") => Kind::Date,
            () if bare.contains(['h', 's']) => Kind::Time,
            () if bare.contains('m') => Kind::Date,
            () => Kind::NoNumber,
        };
        Some(Section { condition, kind })
    }
}

impl Digits {
    /// Parses a section's digits. `text` holds the section's characters. `bare` matches it byte for byte, but is in
    /// lower case and has underscores in place of literal text.
    fn of(bare: &str, text: &str) -> Option<Digits> {
        let placeholders = |part: &str| part.matches(PLACEHOLDERS).count();
        let (start, end, rounding) = if let Some(start) = bare.find(GENERAL) {
            (start, start + GENERAL.len(), Rounding::None)
        } else {
            let start = bare.find(PLACEHOLDERS)?;
            let start = bare[..start].strip_suffix('.').map_or(start, str::len);
            let end = bare.rfind(PLACEHOLDERS)? + 1;
            let exponent = ["e+", "e-"]
                .iter()
                .find_map(|mark| bare[start..end].split_once(mark));
            let mantissa = exponent.map_or(&bare[start..end], |(mantissa, _)| mantissa);
            let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
            let places = placeholders(decimals);
            let is_in_fraction = |c: char| c.is_ascii_digit() || PLACEHOLDERS.contains(&c);
            let below = bare[start..].split_once('/').map(|(above, below)| {
                (
                    start + above.len() + 1,
                    &below[..below.find(|c| !is_in_fraction(c)).unwrap_or(below.len())],
                )
            });
            // Blanks and apostrophes may stand between groups of digits, but no other text.
            let is_number = text[start..start + mantissa.len()]
                .chars()
                .all(|c| c.is_whitespace() || "0#?.,'’".contains(c));
            // A point or a comma in quotes looks like a decimal mark, unless three digits follow it.
            let has_false_mark = whole.rfind('_').is_some_and(|place| {
                b".,".contains(&text.as_bytes()[start + place])
                    && placeholders(&whole[place..]) != 3
            });
            match (below.filter(|(_, below)| !below.is_empty()), exponent) {
                (Some((from, below)), _) => (
                    start,
                    from + below.len(),
                    match below.parse() {
                        Ok(denominator @ 1..) => Rounding::Denominator(denominator),
                        _ => Rounding::AnyDenominator(10_u32.checked_pow(below.len() as u32)? - 1),
                    },
                ),
                _ if !is_number || has_false_mark => return None,
                (_, Some(_)) => (
                    start,
                    end,
                    Rounding::Scientific {
                        places,
                        step: placeholders(whole).max(1) as isize,
                    },
                ),
                _ => (start, end, Rounding::Places(places)),
            }
        };
        let marks = bare[end..].len() - bare[end..].trim_start_matches([',', '.']).len();
        // In `0.-` the point stays with the dash, since together they stand for no cents.
        let is_no_cents = text[end + marks..].starts_with(['-', '–']);
        Some(Digits {
            before: text[..start].to_owned(),
            after: text[if is_no_cents { end } else { end + marks }..].to_owned(),
            rounding,
            is_percent: bare.contains('%'),
            thousands: bare[end..end + marks].matches(',').count(),
        })
    }

    fn display(&self, size: &Number, sign: &str) -> Display {
        let percent = RBig::from(if self.is_percent { 100 } else { 1 });
        let scaled = &size.0 * &percent / RBig::from(1000).pow(self.thousands as isize);
        let ten_to = |exponent: isize| RBig::from(10).pow(exponent);
        let in_steps = |steps: RBig| RBig::from((&scaled * &steps).round()) / steps;
        let shown = match self.rounding {
            Rounding::None => scaled.clone(),
            Rounding::Places(places) => in_steps(ten_to(places as isize)),
            Rounding::Scientific { places, step } => {
                let written = format!("{:e}", scaled.to_f64().value());
                let exponent = written
                    .split_once('e')
                    .and_then(|(_, exponent)| exponent.parse().ok())
                    .unwrap_or(0_isize);
                in_steps(ten_to(places as isize - exponent.div_euclid(step) * step))
            }
            Rounding::Denominator(denominator) => in_steps(denominator.into()),
            Rounding::AnyDenominator(most) => match scaled.nearest(&UBig::from(most)) {
                Approximation::Exact(nearest) | Approximation::Inexact(nearest, _) => nearest.abs(),
            },
        };
        let mut digits = Number(shown.clone()).to_string();
        if let Rounding::Places(places @ 1..) = self.rounding {
            let (whole, decimals) = digits.split_once('.').unwrap_or((&digits, ""));
            digits = format!("{whole}.{decimals:0<places$}");
        }
        Display {
            before: format!("{sign}{}", self.before),
            digits,
            after: self.after.clone(),
            magnitude: Number(shown / percent),
        }
    }
}

impl FormatCode {
    pub fn of(code: &str) -> FormatCode {
        let tokens = tokens(code);
        let sections = tokens.split(|token| matches!(token, Token::Bare(';')));
        FormatCode(sections.take(3).filter_map(Section::of).collect())
    }

    /// The section for this number, and whether that section is for negative numbers alone. Such a section writes any
    /// sign itself, so no minus is added.
    pub fn section(&self, number: f64) -> Option<(&Section, bool)> {
        let has_conditions = self.0.iter().any(|section| section.condition.is_some());
        self.0.iter().enumerate().find_map(|(place, section)| {
            let (holds, is_for_negatives) = match (&section.condition, place, self.0.len()) {
                (Some(condition), ..) => {
                    let takes_others = [0.0, f64::MAX, condition.bound.max(0.0)]
                        .iter()
                        .any(|&other| condition.holds(other));
                    (condition.holds(number), !takes_others)
                }
                (None, 0, 2) => (number >= 0.0, false),
                (None, 0, 3) => (number > 0.0, false),
                (None, 1, 3) => (number < 0.0, true),
                (None, ..) => (true, place == 1 && !has_conditions),
            };
            holds.then_some((section, is_for_negatives))
        })
    }

    /// What `number` shows, if that is one number. `size` is the decimal that its magnitude stands for.
    pub fn display(&self, number: f64, size: &Number) -> Option<Display> {
        let (
            Section {
                kind: Kind::Digits(digits),
                ..
            },
            is_for_negatives,
        ) = self.section(number)?
        else {
            return None;
        };
        Some(digits.display(
            size,
            if number < 0.0 && !is_for_negatives {
                "-"
            } else {
                ""
            },
        ))
    }
}
