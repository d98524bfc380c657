//! Subset sum on Pisinger's families and on ledgers, beside OR-Tools' CP-SAT.
//!
//! The families are from David Pisinger, *Core Problems in Knapsack Algorithms*, and ask for the largest
//! sum within a capacity. For a ledger the question is the fewest amounts that make a target.

use crate::Result;
use crate::race::{Lab, PEER_PATIENCE, python, race, said_and_reported_time, threesum};
use crate::table::{header, row, time};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::ops::RangeInclusive;

fn drawn(n: i64, range: RangeInclusive<i64>) -> Vec<i64> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    (0..n).map(|_| rng.random_range(range.clone())).collect()
}

/// Each family's name, values and capacity.
fn knapsacks() -> Vec<(String, Vec<i64>, i64)> {
    let mut all = Vec::new();
    for n in [100, 1000] {
        let named = |name: &str| format!("{name}, n = {n}");
        all.push((named("pthree"), drawn(n, 1..=1000), n * 1000 / 4));
        all.push((named("psix"), drawn(n, 1..=1_000_000), n * 1_000_000 / 4));
        let even = drawn(n, 1..=500).iter().map(|half| 2 * half).collect();
        all.push((named("evenodd"), even, 2 * (n * 1000 / 8) + 1));
        let avis = (1..=n).map(|j| n * (n + 1) + j).collect();
        all.push((
            named("avis"),
            avis,
            (n - 1) / 2 * n * (n + 1) + n * (n - 1) / 2,
        ));
    }
    for n in [30_u32, 40] {
        let k = n.ilog2();
        let todd: Vec<i64> = (1..=n)
            .map(|j| (1 << (k + n + 1)) + (1 << (k + j)) + 1)
            .collect();
        let half = todd.iter().sum::<i64>() / 2;
        all.push((format!("todd, n = {n}"), todd, half));
    }
    all
}

pub fn families(lab: &Lab) -> Result {
    header(
        &format!(
            "Subset sum, against CP-SAT on one thread, which is stopped after {PEER_PATIENCE} s"
        ),
        &["input", "`find`", "CP-SAT, without start-up"],
    );
    let knapsacks = knapsacks()
        .into_iter()
        .map(|(name, values, capacity)| (name, values, capacity, "most"));
    let ledgers = [(50, 6), (200, 12), (1000, 40)].map(|(n, terms)| {
        let values = drawn(n, -300_000..=1_000_000);
        let target = values[..terms].iter().sum();
        (
            format!("ledger with signs, n = {n}"),
            values,
            target,
            "fewest",
        )
    });
    for (name, values, target, question) in knapsacks.chain(ledgers) {
        let file = lab.file(values)?;
        let bound = if question == "most" {
            format!("--closest --max {target} --first")
        } else {
            String::new()
        };
        let find = || threesum("find", &file, &format!("-k any --target {target} {bound}"));
        let found = String::from_utf8(find().output()?.stdout)?;
        let found = found
            .split_whitespace()
            .map(str::parse)
            .collect::<std::result::Result<Vec<i64>, _>>()?;
        let ours = if question == "most" {
            found.iter().sum()
        } else {
            found.len() as i64
        };
        let (said, seconds) = said_and_reported_time(&mut python(
            "cp_sat.py",
            &file,
            &format!("{question} {target} {PEER_PATIENCE}"),
        ))?;
        if said != "open" && said != ours.to_string() {
            return Err(format!("on {name}, CP-SAT gives {said}, and threesum {ours}").into());
        }
        row([
            name,
            time(race([find()])?[0]),
            if said == "open" {
                "not proved".to_owned()
            } else {
                time(seconds)
            },
        ]);
    }
    Ok(())
}
