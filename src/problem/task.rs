//! A task: a problem in integers with one window, or a piece or a core of one.

use super::choice::{Choice, Use};
use super::equation::Equation;
use super::list::where_to_cut;
use super::subsets::{Selection, Subsets};
use super::sum_range::SumRange;
use dashu_int::IBig;
use std::collections::VecDeque;

/// A selection of so few values is searched sooner than it is cut.
const FEW_VALUES: usize = 12;
/// Pieces that may be tried for each one that may be kept.
const TRIES_PER_PIECE: usize = 32;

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

    /// At most `most` pieces, cut until their lists are regular as far as that allows. There may be
    /// none, which proves that there is no solution.
    pub fn regular_pieces(&self, most: usize) -> Vec<Task> {
        let mut open = VecDeque::from([self.clone()]);
        let mut done = Vec::new();
        let mut cuts = if most > 1 { TRIES_PER_PIECE * most } else { 0 };
        while let Some(task) = open.pop_front() {
            let room = most.saturating_sub(done.len() + open.len());
            let pieces = (cuts > 0).then(|| task.cut(false, TRIES_PER_PIECE * room));
            cuts = cuts.saturating_sub(1);
            match pieces.flatten() {
                Some(pieces) if pieces.len() <= room => open.extend(pieces),
                _ => done.push(task),
            }
        }
        done
    }

    /// The values that are in every solution, and that methods leave aside.
    pub fn forced_uses(&self) -> Vec<Use> {
        match self {
            Task::Equation(_) => Vec::new(),
            Task::Selection(selection) => selection.forced_uses(),
            Task::Subsets(subsets) => subsets.forced_uses(),
        }
    }

    /// About how much room its solutions have, for trying the most promising pieces first.
    pub fn freedom(&self) -> usize {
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
