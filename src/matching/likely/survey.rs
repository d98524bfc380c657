//! Asks each open target of one group for its match.

use super::explain::{Answer, Question, Stage};
use super::habits::Habits;
use crate::Error;
use crate::matching::budget::Budget;
use crate::matching::ledger::{Ledger, Rows};
use crate::matching::pool::{Pool, SORTING_STEPS, Steps};
use crate::matching::references::Memos;
use crate::matching::rules::Dates;
use crate::matching::sides::{Side, Sides};
use std::cell::Cell;

/// The work of one step.
const STEP_WORK: f64 = 3.0;
/// A question can always look for one value, and never holds up a cancellation for long.
const FEWEST_STEPS: f64 = 1e3;
const MOST_STEPS: f64 = 5e7;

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

/// What all questions about one ledger share.
pub(super) struct Surveyor<'a> {
    pub ledger: &'a Ledger,
    pub habits: &'a Habits,
    pub memos: &'a Memos,
}

impl Surveyor<'_> {
    /// The answers for the targets among these `rows`, each of which may take this `share` of the budget.
    /// Those that are `known`, in the order of their targets, are not sought again.
    ///
    /// The rows of an answer that `holds` are kept from the later targets. One survey can then follow a customer
    /// who always pays the oldest bills, and gives equal targets different twins.
    pub fn survey(
        &self,
        rows: &Rows,
        stage: Stage,
        known: &[Answer],
        holds: fn(&Answer) -> bool,
        share: f64,
        budget: &mut Budget,
    ) -> Result<Vec<Answer>, Error> {
        let (ledger, rules) = (self.ledger, &self.ledger.rules);
        let mut open = Sides::from_fn(|side| Open::new(ledger, &rows[side]));
        let mut answers = Vec::with_capacity(rows.targets.len());
        for (place, &target) in rows.targets.iter().enumerate() {
            if open.targets.is_taken[place] {
                continue;
            }
            if let Ok(place) = known.binary_search_by_key(&target, |answer| answer.target) {
                answers.push(known[place].clone());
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
            let allowed =
                (share * budget.left / STEP_WORK).clamp(FEWEST_STEPS, MOST_STEPS) as usize;
            let steps = Steps(Cell::new(allowed));
            let answer = Question {
                ledger,
                habits: self.habits,
                memos: self.memos,
                pools: Sides::from_fn(|side| &open[side].pool),
                target,
                stage,
                steps: &steps,
            }
            .answer();
            for hit in answer.hit.iter().filter(|_| holds(&answer)) {
                hit.rows
                    .all()
                    .for_each(|row| open[ledger.rows[row].side].take(row));
            }
            answers.push(answer);
            budget.spend(STEP_WORK * (spent + allowed - steps.0.get()) as f64)?;
        }
        Ok(answers)
    }
}
