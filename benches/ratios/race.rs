//! Runs commands in turn, so that a noisy machine slows them all alike.

use crate::Result;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{collections::HashMap, env, fmt::Display, fs};
use tempfile::{NamedTempFile, TempDir};

/// Makes this benchmark's own executable run the textbook loop.
pub const TEXTBOOK_FLAG: &str = "--run-textbook";

pub const THREESUM: &str = env!("CARGO_BIN_EXE_threesum");
/// Each command runs up to this often, and its fastest run counts.
pub const ROUNDS: usize = 9;
/// Seconds after which a command is not run again.
pub const PATIENCE: f64 = 4.0;
/// Seconds after which another solver is stopped.
pub const PEER_PATIENCE: u32 = 10;

/// A place for input files.
pub struct Lab(TempDir);

impl Lab {
    pub fn new() -> Result<Lab> {
        Ok(Lab(TempDir::new()?))
    }

    /// A NumPy file of `float64` values.
    pub fn floats(&self, values: impl IntoIterator<Item = f64>) -> Result<PathBuf> {
        let path = NamedTempFile::new_in(&self.0)?.keep()?.1;
        let data: Vec<u8> = values.into_iter().flat_map(f64::to_le_bytes).collect();
        let shape = data.len() / size_of::<f64>();
        let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape},), }}");
        fs::write(
            &path,
            [
                b"\x93NUMPY\x01\x00\x76\x00",
                format!("{header:117}\n").as_bytes(),
                &data,
            ]
            .concat(),
        )?;
        Ok(path)
    }

    pub fn file(&self, values: impl IntoIterator<Item = impl Display>) -> Result<PathBuf> {
        let path = NamedTempFile::new_in(&self.0)?.keep()?.1;
        fs::write(
            &path,
            values
                .into_iter()
                .map(|value| format!("{value}\n"))
                .collect::<String>(),
        )?;
        Ok(path)
    }
}

pub fn read_integers(file: &str) -> Result<Vec<i64>> {
    let text = fs::read_to_string(file)?;
    Ok(text
        .split_whitespace()
        .map(str::parse)
        .collect::<std::result::Result<_, _>>()?)
}

/// `threesum VERB`, on one thread unless `options` say otherwise.
pub fn threesum(verb: &str, file: &Path, options: &str) -> Command {
    let mut command = Command::new(THREESUM);
    command.arg(verb).arg(file).args(options.split_whitespace());
    if !options.contains("--threads") {
        command.args(["--threads", "1"]);
    }
    command
}

pub fn count(file: &Path, options: &str) -> Command {
    threesum("count", file, options)
}

/// A script beside this file. It prints its answer, and on standard error its seconds without start-up.
pub fn python(script: &str, file: &Path, options: &str) -> Command {
    let mut command = Command::new("python3");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/ratios");
    command
        .arg(folder.join(script))
        .arg(file)
        .args(options.split_whitespace());
    command
}

/// The seconds on one core that `--estimate` gives for this `command`, which keeps that flag.
pub fn estimate(command: &mut Command) -> Result<f64> {
    let printed: serde_json::Value =
        serde_json::from_slice(&command.args(["--estimate", "--json"]).output()?.stdout)?;
    Ok(printed["core_seconds"]
        .as_f64()
        .ok_or("the estimate has no time")?)
}

/// The least of five values that `measure` gives.
pub fn least(mut measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    (0..5).try_fold(f64::INFINITY, |least, _| Ok(measure()?.min(least)))
}

/// The seconds that a script reports for itself.
pub fn reported_time(script: &mut Command) -> Result<f64> {
    Ok(said_and_reported_time(script)?.1)
}

/// What a script prints, and the seconds that it reports for itself.
pub fn said_and_reported_time(script: &mut Command) -> Result<(String, f64)> {
    let output = script.output()?;
    let report = String::from_utf8(output.stderr)?;
    let seconds = report
        .trim()
        .parse()
        .map_err(|_| format!("{script:?} failed: {report}"))?;
    Ok((String::from_utf8(output.stdout)?.trim().to_owned(), seconds))
}

/// The seconds on these lines of a command's `--stats`.
pub fn stats<const N: usize>(command: &mut Command, names: [&str; N]) -> Result<[f64; N]> {
    times_in(&String::from_utf8(command.output()?.stderr)?, names)
}

/// The seconds on these lines of `stats`.
pub fn times_in<const N: usize>(stats: &str, names: [&str; N]) -> Result<[f64; N]> {
    let mut seconds = [0.0; N];
    for (seconds, name) in seconds.iter_mut().zip(names) {
        let text = stats
            .lines()
            .find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        let (text, units) = (
            text.ok_or(format!("no {name} in {stats}"))?,
            [("ns", 1e-9), ("µs", 1e-6), ("ms", 1e-3), ("s", 1.0)],
        );
        let (amount, unit) = units
            .iter()
            .find_map(|(ending, unit)| Some((text.strip_suffix(ending)?, unit)))
            .ok_or(text)?;
        *seconds = amount.parse::<f64>()? * unit;
    }
    Ok(seconds)
}

pub fn textbook(file: &Path, k: usize) -> Result<Command> {
    let mut command = Command::new(env::current_exe()?);
    command.arg(TEXTBOOK_FLAG).arg(k.to_string()).arg(file);
    Ok(command)
}

/// Each command's best time in seconds, infinite if its engine refuses. All must print the same
/// lines, in any order.
pub fn race(commands: impl IntoIterator<Item = Command>) -> Result<Vec<f64>> {
    race_questions(commands.into_iter().map(|command| (0, command)))
}

/// Like [`race`], but only the commands with the same question number must agree.
pub fn race_questions(commands: impl IntoIterator<Item = (usize, Command)>) -> Result<Vec<f64>> {
    let mut runners: Vec<((usize, Command), Vec<f64>)> = commands
        .into_iter()
        .map(|command| (command, Vec::new()))
        .collect();
    let mut answers = HashMap::new();
    for _ in 0..ROUNDS {
        for ((question, command), times) in runners
            .iter_mut()
            .filter(|(_, times)| times.iter().sum::<f64>() < PATIENCE)
        {
            let started = Instant::now();
            let output = command.output()?;
            let (seconds, message) = (
                started.elapsed().as_secs_f64(),
                String::from_utf8_lossy(&output.stderr),
            );
            let mut lines: Vec<String> = String::from_utf8(output.stdout)?
                .lines()
                .map(String::from)
                .collect();
            lines.sort_unstable();
            if message.contains("memory limit") {
                times.push(f64::INFINITY);
            } else if output.status.success()
                && *answers.entry(*question).or_insert_with(|| lines.clone()) == lines
            {
                times.push(seconds);
            } else {
                return Err(format!("{command:?} failed or disagreed: {message}").into());
            }
        }
    }
    Ok(runners
        .into_iter()
        .map(|(_, times)| times.into_iter().fold(f64::INFINITY, f64::min))
        .collect())
}

/// One run's seconds and peak resident MiB, by GNU time.
pub fn peak(command: &Command) -> Result<(f64, f64)> {
    let output = Command::new("time")
        .args(["--format", "%e %M"])
        .arg(command.get_program())
        .args(command.get_args())
        .output();
    let output = output.map_err(|error| format!("this section needs GNU time: {error}"))?;
    let report = String::from_utf8(output.stderr)?;
    let (seconds, kibibytes) = (report.lines().last().and_then(|line| line.split_once(' ')))
        .filter(|_| output.status.success())
        .ok_or(report.clone())?;
    Ok((seconds.parse()?, kibibytes.parse::<f64>()? / 1024.0))
}
