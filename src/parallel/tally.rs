//! Runs a job for its total weight, in any order.

use super::job::{Flow, GO_ON, JobTotals, Sink};
use super::monitor::Monitor;
use super::turns::{Turns, join_all};
use crate::number::Tally;
use dashu_base::Gcd;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

/// Adds a hit's weight to a tally.
pub(super) type Weigh<'a> = &'a (dyn Fn(&[u32], &mut Tally) + Sync);

struct TallySink<'a> {
    weigh: Weigh<'a>,
    monitor: &'a Monitor,
    totals: JobTotals,
}

impl Sink for TallySink<'_> {
    fn hit(&mut self, indices: &[u32]) -> Flow {
        (self.weigh)(indices, &mut self.totals.tally);
        self.poll()
    }

    fn totals(&mut self) -> &mut JobTotals {
        &mut self.totals
    }

    fn poll(&self) -> Flow {
        self.monitor.poll()
    }
}

/// Threads take turns as they come free. Neighbouring units cost about the same, so the turns are
/// scattered by a golden-ratio stride: then progress is even and the time left can be trusted.
pub(super) fn run(schedule: &Turns, weigh: Weigh) -> Vec<JobTotals> {
    let turns = schedule.turns as u128;
    let stride = (turns * 618 / 1000 + 1..)
        .find(|stride| stride.gcd(turns) == 1)
        .unwrap_or(1);
    let (taken, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = || {
        let mut sink = TallySink {
            weigh,
            monitor: schedule.monitor,
            totals: JobTotals::default(),
        };
        let mut worker = schedule.job.worker();
        let mine = std::iter::repeat_with(|| taken.fetch_add(1, Relaxed) as u128)
            .take_while(|&turn| turn < turns);
        let _ = mine
            .map(|turn| (turn * stride % turns) as usize)
            .try_for_each(|turn| {
                sink.poll()?;
                worker((schedule.unit)(turn), &mut sink)?;
                (schedule.finished)(done.fetch_add(1, Relaxed) + 1);
                GO_ON
            });
        sink.totals
    };
    if schedule.threads == 1 {
        return vec![work()];
    }
    // The caller only waits: a thread started beside a busy one is often slow to get its own core.
    thread::scope(|scope| {
        join_all((0..schedule.threads).map(|_| scope.spawn(work)).collect()).collect()
    })
}
