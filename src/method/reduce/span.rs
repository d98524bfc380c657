//! Ranges of sums.

use crate::number::Word;
use crate::subproblem::{Subproblem, Term, extremes};

/// The sums `low..=high`.
#[derive(Clone)]
pub(super) struct Span<W> {
    pub low: W,
    pub high: W,
}

impl<W: Word> Span<W> {
    pub fn of(terms: &[Term<W>]) -> Self {
        let (low, high) = extremes(terms);
        Span { low, high }
    }

    pub fn of_window(subproblem: &Subproblem<W>) -> Self {
        Span {
            low: subproblem.low.clone(),
            high: subproblem.high.clone(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.low > self.high
    }

    pub fn within(&self, other: &Self) -> Self {
        Span {
            low: (&self.low).max(&other.low).clone(),
            high: (&self.high).min(&other.high).clone(),
        }
    }

    /// The values that reach this span with some value of `other` added.
    pub fn less_some(&self, other: &Self) -> Self {
        Span {
            low: self.low.minus(&other.high),
            high: self.high.minus(&other.low),
        }
    }

    /// The values that reach this span with any value of `other` added.
    pub fn less_any(&self, other: &Self) -> Self {
        Span {
            low: self.low.minus(&other.low),
            high: self.high.minus(&other.high),
        }
    }

    /// This span cut just below each of the ascending `cuts` that fall inside it.
    pub fn cut(&self, cuts: &[W]) -> Vec<Self> {
        let inside = &cuts[cuts.partition_point(|cut| *cut <= self.low)..];
        let inside = &inside[..inside.partition_point(|cut| *cut <= self.high)];
        let lows = std::iter::once(&self.low).chain(inside).cloned();
        let highs = inside
            .iter()
            .map(|cut| cut.minus(&W::ONE))
            .chain([self.high.clone()]);
        lows.zip(highs)
            .map(|(low, high)| Span { low, high })
            .filter(|span| !span.is_empty())
            .collect()
    }
}
