//! Answers for one target at a time, about a problem that is prepared once for all targets.
//!
//! A *task* is the problem in integers for one target. A *choice* is the values of a solution, without their
//! positions in the lists. A *shard* is one machine's part of the work.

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
pub(super) struct Answers<'a> {
    pub problem: &'a Problem,
    pub prepared: Prepared,
    pub targets: Vec<Number>,
    /// For each target in the order in which it was asked, its index in `targets`.
    pub asked: Vec<usize>,
}

/// The user gets a note if the engine that they named is estimated to take more than this many times as long as
/// the planner's own choice.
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

/// The distinct `targets` in ascending order, and the place of each target among them.
fn distinct(targets: &[Number]) -> (Vec<Number>, Vec<usize>) {
    // Floats sort far faster than fractions. Only targets that round to the same float are then compared exactly.
    let mut order = Vec::from_iter((0..targets.len()).map(|asked| (0.0, asked)));
    if !targets.is_sorted() {
        for (rounded, asked) in &mut order {
            *rounded = targets[*asked].to_f64();
        }
        radsort::sort_by_key(&mut order, |&(rounded, _)| rounded);
        for alike in order
            .chunk_by_mut(|one, next| one.0 == next.0)
            .filter(|alike| alike.len() > 1)
        {
            alike.plain_sort_by(|one, other| targets[one.1].cmp(&targets[other.1]));
        }
    }
    let mut distinct: Vec<Number> = Vec::with_capacity(targets.len());
    let mut places = vec![0; targets.len()];
    for (_, asked) in order {
        if distinct.last() != Some(&targets[asked]) {
            distinct.push(targets[asked].clone());
        }
        places[asked] = distinct.len() - 1;
    }
    (distinct, places)
}

impl<'a> Answers<'a> {
    /// Prepares the problem for `targets` or, if that is `None`, for the problem's own target.
    pub fn new(problem: &'a Problem, targets: Option<&[Number]>) -> Result<Self, Error> {
        let has_many = targets.is_some();
        let (targets, asked) = targets.map_or_else(|| (vec![problem.aim()], vec![0]), distinct);
        if !targets.is_empty() {
            problem.check_window(has_many)?;
        }
        Ok(Answers {
            prepared: Prepared::new(problem, &targets, &|target| problem.window_at(target))?,
            problem,
            targets,
            asked,
        })
    }

    /// The sums that are accepted for a target. If the closest sum is sought, these are the sums that it may be among.
    pub fn window(&self, target: usize) -> Window {
        self.problem.window_at(&self.targets[target])
    }

    /// The sum nearest to a target, which is also put in the statistics. Even a shard searches the whole
    /// problem for it.
    pub fn closest(&self, target: usize, context: &mut Context) -> Outcome<Option<Number>> {
        let offset = self.problem.offset();
        let sum = closest(
            &self.prepared,
            &self.window(target),
            &(&self.targets[target].0 + &offset),
            context,
        )?;
        context.stats.closest = sum.map(|sum| Number(sum - offset));
        Ok(context.stats.closest.clone())
    }

    /// The task for a target. A search for the closest sum takes the first half of the progress.
    fn task(&self, target: usize, context: &mut Context) -> Outcome<Option<Task>> {
        if !self.problem.closest {
            let task = self.prepared.task(&self.window(target));
            task.iter().for_each(|task| note_slow_engine(task, context));
            return Ok(task);
        }
        let first_half = context.progress.part(0.0..0.5);
        let sum = self.closest(target, &mut context.covering(first_half))?;
        context.progress = context.progress.part(0.5..1.0);
        Ok(sum.and_then(|sum| {
            self.prepared
                .task(&Window::exactly(&(sum.0 + self.problem.offset())))
        }))
    }

    pub fn count(&self, target: usize, shard: Shard, context: &mut Context) -> Outcome<IBig> {
        let context = &mut context.inner();
        self.task(target, context)?
            .map_or(Ok(IBig::ZERO), |task| shard.count(&task, context))
    }

    /// Visits the target's choices, of which none has fewer terms than `least_size`.
    pub fn visit(
        &self,
        target: usize,
        least_size: u128,
        shard: Shard,
        context: &mut Context,
        visitor: ChoiceVisitor,
    ) -> Outcome {
        let context = &mut context.inner();
        match self.task(target, context)? {
            Some(task) if task.sizes()[1] < least_size => Ok(()),
            Some(Task::Subsets(subsets)) => shard.visit(
                &Task::Subsets(subsets.starting_at(least_size)),
                context,
                visitor,
            ),
            Some(task) => shard.visit(&task, context, visitor),
            None => Ok(()),
        }
    }
}
