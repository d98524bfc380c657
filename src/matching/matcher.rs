//! `Matcher` holds the settings for pairing values with targets, turns them into rules, and starts the search.

use super::entries::Entries;
use super::ledger::Ledger;
use super::outcome::Matching;
use super::rules::{self, Rules};
use super::run;
use super::sides::{Side, Sides};
use crate::{Error, Monitor, Number, Solver};
use std::ops::{RangeBounds, RangeInclusive};

/// A match has at most this many values, unless the terms are set or likely matches are sought.
const DEFAULT_TERMS: usize = 5;

/// Pairs values with targets. It matches the most targets; then makes the most matches; then uses the fewest values;
/// then leaves the least difference. Or it takes only the [likely](Matcher::likely) matches.
///
/// The search is bounded by counted work, so its outcome is the same on every machine.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Matcher {
    terms: Option<RangeInclusive<usize>>,
    target_terms: Option<RangeInclusive<usize>>,
    tolerance: Number,
    is_relative: bool,
    days: Option<RangeInclusive<i64>>,
    is_likely: bool,
    is_opposite: bool,
    solver: Solver,
    monitor: Monitor,
}

impl Matcher {
    /// A matcher of one target with up to five values, exactly.
    pub fn new() -> Matcher {
        Matcher::default()
    }

    /// Takes only matches that luck would seldom give, in place of as many as possible. Each has a
    /// [`chance`](super::Match::chance), and any number of values unless the [terms](Matcher::terms) are set. Rows of
    /// zero are left over.
    pub fn likely(mut self, is_likely: bool) -> Matcher {
        self.is_likely = is_likely;
        self
    }

    /// Says that the targets have the other sign, as money that goes out has on a statement.
    pub fn opposite(mut self, is_opposite: bool) -> Matcher {
        self.is_opposite = is_opposite;
        self
    }

    /// Sets how many values a match may have.
    pub fn terms(mut self, range: impl RangeBounds<usize>) -> Matcher {
        self.terms = Some(rules::sizes(range));
        self
    }

    /// Sets how many targets a match may have.
    pub fn target_terms(mut self, range: impl RangeBounds<usize>) -> Matcher {
        self.target_terms = Some(rules::sizes(range));
        self
    }

    /// Lets the two sums of a match differ by up to `tolerance`.
    pub fn tolerance(mut self, tolerance: impl Into<Number>) -> Matcher {
        self.tolerance = tolerance.into();
        self.is_relative = false;
        self
    }

    /// Lets the two sums differ by up to this fraction of the targets' sum: `0.001` is 0.1%.
    pub fn relative_tolerance(mut self, fraction: impl Into<Number>) -> Matcher {
        self.tolerance = fraction.into();
        self.is_relative = true;
        self
    }

    /// Sets by how many days each value of a match is before each of its targets. `-3..=3` is within three days.
    ///
    /// Of rows with equal amounts, such a range takes the nearest in date. Any other range takes the oldest.
    pub fn days(mut self, before: RangeInclusive<i64>) -> Matcher {
        self.days = Some(before);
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
        let sizes = Sides {
            values: self.terms_or_default(),
            targets: self.target_terms.clone().unwrap_or(1..=1),
        };
        let zero = Number::default();
        let amount_on = |side, amount| match side {
            _ if self.is_likely && amount == zero => None,
            Side::Targets if self.is_opposite => Some(&zero - &amount),
            _ => Some(amount),
        };
        let rules = self.rules(sizes, 2..=usize::MAX);
        self.pair_up(Sides { values, targets }, rules, &amount_on)
    }

    /// Matches rows of one list that add up to zero. Each match has a positive row and a negative one, and the
    /// [terms](Matcher::terms) count all its rows. For the days and a relative tolerance, the negative rows
    /// stand for the targets.
    ///
    /// ```
    /// use threesum::matching::{Entries, Matcher};
    /// let matching = Matcher::new().run_within(&Entries::new([120, -120, 75, -50, -25, 33]))?;
    /// assert_eq!(matching.matches[1].values, [2, 3, 4]);
    /// assert_eq!(matching.unused_values, [5]);
    /// # Ok::<(), threesum::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Matcher::run`].
    pub fn run_within(&self, rows: &Entries) -> Result<Matching, Error> {
        if self.target_terms.is_some() || self.is_opposite {
            let fault = "one list has no targets, so their terms and their sign cannot be set";
            return Err(Error::InvalidProblem(fault.to_owned()));
        }
        let (fewest, most) = self.terms_or_default().into_inner();
        let sizes = Sides::from_fn(|_| 1..=most.saturating_sub(1));
        let mut rules = self.rules(sizes, fewest.max(2)..=most);
        rules.is_one_list = true;
        let zero = Number::default();
        let amount_on = |side, amount: Number| match side {
            Side::Values => (amount > zero).then_some(amount),
            Side::Targets => (amount < zero).then(|| amount.abs()),
        };
        self.pair_up(Sides::from_fn(|_| rows), rules, &amount_on)
    }

    fn terms_or_default(&self) -> RangeInclusive<usize> {
        let unset = match self.is_likely {
            true => 1..=usize::MAX,
            false => 1..=DEFAULT_TERMS,
        };
        self.terms.clone().unwrap_or(unset)
    }

    fn rules(&self, sizes: Sides<RangeInclusive<usize>>, rows: RangeInclusive<usize>) -> Rules {
        Rules {
            sizes,
            rows,
            is_one_list: false,
            is_opposite: self.is_opposite,
            tolerance: self.tolerance.clone(),
            is_relative: self.is_relative,
            days: self.days.clone(),
        }
    }

    fn pair_up(
        &self,
        entries: Sides<&Entries>,
        rules: Rules,
        amount_on: &dyn Fn(Side, Number) -> Option<Number>,
    ) -> Result<Matching, Error> {
        rules.check(entries)?;
        self.monitor.start();
        let ledger = &Ledger::new(entries, rules, amount_on);
        run::pair_up(ledger, entries, self.is_likely, &self.solver, &self.monitor)
    }
}
