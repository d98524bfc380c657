//! What the slowest shard of a job takes, against the whole job.

use crate::Result;
use crate::race::{Lab, count, race_questions};
use crate::sections::uniform;
use crate::table::{header, row, time};
use threesum::generate::Kind;

const SHARDS: [usize; 2] = [2, 8];

pub fn shards(lab: &Lab) -> Result {
    let wide = |n| Kind::Wide.values(n, 0);
    let jobs = [
        ("wide, n = 2^18", wide(1 << 18), ""),
        ("wide, n = 2^17, `--max 0`", wide(1 << 17), "--max 0"),
        ("wide, n = 10000, k = 4", wide(10_000), "-k 4"),
        ("wide, n = 1700, k = 5", wide(1700), "-k 5"),
        ("a million in ±10^6", uniform(1_000_000, 1_000_000), ""),
    ];
    header(
        "The slowest shard's share of the whole count's time",
        &["job", "whole", "of 2", "of 8"],
    );
    for (name, values, options) in jobs {
        let file = lab.file(values)?;
        let parts = [1]
            .iter()
            .chain(&SHARDS)
            .flat_map(|&all| (1..=all).map(move |part| (part, all)));
        let commands =
            parts.map(|(part, all)| count(&file, &format!("{options} --shard {part}/{all}")));
        let mut times = race_questions(commands.enumerate())?.into_iter();
        let whole = times.next().ok_or("the whole job did not run")?;
        let slowest = SHARDS.map(|all| times.by_ref().take(all).fold(0.0, f64::max));
        let shares = slowest.map(|seconds| format!("{:.2}", seconds / whole));
        row([name.to_owned(), time(whole)].into_iter().chain(shares));
    }
    Ok(())
}
