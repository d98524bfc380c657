//! Times the search in one box's packed order, beside a plain binary search in its sorted sums.
//!
//! `cargo run --release --example time_a_box`

use std::hint::black_box;
use std::time::{Duration, Instant};
use threesum::{Error, boxes::BoxBuilder, generate::Kind, tables};

const SEARCHES: u32 = 1 << 20;

/// The nanoseconds for each search in the quickest of a few rounds, and the sum of the ranks.
fn time(targets: &[i64], rank: impl Fn(i64) -> usize) -> (f64, usize) {
    let (mut least, mut ranks) = (Duration::MAX, 0);
    for _ in 0..5 {
        let started = Instant::now();
        ranks = targets.iter().map(|&target| rank(black_box(target))).sum();
        least = least.min(started.elapsed());
    }
    (least.as_nanos() as f64 / f64::from(SEARCHES), ranks)
}

fn main() -> Result<(), Error> {
    let targets = Kind::Wide.values(SEARCHES, 2);
    let mut ascending = targets.clone();
    ascending.sort_unstable();
    println!("g  s   nanoseconds for each target: sorted sums, packed order, vector search");
    for table in tables::compiled() {
        let (g, s) = (table.box_size(), table.segment_size());
        let [rows, columns] = [0, 1].map(|seed| {
            let mut block = Kind::NoSolution.values(g as u32, seed);
            block.sort_unstable();
            block
        });
        let mut sums = Vec::from_iter(
            rows.iter()
                .flat_map(|row| columns.iter().map(move |column| row + column)),
        );
        sums.sort_unstable();
        let one_box = BoxBuilder::new(table).build(&rows, &columns)?;
        let (plain, plain_ranks) =
            time(&targets, |target| sums.partition_point(|&sum| sum < target));
        let (packed, packed_ranks) = time(&targets, |target| one_box.rank(0, 0, target));
        assert_eq!(plain_ranks, packed_ranks);
        // The engine's own search takes ascending targets, many at a time.
        let counters = one_box.search(&ascending, |_, _, _| ())?;
        let vector = counters.search_time.as_nanos() as f64 / counters.box_visits.max(1) as f64;
        println!("{g}  {s:<2} {plain:>41.1} {packed:>13.1} {vector:>14.1}");
    }
    Ok(())
}
