//! Looks for the usual reasons why a matching is not the one that was wanted, and gives each as a remark for the
//! user.

use super::ledger::{Ledger, Outcome, Pairing, Rows};
use super::outcome::Remark;
use super::references::Memos;
use super::sides::{Side, Sides};
use std::collections::HashSet;

/// Lucky matches are remarked on if more than one match in this many is lucky.
const LUCKY_ONE_IN: usize = 50;

/// Judges the `most` matches by the `likely` ones in a `sample` of the groups. A match is lucky if luck would too
/// often make its target, or if other amounts make it more simply.
pub(super) fn on_luck(
    ledger: &Ledger,
    most: &[Pairing],
    sample: &[Rows],
    likely: &Outcome,
) -> Option<Remark> {
    let ranks = |pairing: &Pairing| {
        let mut ranks = Vec::from_iter(pairing.rows.all().map(|row| ledger.rows[row].rank));
        ranks.sort_unstable();
        ranks
    };
    // Rows with equal amounts may have changed places, so a match is known by its amounts.
    let sure: HashSet<Vec<u32>> = likely.pairings.iter().map(ranks).collect();
    let matched = likely.pairings.iter().flat_map(|one| &one.rows.targets);
    // The search may have run out of work on the other targets, so only these are judged.
    let judged: HashSet<&usize> = matched.chain(&likely.left_to_luck).collect();
    let is_lucky =
        |one: &&&Pairing| judged.contains(&one.rows.targets[0]) && !sure.contains(&ranks(one));
    let sampled: HashSet<&usize> = sample.iter().flat_map(|group| &group.targets).collect();
    let is_sampled = |one: &&Pairing| sampled.contains(&one.rows.targets[0]);
    let sampled = Vec::from_iter(most.iter().filter(is_sampled));
    let lucky = sampled.iter().filter(is_lucky).count() * most.len() / sampled.len().max(1);
    (lucky * LUCKY_ONE_IN > most.len()).then_some(Remark::LuckyMatches(lucky))
}

/// Counts the rows that are left over although their memos name others.
pub(super) fn on_memos(ledger: &Ledger, memos: &Memos, outcome: &Outcome) -> Option<Remark> {
    let pairings = outcome.pairings.iter();
    let matched: HashSet<usize> = pairings.flat_map(|one| one.rows.all()).collect();
    let left = memos.namers.keys().filter(|row| !matched.contains(row));
    let positions = left.map(|&row| ledger.rows[row].position);
    let (targets, first) = (positions.clone().count(), positions.min()?);
    Some(Remark::NamedInVain { targets, first })
}

/// What else there is to say about this `outcome`.
pub(super) fn on_outcome(ledger: &Ledger, outcome: &Outcome) -> Option<Remark> {
    let amounts = Sides::from_fn(|side| {
        let rows = ledger.groups.iter().flat_map(|group| &group[side]);
        Vec::from_iter(rows.map(|&row| ledger.units[row]))
    });
    let pairings = outcome.pairings.iter();
    let matched = pairings.map(|pairing| pairing.rows.targets.len()).sum();
    let has_two_lists =
        !ledger.rules.is_one_list && Side::BOTH.iter().all(|&side| !amounts[side].is_empty());
    if has_two_lists && !ledger.groups.iter().any(|group| group.has_both_sides()) {
        Some(Remark::NoSharedGroup)
    } else if has_two_lists && seem_opposite(&amounts, matched) {
        Some(match ledger.rules.is_opposite {
            true => Remark::SameSign,
            false => Remark::OtherSign,
        })
    } else if has_two_lists && ledger.groups.iter().any(|group| group.values.is_empty()) {
        Some(Remark::UnsharedGroups)
    } else {
        (2 * outcome.left_to_luck.len() > amounts.targets.len()).then_some(Remark::TooMuchLuck)
    }
}

/// Whether many targets equal a negated value, and far fewer equal a value as it is; or whether the two sides mostly
/// differ in sign, and few targets are `matched`.
fn seem_opposite(amounts: &Sides<Vec<i128>>, matched: usize) -> bool {
    let values: HashSet<&i128> = amounts.values.iter().collect();
    let is_value = |amount: &i128| *amount != 0 && values.contains(amount);
    let signed = |sign: i128| amounts.targets.iter().map(move |amount| sign * amount);
    let twins = |sign: i128| signed(sign).filter(is_value).count();
    let signs = |side: Side| amounts[side].iter().map(|amount| amount.signum());
    let leaning = |side: Side| signs(side).sum::<i128>().signum();
    let targets = amounts.targets.len();
    twins(-1) > 2 * twins(1) + targets / 4
        || (leaning(Side::Values) * leaning(Side::Targets) < 0 && 2 * matched < targets)
}
