//! Finds the evenly spaced grid that a subproblem's values lie on, and the length of the transforms that it needs.
//!
//! Each *term* of the sum takes a value from a list. A value's *offset* is its number of grid steps above the term's
//! least value, and serves as a degree in the term's polynomial. The *window* is the range of accepted sums. A
//! transform has a fixed length, in *points*, and a product's degrees beyond that length *wrap* around to low
//! degrees.

use super::transform::{BYTES_PER_POINT, length_above};
use crate::number::Word;
use crate::subproblem::{Subproblem, Term, extremes};
use std::ops::Range;

/// The most points of a transform, whatever the memory limit, so that offsets and their sums stay far from overflow.
const MAX_POINTS: f64 = (usize::MAX >> 12) as f64;

/// The grid: each value of a term is that term's least value plus `step` times an offset.
#[derive(Clone)]
pub(crate) struct Grid<W> {
    step: W,
    /// Each term's largest offset.
    pub(super) extents: Vec<usize>,
    least: W,
    /// The least and the largest sum of offsets in the window; `None` if no sum on the grid is in the window.
    pub(super) window: Option<[usize; 2]>,
}

/// A range too wide for the memory limit.
pub(crate) struct TooWide {
    /// A lower bound on the memory that the range needs.
    pub bytes: f64,
}

fn to_float<W: Word>(value: &W) -> f64 {
    value.to_big().to_f64().value()
}

impl<W: Word> Grid<W> {
    /// The grid of a subproblem that is trimmed, which means narrowed to the values that can reach the window.
    pub fn new(subproblem: &Subproblem<W>, memory_limit: usize) -> Result<Self, TooWide> {
        let (least, most) = extremes(&subproblem.terms);
        let span = most.minus(&least);
        let check = |points: f64| {
            let bytes = points * BYTES_PER_POINT as f64;
            if bytes <= memory_limit as f64 && points <= MAX_POINTS {
                Ok(())
            } else {
                Err(TooWide { bytes })
            }
        };
        let mut step = W::ZERO;
        // The step is a greatest common divisor, and the loop ends early when it reaches one. The terms take turns,
        // since a term whose values were multiplied by a coefficient never brings the step to one by itself.
        let longest = subproblem.terms.iter().map(Term::len).fold(0, usize::max);
        let offsets = (1..longest).flat_map(|place| {
            let offset = move |term: &Term<W>| Some(term.values().get(place)?.minus(term.least()));
            subproblem.terms.iter().filter_map(offset)
        });
        for mut rest in offsets {
            let before = step.clone();
            while step != W::ZERO {
                (rest, step) = (step.clone(), rest.divided(&step).1);
            }
            step = rest;
            if step != before {
                // The step only shrinks, so a wide range is refused after a few values.
                check(to_float(&span.divided(&step).0) / (2 * subproblem.terms.len()) as f64)?;
            }
            if step == W::ONE {
                break;
            }
        }
        let mut grid = Grid {
            step: step.max(W::ONE),
            extents: Vec::new(),
            least: least.clone(),
            window: None,
        };
        grid.extents = subproblem
            .terms
            .iter()
            .map(|term| grid.steps(term.least(), term.most()))
            .collect();
        grid.window = grid.sums_in(&subproblem.low, &subproblem.high);
        check((grid.bytes() / BYTES_PER_POINT) as f64)?;
        Ok(grid)
    }

    /// The memory that it takes to count the solutions or to list them.
    pub fn bytes(&self) -> usize {
        BYTES_PER_POINT * self.count_length().max(self.support_length())
    }

    /// The memory that a product of all the terms takes.
    pub fn histogram_bytes(&self) -> usize {
        BYTES_PER_POINT * self.histogram_length()
    }

    pub fn histogram_length(&self) -> usize {
        length_above(self.sums() - 1)
    }

    /// The least and the largest sum of offsets that stands for a sum in `low..=high`, if any does.
    pub(super) fn sums_in(&self, low: &W, high: &W) -> Option<[usize; 2]> {
        let first = if *low <= self.least {
            0
        } else {
            self.steps(&self.least, &low.minus(&W::ONE))
                .saturating_add(1)
        };
        let last =
            (*high >= self.least).then(|| self.steps(&self.least, high).min(self.sums() - 1))?;
        (first <= last).then_some([first, last])
    }

    /// The steps from one value up to another, saturating far beyond the grid's span.
    #[inline(always)]
    pub(super) fn steps(&self, from: &W, to: &W) -> usize {
        let distance = to.minus(from);
        let steps = if self.step == W::ONE {
            distance
        } else {
            distance.divided(&self.step).0
        };
        steps
            .convert::<i64>()
            .and_then(|steps| usize::try_from(steps).ok())
            .unwrap_or(usize::MAX)
    }

    pub(super) fn offsets(&self, term: &Term<W>) -> impl Iterator<Item = usize> {
        term.values()
            .iter()
            .map(|value| self.steps(term.least(), value))
    }

    /// The term's offsets in this range, each with its weight.
    pub(super) fn monomials(
        &self,
        term: &Term<W>,
        offsets: Range<usize>,
    ) -> impl Iterator<Item = (usize, i64)> {
        let least = term.least();
        let [start, end] = [offsets.start, offsets.end].map(|offset| {
            term.values()
                .partition_point(|value| self.steps(least, value) < offset)
        });
        let weighted = term
            .values()
            .iter()
            .zip(term.weights())
            .take(end)
            .skip(start);
        weighted.map(move |(value, &weight)| (self.steps(least, value), weight))
    }

    /// The transform length for a count: the product of all terms but the last wraps onto no coefficient that is
    /// read.
    pub fn count_length(&self) -> usize {
        let ([low, high], last) = (
            self.window.unwrap_or_default(),
            self.extents[self.extents.len() - 1],
        );
        let degree = self.extents.iter().sum::<usize>() - last;
        length_above(degree.min(high).max(degree - low.saturating_sub(last)))
    }

    /// The transform length for listing solutions. There, a term is multiplied by the sums that the later terms can
    /// make, up to the window's high end, and no such product may wrap.
    pub fn support_length(&self) -> usize {
        let [low, high] = self.window.unwrap_or_default();
        let later =
            |term: usize| (self.extents[term + 1..].iter().sum::<usize>() + high - low).min(high);
        length_above(
            (1..self.extents.len().saturating_sub(1))
                .map(|term| self.extents[term] + later(term))
                .fold(0, usize::max),
        )
    }

    /// The number of values that the sum of all terms can take.
    pub fn sums(&self) -> usize {
        self.extents.iter().sum::<usize>() + 1
    }
}
