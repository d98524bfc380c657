//! Matches one group, in rounds.
//!
//! Nearly always the first round has every candidate. If there were too many, the next takes up the rows
//! that are left, where larger shapes are in reach again.

use super::candidates::{self, Candidate, Found};
use super::classes::{Class, Classes};
use super::rules::{Budget, Rules};
use super::{Match, packing};
use crate::{Error, Number, Solver};
use std::collections::HashMap;

/// Adds the group's matches, and says whether they are proved best.
pub(super) fn settle(
    mut classes: Classes,
    rules: &Rules,
    solver: &Solver,
    budget: &mut Budget,
    matches: &mut Vec<Match>,
) -> Result<bool, Error> {
    let mut is_first_round = true;
    loop {
        let found = candidates::find(&classes, rules, solver, budget)?;
        let packed = packing::best(&classes, &found.candidates, budget)?;
        let chosen: Vec<&Candidate> = packed
            .chosen
            .iter()
            .map(|&place| &found.candidates[place as usize])
            .collect();
        let is_alone = only_choices(&classes, &found, &chosen);
        for (candidate, is_alone) in chosen.iter().zip(is_alone) {
            matches.push(Match {
                values: take(&mut classes.values, &candidate.picks.values),
                targets: take(&mut classes.targets, &candidate.picks.targets),
                difference: candidate.difference.clone(),
                is_ambiguous: !(is_first_round && is_alone),
            });
        }
        classes.values.retain(|class| !class.free.is_empty());
        classes.targets.retain(|class| !class.free.is_empty());
        if found.is_complete || chosen.is_empty() || classes.targets.is_empty() {
            let is_plainly_best = || classes.targets.is_empty() && are_smallest(&found, &chosen);
            return Ok(
                is_first_round && ((found.is_complete && packed.is_proven) || is_plainly_best())
            );
        }
        is_first_round = false;
    }
}

fn take(classes: &mut [Class], picks: &[u32]) -> Vec<usize> {
    let mut positions: Vec<usize> = picks
        .iter()
        .filter_map(|&pick| classes[pick as usize].free.pop())
        .collect();
    positions.sort_unstable();
    positions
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
