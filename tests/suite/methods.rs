//! Each method for many terms against brute force, forced so that small inputs reach it.

use crate::common::aims::{aims, question, values};
use crate::common::question::number;
use crate::common::{instruction_sets, list, seeded};
use dashu_ratio::RBig;
use proptest::{collection::vec, prelude::*, sample::select, test_runner::TestRunner};
use threesum::{Monitor, Number, Problem, Solver};

const CASES: u32 = 160;

/// Holds `method` to brute force, on as many cases as it takes for `CASES` of them to reach it.
fn check(method: &'static str) {
    let sizes = (1..8_usize, select(vec![0, 0, 0, 2, 99]));
    let cases = (
        values(11),
        sizes,
        any::<[bool; 2]>(),
        aims(),
        select(instruction_sets()),
        1..3_u32,
    );
    let config = ProptestConfig {
        max_global_rejects: 12 * CASES,
        ..seeded(CASES)
    };
    let outcome = TestRunner::new(config).run(
        &cases,
        |((mut values, hair), (fewest, more), rule, aim, set, shards)| {
            let most = if rule[0] {
                (fewest + more).min(7)
            } else {
                fewest + more
            };
            values.truncate(if rule[0] { 5 } else { 11 });
            let mut question = question(values, if more == 99 { 1 } else { fewest }..=most, rule);
            let choices = question.choices();
            aim.apply(&mut question, &choices, &hair);
            let monitor = Monitor::new();
            let solver = Solver::new().favouring(method).instruction_set(set);
            question.check(&choices, &solver, shards)?;
            let stats_of = |solver: &Solver, counts: bool| {
                let solver = solver.clone().monitor(&monitor);
                match counts {
                    true => drop(solver.count(&question.problem())),
                    false => drop(list(&solver, &question.problem())),
                }
                monitor.stats()
            };
            let listing = stats_of(&solver, false);
            let is_reached = match method {
                // Each core that is run adds to the estimate.
                "cores" => listing.estimate > stats_of(&solver.favouring("none"), false).estimate,
                "pieces" => stats_of(&solver, true).reason.contains("pieces"),
                _ => listing.engine == method,
            };
            prop_assume!(is_reached);
            Ok(())
        },
    );
    outcome.unwrap();
}

#[test]
fn cores() {
    check("cores");
}

#[test]
fn pieces() {
    check("pieces");
}

#[test]
fn halves() {
    check("halves");
}

#[test]
fn quarters() {
    check("quarters");
}

#[test]
fn tables() {
    check("table");
}

#[test]
fn meeting() {
    check("meeting");
}

fn any_method() -> impl Strategy<Value = Solver> {
    select(vec![
        "none", "cores", "pieces", "halves", "quarters", "table",
    ])
    .prop_map(|method| Solver::new().favouring(method))
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Only a range of over ten sizes has its huge values cut off.
    #[test]
    fn huge_values_are_cut_off_a_long_range(
        small in vec(-9..=30_i64, 11),
        huge in vec((select(vec![-2, 1, 1, 3]), 0..2_i64), 1..=3),
        (fewest, unique) in (1..3_usize, any::<bool>()),
        aim in aims(),
        solver in any_method(),
        shards in 1..3_u32,
    ) {
        let values = small.into_iter().chain(huge.iter().map(|(times, more)| 5000 * times + more));
        let mut question = question(values.map(RBig::from).collect(), fewest..=99, [false, unique]);
        let choices = question.choices();
        aim.apply(&mut question, &choices, &RBig::ONE);
        question.check(&choices, &solver, shards)?;
    }
}

#[test]
fn a_pass_is_repeated_for_the_sizes_that_cannot_wait_in_memory() {
    let values = (1..=14).map(|value| RBig::from(value * value)).collect();
    let mut question = question(values, 1..=14, [false, false]);
    question.max = Some(RBig::from(600));
    let solver = Solver::new().favouring("halves");
    let roomy = solver.clone().threads(1);
    let tight = roomy.clone().memory_limit(1 << 20);
    question.check(&question.choices(), &tight, 1).unwrap();
    let work = |solver: Solver| {
        let monitor = Monitor::new();
        list(&solver.monitor(&monitor), &question.problem());
        monitor.stats().counters.enumerated
    };
    assert!(work(tight) > 2 * work(roomy));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn quantities_are_as_if_written_out(
        (values, hair) in values(4),
        quantities in vec(0..4_u64, 4),
        (fewest, more) in (1..5_usize, select(vec![0, 2, 99])),
        aim in aims(),
        solver in any_method(),
    ) {
        let quantities = &quantities[..values.len()];
        let copies = values.iter().zip(quantities).flat_map(|(value, &quantity)| vec![value.clone(); quantity as usize]);
        let mut written = question(copies.collect(), fewest..=fewest + more, [false, true]);
        let choices = written.choices();
        aim.apply(&mut written, &choices, &hair);
        let expected = list(&Solver::new(), &written.problem());
        written.check(&choices, &Solver::new(), 1)?;
        written.values = values;
        let problem = written.problem().unique(false).quantities(quantities.iter().copied());
        let listed = list(&solver, &problem);
        prop_assert_eq!(solver.count(&problem)?, expected.len() as u128);
        let lines = |solutions: &[threesum::Solution]| std::collections::BTreeSet::from_iter(solutions.iter().map(|solution| solution.values().to_vec()));
        prop_assert_eq!((listed.len(), lines(&listed)), (expected.len(), lines(&expected)));
        for solution in listed {
            for (&position, value) in solution.positions().iter().zip(solution.values()) {
                let uses = solution.positions().iter().filter(|&&other| other == position).count();
                prop_assert!(uses as u64 <= quantities[position] && number(&written.values[position]) == *value);
            }
        }
    }

    #[test]
    fn unlimited_copies_match_a_plain_table(coins in prop::collection::btree_set(1..30_usize, 1..6), target in 1..90_usize, sign in select(vec![1, -1]), solver in any_method()) {
        let mut ways = vec![0_u128; target + 1];
        let mut fewest = vec![None; target + 1];
        (ways[0], fewest[0]) = (1, Some(0));
        for &coin in &coins {
            for sum in coin..=target {
                ways[sum] += ways[sum - coin];
                fewest[sum] = fewest[sum].into_iter().chain(fewest[sum - coin].map(|terms: usize| terms + 1)).min();
            }
        }
        let values: Vec<i64> = coins.iter().map(|&coin| sign * coin as i64).collect();
        let problem = Problem::new(values).term_range(..).repeat(true).target(sign * target as i64);
        prop_assert_eq!(solver.count(&problem)?, ways[target]);
        prop_assert_eq!(solver.find(&problem)?.map(|found| found.values().len()), fewest[target]);
        let first = solver.first(true).find(&problem)?;
        let sum = first.map(|found| found.values().iter().fold(Number::default(), |sum, value| &sum + value));
        prop_assert_eq!(sum, fewest[target].map(|_| Number::from(sign * target as i64)));
    }
}
