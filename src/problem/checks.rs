//! Checks the parts of a problem against each other, and says what they ask for.

use super::definition::{Problem, TermCount, Tolerance};
use super::window::Window;
use crate::error::Error;
use crate::number::Number;
use crate::subproblem::MAX_TERMS;
use std::ops::{Bound, RangeInclusive};

/// How many terms a checked problem has.
#[derive(Clone)]
pub(crate) enum Sizes {
    /// At most [`MAX_TERMS`], with a coefficient each.
    Equation(Vec<Number>),
    /// Any of these numbers of terms from one list, all with the coefficient 1.
    Subsets(RangeInclusive<usize>),
}

impl Problem {
    /// Checks `target`, or the problem's own, against the tolerance and the bounds. Gives the sums
    /// that are accepted or, for the closest sum, those that it may be.
    pub(crate) fn window_at(&self, target: Option<&Number>) -> Result<Window, Error> {
        let target = target.or(self.target.as_ref());
        let aim = target.cloned().unwrap_or_default();
        let zero = Number::default();
        let (given, tolerance) = match &self.tolerance {
            None => (&zero, zero.clone()),
            Some(Tolerance::Absolute(tolerance)) => (tolerance, tolerance.clone()),
            Some(Tolerance::Relative(share)) => (share, share * &aim.abs()),
        };
        let has_bounds = self.min.is_some() || self.max.is_some();
        match (&self.min, &self.max) {
            _ if *given < zero => {
                invalid(format!("expected a tolerance of zero or more, got {given}"))
            }
            _ if *given > zero && has_bounds => {
                invalid("a tolerance does not go with a minimum or a maximum")
            }
            _ if *given > zero && self.closest => invalid(
                "a tolerance does not go with the closest sum; a minimum and a maximum can bound that",
            ),
            _ if target.is_some() && has_bounds && !self.closest => invalid(
                "a target goes with a minimum or a maximum only in a search for the closest sum",
            ),
            (Some(min), Some(max)) if min > max => {
                invalid(format!("the minimum {min} is above the maximum {max}"))
            }
            (min, max) if has_bounds || self.closest => {
                let [low, high] = [min, max].map(|end| {
                    end.clone()
                        .map_or(Bound::Unbounded, |end| Bound::Included(end.0))
                });
                Ok(Window { low, high })
            }
            _ => Ok(Window::around(&aim.0, &tolerance.0)),
        }
    }

    /// Checks the lists, the number of terms and the coefficients against each other.
    pub(crate) fn sizes(&self) -> Result<Sizes, Error> {
        let (lists, given) = (self.lists.len(), self.coefficients.as_ref().map(Vec::len));
        if let Some(list) = self
            .lists
            .iter()
            .find(|list| i32::try_from(list.len()).is_err())
        {
            return Err(Error::TooLarge(format!(
                "a list has {} values, and the limit is {}",
                list.len(),
                i32::MAX
            )));
        }
        let is_plain = lists == 1 && given.is_none();
        let k = match self.terms {
            Some(TermCount::Range(..)) if !is_plain => {
                return invalid("a range of terms is for one list without coefficients");
            }
            Some(TermCount::Range(_, None)) if self.repeat => {
                return invalid("with repeats, a range of terms needs an upper end");
            }
            Some(TermCount::Range(fewest, Some(most))) if fewest > most => {
                return invalid(format!(
                    "the range of terms from {fewest} to {most} is empty"
                ));
            }
            Some(TermCount::Range(fewest, most)) => {
                return self.subsets(fewest, most.unwrap_or(usize::MAX));
            }
            Some(TermCount::Fixed(k)) if k > MAX_TERMS && is_plain => return self.subsets(k, k),
            Some(TermCount::Fixed(k)) => k,
            None => given.unwrap_or(if lists > 1 { lists } else { 3 }),
        };
        if !(1..=MAX_TERMS).contains(&k) {
            return invalid(format!(
                "expected 1 to {MAX_TERMS} terms, or more from one list without coefficients, got {k}"
            ));
        }
        if let Some(given) = given.filter(|&given| given != k) {
            return invalid(format!(
                "expected {k} coefficients for k = {k}, got {given}"
            ));
        }
        if lists != 1 && lists != k {
            return invalid(format!(
                "expected one list, or one for each of the {k} terms, got {lists}"
            ));
        }
        Ok(Sizes::Equation(
            self.coefficients
                .clone()
                .unwrap_or_else(|| vec![1.into(); k]),
        ))
    }

    fn subsets(&self, fewest: usize, most: usize) -> Result<Sizes, Error> {
        /// Without repeats the list bounds the terms; with them, this does.
        const MOST_REPEATED: usize = 1 << 20;
        match self.repeat {
            false => Ok(Sizes::Subsets(fewest..=most.min(self.lists[0].len()))),
            true if most <= MOST_REPEATED => Ok(Sizes::Subsets(fewest..=most)),
            true => Err(Error::TooLarge(format!(
                "{most} terms, and with repeats the limit is {MOST_REPEATED}"
            ))),
        }
    }
}

fn invalid<T>(message: impl Into<String>) -> Result<T, Error> {
    Err(Error::InvalidProblem(message.into()))
}
