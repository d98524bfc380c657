//! Questions that stop early cost what their answers cost, by the counters; and every run can be cancelled.

use crate::common::{engines, list};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::ops::{ControlFlow, RangeInclusive};
use threesum::{Engine, Error, Monitor, Number, Problem, Solver, generate::Kind};

pub fn drawn(n: usize, range: RangeInclusive<i64>, seed: u64) -> Vec<i64> {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..n).map(|_| rng.random_range(range.clone())).collect()
}

/// Values a little above 1, 3 and 7 thousand million.
pub fn tiers(n: usize, seed: u64) -> Vec<i64> {
    let offsets = drawn(n, 0..=2000, seed).into_iter();
    let tiers = offsets.zip([1, 3, 7].into_iter().cycle());
    tiers
        .map(|(offset, tier)| tier * 1_000_000_000 + offset)
        .collect()
}

/// What `ask` gives on one thread, and the sums and candidates that it went through.
pub fn with_work<T>(ask: impl FnOnce(Solver) -> Result<T, Error>) -> (T, u64) {
    let monitor = Monitor::new();
    let answer = ask(Solver::new().threads(1).monitor(&monitor)).unwrap();
    let counters = monitor.stats().counters;
    (answer, counters.enumerated + counters.candidates)
}

#[test]
fn targets_together_take_no_more_work_than_one_by_one() {
    let problem = Problem::new(drawn(200, -90_000..=900_000, 5)).term_range(..);
    let targets: Vec<Number> = (1..=20).map(|place| Number::from(place * 90_000)).collect();
    let (together, work) = with_work(|solver| solver.find_targets(&problem, &targets));
    let alone = targets
        .iter()
        .map(|target| with_work(|solver| solver.find(&problem.clone().target(target.clone()))));
    let (found, works): (Vec<_>, Vec<u64>) = alone.unzip();
    // Alone, three terms go to an engine whose steps are not counted. Together they take one meeting, which
    // counts a key for each pair of values, and for each value with each target.
    let meeting = 200 * 199 / 2 + 200 * 20;
    assert!(
        work <= meeting + works.iter().sum::<u64>(),
        "{work} against {works:?}"
    );
    let terms = |found: &[Option<threesum::Solution>]| {
        Vec::from_iter(found.iter().map(|one| one.as_ref().unwrap().values().len()))
    };
    assert_eq!(terms(&together), terms(&found));
}

#[test]
fn the_first_of_countless_solutions_take_little_work() {
    for problem in [
        Problem::new(drawn(100_000, 1..=1_000_000_000, 1))
            .terms(2)
            .min(1_000_000_000),
        Problem::new(drawn(10_000, -90_000..=900_000, 2))
            .term_range(..)
            .target(450_000),
        Problem::new(drawn(10_000, -200_000_000..=500_000_000, 3))
            .terms(8)
            .target(190_000_000),
    ] {
        let (limited, work) = with_work(|solver| Ok(list(&solver.limit(5), &problem)));
        assert!(limited.len() == 5 && work < 2_000_000, "{work}");
        let (dropped, work) = with_work(|solver| {
            solver
                .solutions(&problem)
                .take(5)
                .collect::<Result<Vec<_>, _>>()
        });
        assert!(dropped == limited && work < 20_000_000, "{work}");
    }
}

#[test]
fn a_count_takes_no_more_work_than_its_list() {
    let problem = Problem::new(drawn(16, 5_700_000..=18_700_000, 4))
        .term_range(..=17)
        .repeat(true)
        .target(100_000_000)
        .tolerance(5000);
    let (count, counting) = with_work(|solver| solver.count(&problem));
    let (listed, listing) = with_work(|solver| Ok(list(&solver, &problem)));
    assert!(
        count == listed.len() as u128 && count != 0 && counting <= 2 * listing,
        "{counting} against {listing}"
    );
}

#[test]
fn every_method_shows_progress_and_can_be_cancelled() {
    let odd = |n| Problem::new(Kind::NoSolution.values(n, 1)).target(1);
    let named = engines().into_iter().map(|engine| (engine, odd(200_000)));
    let dense = Problem::new(Kind::Dense.values(200_000, 1)).terms(6);
    let others = [
        (Engine::Convolution, dense),
        (Engine::Auto, odd(60_000).terms(4).target(0)),
        (Engine::Auto, odd(64).term_range(..)),
    ];
    for (number, (engine, problem)) in named.chain(others).enumerate() {
        for lists in [false, true] {
            let monitor = Monitor::with_listener(|monitor| {
                if monitor.progress() > 0.0 {
                    monitor.cancel();
                }
            });
            let solver = Solver::new()
                .engine(engine)
                .threads(1 + (number + usize::from(lists)) % 2)
                .monitor(&monitor);
            let outcome = if lists {
                solver.for_each(&problem, |_| {
                    monitor.cancel();
                    ControlFlow::Continue(())
                })
            } else {
                solver.count(&problem).map(drop)
            };
            assert_eq!(outcome, Err(Error::Cancelled), "{engine}");
            assert!(monitor.progress() < 1.0, "{engine}: {}", monitor.stats());
        }
    }
}
