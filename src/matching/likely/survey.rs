//! Seeks a match (a *hit*) for each unmatched target of one group. Each such search is a *question*. Its *stage* sets
//! how many ways to choose rows (*shapes*) are tried, and by how much a sum may miss (the *slack*).

use super::explain::{Answer, Question, Stage};
use super::rule::FALSE_SHARE;
use crate::Error;
use crate::matching::budget::{Budget, STEP_WORK};
use crate::matching::ledger::Rows;
use crate::matching::pool::{Pool, Steps, VISIT_STEPS};
use crate::matching::sides::{Side, Sides};
use std::{cell::Cell, collections::HashSet};

/// A question gets enough steps to look for one value, but too few to hold up a cancellation for long.
const FEWEST_STEPS: f64 = 1e3;
const MOST_STEPS: f64 = 5e7;

#[derive(Default)]
pub(super) struct Survey {
    pub rows: Rows,
    /// The answers, in the order of their targets.
    pub answers: Vec<Answer>,
    /// The number of rows, the slack and the shapes that the `answers` were found with.
    answered: (usize, f64, usize),
}

impl Survey {
    pub fn of(rows: Rows) -> Survey {
        Survey {
            rows,
            ..Survey::default()
        }
    }

    /// Drops the rows that have `owners`, and finds the answers for this `stage`. `waiting` counts all groups'
    /// targets.
    pub fn update(
        &mut self,
        stage: &Stage,
        owners: &[Option<usize>],
        waiting: usize,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let (ledger, rules) = (stage.ledger, &stage.ledger.rules);
        self.rows = self.rows.only(|row| owners[row].is_none());
        let now = (self.rows.len(), stage.slack, stage.shapes);
        let before = std::mem::replace(&mut self.answered, now);
        if before == now {
            return Ok(());
        }
        // On the same rows, a miss that more shapes cannot change need not be sought again.
        let mut known = std::mem::take(&mut self.answers);
        let is_same = (before.0, before.1) == (now.0, now.1);
        known.retain(|answer| is_same && !answer.may_find_more && answer.hit.is_none());
        // Each side's rows on the dates that were last asked for, and a pool of those that are not `held`.
        let mut pools = Sides::from_fn(|_| (&[][..], Pool::new(ledger, Vec::new())));
        // The hits so far use the `wanted` rows. Those of them that are `held` are not offered to later targets.
        let (mut wanted, mut held) = (HashSet::new(), HashSet::new());
        for &target in &self.rows.targets {
            if let Ok(place) = known.binary_search_by_key(&target, |answer| answer.target) {
                self.answers.push(known[place].clone());
                continue;
            } else if held.contains(&target) {
                continue;
            }
            let values = rules.dates_of(Side::Values, &ledger.span(&[target]));
            // Another target need suit only one of the values' dates. `dates_of` gives the dates that suit a whole
            // span, but with the span's ends swapped it gives those that suit any day of it.
            let targets = rules.dates_of(Side::Targets, &(*values.end()..=*values.start()));
            for (side, dates) in [(Side::Values, values), (Side::Targets, targets)] {
                let rows = ledger.within(&self.rows[side], &dates);
                if !std::ptr::eq(rows, pools[side].0) {
                    let open = rows.iter().copied().filter(|row| !held.contains(row));
                    pools[side] = (rows, Pool::new(ledger, open.collect()));
                    budget.spend(STEP_WORK * (VISIT_STEPS * rows.len()) as f64)?;
                }
            }
            // Most of the work is kept for the rounds that follow.
            let share = budget.left / STEP_WORK / (4 * waiting) as f64;
            let allowed = share.clamp(FEWEST_STEPS, MOST_STEPS) as usize;
            let steps = Steps(Cell::new(allowed));
            let ask = |pools: &Sides<(_, Pool)>| {
                Question::new(stage, Sides::from_fn(|side| &pools[side].1), target, &steps).answer()
            };
            let mut hold = |pools: &mut Sides<(_, Pool)>, row: usize| {
                pools[ledger.rows[row].side].1.remove(row);
                held.insert(row);
            };
            let mut answer = ask(&pools);
            // If an earlier target wants the same rows, other rows may do. If none do, the two targets compete.
            if let Some(hit) = &answer.hit
                && hit.rows.all().any(|row| wanted.contains(&row))
            {
                for row in hit.rows.all().filter(|row| wanted.contains(row)) {
                    hold(&mut pools, row);
                }
                answer = Some(ask(&pools))
                    .filter(|other| other.hit.is_some())
                    .unwrap_or(answer);
            }
            // A hit that may be luck does not mark its rows as wanted, or it could keep a later target from its true
            // match. A hit of one value always does, since two equal targets must not both count it as theirs.
            if let Some(hit) = &answer.hit
                && (answer.luck <= FALSE_SHARE || hit.rows.len() == 2)
            {
                wanted.extend(hit.rows.all());
                // Consecutive rows are held at once, so that one survey can follow a customer who pays the oldest bills.
                let is_own_run = hit.is_fixed && !pools.targets.1.has_spare_twin(&[target]);
                if is_own_run || hit.rows.targets.len() > 1 {
                    hit.rows.all().for_each(|row| hold(&mut pools, row));
                }
            }
            self.answers.push(answer);
            budget.spend(STEP_WORK * (allowed - steps.0.get()) as f64)?;
        }
        Ok(())
    }
}
