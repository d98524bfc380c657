//! A *task* is a problem in integers with one *window*, or range of accepted sums. It may also be a *piece*: one of the
//! smaller tasks that a task is cut into.
//!
//! A *choice* is the values that the terms take. A list is *regular* if its values are evenly spread and share one
//! step, as the multiples of 5 do. Cutting an irregular list gives pieces with tighter bounds on their sums.

use super::bounds::Bounds;
use super::equation::Equation;
use super::subsets::Subsets;
use crate::number::log2;
use dashu_int::IBig;

#[derive(Clone)]
pub(crate) enum Task {
    /// A fixed number of terms.
    Equation(Equation),
    /// A range of numbers of terms, from one list.
    Subsets(Subsets),
}

impl Task {
    pub fn bounds(&self) -> &Bounds {
        match self {
            Task::Equation(equation) => &equation.bounds,
            Task::Subsets(subsets) => &subsets.bounds,
        }
    }

    /// The distinct values that are left to choose from, over all its lists.
    pub fn values(&self) -> usize {
        match self {
            Task::Equation(equation) => equation.values(),
            Task::Subsets(subsets) => subsets.list.len(),
        }
    }

    /// The least and the largest number of terms in a solution.
    pub fn sizes(&self) -> [u128; 2] {
        match self {
            Task::Equation(equation) => [equation.size(); 2],
            Task::Subsets(subsets) => [*subsets.sizes.start(), *subsets.sizes.end()],
        }
    }

    /// The part of the task with `size` terms; `None` if the bounds show that it has no solution.
    pub fn of_size(&self, size: u128) -> Option<Task> {
        match self {
            Task::Equation(equation) => (equation.size() == size).then(|| self.clone()),
            Task::Subsets(subsets) => subsets.of_size(size).map(Task::Equation),
        }
    }

    /// Cuts the task at an irregular list, into pieces that have no solution in common and together have all. With
    /// `halves`, an equation's regular list is cut too. Returns `None` if there is nothing to cut, or if an equation's
    /// interchangeable terms can be divided between the two parts in more than `most` ways.
    pub fn cut(&self, halves: bool, most: usize) -> Option<Vec<Task>> {
        Some(match self {
            Task::Subsets(subsets) => subsets.pieces()?.into_iter().map(Task::Subsets).collect(),
            Task::Equation(equation) => {
                let pieces = equation.pieces(&equation.where_to_cut(halves)?, most)?;
                pieces.into_iter().map(Task::Equation).collect()
            }
        })
    }

    /// Whether the task is an equation with a list whose values come in clusters.
    pub fn has_clusters(&self) -> bool {
        matches!(self, Task::Equation(equation) if equation.classes.iter().any(|class| class.list.has_clusters()))
    }

    /// Whether the task is an equation that `cut` leaves whole unless `halves` is set.
    pub fn is_regular(&self) -> bool {
        matches!(self, Task::Equation(equation) if equation.where_to_cut(false).is_none())
    }

    /// A rough guess at the binary logarithm of the number of solutions. That number is taken as the number of choices,
    /// times the fraction of all sums that is in the window. Fewer choices are counted if the window is near the least
    /// or the largest sum.
    pub fn promise(&self) -> i64 {
        let choices = match self {
            Task::Equation(equation) => equation.log2_choices(),
            Task::Subsets(subsets) => subsets.log2_solutions(),
        };
        let bounds = self.bounds();
        let bits = |distance: IBig| log2(&(distance + &bounds.step).max(IBig::ONE));
        let all = bits(bounds.extremes.width());
        let from_ends = bits(bounds.above_least()).midpoint(bits(bounds.below_largest()));
        let nearness_to_middle = libm::exp2(1.0 + from_ends - all).min(1.0);
        (nearness_to_middle * choices + bits(bounds.window.width()) - all) as i64
    }
}
