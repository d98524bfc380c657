//! The flags of `match`.

use super::solve::{TermsFlag, terms};
use super::{ColumnFlag, InputArgs, Role};
use crate::input::DateOrder;
use clap::{Args, Parser};
use std::{ops::RangeInclusive, path::PathBuf, sync::Arc};

fn days(text: &str) -> Result<RangeInclusive<i64>, &'static str> {
    let number = |text: &str| {
        text.trim()
            .parse::<i32>()
            .map(i64::from)
            .map_err(|_| "expected a number of days, or A..B")
    };
    match text.split_once("..") {
        Some((least, most)) => Ok(number(least)?..=number(most.trim_start_matches('='))?),
        None => number(text).map(|days| -days..=days),
    }
}

/// The column of references, and that of memos.
fn reference(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=').unwrap_or((text, text)) {
        ("", _) | (_, "") => {
            Err("expected a column of references and one of memos, such as invoice=memo")
        }
        (references, memos) => Ok((references.to_owned(), memos.to_owned())),
    }
}

#[derive(Args)]
pub struct DateArgs {
    /// 03/04/2026 is the third of April
    #[arg(long, conflicts_with = "month_first")]
    day_first: bool,
    /// 03/04/2026 is the fourth of March
    #[arg(long)]
    month_first: bool,
    /// 26/03/14 is the fourteenth of March 2026
    #[arg(long, conflicts_with_all = ["day_first", "month_first"])]
    year_first: bool,
}

/// `--read-targets` takes a quoted string of these flags, which say how to read the file of targets.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct OwnReading {
    #[command(flatten)]
    pub dates: DateArgs,
    #[command(flatten)]
    pub input: InputArgs,
}

fn own_reading(flags: &str) -> Result<Arc<OwnReading>, String> {
    let cause = |error: clap::Error| {
        error
            .to_string()
            .lines()
            .next()
            .unwrap_or_default()
            .replacen("error: ", "", 1)
    };
    OwnReading::try_parse_from(flags.split_whitespace())
        .map(Arc::new)
        .map_err(cause)
}

#[derive(Args)]
pub struct MatchArgs {
    /// The values, such as invoices; `-` is standard input
    pub values: PathBuf,
    /// The targets, such as payments. Without them, a match is rows of VALUES that add up to zero
    pub targets: Option<PathBuf>,
    /// Report only the matches that luck would seldom give, in place of the most
    #[arg(long)]
    pub likely: bool,
    /// Values in a match: K, a range A..B or ..B, or `any` [default: ..5; with --likely, any]
    #[arg(short = 'k', long, value_name = "K", value_parser = terms)]
    pub terms: Option<TermsFlag>,
    /// Targets in a match, spelled like -k [default: 1]
    #[arg(long, value_name = "K", value_parser = terms, requires = "targets")]
    pub target_terms: Option<TermsFlag>,
    /// Let the two sums differ by up to E; 0.1% and 5ppm are of the targets' sum
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    pub tolerance: Option<String>,
    /// The targets have the other sign, as money out has on a statement
    #[arg(long, requires = "targets")]
    pub opposite: bool,
    /// With `invoice=memo`, values whose invoice is a word of a target's memo are tried for it first
    #[arg(long, value_name = "COLUMN", value_parser = reference)]
    reference: Option<(String, String)>,
    /// All rows of a match have the same text in this column, such as a customer
    #[arg(long, value_name = "COLUMN")]
    group_by: Option<String>,
    /// The column of dates for --days
    #[arg(long, value_name = "COLUMN", requires = "days")]
    date: Option<String>,
    /// Each value is dated within N days of each target; A..B is from A to B days before it
    #[arg(long, value_name = "N", requires = "date", allow_hyphen_values = true, value_parser = days)]
    pub days: Option<RangeInclusive<i64>>,
    #[command(flatten)]
    pub dates: DateArgs,
    /// Read the targets by these flags alone, such as '--column 4 --month-first'; the others are then for the values
    #[arg(long, value_name = "FLAGS", requires = "targets", allow_hyphen_values = true, value_parser = own_reading)]
    pub read_targets: Option<Arc<OwnReading>>,
    /// Print one JSON object
    #[arg(long, conflicts_with = "csv")]
    pub json: bool,
    /// Where standard error is no terminal, now and then write the part done and the time left
    #[arg(long)]
    pub progress: bool,
    /// Print a line for each row of both files, with its match's number
    #[arg(long)]
    pub csv: bool,
    /// The same as Excel opens it: with a byte-order mark, and with ; and decimal commas if the values have those
    #[arg(long, conflicts_with = "json")]
    pub spreadsheet: bool,
    /// With --csv or --spreadsheet, add each row's own columns
    #[arg(long, conflicts_with = "json")]
    pub all_columns: bool,
    /// The most threads to use [default: every core]
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,
    #[command(flatten)]
    pub input: InputArgs,
}

impl MatchArgs {
    pub fn column_flags(&self) -> Vec<ColumnFlag> {
        let mut flags = self.input.column_flags();
        flags.extend(
            Role::Group
                .flags(&self.group_by)
                .chain(Role::Date.flags(&self.date)),
        );
        if let Some((references, memos)) = &self.reference {
            flags.push(ColumnFlag::pair(Role::Reference, references, ""));
            flags.push(match self.targets {
                Some(_) => ColumnFlag::pair(Role::Memo, "", memos),
                None => ColumnFlag::pair(Role::Memo, memos, ""),
            });
        }
        flags
    }

    pub fn has_references(&self) -> bool {
        self.reference.is_some()
    }

    pub fn has_groups(&self) -> bool {
        self.group_by.is_some()
    }
}

impl DateArgs {
    pub fn order(&self) -> Option<DateOrder> {
        (self.day_first.then_some(DateOrder::DayFirst))
            .or(self.month_first.then_some(DateOrder::MonthFirst))
            .or(self.year_first.then_some(DateOrder::YearFirst))
    }
}
