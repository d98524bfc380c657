//! Real additive problems have their known answers, and take the work that they should, by the counters.

use crate::stopping::{drawn, with_work};
use std::collections::HashMap;
use threesum::{Count, Error, Monitor, Number, Problem, Solution, Solver, Stats, generate::Kind};

fn powers(power: u32, last: i64) -> Vec<i64> {
    (1..=last).map(|root| root.pow(power)).collect()
}

fn numbers(values: &[i64]) -> Vec<Number> {
    values.iter().copied().map(Number::from).collect()
}

fn sum(solution: &Solution) -> Number {
    (solution.values().iter()).fold(Number::default(), |sum, value| &sum + value)
}

fn stats(ask: impl FnOnce(Solver) -> Result<Count, Error>) -> Stats {
    let monitor = Monitor::new();
    ask(Solver::new().monitor(&monitor)).unwrap();
    monitor.stats()
}

#[test]
fn equal_sums_of_powers_take_less_work_than_another_target() {
    for (values, side, identities, trivial) in [
        (powers(4, 4000), 2, 86, 4000 * 4001 / 2),
        (powers(6, 400), 3, 56, 400 * 401 * 402 / 6),
    ] {
        let problem = Problem::new(values).coefficients([vec![1; side], vec![-1; side]].concat());
        let (_, usual) = with_work(|solver| solver.count(&problem.clone().target(1)));
        for (problem, expected) in [
            (problem.clone(), 2 * identities),
            (problem.clone().nontrivial(true), identities),
            (problem.clone().repeat(true), 2 * identities + trivial),
        ] {
            let (count, work) = with_work(|solver| solver.count(&problem));
            assert!(
                count == expected && 3 * work < 2 * usual,
                "{count} in {work} steps against {usual}"
            );
        }
    }
}

#[test]
fn the_additive_energy_makes_each_pair_once() {
    for seed in 0..3 {
        let values = drawn(1500, 0..=1_000_000_000, seed);
        let mut sums = Vec::from_iter(
            values
                .iter()
                .flat_map(|one| values.iter().map(move |other| one + other)),
        );
        sums.sort_unstable();
        let energy: usize = sums.chunk_by(i64::eq).map(|equal| equal.len().pow(2)).sum();
        let problem = Problem::from_lists(vec![values; 4]).coefficients([1, -1, 1, -1]);
        let (count, work) = with_work(|solver| solver.count(&problem));
        assert!(
            count == energy as u128 && work < 1500 * 800,
            "{count} in {work} steps"
        );
    }
}

#[test]
fn the_closest_sum_of_equal_sides_takes_no_more_work_than_that_of_four_terms() {
    for seed in 0..3 {
        let values = Problem::new(Kind::NoSolution.values(1000, seed)).closest(true);
        let (_, usual) = with_work(|solver| solver.closest_sum(&values.clone().terms(4)));
        let (_, work) =
            with_work(|solver| solver.closest_sum(&values.coefficients([1, 1, -1, -1])));
        assert!(work <= usual, "{work} against {usual}");
    }
}

#[test]
fn a_goldbach_table_takes_a_few_steps_for_each_target() {
    let is_prime = |&number: &i64| (2..=number.isqrt()).all(|divisor| number % divisor != 0);
    let primes = Vec::from_iter((2..100_000).filter(is_prime));
    let problem = Problem::new(&primes[..]).terms(2).repeat(true);
    let evens = numbers(&Vec::from_iter((4..=100_000).step_by(2)));
    let (counts, work) = with_work(|solver| solver.count_targets(&problem, &evens));
    assert!(counts[counts.len() - 1] == 810 && work == 0, "{work}");
    let (found, work) = with_work(|solver| solver.find_targets(&problem, &evens));
    assert!(
        found.iter().flatten().map(sum).eq(evens) && work < 20 * 50_000,
        "{work}"
    );

    // Most odd targets have no solution, though every estimate gives them hundreds.
    let monitor = Monitor::new();
    let all = numbers(&Vec::from_iter(4..100_000));
    let found = Solver::new()
        .monitor(&monitor)
        .find_targets(&problem, &all)
        .unwrap();
    let expected = (4..100_000).filter(|target| target % 2 == 0 || is_prime(&(target - 2)));
    assert!(
        found
            .iter()
            .flatten()
            .map(sum)
            .eq(expected.map(Number::from))
    );
    assert!(
        monitor.stats().counters.tasks < 10_000,
        "{}",
        monitor.stats()
    );
}

#[test]
fn scattered_targets_share_one_search() {
    for (seed, (n, k, most_work)) in (0..).zip([(3000, 2, 5_000_000), (200, 3, 2_000_000)]) {
        let values = Kind::NoSolution.values(n, seed);
        let made = |first: usize| {
            (0..k)
                .map(|term| values[(first + term * (1 + first / 200)) % n as usize])
                .sum::<i64>()
        };
        let targets = Vec::from_iter((0..5000).map(|first| made(first) + first as i64 % 2));
        let mut expected: HashMap<i64, u128> = targets.iter().map(|&target| (target, 0)).collect();
        for (one, other) in
            (0..values.len()).flat_map(|one| (0..one).map(move |other| (one, other)))
        {
            for third in if k == 2 { &[0][..] } else { &values[..other] } {
                expected
                    .entry(values[one] + values[other] + third)
                    .and_modify(|count| *count += 1);
            }
        }
        let problem = Problem::new(values).terms(k);
        let monitor = Monitor::new();
        let counts = Solver::new()
            .monitor(&monitor)
            .count_targets(&problem, &numbers(&targets));
        assert_eq!(
            counts.unwrap(),
            Vec::from_iter(targets.iter().map(|target| expected[target]))
        );
        let counters = monitor.stats().counters;
        assert!(
            counters.tasks < 100 && counters.enumerated < most_work,
            "{}",
            monitor.stats()
        );
    }
}

#[test]
fn two_runs_of_close_targets_take_a_search_each() {
    let problem = Problem::new(drawn(100_000, 0..=1 << 36, 1)).terms(2);
    let targets = numbers(&Vec::from_iter(
        (0..4000).map(|place| (1 << 36) + ((place % 2) << 33) + place),
    ));
    let stats = stats(|solver| Ok(solver.count_targets(&problem, &targets)?.into_iter().sum()));
    assert!(
        stats.counters.tasks < 50 && stats.estimate.as_millis() < 5,
        "{stats}"
    );
}

#[test]
fn clusters_are_cut_apart() {
    for seed in 0..4 {
        let stats =
            stats(|solver| solver.count(&Problem::new(Kind::Clusters.values(1 << 15, seed))));
        assert!(stats.reason.contains("pieces"), "{stats}");
    }
}

/// Up to a dozen huge values are cut off. With more, the pass over all sizes meets countless solutions, and
/// must be given up.
#[test]
fn the_fewest_terms_are_found_among_many_huge_values() {
    for (seed, huge) in (0..).zip([11, 11, 12, 18]) {
        let mut small = drawn(if huge > 12 { 30 } else { 50 }, 1..=99, seed);
        let huge = drawn(huge, 1 << 40..=1 << 41, seed);
        small.sort_unstable();
        // No other nine values make this much.
        let target: i64 = huge[..5].iter().chain(small.iter().rev().take(9)).sum();
        let problem = Problem::new([small, huge].concat())
            .term_range(..)
            .target(target);
        let (found, work) = with_work(|solver| solver.find(&problem));
        let found = found.unwrap();
        assert!(
            found.values().len() == 14 && sum(&found) == target.into() && work < 200_000_000,
            "{work}"
        );
    }
}

#[test]
fn a_range_is_refused_once_with_the_memory_that_all_its_sizes_need() {
    let inverse_square = |root: i64| format!("1/{}", root * root).parse::<Number>().unwrap();
    let problem = Problem::new((2..=80).map(inverse_square).collect::<threesum::List>());
    let problem = problem
        .term_range(..)
        .target("1/2".parse::<Number>().unwrap());
    let Err(Error::MemoryLimit { least, .. }) = Solver::new().count(&problem) else {
        panic!("it was not refused");
    };
    // Progress shows that it has started.
    let monitor = Monitor::with_listener(Monitor::cancel);
    let outcome = Solver::new()
        .memory_limit(least)
        .monitor(&monitor)
        .count(&problem);
    assert_eq!(outcome, Err(Error::Cancelled));
}

#[test]
fn a_tiny_problem_is_not_planned_and_counts_no_cores() {
    let stats = stats(|solver| solver.count(&Problem::new(drawn(10, -50..=50, 1))));
    assert!(
        stats.engine == "backtracking" && stats.counters.tasks == 1 && stats.threads == 1,
        "{stats}"
    );
}

#[test]
fn a_problem_that_is_asked_again_gives_the_answers_of_a_new_one() {
    let fractions = (1..40).map(|place| {
        format!("{}/{}", place % 7 - 3, 999_000 + place)
            .parse::<Number>()
            .unwrap()
    });
    for list in [
        fractions.collect::<threesum::List>(),
        drawn(40, -30..=30, 1).into(),
    ] {
        let asked = Problem::new(list.clone());
        let pair = &list.get(0).unwrap() + &list.get(1).unwrap();
        let hair: Number = "1e-90".parse().unwrap();
        let changes: [&dyn Fn(Problem) -> Problem; 6] = [
            &|problem| problem.terms(2).target(pair.clone()),
            &|problem| problem.terms(2).target(&pair + &hair),
            &|problem| problem.terms(4).max(0),
            &|problem| problem.quantities(vec![2; list.len()]).max(0),
            &|problem| problem.coefficients([2, -1, 1]).max(0),
            &|problem| problem.max(0).unique(true),
        ];
        for change in changes {
            let count = |problem| Solver::new().count(&change(problem)).unwrap();
            assert_eq!(count(asked.clone()), count(Problem::new(list.clone())));
        }
    }
}
