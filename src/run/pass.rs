//! A search's pass over all sizes. Parts give their solutions, and tables only the fewest terms of any.

use super::context::{Context, Outcome, go_on};
use super::parts;
use crate::method::subsets::by_sum;
use crate::plan::constants::{CHOICE_VALUE, TUPLE};
use crate::plan::sizes::Sizes;
use crate::plan::{self, Plan, Question, Route, Table};
use crate::task::Task;

/// A pass is put off if a sample of its parts shows that it takes this many times its estimate.
const MISJUDGED: f64 = 4.0;

pub(super) enum Pass {
    Unplanned,
    Planned(Box<Plan>),
    /// It has been run, or found not to pay.
    Gone,
}

impl Pass {
    /// Takes the next step, and returns the plan if it is now to be run.
    pub fn step(
        &mut self,
        sizes: &Sizes,
        has_solution: bool,
        context: &mut Context,
    ) -> Outcome<Option<Plan>> {
        let request = context.request.asking(Question::ALL);
        let Pass::Planned(mut pass) = std::mem::replace(self, Pass::Gone) else {
            if let Some(pass) = sizes.one_pass(request) {
                *self = Pass::Planned(Box::new(pass));
            }
            return Ok(None);
        };
        match &mut pass.how {
            Route::Parts(Task::Subsets(subsets), dealing) => {
                *subsets = subsets.starting_at(sizes.first);
                // Two parts are listed in about the time of the whole pass, so only four are sampled.
                let mut sampled = 0.0;
                if dealing.parts.len() > 2 {
                    sampled = parts::sampled_time(dealing, context).unwrap_or(f64::INFINITY);
                }
                if sampled > MISJUDGED * pass.estimate.total() {
                    pass.estimate.search = sampled;
                    *self = Pass::Planned(pass);
                    return Ok(None);
                }
            }
            // The fewest terms are of no use once a solution is known.
            _ if has_solution => return Ok(None),
            _ => {}
        }
        let rest = sizes.one_by_one(plan::plan, request, pass.estimate.total())?;
        let pays = rest.is_none_or(|rest| !rest.estimate.is_in_reach(request));
        Ok((pays || request.favours(pass.engine)).then_some(*pass))
    }
}

/// The solutions that `pass` may go through in vain before it counts as misjudged. A target inside a cluster
/// of sums can have millions where the estimate, and even a sample, has none. Those that were not
/// expected may take twice the time that the search has `spent` so far.
pub(super) fn patience(pass: &Plan, values: usize, spent: f64) -> f64 {
    MISJUDGED * pass.estimate.solutions + 2.0 * spent / (TUPLE + CHOICE_VALUE * values as f64)
}

/// Fills the `tables` for a lower bound on the terms of a solution; `None` if there is no solution.
pub(super) fn fewest_terms(tables: &[Plan], context: &mut Context) -> Outcome<Option<u128>> {
    let mut bounds = Vec::new();
    context.progress.restart();
    context.in_turn(tables, |context, table| {
        let Route::Table(subsets, Table::BySum(flips)) = &table.how else {
            unreachable!("no other table serves a search");
        };
        context.start(table)?;
        let fewest = by_sum::fewest(flips, context.machine.backend, &context.progress);
        bounds.extend(go_on(fewest)?.map(|fewest| subsets.bounds.forced_terms + fewest));
        Ok(())
    })?;
    Ok(bounds.into_iter().min())
}
