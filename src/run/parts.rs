//! Runs a plan that deals the values into two or four *parts*, lists all choices within each part, and
//! meets those in the middle.
//!
//! The method for that meeting is planned only after the parts are listed, since only then is it known how
//! crowded their sums are.
//!
//! A *choice* is a selection of values, and its *size* is its number of terms. A *hit* is one sum from each
//! part, such that the total is accepted. Its *weight* is the number of solutions that it stands for. A value
//! is *forced* if it is in every solution. A *shard* is one machine's portion of the problem.

use super::context::{Context, Outcome, Stop, go_on};
use super::subproblem;
use crate::error::Error;
use crate::method::reduce::Method;
use crate::method::subsets::{CHOICE_BYTES, Dealing, Parts, parts_width};
use crate::number::Word;
use crate::parallel::{Consumer, Flow, GO_ON};
use crate::plan::{self, Speeds};
use crate::sorting::PlainSort;
use crate::task::{Choice, ChoiceVisitor, Task, Use, size_of_choice, tidy, with_width};
use dashu_int::IBig;

/// Solutions that wait until the smaller sizes are done may take an eighth of the memory limit.
const WAITING_DIVISOR: usize = 8;

/// Lists the parts and plans their meeting. The memory that the parts take is subtracted from the context's
/// limits. Returns `None` if the parts plainly make no solution.
fn prepare<'a, W: Word>(
    dealing: &'a Dealing,
    weighing: Option<Speeds>,
    context: &mut Context,
) -> Outcome<Option<(Parts<'a, W>, Method)>> {
    let Some(parts) = Parts::list(dealing) else {
        return Ok(None);
    };
    context.stats.counters.enumerated += parts.listed() as u64;
    let (bytes, limit) = (CHOICE_BYTES * parts.listed(), context.machine.memory_limit);
    if bytes > limit {
        let (least, job) = (2 * bytes, format!("parts with {} choices", parts.listed()));
        return Err(Error::MemoryLimit { limit, least, job }.into());
    }
    let whole = context.request;
    context.machine.memory_limit -= bytes;
    context.request.options.memory_limit = whole.options.memory_limit.saturating_sub(bytes);
    let weighing = weighing.filter(|_| parts.is_weighed);
    let mut plan = plan::subproblem::plan(&parts.subproblem, weighing, context.request)?;
    // The user knows only the whole limit, so a refusal must count the parts too.
    plan.estimate.bytes += bytes as f64;
    plan.check(whole)?;
    context.cost = plan.estimate.total();
    Ok(Some((parts, plan.how)))
}

/// Meets the parts, and visits each choice of values that a hit stands for.
fn meet<W: Word>(
    parts: &Parts<W>,
    method: &Method,
    context: &mut Context,
    visitor: ChoiceVisitor,
) -> Outcome {
    let visit = &mut |tuple: &[u32]| parts.expand(tuple, visitor);
    let all = &|_: &[u32]| true;
    let consumer = Consumer::Stream { keep: all, visit };
    subproblem::run(&parts.subproblem, method, Some((all, consumer)), context).map(drop)
}

/// Counts the solutions among the values that are not forced. The caller multiplies the count by the number of
/// ways to take the forced values.
pub(super) fn count<W: Word>(
    task: &Task,
    dealing: &Dealing,
    context: &mut Context,
) -> Outcome<IBig> {
    let (bounds, weighing) = (task.bounds(), context.request.weighing());
    let Some((parts, method)) = prepare::<W>(dealing, weighing, context)? else {
        return Ok(IBig::ZERO);
    };
    let has_empty = matches!(task, Task::Subsets(_)) && bounds.holds_empty_choice(&bounds.window);
    // Adding up weights counts every size, and the empty choice, which is no solution. So the solutions
    // must be visited if some sizes are not wanted, or if shards must agree on which of them drops the
    // empty choice.
    let must_visit = matches!(task, Task::Subsets(subsets) if !subsets.has_every_size)
        || (has_empty && weighing.is_none())
        || matches!(method, Method::Backtracking);
    if parts.is_weighed && !must_visit {
        let weight = subproblem::run(&parts.subproblem, &method, None, context)?;
        return Ok(weight - u8::from(has_empty));
    }
    let [first, last] = task.sizes();
    let monitor = context.progress.monitor.clone();
    let mut total = IBig::ZERO;
    meet(&parts, &method, context, &mut |uses| {
        if (first..=last).contains(&(bounds.forced_terms + size_of_choice(uses))) {
            total += parts.ways(uses);
        }
        monitor.poll()
    })?;
    Ok(total)
}

/// The time to visit the choices, judged from a sample of the listed parts. Where sums crowd in clusters,
/// that can be far more than was estimated before the parts were listed.
pub(super) fn sampled_time(dealing: &Dealing, context: &mut Context) -> Outcome<f64> {
    let mut context = context.inner();
    context.cost = 0.0;
    with_width!(parts_width(dealing), W => drop(prepare::<W>(dealing, None, &mut context)?));
    Ok(context.cost)
}

/// Visits the choices of the values that are not forced, from fewer terms to more unless the context takes
/// any order.
///
/// The meeting finds all sizes mixed. Choices of the smallest size are handed on at once, and the others
/// wait in memory until it ends. If they do not fit, the largest sizes are dropped, and the meeting is run
/// again for those.
pub(super) fn visit(
    task: &Task,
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
    let mut patience = context.patience;
    while first <= last {
        let mut waiting: Vec<Vec<Use>> = Vec::new();
        let mut bytes = 0;
        let mut end = last + 1;
        let size_of = |choice: &Choice| task.bounds().forced_terms + size_of_choice(choice);
        let mut sort_in = |uses: &Choice| {
            uses.clone_into(&mut choice);
            tidy(&mut choice);
            patience -= 1.0;
            if patience < 0.0 {
                return Flow::Break(());
            }
            if !(first..end).contains(&size_of(&choice)) {
                return monitor.poll();
            } else if takes_any_order || size_of(&choice) == first {
                patience = f64::INFINITY;
                return visitor(&choice);
            }
            bytes += bytes_of(&choice);
            waiting.push(choice.clone());
            while bytes > room {
                let sizes = waiting.iter().map(|choice| size_of(choice));
                end = sizes.fold(first + 1, u128::max);
                waiting.retain(|choice| size_of(choice) < end);
                bytes = waiting.iter().map(|choice| bytes_of(choice)).sum();
            }
            GO_ON
        };
        let context = &mut context.inner();
        let outcome = with_width!(parts_width(dealing), W => match prepare::<W>(dealing, None, context)? {
            Some((parts, method)) => meet(&parts, &method, context, &mut sort_in),
            None => Ok(()),
        });
        if patience < 0.0 {
            return Err(Stop::Misjudged);
        }
        outcome?;
        patience = f64::INFINITY;
        waiting.plain_sort_by_key(|choice| size_of(choice));
        go_on(waiting.iter().try_for_each(|choice| visitor(choice)))?;
        first = end;
    }
    Ok(())
}
