//! An independent brute force over positions, and the checks that hold a solver to it.

pub mod aims;
pub mod question;
#[cfg(feature = "input")]
pub mod reading;

use dashu_int::IBig;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use threesum::{Engine, InstructionSet, List, Number, Problem, Shard, Solver, tables};

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

#[derive(Clone, Debug)]
pub struct Case {
    pub lists: Vec<Vec<IBig>>,
    pub coefficients: Vec<i64>,
    pub target: IBig,
    pub tolerance: IBig,
    pub repeat: bool,
    pub unique: bool,
}

fn number(value: &IBig) -> Number {
    value.to_string().parse().unwrap()
}

impl Case {
    pub fn problem(&self) -> Problem {
        Problem::from_lists(
            self.lists
                .iter()
                .map(|list| List::from_numbers(list.iter().map(number)).unwrap()),
        )
        .coefficients(self.coefficients.iter().copied())
        .target(number(&self.target))
        .tolerance(number(&self.tolerance))
        .repeat(self.repeat)
        .unique(self.unique)
    }

    fn list(&self, term: usize) -> &[IBig] {
        &self.lists[term % self.lists.len()]
    }

    fn line(&self, positions: &[usize]) -> String {
        let values = positions
            .iter()
            .enumerate()
            .map(|(term, &position)| self.list(term)[position].to_string());
        values.collect::<Vec<_>>().join(" ")
    }

    /// Every solution's positions, as if `unique` were off.
    pub fn brute_force(&self) -> BTreeSet<Vec<usize>> {
        let mut found = BTreeSet::new();
        self.extend(&mut Vec::new(), &-&self.target, &mut found);
        found
    }

    fn extend(&self, chosen: &mut Vec<usize>, excess: &IBig, found: &mut BTreeSet<Vec<usize>>) {
        let term = chosen.len();
        if term == self.coefficients.len() {
            if *excess <= self.tolerance && -excess <= self.tolerance {
                found.insert(chosen.clone());
            }
            return;
        }
        let list = self.list(term);
        for (position, value) in list.iter().enumerate() {
            let clashes = |(earlier, &other): (usize, &usize)| {
                let is_interchangeable = self.coefficients[earlier] == self.coefficients[term];
                (other == position && !self.repeat)
                    || (is_interchangeable && (&list[other], other) > (value, position))
            };
            if self.lists.len() > 1 || !chosen.iter().enumerate().any(clashes) {
                chosen.push(position);
                self.extend(chosen, &(excess + value * self.coefficients[term]), found);
                chosen.pop();
            }
        }
    }
}

/// A case with its right answer.
pub struct Expected<'a> {
    case: &'a Case,
    problem: Problem,
    positions: BTreeSet<Vec<usize>>,
    lines: Vec<String>,
}

impl<'a> Expected<'a> {
    pub fn of(case: &'a Case) -> Self {
        let positions = case.brute_force();
        let mut lines: Vec<String> = positions
            .iter()
            .map(|positions| case.line(positions))
            .collect();
        lines.sort();
        if case.unique {
            lines.dedup();
        }
        Expected {
            case,
            problem: case.problem(),
            positions,
            lines,
        }
    }

    /// Holds `count`, `find` and `for_each` to the answer, over all `shards` together.
    pub fn check(&self, solver: &Solver, shards: u32) {
        let mut listed = Vec::new();
        for index in 1..=shards {
            let solver = solver.clone().shard(Shard::new(index, shards).unwrap());
            let part = list(&solver, &self.problem);
            assert_eq!(
                solver.count(&self.problem).unwrap(),
                part.len() as u128,
                "{solver:?}"
            );
            let found = solver.find(&self.problem).unwrap();
            assert!(
                found
                    .as_ref()
                    .map_or(part.is_empty(), |found| part.contains(found)),
                "{found:?} by {solver:?}"
            );
            listed.extend(part);
        }
        for solution in &listed {
            assert!(
                self.positions.contains(solution.positions()),
                "{solution:?} by {solver:?}"
            );
            assert_eq!(solution.to_string(), self.case.line(solution.positions()));
        }
        let distinct: BTreeSet<&[usize]> =
            listed.iter().map(|solution| solution.positions()).collect();
        assert_eq!(distinct.len(), listed.len(), "{solver:?}");
        let mut lines: Vec<String> = listed.iter().map(ToString::to_string).collect();
        lines.sort();
        assert!(
            lines == self.lines,
            "{} solutions, not {}, by {solver:?}",
            lines.len(),
            self.lines.len()
        );
    }
}

pub fn list(solver: &Solver, problem: &Problem) -> Vec<threesum::Solution> {
    let mut solutions = Vec::new();
    let visit = |solution: &threesum::Solution| {
        solutions.push(solution.clone());
        ControlFlow::Continue(())
    };
    solver.for_each(problem, visit).unwrap();
    solutions
}

/// A solver that plans even the problems that are too small to repay it.
pub fn planning() -> Solver {
    Solver::new().favouring("none")
}

/// A solver for each of the [`engines`], and one that plans even the smallest problems.
pub fn solvers() -> impl Iterator<Item = Solver> {
    let named = engines()
        .into_iter()
        .map(|engine| Solver::new().engine(engine));
    named.chain([planning()])
}

/// Every instruction set that this processor has.
pub fn instruction_sets() -> Vec<InstructionSet> {
    InstructionSet::ALL[1..]
        .iter()
        .copied()
        .filter(|set| set.is_available())
        .collect()
}

/// The default, and one so small that every half is sliced and chunked.
pub fn memory_limits() -> impl Strategy<Value = usize> {
    prop_oneof![Just(1 << 30), Just(48 << 10)]
}

/// A solver for each compiled table.
pub fn box_solvers() -> impl Iterator<Item = Solver> {
    tables::compiled().iter().map(|table| {
        let engine = if table.segments() == 1 {
            Engine::GronlundPettie
        } else {
            Engine::GoldSharir
        };
        Solver::new()
            .engine(engine)
            .box_size(table.box_size())
            .segment_size(table.segment_size())
    })
}

/// The engines that this build has and that take any range of values.
pub fn engines() -> Vec<Engine> {
    let has_whole_boxes = tables::compiled().iter().any(|table| table.segments() == 1);
    let is_able = |engine: &Engine| match engine {
        Engine::Convolution => false,
        Engine::GoldSharir => !tables::compiled().is_empty(),
        Engine::GronlundPettie => has_whole_boxes,
        _ => true,
    };
    Engine::ALL.iter().copied().filter(is_able).collect()
}

/// Values `step · big + small`, with few steps and few small parts: full of ties at any magnitude.
#[derive(Clone, Debug)]
pub struct Values {
    pub step: IBig,
    pub spread: i64,
}

impl Values {
    pub fn small() -> impl Strategy<Value = Values> + Clone {
        prop::sample::select(vec![0, 2, 6, 40]).prop_map(|spread| Values {
            step: IBig::ZERO,
            spread,
        })
    }

    /// The steps put sums on both sides of each integer type's limit.
    pub fn any() -> impl Strategy<Value = Values> + Clone {
        let steps = [
            14, 40, 58, 59, 60, 61, 62, 63, 122, 123, 124, 125, 126, 127, 200,
        ]
        .map(|bits| (IBig::ONE << bits) - 1);
        let steps = [
            &steps[..],
            &[(IBig::ONE << 62) / 3 - 9, (IBig::ONE << 126) / 3 - 9],
        ]
        .concat();
        let large = (
            prop::sample::select(steps),
            prop::sample::select(vec![0, 1, 7, 60]),
        );
        prop_oneof![
            Values::small(),
            large.prop_map(|(step, spread)| Values { step, spread })
        ]
    }

    pub fn value(&self) -> impl Strategy<Value = IBig> + use<> {
        let step = self.step.clone();
        (-1..=1, -self.spread..=self.spread)
            .prop_map(move |(big, small): (i32, i64)| &step * big + small)
    }
}

/// Cases with these coefficients, one list or one for each term, under every rule.
pub fn cases(
    values: impl Strategy<Value = Values>,
    coefficients: impl Strategy<Value = Vec<i64>>,
    longest: fn(usize) -> usize,
    has_tolerance: bool,
) -> impl Strategy<Value = Case> {
    (values, coefficients, any::<[bool; 3]>()).prop_flat_map(
        move |(values, coefficients, [is_one_list, repeat, unique])| {
            let k = coefficients.len();
            let lists = prop::collection::vec(
                prop::collection::vec(values.value(), 0..=longest(k)),
                if is_one_list { 1 } else { k },
            );
            let tolerance = prop_oneof![
                (1..4).prop_map(IBig::from),
                values.value().prop_map(|value| value.clone().max(-value))
            ];
            (lists, values.value(), tolerance).prop_map(move |(lists, target, tolerance)| Case {
                lists,
                coefficients: coefficients.clone(),
                target,
                tolerance: if has_tolerance { tolerance } else { IBig::ZERO },
                repeat,
                unique,
            })
        },
    )
}
