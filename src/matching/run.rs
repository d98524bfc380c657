//! The steps of a run, from the ledger to the matching.

use super::entries::Entries;
use super::ledger::{Ledger, Pairing};
use super::likely::Habits;
use super::outcome::{Match, Matching};
use super::search::{Aim, Search};
use super::sides::{Side, Sides};
use super::{ambiguity, references, remarks, twins};
use crate::sorting::PlainSort;
use crate::{Error, Monitor, Solver};

/// The work that any run may take, and that each row adds, in the planner's estimated nanoseconds.
const BASIC_WORK: f64 = 3e9;
const WORK_PER_ROW: f64 = 4e5;
/// Judging the luck of the most matches may take this fraction of the work that finding them took.
const JUDGING_WORK: f64 = 0.25;
/// Seeking them takes this much of the progress, and judging their luck the rest.
const SEEKING: f64 = 0.9;

pub(super) fn pair_up(
    ledger: &Ledger,
    entries: Sides<&Entries>,
    is_likely: bool,
    solver: &Solver,
    monitor: &Monitor,
) -> Result<Matching, Error> {
    let habits = Habits::of(ledger);
    let named = references::named(ledger, entries);
    let search = Search {
        ledger,
        named: &named,
        monitor,
    };
    let groups = ledger.groups.iter().filter(|group| group.has_both_sides());
    let work = BASIC_WORK + WORK_PER_ROW * groups.map(|group| group.len()).sum::<usize>() as f64;
    let all = vec![true; ledger.rows.len()];
    let mut remarks = Vec::new();
    let mut outcome = if is_likely {
        search.run(Aim::Likely(&habits), all, work, 0.0..1.0)?
    } else {
        let most = search.run(Aim::Most(solver), all, work, 0.0..SEEKING)?;
        let work = JUDGING_WORK * (work - most.work_left);
        let likely = search.run(
            Aim::Likely(&habits),
            to_judge(ledger, &most.pairings),
            work,
            SEEKING..1.0,
        )?;
        remarks.extend(remarks::on_luck(ledger, &most.pairings, &likely));
        most
    };
    remarks.extend(remarks::on_outcome(ledger, &outcome));
    let group_of = |pairing: &Pairing| ledger.rows[pairing.rows.targets[0]].group;
    outcome.pairings.plain_sort_by_key(group_of);
    for pairings in outcome
        .pairings
        .chunk_by_mut(|one, other| group_of(one) == group_of(other))
    {
        let group = &ledger.groups[group_of(&pairings[0])];
        if is_likely || ledger.rules.days.is_some() {
            twins::settle(ledger, group, pairings);
        }
        ambiguity::settle(ledger, group, pairings);
    }
    let mut matches = Vec::from_iter(
        outcome
            .pairings
            .into_iter()
            .map(|pairing| in_positions(ledger, pairing)),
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

/// For each row, whether it has a part in judging the luck of these `pairings`: their targets and all
/// values do, unless they are zero.
fn to_judge(ledger: &Ledger, pairings: &[Pairing]) -> Vec<bool> {
    let mut has_part = Vec::from_iter(ledger.rows.iter().map(|row| row.side == Side::Values));
    pairings
        .iter()
        .flat_map(|pairing| &pairing.rows.targets)
        .for_each(|&target| has_part[target] = true);
    has_part
        .iter()
        .zip(&ledger.units)
        .map(|(&has_part, &units)| has_part && units != 0)
        .collect()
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
    }
}

fn left_over<'a>(entries: &Entries, used: impl Iterator<Item = &'a usize>) -> Vec<usize> {
    let mut is_used = vec![false; entries.amounts.len()];
    used.for_each(|&position| is_used[position] = true);
    (0..is_used.len())
        .filter(|&position| !is_used[position])
        .collect()
}
