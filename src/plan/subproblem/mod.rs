//! Picks a method and an engine for a subproblem.
//!
//! A *subproblem* has a list of distinct integers for each term, and a range of accepted sums. A *tuple* picks
//! one value for each term. A tuple's *weight* is the number of solutions that it stands for. An *engine*
//! searches three lists, and a *method* reduces the subproblem to such searches.
//!
//! The choice depends only on the subproblem's `profile`, a summary from which the `cost` model prices each of
//! the `candidates`.

mod candidates;
mod cost;
mod description;
mod profile;
mod sample;
mod survey;

pub(super) use cost::product_cost;
pub(crate) use profile::radius;

use super::constants::BEARABLE;
use super::{DEFAULT_MEMORY_LIMIT, Plan, Request, Speeds, ranking};
use crate::error::Error;
use crate::method::reduce::{EngineSetup, Method};
use crate::number::Word;
use crate::subproblem::{Subproblem, admitted_tuples, extents};
use candidates::Candidates;
use profile::Profile;

/// A memory limit is too small if it makes a long job this many times slower.
const WORST_SLOWDOWN: f64 = 50.0;

/// The best plan under the memory limit. If `weighing` is given, the plan only adds up the weights, and is
/// estimated for that instruction set. Otherwise it visits the tuples. If the limit makes the job far slower,
/// the plan asks for about the least memory that would do, and so is refused.
pub(crate) fn plan<W: Word>(
    subproblem: &Subproblem<W>,
    weighing: Option<Speeds>,
    request: Request,
) -> Result<Plan<Method>, Error> {
    let is_product = weighing.is_some() && subproblem.has_every_sum();
    if !is_product && !subproblem.terms.is_empty() {
        return best(&Profile::of(subproblem, request), weighing, request);
    }
    // If every sum is accepted, the total weight is a simple product and needs no engine. Without terms there
    // is one tuple, the empty one, and a search of three lists that each hold a zero reports it.
    let walk = Method::Direct(EngineSetup::WALK);
    let mut plan = Plan::nothing().map(|_| walk);
    plan.description = "no sum left to search for".to_owned();
    plan.estimate.solutions = admitted_tuples(&extents(&subproblem.terms));
    Ok(plan)
}

fn best(
    profile: &Profile,
    weighing: Option<Speeds>,
    request: Request,
) -> Result<Plan<Method>, Error> {
    let best_within = |memory_limit: usize| {
        let mut request = request;
        request.options.memory_limit = memory_limit;
        let candidates = Candidates {
            profile,
            weighing,
            request,
        };
        Ok::<_, Error>(ranking::best(candidates.all()?, request))
    };
    let overhead = |plan: &Plan<Method>| plan.estimate.overhead(request.for_everything());
    let limit = request.options.memory_limit;
    let best = match best_within(limit)? {
        Some(best) if limit >= DEFAULT_MEMORY_LIMIT || overhead(&best) <= BEARABLE => {
            return Ok(best);
        }
        best => best,
    };
    let mut enough = limit.max(DEFAULT_MEMORY_LIMIT);
    let Some(mut ample) = best_within(enough)? else {
        let plan = Plan::out_of_reach(description::describe(profile, None));
        return Ok(plan.map(|_| Method::Backtracking));
    };
    let longest = BEARABLE.max(WORST_SLOWDOWN * overhead(&ample));
    if let Some(best) = best.filter(|best| overhead(best) <= longest) {
        return Ok(best);
    }
    let mut too_small = limit;
    while enough - too_small > 1 + too_small / 8 {
        let middle = too_small.midpoint(enough);
        match best_within(middle)? {
            Some(plan) if overhead(&plan) <= longest => enough = middle,
            _ => too_small = middle,
        }
    }
    ample.estimate.bytes = enough as f64;
    Ok(ample)
}
