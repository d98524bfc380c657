//! Lets each part of the work report its own progress from 0 to 1.
//!
//! A `Progress` knows which span of the whole run's progress its part covers, and scales the reports to that span.

use super::job::Flow;
use super::monitor::Monitor;
use std::ops::Range;

#[derive(Clone)]
pub(crate) struct Progress {
    pub monitor: Monitor,
    span: Range<f64>,
}

impl Progress {
    pub fn whole(monitor: &Monitor) -> Progress {
        Progress {
            monitor: monitor.clone(),
            span: 0.0..1.0,
        }
    }

    fn at(&self, fraction: f64) -> f64 {
        self.span.start + (self.span.end - self.span.start) * fraction
    }

    /// Reports this fraction of the work as done. Returns a break if the run was cancelled.
    pub fn reach(&self, fraction: f64) -> Flow {
        self.monitor.reach(self.at(fraction));
        self.monitor.poll()
    }

    /// The part of the work between two fractions.
    pub fn part(&self, fractions: Range<f64>) -> Progress {
        Progress {
            monitor: self.monitor.clone(),
            span: self.at(fractions.start)..self.at(fractions.end),
        }
    }

    /// Splits the work into one part for each of `costs`, with spans in proportion to the costs.
    pub fn split(&self, costs: Vec<f64>) -> impl Iterator<Item = Progress> + use<> {
        let total = costs.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let whole = self.clone();
        let mut done = 0.0;
        costs.into_iter().map(move |cost| {
            done += cost;
            whole.part((done - cost) / total..done / total)
        })
    }

    /// Sets the progress back to zero, if this work is the whole run. A search cannot know how many steps it
    /// will take, so it shows the progress of each step from zero.
    pub fn restart(&self) {
        if self.span == (0.0..1.0) {
            self.monitor.rewind();
        }
    }
}
