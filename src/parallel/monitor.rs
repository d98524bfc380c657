//! Progress, cancellation and statistics.

use super::job::{Flow, GO_ON};
use crate::stats::Stats;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// A handle on a run, for any thread. Clones share their state.
///
/// ```
/// use threesum::{Error, Monitor, Problem, Solver};
/// let monitor = Monitor::new();
/// let solver = Solver::new().monitor(&monitor);
/// solver.count(&Problem::new([1, 2, -3]))?;
/// assert_eq!(monitor.progress(), 1.0);
/// monitor.cancel();
/// assert_eq!(solver.count(&Problem::new([1, 2, -3])), Err(Error::Cancelled));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<State>, Option<Arc<AtomicBool>>);

#[derive(Debug, Default)]
struct State {
    /// The bits of a non-negative float, which order as the float does.
    progress: AtomicU64,
    is_cancelled: AtomicBool,
    stats: Mutex<Stats>,
}

impl Monitor {
    /// A monitor that has seen no run.
    pub fn new() -> Monitor {
        Monitor::default()
    }

    /// The part of the current run that is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        f64::from_bits(self.0.progress.load(Relaxed))
    }

    /// Ends the current run, and every later one, with [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn cancel(&self) {
        self.flag().store(true, Relaxed);
    }

    /// What the last run did.
    pub fn stats(&self) -> Stats {
        self.0
            .stats
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    /// A monitor that reports to this one and obeys it, but whose own cancellation goes no further.
    pub(crate) fn for_one_run(&self) -> Monitor {
        Monitor(Arc::clone(&self.0), Some(Arc::default()))
    }

    fn flag(&self) -> &AtomicBool {
        self.1.as_deref().unwrap_or(&self.0.is_cancelled)
    }

    pub(crate) fn poll(&self) -> Flow {
        if self.0.is_cancelled.load(Relaxed) || self.flag().load(Relaxed) {
            Flow::Break(())
        } else {
            GO_ON
        }
    }

    pub(crate) fn start(&self) {
        self.0.progress.store(0, Relaxed);
    }

    pub(crate) fn reach(&self, progress: f64) {
        self.0
            .progress
            .fetch_max(progress.clamp(0.0, 1.0).to_bits(), Relaxed);
    }

    pub(crate) fn record(&self, stats: Stats) {
        *self.0.stats.lock().unwrap_or_else(PoisonError::into_inner) = stats;
    }
}
