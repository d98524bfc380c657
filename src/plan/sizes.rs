//! The ways to do a range of sizes: one by one, or all in one pass.

use super::constants::*;
use super::pieces::in_turn;
use super::selection::{MOST_DEALT, SizeTable, dealings, parts};
use super::{Estimate, Plan, Request, Route, ranking};
use crate::error::Error;
use crate::method::subsets::{SizeWindow, by_sum, primes_for};
use crate::problem::{Flips, Subsets, Task};
use std::sync::Arc;

/// Sizes that are gone through one by one, even if each is ruled out at once.
pub(crate) const MOST_SIZES: u128 = 1 << 23;

/// For solutions it is only an estimate: a run decides as it goes, since it may end at any size.
pub(super) fn plan(subsets: &Subsets, request: Request) -> Result<Plan, Error> {
    if let Some(pass) = favoured_pass(subsets, request).filter(|_| request.question.is_count()) {
        return Ok(pass);
    }
    let quick = one_by_one(subsets, request, too_short_for_a_pass(subsets));
    if let Ok(Some(each)) = quick
        && each.estimate.is_in_reach(request)
    {
        return Ok(each);
    }
    // A table by sum gives no solution itself.
    let pass = one_pass(subsets, request)
        .filter(|pass| request.question.is_count() || !matches!(pass.how, Route::SumTable(..)));
    let wanted = request.question.wanted();
    let budget = pass
        .as_ref()
        .map_or(f64::INFINITY, |pass| pass.estimate.time_for(wanted));
    match (one_by_one(subsets, request, budget), pass) {
        (Ok(Some(each)), pass) if pass.is_none() || each.estimate.is_in_reach(request) => Ok(each),
        (_, Some(pass)) => Ok(pass),
        (each, None) => Ok(each?.expect("nothing exceeds an infinite budget")),
    }
}

pub(crate) fn favoured_pass(subsets: &Subsets, request: Request) -> Option<Plan> {
    request.options.favourite?;
    one_pass(subsets, request).filter(|pass| request.favours(pass.engine))
}

/// Work that takes less than this does not repay planning a pass.
pub(crate) fn too_short_for_a_pass(subsets: &Subsets) -> f64 {
    4.0 * PLANNING + DEALT_VALUE * subsets.list.len() as f64
}

/// The sizes in turn, until they have the solutions that are wanted, or one is out of reach. `None` if
/// that takes longer than `budget`.
pub(crate) fn one_by_one(
    subsets: &Subsets,
    request: Request,
    budget: f64,
) -> Result<Option<Plan>, Error> {
    let mut plans = Vec::new();
    let mut so_far = Estimate::default();
    for size in subsets.sizes.clone() {
        let plan = match subsets.of_size(size) {
            _ if size - subsets.sizes.start() > MOST_SIZES => too_many_sizes(subsets),
            Some(selection) => super::plan(&Task::Selection(selection), request)?,
            None => Plan::nothing(),
        };
        let planning = if plan.size.is_empty() {
            SIZE_PROOF
        } else {
            plan.planning
        };
        so_far = so_far
            .then(plan.estimate)
            .then(Estimate::of_setup(planning));
        if !so_far.is_in_reach(request) {
            let job = with_size(subsets, size, &plan.size, "are in reach");
            return Ok(Some(Plan::new(Route::OutOfReach, plan.engine, so_far, job)));
        }
        if so_far.time_for(request.question.wanted()) > budget {
            return Ok(None);
        }
        if !matches!(plan.how, Route::Nothing) {
            plans.push(plan);
        }
        if so_far.solutions >= request.question.wanted() {
            break;
        }
    }
    Ok(Some(in_turn(plans)))
}

/// The plan that says that there are too many sizes to go on.
pub(crate) fn too_many_sizes(subsets: &Subsets) -> Plan {
    let job = format!("solutions may have up to {} terms", subsets.sizes.end());
    Plan::new(Route::OutOfReach, "none", Estimate::IMPOSSIBLE, job)
}

/// The words for a `job` of one size, and what is true of the `smaller` ones.
pub(crate) fn with_size(subsets: &Subsets, size: u128, job: &str, smaller: &str) -> String {
    if size == *subsets.sizes.start() {
        format!("for {size} terms, {job}")
    } else {
        format!(
            "for {size} terms, {job} (up to {} terms {smaller})",
            size - 1
        )
    }
}

/// The best plan in reach that takes all sizes at once. Where solutions are wanted, a table only finds
/// their fewest terms.
pub(crate) fn one_pass(subsets: &Subsets, request: Request) -> Option<Plan> {
    if subsets.sizes.start() == subsets.sizes.end() {
        return None;
    }
    let mut candidates = tables(subsets, request);
    // A count cannot leave out the sizes that were not asked for, unless it visits the solutions.
    let takes_parts =
        request.is_automatic() && (subsets.has_every_size || request.weighing().is_none());
    let flips = (takes_parts && subsets.list.len() <= MOST_DEALT).then(|| subsets.flips());
    if let Some(flips) = flips.flatten().map(Arc::new) {
        let task = || Task::Subsets(subsets.clone());
        candidates
            .extend(dealings(&flips).filter_map(|dealing| parts(task(), &flips, dealing, request)));
    }
    ranking::best(candidates, request)
        .filter(|pass| pass.estimate.is_in_reach(request.for_everything()))
}

/// The best table in reach, which can count in any windows within the task's own.
pub(crate) fn count_together(subsets: &Subsets, request: Request) -> Option<Plan> {
    ranking::best(tables(subsets, request), request)
        .filter(|table| table.estimate.is_in_reach(request))
}

fn tables(subsets: &Subsets, request: Request) -> Vec<Plan> {
    let mut candidates = Vec::new();
    if !request.is_automatic() || request.options.needs_units {
        return candidates;
    }
    let sizes = subsets.free_sizes();
    if request.question.is_count() && *sizes.end() <= MOST_SIZES {
        let table = SizeTable {
            list: &subsets.list,
            rule: subsets.rule,
            goals: sizes
                .map(|size| SizeWindow::new(size, &subsets.window))
                .collect(),
            log2_count: subsets.log2_solutions(),
            solutions: 0.0,
        };
        candidates = table.candidates(&Task::Subsets(subsets.clone()), request);
    }
    if (subsets.has_every_size || !request.question.is_count()) && subsets.has_small_sums() {
        candidates.extend(
            subsets
                .flips()
                .and_then(|flips| sum_table(subsets, flips, request)),
        );
    }
    candidates
}

fn sum_table(subsets: &Subsets, flips: Flips, request: Request) -> Option<Plan> {
    let length = by_sum::length(&flips)? as f64;
    let (passes, each_cell, cell_bytes) = match request.question.is_count() {
        true => (
            primes_for(subsets.log2_solutions()) as f64 * by_sum::count_passes(&flips),
            COUNT_CELL,
            4.0,
        ),
        false => (by_sum::fewest_passes(&flips), BYTE_CELL, 1.0),
    };
    let estimate = Estimate {
        bytes: cell_bytes * length,
        ..Estimate::of_setup(passes * (each_cell * length + 10.0 * TABLE_ROW))
    };
    let route = Route::SumTable(subsets.clone(), flips);
    Some(Plan::new(
        route,
        "table",
        estimate,
        format!("a table of {length} sums"),
    ))
}
