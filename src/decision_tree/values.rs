//! The oracle for a problem whose values are at hand. It hides them from a decision tree, and answers only *sign
//! tests*: how a sum or difference of some values compares with zero or with the target.

use super::oracle::{Form, Operand, Oracle, Terms};
use crate::error::Error;
use crate::number::Word;
use crate::problem::{Problem, Window};
use crate::task::{Unrounded, Width};
use dashu_int::IBig;
use std::{cmp::Ordering, fmt};

/// Answers sign tests about a [`Problem`], exactly.
pub struct ProblemOracle {
    terms: Terms,
    values: ValuesByWidth,
}

enum ValuesByWidth {
    Machine(TermValues<i128>),
    Big(TermValues<IBig>),
}

struct TermValues<W> {
    by_term: Vec<Vec<W>>,
    /// The target rounded up, and rounded down.
    ceiling: W,
    floor: W,
}

impl<W: Word> TermValues<W> {
    fn of(equation: &Unrounded) -> Self {
        let [ceiling, floor] = equation.window();
        TermValues {
            by_term: equation.terms_by_position(),
            ceiling,
            floor,
        }
    }

    fn sign(&self, form: &Form) -> Ordering {
        let sum = |operands: &[Operand]| {
            operands.iter().fold(W::ZERO, |sum, x| {
                sum.plus(&self.by_term[x.term][x.position])
            })
        };
        let value = sum(form.added).minus(&sum(form.subtracted));
        match form.has_target {
            true if value < self.ceiling => Ordering::Less,
            true if value > self.floor => Ordering::Greater,
            true => Ordering::Equal,
            false => value.cmp(&W::ZERO),
        }
    }
}

impl ProblemOracle {
    /// Hides the values of `problem`.
    ///
    /// # Errors
    /// [`Error::InvalidProblem`] if its parts do not fit together, or it asks for anything but one
    /// exact sum of 1 to 12 terms.
    pub fn new(problem: &Problem) -> Result<ProblemOracle, Error> {
        problem.check_window(false)?;
        let window = problem.window_at(&problem.aim());
        if problem.needs_rewriting() {
            let rule = "the decision trees take no further columns and no modulus";
            return Err(Error::InvalidProblem(rule.to_owned()));
        }
        if problem.nontrivial {
            let rule = "the decision trees cannot leave out the trivial solutions";
            return Err(Error::InvalidProblem(rule.to_owned()));
        }
        if problem.closest || window != Window::exactly(&problem.aim().0) {
            let rule = "the decision trees take no tolerance, bounds or closest sum";
            return Err(Error::InvalidProblem(rule.to_owned()));
        }
        let Some(equation) = Unrounded::new(problem, &window)? else {
            let rule = "the decision trees take a fixed number of 1 to 12 terms, and no quantities";
            return Err(Error::InvalidProblem(rule.to_owned()));
        };
        let terms = match problem.lists() {
            [list] => Terms::one_list(list.len(), &equation.families_by_term(), problem.repeat),
            lists => {
                Terms::separate_lists(&lists.iter().map(|list| list.len()).collect::<Vec<_>>())
            }
        };
        let values = match equation.width() {
            Width::Narrow => ValuesByWidth::Machine(TermValues::of(&equation)),
            Width::Wide | Width::Big => ValuesByWidth::Big(TermValues::of(&equation)),
        };
        Ok(ProblemOracle { terms, values })
    }
}

impl Oracle for ProblemOracle {
    fn terms(&self) -> Terms {
        self.terms.clone()
    }

    fn sign(&mut self, form: &Form) -> Ordering {
        match &self.values {
            ValuesByWidth::Machine(values) => values.sign(form),
            ValuesByWidth::Big(values) => values.sign(form),
        }
    }
}

impl fmt::Debug for ProblemOracle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ProblemOracle")
            .field("terms", &self.terms)
            .finish_non_exhaustive()
    }
}
