//! Each way for many targets to share their work, forced, against brute force.

use crate::common::aims::{question, ratio, values};
use crate::common::question::{Question, number};
use crate::common::{memory_limits, seeded};
use dashu_base::Abs;
use dashu_ratio::RBig;
use proptest::{
    collection::vec, prelude::*, sample::Index, sample::select, test_runner::TestRunner,
};
use std::ops::ControlFlow;
use threesum::{Count, Monitor, Number, Problem, Shard, Solver};

const CASES: u32 = 250;

fn questions() -> impl Strategy<Value = (Question, RBig)> {
    let sizes = (1..4_usize, select(vec![0, 0, 2, 99]));
    let coefficients = select(vec![
        vec![1, -1],
        vec![2, 1, 0],
        vec![1, 1, -2],
        vec![1, -1, 1, -1],
    ]);
    let parts = (
        values(10),
        sizes,
        prop::option::weighted(0.4, coefficients),
        any::<[bool; 3]>(),
    );
    parts.prop_map(
        |((mut values, hair), (fewest, more), coefficients, [repeat, unique, nontrivial])| {
            let Some(coefficients) = coefficients else {
                return (
                    question(
                        values,
                        fewest..=fewest + more,
                        [repeat && more < 99, unique],
                    ),
                    hair,
                );
            };
            values.truncate(7);
            let k = coefficients.len();
            let question = Question {
                nontrivial: nontrivial && coefficients.iter().any(|&one| one < 0),
                coefficients: Some(coefficients.into_iter().map(RBig::from).collect()),
                ..question(values, k..=k, [repeat, unique])
            };
            (question, hair)
        },
    )
}

/// Holds the answers to brute force. Returns the number of cases in which `find` gave a reason with these `words`.
fn check(solver: Solver, words: &str) -> u32 {
    let picks = vec((any::<Index>(), -1..=1_i8), 0..40);
    let cases = (questions(), picks, 0..3_u8, 1..3_u32, memory_limits());
    let reached = std::cell::Cell::new(0);
    let outcome = TestRunner::new(seeded(CASES)).run(
        &cases,
        |((question, hair), picks, tolerance, shards, memory)| {
            let choices = question.choices();
            let pick = |(index, hairs): &(Index, i8)| {
                let choice = choices.get(index.index(choices.len() + 1));
                choice.map_or(RBig::ZERO, |(_, sum)| sum.clone()) + &hair * RBig::from(*hairs)
            };
            let targets: Vec<RBig> = picks.iter().map(pick).collect();
            let numbers: Vec<Number> = targets.iter().map(number).collect();
            let radius = |target: &RBig| match tolerance {
                0 => RBig::ZERO,
                1 => hair.clone(),
                _ => target.clone().abs() / RBig::from(8),
            };
            let problem = match tolerance {
                2 => question.terms().relative_tolerance(number(&ratio(1, 8))),
                _ => question.terms().tolerance(number(&radius(&RBig::ZERO))),
            };
            let monitor = Monitor::new();
            let mut listed = vec![Vec::new(); targets.len()];
            for index in 1..=shards {
                let solver = solver
                    .clone()
                    .shard(Shard::new(index, shards)?)
                    .memory_limit(memory << 6);
                let mut in_shard = vec![Vec::new(); targets.len()];
                let mut order = Vec::new();
                solver.for_each_target(&problem, &numbers, |place, solution| {
                    order.push((place, solution.values().len()));
                    in_shard[place].push(solution.values().to_vec());
                    ControlFlow::Continue(())
                })?;
                prop_assert!(order.is_sorted());
                let counts = Vec::from_iter(
                    in_shard
                        .iter()
                        .map(|lines| Count::from(lines.len() as u128)),
                );
                prop_assert_eq!(solver.count_targets(&problem, &numbers)?, counts);
                let found = solver.monitor(&monitor).find_targets(&problem, &numbers)?;
                for ((found, in_shard), listed) in found.iter().zip(in_shard).zip(&mut listed) {
                    prop_assert_eq!(
                        found.as_ref().map(|found| found.values().len()),
                        in_shard.first().map(Vec::len)
                    );
                    prop_assert!(
                        found
                            .iter()
                            .all(|found| in_shard.contains(&found.values().to_vec()))
                    );
                    listed.extend(in_shard);
                }
            }
            reached.set(reached.get() + u32::from(monitor.stats().reason.contains(words)));
            for (target, mut listed) in targets.iter().zip(listed) {
                listed.sort();
                let ends = [target - radius(target), target + radius(target)];
                let counts = |choice: &&_| question.counts(choice, ends.each_ref().map(Some));
                let in_window = choices
                    .iter()
                    .filter(|(_, sum)| ends[0] <= *sum && *sum <= ends[1]);
                prop_assert_eq!(listed, question.lines(in_window.filter(counts)));
            }
            Ok(())
        },
    );
    outcome.unwrap();
    reached.get()
}

#[test]
fn by_the_quickest_way() {
    assert!(check(Solver::new(), "quicker than planning") > CASES / 5);
}

#[test]
fn by_groups_in_turn() {
    assert!(check(Solver::new().favouring("in turn"), "lowest estimate") > CASES / 5);
}

#[test]
fn as_one_more_list() {
    assert!(
        check(
            Solver::new().favouring("joined"),
            "targets are one more list"
        ) > CASES / 5
    );
}

#[test]
fn by_a_table() {
    assert!(check(Solver::new().favouring("table"), "table") > CASES / 20);
}

#[test]
fn by_probing() {
    assert!(check(Solver::new().favouring("probing"), "in a table") > CASES / 20);
}

#[test]
fn a_stored_choice_keeps_a_value_that_it_uses_very_often() {
    let problem = Problem::new([1, 1_000_000])
        .quantities([70_000, 1])
        .term_range(69_990..);
    let targets = Vec::from_iter((1_069_991..=1_070_000).map(Number::from));
    let mut terms = Vec::new();
    let visit = |_, solution: &threesum::Solution| {
        terms.push(solution.positions().len());
        ControlFlow::Continue(())
    };
    Solver::new()
        .for_each_target(&problem, &targets, visit)
        .unwrap();
    assert_eq!(terms, Vec::from_iter(69_992..=70_001));
}

#[test]
fn probing_one_size_passes_over_targets_that_its_integers_cannot_hold() {
    let values = Vec::from_iter((0..40).map(|place| (1_i64 << 58) + place));
    let problem = Problem::new(values).term_range(..);
    let near = (30..50).map(|more| Number::from((1_i64 << 59) + more));
    let targets = Vec::from_iter(near.chain([Number::from((40_i128 << 58) + 780)]));
    let found = Solver::new()
        .favouring("probing")
        .find_targets(&problem, &targets)
        .unwrap();
    let terms = found.iter().flatten().map(|found| found.values().len());
    assert!(terms.eq([2; 20].into_iter().chain([40])));
}
