//! `--progress`: lines for a log, where no bar can be seen.

use crate::clock::Stopwatch;
use crate::commands::Host;
use crate::{Monitor, plan::in_words};
use std::time::Duration;

/// The pause between two lines is a quarter of the time so far, but stays within these.
const SHORTEST_PAUSE: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(600);

/// Returns a function to call regularly. If `is_wanted`, it now and then prints the part done and the time left.
pub(super) fn ticker<'a>(
    host: &'a dyn Host,
    monitor: &'a Monitor,
    is_wanted: bool,
) -> impl FnMut() + Send + 'a {
    let is_wanted = is_wanted && !host.are_messages_seen();
    let (started, mut due) = (Stopwatch::start(), SHORTEST_PAUSE);
    // A search starts its progress anew at each step, and the time left is that of the step.
    let (mut step_started, mut last_done) = (Duration::ZERO, 0.0);
    move || {
        let (elapsed, done) = (started.elapsed(), monitor.progress());
        if done < std::mem::replace(&mut last_done, done) {
            step_started = elapsed;
        }
        if is_wanted && elapsed >= due {
            due = elapsed + (elapsed / 4).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
            let left = (elapsed - step_started).as_nanos() as f64 * (1.0 - done) / done;
            let left = if left.is_finite() {
                format!("about {}", in_words(left))
            } else {
                "an unknown time".to_owned()
            };
            host.tell(&format!("progress: {:.1}% done, {left} left", 100.0 * done));
        }
    }
}
