//! Equations with the same terms on both sides, and nontrivial solutions, against brute force.

use crate::common::aims::{aims, question, values};
use crate::common::question::Question;
use crate::common::{
    Case, Expected, Values, instruction_sets, list, memory_limits, seeded, solvers,
};
use dashu_int::IBig;
use dashu_ratio::RBig;
use proptest::{collection::vec, prelude::*, sample::select};
use threesum::{Engine, ErrorKind, Problem, Solver};

fn equal_sides() -> impl Strategy<Value = Vec<i64>> {
    select(vec![
        vec![1, 1, -1, -1],
        vec![-1, 1, -1, 1],
        vec![1, 2, -2, -1],
        vec![1, 1, -1, -1, 0],
        vec![1, 1, 1, -1, -1, -1],
        vec![3, 1, 1, -1, -3, -1],
    ])
}

fn any_solver() -> impl Strategy<Value = Solver> {
    let forced = ["meeting", "meeting", "meeting", "pieces", "cores"]
        .map(|method| Solver::new().favouring(method));
    let all = Vec::from_iter(solvers().chain(forced));
    (select(all), select(instruction_sets()), memory_limits())
        .prop_map(|(solver, set, memory)| solver.instruction_set(set).memory_limit(2 * memory))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn one_list_under_every_rule(
        (mut values, hair) in values(8),
        coefficients in prop_oneof![3 => equal_sides(), 1 => select(vec![vec![1, -1], vec![1, 1, -2], vec![1, 1, 1, -1, -1]])],
        [repeat, unique, nontrivial]: [bool; 3],
        (window, aim) in (0..6, aims()),
        solver in any_solver(),
        shards in 1..4_u32,
    ) {
        let k = coefficients.len();
        values.truncate(if repeat && k > 4 { 5 } else { 8 });
        let coefficients = Some(coefficients.into_iter().map(RBig::from).collect());
        let mut question = Question { coefficients, nontrivial, ..question(values, k..=k, [repeat, unique]) };
        let choices = question.choices();
        let around_zero = |below: i8, above: i8| (Some(&hair * RBig::from(-below)), Some(&hair * RBig::from(above)));
        match window {
            0 | 1 => (question.min, question.max) = around_zero(0, 0),
            2 => (question.min, question.max) = around_zero(21, 21),
            3 => (question.min, question.max) = around_zero(1, 2),
            4 => question.closest_to = Some(RBig::ZERO),
            _ => aim.apply(&mut question, &choices, &hair),
        }
        question.check(&choices, &solver, shards)?;
    }

    #[test]
    fn copies_of_one_list(
        values in Values::any().prop_flat_map(|values| vec(values.value(), 0..=5)),
        coefficients in prop_oneof![equal_sides(), Just(vec![1, 1, 1]), Just(vec![1, 1, 1, 1])],
        (tolerance, unique) in (select(vec![0, 0, 2, 9]), any::<bool>()),
        solver in any_solver(),
        shards in 1..3_u32,
    ) {
        let mut lists = vec![values; coefficients.len()];
        lists.iter_mut().for_each(|list| list.truncate(if coefficients.len() > 4 { 3 } else { 5 }));
        lists[1].reverse();
        let case = Case { lists, coefficients, target: IBig::ZERO, tolerance: tolerance.into(), repeat: false, unique };
        Expected::of(&case).check(&solver, shards);
    }
}

/// Lists this long have many slices, and under the small limit each slice is made in several batches.
#[test]
fn longer_lists_match_their_sorted_pair_sums() {
    for (seed, (range, tolerance)) in (0..).zip([
        (1 << 22, 0),
        (1 << 24, 3),
        (1 << 30, 5000),
        (1 << 36, 1 << 15),
    ]) {
        let mut values = crate::stopping::drawn(700, 0..=range, seed);
        values.sort_unstable();
        values.dedup();
        let pairs = (0..values.len()).flat_map(|one| (0..one).map(move |other| [other, one]));
        let mut sums = Vec::from_iter(pairs.map(|pair| (values[pair[0]] + values[pair[1]], pair)));
        sums.sort_unstable();
        let mut identities = 0;
        for (place, (sum, pair)) in sums.iter().enumerate() {
            let near = sums[place + 1..]
                .iter()
                .take_while(|other| other.0 - sum <= tolerance);
            identities += near
                .filter(|other| !other.1.iter().any(|one| pair.contains(one)))
                .count();
        }
        let problem = Problem::new(values)
            .coefficients([1, 1, -1, -1])
            .tolerance(tolerance);
        for memory in [1 << 30, 1400 << 10] {
            let solver = Solver::new().favouring("meeting").memory_limit(memory);
            assert_eq!(solver.count(&problem).unwrap(), 2 * identities as u128);
            assert_eq!(
                list(&solver, &problem.clone().nontrivial(true)).len(),
                identities
            );
            let copies = Problem::from_lists(vec![problem.lists()[0].clone(); 4]);
            let copies = copies.coefficients([1, 1, -1, -1]).tolerance(tolerance);
            let by_range = Solver::new()
                .engine(Engine::Quadratic)
                .count(&copies)
                .unwrap();
            assert_eq!(solver.count(&copies).unwrap(), by_range);
        }
    }
}

/// The nontrivial solutions of a + b = c + d in 1..=n with repeats: each sum's pairs, taken two at a time.
#[test]
fn dense_nontrivial_solutions_are_counted_without_a_visit() {
    let n = 20_000_u128;
    let pairs = |sum: u128| sum / 2 + 1 - sum.saturating_sub(n).max(1);
    let expected: u128 = (2..=2 * n)
        .map(|sum| pairs(sum) * (pairs(sum) - 1) / 2)
        .sum();
    let problem = Problem::new(Vec::from_iter(1..=n as i64)).coefficients([1, 1, -1, -1]);
    let problem = problem.repeat(true).nontrivial(true);
    let (count, work) = crate::stopping::with_work(|solver| solver.count(&problem));
    assert!(
        count == expected && work < 1_000_000,
        "{count} in {work} steps"
    );
}

#[test]
fn the_worked_cases_hold() {
    let count = |values: Vec<i64>, coefficients: &[i64], repeat, nontrivial| {
        let problem = Problem::new(values).coefficients(coefficients.iter().copied());
        Solver::new()
            .count(&problem.repeat(repeat).nontrivial(nontrivial))
            .unwrap()
    };
    let cubes = Vec::from_iter((1..=12).map(|root| root * root * root));
    assert_eq!(count(cubes.clone(), &[1, 1, -1, -1], false, true), 1);
    assert_eq!(count(cubes, &[1, 1, -1, -1], false, false), 2);
    assert_eq!(count(vec![1, 25, 49], &[1, 1, -1, -1], true, true), 1);
    assert_eq!(count(vec![1, 2, 3, 4, 5], &[1, 1, -2], true, true), 4);
}

#[test]
fn nontrivial_needs_one_list_and_both_signs() {
    for problem in [
        Problem::new([1, 2, 3]),
        Problem::new([1, 2, 3]).coefficients([1, 0, 2]),
        Problem::new([1, 2, 3]).term_range(..),
        Problem::from_lists([[1, 2], [1, 2]]).coefficients([1, -1]),
    ] {
        let refusal = Solver::new().count(&problem.nontrivial(true)).unwrap_err();
        assert!(
            refusal.kind() == ErrorKind::BadProblem && refusal.to_string().contains("both signs")
        );
    }
}
