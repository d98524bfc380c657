//! Exact questions about integers: the engines, the planner, more terms, memory and reading.

use crate::Result;
use crate::race::{
    Lab, count, least, peak, python, race, race_questions, reported_time, stats, textbook, threesum,
};
use crate::table::{header, ratio, row, time};
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus, seq::index};
use std::{fs::File, hint::black_box, path::Path, time::Instant};
use threesum::{InstructionSet, Problem, Solver, generate::Kind};

const GENERAL_ENGINES: [&str; 5] = [
    "auto",
    "fingerprint",
    "quadratic",
    "gold-sharir",
    "gronlund-pettie",
];

pub fn uniform(n: usize, magnitude: usize) -> Vec<i64> {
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
    for (engine, of_engine) in engines.iter().zip(times[1..].chunks(1 + variants.len())) {
        row([engine.to_string(), time(of_engine[0])]
            .into_iter()
            .chain(of_engine.iter().map(|&seconds| ratio(times[0], seconds))));
    }
    Ok(())
}

pub fn engines(lab: &Lab) -> Result {
    let sets = InstructionSet::ALL
        .iter()
        .filter(|set| **set != InstructionSet::Auto && set.is_available());
    let mut variants: Vec<String> = sets
        .map(|set| format!("--instruction-set {}", set.name()))
        .collect();
    // The best one is the default, which has a column of its own.
    variants.pop();
    variants.insert(0, "--threads 2".to_owned());
    let variants: Vec<&str> = variants.iter().map(String::as_str).collect();
    for (power, engines) in [
        (15, &GENERAL_ENGINES[..]),
        (17, &["auto", "quadratic", "gold-sharir"]),
    ] {
        let file = lab.file(Kind::Wide.values(1 << power, 0))?;
        against_textbook(&format!("Wide, n = 2^{power}"), &file, engines, &variants)?;
    }
    Ok(())
}

pub fn file(path: &Path) -> Result {
    against_textbook(
        &path.display().to_string(),
        path,
        &[&GENERAL_ENGINES[..], &["convolution"]].concat(),
        &[],
    )
}

pub fn planner(lab: &Lab) -> Result {
    let engines = ["auto", "fingerprint", "quadratic", "convolution"];
    header(
        "The planner's choice against each engine",
        &[&["input"], &engines[..], &["auto / best"]].concat(),
    );
    let kinds = Kind::ALL.iter().filter(|kind| {
        !matches!(
            kind,
            Kind::Planted | Kind::NoSolution | Kind::Stragglers | Kind::WideLogNormal
        )
    });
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

pub fn terms(lab: &Lab) -> Result {
    let file = lab.file(Kind::Wide.values(2000, 0))?;
    let times = race([textbook(&file, 4)?, count(&file, "-k 4")])?;
    header("Wide, k = 4, n = 2000", &["textbook", "auto", "speed"]);
    row([time(times[0]), time(times[1]), ratio(times[0], times[1])]);
    let four = [1, 2, 3].map(|seed| {
        lab.file(Kind::Wide.values(1 << 14, seed))
            .map(|file| file.display().to_string())
    });
    let others = four.into_iter().collect::<Result<Vec<_>>>()?.join(" ");
    let jobs = [
        ("four lists of 2^14", 1 << 14, &others[..]),
        ("k = 4, n = 2^14", 1 << 14, "-k 4"),
        ("the same on two threads", 1 << 14, "-k 4 --threads 2"),
        ("k = 6, n = 600", 600, "-k 6"),
    ];
    let mut commands = vec![textbook(&lab.file(Kind::Wide.values(1 << 15, 0))?, 3)?];
    for (_, n, options) in jobs {
        commands.push(count(&lab.file(Kind::Wide.values(n, 0))?, options));
    }
    let times = race_questions(commands.into_iter().enumerate())?;
    header(
        "Meeting in the middle on wide input",
        &["job", "time", "over the textbook loop's at k = 3, n = 2^15"],
    );
    for ((name, ..), &seconds) in jobs.iter().zip(&times[1..]) {
        row([name.to_string(), time(seconds), ratio(seconds, times[0])]);
    }
    header(
        "Growth of the time on wide input",
        &["k", "n", "time", "time at 2n", "exponent"],
    );
    for (k, n) in [(4, 4000), (5, 1500), (6, 300)] {
        let [small, large] = [n, 2 * n].map(|n| lab.file(Kind::Wide.values(n, 0)));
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

pub fn listing(lab: &Lab) -> Result {
    let (file, out) = (lab.file(uniform(32_000, 1_000_000))?, lab.file([""])?);
    header(
        "32,000 values in ±10^6, whose two million solutions go to a file",
        &["command", "time", "over the count's"],
    );
    let counting = race([count(&file, "")])?[0];
    for options in ["", "--json"] {
        let seconds = least(|| {
            let mut command = threesum("list", &file, options);
            command.stdout(File::create(&out)?);
            let started = Instant::now();
            command
                .status()?
                .success()
                .then(|| started.elapsed().as_secs_f64())
                .ok_or("the list failed".into())
        })?;
        row([
            format!("`{}`", format!("list {options}").trim()),
            time(seconds),
            ratio(seconds, counting),
        ]);
    }
    let problem = Problem::new(uniform(32_000, 1_000_000));
    let seconds = least(|| {
        let started = Instant::now();
        Solver::new()
            .threads(1)
            .solutions(&problem)
            .try_for_each(|solution| solution.map(|found| _ = black_box(found.values())))?;
        Ok(started.elapsed().as_secs_f64())
    })?;
    row([
        "`Solver::solutions`".to_owned(),
        time(seconds),
        ratio(seconds, counting),
    ]);
    Ok(())
}

pub fn memory(lab: &Lab) -> Result {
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

pub fn input(lab: &Lab) -> Result {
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
        row([
            n.to_string(),
            time(least(|| Ok(stats(&mut command, ["read time"])?[0]))?),
        ]);
    }
    Ok(())
}

pub fn scipy(lab: &Lab) -> Result {
    let file = lab.file(uniform(1_000_000, 1_000_000))?;
    let script = || python("scipy_count.py", &file, "");
    let times = race([script(), count(&file, "")])?;
    let without_imports = least(|| reported_time(&mut script()))?;
    header(
        "A million distinct values in ±10^6",
        &["NumPy and SciPy", "without start-up and imports", "auto"],
    );
    row([times[0], without_imports, times[1]].map(time));
    Ok(())
}

pub fn package(lab: &Lab) -> Result {
    let file = lab.file(Kind::Wide.values(1 << 16, 0))?;
    let script = || python("package_count.py", &file, "");
    let (mut process, mut call) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..2 {
        process = process.min(race([count(&file, ""), script()])?[0]);
        call = call.min(least(|| reported_time(&mut script()))?);
    }
    header(
        "Counting among 2^16 wide values",
        &[
            "command line",
            "`threesum.count` on an `int64` array",
            "ratio",
        ],
    );
    row([time(process), time(call), ratio(call, process)]);
    Ok(())
}
