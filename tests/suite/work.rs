//! Work by its counters, never by the clock: jobs stay near their estimates, and shards near their shares.

use crate::common::{engines, list};
use crate::stopping::{drawn, tiers};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::IndexedRandom};
use std::ops::ControlFlow;
use threesum::{Count, Engine, Error, Monitor, Problem, Shard, Solver, Stats, generate::Kind};

/// The planner prices nothing that is enumerated below 6 ns, so this allows it to be off twelvefold.
const STEPS_PER_ESTIMATED_NANOSECOND: f64 = 2.0;
/// Steps that may be spent on each solution that is listed, and on any job.
const STEPS_PER_SOLUTION: f64 = 64.0;
const FREE_STEPS: f64 = 5000.0;

fn shard(index: u32, count: u32) -> Solver {
    Solver::new().shard(Shard::new(index, count).unwrap())
}

fn counted(solver: &Solver, problem: &Problem) -> (Count, Stats) {
    let monitor = Monitor::new();
    (
        solver.clone().monitor(&monitor).count(problem).unwrap(),
        monitor.stats(),
    )
}

#[track_caller]
fn assert_within_estimate(stats: &Stats, solutions: usize, what: &dyn std::fmt::Debug) {
    let allowed = STEPS_PER_ESTIMATED_NANOSECOND * stats.estimate.as_nanos() as f64
        + STEPS_PER_SOLUTION * solutions as f64
        + FREE_STEPS;
    assert!(
        stats.counters.enumerated as f64 <= allowed,
        "{solutions} solutions of {what:?}\n{stats}"
    );
}

#[test]
fn work_stays_within_a_factor_of_the_estimate_plus_the_output() {
    /// A list is cut off here.
    const MOST_LISTED: usize = 20_000;
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(12);
    for _ in 0..120 {
        let k = rng.random_range(2..=10_usize);
        let kinds = *[1, 1, 2, k.min(5)].choose(rng).unwrap();
        let coefficients: Vec<i64> = (0..k).map(|term| [1, -1, 2, 3, 0][term % kinds]).collect();
        let n = rng.random_range(k - 1..=k + if kinds > 1 { 24 / k } else { 72 / k });
        let (spread, step) = (
            *[4, 40, 1 << 50].choose(rng).unwrap(),
            *[0, 1 << 52].choose(rng).unwrap(),
        );
        let values: Vec<i64> = (0..n)
            .map(|_| rng.random_range(-spread..=spread) + step * rng.random_range(-1..=1))
            .collect();
        let target: i64 = coefficients
            .iter()
            .zip(&values)
            .map(|(coefficient, value)| coefficient * value)
            .sum();
        let tolerance = *[0, 0, 3, spread, 1 << 58].choose(rng).unwrap();
        let problem = Problem::new(values)
            .coefficients(coefficients)
            .target(target)
            .tolerance(tolerance)
            .unique(true);
        let shards = *[1, 1, 2, 5].choose(rng).unwrap();
        let solver = shard(rng.random_range(1..=shards), shards).threads(1);
        let (count, stats) = counted(&solver, &problem);
        assert_within_estimate(&stats, 0, &(&problem, shards));
        let (monitor, mut listed) = (Monitor::new(), 0);
        let visit = |_: &_| {
            listed += 1;
            if listed < MOST_LISTED {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        solver.monitor(&monitor).for_each(&problem, visit).unwrap();
        assert_eq!(
            count.to_u128().unwrap().min(MOST_LISTED as u128),
            listed as u128,
            "{problem:?}"
        );
        assert_within_estimate(&monitor.stats(), listed, &(&problem, shards));
    }
}

fn up_to(last: i64) -> Problem {
    Problem::new((1..=last).collect::<Vec<_>>())
}

#[test]
fn jobs_with_hardly_more_values_than_terms_are_quick() {
    for engine in engines() {
        let monitor = Monitor::new();
        let problem = up_to(16).terms(12).target(100).tolerance(1000);
        assert_eq!(
            list(&Solver::new().engine(engine).monitor(&monitor), &problem).len(),
            1820
        );
        let most = if engine == Engine::Auto {
            20_000
        } else {
            1_000_000
        };
        assert!(
            monitor.stats().counters.enumerated < most,
            "{}",
            monitor.stats()
        );
    }
    let (count, stats) = counted(&Solver::new(), &up_to(11).coefficients(1..=12).target(500));
    assert!(count == 0 && stats.counters.enumerated == 0);
}

#[test]
fn a_count_that_would_visit_countless_tuples_is_refused_with_their_number() {
    let refusal = Solver::new()
        .count(&up_to(100).coefficients(1..=10).target(2700))
        .unwrap_err();
    assert!(
        matches!(&refusal, Error::TooLarge(size) if size.contains("e16 tuples")),
        "{refusal}"
    );
}

/// The counts of all shards add up; returns each one's statistics, after the whole job's.
fn sharded(solver: &Solver, problem: &Problem, shards: u32) -> (Stats, Vec<Stats>) {
    let (whole, stats) = counted(solver, problem);
    let part = |index| {
        counted(
            &solver.clone().shard(Shard::new(index, shards).unwrap()),
            problem,
        )
    };
    let (counts, parts): (Vec<Count>, Vec<Stats>) = (1..=shards).map(part).unzip();
    assert_eq!(counts.into_iter().sum::<Count>(), whole);
    (stats, parts)
}

#[test]
fn shards_are_balanced() {
    // Solutions are spread over all units, and every engine and instruction set visits each once.
    let problem = Problem::new(Kind::Dense.values(1_000_000, 1)[..9000].to_vec());
    for engine in engines() {
        let (_, parts) = sharded(&Solver::new().engine(engine), &problem, 4);
        let work: Vec<u64> = parts
            .iter()
            .map(|stats| stats.counters.enumerated)
            .collect();
        assert!(
            2 * work.iter().max().unwrap() < 3 * work.iter().min().unwrap(),
            "{engine}: {work:?}"
        );
    }
}

#[test]
fn no_shard_works_more_than_the_whole_job() {
    let clusters: Vec<i64> = (0..120)
        .map(|place| (place % 3 - 1) * 1_000_000_000_000_000 + place / 3 - 20)
        .collect();
    let (whole, parts) = sharded(&Solver::new(), &Problem::new(clusters).terms(6), 16);
    for part in parts {
        assert!(
            part.counters.enumerated <= whole.counters.enumerated,
            "{part}\n\n{whole}"
        );
    }
}

/// The counted work of the search itself. Pieces of an odd k make the same partial sums many times.
#[cfg(feature = "g4")]
fn work(stats: &Stats) -> u64 {
    let counters = stats.counters;
    if stats.engine == "meeting" {
        counters.enumerated
    } else {
        counters.candidates + counters.box_visits
    }
}

#[test]
#[cfg(feature = "g4")]
fn shards_of_windows_and_more_terms_do_their_share_of_the_counted_work() {
    let wide = |n| Problem::new(Kind::Wide.values(n, 1));
    let boxes = || Solver::new().box_size(4);
    for (solver, problem) in [
        (boxes(), wide(6000)),
        (boxes(), wide(6000).tolerance(1_i64 << 57)),
        (Solver::new(), wide(20_000).tolerance(1_i64 << 33)),
        (
            Solver::new().engine(Engine::Fingerprint),
            wide(500).terms(5),
        ),
        (Solver::new(), wide(2500).terms(4)),
    ] {
        let (whole, parts) = sharded(&solver, &problem, 8);
        assert!(work(&whole) > 1000, "{whole}");
        for part in parts {
            assert!(3 * work(&part) <= work(&whole), "{part}\n\n{whole}");
        }
    }
    // Here `auto` may give shards other engines than the whole, whose counters do not compare.
    for n in [500, 1200] {
        let (whole, parts) = sharded(&Solver::new(), &wide(n).terms(5), 8);
        for part in parts {
            assert!(3 * part.estimate <= whole.estimate, "{part}\n\n{whole}");
            assert_within_estimate(&part, 0, &n);
        }
    }
}

#[test]
fn shards_of_subsets_count_what_they_list() {
    for seed in 0..3 {
        let problem = Problem::new(tiers(36, seed))
            .term_range(..)
            .target(61_000_017_000_i64);
        let (_, parts) = sharded(&Solver::new(), &problem, 3);
        for (index, part) in (1..).zip(parts) {
            let listed = shard(index, 3).solutions(&problem).count();
            assert!(listed > 0, "{part}");
            assert_eq!(
                shard(index, 3).count(&problem).unwrap(),
                listed as u128,
                "{part}"
            );
        }
    }
}

#[test]
fn shards_of_subsets_add_up_where_weights_are_split_into_digits() {
    let values = drawn(12, 1..=1 << 40, 1);
    let problem = Problem::new(values.clone())
        .quantities(vec![20; 12])
        .term_range(..);
    let problem = problem
        .target(10 * values.iter().sum::<i64>())
        .tolerance(1 << 10);
    let (whole, parts) = sharded(&Solver::new(), &problem, 2);
    assert!(
        parts.iter().all(|part| part.engine == "quarters"),
        "{whole}"
    );
}

/// Solutions are many enough that counting them by pieces beats visiting them.
#[test]
fn pieces_count_what_they_list_and_list_each_solution_once() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(3);
    let mut values =
        |n, reach: i64| Vec::from_iter((0..n).map(|_| rng.random_range(-reach..=reach)));
    for (lists, coefficients, window, repeat) in [
        (vec![values(900, 700)], vec![1, -2, 3], 40..=40, false),
        (vec![values(1200, 1500)], vec![-1, -1, 2], 0..=0, true),
        (vec![values(220, 200)], vec![1, 1, -1, -1], 0..=0, false),
        (
            vec![values(190, 1 << 50)],
            vec![1, 1, 1],
            i64::MIN..=-(1 << 49),
            false,
        ),
        (
            vec![values(900, 500), values(800, 900), values(700, 600)],
            vec![1, -1, 1],
            0..=0,
            false,
        ),
    ] {
        let problem = Problem::from_lists(lists.clone()).coefficients(coefficients.clone());
        let problem = problem
            .min(*window.start())
            .max(*window.end())
            .repeat(repeat);
        let (_, parts) = sharded(&Solver::new(), &problem, 3);
        let whole = Solver::new().count(&problem).unwrap().to_u128().unwrap() as usize;
        let mut seen: Vec<u64> = Vec::new();
        for (index, part) in (1..).zip(parts) {
            let (solver, before) = (shard(index, 3), seen.len());
            let visit = |solution: &threesum::Solution| {
                let terms = solution
                    .positions()
                    .iter()
                    .zip(lists.iter().cycle())
                    .zip(&coefficients);
                assert!(
                    window.contains(
                        &terms
                            .map(|((&position, list), factor)| factor * list[position])
                            .sum()
                    )
                );
                seen.push(
                    solution
                        .positions()
                        .iter()
                        .fold(0, |code, &position| code << 16 | position as u64),
                );
                ControlFlow::Continue(())
            };
            solver.for_each(&problem, visit).unwrap();
            let listed = seen.len() - before;
            assert_eq!(solver.count(&problem).unwrap(), listed as u128, "{part}");
            assert!(5 * listed > whole, "{listed} of {whole}\n{part}");
            assert!(
                part.counters.enumerated < listed as u64 / 4,
                "{listed} solutions\n{part}"
            );
        }
        seen.sort_unstable();
        seen.dedup();
        assert_eq!(seen.len(), whole);
    }
}

#[test]
fn two_shards_divide_the_solutions_of_a_convolution() {
    let problem = Problem::new(Kind::Dense.values(250_000, 1));
    let whole = Solver::new().count(&problem).unwrap().to_u128().unwrap();
    for index in 1..=2 {
        let (count, stats) = counted(&shard(index, 2), &problem);
        assert!(
            stats.engine == "convolution" && 4 * count.to_u128().unwrap() > whole,
            "{count} of {whole}\n{stats}"
        );
    }
}

#[test]
#[cfg(feature = "g4")]
fn a_named_engine_that_is_far_slower_gets_a_note() {
    for (n, k, notes) in [(250, 5, 1), (250, 3, 0)] {
        let (_, stats) = counted(
            &Solver::new().engine(Engine::GoldSharir),
            &Problem::new(Kind::Wide.values(n, 1)).terms(k),
        );
        assert_eq!(
            stats
                .notes
                .iter()
                .filter(|note| note.contains("ten times"))
                .count(),
            notes
        );
    }
}

#[test]
fn shards_divide_a_count_that_visits_terms_without_a_coefficient() {
    let problem = Problem::new([-1, -3, 4, -4, 0, -4, -2, -3, -2, 2, -2, -1])
        .coefficients([1, -1, 2, 3, 0, 1, -1, 2, 3, 0, 1, -1])
        .target(-17)
        .tolerance(1_i64 << 58)
        .unique(true);
    let count = |solver: Solver| solver.count(&problem).unwrap().to_u128().unwrap();
    let parts = Vec::from_iter((1..=5).map(|index| count(shard(index, 5))));
    let whole = count(Solver::new());
    assert_eq!(parts.iter().sum::<u128>(), whole);
    assert!(parts.iter().all(|part| 3 * part < whole), "{parts:?}");
}

#[test]
fn shards_divide_a_list_that_terms_without_a_coefficient_make_long() {
    let values = Kind::Wide.values(300, 1);
    let problem = Problem::new(values.clone()).coefficients([1, 1, 0, 0]);
    let problem = problem.target(values[0] + values[1]);
    let lengths = Vec::from_iter((1..=3).map(|index| list(&shard(index, 3), &problem).len()));
    assert_eq!(lengths.iter().sum::<usize>(), 298 * 297 / 2);
    assert!(
        lengths.iter().all(|length| 3 * length < 298 * 297),
        "{lengths:?}"
    );
}

#[test]
fn a_long_list_is_divided_though_its_count_gains_little() {
    let problem = Problem::new(Kind::Wide.values(100, 0)).terms(6).max(0);
    let whole = Solver::new().count(&problem).unwrap().to_u128().unwrap();
    for index in 1..=2 {
        let (part, stats) = counted(&shard(index, 2), &problem);
        assert!(
            4 * part.to_u128().unwrap() > whole,
            "{part} of {whole}\n{stats}"
        );
    }
}

#[test]
fn a_long_list_of_equal_values_says_that_it_is_not_divided() {
    let (monitor, zeros) = (Monitor::new(), Problem::new(vec![0; 10_000]));
    shard(1, 4)
        .monitor(&monitor)
        .for_each(&zeros, |_| ControlFlow::Break(()))
        .unwrap();
    assert!(monitor.stats().notes[0].contains("same values"));
}

#[test]
fn a_job_that_shards_cannot_divide_says_so() {
    let (_, parts) = sharded(&Solver::new(), &up_to(100).term_range(..).target(2525), 2);
    assert!(
        parts
            .iter()
            .all(|stats| stats.notes[0].contains("cannot divide"))
    );
}

#[test]
fn shards_add_up_under_different_memory_limits() {
    let (progression, wide) = (
        Kind::Progression.values(200, 34),
        Kind::Dense.values(200_000, 3)[..150].to_vec(),
    );
    for (values, k) in [
        (&progression[..], 4),
        (&progression[..60], 5),
        (&wide, 4),
        (&wide[..70], 5),
        (&wide[..50], 6),
    ] {
        for (engine, tolerance) in [
            (Engine::Fingerprint, 0),
            (Engine::Auto, 0),
            (Engine::Auto, 3000),
        ] {
            let problem = Problem::new(values).terms(k).tolerance(tolerance);
            let count = |index, memory| {
                shard(index, 2)
                    .engine(engine)
                    .memory_limit(memory)
                    .count(&problem)
                    .unwrap()
            };
            assert_eq!(count(2, 300_000), count(2, 1 << 30), "k = {k}, {engine}");
            assert_eq!(
                count(1, 1 << 32) + count(2, 300_000),
                Solver::new().count(&problem).unwrap()
            );
        }
    }
    let problem = Problem::new(progression).terms(4);
    let count = |index, memory| {
        shard(index, 2)
            .engine(Engine::Fingerprint)
            .memory_limit(memory)
            .count(&problem)
            .unwrap()
    };
    assert_eq!(
        count(1, 1 << 30) + count(2, 100_000),
        Solver::new().count(&problem).unwrap()
    );
}
