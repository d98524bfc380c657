//! What happens beside a long run: the progress bar, and other chores on a timer.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, IsTerminal};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};
use threesum::Monitor;

pub const TICK: Duration = Duration::from_millis(100);
/// A shorter run shows no bar.
const DELAY: Duration = Duration::from_millis(500);
const STEPS: u64 = 100_000;

/// Runs `work`, and `chore` on another thread after every `period` until then.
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

/// Runs `work` with a bar and the time left, if standard error is a terminal.
pub fn with_bar<T>(monitor: &Monitor, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {eta} left");
    let bar =
        ProgressBar::new(STEPS).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let started = Instant::now();
    let draw = || {
        if started.elapsed() > DELAY {
            bar.set_position((monitor.progress() * STEPS as f64) as u64);
        }
    };
    let result = every(TICK, draw, work);
    bar.finish_and_clear();
    result
}
