//! Limits the *work* of finding matches. Work is counted and not timed, so the outcome is the same on every machine.

use crate::{Error, Monitor};
use std::ops::Range;

/// The work for one step of a search, such as a look at one row.
pub(super) const STEP_WORK: f64 = 4.0;

/// The work for one search or one group, in the planner's estimated nanoseconds.
pub(super) struct Budget<'a> {
    pub left: f64,
    pub whole: f64,
    pub monitor: &'a Monitor,
    /// The part of the progress, from 0 to 1, that this budget covers.
    pub covered: Range<f64>,
}

impl Budget<'_> {
    pub fn new(work: f64, monitor: &Monitor, covered: Range<f64>) -> Budget<'_> {
        Budget {
            left: work,
            whole: work,
            monitor,
            covered,
        }
    }
    /// Takes `work` off the budget, reports the progress, and fails if the run was cancelled.
    pub fn spend(&mut self, work: f64) -> Result<(), Error> {
        self.left -= work;
        let Range { start, end } = self.covered;
        self.monitor
            .reach(end - (end - start) * (self.left / self.whole).max(0.0));
        self.monitor.poll().continue_value().ok_or(Error::Cancelled)
    }
}
