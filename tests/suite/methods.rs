//! Each method for many terms against brute force, forced so that small inputs reach it.

use crate::common::aims::{aims, question, values};
use crate::common::question::number;
use crate::common::{instruction_sets, list, seeded};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::TestRunner};
use std::cell::Cell;
use threesum::{Monitor, Number, Problem, Solver};

const CASES: u32 = 160;

/// Holds `method` to brute force, and makes sure that a fair part of the cases have reached it.
fn check(method: &'static str) {
    let reached = Cell::new(0);
    let sizes = (1..8_usize, select(vec![0, 0, 0, 2, 99]));
    let cases = (
        values(11),
        sizes,
        any::<[bool; 2]>(),
        aims(),
        select(instruction_sets()),
        1..3_u32,
    );
    let outcome = TestRunner::new(seeded(CASES)).run(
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
            let solver = Solver::new()
                .favouring(method)
                .instruction_set(set)
                .monitor(&monitor);
            question.check(&choices, &solver, shards)?;
            let listed = list(&solver, &question.problem());
            let stats = monitor.stats();
            let is_reached = match method {
                "cores" | "pieces" => listed != list(&Solver::new(), &question.problem()),
                _ => stats.engine == method,
            };
            reached.set(reached.get() + u32::from(is_reached));
            Ok(())
        },
    );
    outcome.unwrap();
    assert!(
        reached.get() > CASES / 32,
        "only {} cases reached {method}",
        reached.get()
    );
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
        let lines = |solutions: &[threesum::Solution]| std::collections::BTreeSet::from_iter(solutions.iter().map(|own| own.values().to_vec()));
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
