//! The order of solutions never depends on the machine, whatever the question.

use crate::common::{engines, instruction_sets, seeded};
use proptest::{prelude::*, sample::select};
use std::ops::ControlFlow;
use threesum::{Engine, Number, Problem, Solution, Solver, generate::Kind};

const LISTED: u64 = 3000;

/// The start of the list and what `find` gives, for each target.
fn answers(
    solver: &Solver,
    problem: &Problem,
    targets: &[Number],
) -> (Vec<(usize, Solution)>, Vec<Option<Solution>>) {
    let mut listed = Vec::new();
    let keep = |place, solution: &Solution| {
        listed.push((place, solution.clone()));
        ControlFlow::Continue(())
    };
    solver
        .clone()
        .limit(LISTED)
        .for_each_target(problem, targets, keep)
        .unwrap();
    (listed, solver.find_targets(problem, targets).unwrap())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_machine_gives_the_same_answers(
        (fewest, most, n, bits) in select(vec![
            (2, 2, 3000, 14), (3, 3, 2000, 24), (3, 3, 1500, 17), (1, 3, 2000, 26), (4, 4, 200, 20), (5, 5, 60, 18), (2, 6, 30, 14), (1, 22, 22, 14),
        ]),
        kind in select(vec![Kind::Wide, Kind::Normal, Kind::Duplicates]),
        seed: u64,
        (targets, step) in (select(vec![1, 3, 20]), select(vec![1, 100])),
        question in 0..4,
        engine in prop_oneof![3 => Just(Engine::Auto), 1 => select(engines())],
    ) {
        let values: Vec<i64> = kind.values(n, seed).iter().map(|value| value >> (59 - bits)).collect();
        let problem = Problem::new(values).term_range(fewest..=most);
        let problem = match question {
            0 => problem.tolerance(3),
            1 => problem.closest(true),
            2 => problem.unique(true),
            _ => problem,
        };
        let targets: Vec<Number> = (0..targets).map(|place| Number::from(place * step)).collect();
        let solver = Solver::new().engine(if most > 5 { Engine::Auto } else { engine });
        let expected = answers(&solver.clone().threads(1), &problem, &targets);
        for set in instruction_sets() {
            prop_assert!(answers(&solver.clone().threads(2).instruction_set(set), &problem, &targets) == expected, "{set}");
        }
    }
}
