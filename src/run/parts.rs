//! Runs the meeting of a dealing's parts. Which method meets them is planned once they are listed.

use super::context::{Context, Outcome};
use super::subproblem;
use crate::error::Error;
use crate::method::reduce::Method;
use crate::method::subsets::{Dealing, Parts};
use crate::number::{Tally, Word};
use crate::parallel::{Consumer, Flow, GO_ON};
use crate::plan::constants::PART_CHOICE_BYTES;
use crate::plan::subproblem::{Goal, profile};
use crate::plan::{self, Estimate, Plan};
use crate::problem::{Choice, ChoiceVisitor, Flips, Task, tidy, with_width};
use crate::subproblem::{Subproblem, Term};
use dashu_int::IBig;

/// Whether a choice of the values that are not forced has a size that was asked for.
fn is_asked(task: &Task, choice: &Choice) -> bool {
    let size = choice.iter().map(|own| own.times).sum();
    !matches!(task, Task::Subsets(subsets) if !subsets.free_sizes().contains(&size))
}

pub(super) fn count(
    task: &Task,
    flips: &Flips,
    dealing: &Dealing,
    context: &mut Context,
) -> Outcome<IBig> {
    let count =
        with_width!(Parts::width(flips), W => count_in::<W>(task, flips, dealing, context))?;
    Ok(match task {
        Task::Selection(selection) => count * selection.forced_ways(),
        _ => count,
    })
}

fn count_in<W: Word>(
    task: &Task,
    flips: &Flips,
    dealing: &Dealing,
    context: &mut Context,
) -> Outcome<IBig> {
    let (parts, Some(own)) = Parts::list::<W>(flips, dealing) else {
        return Ok(IBig::ZERO);
    };
    let (has_every_size, has_empty) = match task {
        Task::Subsets(subsets) => (
            subsets.has_every_size,
            subsets.holds_empty_choice(&subsets.window),
        ),
        _ => (true, false),
    };
    // A share of the units is weighed by the method that would list it. Only a visit can leave out the
    // sizes that were not asked for, or tell which share has the empty choice.
    let goal = match context.request.weighing() {
        Some(speeds) => Some(Goal::Weight(speeds)),
        None => (has_every_size && !has_empty).then_some(Goal::Tuples),
    };
    if let Some(goal) = goal.filter(|_| parts.is_weighed) {
        let context = &mut beside(&parts, context)?;
        let plan = meeting_plan(&own, &parts, goal, context)?;
        let cost = plan.estimate.total();
        let add = |tuple: &[u32], tally: &mut Tally| {
            let weight =
                |(term, &index): (&Term<W>, &u32)| IBig::from(term.all_weights[index as usize]);
            tally.add_big(own.terms.iter().zip(tuple).map(weight).product());
        };
        let weight = match &plan.how {
            Method::Backtracking => subproblem::enumerate(
                &own,
                &plan.how,
                cost,
                &|_| true,
                Consumer::Tally(&add),
                context,
            )?,
            method => subproblem::weigh(&own, method, cost, context)?,
        };
        return Ok(weight - u8::from(has_empty));
    }
    let mut total = IBig::ZERO;
    meet(&own, &parts, task, context, &mut |choice| {
        total += match task {
            Task::Selection(selection) => selection.ways(choice),
            Task::Subsets(subsets) => subsets.ways(choice),
            Task::Equation(_) => unreachable!("an equation has no parts"),
        };
        GO_ON
    })?;
    Ok(total)
}

/// What visiting the choices would take, judged from a sample of the listed parts. Where sums crowd in
/// clusters, that is far more than the dealing could tell.
pub(super) fn sampled_estimate(
    flips: &Flips,
    dealing: &Dealing,
    context: &Context,
) -> Outcome<Estimate> {
    with_width!(Parts::width(flips), W => match Parts::list::<W>(flips, dealing) {
        (parts, Some(own)) => Ok(meeting_plan(&own, &parts, Goal::Tuples, context)?.estimate),
        (_, None) => Ok(Estimate::default()),
    })
}

/// Visits the choices of the values that are not forced.
pub(super) fn visit(
    task: &Task,
    flips: &Flips,
    dealing: &Dealing,
    context: &mut Context,
    visit: ChoiceVisitor,
) -> Outcome {
    with_width!(Parts::width(flips), W => match Parts::list::<W>(flips, dealing) {
        (parts, Some(own)) => meet(&own, &parts, task, context, visit),
        (_, None) => Ok(()),
    })
}

fn meet<W: Word>(
    own: &Subproblem<W>,
    parts: &Parts,
    task: &Task,
    context: &mut Context,
    visit: ChoiceVisitor,
) -> Outcome {
    let context = &mut beside(parts, context)?;
    let plan = meeting_plan(own, parts, Goal::Tuples, context)?;
    let monitor = context.progress.monitor.clone();
    let mut choice = Vec::new();
    let mut pass_on = |uses: &Choice| -> Flow {
        uses.clone_into(&mut choice);
        tidy(&mut choice);
        if is_asked(task, &choice) {
            visit(&choice)
        } else {
            monitor.poll()
        }
    };
    let consumer = Consumer::Stream {
        keep: &|_| true,
        visit: &mut |tuple| parts.expand(tuple, &mut pass_on),
    };
    subproblem::enumerate(
        own,
        &plan.how,
        plan.estimate.total(),
        &|_| true,
        consumer,
        context,
    )
    .map(drop)
}

fn bytes(parts: &Parts) -> usize {
    PART_CHOICE_BYTES as usize * parts.listed()
}

/// The context with the memory that the parts leave.
fn beside<'a>(parts: &Parts, context: &'a mut Context) -> Outcome<Context<'a>> {
    let mut inner = context.inner();
    inner.stats.counters.enumerated += parts.listed() as u64;
    let limit = inner.machine.memory_limit;
    inner.machine.memory_limit =
        limit
            .checked_sub(bytes(parts))
            .ok_or_else(|| Error::MemoryLimit {
                limit,
                least: 2 * bytes(parts),
                job: format!("parts with {} choices", parts.listed()),
            })?;
    inner.request.options.memory_limit = inner
        .request
        .options
        .memory_limit
        .saturating_sub(bytes(parts));
    Ok(inner)
}

fn meeting_plan<W: Word>(
    own: &Subproblem<W>,
    parts: &Parts,
    goal: Goal,
    context: &Context,
) -> Outcome<Plan<Method>> {
    let profile = profile(own, context.request).expect("there are parts");
    let mut plan = plan::subproblem::plan(&profile, goal, context.request)?;
    // A refusal speaks of the whole limit.
    let mut request = context.request;
    request.options.memory_limit += bytes(parts);
    plan.estimate.bytes += bytes(parts) as f64;
    plan.check(request)?;
    Ok(plan)
}
