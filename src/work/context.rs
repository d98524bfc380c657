//! Planned work, and what it needs while it runs.

use crate::engine::Kernel;
use crate::error::Error;
use crate::number::Word;
use crate::parallel::{Consumer, Flow, Monitor, Scheduler, Shard, within};
use crate::plan::constants::HOPELESS;
use crate::plan::{self, Plan};
use crate::problem::Solution;
use crate::reduce::{EngineChoice, Method};
use crate::settings::Settings;
use crate::stats::Stats;
use crate::subproblem::Subproblem;
use dashu_int::IBig;
use std::ops::{ControlFlow, Range};
use std::time::Duration;

/// Nanoseconds of work below which starting threads costs more than they save.
const LEAST_FOR_THREADS: f64 = 3e5;

pub(crate) type SolutionVisitor<'a> = &'a mut dyn FnMut(&Solution) -> Flow;
/// The count, which is zero unless one was asked for; or a break, by the visitor or a cancellation.
pub(crate) type Answer = Result<ControlFlow<(), IBig>, Error>;

pub(crate) struct Context<'a> {
    pub settings: Settings,
    pub monitor: &'a Monitor,
    pub stats: &'a mut Stats,
    /// The stretch of the whole run's progress that the work in hand covers.
    pub span: Range<f64>,
}

pub(crate) struct Work {
    /// Estimated nanoseconds on one core, and the part not put down to writing out solutions.
    pub cost: f64,
    pub overhead: f64,
    /// What makes it so much, in words.
    pub size: String,
    /// Runs it, or refuses a hopeless job.
    run: Box<Task>,
}

type Task = dyn FnOnce(&mut Context, SolutionVisitor) -> Answer;

impl Work {
    pub fn new(
        [cost, overhead]: [f64; 2],
        size: String,
        run: impl FnOnce(&mut Context, SolutionVisitor) -> Answer + 'static,
    ) -> Work {
        Work {
            cost,
            overhead,
            size,
            run: Box::new(run),
        }
    }

    /// The same, but refused before it starts if it is hopeless.
    pub fn checked(
        costs: [f64; 2],
        size: String,
        run: impl FnOnce(&mut Context, SolutionVisitor) -> Answer + 'static,
    ) -> Work {
        let feasible = Work::check(costs[1], &size);
        Work::new(costs, size, move |context, visit| {
            feasible?;
            run(context, visit)
        })
    }

    pub fn nothing() -> Work {
        Work::new([0.0; 2], String::new(), |_, _| {
            Ok(ControlFlow::Continue(IBig::ZERO))
        })
    }

    pub fn check(overhead: f64, size: &str) -> Result<(), Error> {
        if overhead <= HOPELESS {
            return Ok(());
        }
        let time = plan::time(overhead);
        Err(Error::TooLarge(format!(
            "{size}: an estimated {time} on one core"
        )))
    }

    pub fn run(self, context: &mut Context, visit: SolutionVisitor) -> Answer {
        (self.run)(context, visit)
    }

    /// The same with a note for the user, if there is one.
    pub fn noting(self, note: Option<&'static str>) -> Work {
        Work::new(
            [self.cost, self.overhead],
            self.size.clone(),
            move |context, visit| {
                note.into_iter().for_each(|note| context.note(note));
                self.run(context, visit)
            },
        )
    }
}

impl Context<'_> {
    pub fn note(&mut self, note: &str) {
        if !self.stats.notes.iter().any(|known| known == note) {
            self.stats.notes.push(note.to_owned());
        }
    }

    pub fn threads_for(&self, cost: f64) -> usize {
        self.settings
            .threads
            .filter(|_| cost >= LEAST_FOR_THREADS)
            .unwrap_or(1)
    }

    /// Runs `work` on a scheduler for about `cost`, and keeps its counters.
    pub fn schedule<T>(
        &mut self,
        cost: f64,
        shard: Shard,
        consumer: Consumer,
        work: impl FnOnce(&mut Scheduler) -> T,
    ) -> T {
        let progress = (self.monitor.clone(), self.span.clone());
        let mut scheduler = Scheduler::new(self.threads_for(cost), shard, progress, consumer);
        let result = work(&mut scheduler);
        self.stats.counters += scheduler.totals.counters;
        result
    }

    /// Says what does the work, for the statistics.
    pub fn record(&mut self, engine: &'static str, reason: &str, estimate: f64) {
        let estimate = Duration::try_from_secs_f64(estimate / 1e9).unwrap_or(Duration::MAX);
        self.stats.estimate = self.stats.estimate.saturating_add(estimate);
        (self.stats.engine, self.stats.table) = (engine, None);
        reason.clone_into(&mut self.stats.reason);
    }

    pub fn record_plan<W: Word>(&mut self, plan: &Plan<W>, estimate: f64) {
        self.record(plan.approach.engine(), &plan.reason, estimate);
        self.stats.integer_type = W::NAME;
        if let Method::Direct(EngineChoice {
            kernel: Kernel::Boxes(boxes),
            ..
        })
        | Method::Halves(
            EngineChoice {
                kernel: Kernel::Boxes(boxes),
                ..
            },
            _,
        ) = &plan.method
        {
            self.stats.table = Some((boxes.table.box_size(), boxes.table.segment_size()));
        }
    }

    /// Runs `step` with the progress narrowed to the part `from..to` of the work in hand.
    pub fn in_span<T>(&mut self, [from, to]: [f64; 2], step: impl FnOnce(&mut Self) -> T) -> T {
        let whole = self.span.clone();
        self.span = within(&whole, from, to);
        let result = step(self);
        self.span = whole;
        result
    }

    /// Runs `step` for each of `costs`, with its share of the progress, and adds up the counts.
    pub fn in_steps(
        &mut self,
        costs: &[f64],
        mut step: impl FnMut(&mut Self, usize) -> Answer,
    ) -> Answer {
        let total = costs
            .iter()
            .map(|cost| cost.min(HOPELESS) + 1.0)
            .sum::<f64>();
        let (mut count, mut done) = (IBig::ZERO, 0.0);
        for (index, cost) in costs.iter().enumerate() {
            let span = [done, done + (cost.min(HOPELESS) + 1.0) / total];
            done = span[1];
            match self.in_span(span, |context| step(context, index))? {
                ControlFlow::Continue(part) if self.monitor.poll().is_continue() => count += part,
                _ => return Ok(ControlFlow::Break(())),
            }
            self.monitor.reach(within(&self.span, 0.0, done).end);
        }
        Ok(ControlFlow::Continue(count))
    }
}

/// The overhead of `plan`, or an infinite one if its partial sums are too many to number.
pub(crate) fn overhead<W: Word>(subproblem: &Subproblem<W>, plan: &Plan<W>) -> f64 {
    if plan::has_too_many_sums(subproblem, &plan.method) {
        plan.overhead.max(plan.cost).max(2.0 * HOPELESS)
    } else {
        plan.overhead
    }
}
