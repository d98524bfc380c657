//! An inclusive range of integer sums, and arithmetic on such ranges. A range often serves as a *window*: the sums that
//! a problem accepts.

use crate::number::Word;
use crate::subproblem::{Subproblem, Term, extremes};
use dashu_base::RemEuclid;
use dashu_int::IBig;
use std::ops::Range;

/// The sums `low..=high`.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct SumRange<W = IBig> {
    pub low: W,
    pub high: W,
}

impl<W: Word> SumRange<W> {
    /// From the least to the largest sum of `terms`.
    pub fn of(terms: &[Term<W>]) -> Self {
        let (low, high) = extremes(terms);
        SumRange { low, high }
    }

    pub fn is_empty(&self) -> bool {
        self.low > self.high
    }

    pub fn within(&self, other: &Self) -> Self {
        SumRange {
            low: (&self.low).max(&other.low).clone(),
            high: (&self.high).min(&other.high).clone(),
        }
    }

    /// The numbers that land in this range when at least one value of `other` is added to them.
    pub fn less_some(&self, other: &Self) -> Self {
        SumRange {
            low: self.low.minus(&other.high),
            high: self.high.minus(&other.low),
        }
    }

    /// The numbers that land in this range whichever value of `other` is added to them.
    pub fn less_any(&self, other: &Self) -> Self {
        SumRange {
            low: self.low.minus(&other.low),
            high: self.high.minus(&other.high),
        }
    }

    /// This range cut just below each of the ascending `cuts` that fall inside it.
    pub fn cut(&self, cuts: &[W]) -> Vec<Self> {
        let inside = &cuts[cuts.partition_point(|cut| *cut <= self.low)..];
        let inside = &inside[..inside.partition_point(|cut| *cut <= self.high)];
        let lows = std::iter::once(&self.low).chain(inside).cloned();
        let highs = inside
            .iter()
            .map(|cut| cut.minus(&W::ONE))
            .chain([self.high.clone()]);
        lows.zip(highs)
            .map(|(low, high)| SumRange { low, high })
            .filter(|range| !range.is_empty())
            .collect()
    }
}

impl SumRange {
    pub fn exactly(sum: IBig) -> SumRange {
        SumRange {
            low: sum.clone(),
            high: sum,
        }
    }

    /// The subproblem of these terms with this range as its window, without the values that cannot reach the window;
    /// `None` if no sum can. `W` must hold the range's ends.
    pub fn subproblem<W: Word>(&self, terms: Vec<Term<W>>) -> Option<Subproblem<W>> {
        let [low, high] = self.ends();
        let subproblem = Subproblem {
            terms,
            low,
            high,
            equal_sides: None,
        };
        subproblem.trimmed()
    }

    /// The range's ends, which `W` must hold.
    pub fn ends<W: Word>(&self) -> [W; 2] {
        [&self.low, &self.high].map(|end| W::from_big(end).expect("it lies among the sums"))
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
        let (low, high) = (&self.low * factor, &self.high * factor);
        let (low, high) = if low <= high {
            (low, high)
        } else {
            (high, low)
        };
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
        let SumRange { mut low, mut high } = self.within(possible);
        if *step > IBig::ONE {
            low += (&possible.low - &low).rem_euclid(step);
            high -= (&high - &possible.low).rem_euclid(step);
        }
        (low <= high).then_some(SumRange { low, high })
    }
}

/// Finds by bisection the first number in `open` that is not `too_small`, or else the end of `open`. The numbers that
/// are too small must all come first.
pub(crate) fn first_after(mut open: Range<u128>, too_small: impl Fn(u128) -> bool) -> u128 {
    while !open.is_empty() {
        let middle = open.start.midpoint(open.end);
        open = if too_small(middle) {
            middle + 1..open.end
        } else {
            open.start..middle
        };
    }
    open.start
}
