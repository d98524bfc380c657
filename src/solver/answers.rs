//! Answers for one target at a time, about a problem that is prepared once for all of them.

use super::closest::closest;
use crate::engine::Engine;
use crate::error::Error;
use crate::number::Number;
use crate::plan::{self, constants::AT_ONCE, in_words};
use crate::problem::{Problem, Window};
use crate::run::{Context, Outcome};
use crate::shard::Shard;
use crate::sorting::PlainSort;
use crate::task::{ChoiceVisitor, Prepared, Task};
use dashu_int::IBig;

/// A problem with its distinct targets, which are known by their places in ascending order.
pub(super) struct Answers {
    pub prepared: Prepared,
    pub targets: Vec<Number>,
    /// For each, the sums that are accepted or, if the closest is sought, those that it may be.
    pub windows: Vec<Window>,
    pub seeks_closest: bool,
}

/// A named engine gets a note if it is estimated at more than this many times the best.
const SLOW_ENGINE: f64 = 10.0;

fn note_slow_engine(task: &Task, context: &Context) {
    let mut request = context.request;
    let engine = std::mem::replace(&mut request.options.engine, Engine::Auto);
    let time =
        |request| plan::plan_whole(task, request).map(|plan| plan.estimate.overhead(request));
    if !context.request.is_automatic()
        && let Ok(named) = time(context.request)
        && named > AT_ONCE / 10.0
        && time(request).is_ok_and(|best| named > SLOW_ENGINE * best)
    {
        context.note(format!(
            "the engine {engine} is estimated at over ten times as long as auto, at about {}",
            in_words(named)
        ));
    }
}

impl Answers {
    /// For `targets`, or else for the target of the problem.
    pub fn new(problem: &Problem, targets: Option<&[Number]>) -> Result<Answers, Error> {
        let mut distinct = targets.map_or_else(|| vec![problem.aim()], <[Number]>::to_vec);
        distinct.plain_sort();
        distinct.dedup();
        let window = |target| problem.window_at(targets.and(Some(target)));
        let windows: Vec<Window> = distinct.iter().map(window).collect::<Result<_, _>>()?;
        Ok(Answers {
            prepared: Prepared::new(problem, &distinct, &windows)?,
            targets: distinct,
            windows,
            seeks_closest: problem.closest,
        })
    }

    /// The nearest sum of the whole problem, in a shard too. It is also put in the statistics.
    pub fn closest(&self, target: usize, context: &mut Context) -> Outcome<Option<Number>> {
        let sum = closest(
            &self.prepared,
            &self.windows[target],
            &self.targets[target].0,
            context,
        )?;
        context.stats.closest = sum.map(Number);
        Ok(context.stats.closest.clone())
    }

    /// The task for a target. A search for the closest sum takes the first half of the progress.
    fn task(&self, target: usize, context: &mut Context) -> Outcome<Option<Task>> {
        if !self.seeks_closest {
            let task = self.prepared.task(&self.windows[target]);
            task.iter().for_each(|task| note_slow_engine(task, context));
            return Ok(task);
        }
        let first_half = context.progress.part(0.0..0.5);
        let sum = self.closest(target, &mut context.covering(first_half))?;
        context.progress = context.progress.part(0.5..1.0);
        Ok(sum.and_then(|sum| self.prepared.task(&Window::exactly(&sum.0))))
    }

    pub fn count(&self, target: usize, shard: Shard, context: &mut Context) -> Outcome<IBig> {
        let context = &mut context.inner();
        self.task(target, context)?
            .map_or(Ok(IBig::ZERO), |task| shard.count(&task, context))
    }

    pub fn visit(
        &self,
        target: usize,
        shard: Shard,
        context: &mut Context,
        visitor: ChoiceVisitor,
    ) -> Outcome {
        let context = &mut context.inner();
        self.task(target, context)?
            .map_or(Ok(()), |task| shard.visit(&task, context, visitor))
    }
}
