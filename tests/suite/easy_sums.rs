//! Subset sums with countless solutions or a short proof are answered with little work, on several seeds.

use crate::stopping::{drawn, tiers, with_work};
use threesum::{ErrorKind, Monitor, Number, Problem, Solution, Solver, generate::Kind};

/// A tenth of a second's worth of partial sums.
const LITTLE_WORK: u64 = 60_000_000;

#[track_caller]
fn found(problem: &Problem) -> Option<Solution> {
    let (found, work) = with_work(|solver| solver.find(problem));
    assert!(work < LITTLE_WORK, "{work}");
    found
}

#[track_caller]
fn closest(problem: &Problem) -> i128 {
    let (sum, work) = with_work(|solver| solver.closest_sum(problem));
    assert!(work < LITTLE_WORK, "{work}");
    sum.unwrap().to_i128().unwrap()
}

fn sum(solution: &Solution) -> i128 {
    solution
        .values()
        .iter()
        .map(|value| value.to_i128().unwrap())
        .sum()
}

fn any_of(values: &[i64], sign: i64) -> Problem {
    Problem::new(Vec::from_iter(values.iter().map(|value| sign * value))).term_range(..)
}

fn seeds_and_signs() -> impl Iterator<Item = (u64, i64)> {
    (0..4).zip([1, -1, -1, 1])
}

#[test]
fn plentiful_solutions_have_hardly_more_terms_than_the_largest_values_need() {
    for (seed, sign) in seeds_and_signs() {
        for (n, range, target) in [
            (900, -200_000_000..=500_000_000, 18_000_000_000),
            (220, 1..=1_000_000_000, 25_000_000_000),
            (9000, 1..=1_000_000, 2_200_000_000),
            (60_000, 1..=1000, 7_000_001),
        ] {
            let mut values = drawn(n, range, seed);
            let solution = found(&any_of(&values, sign).target(sign * target)).unwrap();
            values.sort_unstable_by_key(|value| -value);
            let totals = values.iter().scan(0, |total, value| {
                *total += value;
                Some(*total)
            });
            let needed = 1 + totals.take_while(|&total| total < target).count();
            assert_eq!(sum(&solution), (sign * target).into());
            assert!((needed..=needed + 1).contains(&solution.values().len()));
        }
    }
}

#[test]
fn a_large_fixed_k_and_floats_in_a_window_are_found() {
    for (seed, sign) in seeds_and_signs() {
        let problem = any_of(&drawn(800, -200_000_000..=500_000_000, seed), sign)
            .terms(13 + 9 * seed as usize);
        assert_eq!(
            sum(&found(&problem.target(sign * 200_000_000)).unwrap()),
            (sign * 200_000_000).into()
        );
        let floats: Vec<f64> = drawn(120, 1..=1 << 53, seed)
            .iter()
            .map(|&bits| (sign * bits) as f64 / 2_f64.powi(53))
            .collect();
        let problem = Problem::new(threesum::List::from_floats(&floats).unwrap()).term_range(..);
        let solution = found(
            &problem
                .target(sign * 33)
                .tolerance("0.001".parse::<Number>().unwrap()),
        )
        .unwrap();
        assert!(
            (solution
                .values()
                .iter()
                .map(Number::to_f64)
                .sum::<f64>()
                .abs()
                - 33.0)
                .abs()
                < 0.00101
        );
    }
}

#[test]
fn bounds_and_residues_settle_what_they_can() {
    for (seed, sign) in seeds_and_signs() {
        let mut sevens = Vec::from_iter(
            drawn(250, -10_000_000..=100_000_000, seed)
                .iter()
                .map(|value| 7 * value),
        );
        sevens.extend([1_234_570, 777_778]);
        assert_eq!(
            found(&any_of(&sevens, sign).target(sign * 7_000_000_005)),
            None
        );

        let mut doubling: Vec<i128> = Vec::new();
        for more in drawn(90, 1..=1000, seed) {
            doubling.push(doubling.iter().sum::<i128>() + i128::from(more));
        }
        let target: i128 = doubling.iter().step_by(3).sum();
        assert_eq!(
            found(&Problem::new(doubling).term_range(..).target(target))
                .unwrap()
                .values()
                .len(),
            30
        );
    }
}

#[test]
fn the_closest_sum_is_found_across_gaps_lattices_and_tiers() {
    for (seed, sign) in seeds_and_signs() {
        let mut values = drawn(120, 1..=10_000, seed);
        let all: i64 = values.iter().sum();
        values.push(60_000_000_000);
        assert_eq!(
            closest(&any_of(&values, sign).target(sign * 20_000_000_000)),
            (sign * all).into()
        );

        let mut whole =
            Vec::from_iter(drawn(280, 1..=50_000, seed).iter().map(|value| 100 * value));
        whole.extend([1234, 50]);
        assert_eq!(
            closest(&any_of(&whole, sign).target(sign * 9_000_077)),
            (sign * 9_000_084).into()
        );

        let nearest = closest(
            &any_of(&tiers(1200, seed), sign)
                .terms(4)
                .target(sign * 13_000_000_000),
        );
        assert!(
            (nearest.abs() - 12_000_008_000).abs() < 300
                || (nearest.abs() - 14_000_000_000).abs() < 300,
            "{nearest}"
        );
    }
}

/// Finds a solution with the sum of the first `terms` values, and with no more terms than those.
#[track_caller]
fn assert_finds_planted(problem: Problem, values: &[i64], terms: usize, sign: i64) {
    let target = sign * values[..terms].iter().sum::<i64>();
    let solution = found(&problem.target(target)).unwrap();
    assert_eq!(sum(&solution), target.into());
    assert!(solution.values().len() <= terms);
}

#[test]
fn tiers_outliers_and_long_tails_do_not_hide_plentiful_solutions() {
    for (seed, sign) in seeds_and_signs() {
        for (n, terms) in [(40, 20), (300, 150)] {
            let values = tiers(n, seed);
            assert_finds_planted(any_of(&values, sign), &values, terms, sign);
        }
        let mut values = drawn(2000, -1000..=1000, seed);
        values
            .iter_mut()
            .step_by(33)
            .for_each(|value| *value *= 10_000);
        assert_finds_planted(any_of(&values, sign).terms(1000), &values, 1000, sign);

        let scales = drawn(2000, 0..=9, seed + 9)
            .into_iter()
            .zip(drawn(2000, 0..=9, seed + 5));
        let values = drawn(2000, -3000..=3000, seed).into_iter().zip(scales);
        let values = Vec::from_iter(values.map(|(value, (one, other))| value << (one + other) | 1));
        for terms in [5, 900] {
            assert_finds_planted(any_of(&values, sign).terms(terms), &values, terms, sign);
        }
    }
}

#[test]
fn many_repeats_of_few_values_fit_the_default_memory() {
    for (seed, sign) in seeds_and_signs() {
        let values = drawn(20, 1..=100_000_000, seed);
        assert_finds_planted(
            any_of(&values, sign).terms(19).repeat(true),
            &values,
            19,
            sign,
        );
    }
}

#[test]
fn a_target_near_the_least_sum_makes_only_the_partial_sums_below_it() {
    let values = drawn(60, 1..=1_000_000_000, 1);
    let problem = any_of(&values, 1).target(values.iter().sum::<i64>() / 9);
    let (_, work) = with_work(|solver| solver.count(&problem));
    assert!(work < LITTLE_WORK, "{work}");
}

#[test]
fn a_solution_in_hand_is_told_of_and_first_gives_it() {
    // Sixty of these make every sum near zero, but proving that ten cannot is out of reach.
    let problem = any_of(&drawn(3000, -(1 << 58)..=1 << 58, 1), 1)
        .target(12_345)
        .tolerance(1 << 8);
    let monitor = Monitor::with_listener(|monitor| {
        if !monitor.notes().is_empty() {
            monitor.cancel();
        }
    });
    let outcome = Solver::new().monitor(&monitor).find(&problem);
    assert!(
        format!("{outcome:?} {:?}", monitor.notes()).contains("Solver::first"),
        "{outcome:?}"
    );
    assert!(
        (sum(&Solver::new().first(true).find(&problem).unwrap().unwrap()) - 12_345).abs() <= 1 << 8
    );
}

#[test]
fn a_truly_hard_job_is_refused_with_its_size() {
    let wide = |seed| {
        Kind::Wide
            .values(130, seed)
            .into_iter()
            .map(|value| Number::from(value.abs()))
    };
    let shift = Number::from(1_i128 << 70);
    let values: Vec<Number> = wide(1)
        .zip(wide(2))
        .zip(wide(3))
        .map(|((a, b), c)| &(&(&(&a * &shift) + &b) * &shift) + &c)
        .collect();
    let target = values[..65]
        .iter()
        .fold(Number::from(1), |sum, value| &sum + value);
    let monitor = Monitor::new();
    let problem = Problem::new(threesum::List::from_numbers(values).unwrap())
        .term_range(..)
        .target(target);
    let refusal = Solver::new().monitor(&monitor).count(&problem).unwrap_err();
    assert!(
        refusal.kind() == ErrorKind::TooLarge && refusal.to_string().contains("partial sums"),
        "{refusal}"
    );
    assert_eq!(monitor.stats().counters.enumerated, 0);
}
