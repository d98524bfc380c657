//! Runs a job on several threads, and adds up the weights of its hits in any order.
//!
//! A *job* is work cut into numbered *units*. A *hit* is a combination of values that a unit finds, and its
//! *weight* is the number of solutions that it stands for. The units that are to be done are numbered again
//! from zero, as *turns*.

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

/// Runs the job, and returns each thread's totals. A thread takes another turn whenever it is free.
/// Neighbouring units cost about the same, so taking them in order would bunch the slow ones together. A
/// golden-ratio stride scatters the turns, which keeps progress even and the estimate of the time left
/// reliable.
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
    // The calling thread does no units and only waits, because a thread that is started beside a busy one is
    // often slow to get its own core.
    thread::scope(|scope| {
        join_all((0..schedule.threads).map(|_| scope.spawn(work)).collect()).collect()
    })
}
