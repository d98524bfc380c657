//! `match`: pairs values with targets, each used once.

mod report;
mod table;

use crate::commands::Host;
use crate::commands::args::{ColumnFlag, DateArgs, InputArgs, MatchArgs, Role, TermsFlag, set};
use crate::commands::hint;
use crate::commands::load::{self, Loaded};
use crate::commands::problem::{self, Tolerance};
use crate::commands::ticker::ticker;
use crate::input::{Origins, read_dates_beside};
use crate::matching::{Entries, Matcher, Remark};
use crate::message::message;
use anyhow::{Result, ensure};
use report::Report;
use std::{io::Write, path::PathBuf, process::ExitCode, slice};

/// The most lines or groups that one note names.
const NAMED_ITEMS: usize = 5;

/// The values, and the targets if there are any.
fn read(host: &dyn Host, args: &MatchArgs) -> Result<(Loaded, Option<Loaded>)> {
    let one_list = |file: &PathBuf, input: &InputArgs, flags: &mut [ColumnFlag]| {
        let reader = input.reader().keep_rows(args.all_columns);
        let mut lists = load::values(host, slice::from_ref(file), &reader, flags)?;
        ensure!(
            lists.len() == 1,
            "`match` takes one --column; write --column A=B for another among the targets"
        );
        Ok(lists.remove(0))
    };
    let mut flags = args.column_flags();
    let values = one_list(&args.values, &args.input, &mut flags)?;
    let targets = match (&args.targets, &args.read_targets) {
        (None, _) => None,
        (Some(file), None) => {
            let base = args.input.reader_of_targets().keep_rows(args.all_columns);
            Some(load::targets(
                host,
                file,
                slice::from_ref(&args.values),
                &base,
                &flags,
                slice::from_ref(&values),
            )?)
        }
        (Some(file), Some(own)) => {
            flags.retain(|flag| matches!(flag.role, Role::Group | Role::Date | Role::Memo));
            let shared = flags.iter().map(ColumnFlag::for_targets_alone);
            let targets = one_list(
                file,
                &own.input,
                &mut Vec::from_iter(shared.chain(own.input.column_flags())),
            )?;
            load::compare_currencies(host, &values, &targets);
            Some(targets)
        }
    };
    Ok((values, targets))
}

fn entries(
    host: &dyn Host,
    args: &MatchArgs,
    Loaded { name, input, .. }: &Loaded,
    dates: Option<Vec<Option<i32>>>,
) -> Entries {
    let column = |is_given: bool, text: fn(&Origins, usize) -> Option<&str>| {
        is_given.then(|| {
            (0..input.list.len())
                .map(move |position| text(&input.origins, position).unwrap_or_default())
        })
    };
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
    let entries = set(entries, dates, Entries::dates);
    let incomplete = entries.incomplete();
    if !incomplete.is_empty() {
        let lines = incomplete
            .iter()
            .filter_map(|&position| input.origins.line(position));
        let lines: Vec<String> = lines.map(|line| format!("line {line}")).collect();
        let lack = match (args.has_groups(), args.days.is_some()) {
            (true, true) => "a group or a date",
            (true, false) => "a group",
            (false, _) => "a date",
        };

        let (lines, all) = (first_few(&lines), incomplete.len());
        let warning = message!["{lines}: rows without {lack} are left unmatched, {all} in all"];
        load::show(host, name, warning.warning());
    }
    entries
}

/// The dates of a list, if the flags ask for them. The dates of the `other` list may show where the year stands.
fn dates(
    args: &MatchArgs,
    flags: &DateArgs,
    list: &Loaded,
    other: Option<&Loaded>,
) -> Result<Option<Vec<Option<i32>>>> {
    let read = |_| {
        read_dates_beside(
            &list.name,
            &list.input,
            flags.order(),
            other.map(|other| &other.input),
        )
    };
    Ok(args.days.as_ref().map(read).transpose()?)
}

/// The end of a note, naming the groups of one list that the `other` lacks. It is empty if there are none.
fn own_groups(Loaded { name, input, .. }: &Loaded, entries: &Entries, other: &Entries) -> String {
    let groups = entries
        .groups_not_in(other)
        .into_iter()
        .filter_map(|position| input.origins.group(position));
    let groups = Vec::from_iter(groups.map(|group| format!("`{}`", group.trim())));
    match groups.is_empty() {
        true => String::new(),
        false => format!("; only {name} has {}", first_few(&groups)),
    }
}

fn first_few(items: &[String]) -> String {
    match items.split_at_checked(NAMED_ITEMS) {
        Some((few, [_, ..])) => format!("{}, …", few.join(", ")),
        _ => items.join(", "),
    }
}

pub fn run(host: &dyn Host, args: &MatchArgs, out: &mut impl Write) -> Result<ExitCode> {
    ensure!(
        !args.all_columns || args.csv || args.spreadsheet,
        "--all-columns is for --csv and --spreadsheet"
    );
    let (values, targets) = read(host, args)?;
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
    let value_dates = dates(args, &args.dates, &values, targets.as_ref())?;
    let of_targets = args
        .read_targets
        .as_ref()
        .map_or(&args.dates, |own| &own.dates);
    let target_dates = targets.as_ref().map_or(Ok(None), |targets| {
        dates(args, of_targets, targets, Some(&values))
    })?;
    if let (Some(days), Some(value_dates), Some(target_dates)) =
        (&args.days, &value_dates, &target_dates)
    {
        hint::on_dates(days, [value_dates, target_dates]).inspect(|warning| host.note(warning));
    }
    let value_entries = entries(host, args, &values, value_dates);
    let target_entries = targets
        .as_ref()
        .map(|targets| entries(host, args, targets, target_dates));
    let pair_up = || match &target_entries {
        Some(target_entries) => matcher.run(&value_entries, target_entries),
        None => matcher.run_within(&value_entries),
    };
    let matching = host.watched(
        &monitor,
        true,
        ticker(host, &monitor, args.progress),
        pair_up,
    )?;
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
        host.note(
            &match (remark, targets.as_ref().zip(target_entries.as_ref())) {
                (
                    Remark::NoSharedGroup | Remark::UnsharedGroups,
                    Some((targets, target_entries)),
                ) => message![
                    remark.message(),
                    own_groups(&values, &value_entries, target_entries),
                    own_groups(targets, target_entries, &value_entries)
                ],
                (Remark::NamedInVain { first, .. }, _) => message![
                    remark.message(),
                    "; the first is ",
                    report::row(targets.as_ref().unwrap_or(&values), first)
                ],
                _ => remark.message(),
            },
        );
    }
    hint::after_matching(args, &matching, lists()).inspect(|hint| host.note(hint));
    Ok(ExitCode::from(u8::from(matching.matches.is_empty())))
}
