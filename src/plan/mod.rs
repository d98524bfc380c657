//! The planner: a task and a request become a [`Plan`], which is plain data.
//!
//! A *task* is a problem in integers with one *window*, the range of accepted sums. A *request* says what is
//! asked about the task, and with which settings. Every way to do a task is a candidate with an [`Estimate`],
//! made from the `constants` and never from a clock, and one `ranking` picks the best.
//!
//! A *size* is a number of terms, and an `equation` is a task of one size. An equation of `few_terms` is
//! reduced to one or a few searches over lists of distinct integers, each called a `subproblem`. One size of a
//! subset-sum problem may instead meet in the middle over parts of its list, or fill a table over sums. A range
//! of `sizes` is taken one size at a time, or all at once. A task with unevenly spread values may be cheaper
//! when it is cut into smaller tasks, its `pieces`.

pub(crate) mod constants;
mod equation;
mod estimate;
mod few_terms;
pub(crate) mod pieces;
mod probing;
mod ranking;
mod request;
mod route;
pub(crate) mod sizes;
pub(crate) mod subproblem;

pub(crate) use estimate::{Estimate, in_words};
pub(crate) use probing::probing;
pub(crate) use request::{DEFAULT_MEMORY_LIMIT, Options, Question, Request, Speeds};
pub(crate) use route::{Plan, Route, Table};

use crate::error::Error;
use crate::task::{Subsets, Task};

/// The best plan for a task. The plan may exceed the limits on time or memory. Planning fails only if the
/// caller has named an engine that refuses the task.
pub(crate) fn plan(task: &Task, request: Request) -> Result<Plan, Error> {
    match task {
        Task::Subsets(subsets) => sizes::plan(subsets, plan, request),
        Task::Equation(_) => pieces::whole_or_in_pieces(task, plan_whole, request),
    }
}

/// The best plan that does not cut any size into pieces. Such a plan is quicker to make.
pub(crate) fn plan_whole(task: &Task, request: Request) -> Result<Plan, Error> {
    match task {
        Task::Equation(equation) => equation::plan(equation, request),
        Task::Subsets(subsets) => sizes::plan(subsets, plan_whole, request),
    }
}

/// The best plan that counts the solutions in several windows at once, if there is one. `windows` is their
/// number, and they all lie within the task's window.
pub(crate) fn count_together(task: &Task, windows: usize, request: Request) -> Option<Plan> {
    match task {
        Task::Equation(equation) => {
            let products = few_terms::count_together(equation, windows, request);
            let table = Subsets::of_equation(equation)
                .and_then(|one_size| sizes::best_table(&one_size, request));
            ranking::best(products.into_iter().chain(table).collect(), request)
        }
        Task::Subsets(subsets) => sizes::best_table(subsets, request),
    }
}
