//! The sum nearest to a target, by one walk along every contour.

use super::context::{Context, Outcome};
use super::subproblem;
use crate::engine::NarrowingWindow;
use crate::number::{Tally, Word};
use crate::parallel::Consumer;
use crate::plan;
use crate::plan::subproblem::{Goal, profile};
use crate::problem::{Equation, Prepared, Window, with_width};
use dashu_ratio::RBig;
use std::sync::{Arc, Mutex, PoisonError};

/// Walks unless that would take more than `budget` nanoseconds, and says whether it did. A sum in the
/// equation's window that is nearer to `target` than `best` takes its place.
pub(crate) fn nearest(
    prepared: &Prepared,
    equation: &Equation,
    target: &RBig,
    best: &mut Option<RBig>,
    budget: f64,
    context: &mut Context,
) -> Outcome<bool> {
    with_width!(equation.width(), W => walk::<W>(prepared, equation, target, best, budget, context))
}

fn walk<W: Word>(
    prepared: &Prepared,
    equation: &Equation,
    target: &RBig,
    best: &mut Option<RBig>,
    budget: f64,
    context: &mut Context,
) -> Outcome<bool> {
    let Some(own) = equation.subproblem::<W>() else {
        return Ok(true);
    };
    let centre = equation
        .window
        .nearest_to(&(target * &prepared.scale).floor());
    let window = Arc::new(NarrowingWindow::new(
        centre,
        [own.low.to_big(), own.high.to_big()],
    ));
    let profile = profile(&own, context.request);
    let plan = profile
        .and_then(|own| plan::subproblem::plan(&own, Goal::Nearest(&window), context.request).ok());
    let Some(plan) =
        plan.filter(|plan| plan.estimate.total() <= budget && plan.check(context.request).is_ok())
    else {
        return Ok(false);
    };
    context.start(&plan)?;
    let best = Mutex::new(best);
    let offer = |tuple: &[u32], _: &mut Tally| {
        if !equation.admits(tuple) {
            return;
        }
        let mut choice = Vec::new();
        equation.choice(tuple, &mut choice);
        let sum = prepared.sum(&choice);
        let mut best = best.lock().unwrap_or_else(PoisonError::into_inner);
        if best
            .as_ref()
            .is_none_or(|best| Window::nearer_than(best, target).contains(&sum))
        {
            let nearer = prepared.in_integers(&Window::nearer_than(&sum, target));
            window.narrow_to([nearer.low, nearer.high]);
            **best = Some(sum);
        }
    };
    let admits = |prefix: &[u32]| equation.admits_last(prefix);
    subproblem::enumerate(
        &own,
        &plan.how,
        plan.estimate.total(),
        &admits,
        Consumer::Tally(&offer),
        context,
    )?;
    Ok(true)
}
