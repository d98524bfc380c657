//! The planner: a task and a request become a [`Plan`], which is plain data.
//!
//! Every way to do a task is a candidate with an [`Estimate`], made from the `constants` and never from a
//! clock, and one `ranking` picks the best. An `equation` of `few_terms` comes down to a `subproblem` or
//! a few, and a plain one may take parts or a table instead. A range of `sizes` is taken one by one
//! or in one pass. An irregular task may be cheaper in `pieces`.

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

/// The best plan. It may be out of reach, but fails only if the engine that was named refuses.
pub(crate) fn plan(task: &Task, request: Request) -> Result<Plan, Error> {
    match task {
        Task::Subsets(subsets) => sizes::plan(subsets, plan, request),
        Task::Equation(_) => pieces::whole_or_in_pieces(task, plan_whole, request),
    }
}

/// The best plan that leaves each size uncut. It is quicker to make.
pub(crate) fn plan_whole(task: &Task, request: Request) -> Result<Plan, Error> {
    match task {
        Task::Equation(equation) => equation::plan(equation, request),
        Task::Subsets(subsets) => sizes::plan(subsets, plan_whole, request),
    }
}

/// The best plan that counts at once in so many `windows` within that of the task, if there is one.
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
