//! The steps of a run, from the ledger to the matching.

use super::budget::Budget;
use super::entries::Entries;
use super::ledger::{Ledger, Pairing, Rows};
use super::outcome::{Match, Matching};
use super::references::Memos;
use super::sides::{Side, Sides};
use super::{ambiguity, likely, remarks, search, twins};
use crate::sorting::PlainSort;
use crate::{Error, Monitor, Solver};

/// The work that any run may take, and that each row adds, in the planner's estimated nanoseconds.
const BASIC_WORK: f64 = 3e9;
const WORK_PER_ROW: f64 = 4e5;
/// Judging the luck of the most matches may take this fraction of the work that finding them took.
const JUDGING_WORK: f64 = 0.25;
/// Only so many of them are judged, or about so many: those of evenly spaced groups.
const JUDGED: usize = 500;
/// Seeking them takes this much of the progress, and judging their luck the rest.
const SEEKING: f64 = 0.9;

pub(super) fn pair_up(
    ledger: &Ledger,
    entries: Sides<&Entries>,
    is_likely: bool,
    solver: &Solver,
    monitor: &Monitor,
) -> Result<Matching, Error> {
    let memos = &Memos::of(ledger, entries);
    let groups = Vec::from_iter(
        ledger
            .groups
            .iter()
            .filter(|group| group.has_both_sides())
            .cloned(),
    );
    let work = BASIC_WORK + WORK_PER_ROW * groups.iter().map(Rows::len).sum::<usize>() as f64;
    let mut remarks = Vec::new();
    let mut outcome = if is_likely {
        likely::settle(ledger, memos, &groups, Budget::new(work, monitor, 0.0..1.0))?
    } else {
        let mut budget = Budget::new(work, monitor, 0.0..SEEKING);
        let most = search::most_matches(ledger, &memos.named, &groups, solver, &mut budget)?;
        let budget = Budget::new(JUDGING_WORK * (work - budget.left), monitor, SEEKING..1.0);
        let sample = to_judge(ledger, &groups, &most.pairings);
        let likely = likely::settle(ledger, memos, &sample, budget)?;
        remarks.extend(remarks::on_luck(ledger, &most.pairings, &sample, &likely));
        most
    };
    remarks.extend(remarks::on_outcome(ledger, &outcome));
    remarks.extend(
        is_likely
            .then(|| remarks::on_memos(ledger, memos, &outcome))
            .flatten(),
    );
    outcome
        .pairings
        .iter_mut()
        .for_each(|pairing| pairing.is_fixed |= memos.name(&pairing.rows));
    let group_of = |pairing: &Pairing| ledger.rows[pairing.rows.targets[0]].group;
    outcome.pairings.plain_sort_by_key(group_of);
    for pairings in outcome
        .pairings
        .chunk_by_mut(|one, other| group_of(one) == group_of(other))
    {
        let group = &ledger.groups[group_of(&pairings[0])];
        if is_likely || ledger.rules.days.is_some() {
            twins::settle(
                ledger,
                &group.only(|row| !is_likely || !memos.concern(row)),
                pairings,
            );
        }
        ambiguity::settle(ledger, group, pairings);
    }
    let mut matches = Vec::from_iter(
        outcome
            .pairings
            .into_iter()
            .map(|pairing| in_positions(ledger, memos, pairing)),
    );
    matches.plain_sort_by_key(|found| found.targets.first().or(found.values.first()).copied());
    monitor.reach(1.0);
    Ok(Matching {
        unused_values: left_over(
            entries.values,
            matches.iter().flat_map(|found| &found.values),
        ),
        unmatched_targets: match ledger.rules.is_one_list {
            true => Vec::new(),
            false => left_over(
                entries.targets,
                matches.iter().flat_map(|found| &found.targets),
            ),
        },
        matches,
        is_proven_best: outcome.is_proven_best,
        remarks,
    })
}

/// A sample of the `groups` for judging the luck of these `pairings`, without zeros and unmatched targets.
fn to_judge(ledger: &Ledger, groups: &[Rows], pairings: &[Pairing]) -> Vec<Rows> {
    let mut has_part = Vec::from_iter(ledger.rows.iter().map(|row| row.side == Side::Values));
    pairings
        .iter()
        .flat_map(|pairing| &pairing.rows.targets)
        .for_each(|&target| has_part[target] = true);
    let matched = groups
        .iter()
        .filter(|group| group.targets.iter().any(|&row| has_part[row]));
    let sample = matched.step_by(pairings.len() / JUDGED + 1);
    sample
        .map(|group| group.only(|row| has_part[row] && ledger.units[row] != 0))
        .collect()
}

fn in_positions(ledger: &Ledger, memos: &Memos, pairing: Pairing) -> Match {
    let is_named = memos.name(&pairing.rows);
    let mut rows = pairing.rows;
    if ledger.rules.is_one_list {
        rows.values.append(&mut rows.targets);
    }
    let Sides { values, targets } = Sides::from_fn(|side| {
        let mut positions = Vec::from_iter(rows[side].iter().map(|&row| ledger.rows[row].position));
        positions.sort_unstable();
        positions
    });
    Match {
        values,
        targets,
        difference: pairing.difference,
        is_ambiguous: pairing.is_ambiguous != Some(false),
        chance: pairing.chance,
        is_tied: pairing.is_tied,
        is_named,
    }
}

fn left_over<'a>(entries: &Entries, used: impl Iterator<Item = &'a usize>) -> Vec<usize> {
    let mut is_used = vec![false; entries.amounts.len()];
    used.for_each(|&position| is_used[position] = true);
    (0..is_used.len())
        .filter(|&position| !is_used[position])
        .collect()
}
