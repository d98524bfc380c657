//! `match`: pairs values with targets, each used once.

mod report;
mod table;

use crate::commands::Host;
use crate::commands::args::{MatchArgs, TermsFlag, set};
use crate::commands::hint;
use crate::commands::load::{self, Loaded};
use crate::commands::problem::{self, Tolerance};
use crate::input::{Origins, read_dates_beside};
use crate::matching::{Entries, Matcher, Remark};
use crate::message::message;
use anyhow::{Result, ensure};
use report::Report;
use std::{io::Write, process::ExitCode, slice};

/// Lines that a warning names.
const NAMED_LINES: usize = 5;

/// The values, and the targets if there are any.
pub fn read(
    host: &dyn Host,
    args: &MatchArgs,
    keeps_rows: bool,
) -> Result<(Loaded, Option<Loaded>)> {
    let mut flags = args.column_flags();
    let files = slice::from_ref(&args.values);
    let mut values = load::values(
        host,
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
        .map(|targets| load::targets(host, targets, files, &base, &flags, &values));
    Ok((values.remove(0), targets.transpose()?))
}

fn entries(
    host: &dyn Host,
    args: &MatchArgs,
    Loaded { name, input }: &Loaded,
    other: Option<&Loaded>,
) -> Result<Entries> {
    let column = |is_given: bool, text: fn(&Origins, usize) -> Option<&str>| {
        is_given.then(|| {
            (0..input.list.len())
                .map(move |position| text(&input.origins, position).unwrap_or_default())
        })
    };
    let other = other.map(|other| &other.input);
    let dates = args
        .days
        .as_ref()
        .map(|_| read_dates_beside(name, input, args.date_order(), other));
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
        let (lines, all) = (lines.join(", "), incomplete.len());
        let warning =
            message!["{lines}{more}: rows without {lack} are left unmatched, {all} in all"];
        load::show(host, name, warning.warning());
    }
    Ok(entries)
}

fn first_group(Loaded { input, name }: &Loaded) -> String {
    let mut groups = (0..input.list.len()).filter_map(|position| input.origins.group(position));
    format!(
        "`{}` in {name}",
        groups
            .find(|group| !group.trim().is_empty())
            .unwrap_or_default()
    )
}

pub fn run(host: &dyn Host, args: &MatchArgs, out: &mut impl Write) -> Result<ExitCode> {
    let (values, targets) = read(host, args, false)?;
    let monitor = host.monitor();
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
        .map(|text| problem::tolerance(host, text, slice::from_ref(&values)))
        .transpose()?
    {
        Some(Tolerance::Absolute(tolerance)) => matcher.tolerance(tolerance),
        Some(Tolerance::Relative(fraction)) => matcher.relative_tolerance(fraction),
        None => matcher,
    };
    let value_entries = entries(host, args, &values, targets.as_ref())?;
    let target_entries = targets
        .as_ref()
        .map(|targets| entries(host, args, targets, Some(&values)))
        .transpose()?;
    let pair_up = || match &target_entries {
        Some(target_entries) => matcher.run(&value_entries, target_entries),
        None => matcher.run_within(&value_entries),
    };
    let matching = host.watched(&monitor, true, || (), pair_up)?;
    let report = Report {
        args,
        matching: &matching,
        values: &values,
        targets: targets.as_ref(),
    };
    match (args.json, args.csv || args.spreadsheet) {
        (true, _) => report.json(out)?,
        (_, true) => table::write(&report, out)?,
        _ => report.lines(out)?,
    }
    out.flush()?;
    host.tell(&report.summary());
    let lists = || [&values].into_iter().chain(&targets);
    for &remark in &matching.remarks {
        host.note(&match remark {
            Remark::NoSharedGroup => message![
                remark.message(),
                "; the first are ",
                Vec::from_iter(lists().map(first_group)).join(" and ")
            ],
            _ => remark.message(),
        });
    }
    hint::after_matching(args, &matching, lists()).inspect(|hint| host.note(hint));
    Ok(ExitCode::from(u8::from(matching.matches.is_empty())))
}
