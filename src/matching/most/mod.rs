//! Makes the most matches in one group.
//!
//! Rows that cannot be told apart form `classes`. The solver lists the possible matches, or `candidates`, and a
//! `packing` chooses among them. Nearly always that first round has every candidate. If there were too many, the next
//! round takes up the rows that are left, where larger matches are in reach again.

mod candidates;
mod classes;
mod packing;

use super::budget::Budget;
use super::ledger::{Ledger, Pairing, Rows};
use super::sides::Sides;
use crate::{Error, Number, Solver};
use candidates::{Candidate, Found};
use classes::{Class, Classes};
use std::collections::HashMap;

/// The group's matches, and whether they are proved best.
pub(super) fn settle(
    ledger: &Ledger,
    group: &Rows,
    solver: &Solver,
    budget: &mut Budget,
) -> Result<(Vec<Pairing>, bool), Error> {
    let rules = &ledger.rules;
    let mut classes = classes::of(ledger, group);
    let mut pairings = Vec::new();
    let mut is_first_round = true;
    loop {
        let found = candidates::find(&classes, rules, solver, budget)?;
        let packed = packing::best(&classes, &found.candidates, rules, budget)?;
        let chosen: Vec<&Candidate> = packed
            .chosen
            .iter()
            .map(|&place| &found.candidates[place as usize])
            .collect();
        let is_alone = only_choices(&classes, &found, &chosen);
        for (candidate, is_alone) in chosen.iter().zip(is_alone) {
            pairings.push(Pairing {
                rows: Sides::from_fn(|side| take(&mut classes[side], &candidate.picks[side])),
                difference: candidate.difference.clone(),
                is_ambiguous: Some(!(is_first_round && is_alone)),
                ..Pairing::default()
            });
        }
        classes.values.retain(|class| !class.free.is_empty());
        classes.targets.retain(|class| !class.free.is_empty());
        if found.is_complete || chosen.is_empty() || classes.targets.is_empty() {
            let is_plainly_best = || classes.targets.is_empty() && are_smallest(&found, &chosen);
            let is_proven = (found.is_complete && packed.is_proven) || is_plainly_best();
            return Ok((pairings, is_first_round && is_proven));
        }
        is_first_round = false;
    }
}

fn take(classes: &mut [Class], picks: &[u32]) -> Vec<usize> {
    picks
        .iter()
        .filter_map(|&pick| classes[pick as usize].free.pop())
        .collect()
}

/// For each of the `chosen`, whether it is known that no other values make its targets.
fn only_choices(classes: &Classes, found: &Found, chosen: &[&Candidate]) -> Vec<bool> {
    let mut rivals: HashMap<&[u32], usize> = HashMap::new();
    for candidate in &found.candidates {
        *rivals.entry(&candidate.picks.targets).or_default() += 1;
    }
    let has_all_copies = |same: &[u32]| classes.values[same[0] as usize].free.len() == same.len();
    let is_alone = |candidate: &&Candidate| {
        found.tells_ambiguity
            && rivals[&candidate.picks.targets[..]] == 1
            && candidate.picks.values.chunk_by(u32::eq).all(has_all_copies)
    };
    chosen.iter().map(is_alone).collect()
}

/// Whether each of the `chosen` matches one target exactly, with as few values as that target can have.
fn are_smallest(found: &Found, chosen: &[&Candidate]) -> bool {
    let mut fewest: HashMap<&[u32], usize> = HashMap::new();
    for Candidate { picks, .. } in &found.candidates {
        fewest.entry(&picks.targets).or_insert(picks.values.len());
    }
    let is_smallest = |Candidate { picks, difference }: &&Candidate| {
        picks.targets.len() == 1
            && *difference == Number::default()
            && fewest[&picks.targets[..]] == picks.values.len()
    };
    found.has_smallest && chosen.iter().all(is_smallest)
}
