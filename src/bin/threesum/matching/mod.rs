//! `match`: pairs values with targets, each used once.

mod report;

use crate::args::{MatchArgs, TermsFlag, set};
use crate::load::{self, Loaded};
use crate::messages::tell;
use crate::problem::{self, Tolerance};
use crate::progress;
use anyhow::{Result, ensure};
use report::Report;
use std::{io::Write, process::ExitCode, slice};
use threesum::input::read_dates;
use threesum::matching::{Entries, Matcher};

/// Lines that a warning names.
const NAMED_LINES: usize = 5;

/// The values and the targets.
pub fn read(args: &MatchArgs, keeps_rows: bool) -> Result<[Loaded; 2]> {
    let mut flags = args.column_flags();
    let files = slice::from_ref(&args.values);
    let mut values = load::values(
        files,
        &args.input.reader().keep_rows(keeps_rows),
        &mut flags,
    )?;
    ensure!(
        values.len() == 1,
        "`match` takes one --column; write --column A=B for another among the targets"
    );
    let base = args.input.reader_of_targets().keep_rows(keeps_rows);
    let targets = load::targets(&args.targets, files, &base, &flags, &values)?;
    Ok([values.remove(0), targets])
}

fn entries(args: &MatchArgs, Loaded { name, input }: &Loaded) -> Result<Entries> {
    let groups =
        (0..input.list.len()).map(|position| input.origins.group(position).unwrap_or_default());
    let dates = args
        .days
        .as_ref()
        .map(|_| read_dates(name, input, args.date_order()));
    let entries = set(
        Entries::new(input.list.clone()),
        args.has_groups().then_some(groups),
        Entries::groups,
    );
    let entries = set(entries, dates.transpose()?, Entries::dates);
    let incomplete = entries.incomplete();
    if !incomplete.is_empty() {
        let lines = incomplete
            .iter()
            .take(NAMED_LINES)
            .filter_map(|&position| input.origins.line(position));
        let lines: Vec<String> = lines.map(|line| format!("line {line}")).collect();
        let lack = match (args.has_groups(), args.days.is_some()) {
            (true, true) => "a group or a date",
            (true, false) => "a group",
            (false, _) => "a date",
        };
        let more = if incomplete.len() > NAMED_LINES {
            ", …"
        } else {
            ""
        };
        load::show(
            name,
            &format!(
                "warning: {}{more}: rows without {lack} are left unmatched, {} in all",
                lines.join(", "),
                incomplete.len()
            ),
        );
    }
    Ok(entries)
}

pub fn run(args: &MatchArgs, out: &mut impl Write) -> Result<ExitCode> {
    let loaded = read(args, false)?;
    let monitor = progress::monitor();
    let matcher = set(
        Matcher::new().monitor(&monitor),
        args.terms.map(TermsFlag::range),
        Matcher::terms,
    );
    let matcher = set(
        matcher,
        args.target_terms.map(TermsFlag::range),
        Matcher::target_terms,
    );
    let matcher = set(
        set(matcher, args.days.clone(), Matcher::days),
        args.threads,
        Matcher::threads,
    );
    let matcher = match args
        .tolerance
        .as_ref()
        .map(|text| problem::tolerance(text, &loaded[..1]))
        .transpose()?
    {
        Some(Tolerance::Absolute(tolerance)) => matcher.tolerance(tolerance),
        Some(Tolerance::Relative(fraction)) => matcher.relative_tolerance(fraction),
        None => matcher,
    };
    let [values, targets] = [entries(args, &loaded[0])?, entries(args, &loaded[1])?];
    let matching = progress::watch(&monitor, true, || (), || matcher.run(&values, &targets))?;
    let report = Report {
        matching: &matching,
        values: &loaded[0],
        targets: &loaded[1],
    };
    match (args.json, args.csv) {
        (true, _) => report.json(out)?,
        (_, true) => report.csv(out)?,
        _ => report.lines(out)?,
    }
    out.flush()?;
    tell(&report.summary());
    Ok(ExitCode::from(u8::from(matching.matches.is_empty())))
}
