//! Visits an equation's tuples one by one: to find, to list, or to count them.

use super::context::{Answer, Context, SolutionVisitor, Work, overhead};
use crate::engine::NarrowingWindow;
use crate::error::Error;
use crate::number::{Tally, Word};
use crate::parallel::{Consumer, Flow, GO_ON, Shard};
use crate::plan::constants::{DUPLICATED_TUPLE, PREFIX, SOLUTION};
use crate::plan::{self, Approach, Plan, Question, Sample};
use crate::problem::{Equation, Expander, Window};
use crate::settings::Settings;
use crate::subproblem::{Subproblem, admitted_tuples, extremes};
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

/// `find` looks in small parts of the lists first, for at most this part of the whole job's cost.
const PROBE_SHARE: f64 = 1.0 / 64.0;
/// Nor for longer than this many nanoseconds at a time, so that a refusal still comes at once.
const LONGEST_PROBE: f64 = 2e8;

struct Enumeration<W> {
    equation: Equation,
    subproblem: Subproblem<W>,
    /// `None` if every coefficient is zero, so that the empty tuple is the only hit.
    plan: Option<Plan<W>>,
    question: Question,
    shard: Shard,
    /// This shard's estimate without the output, and what to say if that is hopeless.
    overhead: f64,
    size: String,
}

/// What a count spends on a hit once it is found: on the terms without a coefficient, and on duplicates.
pub(super) fn tallying(equation: &Equation) -> f64 {
    let (completions, duplicated) = (
        equation.idle_choices(),
        1.0 - 1.0 / equation.solutions_per_tuple(),
    );
    PREFIX * (completions - 1.0) + DUPLICATED_TUPLE * duplicated * completions
}

/// A shard must be given the `approach`, so that all shards divide the same units.
pub(super) fn plan<W: Word>(
    equation: Equation,
    question: Question,
    settings: &Settings,
    approach: Option<Approach>,
) -> Result<Work, Error> {
    let Some(subproblem) = equation.subproblem::<W>().trimmed() else {
        return Ok(Work::nothing());
    };
    // A shard's units must not depend on the question.
    let planned = if approach.is_some() {
        Question::Count
    } else {
        question
    };
    let wanted = |own| approach.is_none_or(|approach| approach == own);
    let plan = (!subproblem.terms.is_empty())
        .then(|| plan::choose_among(&subproblem, planned, settings, &wanted))
        .transpose()?;
    let (mut cost, mut overhead, solutions) = (plan.as_ref()).map_or((0.0, 0.0, 1.0), |plan| {
        (plan.cost, overhead(&subproblem, plan), plan.solutions)
    });
    match question {
        Question::Count => {
            let tallying = solutions * tallying(&equation);
            (cost, overhead) = (cost + tallying, overhead + tallying);
        }
        Question::List if approach.is_some() => {
            overhead = (overhead - SOLUTION * solutions).max(0.0)
        }
        _ => {}
    }
    let shards = settings.shard.count() as f64;
    let mut size = plan::describe(&subproblem, plan.as_ref().map(|plan| &plan.method));
    if question == Question::Count {
        size += &format!(
            ", with about {:.1e} tuples to visit",
            solutions * equation.idle_choices()
        );
    }
    let enumeration = Enumeration {
        equation,
        subproblem,
        plan,
        question,
        shard: settings.shard,
        overhead: overhead / shards,
        size: size.clone(),
    };
    Ok(Work::new(
        [cost / shards, overhead / shards],
        size,
        move |context, visit| enumeration.run(context, visit),
    ))
}

impl<W: Word> Enumeration<W> {
    fn run(&self, context: &mut Context, visit: SolutionVisitor) -> Answer {
        let (equation, mut buffer) = (&self.equation, Vec::new());
        context.stats.integer_type = W::NAME;
        let mut expander = Expander::new(equation);
        let mut expand = |tuple: &[u32]| {
            tuple.clone_into(&mut buffer);
            equation.complete(&mut buffer, &mut |tuple| expander.expand(tuple, visit))
        };
        let is_probed = self.question == Question::Find && self.shard == Shard::WHOLE;
        if is_probed && self.probe(context, &mut expand).is_break() {
            return Ok(ControlFlow::Break(()));
        }
        Work::check(self.overhead, &self.size)?;
        let monitor = context.monitor;
        let count = |tuple: &[u32], tally: &mut Tally| {
            if equation.admits(tuple) {
                equation.tally(tuple, tally, &|| monitor.poll());
            }
        };
        let consumer = match self.question {
            Question::Count => Consumer::Tally(&count),
            _ => Consumer::Stream {
                keep: &|tuple| equation.admits(tuple),
                visit: &mut expand,
            },
        };
        Ok(match (&self.plan, consumer) {
            (Some(plan), consumer) => {
                context.record_plan(plan, self.overhead);
                enumerate(
                    equation,
                    &self.subproblem,
                    plan,
                    (self.shard, consumer),
                    context,
                )
            }
            (None, Consumer::Stream { visit, .. }) => visit(&[]).map_continue(|()| IBig::ZERO),
            (None, Consumer::Tally(count)) => {
                let mut tally = Tally::default();
                count(&[], &mut tally);
                monitor.poll().map_continue(|()| tally.total())
            }
        })
    }

    /// Searches the subproblem's central parts: where solutions are many, a small one has some.
    fn probe(&self, context: &mut Context, visit: &mut dyn FnMut(&[u32]) -> Flow) -> Flow {
        let Some(whole) = &self.plan else {
            return GO_ON;
        };
        let budget = (whole.cost.max(self.overhead) * PROBE_SHARE).min(LONGEST_PROBE);
        for part in self.subproblem.central_parts() {
            let plan = plan::choose(&part, Question::Find, &context.settings).ok();
            let Some(plan) = plan.filter(|plan| plan.cost.max(overhead(&part, plan)) <= budget)
            else {
                break;
            };
            context.record_plan(&plan, plan.overhead);
            let consumer = Consumer::Stream {
                keep: &|tuple| self.equation.admits(tuple),
                visit,
            };
            context.in_span([0.0; 2], |context| {
                enumerate(
                    &self.equation,
                    &part,
                    &plan,
                    (Shard::WHOLE, consumer),
                    context,
                )
            })?;
        }
        GO_ON
    }
}

fn enumerate<W: Word>(
    equation: &Equation,
    subproblem: &Subproblem<W>,
    plan: &Plan<W>,
    (shard, consumer): (Shard, Consumer),
    context: &mut Context,
) -> ControlFlow<(), IBig> {
    let backend = context.settings.backend;
    context.schedule(plan.cost, shard, consumer, |scheduler| {
        let admits = |prefix: &[u32]| equation.admits_last(prefix);
        plan.method
            .enumerate(subproblem, &admits, backend, scheduler)?;
        ControlFlow::Continue(std::mem::take(&mut scheduler.totals.tally).total())
    })
}

/// A distance from `centre` within which about `wanted` tuples of the equation should lie.
pub(crate) fn sample_radius<W: Word>(equation: &Equation, centre: &RBig, wanted: f64) -> RBig {
    let subproblem = equation
        .subproblem::<W>()
        .trimmed()
        .filter(|whole| !whole.terms.is_empty());
    subproblem.map_or(RBig::ZERO, |subproblem| {
        let (least, most) = extremes(&subproblem.terms);
        let centre = (centre * &equation.scale)
            .floor()
            .clamp(least.to_big(), most.to_big());
        let share = wanted / admitted_tuples(&subproblem.terms).max(1.0);
        let centre = W::from_big(&centre).expect("it lies among the sums");
        Sample::of(&subproblem).radius(&centre, share.min(1.0)) / &equation.scale
    })
}

/// The sum in the equation's window that is nearest to `target`, by one walk along every contour.
/// `None` if the walk would take more than `budget` nanoseconds.
pub(crate) fn nearest<W: Word>(
    equation: &Equation,
    target: &RBig,
    budget: f64,
    context: &mut Context,
) -> Option<ControlFlow<(), Option<RBig>>> {
    let Some(subproblem) = equation.subproblem::<W>().trimmed() else {
        return Some(ControlFlow::Continue(None));
    };
    let ends = [&subproblem.low, &subproblem.high].map(Word::to_big);
    let centre = (target * &equation.scale)
        .floor()
        .clamp(ends[0].clone(), ends[1].clone());
    let window = Arc::new(NarrowingWindow::new(centre, ends));
    let plan = (!subproblem.terms.is_empty())
        .then(|| plan::choose_nearest(&subproblem, &window, &context.settings));
    let plan = plan?
        .ok()
        .filter(|plan| overhead(&subproblem, plan) <= budget)?;
    let best: Mutex<Option<RBig>> = Mutex::new(None);
    let offer = |tuple: &[u32], _: &mut Tally| {
        if !equation.admits(tuple) {
            return;
        }
        let (sum, best) = (
            equation.sum(tuple),
            &mut *best.lock().unwrap_or_else(PoisonError::into_inner),
        );
        if best
            .as_ref()
            .is_none_or(|best| Window::nearer_than(best, target).contains(&sum))
        {
            window.narrow_to(equation.in_integers(&Window::nearer_than(&sum, target)));
            *best = Some(sum);
        }
    };
    context.record_plan(&plan, plan.overhead);
    let flow = enumerate(
        equation,
        &subproblem,
        &plan,
        (Shard::WHOLE, Consumer::Tally(&offer)),
        context,
    );
    Some(flow.map_continue(|_| best.into_inner().unwrap_or_else(PoisonError::into_inner)))
}
