//! Shows a long run's notes and its progress bar, and does the caller's periodic *chores*, all from a second thread.

use indicatif::{ProgressBar, ProgressStyle};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};
use threesum::{Monitor, commands::Host};

const TICK: Duration = Duration::from_millis(100);
/// A shorter run shows no bar.
const DELAY: Duration = Duration::from_millis(500);
const STEPS: u64 = 100_000;

/// Runs `work`, and `chore` on another thread after every `period` until `work` ends.
pub fn every<T>(period: Duration, mut chore: impl FnMut() + Send, work: impl FnOnce() -> T) -> T {
    thread::scope(|scope| {
        let (_working, done) = channel::<()>();
        scope.spawn(move || {
            while done.recv_timeout(period) == Err(RecvTimeoutError::Timeout) {
                chore();
            }
        });
        work()
    })
}

/// Runs `work`, and `chore` now and then. The run's notes are shown as they come. If `wants_bar` and standard error
/// is a terminal, a bar with the time left is shown too.
pub fn watch<T>(
    host: &dyn Host,
    monitor: &Monitor,
    wants_bar: bool,
    mut chore: impl FnMut() + Send,
    work: impl FnOnce() -> T,
) -> T {
    let bar = if wants_bar && host.are_messages_seen() {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {eta} left");
        ProgressBar::new(STEPS).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
    } else {
        ProgressBar::hidden()
    };
    let started = Instant::now();
    let mut shown = 0;
    let mut show_notes = || {
        for note in monitor.messages().iter().skip(shown) {
            bar.suspend(|| host.note(note));
            shown += 1;
        }
    };
    let attend = || {
        chore();
        show_notes();
        if started.elapsed() > DELAY {
            bar.set_position((monitor.progress() * STEPS as f64) as u64);
        }
    };
    let result = every(TICK, attend, work);
    bar.finish_and_clear();
    show_notes();
    result
}
