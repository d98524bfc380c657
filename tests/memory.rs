//! The memory limit, against the bytes that are really allocated. One test, so that nothing else allocates.

use dashu_int::IBig;
use peak_alloc::PeakAlloc;
use threesum::{Engine, Error, List, Monitor, Number, Problem, Solver, generate::Kind};

#[global_allocator]
static ALLOCATOR: PeakAlloc = PeakAlloc;

/// Values whose every digit matters.
fn huge(n: u32, power: usize) -> List {
    let raised = |value: i64| {
        IBig::from(value)
            .pow(power)
            .to_string()
            .parse::<Number>()
            .unwrap()
    };
    Kind::NoSolution
        .values(n, 1)
        .into_iter()
        .map(raised)
        .collect()
}

/// Forty round amounts, whose sums lie on several lattices at once.
fn round() -> Problem {
    let amount = |(value, place): (i64, u32)| (value % 300 + 200) * 10_i64.pow(place % 6);
    Problem::new(Vec::from_iter(
        Kind::Wide.values(40, 1).into_iter().zip(0..).map(amount),
    ))
    .term_range(..)
}

#[test]
fn the_limit_holds_or_is_refused_with_the_least_that_would_do() {
    let wide = |n| Problem::new(Kind::Wide.values(n, 1));
    for (problem, input_bytes, limit) in [
        (wide(1200).terms(4), 0, 2 << 20),
        (wide(300).terms(5), 0, 2 << 20),
        (wide(300).terms(5).tolerance(1 << 20), 0, 2 << 20),
        (wide(34).term_range(..), 0, 2 << 20),
        (
            Problem::new(huge(500, 1)).terms(4).tolerance(1_i64 << 58),
            0,
            2 << 20,
        ),
        (round().closest(true).target(107_910_971), 0, 1 << 20),
        (Problem::new(huge(120, 111)).terms(5), 120 * 830, 4 << 20),
        (Problem::new(huge(30, 111)).terms(6), 30 * 830, 1 << 20),
    ] {
        ALLOCATOR.reset_peak_usage();
        let before = ALLOCATOR.current_usage();
        Solver::new().memory_limit(limit).count(&problem).unwrap();
        // The sorted list, and its multiples for the corrections, come on top of the limit.
        let used = (ALLOCATOR.peak_usage() - before).saturating_sub(8 * input_bytes + (200 << 10));
        assert!(used <= limit, "{used} bytes under a limit of {limit}");
    }
    // A problem that is asked again makes no second sorted copy of its list.
    let asked = wide(100_000).terms(2);
    let [first, second] = [1, 2].map(|target| {
        ALLOCATOR.reset_peak_usage();
        let before = ALLOCATOR.current_usage();
        Solver::new().count(&asked.clone().target(target)).unwrap();
        ALLOCATOR.peak_usage() - before
    });
    assert!(
        first > 800_000 && second < 80_000,
        "{first} and {second} bytes"
    );
    let long = || Problem::new(huge(300, 3)).terms(6);
    // Under `auto` the first of these needs no memory. The last two take minutes within their least.
    for (engine, problem, limit, is_quick) in [
        (Engine::Quadratic, wide(40).terms(4), 100, true),
        (Engine::Auto, wide(36).terms(18), 100, true),
        (Engine::Quadratic, long(), 1 << 10, false),
        (Engine::Auto, long(), 1 << 10, false),
    ] {
        let within = |limit| Solver::new().engine(engine).memory_limit(limit);
        let Err(Error::MemoryLimit { least, .. }) = within(limit).count(&problem) else {
            panic!("a limit of {limit} was not refused");
        };
        assert!(least > limit && least < 1 << 28, "{least}");
        assert!(matches!(
            within(least * 3 / 4).count(&problem),
            Err(Error::MemoryLimit { .. })
        ));
        if is_quick {
            assert!(within(least).count(&problem).is_ok());
        } else {
            // Progress shows that it was not refused.
            let monitor = Monitor::with_listener(Monitor::cancel);
            let outcome = within(least).monitor(&monitor).count(&problem);
            assert_eq!(outcome, Err(Error::Cancelled));
        }
    }
}
