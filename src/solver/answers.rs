//! Answers for one target at a time, about a problem that is prepared once for all of them.

use super::closest::closest;
use crate::error::Error;
use crate::number::Number;
use crate::problem::{ChoiceVisitor, Prepared, Problem, Task, Window};
use crate::run::{Context, Outcome};
use crate::shard::Shard;
use dashu_int::IBig;

/// A problem with its distinct targets, which are known by their places in ascending order.
pub(super) struct Answers {
    pub prepared: Prepared,
    pub targets: Vec<Number>,
    /// For each, the sums that are accepted or, if the closest is sought, those that it may be.
    pub windows: Vec<Window>,
    pub seeks_closest: bool,
}

impl Answers {
    /// For `targets`, or for the problem's own.
    pub fn new(problem: &Problem, targets: Option<&[Number]>) -> Result<Answers, Error> {
        let mut distinct = targets.map_or_else(|| vec![problem.aim()], <[Number]>::to_vec);
        distinct.sort();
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
            return Ok(self.prepared.task(&self.windows[target]));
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
