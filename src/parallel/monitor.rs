//! Lets a caller follow the progress of a run, cancel it, and read its statistics.
//!
//! A *run* is the solver's work on one question. A *note* is a message for the user about that work.

use super::job::{Flow, GO_ON};
use crate::message::Message;
use crate::stats::Stats;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A handle through which any thread can watch or cancel a run. Clones share their state.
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
pub struct Monitor {
    state: Arc<State>,
    /// A monitor from `for_one_run` has its own flag. `cancel` then sets this flag, and not the one in the
    /// shared state.
    run_flag: Option<Arc<AtomicBool>>,
}

#[derive(Debug, Default)]
struct State {
    /// The progress, as the bits of a non-negative float. Such bits order as the floats do, so `fetch_max`
    /// works on them.
    progress: AtomicU64,
    is_cancelled: AtomicBool,
    stats: Mutex<Stats>,
    notes: Mutex<Vec<Message>>,
    listener: Option<fn(&Monitor)>,
}

impl Monitor {
    /// A monitor that has seen no run.
    pub fn new() -> Monitor {
        Monitor::default()
    }

    /// A monitor that calls `listener`, on the run's own threads, whenever there is progress or a note.
    /// That serves a caller that has no other thread to look from.
    pub fn with_listener(listener: fn(&Monitor)) -> Monitor {
        Monitor {
            state: Arc::new(State {
                listener: Some(listener),
                ..State::default()
            }),
            run_flag: None,
        }
    }

    fn call_listener(&self) {
        self.state.listener.inspect(|listener| listener(self));
    }

    /// The part of the current run that is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        f64::from_bits(self.state.progress.load(Relaxed))
    }

    /// Ends the current run, and every later one, with [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn cancel(&self) {
        self.flag().store(true, Relaxed);
    }

    /// What the last run did.
    pub fn stats(&self) -> Stats {
        self.state
            .stats
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    /// The [notes](Stats::notes) of the current run so far, or those of the last run. A note that warns of a
    /// long run appears before the wait begins.
    pub fn notes(&self) -> Vec<String> {
        self.locked_notes().iter().map(Message::to_string).collect()
    }

    /// The same notes as `Message` values, for a program that has its own names for the settings that they mention.
    pub fn messages(&self) -> Vec<Message> {
        self.locked_notes().clone()
    }

    fn locked_notes(&self) -> MutexGuard<'_, Vec<Message>> {
        self.state
            .notes
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn note(&self, note: Message) {
        let mut notes = self.locked_notes();
        if !notes.contains(&note) {
            notes.push(note);
            drop(notes);
            self.call_listener();
        }
    }

    /// Makes a monitor that shares this one's progress, notes and statistics, and is cancelled when this one
    /// is. Cancelling the new monitor does not cancel this one.
    pub(crate) fn for_one_run(&self) -> Monitor {
        Monitor {
            state: Arc::clone(&self.state),
            run_flag: Some(Arc::default()),
        }
    }

    fn flag(&self) -> &AtomicBool {
        self.run_flag.as_deref().unwrap_or(&self.state.is_cancelled)
    }

    pub(crate) fn poll(&self) -> Flow {
        if self.state.is_cancelled.load(Relaxed) || self.flag().load(Relaxed) {
            Flow::Break(())
        } else {
            GO_ON
        }
    }

    pub(crate) fn start(&self) {
        self.locked_notes().clear();
        self.rewind();
    }

    pub(super) fn rewind(&self) {
        self.state.progress.store(0, Relaxed);
    }

    pub(crate) fn reach(&self, progress: f64) {
        self.state
            .progress
            .fetch_max(progress.clamp(0.0, 1.0).to_bits(), Relaxed);
        self.call_listener();
    }

    pub(crate) fn record(&self, stats: Stats) {
        *self
            .state
            .stats
            .lock()
            .unwrap_or_else(PoisonError::into_inner) = stats;
    }
}
