//! Deals a job's units to shards and threads, and gathers what they report.

use super::job::{Flow, GO_ON, Job, JobTotals, Part, Stage};
use super::monitor::Monitor;
use super::pool::Pool;
use super::shard::Shard;
use super::stream::{self, Keep, TupleVisitor};
use super::tally::{self, Weigh};
use super::turns::Turns;
use dashu_int::IBig;
use std::ops::Range;

/// What becomes of hits.
pub(crate) enum Consumer<'a> {
    /// They are weighed on the workers' threads, in any order.
    Tally(Weigh<'a>),
    /// Those that `keep` accepts reach `visit` on the calling thread, in the order of their units.
    Stream {
        keep: Keep<'a>,
        visit: TupleVisitor<'a>,
    },
}

pub(crate) struct Scheduler<'a> {
    threads: usize,
    shard: Shard,
    monitor: Monitor,
    consumer: Consumer<'a>,
    /// The stretch of the whole run's progress that the next job covers.
    span: Range<f64>,
    /// Units of earlier jobs. Dealing goes on from job to job, so that small jobs spread too.
    dealt: usize,
    pub totals: JobTotals,
}

/// The part `from..to`, in fractions, of `span`.
pub(crate) fn within(span: &Range<f64>, from: f64, to: f64) -> Range<f64> {
    let at = |fraction: f64| span.start + (span.end - span.start) * fraction;
    at(from)..at(to)
}

impl<'a> Scheduler<'a> {
    pub fn new(
        threads: usize,
        shard: Shard,
        (monitor, span): (Monitor, Range<f64>),
        consumer: Consumer<'a>,
    ) -> Self {
        Scheduler {
            threads,
            shard,
            monitor,
            consumer,
            span,
            dealt: 0,
            totals: JobTotals::default(),
        }
    }

    pub fn shard(&self) -> Shard {
        self.shard
    }

    /// For work that takes this shard's part in its own way. Its jobs are then run whole.
    pub fn undivided(&mut self, work: impl FnOnce(&mut Self, Shard) -> Flow) -> Flow {
        let shard = std::mem::replace(&mut self.shard, Shard::WHOLE);
        let flow = work(self, shard);
        self.shard = shard;
        flow
    }

    /// The threads and the monitor, for work that is no job.
    pub fn pool(&self) -> Pool {
        Pool {
            threads: self.threads,
            monitor: self.monitor.clone(),
        }
    }

    /// Calls `step` for each of `costs`, with the span narrowed to that step's share.
    pub fn in_steps(
        &mut self,
        costs: &[f64],
        mut step: impl FnMut(&mut Self, usize) -> Flow,
    ) -> Flow {
        let whole = self.span.clone();
        let total = costs.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let mut done = 0.0;
        let flow = costs.iter().enumerate().try_for_each(|(index, cost)| {
            self.span = within(&whole, done / total, (done + cost) / total);
            done += cost;
            self.monitor.poll()?;
            step(self, index)?;
            self.monitor.reach(self.span.end);
            GO_ON
        });
        self.span = whole;
        flow
    }
}

impl Stage for Scheduler<'_> {
    fn run(&mut self, job: &dyn Job) -> Flow {
        let (first, step) = (self.shard.first_unit(self.dealt), self.shard.count());
        self.dealt = (self.dealt + job.units()) % step;
        let turns = job.units().saturating_sub(first).div_ceil(step);
        let threads = self.threads.min(turns).min(job.max_workers()).max(1);
        let unit = |turn: usize| first + turn * step;
        let (monitor, span) = (&self.monitor, &self.span);
        let finished =
            |count: usize| monitor.reach(within(span, 0.0, count as f64 / turns as f64).end);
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
        self.monitor.poll()
    }

    fn in_parts(&mut self, parts: usize, part: Part) -> Flow {
        self.in_steps(&vec![1.0; parts], |scheduler, index| part(scheduler, index))
    }
}
