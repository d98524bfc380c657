//! Jobs on ledgers with credits, gaps and huge amounts take little work and little planning, by the counters.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::IndexedRandom};
use rand_distr::LogNormal;
use threesum::{Error, Monitor, Number, Problem, Solver, Stats};

const SEEDS: std::ops::Range<u64> = 0..10;

/// Amounts with a long tail around `usual`. Every third is round, and every fourth recurs.
fn amounts(rng: &mut Xoshiro256PlusPlus, rows: usize, usual: f64) -> Vec<i64> {
    let spread = LogNormal::new(usual.ln(), 1.2).unwrap();
    let mut amounts = Vec::new();
    for row in 0..rows {
        let amount = rng.sample(spread) as i64 + 1;
        amounts.push(match row {
            7.. if row % 4 == 0 => amounts[row % 7],
            _ if row % 3 == 0 => (amount / 500 + 1) * 500,
            _ => amount,
        });
    }
    amounts
}

fn with_stats<T>(ask: impl FnOnce(Solver) -> Result<T, Error>) -> (T, Stats) {
    let monitor = Monitor::new();
    let answer = ask(Solver::new().threads(1).monitor(&monitor)).unwrap();
    (answer, monitor.stats())
}

#[test]
fn many_targets_of_any_size_take_no_more_than_one_by_one() {
    for seed in SEEDS {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut values = amounts(rng, 130, 12_000.0);
        values.iter_mut().step_by(9).for_each(|value| *value *= -1);
        let target = |terms: usize| Number::from(values.sample(rng, 1 + terms % 6).sum::<i64>());
        let targets: Vec<Number> = (0..40).map(target).collect();
        let problem = Problem::new(values).term_range(..);
        let (found, together) = with_stats(|solver| solver.find_targets(&problem, &targets));
        let (mut tasks, mut enumerated) = (0, 0);
        for (target, found) in targets.iter().zip(found) {
            let (alone, stats) =
                with_stats(|solver| solver.find(&problem.clone().target(target.clone())));
            let (alone, found) = (alone.unwrap(), found.unwrap());
            let sum = (found.values().iter()).fold(Number::default(), |sum, value| &sum + value);
            assert_eq!(
                (found.values().len(), &sum),
                (alone.values().len(), target),
                "seed {seed}"
            );
            tasks += stats.counters.tasks;
            enumerated += stats.counters.enumerated;
        }
        let counters = together.counters;
        assert!(counters.enumerated <= enumerated, "seed {seed}: {together}");
        // Deciding against a shared search takes four plans, each of at most every size.
        assert!(
            counters.tasks <= tasks + 4 * 130,
            "seed {seed}: {tasks} tasks\n{together}"
        );
    }
}

#[test]
fn a_target_in_a_gap_between_huge_amounts_is_settled_without_a_search() {
    for (seed, sign) in SEEDS.zip([1, -1].into_iter().cycle()) {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut values = amounts(rng, 1300, 9000.0);
        let small: i64 = values.iter().sum();
        // Any two of these are far more than any one with all small amounts.
        let huge =
            Vec::from_iter((0..3 + seed % 3).map(|_| rng.random_range(4 * small..6 * small)));
        let nearest = sign * (huge.iter().max().unwrap() + small);
        values.extend(huge);
        let problem = Problem::new(Vec::from_iter(values.iter().map(|value| sign * value)));
        let problem = problem.term_range(..).target(nearest + sign * 54_321);

        let (found, stats) = with_stats(|solver| solver.find(&problem));
        let counters = stats.counters;
        assert!(
            found.is_none() && counters.tasks < 200 && counters.enumerated == 0,
            "{stats}"
        );

        let (found, stats) = with_stats(|solver| solver.find(&problem.closest(true)));
        assert_eq!(stats.closest, Some(nearest.into()));
        assert_eq!(found.unwrap().values().len(), 1301);
        let counters = stats.counters;
        assert!(
            counters.tasks < 10_000 && counters.enumerated < 100,
            "{stats}"
        );
    }
}

#[test]
fn a_count_with_huge_amounts_takes_tables_over_the_small_ones() {
    for seed in SEEDS {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let small = amounts(rng, 110, 900.0);
        // A huge amount occurs twice, and the third is a credit that nearly cancels it.
        let twice = rng.random_range(1_i64 << 40..1 << 41);
        let huge = [
            twice,
            twice,
            777 - twice,
            rng.random_range(1 << 42..1 << 43),
        ];
        let target = twice + small[..55].iter().sum::<i64>();
        let mut ways = vec![0_u128; small.iter().sum::<i64>() as usize + 1];
        ways[0] = 1;
        for &amount in &small {
            for sum in (amount as usize..ways.len()).rev() {
                ways[sum] += ways[sum - amount as usize];
            }
        }
        let left = |taken: usize| {
            target
                - (0..4)
                    .map(|bit| huge[bit] * (taken >> bit & 1) as i64)
                    .sum::<i64>()
        };
        let expected: u128 = (0..16)
            .filter_map(|taken| ways.get(usize::try_from(left(taken)).ok()?))
            .sum();
        let problem = Problem::new([&small[..], &huge].concat())
            .term_range(..)
            .target(target);
        let (count, stats) = with_stats(|solver| solver.count(&problem));
        assert_eq!(count, expected, "seed {seed}");
        assert!(
            stats.engine == "table" && stats.counters.enumerated == 0,
            "{stats}"
        );
        assert!(stats.counters.tasks < 1000, "{stats}");
    }
}

#[test]
fn a_window_with_every_sum_is_counted_without_a_search() {
    for (seed, k) in SEEDS.zip((4..9).cycle()) {
        let values = amounts(&mut Xoshiro256PlusPlus::seed_from_u64(seed), 2100, 9000.0);
        let problem = Problem::new(values).terms(k as usize).max(1_000_000_000);
        let (count, stats) = with_stats(|solver| solver.count(&problem));
        assert_eq!(
            count,
            (0..k).fold(1_u128, |ways, taken| ways * (2100 - taken) / (taken + 1))
        );
        assert!(
            stats.counters.enumerated == 0 && stats.counters.tasks < 50,
            "{stats}"
        );
    }
}
