//! The comparisons, a table each.

use crate::Result;
use crate::race::{Lab, count, peak, race, textbook};
use crate::table::{header, ratio, row, time};
use crate::trees::trees;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus, seq::index};
use std::{path::Path, process::Command};
use threesum::generate::Kind;

type Section = fn(&Lab) -> Result;

pub const ALL: [(&str, Section); 7] = [
    ("engines", engines),
    ("planner", planner),
    ("terms", terms),
    ("memory", memory),
    ("input", input),
    ("scipy", scipy),
    ("trees", trees),
];

const GENERAL_ENGINES: [&str; 5] = [
    "auto",
    "fingerprint",
    "quadratic",
    "gold-sharir",
    "gronlund-pettie",
];

fn uniform(n: usize, magnitude: usize) -> Vec<i64> {
    let places = index::sample(
        &mut Xoshiro256PlusPlus::seed_from_u64(0),
        2 * magnitude + 1,
        n,
    );
    places
        .into_iter()
        .map(|place| place as i64 - magnitude as i64)
        .collect()
}

/// A row for each engine: its speed over the textbook loop's, and with each of `variants`.
fn against_textbook(title: &str, file: &Path, engines: &[&str], variants: &[&str]) -> Result {
    let options = engines.iter().flat_map(|engine| {
        [""].iter()
            .chain(variants)
            .map(move |variant| format!("--engine {engine} {variant}"))
    });
    let times = race(
        [textbook(file, 3)?]
            .into_iter()
            .chain(options.map(|options| count(file, &options))),
    )?;
    let title = format!(
        "{title}: speed over the textbook loop, which takes {}",
        time(times[0])
    );
    header(
        &title,
        &[&["engine", "time", "one thread"], variants].concat(),
    );
    for (engine, own) in engines.iter().zip(times[1..].chunks(1 + variants.len())) {
        row([engine.to_string(), time(own[0])]
            .into_iter()
            .chain(own.iter().map(|&seconds| ratio(times[0], seconds))));
    }
    Ok(())
}

fn engines(lab: &Lab) -> Result {
    against_textbook(
        "Wide, n = 2^15",
        &lab.file(Kind::Wide.values(1 << 15, 0))?,
        &GENERAL_ENGINES,
        &["--threads 2", "--portable"],
    )?;
    against_textbook(
        "Wide, n = 2^17",
        &lab.file(Kind::Wide.values(1 << 17, 0))?,
        &GENERAL_ENGINES,
        &["--threads 2"],
    )
}

pub fn file(path: &Path) -> Result {
    against_textbook(
        &path.display().to_string(),
        path,
        &[&GENERAL_ENGINES[..], &["convolution"]].concat(),
        &[],
    )
}

fn planner(lab: &Lab) -> Result {
    let engines = ["auto", "fingerprint", "quadratic", "convolution"];
    header(
        "The planner's choice against each engine",
        &[&["input"], &engines[..], &["auto / best"]].concat(),
    );
    let kinds = Kind::ALL
        .iter()
        .filter(|kind| !matches!(kind, Kind::Planted | Kind::NoSolution));
    let structured = kinds.map(|kind| {
        (
            format!("{}, n = 2^15", kind.name()),
            kind.values(1 << 15, 0),
        )
    });
    let grid = [10, 13, 16]
        .into_iter()
        .flat_map(|power| [2, 5, 7, 10].map(|spread| (power, power + spread)));
    let ranges = grid.map(|(power, range)| {
        (
            format!("±2^{range}, n = 2^{power}"),
            uniform(1 << power, 1 << range),
        )
    });
    for (name, values) in structured.chain(ranges) {
        let file = lab.file(values)?;
        let times = race(engines.map(|engine| count(&file, &format!("--engine {engine}"))))?;
        let best = times[1..].iter().copied().fold(f64::INFINITY, f64::min);
        row([name]
            .into_iter()
            .chain(times.iter().copied().map(time))
            .chain([ratio(times[0], best)]));
    }
    Ok(())
}

fn terms(lab: &Lab) -> Result {
    let file = lab.file(Kind::Wide.values(2000, 0))?;
    let times = race([textbook(&file, 4)?, count(&file, "-k 4")])?;
    header("Wide, k = 4, n = 2000", &["textbook", "auto", "speed"]);
    row([time(times[0]), time(times[1]), ratio(times[0], times[1])]);
    header(
        "Growth of the time on wide input",
        &["k", "n", "time", "time at 2n", "exponent"],
    );
    for (k, n) in [(4, 4000), (5, 1500), (6, 300)] {
        let [small, large] = [n, 2 * n].map(|n| lab.file(Kind::NoSolution.values(n, 0)));
        let times = race([small?, large?].map(|file| count(&file, &format!("-k {k}"))))?;
        row([
            k.to_string(),
            n.to_string(),
            time(times[0]),
            time(times[1]),
            format!("{:.2}", (times[1] / times[0]).log2()),
        ]);
    }
    header("Equal values", &["input", "time"]);
    for (n, k) in [(1_000_000, 3), (100_000, 4)] {
        row([
            format!("{n} zeros, k = {k}"),
            time(race([count(&lab.file(vec![0; n])?, &format!("-k {k}"))])?[0]),
        ]);
    }
    Ok(())
}

fn memory(lab: &Lab) -> Result {
    header(
        "Large wide inputs, one run each",
        &["n", "options", "time", "ps per n²", "peak memory"],
    );
    for (n, options) in [
        (1 << 16, "--engine gold-sharir --threads 2"),
        (1 << 17, "--threads 1"),
        (1 << 20, "--threads 1"),
        (20_000, "-k 4 --threads 2"),
    ] {
        let (seconds, mebibytes) = peak(&count(&lab.file(Kind::Wide.values(n, 0))?, options))?;
        let scaled = format!("{:.1}", seconds * 1e12 / f64::from(n).powi(2));
        row([
            n.to_string(),
            format!("`{options}`"),
            format!("{seconds:.2} s"),
            scaled,
            format!("{mebibytes:.0} MiB"),
        ]);
    }
    Ok(())
}

fn input(lab: &Lab) -> Result {
    let cents = uniform(1 << 16, 1 << 30);
    let decimal = |cents: &i64| {
        format!(
            "{}{}.{:02}",
            if *cents < 0 { "-" } else { "" },
            cents.abs() / 100,
            cents.abs() % 100
        )
    };
    let times = race([
        count(&lab.file(&cents)?, ""),
        count(&lab.file(cents.iter().map(decimal))?, ""),
    ])?;
    header(
        "2^16 values in ±2^30",
        &["as integers", "with two decimals", "slower by"],
    );
    row([time(times[0]), time(times[1]), ratio(times[1], times[0])]);
    header(
        "Loading wide integers, by `read time` in `--stats`",
        &["values", "read time"],
    );
    for n in [1_000_000, 10_000_000] {
        let mut command = count(&lab.file(Kind::Wide.values(n, 0))?, "-k 1 --stats");
        let times = (0..5)
            .map(|_| read_time(&mut command))
            .collect::<Result<Vec<f64>>>()?;
        row([
            n.to_string(),
            time(times.into_iter().fold(f64::INFINITY, f64::min)),
        ]);
    }
    Ok(())
}

fn read_time(command: &mut Command) -> Result<f64> {
    let stats = String::from_utf8(command.output()?.stderr)?;
    let text = stats
        .lines()
        .find_map(|line| line.strip_prefix("read time: "))
        .ok_or("no read time")?;
    Ok(match text.strip_suffix("ms") {
        Some(milliseconds) => milliseconds.parse::<f64>()? / 1e3,
        None => text.trim_end_matches('s').parse()?,
    })
}

fn scipy(lab: &Lab) -> Result {
    let file = lab.file(uniform(1_000_000, 1_000_000))?;
    let script = || {
        let mut python = Command::new("python3");
        python
            .arg(concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/benches/ratios/scipy_count.py"
            ))
            .arg(&file);
        python
    };
    let times = race([script(), count(&file, "")])?;
    let inner = |_| {
        Ok(String::from_utf8(script().output()?.stderr)?
            .trim()
            .parse()?)
    };
    let without_imports = (0..5)
        .map(inner)
        .collect::<Result<Vec<f64>>>()?
        .into_iter()
        .fold(f64::INFINITY, f64::min);
    header(
        "A million distinct values in ±10^6",
        &["NumPy and SciPy", "without start-up and imports", "auto"],
    );
    row([times[0], without_imports, times[1]].map(time));
    Ok(())
}
