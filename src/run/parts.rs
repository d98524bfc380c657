//! Runs the meeting of a dealing's parts. Which method meets them is planned once they are listed, since
//! only then is it known how their sums crowd.

use super::context::{Context, Outcome, go_on};
use super::subproblem;
use crate::error::Error;
use crate::method::reduce::Method;
use crate::method::subsets::{Dealing, Parts, parts_width};
use crate::number::Word;
use crate::parallel::{Consumer, GO_ON};
use crate::plan::subproblem::profile;
use crate::plan::{self, Estimate, Plan, Speeds};
use crate::sorting::PlainSort;
use crate::subproblem::Subproblem;
use crate::task::{Choice, ChoiceVisitor, Flips, Task, Use, size_of_choice, tidy, with_width};
use dashu_int::IBig;

/// Solutions that wait for their size's turn may take the memory limit over this.
const WAITING_DIVISOR: usize = 8;

/// Listed parts, with the plan for their meeting.
struct Meeting<'a, W> {
    parts: Parts<'a, W>,
    subproblem: Subproblem<W>,
    plan: Plan<Method>,
}

impl<'a, W: Word> Meeting<'a, W> {
    /// Takes the parts' memory off the context's limits. `None` if there plainly is no solution.
    fn new(
        flips: &'a Flips,
        dealing: &Dealing,
        weighing: Option<Speeds>,
        context: &mut Context,
    ) -> Outcome<Option<Self>> {
        let (parts, Some(subproblem)) = Parts::list(flips, dealing) else {
            return Ok(None);
        };
        context.stats.counters.enumerated += parts.listed() as u64;
        let (bytes, limit, request) =
            (parts.bytes(), context.machine.memory_limit, context.request);
        context.machine.memory_limit =
            limit.checked_sub(bytes).ok_or_else(|| Error::MemoryLimit {
                limit,
                least: 2 * bytes,
                job: format!("parts with {} choices", parts.listed()),
            })?;
        context.request.options.memory_limit = request.options.memory_limit.saturating_sub(bytes);
        let profile = profile(&subproblem, context.request).expect("there are parts");
        let weighing = weighing.filter(|_| parts.is_weighed);
        let mut plan = plan::subproblem::plan(&profile, weighing, context.request)?;
        // A refusal speaks of the whole limit.
        plan.estimate.bytes += bytes as f64;
        plan.check(request)?;
        Ok(Some(Meeting {
            parts,
            subproblem,
            plan,
        }))
    }

    /// Visits what [`Parts::expand`] makes of each hit.
    fn visit(&self, context: &mut Context, visitor: ChoiceVisitor) -> Outcome {
        let consumer = Consumer::Stream {
            keep: &|_| true,
            visit: &mut |tuple| self.parts.expand(tuple, visitor),
        };
        let cost = self.plan.estimate.total();
        subproblem::run(
            &self.subproblem,
            &self.plan.how,
            cost,
            Some((&|_| true, consumer)),
            context,
        )
        .map(drop)
    }

    fn count(&self, task: &Task, context: &mut Context) -> Outcome<IBig> {
        let bounds = task.bounds();
        let has_empty =
            matches!(task, Task::Subsets(_)) && bounds.holds_empty_choice(&bounds.window);
        // Only a visit can leave out the sizes that were not asked for, or tell which share of the
        // units has the empty choice.
        let must_visit = matches!(task, Task::Subsets(subsets) if !subsets.has_every_size)
            || (has_empty && context.request.weighing().is_none())
            || matches!(self.plan.how, Method::Backtracking);
        if self.parts.is_weighed && !must_visit {
            let cost = self.plan.estimate.total();
            let weight = subproblem::run(&self.subproblem, &self.plan.how, cost, None, context)?;
            return Ok(weight - u8::from(has_empty));
        }
        let [first, last] = task.sizes();
        let monitor = context.progress.monitor.clone();
        let mut total = IBig::ZERO;
        self.visit(context, &mut |uses| {
            if (first..=last).contains(&(bounds.forced_terms + size_of_choice(uses))) {
                total += self.parts.ways(uses);
            }
            monitor.poll()
        })?;
        Ok(total)
    }
}

pub(super) fn count(
    task: &Task,
    flips: &Flips,
    dealing: &Dealing,
    context: &mut Context,
) -> Outcome<IBig> {
    let context = &mut context.inner();
    let count = with_width!(parts_width(flips), W => {
        let meeting = Meeting::<W>::new(flips, dealing, context.request.weighing(), context)?;
        meeting.map_or(Ok(IBig::ZERO), |meeting| meeting.count(task, context))?
    });
    Ok(count * task.bounds().forced_ways(flips.rule))
}

/// What visiting the choices would take, judged from a sample of the listed parts. Where sums crowd in
/// clusters, that is far more than the dealing could tell.
pub(super) fn sampled_estimate(
    flips: &Flips,
    dealing: &Dealing,
    context: &mut Context,
) -> Outcome<Estimate> {
    with_width!(parts_width(flips), W => {
        let meeting = Meeting::<W>::new(flips, dealing, None, &mut context.inner())?;
        Ok(meeting.map(|meeting| meeting.plan.estimate).unwrap_or_default())
    })
}

/// Visits the choices of the values that are not forced, from fewer terms to more unless the context takes
/// any order.
///
/// Those of the first size are handed on as they are found, and the others wait in memory. The sizes that
/// do not fit there are left to another round.
pub(super) fn visit(
    task: &Task,
    flips: &Flips,
    dealing: &Dealing,
    context: &mut Context,
    visitor: ChoiceVisitor,
) -> Outcome {
    let [mut first, last] = task.sizes();
    let takes_any_order = context.takes_any_order;
    let monitor = context.progress.monitor.clone();
    let room = context.machine.memory_limit / WAITING_DIVISOR;
    let bytes_of = |choice: &Choice| size_of_val(choice) + size_of::<Vec<Use>>();
    let mut choice = Vec::new();
    while first <= last {
        let mut waiting: Vec<Vec<Use>> = Vec::new();
        let mut bytes = 0;
        let mut end = last + 1;
        let size_of = |choice: &Choice| task.bounds().forced_terms + size_of_choice(choice);
        let mut sort_in = |uses: &Choice| {
            uses.clone_into(&mut choice);
            tidy(&mut choice);
            if !(first..end).contains(&size_of(&choice)) {
                return monitor.poll();
            } else if takes_any_order || size_of(&choice) == first {
                return visitor(&choice);
            }
            bytes += bytes_of(&choice);
            waiting.push(choice.clone());
            while bytes > room {
                end = waiting
                    .iter()
                    .map(|choice| size_of(choice))
                    .fold(first + 1, u128::max);
                waiting.retain(|choice| size_of(choice) < end);
                bytes = waiting.iter().map(|choice| bytes_of(choice)).sum();
            }
            GO_ON
        };
        let context = &mut context.inner();
        with_width!(parts_width(flips), W => {
            let meeting = Meeting::<W>::new(flips, dealing, None, context)?;
            meeting.map_or(Ok(()), |meeting| meeting.visit(context, &mut sort_in))?;
        });
        waiting.plain_sort_by_key(|choice| size_of(choice));
        go_on(waiting.iter().try_for_each(|choice| visitor(choice)))?;
        first = end;
    }
    Ok(())
}
