//! Runs one method on one subproblem.

use super::context::{Context, Outcome};
use crate::engine::Kernel;
use crate::method::reduce::Method;
use crate::number::Word;
use crate::parallel::{Consumer, Scheduler};
use crate::plan;
use crate::plan::subproblem::{Goal, profile};
use crate::subproblem::{Admits, Subproblem};
use dashu_int::IBig;
use std::ops::ControlFlow;

/// Weighing reports no tuples.
pub(super) fn no_tuples() -> Consumer<'static> {
    Consumer::Tally(&|_, _| ())
}

fn record<W: Word>(method: &Method, context: &mut Context) {
    context.stats.integer_type = W::NAME;
    context.stats.table = match method.kernel() {
        Some(Kernel::Boxes(boxes)) => Some((boxes.table.box_size(), boxes.table.segment_size())),
        _ => None,
    };
}

pub(super) fn weigh<W: Word>(
    subproblem: &Subproblem<W>,
    method: &Method,
    cost: f64,
    context: &mut Context,
) -> Outcome<IBig> {
    let method = fitted(subproblem, method, context)?;
    record::<W>(&method, context);
    let backend = context.machine.backend;
    context.schedule(cost, no_tuples(), |scheduler| {
        method.weigh(subproblem, backend, scheduler)
    })
}

/// Hands the tuples to `consumer`, and returns what it has tallied.
pub(super) fn enumerate<W: Word>(
    subproblem: &Subproblem<W>,
    method: &Method,
    cost: f64,
    admits: Admits,
    consumer: Consumer,
    context: &mut Context,
) -> Outcome<IBig> {
    let method = fitted(subproblem, method, context)?;
    record::<W>(&method, context);
    let backend = context.machine.backend;
    context.schedule(cost, consumer, |scheduler: &mut Scheduler| {
        method.enumerate(subproblem, admits, backend, scheduler)?;
        ControlFlow::Continue(std::mem::take(&mut scheduler.totals.tally).total())
    })
}

/// A plan that several machines share was made for one memory limit. This is its method for this machine's.
fn fitted<W: Word>(
    subproblem: &Subproblem<W>,
    method: &Method,
    context: &Context,
) -> Outcome<Method> {
    let mut request = context.request;
    if request.options.memory_limit == context.machine.memory_limit {
        return Ok(method.clone());
    }
    request.options.memory_limit = context.machine.memory_limit;
    let profile = profile(subproblem, request).expect("a subproblem with a method has terms");
    let plan = plan::subproblem::plan(&profile, Goal::TuplesLike(method), request)?;
    plan.check(request)?;
    Ok(plan.how)
}
