//! Goes through the groups, and shares the work among them.

use super::budget::Budget;
use super::ledger::{Ledger, Pairing, Rows};
use super::likely::{self, Habits};
use super::most;
use crate::sorting::PlainSort;
use crate::{Error, Monitor, Solver};
use std::ops::Range;

/// Which matches are sought.
#[derive(Clone, Copy)]
pub(super) enum Aim<'a> {
    Most(&'a Solver),
    Likely(&'a Habits),
}

pub(super) struct Search<'a> {
    pub ledger: &'a Ledger,
    /// Rows that memos bring together. They are matched before the groups.
    pub named: &'a [Rows],
    pub monitor: &'a Monitor,
}

#[derive(Default)]
pub(super) struct Outcome {
    pub pairings: Vec<Pairing>,
    pub is_proven_best: bool,
    /// The unmatched targets that luck would too often make.
    pub left_to_luck: Vec<usize>,
    pub work_left: f64,
}

impl Search<'_> {
    /// Matches the rows that are open, with so much `work`, as this part of the `progress`.
    pub fn run(
        &self,
        aim: Aim,
        mut is_open: Vec<bool>,
        work: f64,
        progress: Range<f64>,
    ) -> Result<Outcome, Error> {
        let ledger = self.ledger;
        // The smallest come first, so that what they leave of their work goes to the others.
        let mut groups =
            Vec::from_iter(ledger.groups.iter().filter(|group| group.has_both_sides()));
        groups.plain_sort_by_key(|group| group.len());
        let named = self.named.iter().map(|rows| (rows, true));
        let turns = named.chain(groups.iter().map(|&group| (group, false)));
        let all_rows: usize = turns.clone().map(|(rows, _)| rows.len()).sum();
        let reached = |rows_left: usize| {
            progress.end - (progress.end - progress.start) * rows_left as f64 / all_rows as f64
        };
        let mut rows_left = all_rows;
        let targets = groups
            .iter()
            .flat_map(|group| &group.targets)
            .filter(|&&row| is_open[row])
            .count();
        let mut of_named = Vec::new();
        let mut outcome = Outcome {
            is_proven_best: matches!(aim, Aim::Most(_)),
            work_left: work,
            ..Outcome::default()
        };
        for (rows, is_named) in turns {
            let allowance = outcome.work_left * rows.len() as f64 / rows_left as f64;
            let mut budget = Budget {
                left: allowance,
                whole: allowance,
                monitor: self.monitor,
                covered: reached(rows_left)..reached(rows_left - rows.len()),
            };
            let open = rows.only(|row| is_open[row]);
            let mut pairings = match aim {
                Aim::Most(solver) => {
                    let (pairings, is_proven) = most::settle(ledger, &open, solver, &mut budget)?;
                    outcome.is_proven_best &= is_proven;
                    pairings
                }
                Aim::Likely(habits) => {
                    let sure = likely::settle(ledger, habits, &open, is_named, &mut budget)?;
                    outcome
                        .left_to_luck
                        .extend(sure.left_to_luck.iter().filter(|_| !is_named));
                    sure.pairings
                }
            };
            // A search that saw only a part of the group, or of a match's rivals, has not ruled them out.
            let saw_all = !is_named && open.len() == rows.len() && !ledger.rules.is_one_list;
            for pairing in &mut pairings {
                pairing.rows.all().for_each(|row| is_open[row] = false);
                pairing.is_fixed |= is_named;
                pairing.is_ambiguous = pairing
                    .is_ambiguous
                    .filter(|&is_ambiguous| is_ambiguous || saw_all);
            }
            match is_named {
                true => of_named.extend(pairings),
                false => outcome.pairings.extend(pairings),
            }
            outcome.work_left -= allowance - budget.left.max(0.0);
            rows_left -= rows.len();
        }
        // The most matches have no chances, and named ones have other evidence, so neither is doubted.
        let doubted = likely::doubted(&mut outcome.pairings, targets);
        outcome
            .left_to_luck
            .extend(doubted.into_iter().flat_map(|pairing| pairing.rows.targets));
        outcome.pairings.append(&mut of_named);
        Ok(outcome)
    }
}
