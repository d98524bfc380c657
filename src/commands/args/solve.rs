//! Flags that state the problem.

use super::{ColumnFlag, EngineArgs, InputArgs, Role};
use clap::Args;
use std::{ops::RangeInclusive, path::PathBuf};

/// The numbers of terms that `-k` allows.
#[derive(Clone, Copy)]
pub enum TermsFlag {
    Exactly(usize),
    /// The fewest, and the most unless any number will do.
    Between(usize, Option<usize>),
}

impl TermsFlag {
    pub fn range(self) -> RangeInclusive<usize> {
        match self {
            TermsFlag::Exactly(k) => k..=k,
            TermsFlag::Between(fewest, most) => fewest..=most.unwrap_or(usize::MAX),
        }
    }
}

pub(super) fn terms(text: &str) -> Result<TermsFlag, String> {
    let number = |text: &str| {
        text.trim()
            .parse()
            .map_err(|_| "expected a number, A..B, ..B or any".to_owned())
    };
    let end = |text: &str| (!text.is_empty()).then(|| number(text)).transpose();
    match text.split_once("..") {
        _ if text == "any" => Ok(TermsFlag::Between(1, None)),
        None => number(text).map(TermsFlag::Exactly),
        Some((fewest, most)) => Ok(TermsFlag::Between(
            end(fewest)?.unwrap_or(1),
            end(most.trim_start_matches('='))?,
        )),
    }
}

/// A header may hold an `=`, but a number does not.
fn column_and_sum(text: &str) -> Result<(String, String), &'static str> {
    match text.rsplit_once('=') {
        Some((column, sum)) if !column.is_empty() => Ok((column.to_owned(), sum.to_owned())),
        _ => Err("expected COLUMN=SUM, as in tax=19.00"),
    }
}

/// Numbers stay text here, since they are read in the style of the files.
#[derive(Args)]
#[command(next_help_heading = "Problem")]
pub struct EquationArgs {
    /// One list, or one list for each term; `-` is standard input
    #[arg(value_name = "FILE", required = true, help_heading = None)]
    pub files: Vec<PathBuf>,
    /// The sum to reach, spelled as a file's values may be [default: 0]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub target: Option<String>,
    /// The number of terms: K, a range A..B or ..B, or `any` [default: 3, or as many as the files or coefficients]
    #[arg(short = 'k', long, value_name = "K", value_parser = terms)]
    pub terms: Option<TermsFlag>,
    /// A coefficient for each term [default: all 1]
    #[arg(long, value_name = "C1,C2,…", allow_hyphen_values = true)]
    pub coefficients: Option<String>,
    /// A position of the one list may be used again
    #[arg(long)]
    pub repeat: bool,
}

#[derive(Args)]
pub struct SolveArgs {
    /// Print JSON; `list` and --targets print JSON Lines
    #[arg(long)]
    pub json: bool,
    /// Print the engine, phases and counters on standard error
    #[arg(long)]
    pub stats: bool,
    /// Print the plan with its estimated time and memory, and solve nothing
    #[arg(long)]
    pub estimate: bool,
    /// Where standard error is no terminal, now and then write the part done and the time left
    #[arg(long)]
    pub progress: bool,
    #[command(flatten)]
    pub equation: EquationArgs,
    /// Answer each target in this file; each output line starts with its target and a tab
    #[arg(long, value_name = "FILE", conflicts_with = "target")]
    pub targets: Option<PathBuf>,
    /// Accept a sum within E of the target, ends included; 0.1% and 5ppm are of the target
    #[arg(long, value_name = "E", allow_hyphen_values = true, conflicts_with_all = ["min", "max", "closest"])]
    pub tolerance: Option<String>,
    /// Accept every sum from A up
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    pub min: Option<String>,
    /// Accept every sum up to B
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    pub max: Option<String>,
    /// Move the target to the nearest sum that the terms can make, within --min and --max
    #[arg(long)]
    pub closest: bool,
    /// `find` gives the first solution that turns up, which need not have the fewest terms
    #[arg(long)]
    pub first: bool,
    /// Solutions with the same values count once
    #[arg(long)]
    pub unique: bool,
    /// No value is on both sides of the equation, and exchanging the sides gives no new solution
    #[arg(long, requires = "coefficients")]
    pub nontrivial: bool,
    /// The same rows must add up to SUM in this column too; may be given several times
    #[arg(long, value_name = "COLUMN=SUM", value_parser = column_and_sum)]
    pub also: Vec<(String, String)>,
    /// Accept a sum that differs from the target by a multiple of M; for integers
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    pub modulus: Option<String>,
    /// Each row stands for as many copies as this column says; implies --unique
    #[arg(long, value_name = "NAME|NUMBER", conflicts_with = "repeat")]
    pub quantity: Option<String>,
    #[command(flatten)]
    pub engine: EngineArgs,
    #[command(flatten)]
    pub input: InputArgs,
}

impl SolveArgs {
    pub fn column_flags(&self) -> Vec<ColumnFlag> {
        let mut flags = self.input.column_flags();
        flags.extend(Role::Quantity.flags(&self.quantity));
        flags.extend(Role::Further.flags(self.also.iter().map(|(column, _)| column)));
        flags
    }
}
