//! Sums in further columns and sums modulo m, against a brute force on the values as they were given.

use proptest::{collection::vec, option, prelude::*, sample::select};
use std::collections::HashSet;
use std::ops::ControlFlow;
use threesum::{List, Number, Problem, Shard, Solution, Solver};

/// A value in the main column and in two further ones.
type Row = [i128; 3];

#[derive(Clone, Debug)]
struct Case {
    /// One, or one for each term.
    lists: Vec<Vec<Row>>,
    /// Without them there is one list, and a range of up to four terms.
    coefficients: Option<Vec<i128>>,
    repeat: bool,
    nontrivial: bool,
    targets: Vec<i128>,
    modulus: Option<i128>,
    /// The rest is for further columns alone.
    sums: Vec<i128>,
    tolerance: i128,
    unique: bool,
    closest: bool,
    /// The solver is given every value and sum over this.
    denominator: i128,
}

impl Case {
    fn number(&self, numerator: i128) -> Number {
        format!("{numerator}/{}", self.denominator).parse().unwrap()
    }

    fn problem(&self) -> Problem {
        let column = |column: usize| {
            self.lists
                .iter()
                .map(move |rows| List::from_iter(rows.iter().map(|row| self.number(row[column]))))
        };
        let mut problem = Problem::from_lists(column(0))
            .repeat(self.repeat)
            .nontrivial(self.nontrivial)
            .unique(self.unique)
            .closest(self.closest)
            .tolerance(self.number(self.tolerance));
        for (place, &sum) in self.sums.iter().enumerate() {
            problem = problem.also(column(1 + place), self.number(sum));
        }
        let problem = self.modulus.into_iter().fold(problem, Problem::modulus);
        match &self.coefficients {
            Some(coefficients) => problem.coefficients(coefficients.clone()),
            None => problem.term_range(..=4),
        }
    }

    /// The columns that count of one term's row.
    fn row(&self, term: usize, position: usize) -> &[i128] {
        &self.lists[term % self.lists.len()][position][..=self.sums.len()]
    }

    fn coefficient(&self, term: usize) -> i128 {
        self.coefficients.as_ref().map_or(1, |all| all[term])
    }

    fn sum(&self, positions: &[usize], column: usize) -> i128 {
        let terms = positions.iter().enumerate();
        terms
            .map(|(term, &position)| self.coefficient(term) * self.row(term, position)[column])
            .sum()
    }

    /// What two ways to write one solution have in common. With `sign` −1, its sides are exchanged.
    fn key(&self, positions: &[usize], sign: i128) -> Vec<(usize, i128, Vec<i128>)> {
        let term = |(term, &position): (usize, &usize)| {
            let what = if self.unique {
                self.row(term, position).to_vec()
            } else {
                vec![position as i128]
            };
            (term % self.lists.len(), sign * self.coefficient(term), what)
        };
        let mut key = Vec::from_iter(positions.iter().enumerate().map(term));
        key.sort();
        key
    }

    fn is_allowed(&self, positions: &[usize]) -> bool {
        let clash = |one: usize, other: usize| {
            let is_reused =
                self.lists.len() == 1 && !self.repeat && positions[one] == positions[other];
            let are_opposed = self.coefficient(one) * self.coefficient(other) < 0;
            is_reused
                || (self.nontrivial
                    && are_opposed
                    && self.row(one, positions[one]) == self.row(other, positions[other]))
        };
        !(0..positions.len()).any(|one| (0..one).any(|other| clash(one, other)))
            && (1..)
                .zip(&self.sums)
                .all(|(column, &sum)| self.sum(positions, column) == sum)
    }

    /// Every way to write a solution, and whether exchanging the sides gives no new one.
    fn brute_force(&self, target: i128) -> (Vec<Vec<usize>>, bool) {
        let (mut all, mut tuples) = (Vec::new(), vec![Vec::new()]);
        let most = self.coefficients.as_ref().map_or(4, Vec::len);
        for term in 0..most {
            let positions = 0..self.lists[term % self.lists.len()].len();
            let longer = |tuple: &Vec<usize>| {
                Vec::from_iter(positions.clone().map(|last| [&tuple[..], &[last]].concat()))
            };
            tuples = tuples.iter().flat_map(longer).collect();
            if self.coefficients.is_none() || term + 1 == most {
                all.extend(
                    tuples
                        .iter()
                        .filter(|tuple| self.is_allowed(tuple))
                        .cloned(),
                );
            }
        }
        let nearest = all
            .iter()
            .map(|tuple| self.sum(tuple, 0))
            .min_by_key(|&sum| ((sum - target).abs(), sum));
        let target = nearest.filter(|_| self.closest).unwrap_or(target);
        let accepts = |sum: i128| {
            self.modulus
                .map_or((sum - target).abs() <= self.tolerance, |modulus| {
                    (sum - target) % modulus == 0
                })
        };
        all.retain(|tuple| accepts(self.sum(tuple, 0)));
        let signed = |sign: i128| {
            let mut signed = Vec::from_iter((0..most).map(|term| sign * self.coefficient(term)));
            signed.sort_unstable();
            signed
        };
        let is_about_zero = self
            .modulus
            .map_or(target == 0, |modulus| 2 * target % modulus == 0);
        (
            all,
            self.nontrivial
                && signed(1) == signed(-1)
                && is_about_zero
                && self.sums.iter().all(|&sum| sum == 0),
        )
    }

    fn check_order(&self, solution: &Solution, is_symmetric: bool) {
        let (positions, values) = (solution.positions(), solution.values());
        for (term, &position) in positions.iter().enumerate() {
            assert_eq!(values[term], self.number(self.row(term, position)[0]));
            let is_interchangeable = |other: &usize| {
                self.lists.len() == 1 && self.coefficient(*other) == self.coefficient(term)
            };
            assert!(
                (0..term)
                    .filter(is_interchangeable)
                    .all(|other| values[other] <= values[term])
            );
        }
        let least_on = |sign: i128| {
            (0..values.len())
                .filter(|&term| sign * self.coefficient(term) > 0)
                .map(|term| &values[term])
                .min()
        };
        assert!(!is_symmetric || least_on(1) <= least_on(-1));
    }
}

fn cases() -> impl Strategy<Value = Case> {
    let coefficients = option::weighted(
        0.7,
        select(vec![
            vec![1, 1, 1],
            vec![1, 1, -1, -1],
            vec![1, -1],
            vec![2, -1, -2, 1],
            vec![1, 1, -2],
            vec![1003, 0, -3],
            vec![8, 1],
        ]),
    );
    let shape = (
        coefficients,
        any::<[bool; 5]>(),
        select(vec![1, 1, 1 << 70]),
        select(vec![1, 100, 3]),
    );
    let modulus = option::of(select(vec![1, 2, 6, 7, (1 << 70) + 1]));
    let rows = vec(vec([-3..6_i128, -1..2, 0..2], 0..7), 4);
    let sums = (
        vec(select(vec![0, 0, 1, 3, -2, 7, 99]), 1..4),
        vec(select(vec![0, 0, 1, 2]), 1..3),
        0..3_i128,
    );
    (shape, modulus, rows, sums).prop_map(
        |(shape, modulus, mut lists, (targets, sums, tolerance))| {
            let (
                coefficients,
                [is_separate, repeat, nontrivial, unique, closest],
                scale,
                denominator,
            ) = shape;
            lists.truncate(
                coefficients
                    .as_ref()
                    .filter(|_| is_separate)
                    .map_or(1, Vec::len),
            );
            lists
                .iter_mut()
                .flatten()
                .flatten()
                .for_each(|value| *value *= scale);
            let scaled = |all: Vec<i128>| Vec::from_iter(all.iter().map(|one| one * scale));
            let (has_sides, is_packed) = (
                coefficients.iter().flatten().any(|&one| one < 0),
                modulus.is_none(),
            );
            Case {
                repeat: repeat && lists.len() == 1,
                nontrivial: nontrivial && has_sides && lists.len() == 1,
                targets: scaled(targets),
                sums: if is_packed { scaled(sums) } else { Vec::new() },
                tolerance: if is_packed && !closest {
                    tolerance * scale
                } else {
                    0
                },
                unique: unique && is_packed,
                closest: closest && is_packed,
                denominator: if is_packed { denominator } else { 1 },
                lists,
                coefficients,
                modulus,
            }
        },
    )
}

fn listed(solver: &Solver, problem: &Problem, targets: &[Number]) -> Vec<Vec<Solution>> {
    let mut listed = vec![Vec::new(); targets.len()];
    let keep = |place: usize, solution: &Solution| {
        listed[place].push(solution.clone());
        ControlFlow::Continue(())
    };
    solver.for_each_target(problem, targets, keep).unwrap();
    listed
}

proptest! {
    #![proptest_config(crate::common::seeded(3000))]

    #[test]
    fn answers_are_those_of_brute_force(case in cases(), is_planned: bool, shards in 2..4_u32) {
        let solver = if is_planned { Solver::new().favouring("none") } else { Solver::new() };
        let (problem, targets) = (case.problem(), Vec::from_iter(case.targets.iter().map(|&target| case.number(target))));
        let (counts, found) = (solver.count_targets(&problem, &targets)?, solver.find_targets(&problem, &targets)?);
        let mut in_shards = vec![Vec::new(); targets.len()];
        for shard in 1..=shards {
            let solver = solver.clone().shard(Shard::new(shard, shards)?);
            let counts = solver.count_targets(&problem, &targets)?;
            for (place, solutions) in listed(&solver, &problem, &targets).into_iter().enumerate() {
                prop_assert_eq!(counts[place].to_string(), solutions.len().to_string());
                in_shards[place].extend(solutions);
            }
        }
        for (place, solutions) in listed(&solver, &problem, &targets).into_iter().enumerate() {
            let (ways, is_symmetric) = case.brute_force(case.targets[place]);
            let key = |positions: &[usize]| case.key(positions, 1).min(case.key(positions, if is_symmetric { -1 } else { 1 }));
            let expected = HashSet::<_>::from_iter(ways.iter().map(|positions| key(positions)));
            let alone = problem.clone().target(targets[place].clone());
            prop_assert_eq!(counts[place].to_string(), expected.len().to_string());
            prop_assert_eq!(&solver.count(&alone)?, &counts[place]);
            for solutions in [&solutions, &in_shards[place]] {
                prop_assert_eq!(solutions.len(), expected.len());
                prop_assert_eq!(&HashSet::from_iter(solutions.iter().map(|solution| key(solution.positions()))), &expected);
                solutions.iter().for_each(|solution| case.check_order(solution, is_symmetric));
            }
            prop_assert!(solutions.is_sorted_by_key(|solution| solution.positions().len()));
            prop_assert_eq!(solver.clone().limit(2).solutions(&alone).count(), expected.len().min(2));
            for found in [&found[place], &solver.find(&alone)?] {
                prop_assert_eq!(found.as_ref().map(|found| found.positions().len()), ways.iter().map(Vec::len).min());
                prop_assert!(found.iter().all(|found| expected.contains(&key(found.positions()))));
            }
        }
    }
}

#[test]
fn further_columns_go_with_unlimited_copies_quantities_and_fractional_coefficients() {
    let count = |problem: Problem| Solver::new().count(&problem).unwrap();
    // Ten from ones, twos and fives, with exactly four coins: 5 + 2 + 2 + 1.
    let coins = Problem::new([1, 2, 5])
        .term_range(..)
        .target(10)
        .also([[1, 1, 1]], 4);
    assert_eq!(count(coins.clone().repeat(true)), 1);
    assert_eq!(
        [2, 1].map(|twos| count(coins.clone().quantities([9, twos, 9]))),
        [1, 0]
    );
    let halves = ["1/2", "1"].map(|text| text.parse::<Number>().unwrap());
    assert_eq!(
        count(
            Problem::new([0, 9, 4])
                .coefficients(halves)
                .min(-99)
                .also([[1, 0, 2]], 1)
        ),
        2
    );
    let bounded = Problem::new([10, 20, 30, 40])
        .terms(2)
        .also([[1, 2, 4, 3]], 5)
        .target(100);
    assert_eq!(
        Solver::new().closest_sum(&bounded).unwrap(),
        Some(60.into())
    );
}

#[test]
fn what_a_modulus_excludes_is_named() {
    let problem = Problem::new([1, 2, 3]).modulus(5);
    for (problem, cause) in [
        (problem.clone().tolerance(1), "a tolerance"),
        (problem.clone().max(1), "a maximum"),
        (problem.clone().closest(true), "closest"),
        (problem.clone().unique(true), "unique"),
        (problem.clone().quantities([1, 1, 1]), "quantities"),
        (problem.clone().also([[1, 2, 3]], 6), "further columns"),
        (problem.clone().repeat(true).term_range(..), "repeats"),
        (
            problem.clone().target("1/2".parse::<Number>().unwrap()),
            "0.5 is none",
        ),
        (problem.modulus(0), "at least 1"),
    ] {
        let error = Solver::new().count(&problem).unwrap_err().to_string();
        assert!(
            error.contains("modulus") && error.contains(cause),
            "{error}"
        );
    }
}

#[test]
fn a_residue_that_no_subset_has_is_not_sought_in_every_size() {
    let evens = Problem::new(List::from_iter((1..20_000).map(|half| 2 * half)))
        .term_range(..)
        .modulus(4);
    assert_eq!(Solver::new().find(&evens.target(1)).unwrap(), None);
}
