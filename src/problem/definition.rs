//! A problem as the user states it.
//!
//! A *window* is the range of sums that are accepted. The problem's own lists are its *main column*. A *further column*
//! gives each position another value, and must make a sum of its own. *Packing* merges all columns into one number for
//! each position.

use super::kept::Kept;
use crate::number::{List, Number};
use crate::subproblem::MAX_TERMS;
use dashu_ratio::RBig;
use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

/// Find x₁, …, xₖ with c₁·x₁ + … + cₖ·xₖ = target, exactly. By default k = 3, every coefficient is
/// 1 and the target is 0.
///
/// With one list, a solution is k different positions, and terms with equal coefficients are
/// interchangeable and count once. With k lists it is one position from each.
///
/// The first question about a problem sorts its lists, and the problem keeps the sorted lists. Its clones share them,
/// unless a clone gets other coefficients or quantities. So `problem.clone().target(7)` is the cheap way to ask again.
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
    pub(crate) quantities: Option<Arc<[u64]>>,
    pub(super) terms: Option<TermCount>,
    pub(super) coefficients: Option<Vec<Number>>,
    pub(super) target: Option<Number>,
    pub(super) tolerance: Option<Tolerance>,
    pub(super) min: Option<Number>,
    pub(super) max: Option<Number>,
    pub(crate) closest: bool,
    pub(crate) repeat: bool,
    pub(crate) unique: bool,
    pub(crate) nontrivial: bool,
    /// Each further column, with its sum.
    pub(crate) further: Vec<(Vec<List>, Number)>,
    pub(crate) modulus: Option<Number>,
    /// Set if the lists have further columns packed into them.
    pub(super) shift: Option<Shift>,
    /// The sorted lists, with their multiples by the coefficients.
    pub(crate) kept: Kept,
}

/// How a window of the main column becomes one of packed sums.
#[derive(Clone, Debug)]
pub(super) struct Shift {
    /// The least and the largest sum of the main column. A window is cut down to this range, because a wider one would
    /// accept packed sums in which a further column misses its sum.
    pub reach: [RBig; 2],
    /// What the further columns add to a packed sum, if they all make their required sums.
    pub offset: RBig,
}

#[derive(Clone, Debug)]
pub(super) enum TermCount {
    Fixed(usize),
    /// The fewest terms and the most terms. `None` sets no upper limit.
    Range(usize, Option<usize>),
}

#[derive(Clone, Debug)]
pub(super) enum Tolerance {
    Absolute(Number),
    Relative(Number),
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
            quantities: None,
            terms: None,
            coefficients: None,
            target: None,
            tolerance: None,
            min: None,
            max: None,
            closest: false,
            repeat: false,
            unique: false,
            nontrivial: false,
            further: Vec::new(),
            modulus: None,
            shift: None,
            kept: Kept::default(),
        }
    }

    /// Sets k, the number of terms. Without this call, several lists or the coefficients set k by their number.
    pub fn terms(self, k: usize) -> Problem {
        Problem {
            terms: Some(TermCount::Fixed(k)),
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
            terms: Some(TermCount::Range(fewest.max(1), most)),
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
            kept: Kept::default(),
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

    /// Sets the tolerance to this fraction of the target's magnitude: `0.001` is 0.1%.
    pub fn relative_tolerance(self, fraction: impl Into<Number>) -> Problem {
        Problem {
            tolerance: Some(Tolerance::Relative(fraction.into())),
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

    /// Gives each position of the one list a quantity: the number of copies of its value that it stands for. Solutions
    /// with the same values then count once, and a solution names a position as often as it uses it.
    ///
    /// ```
    /// use threesum::{Problem, Solver};
    /// let stamps = Problem::new([5, 20]).quantities([1_000_000_000_000_000, 2]).term_range(..);
    /// assert_eq!(Solver::new().count(&stamps.clone().target(100))?, 3);
    /// assert_eq!(Solver::new().find(&stamps.target(50))?.unwrap().positions(), [0, 0, 1, 1]);
    /// # Ok::<(), threesum::Error>(())
    /// ```
    pub fn quantities(self, quantities: impl IntoIterator<Item = u64>) -> Problem {
        Problem {
            quantities: Some(quantities.into_iter().collect()),
            kept: Kept::default(),
            ..self
        }
    }

    /// Lets a solution use a position of the one list more than once. If the number of terms has no upper limit, the
    /// values must all have one sign, and the sums must be bounded on that side.
    pub fn repeat(self, repeat: bool) -> Problem {
        Problem { repeat, ..self }
    }

    /// Counts solutions with the same values once.
    pub fn unique(self, unique: bool) -> Problem {
        Problem { unique, ..self }
    }

    /// Lets no value stand on both sides of the equation. The terms with positive coefficients are one side,
    /// and those with negative ones the other. This is for one list, with coefficients of both signs.
    ///
    /// Where exchanging the sides always turns a solution into a solution, the two count once. The one that
    /// is given has the smallest value on its positive side.
    ///
    /// ```
    /// use threesum::{List, Problem, Solver};
    /// let cubes: List = (1..=12).map(|root| root * root * root).collect();
    /// let taxicab = Problem::new(cubes).coefficients([1, 1, -1, -1]).nontrivial(true);
    /// assert_eq!(Solver::new().count(&taxicab)?, 1);
    /// assert_eq!(Solver::new().find(&taxicab)?.unwrap().to_string(), "1 1728 729 1000");
    /// # Ok::<(), threesum::Error>(())
    /// ```
    pub fn nontrivial(self, nontrivial: bool) -> Problem {
        Problem { nontrivial, ..self }
    }

    /// Asks that a solution's positions also make `sum` in a further column of values, exactly and with the same
    /// coefficients. The column has one list for each of the problem's lists. Call this again to add more columns.
    ///
    /// Targets, windows and the values of a solution stay those of the problem's own lists. Two positions have the
    /// same value, for [`Problem::unique`] and [`Problem::nontrivial`], if they agree in all columns.
    ///
    /// ```
    /// use threesum::{Problem, Solver};
    /// let net_and_tax = Problem::new([10, 20, 30, 40]).terms(2).target(50).also([[1, 2, 4, 3]], 4);
    /// assert_eq!(Solver::new().find(&net_and_tax)?.unwrap().to_string(), "10 40");
    /// # Ok::<(), threesum::Error>(())
    /// ```
    pub fn also<L: Into<List>>(
        mut self,
        lists: impl IntoIterator<Item = L>,
        sum: impl Into<Number>,
    ) -> Problem {
        self.further
            .push((lists.into_iter().map(Into::into).collect(), sum.into()));
        self
    }

    /// Accepts a sum that differs from the target by a multiple of `modulus`. All numbers must be integers.
    ///
    /// A modulus does not go with a tolerance, a minimum, a maximum, the closest sum, unique solutions, quantities,
    /// further columns, or repeats in an unlimited number of terms.
    ///
    /// ```
    /// use threesum::{Problem, Solver};
    /// assert_eq!(Solver::new().count(&Problem::new([1, 2, 3, 4, 5, 6]).modulus(7))?, 2);
    /// # Ok::<(), threesum::Error>(())
    /// ```
    pub fn modulus(mut self, modulus: impl Into<Number>) -> Problem {
        self.modulus = Some(modulus.into());
        self
    }

    /// Whether the problem must be rewritten, to remove its modulus or its further columns, before it is solved.
    pub(crate) fn needs_rewriting(&self) -> bool {
        self.modulus.is_some() || !self.further.is_empty()
    }

    /// What further columns add to each sum that is sought, if they are packed into the lists.
    pub(crate) fn offset(&self) -> RBig {
        self.shift
            .as_ref()
            .map_or(RBig::ZERO, |shift| shift.offset.clone())
    }

    /// The lists, as they were given.
    pub fn lists(&self) -> &[List] {
        &self.lists
    }

    pub(crate) fn aim(&self) -> Number {
        self.target.clone().unwrap_or_default()
    }
}
