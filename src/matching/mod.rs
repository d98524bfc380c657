//! Pairs values with targets, such as invoices with payments, so that none is used twice.
//!
//! ```
//! use threesum::matching::{Entries, Matcher};
//! let invoices = Entries::new([100, 50, 20, 45, 25]);
//! let payments = Entries::new([150, 90, 7]);
//! let matching = Matcher::new().run(&invoices, &payments)?;
//! assert_eq!(matching.matches[0].values, [0, 1]);
//! assert_eq!(matching.unmatched_targets, [2]);
//! assert!(matching.is_proven_best && !matching.matches[0].is_ambiguous);
//! # Ok::<(), threesum::Error>(())
//! ```
//!
//! This is a layer on the [`Solver`]. Rows that cannot be told apart form `classes`. In each `group` the
//! solver lists the `candidates`, and a `packing` chooses among them.

mod candidates;
mod classes;
mod entries;
mod group;
mod packing;
mod rules;

pub use entries::Entries;

use crate::{Error, Monitor, Number, Solver};
use classes::Sides;
use rules::Rules;
use std::ops::{RangeBounds, RangeInclusive};

/// The work that any run may take, and that each row adds, in the planner's estimated nanoseconds.
const BASIC_WORK: f64 = 3e9;
const WORK_PER_ROW: f64 = 4e5;

/// Some values that add up to some targets. Both are positions from zero, ascending.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// Its values.
    pub values: Vec<usize>,
    /// Its targets.
    pub targets: Vec<usize>,
    /// The values' sum less the targets'.
    pub difference: Number,
    /// False only if it is proved that no other choice of values makes these targets.
    pub is_ambiguous: bool,
}

/// The outcome of a [`Matcher`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Matching {
    /// In the order of their first targets.
    pub matches: Vec<Match>,
    /// The positions of the values that are in no match.
    pub unused_values: Vec<usize>,
    /// The same for the targets.
    pub unmatched_targets: Vec<usize>,
    /// Whether it is proved that no matching is better.
    pub is_proven_best: bool,
}

/// Matches the most targets; then makes the most matches; then uses the fewest values; then leaves the
/// least difference.
///
/// The search is bounded by counted work, so its outcome is the same on every machine.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Matcher {
    rules: Rules,
    solver: Solver,
    monitor: Monitor,
}

impl Matcher {
    /// A matcher of one target with up to five values, exactly.
    pub fn new() -> Matcher {
        Matcher::default()
    }

    /// Sets how many values a match may have.
    pub fn terms(mut self, range: impl RangeBounds<usize>) -> Matcher {
        self.rules.sizes.values = rules::sizes(range);
        self
    }

    /// Sets how many targets a match may have.
    pub fn target_terms(mut self, range: impl RangeBounds<usize>) -> Matcher {
        self.rules.sizes.targets = rules::sizes(range);
        self
    }

    /// Lets the two sums of a match differ by up to `tolerance`.
    pub fn tolerance(mut self, tolerance: impl Into<Number>) -> Matcher {
        self.rules.tolerance = tolerance.into();
        self.rules.is_relative = false;
        self
    }

    /// Lets them differ by up to this fraction of the targets' sum: `0.001` is 0.1%.
    pub fn relative_tolerance(mut self, fraction: impl Into<Number>) -> Matcher {
        self.rules.tolerance = fraction.into();
        self.rules.is_relative = true;
        self
    }

    /// Sets by how many days each value of a match is before each of its targets. `-3..=3` is within three days.
    pub fn days(mut self, before: RangeInclusive<i64>) -> Matcher {
        self.rules.days = Some(before);
        self
    }

    /// Sets the most threads to use.
    pub fn threads(mut self, threads: usize) -> Matcher {
        self.solver = self.solver.threads(threads);
        self
    }

    /// Reports progress to `monitor`, and lets it cancel runs.
    pub fn monitor(mut self, monitor: &Monitor) -> Matcher {
        self.monitor = monitor.clone();
        self
    }

    /// Matches `values` with `targets`. A row that lacks a group or a date, where rows have them, is left over.
    ///
    /// # Errors
    /// If the settings do not fit each other or the entries, or the run is cancelled.
    pub fn run(&self, values: &Entries, targets: &Entries) -> Result<Matching, Error> {
        let entries = Sides { values, targets };
        self.rules.check(&entries)?;
        self.monitor.start();
        let groups = classes::groups(&entries);
        let rows: usize = groups.iter().map(classes::rows).sum();
        let mut work = BASIC_WORK + WORK_PER_ROW * rows as f64;
        let mut rows_left = rows;
        let mut matches = Vec::new();
        let mut is_proven_best = true;
        for classes in groups {
            let group_rows = classes::rows(&classes);
            let allowance = work * group_rows as f64 / rows_left as f64;
            let mut budget = rules::Budget {
                left: allowance,
                whole: allowance,
                monitor: &self.monitor,
                covered: (rows - rows_left) as f64 / rows as f64
                    ..(rows - rows_left + group_rows) as f64 / rows as f64,
            };
            is_proven_best &= group::settle(
                classes,
                &self.rules,
                &self.solver,
                &mut budget,
                &mut matches,
            )?;
            work -= allowance - budget.left.max(0.0);
            rows_left -= group_rows;
        }
        self.monitor.reach(1.0);
        matches.sort_unstable_by_key(|found| found.targets[0]);
        Ok(Matching {
            unused_values: left_over(values, matches.iter().flat_map(|found| &found.values)),
            unmatched_targets: left_over(targets, matches.iter().flat_map(|found| &found.targets)),
            matches,
            is_proven_best,
        })
    }
}

fn left_over<'a>(entries: &Entries, used: impl Iterator<Item = &'a usize>) -> Vec<usize> {
    let mut is_used = vec![false; entries.amounts.len()];
    used.for_each(|&position| is_used[position] = true);
    (0..is_used.len())
        .filter(|&position| !is_used[position])
        .collect()
}
