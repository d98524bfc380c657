//! Inputs long enough for many units, tiles, buckets and slices, and counts past 128 bits.

mod common;

use common::{engines, list};
use dashu_int::IBig;
use std::collections::HashMap;
use std::ops::ControlFlow;
use threesum::{
    Count, Engine, Error, List, Monitor, Number, Problem, Shard, Solver, generate::Kind,
};

fn histogram(values: impl Iterator<Item = i64>) -> HashMap<i64, u128> {
    let mut counts = HashMap::new();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    counts
}

/// Triples of positions i < j < k, by looking each pair's complement up among the earlier values.
fn triples(values: &[i64]) -> u128 {
    let (mut earlier, mut count) = (HashMap::<i64, u128>::new(), 0);
    for (middle, &b) in values.iter().enumerate() {
        count += values[middle + 1..]
            .iter()
            .filter_map(|c| earlier.get(&(-b - c)))
            .sum::<u128>();
        *earlier.entry(b).or_default() += 1;
    }
    count
}

fn solvers() -> impl Iterator<Item = Solver> {
    engines(false)
        .into_iter()
        .flat_map(|engine| [true, false].map(|simd| Solver::new().engine(engine).simd(simd)))
}

#[test]
fn every_kind_of_input_on_every_engine() {
    for kind in Kind::ALL {
        let values = kind.values(1800, 5);
        let (expected, problem) = (triples(&values), Problem::new(values));
        assert_eq!(expected == 0, *kind == Kind::NoSolution);
        for solver in solvers() {
            assert_eq!(
                solver.count(&problem).unwrap(),
                expected,
                "{kind:?} {solver:?}"
            );
        }
    }
}

#[test]
fn wider_types_give_the_same_count() {
    let values = Kind::Clusters.values(700, 2);
    let expected = triples(&values);
    for factor in [IBig::ONE << 60, (IBig::ONE << 140) + 1] {
        let numbers = values
            .iter()
            .map(|&value| (&factor * value).to_string().parse::<Number>().unwrap());
        let problem = Problem::new(List::from_numbers(numbers).unwrap());
        solvers()
            .for_each(|solver| assert_eq!(solver.count(&problem).unwrap(), expected, "{solver:?}"));
    }
}

#[test]
fn very_unbalanced_lists() {
    for sizes in [
        [3, 40, 20_000],
        [9000, 2, 8000],
        [30_000, 1, 1],
        [700, 30, 900],
    ] {
        let lists = sizes.map(|size| Kind::Dense.values(30_000, size)[..size as usize].to_vec());
        let target = lists.iter().map(|list| list[0]).sum::<i64>();
        let thirds = histogram(lists[2].iter().copied());
        let pairs = lists[0]
            .iter()
            .flat_map(|a| lists[1].iter().map(move |b| a + b));
        let expected: u128 = pairs.filter_map(|pair| thirds.get(&(target - pair))).sum();
        let problem = Problem::from_lists(lists).target(target);
        for solver in solvers().chain([Solver::new().engine(Engine::Convolution)]) {
            assert_eq!(
                solver.count(&problem).unwrap(),
                expected,
                "{sizes:?} {solver:?}"
            );
        }
    }
}

#[test]
fn a_tolerance_counts_the_sum_of_its_targets() {
    let problem = Problem::new(
        Kind::Dense
            .values(2500, 1)
            .iter()
            .map(|value| value / 2)
            .collect::<Vec<i64>>(),
    );
    let exact = |target: i64| {
        Solver::new()
            .engine(Engine::Convolution)
            .count(&problem.clone().target(target))
            .unwrap()
    };
    let expected: Count = (96..=104).map(exact).sum();
    for engine in engines(true) {
        assert_eq!(
            Solver::new()
                .engine(engine)
                .count(&problem.clone().target(100).tolerance(4))
                .unwrap(),
            expected,
            "{engine}"
        );
    }
}

#[test]
fn slices_agree_with_convolution() {
    for (k, n) in [(4, 500), (5, 90), (6, 60), (7, 28), (8, 24)] {
        let problem = Problem::new(Kind::Dense.values(20_000, 3)[..n].to_vec()).terms(k);
        let expected = Solver::new()
            .engine(Engine::Convolution)
            .count(&problem)
            .unwrap();
        assert_ne!(expected, 0);
        for (engine, memory) in engines(false)
            .into_iter()
            .flat_map(|engine| [(engine, 1 << 30), (engine, 1 << 18)])
        {
            let solver = Solver::new().engine(engine).memory_limit(memory);
            assert_eq!(
                solver.count(&problem).unwrap(),
                expected,
                "k = {k}, {solver:?}"
            );
        }
        for engine in [Engine::Auto, Engine::Convolution] {
            assert_eq!(
                expected,
                list(&Solver::new().engine(engine), &problem).len() as u128,
                "k = {k}, {engine}"
            );
        }
    }
}

fn binomial(n: u64, k: u64) -> IBig {
    (0..k).fold(IBig::ONE, |ways, taken| ways * (n - taken) / (taken + 1))
}

#[test]
fn counts_widen_past_128_bits() {
    assert_eq!(
        Solver::new()
            .count(&Problem::new(vec![0; 1_000_000]))
            .unwrap(),
        166_666_166_667_000_000
    );
    let signs = [vec![-1; 100_000], vec![1; 100_000]].concat();
    for engine in [Engine::Auto, Engine::Quadratic, Engine::Convolution] {
        let count = |problem: Problem| {
            Solver::new()
                .engine(engine)
                .count(&problem)
                .unwrap()
                .to_string()
        };
        assert_eq!(
            count(Problem::new(vec![7; 100_000]).terms(4).target(28)),
            binomial(100_000, 4).to_string()
        );
        assert_eq!(
            count(Problem::new(&signs[..]).terms(10)),
            binomial(100_000, 5).pow(2).to_string()
        );
    }
}

#[test]
fn many_different_coefficients_are_counted_by_enumeration() {
    // By the rearrangement inequality only the ascending order of 1..=10 makes the sum of squares.
    let problem = Problem::new((1..=10).collect::<Vec<i64>>()).coefficients(1..=10);
    assert_eq!(
        Solver::new().count(&problem.clone().target(385)).unwrap(),
        1
    );
    assert_eq!(Solver::new().count(&problem.target(384)).unwrap(), 9);
}

#[test]
fn lists_and_shards_agree_across_threads_and_instruction_sets() {
    let three = Problem::new(Kind::Dense.values(40_000, 1)[..1500].to_vec());
    let few = Problem::new(Kind::Dense.values(40_000, 1)[..400].to_vec());
    let cases = [three.clone(), few.clone().tolerance(20), few.terms(4)];
    for (problem, engine) in cases
        .iter()
        .flat_map(|problem| Engine::ALL.iter().map(move |&engine| (problem, engine)))
    {
        let solver = Solver::new().engine(engine);
        let total = match solver.count(problem) {
            Err(Error::Refused { reason, .. }) if reason.contains("tolerance") => continue,
            Err(Error::MissingTable { .. }) if !engines(false).contains(&engine) => continue,
            counted => counted.unwrap(),
        };
        let mut all = std::collections::HashSet::new();
        for index in 1..=3 {
            let solver = solver.clone().shard(Shard::new(index, 3).unwrap());
            let part = list(&solver.clone().threads(1), problem);
            assert!(
                part == list(&solver.clone().threads(3).simd(false), problem),
                "{solver:?}"
            );
            assert_eq!(solver.count(problem).unwrap(), part.len() as u128);
            assert!(
                !part.is_empty() && part.into_iter().all(|solution| all.insert(solution)),
                "{solver:?}"
            );
        }
        assert_eq!(total, all.len() as u128, "{engine}");
    }
}

#[test]
fn shards_are_balanced() {
    let problem = Problem::new(Kind::Wide.values(12_000, 1));
    for engine in engines(false) {
        let work = |index| {
            let monitor = Monitor::new();
            let _ = Solver::new()
                .engine(engine)
                .shard(Shard::new(index, 4).unwrap())
                .monitor(&monitor)
                .count(&problem)
                .unwrap();
            monitor.stats().counters.candidates
        };
        let works = [1, 2, 3, 4].map(work);
        assert!(
            2 * works.iter().max().unwrap() < 3 * works.iter().min().unwrap(),
            "{engine}: {works:?}"
        );
    }
}

#[test]
fn the_planner_follows_range_size_and_question() {
    let chosen = |kind: Kind, n, finds: bool| {
        let (monitor, problem) = (Monitor::new(), Problem::new(kind.values(n, 1)));
        let solver = Solver::new().monitor(&monitor);
        assert!(if finds {
            solver.find(&problem).unwrap().is_some()
        } else {
            solver.count(&problem).unwrap() != 0
        });
        monitor.stats().engine
    };
    assert_eq!(chosen(Kind::Wide, 20_000, false), "fingerprint");
    assert_eq!(chosen(Kind::Wide, 20, false), "quadratic");
    for kind in [Kind::Dense, Kind::Progression, Kind::Outlier] {
        assert_eq!(chosen(kind, 20_000, false), "convolution");
    }
    assert_ne!(chosen(Kind::Dense, 20_000, true), "convolution");
}

#[test]
fn a_hopeless_job_is_refused_with_its_size_unless_a_solution_is_at_hand() {
    let problem = Problem::new(Kind::NoSolution.values(50_000, 1)).terms(8);
    let refusal = Solver::new().count(&problem).unwrap_err();
    assert!(
        matches!(&refusal, Error::TooLarge(size) if size.contains("2.6e17") && size.contains("years")),
        "{refusal}"
    );
    assert!(matches!(
        Solver::new().for_each(&problem, |_| ControlFlow::Break(())),
        Err(Error::TooLarge(_))
    ));
    let crowded = Problem::new(
        Kind::NoSolution
            .values(50_000, 1)
            .iter()
            .map(|value| value >> 28)
            .collect::<Vec<i64>>(),
    )
    .terms(8);
    let found = Solver::new().find(&crowded).unwrap().unwrap();
    assert_eq!(
        found
            .values()
            .iter()
            .map(|value| value.to_i128().unwrap())
            .sum::<i128>(),
        0
    );
}

#[test]
fn engines_refuse_what_they_cannot_do() {
    let wide = Problem::new(Kind::Wide.values(100, 1));
    let refusal = |engine, problem: &Problem| {
        Solver::new()
            .engine(engine)
            .count(problem)
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(Engine::Convolution, &wide).contains("memory limit"));
    for engine in [Engine::Convolution, Engine::Fingerprint] {
        assert!(refusal(engine, &wide.clone().tolerance(1)).contains("tolerance"));
    }
}

#[test]
fn a_run_shows_progress_and_can_be_cancelled() {
    let problem = Problem::new(Kind::NoSolution.values(300_000, 1)).target(1);
    for (threads, lists) in [(1, false), (2, false), (1, true), (2, true)] {
        let monitor = Monitor::new();
        let solver = Solver::new()
            .engine(Engine::Quadratic)
            .threads(threads)
            .monitor(&monitor);
        std::thread::scope(|scope| {
            let run = scope.spawn(|| {
                if lists {
                    solver.for_each(&problem, |_| ControlFlow::Continue(()))
                } else {
                    solver.count(&problem).map(drop)
                }
            });
            while monitor.progress() == 0.0 && !run.is_finished() {
                std::thread::yield_now();
            }
            monitor.cancel();
            assert_eq!(run.join().unwrap(), Err(Error::Cancelled));
        });
        assert!(monitor.progress() > 0.0 && monitor.progress() < 1.0);
    }
}

#[test]
fn a_list_of_countless_solutions_starts_without_making_partial_sums() {
    let dense = Problem::new(Kind::Dense.values(20_000, 1));
    for k in 4..=7 {
        let (monitor, mut sums) = (Monitor::new(), Vec::new());
        let first = |solution: &threesum::Solution| {
            sums.push(
                solution
                    .values()
                    .iter()
                    .map(|value| value.to_i128().unwrap())
                    .sum::<i128>(),
            );
            ControlFlow::Break(())
        };
        Solver::new()
            .monitor(&monitor)
            .for_each(&dense.clone().terms(k), first)
            .unwrap();
        assert_eq!((sums, monitor.stats().engine), (vec![0], "convolution"));
    }
}
