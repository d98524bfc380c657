//! The lattice that a join's values lie on, and the size of the transforms it needs.

use super::transform::{BYTES_PER_POINT, length_above};
use crate::join::{Join, Term, extremes};
use crate::number::Word;

/// Whatever the memory limit: offsets and their sums must stay far from overflow.
const MAX_POINTS: f64 = (usize::MAX >> 12) as f64;

/// A term's value is its least plus `step` times an offset.
#[derive(Clone)]
pub(crate) struct Grid<W> {
    step: W,
    /// Each term's largest offset.
    pub(super) extents: Vec<usize>,
    /// The offsets' sum in a solution; `None` if the target is off the lattice.
    pub(super) target: Option<usize>,
}

/// A range too wide for the memory limit.
pub(crate) struct TooWide {
    /// A lower bound on the memory that it needs.
    pub bytes: f64,
}

fn to_float<W: Word>(value: &W) -> f64 {
    value.to_big().to_f64().value()
}

impl<W: Word> Grid<W> {
    /// The grid of a trimmed join whose window is one value.
    pub fn new(join: &Join<W>, memory_limit: usize) -> Result<Self, TooWide> {
        let (least, most) = extremes(&join.terms);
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
        for term in &join.terms {
            for value in &term.values()[1..] {
                if step == W::ONE {
                    break;
                }
                let mut rest = value.minus(term.least());
                let before = step.clone();
                while step != W::ZERO {
                    (rest, step) = (step.clone(), rest.divided(&step).1);
                }
                step = rest;
                if step != before {
                    // The step only shrinks, so a wide range is refused after a few values.
                    check(to_float(&span.divided(&step).0) / (2 * join.terms.len()) as f64)?;
                }
            }
        }
        let mut grid = Grid {
            step: step.max(W::ONE),
            extents: Vec::new(),
            target: None,
        };
        grid.extents = join
            .terms
            .iter()
            .map(|term| grid.steps(term.least(), term.most()))
            .collect();
        if join.low.minus(&least).divided(&grid.step).1 == W::ZERO {
            grid.target = Some(grid.steps(&least, &join.low));
        }
        check(grid.count_length().max(grid.support_length()) as f64)?;
        Ok(grid)
    }

    /// The steps from one value up to another, saturating far beyond the grid's span.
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

    /// The length at which the product of all terms but the last wraps onto no entry that is read.
    pub fn count_length(&self) -> usize {
        let (target, last) = (
            self.target.unwrap_or(0),
            self.extents[self.extents.len() - 1],
        );
        let degree = self.extents.iter().sum::<usize>() - last;
        length_above(degree.min(target).max(degree - target.saturating_sub(last)))
    }

    /// The length at which no term times the sums after it, cut off at the target, wraps at all.
    pub fn support_length(&self) -> usize {
        let later = |term: usize| {
            self.extents[term + 1..]
                .iter()
                .sum::<usize>()
                .min(self.target.unwrap_or(0))
        };
        length_above(
            (1..self.extents.len())
                .map(|term| self.extents[term] + later(term))
                .max()
                .unwrap_or(0),
        )
    }

    /// The number of values that the sum of all terms can take.
    pub fn sums(&self) -> usize {
        self.extents.iter().sum::<usize>() + 1
    }
}
