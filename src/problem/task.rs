//! A task: a problem in integers with one window, or a piece or a core of one.

use super::choice::{Choice, Use};
use super::equation::Equation;
use super::list::where_to_cut;
use super::subsets::{Selection, Subsets};
use super::sum_range::SumRange;
use crate::number::log2;
use crate::sorting::PlainSort;
use dashu_int::IBig;

/// A selection of so few values is searched sooner than it is cut.
const FEW_VALUES: usize = 12;

#[derive(Clone)]
pub(crate) enum Task {
    Equation(Equation),
    /// A fixed number of terms from one list, however many.
    Selection(Selection),
    /// A range of such numbers. It is taken size by size or in one pass, and is never cut.
    Subsets(Subsets),
}

impl Task {
    /// Its window, cut down to what its extremes and its steps allow.
    pub fn window(&self) -> SumRange {
        match self {
            Task::Equation(equation) => equation.window.clone(),
            Task::Selection(selection) => selection.whole_window(),
            Task::Subsets(subsets) => subsets.whole_window(),
        }
    }

    /// The sums in its window that are nearest to `sum` from below and from above, as far as its
    /// extremes and its steps tell.
    pub fn possible_sums_beside(&self, sum: &IBig) -> SumRange {
        let window = self.window();
        let step = match self {
            Task::Equation(equation) => &equation.step,
            Task::Selection(selection) => &selection.step,
            Task::Subsets(subsets) => &subsets.step,
        };
        let sum = window.nearest_to(sum);
        let around = SumRange {
            low: &sum - step + 1,
            high: &sum + step - 1,
        };
        around
            .on_lattice(&window, step)
            .unwrap_or(SumRange::exactly(sum))
    }

    /// Pieces with no solution in common that together have all, if a list is irregular. With `must_cut`
    /// a regular one is halved. `None` if there is nothing to cut, or it would try more than `most`.
    pub fn cut(&self, must_cut: bool, most: usize) -> Option<Vec<Task>> {
        Some(match self {
            Task::Equation(equation) => {
                let pieces = equation.pieces(&where_to_cut(&equation.lists(), must_cut)?);
                pieces.into_iter().map(Task::Equation).collect()
            }
            Task::Selection(selection) if must_cut || selection.values() > FEW_VALUES => {
                let pieces =
                    selection.pieces(&where_to_cut(&selection.lists(), must_cut)?, most)?;
                pieces.into_iter().map(Task::Selection).collect()
            }
            _ => return None,
        })
    }

    pub fn is_regular(&self) -> bool {
        let lists = match self {
            Task::Equation(equation) => equation.lists(),
            Task::Selection(selection) => selection.lists(),
            Task::Subsets(subsets) => vec![&subsets.list],
        };
        where_to_cut(&lists, false).is_none()
    }

    /// Its pieces, cut until their lists are regular, as long as that has made fewer than `most`. The
    /// likelier of two comes first. There may be none, which proves that there is no solution.
    pub fn regular_pieces(&self, most: usize) -> impl Iterator<Item = Task> {
        let mut open = vec![self.clone()];
        let mut left = most;
        std::iter::from_fn(move || {
            loop {
                let task = open.pop()?;
                let Some(mut pieces) = (left > 0).then(|| task.cut(false, left)).flatten() else {
                    return Some(task);
                };
                left = left.saturating_sub(pieces.len().max(1));
                pieces.plain_sort_by_key(Task::promise);
                open.extend(pieces);
            }
        })
    }

    /// A rough guess at the binary logarithm of a piece's solutions. Choices thin out towards the extremes.
    pub fn promise(&self) -> i64 {
        let (choices, window, extremes, step) = match self {
            Task::Equation(own) => (own.log2_choices(), &own.window, &own.extremes, &own.step),
            Task::Selection(own) => (own.log2_choices(), &own.window, &own.extremes, &own.step),
            Task::Subsets(_) => return 0,
        };
        let bits = |distance: IBig| log2(&(distance + step).max(IBig::ONE));
        let all = bits(extremes.width());
        let from_least = bits(&window.high - &extremes.low);
        let from_largest = bits(&extremes.high - &window.low);
        let nearness_to_middle = libm::exp2(1.0 + (from_least + from_largest) / 2.0 - all).min(1.0);
        (nearness_to_middle * choices + bits(window.width()) - all) as i64
    }

    /// The values that are in every solution, and that methods leave aside.
    pub fn forced_uses(&self) -> Vec<Use> {
        match self {
            Task::Equation(_) => Vec::new(),
            Task::Selection(selection) => selection.forced_uses(),
            Task::Subsets(subsets) => subsets.forced_uses(),
        }
    }

    /// The distinct values that are left to choose from, over all its lists.
    pub fn values(&self) -> usize {
        match self {
            Task::Equation(equation) => equation.lists().iter().map(|list| list.len()).sum(),
            Task::Selection(selection) => selection.values(),
            Task::Subsets(subsets) => subsets.list.len(),
        }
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

pub(crate) enum Core {
    Part(Box<Task>),
    /// The core of that size plainly has no solution.
    Empty,
    /// The task has no more choices than that.
    Whole,
}
