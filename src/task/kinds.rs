//! A task: a problem in integers with one window, or a piece or a core of one.

use super::bounds::Bounds;
use super::choice::Choice;
use super::equation::Equation;
use super::list::{SortedList, where_to_cut};
use super::subsets::{Selection, Subsets};
use crate::number::log2;
use dashu_int::IBig;

/// A selection of so few values is searched sooner than it is cut.
const FEW_VALUES: usize = 12;

#[derive(Clone)]
pub(crate) enum Task {
    Equation(Equation),
    /// A fixed number of terms from one list, however many.
    Selection(Selection),
    /// A range of such numbers.
    Subsets(Subsets),
}

pub(crate) enum Core {
    Part(Box<Task>),
    /// The core with that many choices plainly has no solution.
    Empty,
    /// The task has no more choices than that.
    Whole,
}

impl Task {
    pub fn bounds(&self) -> &Bounds {
        match self {
            Task::Equation(equation) => &equation.bounds,
            Task::Selection(selection) => &selection.bounds,
            Task::Subsets(subsets) => &subsets.bounds,
        }
    }

    fn lists(&self) -> Vec<&SortedList> {
        match self {
            Task::Equation(equation) => equation.lists(),
            Task::Selection(selection) => selection.lists(),
            Task::Subsets(subsets) => vec![&subsets.list],
        }
    }

    /// The distinct values that are left to choose from, over all its lists.
    pub fn values(&self) -> usize {
        self.lists().iter().map(|list| list.len()).sum()
    }

    /// The least and the largest number of terms in a solution.
    pub fn sizes(&self) -> [u128; 2] {
        match self {
            Task::Equation(equation) => [equation.terms() as u128; 2],
            Task::Selection(selection) => [selection.size(); 2],
            Task::Subsets(subsets) => [*subsets.sizes.start(), *subsets.sizes.end()],
        }
    }

    /// Its part with so many terms; `None` if that plainly has no solution.
    pub fn of_size(&self, size: u128) -> Option<Task> {
        match self {
            Task::Subsets(subsets) => subsets.of_size(size).map(Task::Selection),
            _ => (self.sizes()[0] == size).then(|| self.clone()),
        }
    }

    /// Pieces with no solution in common that together have all, if a list is irregular. With `halves`
    /// a regular one is cut too. `None` if there is nothing to cut, or it would try more than `most`.
    pub fn cut(&self, halves: bool, most: usize) -> Option<Vec<Task>> {
        let cut = || where_to_cut(&self.lists(), halves);
        Some(match self {
            Task::Equation(equation) => {
                Vec::from_iter(equation.pieces(&cut()?).into_iter().map(Task::Equation))
            }
            Task::Selection(_) if !halves && self.values() <= FEW_VALUES => return None,
            Task::Selection(selection) => {
                let pieces = selection.pieces(&cut()?, most)?;
                pieces.into_iter().map(Task::Selection).collect()
            }
            Task::Subsets(subsets) => subsets.pieces()?.into_iter().map(Task::Subsets).collect(),
        })
    }

    pub fn is_regular(&self) -> bool {
        where_to_cut(&self.lists(), false).is_none()
    }

    /// A rough guess at the binary logarithm of its solutions: that of its choices, times the part of
    /// all sums that is in the window. Fewer choices count where the window is near an extreme.
    pub fn promise(&self) -> i64 {
        let choices = match self {
            Task::Equation(equation) => equation.log2_choices(),
            Task::Selection(selection) => selection.log2_choices(),
            Task::Subsets(subsets) => subsets.log2_solutions(),
        };
        let bounds = self.bounds();
        let bits = |distance: IBig| log2(&(distance + &bounds.step).max(IBig::ONE));
        let all = bits(bounds.extremes.width());
        let from_ends = bits(bounds.above_least()).midpoint(bits(bounds.below_largest()));
        let nearness_to_middle = libm::exp2(1.0 + from_ends - all).min(1.0);
        (nearness_to_middle * choices + bits(bounds.window.width()) - all) as i64
    }

    /// A part with about 2^`bits` choices that is likely to hold solutions.
    pub fn core(&self, bits: f64) -> Core {
        let core = match self {
            Task::Equation(equation) => {
                (equation.core_length(bits)).map(|length| equation.core(length).map(Task::Equation))
            }
            Task::Selection(selection) => {
                selection.core(bits).map(|core| core.map(Task::Selection))
            }
            Task::Subsets(_) => None,
        };
        match core {
            Some(Some(task)) => Core::Part(Box::new(task)),
            Some(None) => Core::Empty,
            None => Core::Whole,
        }
    }

    /// Whether `choice`, which solves the whole problem, belongs to this part of it.
    pub fn holds(&self, choice: &Choice) -> bool {
        match self {
            Task::Equation(equation) => equation.holds(choice),
            Task::Selection(selection) => selection.holds(choice),
            Task::Subsets(_) => true,
        }
    }

    /// Whether it plainly holds every choice that `other` does.
    pub fn covers(&self, other: &Task) -> bool {
        matches!((self, other), (Task::Equation(outer), Task::Equation(inner)) if outer.covers(inner))
    }
}
