//! Plans and checks a search's *pass*, which handles every *size*, or number of terms, at once.
//!
//! There are two kinds of pass. One deals the values into two or four *parts* and meets in the middle over
//! their sums, which yields the solutions themselves. The other fills a table over sums, which only tells how
//! many terms a solution needs at least. The search then goes on from that number.

use super::context::{Context, Outcome, go_on};
use super::parts;
use crate::method::subsets::by_sum;
use crate::plan::constants::{CHOICE_VALUE, TUPLE};
use crate::plan::sizes::Sizes;
use crate::plan::{self, Plan, Question, Route, Table};
use crate::task::Task;

/// A pass is put off if a sample of its parts shows that it takes more than this many times its estimate.
const MISJUDGED: f64 = 4.0;

pub(super) enum Pass {
    Unplanned,
    Planned(Box<Plan>),
    /// The pass has been run, or cannot be, or would take longer than the sizes that are left.
    Gone,
}

impl Pass {
    /// Takes the next step towards the pass. The first step plans the pass. The second checks that the pass is
    /// still quicker than the remaining sizes, and if so returns the plan for the caller to run.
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
                // Sampling needs the parts listed. With two parts that is most of the work, so only four
                // parts are sampled.
                let mut sampled = 0.0;
                if dealing.parts.len() > 2 && !context.is_dry {
                    sampled = parts::sampled_time(dealing, context).unwrap_or(f64::INFINITY);
                }
                if sampled > MISJUDGED * pass.estimate.total() {
                    pass.estimate.search = sampled;
                    *self = Pass::Planned(pass);
                    return Ok(None);
                }
            }
            // A table only tells the fewest terms, which are known once there is a solution.
            _ if has_solution => return Ok(None),
            _ => {}
        }
        let rest = sizes.one_by_one(plan::plan, request, pass.estimate.total())?;
        let pays = rest.is_none_or(|rest| !rest.estimate.is_in_reach(request));
        Ok((pays || request.favours(pass.engine)).then_some(*pass))
    }
}

/// How many solutions of larger sizes `pass` may go through before it is given up. A target inside a
/// cluster of sums can have millions where the estimate, and even a sample, has none. The solutions beyond
/// those expected may take the time `patience`.
pub(super) fn most_visits(pass: &Plan, values: usize, patience: f64) -> f64 {
    MISJUDGED * pass.estimate.solutions + patience / (TUPLE + CHOICE_VALUE * values as f64)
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
