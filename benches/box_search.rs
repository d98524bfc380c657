//! Searching one tile's boxes, for each compiled (g, s): the packed order against a plain binary
//! search over sums sorted beforehand, and against the contour walk, which needs no order at all.

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use std::hint::black_box;
use threesum::{boxes::Boxes, generate::Kind, tables};

/// Blocks on a side of the tile.
const BLOCKS: usize = 64;

/// A row block, a column block, and a target between their corners.
type Visit = (usize, usize, i64);

fn sorted(n: usize, seed: u64) -> Vec<i64> {
    let mut values = Kind::Wide.values(n as u32, seed);
    values.sort_unstable();
    values
}

fn visits(rows: &[&[i64]], columns: &[&[i64]], targets: &[i64]) -> Vec<Visit> {
    let mut visits = Vec::new();
    for (i, j) in (0..BLOCKS).flat_map(|i| (0..BLOCKS).map(move |j| (i, j))) {
        let last = rows[i].len() - 1;
        let corners = rows[i][0] + columns[j][0]..=rows[i][last] + columns[j][last];
        visits.extend(
            targets
                .iter()
                .filter(|target| corners.contains(target))
                .map(|&target| (i, j, target)),
        );
    }
    visits
}

fn rank_by_contour(rows: &[i64], columns: &[i64], target: i64) -> usize {
    let (mut row, mut length, mut rank) = (0, columns.len(), 0);
    while row < rows.len() && length > 0 {
        if rows[row] + columns[length - 1] < target {
            rank += length;
            row += 1;
        } else {
            length -= 1;
        }
    }
    rank
}

fn total_rank(visits: &[Visit], rank: impl Fn(Visit) -> usize) -> usize {
    black_box(visits).iter().copied().map(rank).sum()
}

fn box_search(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("box_search");
    for table in tables::compiled() {
        let g = table.box_size();
        let [rows, columns, targets] = [0, 1, 2].map(|seed| sorted(BLOCKS * g, seed));
        let boxes = Boxes::build(table, &rows, &columns).expect("wide values are valid blocks");
        let (rows, columns): (Vec<&[i64]>, Vec<&[i64]>) =
            (rows.chunks(g).collect(), columns.chunks(g).collect());
        let visits = visits(&rows, &columns, &targets);
        let sums_of = |number: usize| {
            let mut sums: Vec<i64> = rows[number / BLOCKS]
                .iter()
                .flat_map(|row| {
                    columns[number % BLOCKS]
                        .iter()
                        .map(move |column| row + column)
                })
                .collect();
            sums.sort_unstable();
            sums
        };
        let sums: Vec<i64> = (0..BLOCKS * BLOCKS).flat_map(sums_of).collect();
        let packed = || total_rank(&visits, |(i, j, target)| boxes.rank(i, j, target));
        let binary = || {
            total_rank(&visits, |(i, j, target)| {
                sums[(i * BLOCKS + j) * g * g..][..g * g].partition_point(|&sum| sum < target)
            })
        };
        let contour = || {
            total_rank(&visits, |(i, j, target)| {
                rank_by_contour(rows[i], columns[j], target)
            })
        };
        assert_eq!([packed(), contour()], [binary(); 2]);
        let id = |name: &str| BenchmarkId::new(name, format!("g{g}-s{}", table.segment_size()));
        group.throughput(Throughput::Elements(visits.len() as u64));
        // Only this one also pays for finding each box's targets.
        group.bench_function(id("packed-vector"), |bencher| {
            bencher.iter(|| boxes.search(black_box(&targets), |_, _, _| ()))
        });
        group.bench_function(id("packed-scalar"), |bencher| bencher.iter(packed));
        group.bench_function(id("binary-search"), |bencher| bencher.iter(binary));
        group.bench_function(id("contour-walk"), |bencher| bencher.iter(contour));
    }
}

criterion_group!(benches, box_search);
criterion_main!(benches);
