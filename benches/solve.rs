//! Whole solves in the library, on one thread, against the textbook loop.

#[path = "common/textbook.rs"]
mod textbook;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use threesum::{Engine, Problem, Solver, generate::Kind};

fn solve(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("solve");
    group.sample_size(10);
    let three_terms =
        [Kind::Wide, Kind::Dense, Kind::Clusters, Kind::Squares].map(|kind| (kind, 3, 8192));
    for (kind, k, n) in three_terms.into_iter().chain([
        (Kind::Wide, 4, 500),
        (Kind::Wide, 5, 200),
        (Kind::Wide, 6, 80),
    ]) {
        let values = kind.values(n, 0);
        let id = |name: &str| BenchmarkId::new(name, format!("{}-k{k}-n{n}", kind.name()));
        let yardstick = || textbook::count(values.clone(), k);
        group.bench_function(id("textbook"), |bencher| bencher.iter(yardstick));
        let (problem, expected) = (Problem::new(&values[..]).terms(k), u128::from(yardstick()));
        for &engine in Engine::ALL {
            let solver = Solver::new().engine(engine).threads(1);
            match solver.count(&problem) {
                Ok(count) => assert_eq!(count, expected),
                Err(refusal) => {
                    eprintln!("{}: {refusal}", kind.name());
                    continue;
                }
            }
            group.bench_function(id(engine.name()), |bencher| {
                bencher.iter(|| solver.count(&problem))
            });
        }
    }
}

criterion_group!(benches, solve);
criterion_main!(benches);
