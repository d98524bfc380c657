//! The context that a plan is run in, such as its settings, threads and statistics, and the ways a run ends early.
//!
//! A *size* is a number of terms. A *pass* is work that takes all sizes at once. A *core* is a small part of a
//! problem that is likely to hold solutions. A *shard* is one machine's part of a problem, and *units* are the
//! numbered parts of a job.

use crate::error::Error;
use crate::message::Message;
use crate::parallel::{Consumer, Pool, Progress, Scheduler, Share};
use crate::plan::{Plan, Question, Request, Route};
use crate::settings::{Machine, Threads};
use crate::stats::Stats;
use std::ops::ControlFlow;
use std::time::Duration;

/// Work of fewer nanoseconds than this runs on one thread, since starting more would cost more than it
/// saves.
pub(crate) const LEAST_FOR_THREADS: f64 = 3e5;

pub(crate) enum Stop {
    /// The visitor has had enough, or the run was cancelled.
    Ended,
    Refused(Error),
    /// A pass has gone through more solutions than [`Context::patience`] allows, without handing on any.
    Misjudged,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Refused(error)
    }
}

pub(crate) type Outcome<T = ()> = Result<T, Stop>;

pub(crate) fn go_on<T>(flow: ControlFlow<(), T>) -> Outcome<T> {
    flow.continue_value().ok_or(Stop::Ended)
}

pub(crate) struct Context<'a> {
    pub request: Request,
    /// Whether the caller accepts solutions in any order of size, and some of them twice.
    pub takes_any_order: bool,
    /// How many solutions of larger sizes a pass may go through before it hands on its first solution.
    pub patience: f64,
    /// Whether plans are only added to the statistics, and not carried out.
    pub is_dry: bool,
    pub machine: Machine,
    /// The memory that each thread of the running job takes. There are no more threads than fit the limit.
    pub thread_bytes: usize,
    pub threads: &'a Threads,
    /// Which units of each job this run does. A shard does every Nth, and any other run does all.
    pub share: Share,
    /// The estimated time of the plan that is running, and the stretch of the run's progress that the plan covers.
    pub cost: f64,
    pub progress: Progress,
    pub stats: &'a mut Stats,
}

impl Context<'_> {
    /// A copy for a part of the work. It may change the question or the progress, and shares the
    /// statistics.
    pub fn inner(&mut self) -> Context<'_> {
        Context {
            progress: self.progress.clone(),
            stats: self.stats,
            ..*self
        }
    }

    pub fn asking(&mut self, question: Question) -> Context<'_> {
        let mut inner = self.inner();
        inner.request.question = question;
        inner
    }

    pub fn covering(&mut self, progress: Progress) -> Context<'_> {
        Context {
            progress,
            ..self.inner()
        }
    }

    /// The context for a core. It asks for one solution, so the core is not refused for the time that its
    /// last solution would take. A core shows no progress.
    pub(super) fn for_a_core(&mut self) -> Context<'_> {
        let mut inner = self.asking(Question::ONE);
        inner.progress = inner.progress.part(0.0..0.0);
        inner
    }

    /// Runs `step` for each of `plans`, with its part of the progress.
    pub(super) fn in_turn(
        &mut self,
        plans: &[Plan],
        mut step: impl FnMut(&mut Context, &Plan) -> Outcome,
    ) -> Outcome {
        let costs = plans.iter().map(|plan| plan.estimate.total()).collect();
        self.in_steps(costs, |context, place| step(context, &plans[place]))
    }

    /// Runs `step` for each of `costs`, with its part of the progress.
    pub fn in_steps(
        &mut self,
        costs: Vec<f64>,
        mut step: impl FnMut(&mut Context, usize) -> Outcome,
    ) -> Outcome {
        let longest = self.request.options.longest_job;
        let costs = Vec::from_iter(costs.iter().map(|cost| cost.min(longest) + 1.0));
        for (index, part) in self.progress.split(costs).enumerate() {
            step(&mut self.covering(part.clone()), index)?;
            go_on(part.reach(1.0))?;
        }
        Ok(())
    }

    pub fn poll(&self) -> Outcome {
        go_on(self.progress.monitor.poll())
    }

    pub fn note(&self, note: impl Into<Message>) {
        self.progress.monitor.note(note.into());
    }

    /// The threads for the running plan: one if the plan is short, and otherwise as many as the memory limit allows.
    pub(super) fn pool(&self) -> Pool {
        let is_short = self.cost < LEAST_FOR_THREADS;
        let fitting = self.machine.memory_limit / self.thread_bytes.max(1);
        Pool {
            threads: if is_short {
                1
            } else {
                self.threads.most().min(fitting.max(1))
            },
            monitor: self.progress.monitor.clone(),
        }
    }

    /// Runs `work` on a new scheduler, and adds the scheduler's counters to the statistics.
    pub(super) fn schedule<T>(
        &mut self,
        consumer: Consumer,
        work: impl FnOnce(&mut Scheduler) -> ControlFlow<(), T>,
    ) -> Outcome<T> {
        let progress = self.progress.clone();
        let mut scheduler = Scheduler::new(self.pool().threads, self.share, progress, consumer);
        let result = work(&mut scheduler);
        self.stats.counters += scheduler.totals.counters;
        go_on(result)
    }

    /// Calls [`Context::take_up`], unless the plan only runs other plans, each of which does that for
    /// itself.
    pub(super) fn start(&mut self, plan: &Plan) -> Outcome {
        if let Route::Pieces(_) | Route::Sizes(_) | Route::LeftOut(..) = plan.how {
            return Ok(());
        }
        self.take_up(plan)
    }

    /// Refuses `plan` if it needs too much time or memory. Otherwise records it as the plan that is
    /// running, and adds its estimate to the statistics.
    pub(super) fn take_up<How>(&mut self, plan: &Plan<How>) -> Outcome {
        plan.check(self.request)?;
        self.cost = plan.estimate.total();
        let (overhead, shards) = (plan.estimate.overhead(self.request), self.share.step as f64);
        self.stats.longest_overhead = self.stats.longest_overhead.max(overhead / shards);
        // Someone who asks for an estimate wants the whole wait, with the time that the solutions take.
        let time = match self.is_dry {
            true => plan.estimate.with_output(self.request),
            false => overhead,
        };
        let time = Duration::try_from_secs_f64(time / shards / 1e9).unwrap_or(Duration::MAX);
        self.stats.estimate = self.stats.estimate.saturating_add(time);
        self.stats.bytes = self
            .stats
            .bytes
            .max(plan.estimate.bytes)
            .max(plan.estimate.held);
        self.describe(plan);
        Ok(())
    }

    /// Names `plan` in the statistics as the one that does the main work, unless a costlier plan has run.
    pub(super) fn describe<How>(&mut self, plan: &Plan<How>) {
        if !plan.description.is_empty() && plan.estimate.total() >= self.stats.main_cost {
            self.stats.main_cost = plan.estimate.total();
            self.stats.engine = plan.engine;
            self.stats.reason = match &plan.reason[..] {
                "" => plan.description.clone(),
                reason => format!("{}; {reason}", plan.description),
            };
        }
    }
}
