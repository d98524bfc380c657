//! A task in pieces, as a candidate beside the whole.
//!
//! Cutting irregular lists apart lets bounds and lattices rule out most pieces. And many terms on one list
//! are often cheaper in the pieces of its halves, since each piece knows the order of more of its terms.

use super::constants::{AT_ONCE, CUT_VALUE, PIECE};
use super::{Estimate, Plan, Request, Route, plan_whole, ranking};
use crate::problem::Task;

/// Planning the pieces may take this part of the whole's time, and at most this many nanoseconds.
const PLANNING_SHARE: f64 = 1.0 / 16.0;
const LONGEST_PLANNING: f64 = AT_ONCE / 4.0;
const MOST_PIECES: usize = 1024;
/// Enough for a test.
const FAVOURED_PIECES: f64 = 12.0;
/// How often lists are halved. More pieces than these make gain little.
const HALVINGS: usize = 3;
/// Estimates err, so pieces must promise to take at most this part of the time.
const CLEAR_GAIN: f64 = 0.7;

/// One plan for `plans` in turn. It is named for the costliest of them.
pub(super) fn in_turn(mut plans: Vec<Plan>) -> Plan {
    plans.retain(|plan| !matches!(plan.how, Route::Nothing));
    let Some(main) = plans
        .iter()
        .max_by(|one, other| one.estimate.total().total_cmp(&other.estimate.total()))
    else {
        return Plan::nothing();
    };
    Plan {
        estimate: plans
            .iter()
            .map(|plan| plan.estimate)
            .fold(Estimate::default(), Estimate::then),
        planning: plans.iter().map(|plan| plan.planning).sum(),
        engine: main.engine,
        size: main.size.clone(),
        choice: main.choice.clone(),
        how: Route::Pieces(plans),
    }
}

/// The task's pieces, as regular as cutting for `budget` nanoseconds makes them.
pub(crate) fn regular_pieces(task: &Task, budget: f64) -> impl Iterator<Item = Task> {
    let cutting = budget.min(LONGEST_PLANNING) - CUT_VALUE * task.values() as f64;
    task.regular_pieces((cutting / PIECE) as usize)
}

/// The better of `whole` and a plan by pieces.
pub(super) fn or_in_pieces(whole: Plan, task: &Task, request: Request) -> Plan {
    let is_in_reach = whole.estimate.is_in_reach(request.for_everything());
    let cost = if is_in_reach && !request.favours("pieces") {
        whole.estimate.total()
    } else {
        f64::INFINITY
    };
    let mut budget = LONGEST_PLANNING.min(PLANNING_SHARE * cost);
    if request.favours("pieces") {
        budget = FAVOURED_PIECES * whole.planning;
    }
    let most = MOST_PIECES.min((budget / whole.planning) as usize);
    if most < 2 || matches!(task, Task::Subsets(_)) {
        return whole;
    }
    let mut candidates = vec![whole];
    let mut pieces = Vec::from_iter(regular_pieces(task, budget / 2.0).take(most + 1));
    let is_halved = matches!(task, Task::Equation(equation) if equation.terms() > 3)
        && request.question.is_count();
    for halvings in 0..=if is_halved { HALVINGS } else { 0 } {
        if halvings > 0 {
            let halve = |piece: &Task| piece.cut(true, most).unwrap_or_else(|| vec![piece.clone()]);
            pieces = pieces.iter().flat_map(halve).collect();
        }
        if pieces.len() > most {
            break;
        }
        // The engine that was named may refuse a piece, though it takes the whole.
        let mut worth = CLEAR_GAIN * cost;
        let plan_while_promising = |piece| {
            let plan = plan_whole(piece, request).ok()?;
            budget -= plan.planning;
            worth -= plan.estimate.total();
            (budget > 0.0 && worth > 0.0).then_some(plan)
        };
        let Some(plans) = pieces.iter().map(plan_while_promising).collect() else {
            if budget > 0.0 {
                continue;
            }
            break;
        };
        let mut plan = in_turn(plans);
        // Pieces that do not fit the memory either may still come nearer to it, which a refusal then says.
        if plan.estimate.overhead(request.for_everything()) <= request.options.longest_job {
            plan.size = match pieces.len() {
                0 => "no piece of the list can make the sum".to_owned(),
                count => format!("{count} pieces, the costliest with {}", plan.size),
            };
            candidates.retain(|_| !request.favours("pieces"));
            candidates.push(plan);
        }
    }
    ranking::best(candidates, request).expect("the whole is a candidate")
}
