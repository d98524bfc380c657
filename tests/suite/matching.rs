//! Matchings against brute force: valid, best, and right about ambiguity.

use crate::common::seeded;
use crate::stopping::drawn;
use proptest::{collection::vec, option, prelude::*, sample::select};
use std::ops::RangeInclusive;
use threesum::matching::{Entries, Matcher, Matching};
use threesum::{Error, Monitor, Number};

/// An amount, a group and a date.
type Row = (i64, &'static str, Option<i32>);

#[derive(Debug)]
struct Case {
    values: Vec<Row>,
    targets: Vec<Row>,
    terms: RangeInclusive<usize>,
    target_terms: RangeInclusive<usize>,
    /// An amount, or if it is relative that many quarters.
    tolerance: i64,
    is_relative: bool,
    has_groups: bool,
    days: Option<RangeInclusive<i64>>,
}

/// Targets, matches, and the negated values and differences.
type Score = (u32, u32, i64, i64);

fn members(rows: &[Row], set: u32) -> impl Iterator<Item = &Row> + Clone {
    rows.iter()
        .enumerate()
        .filter(move |(place, _)| set >> place & 1 == 1)
        .map(|(_, row)| row)
}

fn set_of(positions: &[usize]) -> u32 {
    positions.iter().map(|position| 1 << position).sum()
}

impl Case {
    /// The difference of these sets of rows, if they are a match.
    fn difference(&self, values: u32, targets: u32) -> Option<i64> {
        let are_sized = self.terms.contains(&(values.count_ones() as usize))
            && self.target_terms.contains(&(targets.count_ones() as usize));
        let (values, targets) = (
            members(&self.values, values),
            members(&self.targets, targets),
        );
        let sum: i64 = targets.clone().map(|row| row.0).sum();
        let difference = values.clone().map(|row| row.0).sum::<i64>() - sum;
        let suit = |value: &Row, target: &Row| {
            let is_grouped =
                !value.1.is_empty() && value.1.trim().eq_ignore_ascii_case(target.1.trim());
            let is_dated = |days: &RangeInclusive<i64>| {
                target
                    .2
                    .zip(value.2)
                    .is_some_and(|(later, earlier)| days.contains(&(later - earlier).into()))
            };
            (is_grouped || !self.has_groups) && self.days.as_ref().is_none_or(is_dated)
        };
        let is_near =
            4 * difference.abs() <= self.tolerance * if self.is_relative { sum.abs() } else { 4 };
        (are_sized
            && is_near
            && values
                .into_iter()
                .all(|value| targets.clone().all(|target| suit(value, target))))
        .then_some(difference)
    }

    fn best(&self, candidates: &[(u32, u32, i64)], values: u32, targets: u32) -> Score {
        let Some(first) = (0..self.targets.len())
            .map(|place| 1 << place)
            .find(|bit| targets & bit == 0)
        else {
            return (0, 0, 0, 0);
        };
        let fits = |candidate: &&(u32, u32, i64)| {
            candidate.1 & first != 0 && candidate.0 & values == 0 && candidate.1 & targets == 0
        };
        let taken =
            candidates
                .iter()
                .filter(fits)
                .map(|&(taken_values, taken_targets, difference)| {
                    let rest =
                        self.best(candidates, values | taken_values, targets | taken_targets);
                    (
                        rest.0 + taken_targets.count_ones(),
                        rest.1 + 1,
                        rest.2 - i64::from(taken_values.count_ones()),
                        rest.3 - difference.abs(),
                    )
                });
        taken.fold(self.best(candidates, values, targets | first), Score::max)
    }

    fn run(&self) -> Matching {
        let entries = |rows: &[Row]| {
            let entries = Entries::new(Vec::from_iter(rows.iter().map(|row| row.0)));
            let entries = if self.has_groups {
                entries.groups(rows.iter().map(|row| row.1))
            } else {
                entries
            };
            if self.days.is_some() {
                entries.dates(rows.iter().map(|row| row.2))
            } else {
                entries
            }
        };
        let matcher = Matcher::new()
            .terms(self.terms.clone())
            .target_terms(self.target_terms.clone());
        let matcher = match self.is_relative {
            true => matcher
                .relative_tolerance(format!("{}/4", self.tolerance).parse::<Number>().unwrap()),
            false => matcher.tolerance(self.tolerance),
        };
        let matcher = self.days.clone().into_iter().fold(matcher, Matcher::days);
        matcher
            .run(&entries(&self.values), &entries(&self.targets))
            .unwrap()
    }
}

fn cases() -> impl Strategy<Value = Case> {
    let rows = |most: usize, reach: i64| {
        vec(
            (
                -reach / 3..=reach,
                select(vec!["a", " A", "a", "a", "b", ""]),
                option::weighted(0.9, 0..4),
            ),
            0..=most,
        )
    };
    let sizes = || (1..3_usize, 0..4_usize).prop_map(|(fewest, more)| fewest..=fewest + more);
    let sides =
        select(vec![3, 12, 40]).prop_flat_map(move |reach| (rows(7, reach), rows(4, 2 * reach)));
    let days = option::weighted(0.4, select(vec![-1..=1, 0..=2, 1..=3]));
    (
        sides,
        sizes(),
        prop_oneof![Just(1..=1), sizes()],
        select(vec![0, 0, 0, 1, 2, 5]),
        any::<[bool; 2]>(),
        days,
    )
        .prop_map(
            |(
                (values, targets),
                terms,
                target_terms,
                tolerance,
                [is_relative, has_groups],
                days,
            )| Case {
                values,
                targets,
                terms,
                target_terms,
                tolerance,
                is_relative,
                has_groups,
                days,
            },
        )
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn small_matchings_are_valid_best_and_right_about_ambiguity(case in cases()) {
        let pairs = (1..1 << case.values.len()).flat_map(|values| (1..1 << case.targets.len()).map(move |targets| (values, targets)));
        let candidates: Vec<_> = pairs.filter_map(|(values, targets)| Some((values, targets, case.difference(values, targets)?))).collect();
        let matching = case.run();
        let mut score: Score = (0, 0, 0, 0);
        let (mut values, mut targets) = (matching.unused_values.clone(), matching.unmatched_targets.clone());
        for found in &matching.matches {
            let difference = case.difference(set_of(&found.values), set_of(&found.targets));
            prop_assert_eq!(difference.map(Number::from), Some(found.difference.clone()));
            let choices = candidates.iter().filter(|other| other.1 == set_of(&found.targets)).count();
            prop_assert_eq!(found.is_ambiguous, choices > 1);
            score = (score.0 + found.targets.len() as u32, score.1 + 1, score.2 - found.values.len() as i64, score.3 - difference.unwrap().abs());
            values.extend(&found.values);
            targets.extend(&found.targets);
        }
        for (mut positions, rows) in [(values, &case.values), (targets, &case.targets)] {
            positions.sort_unstable();
            prop_assert_eq!(positions, Vec::from_iter(0..rows.len()));
        }
        prop_assert_eq!((score, matching.is_proven_best), (case.best(&candidates, 0, 0), true));
    }
}

/// Invoices, and payments of one to three of them that use them all.
fn ledger(invoices: usize, seed: u64) -> (Vec<i64>, Vec<i64>) {
    let values = drawn(invoices, 1..=1_000_000, seed);
    let payments = values
        .chunks(6)
        .flat_map(|six| [&six[..1], &six[1..3], &six[3..]].map(|run| run.iter().sum::<i64>()));
    (values.clone(), payments.collect())
}

#[test]
fn chance_sums_are_untangled_alike_on_any_threads() {
    let (values, targets) = ledger(420, 1);
    let [one, two] = [1, 2].map(|threads| {
        Matcher::new()
            .terms(..=3)
            .threads(threads)
            .run(&Entries::new(&values[..]), &Entries::new(&targets[..]))
            .unwrap()
    });
    assert!(
        one == two && one.unmatched_targets.len() <= 2,
        "{:?}",
        one.unmatched_targets
    );
    let mut is_used = vec![false; values.len()];
    for found in &one.matches {
        assert_eq!(
            found
                .values
                .iter()
                .map(|&position| values[position])
                .sum::<i64>(),
            targets[found.targets[0]]
        );
        assert!(
            found
                .values
                .iter()
                .all(|&position| !std::mem::replace(&mut is_used[position], true))
        );
    }
}

#[test]
fn many_equal_rows_and_wide_tolerances_are_all_matched() {
    let equal = Matcher::new()
        .run(
            &Entries::new(vec![10; 5000]),
            &Entries::new([vec![10; 3000], vec![20; 1000]].concat()),
        )
        .unwrap();
    assert!(
        equal.unmatched_targets.is_empty() && equal.is_proven_best && equal.matches[0].is_ambiguous
    );
    let distinct = Entries::new(Vec::from_iter(0..700));
    let wide = Matcher::new()
        .terms(1..=1)
        .tolerance(1000)
        .run(&distinct, &distinct)
        .unwrap();
    assert_eq!(wide.matches.len(), 700);
}

#[test]
fn a_matching_can_be_cancelled_and_refuses_what_does_not_fit() {
    let entries = || Entries::new([1, 2, 3]);
    let monitor = Monitor::new();
    monitor.cancel();
    assert_eq!(
        Matcher::new().monitor(&monitor).run(&entries(), &entries()),
        Err(Error::Cancelled)
    );
    for (matcher, values) in [
        (Matcher::new().terms(..1), entries()),
        (Matcher::new().tolerance(-1), entries()),
        (Matcher::new().days(0..=3), entries()),
        (Matcher::new(), entries().groups(["a", "b", "c"])),
    ] {
        assert!(matches!(
            matcher.run(&values, &entries()),
            Err(Error::InvalidProblem(_))
        ));
    }
}
