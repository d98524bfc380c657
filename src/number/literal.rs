//! Parses a number that is written like `-12.5e3` or `1/3`, within limits on its digits and its exponent.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// The most digits in one written number. The exact decimal form of any `f64` has fewer.
pub(crate) const MAX_DIGITS: usize = 2000;
/// The largest magnitude of an exponent.
pub(crate) const MAX_EXPONENT: u32 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Fault {
    #[error("is not a number")]
    Syntax,
    #[error("has more than {MAX_DIGITS} digits")]
    Digits,
    #[error("has an exponent beyond ±{MAX_EXPONENT}")]
    Exponent,
    #[error("divides by zero")]
    ZeroDenominator,
}

pub(crate) fn parse(text: &str) -> Result<RBig, Fault> {
    let (is_negative, unsigned) = split_sign(text);
    let magnitude = match unsigned.split_once('/') {
        Some((numerator, denominator)) => {
            let (numerator, denominator) = (digits(numerator)?, digits(denominator)?);
            if denominator.is_zero() {
                return Err(Fault::ZeroDenominator);
            }
            RBig::from_parts(numerator.into(), denominator)
        }
        None => decimal(unsigned)?,
    };
    Ok(if is_negative { -magnitude } else { magnitude })
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn digits(text: &str) -> Result<UBig, Fault> {
    if !is_digits(text) {
        return Err(Fault::Syntax);
    }
    if text.len() > MAX_DIGITS {
        return Err(Fault::Digits);
    }
    text.parse().map_err(|_| Fault::Syntax)
}

fn decimal(text: &str) -> Result<RBig, Fault> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let significand = IBig::from(digits(&[whole, fraction].concat())?);
    let (is_negative, exponent) = split_sign(exponent);
    if !is_digits(exponent) {
        return Err(Fault::Syntax);
    }
    let size = exponent
        .parse::<u32>()
        .ok()
        .filter(|&size| size <= MAX_EXPONENT);
    let size = size.ok_or(Fault::Exponent)? as usize;
    let (up, down) = if is_negative { (0, size) } else { (size, 0) };
    let ten = UBig::from(10_u8);
    Ok(RBig::from_parts(
        significand * ten.pow(up),
        ten.pow(down + fraction.len()),
    ))
}
