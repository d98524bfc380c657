//! Takes only the matches that luck would seldom give, the surest first.
//!
//! Each open target is asked in turn for its simplest match (`explain`). That is accepted if its chance is
//! within a limit, and its rows are taken out. Fewer rows make fewer sums, so each match makes the others
//! surer, and the targets are asked again. When that brings little, the limit rises.
//!
//! In the end the matches of all groups are weighed together, and the least sure may be [`doubted`].

mod explain;
mod habits;
mod luck;

pub(super) use habits::Habits;

use super::budget::Budget;
use super::ledger::{Ledger, Pairing, Rows};
use super::pool::{Pool, SORTING_STEPS, Steps};
use super::rules::Dates;
use super::sides::{Side, Sides};
use crate::Error;
use crate::sorting::PlainSort;
use explain::{Question, Verdict};
use std::cell::Cell;

/// The most chance that a match may have.
const MOST_CHANCE: f64 = 0.1;
/// A match with up to this chance stands even if it is the only one.
const SLIGHT_CHANCE: f64 = 0.01;
/// The limits, as fractions of the most chance. A question gets the same fraction of the steps that it could have.
const LEVELS: [f64; 6] = [
    1.0 / 1024.0,
    1.0 / 256.0,
    1.0 / 64.0,
    1.0 / 16.0,
    1.0 / 4.0,
    1.0,
];
/// A level ends as soon as a round has matched no more than one in so many of the waiting targets.
const FAIR_GAIN: usize = 128;
/// The work of one step.
const STEP_WORK: f64 = 3.0;
/// A question can always look for one value, and never holds up a cancellation for long.
const FEWEST_STEPS: f64 = 1e3;
const MOST_STEPS: f64 = 5e7;

#[derive(Default)]
pub(super) struct Sure {
    pub pairings: Vec<Pairing>,
    /// The unmatched targets that luck would too often make.
    pub left_to_luck: Vec<usize>,
}

/// One side of a group, with a pool of its open rows on the dates that were last asked for.
struct Open<'a> {
    ledger: &'a Ledger,
    rows: &'a [usize],
    is_taken: Vec<bool>,
    /// The rows that the pool was made from.
    pooled: &'a [usize],
    pool: Pool<'a>,
}

impl<'a> Open<'a> {
    fn new(ledger: &'a Ledger, rows: &'a [usize]) -> Open<'a> {
        Open {
            ledger,
            rows,
            is_taken: vec![false; rows.len()],
            pooled: &[],
            pool: Pool::new(ledger, Vec::new()),
        }
    }

    fn place(&self, row: usize) -> usize {
        self.rows.partition_point(|&other| other < row)
    }

    /// Makes the pool that of these `dates`, and says how many steps that took.
    fn turn_to(&mut self, dates: &Dates) -> usize {
        let rows = self.ledger.within(self.rows, dates);
        if (rows.first(), rows.len()) == (self.pooled.first(), self.pooled.len()) {
            return 0;
        }
        let is_taken = &self.is_taken[rows.first().map_or(0, |&row| self.place(row))..];
        let open = rows
            .iter()
            .zip(is_taken)
            .filter(|(_, is_taken)| !**is_taken);
        self.pool = Pool::new(self.ledger, open.map(|(&row, _)| row).collect());
        self.pooled = rows;
        rows.len() + SORTING_STEPS * self.pool.len()
    }

    fn take(&mut self, row: usize) {
        let place = self.place(row);
        self.is_taken[place] = true;
        self.pool.remove(row);
    }
}

/// Matches one `group`. `is_named` says that its targets' memos name its values.
pub(super) fn settle(
    ledger: &Ledger,
    habits: &Habits,
    group: &Rows,
    is_named: bool,
    budget: &mut Budget,
) -> Result<Sure, Error> {
    let rules = &ledger.rules;
    let mut open = Sides::from_fn(|side| Open::new(ledger, &group[side]));
    let mut waiting = group.targets.len();
    let mut sure = Sure::default();
    for level in LEVELS {
        loop {
            let waited = waiting;
            sure.left_to_luck.clear();
            for (place, &target) in group.targets.iter().enumerate() {
                if open.targets.is_taken[place] {
                    continue;
                }
                let dates = rules.dates_of(Side::Values, &ledger.span(&[target]));
                let mut spent = open.values.turn_to(&dates);
                if *rules.sizes.targets.end() > 1 {
                    // The other targets must suit at least one of those dates.
                    let suiting = |date: &i64| rules.dates_of(Side::Targets, &(*date..=*date));
                    spent += open
                        .targets
                        .turn_to(&(*suiting(dates.start()).start()..=*suiting(dates.end()).end()));
                }
                // Half of the work is kept for the rounds that follow.
                let allowed = (level * budget.left / STEP_WORK / 2.0 / waiting as f64)
                    .clamp(FEWEST_STEPS, MOST_STEPS) as usize;
                let steps = Steps(Cell::new(allowed));
                let pools = Sides::from_fn(|side| &open[side].pool);
                let limit = level * MOST_CHANCE;
                match (Question {
                    ledger,
                    habits,
                    pools,
                    target,
                    is_named,
                    limit,
                    steps: &steps,
                })
                .answer()
                {
                    Verdict::Matched(pairing) => {
                        for side in Side::BOTH {
                            pairing.rows[side]
                                .iter()
                                .for_each(|&row| open[side].take(row));
                        }
                        waiting -= pairing.rows.targets.len();
                        sure.pairings.push(pairing);
                    }
                    Verdict::TooMuchLuck => sure.left_to_luck.push(target),
                    Verdict::NothingFound => {}
                }
                budget.spend(STEP_WORK * (spent + allowed - steps.0.get()) as f64)?;
            }
            if waited - waiting <= waiting / FAIR_GAIN || budget.left <= 0.0 {
                break;
            }
        }
    }
    Ok(sure)
}

/// Takes out those of the `pairings` that are no more than luck gives to so many `targets`.
///
/// Luck gives a chance of up to c to at most a fraction c of the targets. So a chance of c stands if a larger
/// fraction has one as small. Two lists that have nothing in common then keep hardly any match. This is
/// Benjamini and Hochberg's rule, with a slight chance for free.
pub(super) fn doubted(pairings: &mut Vec<Pairing>, targets: usize) -> Vec<Pairing> {
    let chance = |pairing: &Pairing| pairing.chance.unwrap_or_default();
    pairings.plain_sort_by(|one, other| chance(one).total_cmp(&chance(other)));
    let (mut matched, mut standing) = (0, 0);
    for (place, pairing) in pairings.iter().enumerate() {
        matched += pairing.rows.targets.len();
        if chance(pairing) <= SLIGHT_CHANCE + matched as f64 / targets as f64 {
            standing = place + 1;
        }
    }
    pairings.split_off(standing)
}
