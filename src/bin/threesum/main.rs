//! The `threesum` program. It parses the command line, runs the subcommand, and turns the outcome into an exit
//! status.

mod command;
mod comparisons;
mod plot;
mod progress;
mod tables;
mod terminal;
mod tree_curves;
mod tune;

use anyhow::Result;
use clap::{CommandFactory, Parser};
use command::{Cli, Command};
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;
use terminal::TERMINAL;
use threesum::commands::{explain, matching, solve};

const FAILED: u8 = 2;
/// This many bytes are written at a time. With fewer, a long list spends its time in system calls.
const OUTPUT_BUFFER: usize = 256 << 10;

fn main() -> ExitCode {
    let command = Cli::parse().command;
    let mut out = BufWriter::with_capacity(OUTPUT_BUFFER, io::stdout());
    match run(command, &mut out).and_then(|code| Ok(out.flush().map(|()| code)?)) {
        Ok(code) => code,
        // Whoever closed the pipe has what they wanted.
        Err(error)
            if error
                .downcast_ref::<io::Error>()
                .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            TERMINAL.fail(&error);
            ExitCode::from(FAILED)
        }
    }
}

fn run(command: Command, out: &mut (impl Write + Send)) -> Result<ExitCode> {
    match command {
        Command::Find(args) => return solve::find(TERMINAL, &args, out),
        Command::List { solve, limit } => return solve::list(TERMINAL, &solve, limit, out),
        Command::Match(args) => return matching::run(TERMINAL, &args, out),
        Command::Count(args) => solve::count(TERMINAL, &args, out)?,
        Command::Comparisons(args) => comparisons::run(&args, out)?,
        Command::Sweep(args) => tree_curves::run(&args, out)?,
        Command::Tables { json } => tables::run(json, out)?,
        Command::Tune(args) => tune::run(&args, out)?,
        Command::Explain(args) => explain::run(TERMINAL, &args, out)?,
        Command::Generate { kind, size, seed } => kind
            .values(size, seed)
            .iter()
            .try_for_each(|value| writeln!(out, "{value}"))?,
        Command::Completions { shell } => {
            // The generator panics on a failed write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "threesum", &mut script);
            out.write_all(&script)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}
