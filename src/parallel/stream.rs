//! Runs a job on several threads, and delivers its hits in the same order at every thread count.
//!
//! A *job* is work cut into numbered *units*, and a *hit* is a combination of values that a unit finds. The
//! units that are to be done are numbered again from zero, as *turns*. Hits are delivered in the order of their
//! turns.
//!
//! Worker thread w does the turns w, w + threads, and so on, and sends batches of hits down its own bounded
//! channel. The calling thread reads the channels in rotation. Memory is bounded however many hits there are.

use super::job::{Flow, GO_ON, JobTotals, Sink};
use super::monitor::Monitor;
use super::turns::{Turns, join_all};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::{mem, thread};

pub(super) type Keep<'a> = &'a (dyn Fn(&[u32]) -> bool + Sync);
pub(super) type TupleVisitor<'a> = &'a mut dyn FnMut(&[u32]) -> Flow;

/// A worker may be this many batches ahead of the calling thread, which is enough to even out units of
/// different lengths.
const LEAD: usize = 64;
/// The number of hits in a full batch. A worker's batches start at one hit and double up to this size, so that
/// its first hit is sent at once.
const FULL_BATCH: usize = 2048;

#[derive(Default)]
struct HitBatch {
    indices: Vec<u32>,
    hits: usize,
    ends_unit: bool,
}

pub(super) fn run(schedule: &Turns, keep: Keep, visit: TupleVisitor) -> (Flow, Vec<JobTotals>) {
    let is_over = AtomicBool::new(false);
    if schedule.threads == 1 {
        let mut sink = Filter {
            keep,
            monitor: schedule.monitor,
            is_over: &is_over,
            totals: JobTotals::default(),
            out: visit,
        };
        let flow = work(schedule, 0, &mut sink, |_, turn| {
            (schedule.finished)(turn + 1);
            GO_ON
        });
        return (flow, vec![sink.totals]);
    }
    thread::scope(|scope| {
        let spawn = |first_turn| {
            let (sender, receiver) = sync_channel(LEAD);
            let out = Batcher {
                sender,
                batch: HitBatch::default(),
                limit: 1,
            };
            let mut sink = Filter {
                keep,
                monitor: schedule.monitor,
                is_over: &is_over,
                totals: JobTotals::default(),
                out,
            };
            let worker = scope.spawn(move || {
                let _ = work(schedule, first_turn, &mut sink, |out, _| out.send(true));
                sink.totals
            });
            (worker, receiver)
        };
        let (workers, receivers): (Vec<_>, Vec<_>) = (0..schedule.threads).map(spawn).unzip();
        let flow = collect(schedule, &receivers, visit);
        is_over.store(true, Relaxed);
        drop(receivers);
        (flow, join_all(workers).collect())
    })
}

fn work<O: Outlet>(
    schedule: &Turns,
    first_turn: usize,
    sink: &mut Filter<O>,
    end_unit: impl Fn(&mut O, usize) -> Flow,
) -> Flow {
    let mut worker = schedule.job.worker();
    (first_turn..schedule.turns)
        .step_by(schedule.threads)
        .try_for_each(|turn| {
            sink.poll()?;
            worker((schedule.unit)(turn), sink)?;
            end_unit(&mut sink.out, turn)
        })
}

fn collect(schedule: &Turns, receivers: &[Receiver<HitBatch>], visit: TupleVisitor) -> Flow {
    let mut turn = 0;
    while turn < schedule.turns {
        // A worker closes its channel early only when it is cancelled or has panicked.
        let Ok(batch) = receivers[turn % receivers.len()].recv() else {
            return Flow::Break(());
        };
        if let Some(width) = batch.indices.len().checked_div(batch.hits) {
            batch
                .indices
                .chunks_exact(width)
                .try_for_each(&mut *visit)?;
        }
        turn += usize::from(batch.ends_unit);
        (schedule.finished)(turn);
    }
    GO_ON
}

trait Outlet {
    fn take(&mut self, indices: &[u32]) -> Flow;
}

impl Outlet for TupleVisitor<'_> {
    fn take(&mut self, indices: &[u32]) -> Flow {
        self(indices)
    }
}

struct Batcher {
    sender: SyncSender<HitBatch>,
    batch: HitBatch,
    limit: usize,
}

impl Batcher {
    fn send(&mut self, ends_unit: bool) -> Flow {
        match self.sender.send(HitBatch {
            ends_unit,
            ..mem::take(&mut self.batch)
        }) {
            Ok(()) => GO_ON,
            Err(_) => Flow::Break(()),
        }
    }
}

impl Outlet for Batcher {
    fn take(&mut self, indices: &[u32]) -> Flow {
        self.batch.indices.extend_from_slice(indices);
        self.batch.hits += 1;
        if self.batch.hits < self.limit {
            return GO_ON;
        }
        self.limit = FULL_BATCH.min(2 * self.limit);
        self.send(false)
    }
}

struct Filter<'a, O> {
    keep: Keep<'a>,
    monitor: &'a Monitor,
    is_over: &'a AtomicBool,
    totals: JobTotals,
    out: O,
}

impl<O: Outlet> Sink for Filter<'_, O> {
    fn hit(&mut self, indices: &[u32]) -> Flow {
        if (self.keep)(indices) {
            self.out.take(indices)
        } else {
            self.poll()
        }
    }

    fn totals(&mut self) -> &mut JobTotals {
        &mut self.totals
    }

    fn poll(&self) -> Flow {
        if self.is_over.load(Relaxed) {
            Flow::Break(())
        } else {
            self.monitor.poll()
        }
    }
}
