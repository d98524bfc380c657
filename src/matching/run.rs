//! Runs the steps that lead from the *ledger*, the table of all values and targets, to the finished matching.

use super::budget::Budget;
use super::entries::Entries;
use super::ledger::{Ledger, Pairing, Rows};
use super::outcome::{Match, Matching};

use super::sides::{Side, Sides};
use super::{ambiguity, likely, references, remarks, search, twins};
use crate::sorting::PlainSort;
use crate::{Error, Monitor, Solver};
use std::collections::HashSet;

/// The work that any run may take, and that each row adds, in the planner's estimated nanoseconds.
const BASIC_WORK: f64 = 3e9;
const WORK_PER_ROW: f64 = 4e5;

/// When the most matches are sought, about this many, from evenly spaced groups, are checked for being mere luck.
const JUDGED: usize = 500;
/// Seeking the matches takes this much of the progress, and judging their luck the rest.
const SEEKING: f64 = 0.9;

pub(super) fn pair_up(
    ledger: &Ledger,
    entries: Sides<&Entries>,
    is_likely: bool,
    solver: &Solver,
    monitor: &Monitor,
) -> Result<Matching, Error> {
    let memos = &references::memos(ledger, entries);
    let mut groups = ledger.groups.clone();
    groups.retain(Rows::has_both_sides);
    let work = BASIC_WORK + WORK_PER_ROW * groups.iter().map(Rows::len).sum::<usize>() as f64;
    let mut remarks = Vec::new();
    let mut outcome = if is_likely {
        likely::settle(ledger, memos, &groups, Budget::new(work, monitor, 0.0..1.0))?
    } else {
        let mut budget = Budget::new(work, monitor, 0.0..SEEKING);
        let most = search::most_matches(ledger, &memos.named, &groups, solver, &mut budget)?;
        // Judging may take a quarter of the work that seeking took.
        let budget = Budget::new((work - budget.left) / 4.0, monitor, SEEKING..1.0);
        let sample = to_judge(ledger, &groups, &most.pairings);
        let likely = likely::settle(ledger, memos, &sample, budget)?;
        remarks.extend(remarks::on_luck(ledger, &most.pairings, &sample, &likely));
        most
    };
    remarks.extend(remarks::on_outcome(ledger, &outcome));
    remarks.extend(remarks::on_memos(ledger, memos, &outcome).filter(|_| is_likely));
    let mut pairings = std::mem::take(&mut outcome.pairings);
    for pairing in &mut pairings {
        let rows = Sides::from_fn(|side| &pairing.rows[side][..]);
        pairing.is_named = memos.followed(rows).any(|is_followed| is_followed);
        pairing.is_fixed |= pairing.is_named;
    }
    let group_of = |pairing: &Pairing| ledger.rows[pairing.rows.targets[0]].group;
    pairings.plain_sort_by_key(group_of);
    for pairings in pairings.chunk_by_mut(|one, other| group_of(one) == group_of(other)) {
        let group = &ledger.groups[group_of(&pairings[0])];
        if is_likely || ledger.rules.days.is_some() {
            let unbound = group.only(|row| !is_likely || !memos.bound.contains(&row));
            twins::settle(ledger, &unbound, pairings);
        }
        ambiguity::settle(ledger, group, pairings);
    }
    let mut matches = Vec::from_iter(pairings.into_iter().map(|one| in_positions(ledger, one)));
    matches.plain_sort_by_key(|found| found.targets.first().or(found.values.first()).copied());
    monitor.reach(1.0);
    Ok(Matching {
        unused_values: left_over(entries.values, matches.iter().flat_map(|one| &one.values)),
        unmatched_targets: match ledger.rules.is_one_list {
            true => Vec::new(),
            false => left_over(entries.targets, matches.iter().flat_map(|one| &one.targets)),
        },
        matches,
        is_proven_best: outcome.is_proven_best,
        remarks,
    })
}

/// A sample of the `groups` for judging the luck of these `pairings`, without zeros and unmatched targets.
fn to_judge(ledger: &Ledger, groups: &[Rows], pairings: &[Pairing]) -> Vec<Rows> {
    let matched: HashSet<&usize> = pairings.iter().flat_map(|one| &one.rows.targets).collect();
    let has_part = |row: usize| ledger.rows[row].side == Side::Values || matched.contains(&row);
    let judged = |group: &Rows| group.only(|row| has_part(row) && ledger.units[row] != 0);
    let groups = groups.iter().map(judged).filter(Rows::has_both_sides);
    groups.step_by(pairings.len() / JUDGED + 1).collect()
}

fn in_positions(ledger: &Ledger, pairing: Pairing) -> Match {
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
        is_named: pairing.is_named,
    }
}

fn left_over<'a>(entries: &Entries, used: impl Iterator<Item = &'a usize>) -> Vec<usize> {
    let used: HashSet<&usize> = used.collect();
    Vec::from_iter((0..entries.amounts.len()).filter(|position| !used.contains(position)))
}
