//! The planner: a task and a request become a [`Plan`], which is plain data.
//!
//! Every way to do a task is a candidate with an [`Estimate`], made from the `constants` and never from a
//! clock, and one ranking picks the best. An `equation` comes down to a `subproblem` or a few. A
//! `selection` may become an equation, or take parts or a table. A range of `sizes` is taken one by one
//! or in one pass. An irregular task may be cheaper in `pieces`.

pub(crate) mod constants;
mod equation;
mod estimate;
mod pieces;
mod ranking;
mod request;
mod selection;
pub(crate) mod sizes;
pub(crate) mod subproblem;

pub(crate) use equation::count_together;
pub(crate) use estimate::{Estimate, in_words};
pub(crate) use pieces::regular_pieces;
pub(crate) use request::{DEFAULT_MEMORY_LIMIT, Options, Question, Request, Speeds};

use crate::error::Error;
use crate::method::reduce::Method;
use crate::method::subsets::Dealing;
use crate::problem::{Equation, Flips, Partition, Selection, Subsets, Task};
use std::sync::Arc;

/// How to do a task, or with a [`Method`] a subproblem.
pub(crate) struct Plan<How = Route> {
    pub how: How,
    pub estimate: Estimate,
    /// What making this plan has taken, in estimated nanoseconds.
    pub planning: f64,
    /// The name of what does the main work.
    pub engine: &'static str,
    /// What makes it so much work, and why it was chosen, in words.
    pub size: String,
    pub choice: String,
}

pub(crate) enum Route {
    /// There is no solution.
    Nothing,
    /// No way is in reach. The plan only says why.
    OutOfReach,
    /// Visit the equation's tuples. It has no method if every coefficient is zero.
    Tuples(Equation, Option<Method>),
    /// Count by inclusion–exclusion. A summand has no plan if it has no terms.
    Weights(Equation, Vec<(Partition, Option<Plan<Method>>)>),
    /// Count in many windows at once, by one convolution for each summand.
    Products(Equation, Vec<Partition>),
    /// Every value is forced in or out.
    Forced(Selection),
    /// Do the selection's equation by this plan.
    Terms(Selection, Box<Plan>),
    /// Meet in the middle over the parts of a selection, or of all sizes.
    Parts(Task, Arc<Flips>, Dealing),
    /// Fill a table by size and sum, from the smallest value or, mirrored, from the largest.
    SizeTable { task: Task, is_mirrored: bool },
    /// Fill a table by sum alone: to count, or to find the fewest terms.
    SumTable(Subsets, Flips),
    /// Do these in turn. No two have a solution in common.
    Pieces(Vec<Plan>),
}

impl<How> Plan<How> {
    fn new(how: How, engine: &'static str, estimate: Estimate, size: String) -> Self {
        Plan {
            how,
            estimate,
            planning: constants::PLANNING,
            engine,
            size,
            choice: String::new(),
        }
    }

    /// The same work by another description.
    fn map<New>(self, how: impl FnOnce(How) -> New) -> Plan<New> {
        Plan {
            how: how(self.how),
            estimate: self.estimate,
            planning: self.planning,
            engine: self.engine,
            size: self.size,
            choice: self.choice,
        }
    }

    /// Refuses work that is out of reach for this request.
    pub fn check(&self, request: Request) -> Result<(), Error> {
        self.estimate.check(request, &self.size)
    }

    /// The refusal for [`Route::OutOfReach`], whatever the request.
    pub fn refusal(&self) -> Error {
        Error::TooLarge(self.size.clone())
    }
}

impl Plan {
    fn nothing() -> Plan {
        Plan::new(Route::Nothing, "none", Estimate::default(), String::new())
    }
}

/// The best plan. It may be out of reach, but fails only if the engine that was named refuses.
pub(crate) fn plan(task: &Task, request: Request) -> Result<Plan, Error> {
    Ok(pieces::or_in_pieces(
        plan_whole(task, request)?,
        task,
        request,
    ))
}

/// The best plan that does not cut the task.
pub(crate) fn plan_whole(task: &Task, request: Request) -> Result<Plan, Error> {
    match task {
        Task::Equation(equation) => equation::plan(equation, request),
        Task::Selection(selection) => selection::plan(selection, request),
        Task::Subsets(subsets) => sizes::plan(subsets, request),
    }
}
