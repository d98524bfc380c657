//! Windows, the closest sum, any number of terms and many targets, on every kind of number, against
//! brute force.

use crate::common::aims::{aims, floats, question, ratio, values};
use crate::common::question::{Question, number};
use crate::common::{engines, instruction_sets, planning, seeded, solvers};
use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;
use proptest::{collection::vec, prelude::*, sample::Index, sample::select};
use std::ops::ControlFlow;
use threesum::{Count, Engine, ErrorKind, List, Number, Problem, Shard, Solver};

fn coefficients() -> impl Strategy<Value = Vec<RBig>> {
    let mixed = select(vec![
        ratio(1, 1),
        ratio(1, 1),
        ratio(-1, 1),
        ratio(2, 3),
        ratio(0, 1),
    ]);
    prop_oneof![
        (1..=5_usize).prop_map(|k| vec![RBig::ONE; k]),
        vec(mixed, 1..=4)
    ]
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn windows_and_the_closest_sum_on_every_engine(
        (values, hair) in values(9),
        coefficients in coefficients(),
        rule: [bool; 2],
        aim in aims(),
        set in select(instruction_sets()),
        shards in 1..3_u32,
    ) {
        let k = coefficients.len();
        let mut question = Question { coefficients: Some(coefficients), ..question(values, k..=k, rule) };
        let choices = question.choices();
        aim.apply(&mut question, &choices, &hair);
        for solver in solvers() {
            question.check(&choices, &solver.instruction_set(set), shards)?;
        }
        if let Err(refusal) = question.check(&choices, &Solver::new().engine(Engine::Convolution).memory_limit(1 << 22), shards) {
            prop_assert_eq!(refusal.kind(), ErrorKind::EngineRefused);
        }
    }

    #[test]
    fn any_number_of_terms(
        (mut values, hair) in values(11),
        (fewest, more) in (1..6_usize, prop_oneof![Just(0), 1..4_usize, Just(99)]),
        rule: [bool; 2],
        aim in aims(),
        set in select(instruction_sets()),
        (shards, threads) in (1..4_u32, 1..3_usize),
        engine in prop_oneof![4 => Just(Engine::Auto), 1 => select(engines())],
    ) {
        let most = if rule[0] { (fewest + more).min(7) } else { fewest + more };
        values.truncate(if rule[0] { 5 } else { 11 });
        let mut question = question(values, if more == 99 { 1 } else { fewest }..=most, rule);
        let choices = question.choices();
        aim.apply(&mut question, &choices, &hair);
        for solver in [Solver::new(), planning()] {
            question.check(&choices, &solver.engine(engine).instruction_set(set).threads(threads), shards)?;
        }
    }

    #[test]
    fn the_closest_sum_to_each_of_many_targets(
        (values, hair) in values(8),
        (fewest, more) in (1..4_usize, select(vec![0, 2, 99])),
        picks in vec((any::<Index>(), -3..=3_i8), 1..6),
    ) {
        let question = question(values, fewest..=fewest + more, [false, false]);
        let choices = question.choices();
        let near = |(index, hairs): &(Index, i8)| choices.get(index.index(choices.len() + 1)).map_or(RBig::ZERO, |(_, sum)| sum.clone()) + &hair * RBig::from(*hairs);
        let targets: Vec<RBig> = picks.iter().map(near).collect();
        let numbers: Vec<Number> = targets.iter().map(number).collect();
        let problem = question.terms().closest(true);
        let counts = Solver::new().count_targets(&problem, &numbers)?;
        let found = Solver::new().find_targets(&problem, &numbers)?;
        for ((target, count), found) in targets.iter().zip(counts).zip(found) {
            let closest = choices.iter().map(|(_, sum)| sum).min_by_key(|&sum| ((sum - target).abs(), sum));
            let lines = question.lines(choices.iter().filter(|(_, sum)| Some(sum) == closest));
            prop_assert_eq!(count, lines.len() as u128);
            prop_assert_eq!(found.as_ref().map(|found| found.values().len()), lines.iter().map(Vec::len).min());
            prop_assert!(found.is_none_or(|found| lines.contains(&found.values().to_vec())));
        }
    }

    #[test]
    fn floats_keep_their_exact_values(floats in vec(prop_oneof![floats(), prop::num::f64::NORMAL], 0..6)) {
        let exact: Vec<Number> = floats.iter().map(|&float| Number::try_from(float)).collect::<Result<_, _>>()?;
        prop_assert_eq!(List::from_floats(&floats)?.iter().collect::<Vec<_>>(), exact);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn more_than_twelve_terms((values, hair) in values(16), size in 13..=15_usize, rule: [bool; 2], aim in aims(), shards in 1..3_u32) {
        let values = values.iter().cycle().take(if rule[0] { 3 } else { 15 }).cloned().collect();
        let mut question = question(values, size..=size, rule);
        let choices = question.choices();
        aim.apply(&mut question, &choices, &hair);
        question.check(&choices, &Solver::new(), shards)?;
        question.check(&choices, &planning(), shards)?;
    }
}

/// The ways to choose each number of `values` with each sum, by the plainest dynamic program.
fn table(values: &[i64], widest: usize) -> Vec<Vec<IBig>> {
    let mut ways = vec![vec![IBig::ZERO; widest + 1]; values.len() + 1];
    ways[0][0] = IBig::ONE;
    for &value in values {
        for (size, sum) in (0..values.len())
            .rev()
            .flat_map(|size| (value as usize..=widest).map(move |sum| (size, sum)))
        {
            ways[size + 1][sum] = &ways[size + 1][sum] + &ways[size][sum - value as usize];
        }
    }
    ways
}

#[test]
fn large_counts_and_the_fewest_terms_match_a_plain_table() {
    let values: Vec<i64> = (0..70).map(|place| place * place % 53 + 1).collect();
    let ways = table(&values, 1800);
    let targets: Vec<Number> = (0..=1800).step_by(9).map(Number::from).collect();
    for sizes in [1..=70, 1..=9, 20..=20, 30..=44, 61..=61, 3..=3] {
        let problem = Problem::new(&values[..]).term_range(sizes.clone());
        let expected = |sum: usize| {
            sizes
                .clone()
                .map(|size| &ways[size][sum])
                .sum::<IBig>()
                .to_string()
        };
        let counts = Solver::new().count_targets(&problem, &targets).unwrap();
        assert!(
            counts
                .iter()
                .map(Count::to_string)
                .eq((0..=1800).step_by(9).map(expected)),
            "{sizes:?}"
        );
        for sum in [40, 333, 901, 1650] {
            let problem = problem.clone().target(sum);
            let shard = |index| {
                Solver::new()
                    .shard(Shard::new(index, 3).unwrap())
                    .count(&problem)
                    .unwrap()
            };
            assert_eq!(
                (1..=3).map(shard).sum::<Count>().to_string(),
                expected(sum),
                "{sizes:?} {sum}"
            );
            let fewest = sizes.clone().find(|&size| ways[size][sum] != IBig::ZERO);
            assert_eq!(
                Solver::new()
                    .find(&problem)
                    .unwrap()
                    .map(|found| found.values().len()),
                fewest
            );
        }
    }
}

#[test]
fn quarters_find_the_fewest_of_wide_values_in_every_shard_count() {
    let mut values = threesum::generate::Kind::NoSolution.values(30, 2);
    // The first three make the fourth, so a solution of 16 terms has a twin of 14.
    values[3] = values[..3].iter().sum();
    let target: i128 = values[3..17].iter().map(|&value| i128::from(value)).sum();
    let problem = Problem::new(values).term_range(..).target(target);
    let mut found = Solver::new()
        .find(&problem)
        .unwrap()
        .unwrap()
        .positions()
        .to_vec();
    found.sort_unstable();
    assert_eq!(found, Vec::from_iter(3..17));
    for shards in 1..=3 {
        let solvers =
            (1..=shards).map(|index| Solver::new().shard(Shard::new(index, shards).unwrap()));
        let mut sizes = Vec::new();
        for solver in solvers {
            let in_shard = crate::common::list(&solver, &problem);
            assert_eq!(solver.count(&problem).unwrap(), in_shard.len() as u128);
            sizes.extend(in_shard.iter().map(|solution| solution.values().len()));
        }
        sizes.sort_unstable();
        assert_eq!(sizes, [14, 16]);
    }
}

#[test]
fn a_piece_that_is_out_of_reach_is_never_taken_for_an_empty_one() {
    let problem = Problem::new(threesum::generate::Kind::Wide.values(800, 1))
        .terms(40)
        .target(12_345);
    assert_eq!(
        Solver::new().count(&problem).unwrap_err().kind(),
        ErrorKind::TooLarge
    );
}

#[test]
fn many_targets_are_counted_where_coefficients_cancel() {
    let problem = Problem::new(Vec::from_iter(0..300)).coefficients([1, -1]);
    let targets: Vec<Number> = (-150..150).map(Number::from).collect();
    let expected = (-150..150_i32).map(|target| {
        Count::from(if target == 0 {
            0
        } else {
            300 - u128::from(target.unsigned_abs())
        })
    });
    assert_eq!(
        Solver::new()
            .engine(Engine::Convolution)
            .count_targets(&problem, &targets)
            .unwrap(),
        Vec::from_iter(expected)
    );
}

#[test]
fn a_range_out_of_reach_says_how_far_is_in_reach() {
    let problem = Problem::new(threesum::generate::Kind::NoSolution.values(2000, 1))
        .term_range(..)
        .target(1);
    for refusal in [
        Solver::new().count(&problem).unwrap_err(),
        Solver::new()
            .for_each(&problem, |_| ControlFlow::Break(()))
            .unwrap_err(),
    ] {
        assert!(
            refusal.kind() == ErrorKind::TooLarge
                && refusal.to_string().contains("terms are in reach"),
            "{refusal}"
        );
    }
    let few = problem.lists()[0]
        .iter()
        .take(2)
        .fold(Number::default(), |sum, value| &sum + &value);
    assert_eq!(
        Solver::new()
            .find(&problem.target(few))
            .unwrap()
            .unwrap()
            .values()
            .len(),
        2
    );
}
