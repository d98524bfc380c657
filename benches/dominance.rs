//! Chan's dominance reporting: on the engine's own points by the depth of its recursion, and on
//! random points against trying every pair.

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use std::hint::black_box;
use threesum::{boxes::Boxes, dominance, generate::Kind, tables};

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

/// Orders one tile as the engine does. Each level of depth halves the leaves; 0 is the leaves alone.
fn boxes(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("boxes");
    group.sample_size(10);
    let mut values = Kind::Wide.values(1 << 15, 0);
    values.sort_unstable();
    for table in tables::compiled()
        .iter()
        .filter(|table| table.segment_size() == 2)
    {
        let g = table.box_size();
        for (tile, depths) in [(128, 0..1), (256, 0..3), (512, 0..3), (1024, 0..4)] {
            let (rows, columns) = (&values[..tile * g], &values[values.len() - tile * g..]);
            group.throughput(Throughput::Elements((tile * tile) as u64));
            for depth in depths {
                let id = BenchmarkId::new(format!("g{g}-tile{tile}"), format!("depth{depth}"));
                group.bench_function(id, |bencher| {
                    bencher.iter(|| {
                        Boxes::build_with_leaves(table, black_box(rows), columns, tile >> depth)
                            .expect("wide values are valid blocks")
                    })
                });
            }
        }
    }
}

criterion_group!(benches, boxes, dominance);
criterion_main!(benches);
