//! One number as people write it: signs, currency, grouping and either decimal mark.

use crate::input::options::DecimalMark;
use crate::number::Number;
use crate::number::literal::{self, Fault, MAX_DIGITS, is_digits};
use dashu_ratio::RBig;

/// Stands for a formula without a result. It counts as a number until it is read, which is an error.
pub(crate) const UNCALCULATED: &str = "=⟨not calculated⟩";
pub(crate) const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];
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
pub(crate) enum Value {
    /// `mantissa / 10^places`
    Short {
        mantissa: i64,
        places: u32,
    },
    Long(Number),
}

impl Value {
    pub fn into_number(self) -> Number {
        match self {
            Value::Short { mantissa, places } => {
                Number(RBig::from_parts(mantissa.into(), 10_u64.pow(places).into()))
            }
            Value::Long(number) => number,
        }
    }
}

/// Eight digits at once, or `None` if some byte is no digit.
#[inline]
fn eight_digits(bytes: [u8; 8]) -> Option<u64> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let digits = u64::from_le_bytes(bytes) ^ (EACH * u64::from(b'0'));
    // Neighbours are joined into pairs, those into fours, and those into all eight.
    let pairs = (digits.wrapping_mul(10).wrapping_add(digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100).wrapping_add(pairs >> 16)) & 0x0000_ffff_0000_ffff;
    let are_digits = (digits | digits.wrapping_add(EACH * 6)) & (EACH * 0xf0) == 0;
    are_digits.then_some(fours.wrapping_mul(10_000).wrapping_add(fours >> 32) & 0xffff_ffff)
}

/// Four to seven digits at once, with no branch on their number.
#[inline(always)]
fn few_digits(digits: &[u8]) -> Option<u64> {
    let missing = 8_usize
        .checked_sub(digits.len())
        .filter(|&missing| missing > 0)?;
    let [front, back] = [digits.first_chunk()?, digits.last_chunk()?]
        .map(|&four| u64::from(u32::from_le_bytes(four)));
    let zeros = u64::from_le_bytes([b'0'; 8]) >> (64 - 8 * missing);
    eight_digits((zeros | front << (8 * missing) | back << 32).to_le_bytes())
}

/// An optional sign, digits, and perhaps a point and more, if that fits an `i64`.
#[inline(always)]
pub(crate) fn plain(text: &str) -> Option<Value> {
    // The sign is handled without a branch, since the processor could not predict one.
    let first = *text.as_bytes().first()?;
    let is_negative = first == b'-';
    let digits = &text.as_bytes()[usize::from(is_negative) + usize::from(first == b'+')..];
    if digits.is_empty() || digits.len() > 19 {
        return None;
    }
    let (mut magnitude, mut places, mut done) = (0_u64, 0, 0);
    if let Some(few) = few_digits(digits) {
        (magnitude, done) = (few, digits.len());
    }
    while let Some(eight) = digits[done..].first_chunk().copied().and_then(eight_digits) {
        (magnitude, done) = (magnitude * 100_000_000 + eight, done + 8);
    }
    for (place, &byte) in digits.iter().enumerate().skip(done) {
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
        mantissa: std::hint::select_unpredictable(is_negative, -magnitude, magnitude),
        places,
    })
}

/// Parses a number as a program writes it, such as `-1.5e3`: with a decimal point and no currency.
pub(crate) fn literal(text: &str) -> Result<Value, Fault> {
    plain(text).map_or_else(
        || literal::parse(text).map(|value| Value::Long(Number(value))),
        Ok,
    )
}

fn is_currency_sign(character: char) -> bool {
    matches!(character, '$' | '¢'..='¥' | '\u{20a0}'..='\u{20c0}' | '฿' | '￥' | '円' | '元')
}

/// A number with its sign and currency taken off.
pub(crate) struct Bare<'a> {
    body: &'a str,
    pub is_negative: bool,
    pub currency: Option<&'a str>,
    /// Whether a mark such as DR or CR made it a debit; `None` without one.
    pub is_debit: Option<bool>,
}

impl<'a> Bare<'a> {
    /// Takes off at most one sign and one currency, in any order, from either end.
    pub fn of(text: &'a str) -> Bare<'a> {
        let (mut body, mut sign, mut currency) = (text.trim(), None, None);
        let is_debit = without_side(body).map(|(rest, is_debit)| {
            (body, sign) = (rest, Some(is_debit));
            is_debit
        });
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
                    is_debit,
                };
            }
        }
    }

    /// The same with the other sign.
    pub fn negated(self) -> Bare<'a> {
        Bare {
            is_negative: !self.is_negative,
            ..self
        }
    }

    /// The whole number, the numerator and the denominator of a mixed fraction such as `23 1/2`.
    fn mixed_fraction(&self) -> Option<[u32; 3]> {
        let (before, denominator) = self.body.split_once('/')?;
        let (whole, numerator) = before.split_once([' ', '\u{a0}'])?;
        let [whole, above, below] = [whole, numerator, denominator]
            .map(|text| text.parse().ok().filter(|_| is_digits(text)));
        // Three digits are a group of the numerator, as in `1 234/567`.
        Some([whole?, above?, below?])
            .filter(|_| numerator.len() < 3 && Some(0) < above && above < below)
    }

    pub fn value(&self, mark: DecimalMark) -> Result<Value, Fault> {
        if let Some([whole, above, below]) = self.mixed_fraction().map(|parts| parts.map(u64::from))
        {
            let sign = if self.is_negative { "-" } else { "" };
            return literal(&format!("{sign}{}/{below}", whole * below + above));
        }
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
        // A long line of many values is no number, rather than one with too many digits.
        let is_in_number = |c: char| c.is_ascii_digit() || "eE+-/".contains(c);
        if self.body.len() > MAX_DIGITS && !rest.chars().skip(1).all(is_in_number) {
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

/// Takes off a mark for debit or credit, and says whether it was for debit. A word such as `DR` after an amount is
/// always a mark. Such a word in front, or a single letter after, may as well be part of a code, so it is a mark only
/// if the amount has cents.
fn without_side(text: &str) -> Option<(&str, bool)> {
    const MARKS: [&str; 8] = ["dr", "cr", "dr.", "cr.", "debit", "credit", "soll", "haben"];
    let is_in_mark = |c: char| c.is_ascii_alphabetic() || c == '.';
    if !text.starts_with(char::is_alphabetic) && !text.ends_with(is_in_mark) {
        return None;
    }
    let (front, back) = (
        text.trim_end_matches(is_in_mark),
        text.trim_start_matches(is_in_mark),
    );
    let has_cents = |amount: &str| {
        let bytes = amount
            .trim_end_matches(|c: char| !c.is_ascii_digit())
            .as_bytes();
        matches!(bytes, [.., b'0'..=b'9', b'.' | b',', b'0'..=b'9', _])
    };
    let is_long = |mark: &str| MARKS.iter().any(|known| known.eq_ignore_ascii_case(mark));
    let (suffix, prefix) = (&text[front.len()..], &text[..text.len() - back.len()]);
    let (amount, mark) = match () {
        () if is_long(suffix)
            || (has_cents(front) && ["D", "C", "S", "H", "DB"].contains(&suffix)) =>
        {
            (front, suffix)
        }
        () if is_long(prefix) && has_cents(back) => (back, prefix),
        () => return None,
    };
    Some((amount.trim(), super::words::is_debit(mark)?))
        .filter(|_| amount.contains(|c: char| c.is_ascii_digit()))
}

/// Whether a table's cell is empty, or holds the dash that accountants write for nothing.
pub(crate) fn is_blank(text: &str) -> bool {
    let is_dash = |text: &str| matches!(text.trim(), "-" | "--" | "–" | "—" | "−");
    text.is_empty()
        || (!text.ends_with(|c: char| c.is_ascii_digit())
            && (is_dash(text) || without_currency(text).is_some_and(|(rest, _)| is_dash(rest))))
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

/// Whether the digits are ungrouped, in groups of three, or in India's groups of two before the last three. Only one
/// kind of mark may separate the groups.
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
pub(crate) fn fits(text: &str, mark: DecimalMark) -> bool {
    Bare::of(text).value(mark) != Err(Fault::Syntax)
}

pub(crate) fn is_number(text: &str) -> bool {
    plain(text).is_some()
        || fits(text, DecimalMark::Point)
        || fits(text, DecimalMark::Comma)
        || text == UNCALCULATED
}

pub(crate) fn is_mixed_fraction(text: &str) -> bool {
    Bare::of(text).mixed_fraction().is_some()
}

/// Whether `text` could be part of a heading: neither a number, a damaged one, nor a missing one.
pub(crate) fn is_word(text: &str) -> bool {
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
