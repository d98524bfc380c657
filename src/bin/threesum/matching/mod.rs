//! `match`: pairs values with targets, each used once.

mod remarks;
mod report;

use crate::args::{MatchArgs, TermsFlag, set};
use crate::load::{self, Loaded};
use crate::messages::tell;
use crate::problem::{self, Tolerance};
use crate::progress;
use anyhow::{Result, ensure};
use report::Report;
use std::{io::Write, process::ExitCode, slice};
use threesum::input::{Origins, read_dates};
use threesum::matching::{Entries, Matcher};

/// Lines that a warning names.
const NAMED_LINES: usize = 5;

/// The values, and the targets if there are any.
pub fn read(args: &MatchArgs, keeps_rows: bool) -> Result<(Loaded, Option<Loaded>)> {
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
    let targets = args
        .targets
        .as_ref()
        .map(|targets| load::targets(targets, files, &base, &flags, &values));
    Ok((values.remove(0), targets.transpose()?))
}

fn entries(args: &MatchArgs, Loaded { name, input }: &Loaded) -> Result<Entries> {
    let column = |is_given: bool, text: fn(&Origins, usize) -> Option<&str>| {
        is_given.then(|| {
            (0..input.list.len())
                .map(move |position| text(&input.origins, position).unwrap_or_default())
        })
    };
    let dates = args
        .days
        .as_ref()
        .map(|_| read_dates(name, input, args.date_order()));
    let entries = Entries::new(input.list.clone());
    let entries = set(
        entries,
        column(args.has_groups(), Origins::group),
        Entries::groups,
    );
    let entries = set(
        entries,
        column(args.has_references(), Origins::reference),
        Entries::references,
    );
    let entries = set(
        entries,
        column(args.has_references(), Origins::memo),
        Entries::memos,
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
    let (values, targets) = read(args, false)?;
    let monitor = progress::monitor();
    let matcher = set(
        Matcher::new()
            .monitor(&monitor)
            .likely(args.likely)
            .opposite(args.opposite),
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
        .map(|text| problem::tolerance(text, slice::from_ref(&values)))
        .transpose()?
    {
        Some(Tolerance::Absolute(tolerance)) => matcher.tolerance(tolerance),
        Some(Tolerance::Relative(fraction)) => matcher.relative_tolerance(fraction),
        None => matcher,
    };
    let value_entries = entries(args, &values)?;
    let target_entries = targets
        .as_ref()
        .map(|targets| entries(args, targets))
        .transpose()?;
    let pair_up = || match &target_entries {
        Some(target_entries) => matcher.run(&value_entries, target_entries),
        None => matcher.run_within(&value_entries),
    };
    let matching = progress::watch(&monitor, true, || (), pair_up)?;
    let report = Report {
        args,
        matching: &matching,
        values: &values,
        targets: targets.as_ref(),
    };
    match (args.json, args.csv) {
        (true, _) => report.json(out)?,
        (_, true) => report.csv(out)?,
        _ => report.lines(out)?,
    }
    out.flush()?;
    tell(&report.summary());
    remarks::worded(&report).for_each(|remark| tell(&remark));
    Ok(ExitCode::from(u8::from(matching.matches.is_empty())))
}
