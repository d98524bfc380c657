//! Market split by `--also`, and a count by `--modulus`, each beside what a user would do without the flag.

use crate::Result;
use crate::race::{
    Lab, PEER_PATIENCE, count, python, race_questions, said_and_reported_time, threesum,
};
use crate::table::{header, ratio, row, time};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::process::Command;
use threesum::generate::Kind;

/// Each column's sum is below 2^12, so a user could pack the columns at that width.
const COLUMN_BITS: usize = 12;
/// The number of seeded instances of each size.
const INSTANCES: u64 = 16;
/// A prime of 60 bits.
const MODULUS: i64 = (1 << 60) - 93;

/// Cornuéjols and Dawande's market split: 10(m − 1) rows of m numbers below 100. Half of the rows make the sums.
fn market_split(columns: usize, seed: u64) -> (Vec<Vec<i128>>, Vec<i128>) {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut one_row = |_| Vec::from_iter((0..columns).map(|_| rng.random_range(0..100)));
    let rows = Vec::from_iter((0..10 * (columns - 1)).map(&mut one_row));
    let sum = |column: usize| rows.iter().step_by(2).map(|row| row[column]).sum();
    let sums = (0..columns).map(sum).collect();
    (rows, sums)
}

fn packed(row: &[i128]) -> i128 {
    row.iter()
        .rev()
        .fold(0, |packed, value| (packed << COLUMN_BITS) + value)
}

/// The seconds for one instance by `--also` and packed by hand; and CP-SAT's command for it.
fn race_one(lab: &Lab, columns: usize, seed: u64) -> Result<(Vec<f64>, Command)> {
    let (rows, sums) = market_split(columns, seed);
    let line = |row: &Vec<i128>| Vec::from_iter(row.iter().map(i128::to_string)).join("\t");
    let table = lab.file(rows.iter().map(line))?;
    let further = (2..)
        .zip(&sums[1..])
        .map(|(column, sum)| format!(" --also {column}={sum}"));
    let options = format!(
        "-k any --first --column 1 --target {}{}",
        sums[0],
        String::from_iter(further)
    );
    let by_hand = format!("-k any --first --target {}", packed(&sums));
    let commands = [
        threesum("find", &table, &options),
        threesum(
            "find",
            &lab.file(rows.iter().map(|row| packed(row)))?,
            &by_hand,
        ),
    ];
    let question = format!("split {} {PEER_PATIENCE}", line(&sums).replace('\t', ","));
    Ok((
        race_questions(commands.into_iter().enumerate())?,
        python("cp_sat.py", &table, &question),
    ))
}

pub fn rewritings(lab: &Lab) -> Result {
    header(
        &format!(
            "Market split by `find -k any --first`; CP-SAT is stopped after {PEER_PATIENCE} s"
        ),
        &[
            "sums",
            "instances",
            "mean time with `--also`",
            "over that with rows packed by hand",
            "CP-SAT on the first",
        ],
    );
    // How soon the first solution turns up is luck, and differs with the packing. So several instances count together.
    for columns in 3..=7 {
        let mut raced = (0..INSTANCES)
            .map(|seed| race_one(lab, columns, seed))
            .collect::<Result<Vec<_>>>()?;
        let [also, by_hand] =
            [0, 1].map(|way| raced.iter().map(|(times, _)| times[way]).sum::<f64>());
        let (said, seconds) = said_and_reported_time(&mut raced[0].1)?;
        let peer = if said == "open" {
            "not solved".to_owned()
        } else {
            time(seconds)
        };
        row([
            columns.to_string(),
            INSTANCES.to_string(),
            time(also / INSTANCES as f64),
            ratio(also, by_hand),
            peer,
        ]);
    }
    let wide = lab.file(Kind::Wide.values(1 << 16, 0))?;
    let commands = [
        count(&wide, &format!("--modulus {MODULUS}")),
        count(&wide, ""),
    ];
    let times = race_questions(commands.into_iter().enumerate())?;
    header(
        "Three terms modulo a 60-bit prime, at n = 2^16",
        &["time", "over the plain count"],
    );
    row([time(times[0]), ratio(times[0], times[1])]);
    Ok(())
}
