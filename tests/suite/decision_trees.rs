//! The decision trees: answers against brute force, and the counts of their tests.

use crate::common::{Case, Values, cases, seeded};
use dashu_int::IBig;
use proptest::prelude::*;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::{LogNormal, StandardNormal};
use std::cmp::Ordering;
use threesum::decision_tree::{DecisionTree, Form, Oracle, Outcome, ProblemOracle, Terms, Tree};
use threesum::{Problem, generate::Kind};

/// Counts on the oracle's side, to check the library's own counts.
struct Audited {
    oracle: ProblemOracle,
    tests: u64,
    max_terms: usize,
}

impl Oracle for Audited {
    fn terms(&self) -> Terms {
        self.oracle.terms()
    }

    fn sign(&mut self, form: &Form) -> Ordering {
        self.tests += 1;
        self.max_terms = self.max_terms.max(form.added.len() + form.subtracted.len());
        self.oracle.sign(form)
    }
}

fn run(tree: &DecisionTree, problem: &Problem) -> Outcome {
    let mut audited = Audited {
        oracle: ProblemOracle::new(problem).unwrap(),
        tests: 0,
        max_terms: 0,
    };
    let outcome = tree.run(&mut audited).unwrap();
    assert_eq!(
        (outcome.comparisons.total(), outcome.max_terms),
        (audited.tests, audited.max_terms)
    );
    outcome
}

fn check(case: &Case, seed: u64, g: Option<usize>) {
    let (problem, has_solution) = (case.problem(), !case.brute_force().is_empty());
    for &tree in Tree::ALL {
        let tree = DecisionTree::new(tree).seed(seed);
        let outcome = run(&g.map_or(tree.clone(), |g| tree.box_size(g)), &problem);
        assert!(outcome.max_terms <= 2 * case.coefficients.len() - 2);
        assert_eq!(outcome.witness.is_some(), has_solution);
        let Some(witness) = outcome.witness else {
            continue;
        };
        let terms = witness
            .iter()
            .zip(case.lists.iter().cycle())
            .zip(&case.coefficients);
        assert_eq!(
            terms
                .map(|((&position, list), coefficient)| &list[position] * coefficient)
                .sum::<IBig>(),
            case.target
        );
        let is_reused = |term: usize| witness[..term].contains(&witness[term]);
        assert!(case.repeat || case.lists.len() > 1 || !(0..witness.len()).any(is_reused));
    }
}

fn values() -> impl Strategy<Value = Values> {
    prop_oneof![
        Values::any(),
        Just(Values {
            step: IBig::ZERO,
            spread: 3000
        })
    ]
}

fn coefficients(k: usize) -> impl Strategy<Value = Vec<i64>> {
    prop_oneof![Just(vec![1; k]), prop::collection::vec(-2..=2_i64, k)]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn three_terms(case in cases(values(), coefficients(3), |_| 30, false), seed: u64, g in prop::option::of(1..9_usize)) {
        check(&case, seed, g);
    }

    #[test]
    fn five_terms(case in cases(values(), coefficients(5), |_| 7, false), seed: u64, g in prop::option::of(1..9_usize)) {
        check(&case, seed, g);
    }
}

#[test]
fn a_lone_solution_is_found_wherever_it_lies() {
    for seed in 0..60 {
        let mut lists = [0, 1, 2].map(|list| Kind::NoSolution.values(200, 3 * seed + list));
        lists[2][0] = -lists[0][0] - lists[1][0];
        let problem = Problem::from_lists(lists);
        for &tree in Tree::ALL {
            assert_eq!(
                run(&DecisionTree::new(tree).seed(seed), &problem).witness,
                Some(vec![0; 3])
            );
        }
    }
}

fn no_solution(n: u32) -> Problem {
    Problem::from_lists([0, 1, 2].map(|seed| Kind::NoSolution.values(n, seed)))
}

#[test]
fn the_randomized_tree_grows_as_n_to_the_three_halves() {
    let [small, large] =
        [1 << 9, 1 << 11].map(|n| run(&DecisionTree::new(Tree::GoldSharir), &no_solution(n)));
    let total = large.comparisons.total();
    assert!((total as f64 / small.comparisons.total() as f64).log(4.0) <= 1.55);
    assert!(
        3 * total
            <= run(&DecisionTree::new(Tree::Quadratic), &no_solution(1 << 11))
                .comparisons
                .total()
    );
    assert!(large.comparisons.sort_differences <= 6 * large.differences as u64);
}

#[test]
fn cascading_keeps_tests_per_visit_flat_where_binary_search_grows() {
    let per_visit = |tree, g| {
        let outcome = run(
            &DecisionTree::new(tree).box_size(g).predict(false),
            &no_solution(1 << 10),
        );
        outcome.comparisons.search as f64 / outcome.box_visits as f64
    };
    assert!(per_visit(Tree::GoldSharir, 32) < per_visit(Tree::GoldSharir, 8) + 0.5);
    assert!(per_visit(Tree::GronlundPettie, 32) > per_visit(Tree::GronlundPettie, 8) + 3.5);
}

#[test]
fn prediction_beats_merge_sort_on_skewed_values() {
    let shapes: [fn(&mut Xoshiro256PlusPlus) -> f64; 3] = [
        |rng| rng.sample(StandardNormal),
        |rng| rng.sample(LogNormal::new(0.0, 2.0).unwrap()),
        |rng| f64::from(rng.random_range(0..8)) + 1e-5 * rng.sample::<f64, _>(StandardNormal),
    ];
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for (shape, tree) in shapes
        .into_iter()
        .flat_map(|shape| [(shape, Tree::GronlundPettie), (shape, Tree::GoldSharir)])
    {
        let problem = Problem::from_lists([(); 3].map(|()| {
            (0..512)
                .map(|_| (shape(&mut rng) * 1e12) as i64)
                .collect::<Vec<i64>>()
        }));
        let [predicted, plain] = [true, false]
            .map(|predicts| run(&DecisionTree::new(tree).predict(predicts), &problem).comparisons);
        assert!(
            5 * predicted.sort_differences <= 3 * plain.sort_differences,
            "{predicted:?} {plain:?}"
        );
        assert_eq!(
            predicted.search, plain.search,
            "both sorts must give the same order"
        );
    }
}

#[test]
fn even_terms_a_tolerance_and_empty_blocks_are_refused() {
    let tree = DecisionTree::new(Tree::GoldSharir);
    let problem = Problem::new([1, 2, 3, 4]);
    assert!(
        tree.run(&mut ProblemOracle::new(&problem.clone().terms(4)).unwrap())
            .is_err()
    );
    assert!(
        tree.box_size(0)
            .run(&mut ProblemOracle::new(&problem).unwrap())
            .is_err()
    );
    assert!(ProblemOracle::new(&problem.tolerance(1)).is_err());
}
