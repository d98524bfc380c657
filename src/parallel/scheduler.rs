//! Deals a job's units to threads, and gathers what the threads report.
//!
//! A *job* is work cut into numbered *units*. A *hit* is a combination of values that a unit finds, and its
//! *weight* is the number of solutions that it stands for. A *share* is the units that this scheduler does,
//! when a problem is divided among several machines.

use super::job::{Flow, GO_ON, Job, JobTotals, Part, Stage};
use super::pool::Pool;
use super::progress::Progress;
use super::stream::{self, Keep, TupleVisitor};
use super::tally::{self, Weigh};
use super::turns::Turns;
use dashu_int::IBig;

/// What becomes of hits.
pub(crate) enum Consumer<'a> {
    /// The hits' weights are added up on the worker threads, in any order.
    Tally(Weigh<'a>),
    /// The hits that `keep` accepts reach `visit` on the calling thread, in the order of their units.
    Stream {
        keep: Keep<'a>,
        visit: TupleVisitor<'a>,
    },
}

/// Which units of each job are done: the one at `first`, and every `step`th after it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Share {
    pub first: usize,
    pub step: usize,
}

impl Share {
    pub const ALL: Share = Share { first: 0, step: 1 };
}

pub(crate) struct Scheduler<'a> {
    threads: usize,
    share: Share,
    /// The span of the run's progress that the next job covers.
    progress: Progress,
    consumer: Consumer<'a>,
    pub totals: JobTotals,
}

impl<'a> Scheduler<'a> {
    pub fn new(threads: usize, share: Share, progress: Progress, consumer: Consumer<'a>) -> Self {
        Scheduler {
            threads,
            share,
            progress,
            consumer,
            totals: JobTotals::default(),
        }
    }

    pub fn share(&self) -> Share {
        self.share
    }

    /// Hands the share to `work`, which must itself pick its part of what is to be done. While `work` runs, the
    /// scheduler does every unit of each job.
    pub fn lending_share(&mut self, work: impl FnOnce(&mut Self, Share) -> Flow) -> Flow {
        let share = std::mem::replace(&mut self.share, Share::ALL);
        let flow = work(self, share);
        self.share = share;
        flow
    }

    /// A pool with this scheduler's number of threads and its monitor, for parallel work that is not a job.
    pub fn pool(&self) -> Pool {
        Pool {
            threads: self.threads,
            monitor: self.progress.monitor.clone(),
        }
    }

    /// Calls `step` with each index into `costs`. Each call covers a part of the progress in proportion to its cost.
    pub fn in_steps(
        &mut self,
        costs: Vec<f64>,
        mut step: impl FnMut(&mut Self, usize) -> Flow,
    ) -> Flow {
        let whole = self.progress.clone();
        let flow = whole
            .split(costs)
            .enumerate()
            .try_for_each(|(index, part)| {
                self.progress = part;
                step(self, index)?;
                self.progress.reach(1.0)
            });
        self.progress = whole;
        flow
    }
}

impl Stage for Scheduler<'_> {
    fn run(&mut self, job: &dyn Job) -> Flow {
        let Share { first, step } = self.share;
        let turns = job.units().saturating_sub(first).div_ceil(step);
        let threads = self.threads.min(turns).min(job.max_workers()).max(1);
        let unit = |turn: usize| first + turn * step;
        let progress = &self.progress;
        let monitor = &progress.monitor;
        let finished = |count: usize| {
            let _ = progress.reach(count as f64 / turns as f64);
        };
        let schedule = Turns {
            job,
            turns,
            threads,
            monitor,
            unit: &unit,
            finished: &finished,
        };
        let (flow, totals) = match &mut self.consumer {
            Consumer::Tally(weigh) => (GO_ON, tally::run(&schedule, *weigh)),
            Consumer::Stream { keep, visit } => stream::run(&schedule, *keep, *visit),
        };
        for part in totals {
            self.totals.tally.add_big(part.tally.total());
            self.totals.counters += part.counters;
        }
        flow?;
        monitor.poll()
    }

    fn add(&mut self, weight: IBig) {
        self.totals.tally.add_big(weight);
    }

    fn made(&mut self, sums: usize) -> Flow {
        self.totals.counters.enumerated += sums as u64;
        self.progress.monitor.poll()
    }

    fn in_parts(&mut self, parts: usize, part: Part) -> Flow {
        self.in_steps(vec![1.0; parts], |scheduler, index| part(scheduler, index))
    }
}
