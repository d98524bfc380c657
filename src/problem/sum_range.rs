//! A range of sums in integers.

use crate::sorting::PlainSort;
use dashu_base::RemEuclid;
use dashu_int::IBig;

/// The sums `low..=high`.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct SumRange {
    pub low: IBig,
    pub high: IBig,
}

impl SumRange {
    pub fn exactly(sum: IBig) -> SumRange {
        SumRange {
            low: sum.clone(),
            high: sum,
        }
    }

    pub fn contains(&self, sum: &IBig) -> bool {
        self.low <= *sum && *sum <= self.high
    }

    pub fn width(&self) -> IBig {
        &self.high - &self.low
    }

    /// Each of these sums plus each of the others.
    pub fn plus(&self, other: &SumRange) -> SumRange {
        SumRange {
            low: &self.low + &other.low,
            high: &self.high + &other.high,
        }
    }

    /// Each of these sums less `amount`.
    pub fn less(&self, amount: &IBig) -> SumRange {
        SumRange {
            low: &self.low - amount,
            high: &self.high - amount,
        }
    }

    pub fn times(&self, factor: &IBig) -> SumRange {
        let mut ends = [&self.low * factor, &self.high * factor];
        ends.plain_sort();
        let [low, high] = ends;
        SumRange { low, high }
    }

    /// The sum in this range that is nearest to `sum`.
    pub fn nearest_to(&self, sum: &IBig) -> IBig {
        sum.clamp(&self.low, &self.high).clone()
    }

    /// This range cut down to the sums that are `possible` and a whole number of steps above the least
    /// of those; `None` if there is none. So 1..=20, within 3..=100 in steps of 5, is 3..=18.
    /// A `step` of zero stands for a single possible sum.
    pub fn on_lattice(&self, possible: &SumRange, step: &IBig) -> Option<SumRange> {
        let mut low = (&self.low).max(&possible.low).clone();
        let mut high = (&self.high).min(&possible.high).clone();
        if *step > IBig::ONE {
            low += (&possible.low - &low).rem_euclid(step);
            high -= (&high - &possible.low).rem_euclid(step);
        }
        (low <= high).then_some(SumRange { low, high })
    }
}
