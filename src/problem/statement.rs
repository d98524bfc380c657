//! A problem as the user states it.

use crate::error::Error;
use crate::join::MAX_TERMS;
use crate::number::{List, Number};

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
    terms: Option<usize>,
    coefficients: Option<Vec<Number>>,
    pub(crate) target: Number,
    pub(crate) tolerance: Number,
    pub(crate) repeat: bool,
    pub(crate) unique: bool,
}

impl Problem {
    /// The most terms a problem can have.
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
            target: Number::default(),
            tolerance: Number::default(),
            repeat: false,
            unique: false,
        }
    }

    /// Sets k. Several lists, or coefficients, say it by their number.
    pub fn terms(self, k: usize) -> Problem {
        Problem {
            terms: Some(k),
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
            target: target.into(),
            ..self
        }
    }

    /// Accepts a sum within `tolerance` of the target, ends included.
    pub fn tolerance(self, tolerance: impl Into<Number>) -> Problem {
        Problem {
            tolerance: tolerance.into(),
            ..self
        }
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

    pub(crate) fn has_tolerance(&self) -> bool {
        !self.tolerance.0.is_zero()
    }

    /// Checks that the parts fit together, and gives the coefficient of each term.
    pub(crate) fn checked_coefficients(&self) -> Result<Vec<Number>, Error> {
        let invalid = |message: String| Err(Error::InvalidProblem(message));
        let (lists, given) = (self.lists.len(), self.coefficients.as_ref().map(Vec::len));
        let k = self
            .terms
            .or(given)
            .unwrap_or(if lists > 1 { lists } else { 3 });
        if !(1..=MAX_TERMS).contains(&k) {
            return invalid(format!("expected 1 to {MAX_TERMS} terms, got {k}"));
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
        if self.tolerance < Number::default() {
            return invalid(format!(
                "expected a tolerance of zero or more, got {}",
                self.tolerance
            ));
        }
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
        Ok(self
            .coefficients
            .clone()
            .unwrap_or_else(|| vec![1.into(); k]))
    }
}
