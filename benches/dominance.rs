//! Chan's dominance reporting against trying every pair.

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use std::hint::black_box;
use threesum::{dominance, generate::Kind};

const POINTS: usize = 4096;

fn brute_force(dimension: usize, red: &[i64], blue: &[i64]) -> usize {
    let dominated = |red: &[i64]| {
        blue.chunks(dimension)
            .filter(|blue| red.iter().zip(*blue).all(|(red, blue)| red >= blue))
            .count()
    };
    red.chunks(dimension).map(dominated).sum()
}

fn chan(dimension: usize, red: &[i64], blue: &[i64]) -> usize {
    let mut pairs = 0;
    dominance::report(dimension, red, blue, |_, _| pairs += 1).expect("the points are whole");
    pairs
}

fn dominance(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("dominance");
    group.sample_size(10);
    // With three levels a coordinate, ties abound and so do pairs.
    for (name, levels) in [("uniform", i64::MAX), ("pathological", 3)] {
        for dimension in [2, 4, 8, 12] {
            let points = |seed| {
                Kind::Wide
                    .values((POINTS * dimension) as u32, seed)
                    .iter()
                    .map(|value| value.rem_euclid(levels))
                    .collect()
            };
            let [red, blue]: [Vec<i64>; 2] = [0, 1].map(points);
            assert_eq!(
                chan(dimension, &red, &blue),
                brute_force(dimension, &red, &blue)
            );
            let id = |method: &str| BenchmarkId::new(method, format!("{name}-d{dimension}"));
            group.bench_function(id("chan"), |bencher| {
                bencher.iter(|| chan(dimension, black_box(&red), &blue))
            });
            group.bench_function(id("brute-force"), |bencher| {
                bencher.iter(|| brute_force(dimension, black_box(&red), &blue))
            });
        }
    }
}

criterion_group!(benches, dominance);
criterion_main!(benches);
