//! Amounts as whole numbers of one decimal unit, such as cents.
//!
//! Luck is judged in these units, and sums are sought in them. Where an amount had to be rounded, sums of units only
//! suggest matches, and the exact amounts decide.

use crate::Number;
use crate::number::{Word, log2};
use dashu_base::{Abs, DivRem};
use dashu_int::IBig;
use dashu_ratio::RBig;

/// The digits that are kept of a typical amount. A float that stands for a decimal is right to so many.
const DIGITS: f64 = 12.0;
/// A larger amount is clamped to this many units, which keeps every sum within an `i128`.
const MOST_UNITS: i128 = 1 << 90;

pub(super) struct Scale {
    units_in_one: Number,
    /// Whether no amount was rounded.
    pub is_exact: bool,
    /// Whether no amount was clamped. If one was, its sums are missed, and finding none proves nothing.
    pub holds_all: bool,
}

impl Scale {
    /// The scale, and each amount in its units. The unit is the last decimal place that any amount uses.
    pub fn of(amounts: &[&Number]) -> (Scale, Vec<i128>) {
        let places = (DIGITS - typical_digits(amounts)).ceil() as isize;
        let mut units_in_one = RBig::from(10).pow(places);
        let (mut is_exact, mut holds_all) = (true, true);
        let mut round = |amount: &Number| {
            let denominator = amount.0.denominator() * units_in_one.denominator();
            let (whole, rest) =
                (amount.0.numerator() * units_in_one.numerator()).div_rem(denominator.as_ibig());
            let units: IBig = whole + &rest * 2 / denominator.as_ibig();
            let held = units.clone().clamp((-MOST_UNITS).into(), MOST_UNITS.into());
            holds_all &= held == units;
            is_exact &= rest == IBig::ZERO && holds_all;
            held.convert().unwrap_or_default()
        };
        let mut units: Vec<i128> = amounts.iter().map(|amount| round(amount)).collect();
        let mut unused = 10_i128.pow(places.clamp(0, DIGITS as isize + 1) as u32);
        for amount in &units {
            while amount % unused != 0 {
                unused /= 10;
            }
        }
        units.iter_mut().for_each(|amount| *amount /= unused);
        units_in_one /= RBig::from(unused);
        let scale = Scale {
            units_in_one: Number(units_in_one),
            is_exact,
            holds_all,
        };
        (scale, units)
    }

    pub fn in_units(&self, amount: &Number) -> f64 {
        (amount * &self.units_in_one).to_f64()
    }
}

/// The decimal logarithm of the median magnitude, zeros aside.
fn typical_digits(amounts: &[&Number]) -> f64 {
    let bits = |amount: &&Number| {
        log2(&amount.0.numerator().abs()) - log2(amount.0.denominator().as_ibig())
    };
    let others = amounts.iter().filter(|amount| !amount.0.is_zero());
    let mut all = Vec::from_iter(others.map(bits));
    let middle = all.len() / 2;
    match all.is_empty() {
        true => 0.0,
        false => *all.select_nth_unstable_by(middle, f64::total_cmp).1 * std::f64::consts::LOG10_2,
    }
}
