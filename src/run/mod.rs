//! Runs: carrying out plans.
//!
//! A plan is run to `count` or to `visit`. Solutions are asked for through a `search`, which tries a
//! task's cores before its plan, so that the first ones come for what they cost. A range of `sizes` is
//! searched from fewer terms to more.

mod context;
mod count;
mod nearest;
mod parts;
mod samples;
mod search;
mod sizes;
mod subproblem;
mod visit;

pub(crate) use context::{Context, Outcome, Stop, go_on};
pub(crate) use count::{count, count_each};
pub(crate) use nearest::nearest;
pub(crate) use sizes::visit_by_passes;
pub(crate) use visit::visit;

use crate::problem::{ChoiceVisitor, Task};

/// Visits the task's solutions, from fewer terms to more unless the context takes any order.
pub(crate) fn solutions(task: &Task, context: &mut Context, visit: ChoiceVisitor) -> Outcome {
    if let Task::Subsets(subsets) = task {
        return sizes::visit(subsets, context, visit);
    }
    let mut search = search::Search::new(task.clone(), context)?;
    while let Some(step) = search.next_step(context)? {
        search.run(step, context, visit)?;
    }
    Ok(())
}
