//! Counts that never overflow.

use dashu_int::IBig;
use std::{fmt, iter::Sum, ops::Add};

/// A number of solutions, of any size.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(pub(crate) IBig);

impl Count {
    /// The count, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        u128::try_from(&self.0).ok()
    }
}

impl From<u128> for Count {
    fn from(count: u128) -> Self {
        Count(count.into())
    }
}

impl PartialEq<u128> for Count {
    fn eq(&self, other: &u128) -> bool {
        self.to_u128() == Some(*other)
    }
}

impl Add for Count {
    type Output = Count;

    fn add(self, other: Count) -> Count {
        Count(self.0 + other.0)
    }
}

impl Sum for Count {
    fn sum<I: Iterator<Item = Count>>(counts: I) -> Count {
        counts.fold(Count::default(), Add::add)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::rational::write_integer(&self.0, f)
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A signed running total. It uses machine arithmetic, and puts what would overflow into a big integer.
#[derive(Default)]
pub(crate) struct Tally {
    small: i128,
    spilled: IBig,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, amount: i128) {
        match self.small.checked_add(amount) {
            Some(sum) => self.small = sum,
            None => self.add_big(amount.into()),
        }
    }

    #[inline]
    pub fn add_product(&mut self, wide: i128, narrow: i64) {
        match i64::try_from(wide) {
            Ok(wide) => self.add(i128::from(wide) * i128::from(narrow)),
            Err(_) => self.add_big(IBig::from(wide) * narrow),
        }
    }

    #[cold]
    pub fn add_big(&mut self, amount: IBig) {
        self.spilled += amount;
    }

    pub fn total(self) -> IBig {
        self.spilled + self.small
    }
}

/// Returns `0`, followed by the running totals of `weights`.
pub(crate) fn running_totals(weights: impl IntoIterator<Item = i64>) -> Vec<i64> {
    let mut total = 0;
    let totals = weights.into_iter().map(|weight| {
        total += weight;
        total
    });
    std::iter::once(0).chain(totals).collect()
}
