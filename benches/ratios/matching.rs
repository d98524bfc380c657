//! Payments of one to three invoices each, of up to 10,000.00.

use crate::Result;
use crate::race::{
    Lab, PEER_PATIENCE, peak, python, race_questions, said_and_reported_time, textbook, threesum,
};
use crate::table::{header, ratio, row, time};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};
use std::path::PathBuf;
use threesum::generate::Kind;

/// One group's invoices and payments, in cents. Payments take two invoices on average.
fn ledger(invoices: usize, payments: usize, rng: &mut Xoshiro256PlusPlus) -> [Vec<i64>; 2] {
    let mut values: Vec<i64> = (0..invoices)
        .map(|_| rng.random_range(1..=1_000_000))
        .collect();
    let mut unpaid = values.iter();
    let sizes = [2, 1, 3].into_iter().cycle().take(payments);
    let mut targets: Vec<i64> = sizes.map(|size| unpaid.by_ref().take(size).sum()).collect();
    values.shuffle(rng);
    targets.shuffle(rng);
    [values, targets]
}

pub fn matching(lab: &Lab) -> Result {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(0);
    let groups: Vec<[Vec<i64>; 2]> = (0..2000).map(|_| ledger(25, 10, rng)).collect();
    let table = |groups: &[[Vec<i64>; 2]], side: usize| {
        let rows = groups.iter().enumerate().flat_map(|(group, sides)| {
            sides[side]
                .iter()
                .map(move |amount| format!("c{group},{amount}"))
        });
        lab.file(["customer,amount".to_owned()].into_iter().chain(rows))
    };
    let grouped = [table(&groups, 0)?, table(&groups, 1)?];
    let [values, targets] = ledger(700, 350, rng);
    let plain = [lab.file(values)?, lab.file(targets)?];
    let groups: Vec<[Vec<i64>; 2]> = (0..20_000).map(|_| ledger(25, 10, rng)).collect();
    let tenfold = [table(&groups, 0)?, table(&groups, 1)?];
    let command = |[values, targets]: &[PathBuf; 2], options: &str| {
        threesum(
            "match",
            values,
            &format!("{} {options} --json", targets.display()),
        )
    };
    let jobs = [
        (
            "20,000 among 50,000 in 2000 groups",
            &grouped,
            "--group-by customer -k ..3",
        ),
        (
            "the same, with the default `-k`",
            &grouped,
            "--group-by customer",
        ),
        (
            "the same, with `--likely`",
            &grouped,
            "--group-by customer --likely",
        ),
        (
            "ten times as many, with `--likely`",
            &tenfold,
            "--group-by customer --likely",
        ),
        ("350 among 700", &plain, "-k ..3"),
        ("the same, with the default `-k`", &plain, ""),
    ];
    let commands = jobs
        .iter()
        .map(|(_, files, options)| command(files, options));
    let yardstick = textbook(&lab.file(Kind::Wide.values(1 << 15, 0))?, 3)?;
    let times = race_questions([yardstick].into_iter().chain(commands).enumerate())?;
    header(
        &format!(
            "`match`, against the textbook loop at n = 2^15, which takes {}",
            time(times[0])
        ),
        &[
            "payments and invoices",
            "matched",
            "time",
            "over the loop's",
            "peak memory",
        ],
    );
    for ((name, files, options), &seconds) in jobs.into_iter().zip(&times[1..]) {
        let printed: serde_json::Value =
            serde_json::from_slice(&command(files, options).output()?.stdout)?;
        let matched = printed["matches"].as_array().map_or(0, Vec::len);
        let (_, mebibytes) = peak(&command(files, options))?;
        row([
            name.to_owned(),
            matched.to_string(),
            time(seconds),
            ratio(seconds, times[0]),
            format!("{mebibytes:.0} MiB"),
        ]);
    }
    header(
        &format!("350 among 700 by others, stopped after {PEER_PATIENCE} s"),
        &["solver", "matched", "time"],
    );
    for (name, script, question) in [
        ("CP-SAT, given the candidates", "cp_sat.py", "match"),
        ("dpss", "dpss_match.py", ""),
    ] {
        let options = format!("{question} {} {PEER_PATIENCE}", plain[1].display());
        let (matched, seconds) = said_and_reported_time(&mut python(script, &plain[0], &options))?;
        row([name.to_owned(), matched, time(seconds)]);
    }
    Ok(())
}
