//! The stretch of a run's progress that some work covers.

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

    /// Reports this fraction of the work as done, and notices a cancellation.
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

    /// A part for each of `costs`, in proportion to it.
    pub fn split(&self, costs: Vec<f64>) -> impl Iterator<Item = Progress> + use<> {
        let total = costs.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let whole = self.clone();
        let mut done = 0.0;
        costs.into_iter().map(move |cost| {
            done += cost;
            whole.part((done - cost) / total..done / total)
        })
    }

    /// A search cannot know where it will end, so if it is the whole run, each of its steps starts at zero.
    pub fn restart(&self) {
        if self.span == (0.0..1.0) {
            self.monitor.rewind();
        }
    }
}
