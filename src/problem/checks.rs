//! Checks the settings of a problem against each other, and works out its terms and its window.
//!
//! A *window* is the range of sums that are accepted. The *closest sum* is the sum nearest to the target that the terms
//! can make. With *repeats*, a position of the list may be used any number of times.

use super::definition::{Problem, Shift, TermCount, Tolerance};
use super::window::Window;
use crate::error::Error;
use crate::number::Number;
use crate::subproblem::MAX_TERMS;
use dashu_base::Abs;
use dashu_ratio::RBig;
use std::cmp::Ordering;
use std::ops::{Bound, RangeInclusive};

/// How many terms a checked problem has.
pub(crate) enum Terms {
    /// A fixed number of terms, at most [`MAX_TERMS`], given as one coefficient for each.
    Equation(Vec<Number>),
    /// Any of these numbers of terms from one list, all with the coefficient 1.
    Subsets(RangeInclusive<u128>),
}

impl Problem {
    /// Checks the tolerance, the minimum and the maximum against each other, and against having a target.
    /// `many_targets` says that targets are given apart from the problem.
    pub(crate) fn check_window(&self, many_targets: bool) -> Result<(), Error> {
        let has_target = many_targets || self.target.is_some();
        let zero = Number::default();
        let given = match &self.tolerance {
            None => &zero,
            Some(Tolerance::Absolute(given) | Tolerance::Relative(given)) => given,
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
            _ if has_target && has_bounds && !self.closest => invalid(
                "a target goes with a minimum or a maximum only in a search for the closest sum",
            ),
            (Some(min), Some(max)) if min > max => {
                invalid(format!("the minimum {min} is above the maximum {max}"))
            }
            _ => Ok(()),
        }
    }

    /// The sums that are accepted for this target. In a search for the closest sum, these are the sums to choose from.
    pub(crate) fn window_at(&self, target: &Number) -> Window {
        let window = self.main_window_at(target);
        match &self.shift {
            Some(Shift { reach, offset }) => window
                .within(&Window::between(reach.clone()))
                .moved_by(offset),
            None => window,
        }
    }

    fn main_window_at(&self, target: &Number) -> Window {
        if self.min.is_some() || self.max.is_some() || self.closest {
            let [low, high] = [&self.min, &self.max].map(|end| {
                end.clone()
                    .map_or(Bound::Unbounded, |end| Bound::Included(end.0))
            });
            return Window { low, high };
        }
        match &self.tolerance {
            None => Window::exactly(&target.0),
            Some(Tolerance::Absolute(tolerance)) => Window::around(&target.0, &tolerance.0),
            Some(Tolerance::Relative(fraction)) => {
                Window::around(&target.0, &(fraction * &target.abs()).0)
            }
        }
    }

    /// Checks the lists and their quantities.
    fn check_lists(&self) -> Result<(), Error> {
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
        match (&self.quantities, &self.lists[..]) {
            (None, _) => Ok(()),
            (Some(_), _) if self.repeat => {
                invalid("quantities do not go with repeats, which are unlimited")
            }
            (Some(quantities), [list]) if quantities.len() == list.len() => Ok(()),
            (Some(quantities), [list]) => invalid(format!(
                "expected a quantity for each of the {} values, got {}",
                list.len(),
                quantities.len()
            )),
            (Some(_), _) => invalid("quantities are for one list"),
        }
    }

    /// Checks the lists, the number of terms and the coefficients against each other. The `windows` must cover every
    /// sum that is asked about, since they bound the number of terms when repeats are unlimited.
    pub(crate) fn checked_terms(&self, windows: &[Window]) -> Result<Terms, Error> {
        self.check_lists()?;
        let lists = self.lists.len();
        let given = self.coefficients.as_ref().map(Vec::len);
        let is_plain = lists == 1 && given.is_none();
        let has_sign =
            |sign| (self.coefficients.iter().flatten()).any(|one| one.0.cmp(&RBig::ZERO) == sign);
        if self.nontrivial
            && !(lists == 1 && has_sign(Ordering::Greater) && has_sign(Ordering::Less))
        {
            return invalid(
                "nontrivial solutions are for one list, with coefficients of both signs such as 1,1,-1,-1",
            );
        }
        let k = match self.terms {
            Some(TermCount::Range(..)) if !is_plain => {
                return invalid("a range of terms is for one list without coefficients");
            }
            Some(TermCount::Range(fewest, Some(most))) if fewest > most => {
                return invalid(format!(
                    "the range of terms from {fewest} to {most} is empty"
                ));
            }
            Some(TermCount::Range(fewest, most)) => return self.subsets(fewest, most, windows),
            Some(TermCount::Fixed(k)) if k > MAX_TERMS && is_plain => {
                return self.subsets(k, Some(k), windows);
            }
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
        let coefficients = self.coefficients.clone();
        Ok(Terms::Equation(
            coefficients.unwrap_or_else(|| vec![1.into(); k]),
        ))
    }

    fn subsets(
        &self,
        fewest: usize,
        most: Option<usize>,
        windows: &[Window],
    ) -> Result<Terms, Error> {
        let asked = most.map_or(u128::MAX, |most| most as u128);
        let possible = match &self.quantities {
            Some(quantities) => quantities.iter().copied().map(u128::from).sum(),
            None if !self.repeat => self.lists[0].len() as u128,
            None if most.is_some() => asked,
            None => self.most_repeated_terms(windows)?,
        };
        Ok(Terms::Subsets(fewest as u128..=asked.min(possible)))
    }

    /// Bounds the number of terms when repeats are unlimited, by how many times the value of least magnitude fits in
    /// the sums of the windows.
    fn most_repeated_terms(&self, windows: &[Window]) -> Result<u128, Error> {
        const RULE: &str = "with repeats, any number of terms needs values of one sign, none of them zero, and sums that are bounded on that side";
        let values = || self.lists[0].iter().map(|value| value.0);
        let Some((least, largest)) = values().min().zip(values().max()) else {
            return Ok(0);
        };
        let (side, smallest) = match () {
            () if least > RBig::ZERO => (1, least),
            () if largest < RBig::ZERO => (0, largest),
            () => return invalid(format!("{RULE}; give the range of terms an upper end")),
        };
        let mut most = 0;
        for window in windows {
            // The closest sum lies at most one term beyond the target or the window's ends, so the largest of their
            // magnitudes bounds it.
            let for_closest = window
                .ends()
                .into_iter()
                .flatten()
                .cloned()
                .chain([self.aim().0]);
            let for_closest = for_closest.map(Abs::abs).max().filter(|_| self.closest);
            let Some(end) = for_closest.or(window.ends()[side].cloned()) else {
                return invalid(format!("{RULE}; bound the sums, or the number of terms"));
            };
            let terms = (end / &smallest).abs().ceil() + 1;
            // The limit of 2^96 leaves room in a `u128` to multiply the number of terms by the number of values.
            let terms = u128::try_from(terms)
                .ok()
                .filter(|terms| terms.ilog2() < 96);
            let terms = terms
                .ok_or_else(|| Error::TooLarge("a solution may have over 2^96 terms".to_owned()))?;
            most = most.max(terms);
        }
        Ok(most)
    }
}

pub(super) fn invalid<T>(message: impl Into<String>) -> Result<T, Error> {
    Err(Error::InvalidProblem(message.into()))
}
