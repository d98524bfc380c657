//! A problem as the user states it.

use super::rule::Rule;
use super::window::Window;
use crate::error::Error;
use crate::number::{List, Number};
use crate::subproblem::MAX_TERMS;
use std::ops::{Bound, RangeBounds, RangeInclusive};

/// Find x₁, …, xₖ with c₁·x₁ + … + cₖ·xₖ = target, exactly. By default k = 3, every coefficient is
/// 1 and the target is 0.
///
/// With one list, a solution is k different positions, and terms with equal coefficients are
/// interchangeable and count once. With k lists it is one position from each.
///
/// ```
/// use threesum::{Problem, Solver};
/// let progressions = Problem::new([1, 2, 3, 4, 5]).coefficients([1, 1, -2]);
/// assert_eq!(Solver::new().count(&progressions)?, 4);
/// # Ok::<(), threesum::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    pub(crate) lists: Vec<List>,
    terms: Option<Terms>,
    coefficients: Option<Vec<Number>>,
    target: Option<Number>,
    tolerance: Option<Tolerance>,
    min: Option<Number>,
    max: Option<Number>,
    pub(crate) closest: bool,
    pub(crate) repeat: bool,
    pub(crate) unique: bool,
}

#[derive(Clone, Debug)]
enum Terms {
    Fixed(usize),
    /// The fewest and, unless any number will do, the most.
    Range(usize, Option<usize>),
}

#[derive(Clone, Debug)]
enum Tolerance {
    Absolute(Number),
    Relative(Number),
}

/// How many terms a checked problem has.
#[derive(Clone)]
pub(crate) enum Sizes {
    /// At most [`MAX_TERMS`], with a coefficient each.
    Equation(Vec<Number>),
    /// Any of these numbers of terms from one list, all with the coefficient 1.
    Subsets(RangeInclusive<usize>),
}

impl Problem {
    /// The most terms that a problem with coefficients, or with several lists, can have.
    pub const MAX_TERMS: usize = MAX_TERMS;

    /// A problem whose terms all come from one list.
    pub fn new(list: impl Into<List>) -> Problem {
        Problem::from_lists([list])
    }

    /// A problem with one list for each term. Given a single list, it is [`Problem::new`].
    pub fn from_lists<L: Into<List>>(lists: impl IntoIterator<Item = L>) -> Problem {
        Problem {
            lists: lists.into_iter().map(Into::into).collect(),
            terms: None,
            coefficients: None,
            target: None,
            tolerance: None,
            min: None,
            max: None,
            closest: false,
            repeat: false,
            unique: false,
        }
    }

    /// Sets k. Several lists, or coefficients, say it by their number.
    pub fn terms(self, k: usize) -> Problem {
        Problem {
            terms: Some(Terms::Fixed(k)),
            ..self
        }
    }

    /// Accepts any number of terms in `range`; `..` accepts any at all. This is for one list
    /// without coefficients. The empty set is never a solution.
    ///
    /// [`Solver::find`](crate::Solver::find) then gives a solution with the fewest terms, and lists
    /// go from fewer terms to more.
    ///
    /// ```
    /// use threesum::{Problem, Solver};
    /// let problem = Problem::new([1, 2, 3, 4, 5]).target(5);
    /// assert_eq!(Solver::new().count(&problem.clone().term_range(..))?, 3);
    /// assert_eq!(Solver::new().count(&problem.term_range(2..=3))?, 2);
    /// # Ok::<(), threesum::Error>(())
    /// ```
    pub fn term_range(self, range: impl RangeBounds<usize>) -> Problem {
        let fewest = match range.start_bound() {
            Bound::Included(&fewest) => fewest,
            Bound::Excluded(&too_few) => too_few.saturating_add(1),
            Bound::Unbounded => 1,
        };
        let most = match range.end_bound() {
            Bound::Included(&most) => Some(most),
            Bound::Excluded(&too_many) => Some(too_many.saturating_sub(1)),
            Bound::Unbounded => None,
        };
        Problem {
            terms: Some(Terms::Range(fewest.max(1), most)),
            ..self
        }
    }

    /// Sets a coefficient for each term. Zero and negative ones work.
    pub fn coefficients<N: Into<Number>>(
        self,
        coefficients: impl IntoIterator<Item = N>,
    ) -> Problem {
        Problem {
            coefficients: Some(coefficients.into_iter().map(Into::into).collect()),
            ..self
        }
    }

    /// Sets the sum to reach.
    pub fn target(self, target: impl Into<Number>) -> Problem {
        Problem {
            target: Some(target.into()),
            ..self
        }
    }

    /// Accepts a sum within `tolerance` of the target, ends included.
    pub fn tolerance(self, tolerance: impl Into<Number>) -> Problem {
        Problem {
            tolerance: Some(Tolerance::Absolute(tolerance.into())),
            ..self
        }
    }

    /// Sets the tolerance to this share of the target's magnitude: `0.001` is 0.1%.
    pub fn relative_tolerance(self, share: impl Into<Number>) -> Problem {
        Problem {
            tolerance: Some(Tolerance::Relative(share.into())),
            ..self
        }
    }

    /// Accepts every sum from `min` up, in place of a target and a tolerance.
    pub fn min(self, min: impl Into<Number>) -> Problem {
        Problem {
            min: Some(min.into()),
            ..self
        }
    }

    /// Accepts every sum up to `max`, in place of a target and a tolerance.
    pub fn max(self, max: impl Into<Number>) -> Problem {
        Problem {
            max: Some(max.into()),
            ..self
        }
    }

    /// Moves the target to the nearest sum that the terms can make, the lower of two equally near.
    /// [`Problem::min`] and [`Problem::max`] then bound the sums that it may move to.
    ///
    /// ```
    /// use threesum::{Problem, Solver};
    /// let problem = Problem::new([-1, 2, 1, -4]).target(1).closest(true);
    /// assert_eq!(Solver::new().find(&problem)?.unwrap().to_string(), "-1 1 2");
    /// # Ok::<(), threesum::Error>(())
    /// ```
    pub fn closest(self, closest: bool) -> Problem {
        Problem { closest, ..self }
    }

    /// Lets a position of the one list be used again, as the paper does.
    pub fn repeat(self, repeat: bool) -> Problem {
        Problem { repeat, ..self }
    }

    /// Counts solutions with the same values once.
    pub fn unique(self, unique: bool) -> Problem {
        Problem { unique, ..self }
    }

    /// The lists, as they were given.
    pub fn lists(&self) -> &[List] {
        &self.lists
    }

    pub(crate) fn rule(&self) -> Rule {
        Rule {
            repeat: self.repeat,
            unique: self.unique,
        }
    }

    pub(crate) fn aim(&self) -> Number {
        self.target.clone().unwrap_or_default()
    }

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
            Some(Terms::Range(..)) if !is_plain => {
                return invalid("a range of terms is for one list without coefficients");
            }
            Some(Terms::Range(_, None)) if self.repeat => {
                return invalid("with repeats, a range of terms needs an upper end");
            }
            Some(Terms::Range(fewest, Some(most))) if fewest > most => {
                return invalid(format!(
                    "the range of terms from {fewest} to {most} is empty"
                ));
            }
            Some(Terms::Range(fewest, most)) => {
                return self.subsets(fewest, most.unwrap_or(usize::MAX));
            }
            Some(Terms::Fixed(k)) if k > MAX_TERMS && is_plain => return self.subsets(k, k),
            Some(Terms::Fixed(k)) => k,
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
