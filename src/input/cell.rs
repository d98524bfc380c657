//! One number as people write it: signs, currency, grouping and either decimal mark.

use super::options::DecimalMark;
use crate::number::Number;
use crate::number::literal::{self, Fault, MAX_DIGITS, is_digits};

const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];
/// Marks between groups of digits, beside the point or the comma.
const GROUP_MARKS: [char; 7] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’', '_'];
/// Currencies written with letters. Any three capitals would also match invoice numbers.
const CURRENCY_NAMES: [&str; 26] = [
    "US$", "AU$", "CA$", "HK$", "NZ$", "A$", "C$", "R$", "USD", "EUR", "GBP", "JPY", "CHF", "CAD",
    "AUD", "CNY", "INR", "SEK", "NOK", "DKK", "PLN", "kr.", "kr", "zł", "Kč", "Fr.",
];
/// Words that stand for a missing or impossible value. They are errors, never headings.
const NON_VALUES: [&str; 9] = [
    "nan", "inf", "infinity", "na", "n/a", "null", "none", "nil", "∞",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    /// `mantissa / 10^places`
    Short {
        mantissa: i64,
        places: u32,
    },
    Long(Number),
}

/// An optional sign, digits, and perhaps a point and more, if that fits an `i64`.
#[inline]
pub(super) fn plain(text: &str) -> Option<Value> {
    let (is_negative, digits) = match text.as_bytes() {
        [b'-', digits @ ..] => (true, digits),
        [b'+', digits @ ..] | digits => (false, digits),
    };
    if digits.is_empty() || digits.len() > 19 {
        return None;
    }
    let (mut magnitude, mut places) = (0_u64, 0);
    for (place, &byte) in digits.iter().enumerate() {
        if byte.is_ascii_digit() {
            magnitude = magnitude * 10 + u64::from(byte - b'0');
        } else if byte == b'.' && places == 0 && place + 1 < digits.len() {
            places = (digits.len() - 1 - place) as u32;
        } else {
            return None;
        }
    }
    let magnitude = i64::try_from(magnitude).ok()?;
    Some(Value::Short {
        mantissa: if is_negative { -magnitude } else { magnitude },
        places,
    })
}

/// A number in the notation of programs.
pub(super) fn literal(text: &str) -> Result<Value, Fault> {
    plain(text).map_or_else(
        || literal::parse(text).map(|value| Value::Long(Number(value))),
        Ok,
    )
}

fn is_currency_sign(character: char) -> bool {
    matches!(character, '$' | '¢'..='¥' | '\u{20a0}'..='\u{20c0}' | '฿' | '￥' | '円' | '元')
}

/// A number with its sign and currency taken off.
pub(super) struct Bare<'a> {
    body: &'a str,
    is_negative: bool,
    pub currency: Option<&'a str>,
}

impl<'a> Bare<'a> {
    /// Takes off at most one sign and one currency, in any order, from either end.
    pub fn of(text: &'a str) -> Bare<'a> {
        let (mut body, mut sign, mut currency) = (text.trim(), None, None);
        loop {
            if sign.is_none()
                && let Some((rest, is_negative)) = without_sign(body)
            {
                (body, sign) = (rest.trim(), Some(is_negative));
            } else if currency.is_none()
                && let Some((rest, name)) = without_currency(body)
            {
                (body, currency) = (rest.trim(), Some(name));
            } else {
                return Bare {
                    body,
                    is_negative: sign == Some(true),
                    currency,
                };
            }
        }
    }

    pub fn value(&self, mark: DecimalMark) -> Result<Value, Fault> {
        let (decimal, thousands) = if mark == DecimalMark::Point {
            ('.', ',')
        } else {
            (',', '.')
        };
        let is_in_whole =
            |c: char| c.is_ascii_digit() || c == thousands || GROUP_MARKS.contains(&c);
        let (whole, rest) = self.body.split_at(
            self.body
                .find(|c| !is_in_whole(c))
                .unwrap_or(self.body.len()),
        );
        if rest.contains(thousands)
            || (whole.is_empty() && !rest.starts_with(decimal))
            || !is_well_grouped(whole)
        {
            return Err(Fault::Syntax);
        }
        if self.body.len() > 4 * MAX_DIGITS {
            return Err(Fault::Digits);
        }
        let mut text = String::from(if self.is_negative { "-" } else { "" });
        text.extend(whole.chars().filter(char::is_ascii_digit));
        text.extend(rest.chars().map(|c| if c == decimal { '.' } else { c }));
        literal(&text)
    }
}

fn without_sign(text: &str) -> Option<(&str, bool)> {
    let bracketed = || text.strip_prefix('(')?.strip_suffix(')');
    let negative = text
        .strip_prefix(MINUS_SIGNS)
        .or_else(|| text.strip_suffix(MINUS_SIGNS))
        .or_else(bracketed);
    negative
        .map(|rest| (rest, true))
        .or_else(|| Some((text.strip_prefix('+')?, false)))
}

fn without_currency(text: &str) -> Option<(&str, &str)> {
    let is_digit = |c: char| c.is_ascii_digit();
    if text.starts_with(is_digit) && text.ends_with(is_digit) {
        return None;
    }
    let named = CURRENCY_NAMES
        .iter()
        .find_map(|&name| Some((text.strip_prefix(name).or(text.strip_suffix(name))?, name)));
    named
        .or_else(|| {
            text.strip_prefix(is_currency_sign)
                .map(|rest| (rest, &text[..text.len() - rest.len()]))
        })
        .or_else(|| {
            text.strip_suffix(is_currency_sign)
                .map(|rest| (rest, &text[rest.len()..]))
        })
}

/// No groups, or groups of three, or India's groups of two before the last, with one kind of mark.
fn is_well_grouped(whole: &str) -> bool {
    let Some(mark) = whole.chars().find(|c| !c.is_ascii_digit()) else {
        return true;
    };
    let groups: Vec<&str> = whole.split(mark).collect();
    let [first, inner @ .., last] = &groups[..] else {
        return false;
    };
    let is_in = |size: usize| first.len() <= size && inner.iter().all(|group| group.len() == size);
    groups.iter().all(|group| is_digits(group))
        && !first.starts_with('0')
        && last.len() == 3
        && (is_in(3) || (mark == ',' && is_in(2)))
}

/// Whether `text` is a number under this mark, though perhaps one past the limits.
pub(super) fn fits(text: &str, mark: DecimalMark) -> bool {
    Bare::of(text).value(mark) != Err(Fault::Syntax)
}

pub(super) fn is_number(text: &str) -> bool {
    plain(text).is_some() || fits(text, DecimalMark::Point) || fits(text, DecimalMark::Comma)
}

/// Whether `text` could be part of a heading: neither a number, a damaged one, nor a missing one.
pub(super) fn is_word(text: &str) -> bool {
    let body = Bare::of(text).body;
    let is_damaged = body
        .trim_start_matches(|c: char| !c.is_alphanumeric())
        .starts_with(char::is_numeric);
    let is_failed_formula = body.len() > 1 && body.starts_with('#');
    !(is_damaged
        || is_failed_formula
        || NON_VALUES
            .iter()
            .any(|word| body.eq_ignore_ascii_case(word)))
}
