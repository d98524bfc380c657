//! Runs commands in turn, so that a noisy machine slows them all alike.

use crate::Result;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fmt::Display, fs};
use tempfile::{NamedTempFile, TempDir};

/// Makes this benchmark's own executable run the textbook loop.
pub const TEXTBOOK_FLAG: &str = "--run-textbook";

pub const THREESUM: &str = env!("CARGO_BIN_EXE_threesum");
/// Each command runs up to this often, and its fastest run counts.
const ROUNDS: usize = 9;
/// Seconds after which a command is not run again.
const PATIENCE: f64 = 12.0;

/// A place for input files.
pub struct Lab(TempDir);

impl Lab {
    pub fn new() -> Result<Lab> {
        Ok(Lab(TempDir::new()?))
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

/// `threesum count`, on one thread unless `options` say otherwise.
pub fn count(file: &Path, options: &str) -> Command {
    let mut command = Command::new(THREESUM);
    command
        .arg("count")
        .arg(file)
        .args(options.split_whitespace());
    if !options.contains("--threads") {
        command.args(["--threads", "1"]);
    }
    command
}

pub fn textbook(file: &Path, k: usize) -> Result<Command> {
    let mut command = Command::new(env::current_exe()?);
    command.arg(TEXTBOOK_FLAG).arg(k.to_string()).arg(file);
    Ok(command)
}

/// Each command's best time in seconds, infinite if its engine refuses. All must print the same.
pub fn race(commands: impl IntoIterator<Item = Command>) -> Result<Vec<f64>> {
    let mut runners: Vec<(Command, Vec<f64>)> = commands
        .into_iter()
        .map(|command| (command, Vec::new()))
        .collect();
    let mut answer = None;
    for _ in 0..ROUNDS {
        for (command, times) in runners
            .iter_mut()
            .filter(|(_, times)| times.iter().sum::<f64>() < PATIENCE)
        {
            let started = Instant::now();
            let output = command.output()?;
            let (seconds, message) = (
                started.elapsed().as_secs_f64(),
                String::from_utf8_lossy(&output.stderr),
            );
            if message.contains("past the memory limit") {
                times.push(f64::INFINITY);
            } else if output.status.success()
                && *answer.get_or_insert_with(|| output.stdout.clone()) == output.stdout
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
    let (seconds, kibibytes) = report
        .trim()
        .split_once(' ')
        .filter(|_| output.status.success())
        .ok_or(report.clone())?;
    Ok((seconds.parse()?, kibibytes.parse::<f64>()? / 1024.0))
}
