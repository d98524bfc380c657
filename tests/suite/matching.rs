//! Matchings against brute force: valid, best, and right about ambiguity.

use crate::common::seeded;
use crate::stopping::drawn;
use proptest::{collection::vec, option, prelude::*, sample::select};
use std::ops::RangeInclusive;
use threesum::matching::{Entries, Matcher, Matching};
use threesum::{Error, Monitor, Number};

/// An amount, a group and a date.
type Row = (i64, &'static str, Option<i32>);

#[derive(Clone, Debug)]
struct Case {
    values: Vec<Row>,
    targets: Vec<Row>,
    terms: RangeInclusive<usize>,
    target_terms: RangeInclusive<usize>,
    /// An amount, or if it is relative that many quarters.
    tolerance: i64,
    is_relative: bool,
    has_groups: bool,
    is_opposite: bool,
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

    /// Every match that the rules allow, with its difference.
    fn candidates(&self) -> Vec<(u32, u32, i64)> {
        let pairs = (1..1 << self.values.len())
            .flat_map(|values| (1..1 << self.targets.len()).map(move |targets| (values, targets)));
        pairs
            .filter_map(|(values, targets)| {
                Some((values, targets, self.difference(values, targets)?))
            })
            .collect()
    }

    fn entries(&self, rows: &[Row], sign: i64) -> Entries {
        let entries = Entries::new(Vec::from_iter(rows.iter().map(|row| sign * row.0)));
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
    }

    fn matcher(&self) -> Matcher {
        let matcher = Matcher::new().terms(self.terms.clone());
        let matcher = match self.is_relative {
            true => matcher
                .relative_tolerance(format!("{}/4", self.tolerance).parse::<Number>().unwrap()),
            false => matcher.tolerance(self.tolerance),
        };
        self.days.clone().into_iter().fold(matcher, Matcher::days)
    }

    fn run(&self, is_likely: bool, named: impl Fn([Entries; 2]) -> [Entries; 2]) -> Matching {
        let sign = if self.is_opposite { -1 } else { 1 };
        let [values, targets] = named([
            self.entries(&self.values, 1),
            self.entries(&self.targets, sign),
        ]);
        let matcher = self.matcher().target_terms(self.target_terms.clone());
        matcher
            .likely(is_likely)
            .opposite(self.is_opposite)
            .run(&values, &targets)
            .unwrap()
    }

    /// Checks each match, its ambiguity, and that every row stands once. Gives the score.
    fn check(&self, matching: &Matching, candidates: &[(u32, u32, i64)]) -> Score {
        let mut score: Score = (0, 0, 0, 0);
        let (mut values, mut targets) = (
            matching.unused_values.clone(),
            matching.unmatched_targets.clone(),
        );
        for found in &matching.matches {
            let difference = self.difference(set_of(&found.values), set_of(&found.targets));
            assert_eq!(difference.map(Number::from), Some(found.difference.clone()));
            let choices = candidates
                .iter()
                .filter(|other| other.1 == set_of(&found.targets))
                .count();
            assert_eq!(found.is_ambiguous, choices > 1);
            score = (
                score.0 + found.targets.len() as u32,
                score.1 + 1,
                score.2 - found.values.len() as i64,
                score.3 - difference.unwrap().abs(),
            );
            values.extend(&found.values);
            targets.extend(&found.targets);
        }
        for (mut positions, rows) in [(values, &self.values), (targets, &self.targets)] {
            positions.sort_unstable();
            assert_eq!(positions, Vec::from_iter(0..rows.len()));
        }
        score
    }

    /// The same case with amounts that luck seldom makes, and without zeros.
    fn spread(mut self) -> Case {
        for row in self.values.iter_mut().chain(&mut self.targets) {
            row.0 = 1009 * if row.0 == 0 { 1 } else { row.0 };
        }
        self.tolerance *= if self.is_relative { 1 } else { 7 };
        self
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
        any::<[bool; 3]>(),
        days,
    )
        .prop_map(
            |(
                (values, targets),
                terms,
                target_terms,
                tolerance,
                [is_relative, has_groups, is_opposite],
                days,
            )| Case {
                values,
                targets,
                terms,
                target_terms,
                tolerance,
                is_relative,
                has_groups,
                is_opposite,
                days,
            },
        )
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn small_matchings_are_valid_best_and_right_about_ambiguity(case in cases()) {
        let candidates = case.candidates();
        let matching = case.run(false, |sides| sides);
        prop_assert_eq!((case.check(&matching, &candidates), matching.is_proven_best), (case.best(&candidates, 0, 0), true));
        // No value that is left over has the same amount as one in a match, and a better date.
        let distance = |value: usize, target: usize| {
            let before = case.targets[target].2.unwrap() - case.values[value].2.unwrap();
            if case.days == Some(-1..=1) { before.abs() } else { -before }
        };
        for found in matching.matches.iter().filter(|found| case.days.is_some() && found.targets.len() == 1) {
            for (&used, &left) in found.values.iter().flat_map(|used| matching.unused_values.iter().map(move |left| (used, left))) {
                let swapped = set_of(&found.values) ^ set_of(&[used, left]);
                if case.values[used].0 == case.values[left].0 && case.difference(swapped, set_of(&found.targets)).is_some() {
                    prop_assert!(distance(used, found.targets[0]) <= distance(left, found.targets[0]));
                }
            }
        }
    }

    #[test]
    fn likely_matchings_are_valid_and_leave_no_exact_sum_that_is_rare(case in cases()) {
        let case = case.spread();
        let candidates = case.candidates();
        // These values are in no match, but show that amounts need not be multiples of 1009.
        let mut wider = case.clone();
        wider.values.extend((1..40_i64).map(|root| (1_000_000_000 + root.pow(3), "a", Some(0))));
        let mut matching = wider.run(true, |sides| sides);
        matching.unused_values.retain(|&position| position < case.values.len());
        case.check(&matching, &candidates);
        prop_assert!(matching.matches.iter().all(|found| found.chance.is_some_and(|chance| chance > 0.0 && chance <= 0.1)));
        let (values, targets) = (set_of(&matching.unused_values), set_of(&matching.unmatched_targets));
        prop_assert!(!candidates.iter().any(|open| open.2 == 0 && open.0 & !values == 0 && open.1 & !targets == 0));
    }

    #[test]
    fn a_named_value_that_makes_its_target_is_taken(case in cases(), is_likely: bool, shift in 0..7_usize) {
        let case = case.spread();
        let candidates = case.candidates();
        let matching = case.run(is_likely, |[values, targets]| [
            values.references((0..case.values.len()).map(|value| format!("N-{}", 11 * value))),
            targets.memos((0..case.targets.len()).map(|target| format!("for n-{}, not xN-0 or N-111", 11 * (target + shift)))),
        ]);
        case.check(&matching, &candidates);
        for target in (0..case.targets.len()).filter(|target| target + shift < case.values.len()) {
            if case.difference(1 << (target + shift), 1 << target) == Some(0) {
                prop_assert!(matching.matches.iter().any(|found| found.values == [target + shift] && found.targets == [target]));
            }
        }
    }

    #[test]
    fn one_list_makes_the_most_matches_that_add_up_to_zero(case in cases(), is_likely: bool, most in 2..6_usize) {
        // The positive rows come first, and the targets are the negative ones.
        let mut case = Case { terms: 1..=most, target_terms: 1..=most, ..case.spread() };
        case.values.iter_mut().chain(&mut case.targets).for_each(|row| row.0 = row.0.abs());
        let negative = case.targets.iter().map(|&(amount, group, date)| (-amount, group, date));
        let rows = Vec::from_iter(case.values.iter().copied().chain(negative).chain([(0, "a", Some(1))]));
        let matching = case.matcher().likely(is_likely).run_within(&case.entries(&rows, 1)).unwrap();
        let sets = case.candidates().into_iter().map(|(values, targets, difference)| (values | targets << case.values.len(), difference));
        let candidates = Vec::from_iter(sets.filter(|(set, _)| set.count_ones() as usize <= most));
        let mut used = set_of(&matching.unused_values);
        let mut score = (0, 0, 0);
        for found in &matching.matches {
            let (set, difference) = (set_of(&found.values), found.difference.to_i128().unwrap() as i64);
            prop_assert!(found.targets.is_empty() && used & set == 0 && candidates.contains(&(set, difference)));
            let positive = (1 << case.values.len()) - 1;
            let is_rival = |&(other, _): &(u32, i64)| other != set && [positive, !positive].iter().any(|side| other & side == set & side);
            prop_assert_eq!(found.is_ambiguous, candidates.iter().any(is_rival));
            used |= set;
            score = (score.0 + 1, score.1 - found.values.len() as i64, score.2 - difference.abs());
        }
        prop_assert_eq!((used, matching.unmatched_targets.len()), ((1 << rows.len()) - 1, 0));
        prop_assert!(is_likely || (matching.is_proven_best && score == best_within(&candidates, 0)));
    }
}

/// The most matches among the `candidates` that avoid the `used` rows, and their negated rows and differences.
fn best_within(candidates: &[(u32, i64)], used: u32) -> (u32, i64, i64) {
    let with = |(place, &(set, difference)): (usize, &(u32, i64))| {
        let rest = best_within(&candidates[place + 1..], used | set);
        (
            rest.0 + 1,
            rest.1 - i64::from(set.count_ones()),
            rest.2 - difference.abs(),
        )
    };
    let fitting = candidates
        .iter()
        .enumerate()
        .filter(|(_, candidate)| candidate.0 & used == 0);
    fitting.map(with).fold((0, 0, 0), Ord::max)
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
    assert_eq!(
        Matcher::new()
            .likely(true)
            .monitor(&monitor)
            .run(&entries(), &entries()),
        Err(Error::Cancelled)
    );
    for matcher in [
        Matcher::new().terms(1..=1),
        Matcher::new().opposite(true),
        Matcher::new().target_terms(..),
    ] {
        assert!(matches!(
            matcher.run_within(&entries()),
            Err(Error::InvalidProblem(_))
        ));
    }
    for (matcher, values) in [
        (Matcher::new().terms(..1), entries()),
        (Matcher::new().tolerance(-1), entries()),
        (Matcher::new().days(0..=3), entries()),
        (Matcher::new(), entries().groups(["a", "b", "c"])),
        (Matcher::new(), entries().references(["a", "b", "c"])),
    ] {
        assert!(matches!(
            matcher.run(&values, &entries()),
            Err(Error::InvalidProblem(_))
        ));
    }
}
