//! Picks the best of several candidate plans for the same work.
//!
//! The ranking never looks at how many solutions are wanted. So `find` gives the first line of the list of
//! solutions, and a list with a limit is the start of the list without one.

use super::estimate::in_words;
use super::request::{Question, Request};
use super::route::Plan;
use crate::sorting::PlainSort;

/// Lists are compared by the time for at most so many solutions. Nobody waits for the end of a longer one.
const READ_SOLUTIONS: f64 = 1e8;
/// No machine has this much memory, so needing it is as bad as needing years.
const ABSURD_BYTES: f64 = 1e13;

/// The key by which plans are sorted. The fields are compared in this order, and less is better.
#[derive(PartialEq, PartialOrd)]
struct Rank {
    is_hopeless: bool,
    /// The memory that the plan needs, or zero if the plan fits the memory limit or is hopeless anyway.
    bytes_needed: f64,
    /// True unless a test has asked for this plan's method.
    is_passed_over: bool,
    time: f64,
}

fn rank<How>(plan: &Plan<How>, mut request: Request) -> Rank {
    if let Question::Solutions { wanted } = &mut request.question {
        *wanted = READ_SOLUTIONS;
    }
    let estimate = &plan.estimate;
    let fits = estimate.bytes <= request.options.memory_limit as f64;
    let is_hopeless = estimate.overhead(request) > request.options.longest_job
        || (!fits && estimate.bytes > ABSURD_BYTES);
    Rank {
        is_hopeless,
        bytes_needed: if fits || is_hopeless {
            0.0
        } else {
            estimate.bytes
        },
        is_passed_over: !request.favours(plan.engine),
        time: estimate.time_for(request.question.wanted()),
    }
}

/// The best of `candidates`, with the reason for choosing it filled in. Of equally good plans, the first wins.
pub(super) fn best<How>(mut candidates: Vec<Plan<How>>, request: Request) -> Option<Plan<How>> {
    candidates.plain_sort_by(|one, other| {
        let order = rank(one, request).partial_cmp(&rank(other, request));
        order.unwrap_or(std::cmp::Ordering::Equal)
    });
    let mut engines = Vec::new();
    let mut estimates = Vec::new();
    for plan in &candidates {
        if !engines.contains(&plan.engine) && plan.estimate.total().is_finite() {
            engines.push(plan.engine);
            let time = in_words(plan.estimate.total());
            estimates.push(format!("{} {time}", plan.engine));
        }
    }
    let mut best = candidates.into_iter().next()?;
    if !request.is_automatic() {
        best.reason = "named by the caller".to_owned();
    } else if best.reason.is_empty() {
        best.reason = format!("lowest estimate of: {}", estimates.join(", "));
    }
    Some(best)
}
