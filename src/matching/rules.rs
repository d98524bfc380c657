//! What makes a match, and how much work may go into finding them.

use super::classes::Sides;
use super::entries::Entries;
use crate::{Error, Monitor, Number};
use std::ops::{Bound, Range, RangeBounds, RangeInclusive};

const DEFAULT_VALUES: usize = 5;

#[derive(Clone, Debug)]
pub(super) struct Rules {
    pub sizes: Sides<RangeInclusive<usize>>,
    pub tolerance: Number,
    pub is_relative: bool,
    /// A target's date less a value's.
    pub days: Option<RangeInclusive<i64>>,
}

impl Default for Rules {
    fn default() -> Rules {
        Rules {
            sizes: Sides {
                values: 1..=DEFAULT_VALUES,
                targets: 1..=1,
            },
            tolerance: Number::default(),
            is_relative: false,
            days: None,
        }
    }
}

/// A match has at least one of each side.
pub(super) fn sizes(range: impl RangeBounds<usize>) -> RangeInclusive<usize> {
    let fewest = match range.start_bound() {
        Bound::Included(&fewest) => fewest,
        Bound::Excluded(&too_few) => too_few.saturating_add(1),
        Bound::Unbounded => 1,
    };
    let most = match range.end_bound() {
        Bound::Included(&most) => most,
        Bound::Excluded(&too_many) => too_many.saturating_sub(1),
        Bound::Unbounded => usize::MAX,
    };
    fewest.max(1)..=most
}

impl Rules {
    pub fn check(&self, entries: &Sides<&Entries>) -> Result<(), Error> {
        let both = [entries.values, entries.targets];
        let is_ragged = |side: &&Entries| {
            let lengths = [
                side.groups.as_ref().map(Vec::len),
                side.dates.as_ref().map(Vec::len),
            ];
            lengths
                .into_iter()
                .flatten()
                .any(|length| length != side.amounts.len())
        };
        let fault = if self.sizes.values.is_empty() || self.sizes.targets.is_empty() {
            "a match needs at least one value and one target, and the range of terms allows none"
        } else if self.tolerance < Number::default() {
            "the tolerance must not be negative"
        } else if self.days.as_ref().is_some_and(RangeInclusive::is_empty) {
            "the range of days is empty"
        } else if both.iter().any(is_ragged) {
            "there must be as many groups and dates as amounts"
        } else if entries.values.groups.is_some() != entries.targets.groups.is_some() {
            "groups must be given for both the values and the targets"
        } else if both
            .iter()
            .any(|side| side.dates.is_some() != self.days.is_some())
        {
            "dates for the values, dates for the targets and a range of days go together"
        } else {
            return Ok(());
        };
        Err(Error::InvalidProblem(fault.to_owned()))
    }

    pub fn allows(&self, difference: &Number, targets: &Number) -> bool {
        match self.is_relative {
            true => difference.abs() <= &self.tolerance * &targets.abs(),
            false => difference.abs() <= self.tolerance,
        }
    }
}

/// One group's work, in the planner's estimated nanoseconds.
pub(super) struct Budget<'a> {
    pub left: f64,
    pub whole: f64,
    pub monitor: &'a Monitor,
    /// The group's part of the progress.
    pub covered: Range<f64>,
}

impl Budget<'_> {
    /// Also shows the progress, and notices a cancellation.
    pub fn spend(&mut self, work: f64) -> Result<(), Error> {
        self.left -= work;
        let Range { start, end } = self.covered;
        self.monitor
            .reach(end - (end - start) * (self.left / self.whole).max(0.0));
        self.monitor.poll().continue_value().ok_or(Error::Cancelled)
    }
}
