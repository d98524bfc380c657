//! A matching as a table, with a line for each row of both files.

use super::report::{Report, label, rounded};
use crate::commands::load::Loaded;
use crate::commands::printable::for_terminal;
use crate::input::DecimalMark;
use crate::matching::Match;
use crate::number::literal::is_digits;
use std::fmt::Display;
use std::io::{self, Write};

/// The names of the columns. The last two columns are written only with `--likely`.
const HEADER: [&str; 11] = [
    "match",
    "side",
    "line",
    "amount",
    "label",
    "group",
    "date",
    "difference",
    "ambiguous",
    "chance",
    "tied",
];
/// One cell of the output. Its variant says how the text must be protected from a spreadsheet program.
#[derive(Clone)]
enum Cell {
    /// One of our own words or numbers, which is safe as it is.
    Plain(String),
    /// A file's text, which must not run as a formula.
    Text(String),
    /// A file's text that names something, and so must not turn into a number either.
    Name(String),
}

impl Cell {
    /// Makes a cell that `--all-columns` copies from the input. An amount or a date should still open as one.
    fn own(text: &str) -> Cell {
        let is_amount = text
            .strip_prefix('-')
            .is_some_and(|rest| rest.chars().all(|c| c.is_ascii_digit() || ".,".contains(c)));
        match for_terminal(text) {
            text if is_amount => Cell::Plain(text),
            text if text.chars().all(|c| c.is_ascii_alphanumeric()) => Cell::Name(text),
            text => Cell::Text(text),
        }
    }
}

fn starts_like_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@'])
}

/// Whether a spreadsheet would make a number or a date of this `text`, and then show something else.
fn would_change(text: &str) -> bool {
    /// A longer integer is shown with an exponent.
    const SHOWN_DIGITS: usize = 11;
    let is_kept = is_digits(text) && text.len() <= SHOWN_DIGITS && !text.starts_with('0');
    let is_numeric = text
        .chars()
        .all(|c| c.is_ascii_digit() || "eE+-./: %".contains(c));
    text.starts_with(|c: char| c.is_ascii_digit()) && is_numeric && !is_kept
}

/// One line of CSV in which no text runs as a formula, even if an import splits it at the `stray` separator.
///
/// A text that starts like a formula gets an apostrophe in front, and so does any such part of a text after a stray
/// separator. A text's last part needs none if all cells are quoted, since the import then takes the whole line for one
/// cell. The import does not do so if the first cell is empty.
fn line(cells: Vec<Cell>, separator: &str, stray: &str, is_spreadsheet: bool) -> String {
    let has_stray_formula = |cell: &Cell| matches!(cell, Cell::Text(text) | Cell::Name(text) if text.split(stray).skip(1).any(starts_like_formula));
    let quotes_all = !matches!(&cells[0], Cell::Plain(first) if first.is_empty())
        && cells.iter().any(has_stray_formula);
    let guarded = |cell: Cell| match cell {
        Cell::Plain(text) => text,
        // A formula that holds only the text keeps it as it is.
        Cell::Name(name) if is_spreadsheet && would_change(&name) => format!("=\"{name}\""),
        Cell::Text(text) | Cell::Name(text) => {
            let last = text.matches(stray).count();
            let guard = |(place, part): (usize, &str)| {
                let is_quoted_away = quotes_all && place > 0 && place == last;
                match starts_like_formula(part) && !is_quoted_away {
                    true => format!("'{part}"),
                    false => part.to_owned(),
                }
            };
            Vec::from_iter(text.split(stray).enumerate().map(guard)).join(stray)
        }
    };
    let cells = Vec::from_iter(cells.into_iter().map(guarded));
    let quoted =
        |cell: &String| match quotes_all || cell.contains(separator) || cell.contains(['"', ';']) {
            true => format!("\"{}\"", cell.replace('"', "\"\"")),
            false => cell.clone(),
        };
    Vec::from_iter(cells.iter().map(quoted)).join(separator)
}

/// Writes CSV. With `--spreadsheet`, the separator and the decimal mark follow the decimal mark of the values.
pub fn write(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let is_spreadsheet = report.args.spreadsheet;
    let has_commas = is_spreadsheet && report.values.input.decimal_mark == Some(DecimalMark::Comma);
    // The stray separator is the one at which a spreadsheet with the other decimal mark would split lines.
    let (separator, stray, mark) = if has_commas {
        (";", ",", ",")
    } else {
        (",", ";", ".")
    };
    // The byte-order mark tells Excel that the text is UTF-8.
    let (start, line_end) = if is_spreadsheet {
        ("\u{feff}", "\r\n")
    } else {
        ("", "\n")
    };
    let number = |number: &dyn Display| match number.to_string() {
        // A spreadsheet would take 1/3 for a date.
        fraction if is_spreadsheet && fraction.contains('/') => format!("'{fraction}"),
        decimal => decimal.replace('.', mark),
    };
    let yes_or_no = |is_so: bool| if is_so { "yes" } else { "no" }.to_owned();
    let width = HEADER.len() - if report.args.likely { 0 } else { 2 };
    // With `--all-columns`, the values' own columns follow, and then the targets'.
    let lists = [("value", report.values)]
        .into_iter()
        .chain(report.targets.map(|targets| ("target", targets)));
    let lists = Vec::from_iter(lists.filter(|_| report.args.all_columns));
    let mut header = Vec::from_iter(
        HEADER[..width]
            .iter()
            .map(|&name| Cell::Plain(name.to_owned())),
    );
    for (side, Loaded { input, .. }) in &lists {
        header.extend(
            input
                .columns
                .iter()
                .map(|(number, name)| match name.is_empty() {
                    true => Cell::Plain(format!("{side} column {number}")),
                    false => Cell::Text(format!("{side} {}", for_terminal(name))),
                }),
        );
    }
    write!(
        out,
        "{start}{}{line_end}",
        line(header, separator, stray, is_spreadsheet)
    )?;
    let mut write = |found: Option<(usize, &Match)>, targets: &[usize], values: &[usize]| {
        let of_match = |cell: &dyn Fn(&Match) -> String| {
            Cell::Plain(found.map(|(_, found)| cell(found)).unwrap_or_default())
        };
        let targets = targets
            .iter()
            .filter_map(|&position| Some(("target", report.targets?, position)));
        let values = values
            .iter()
            .map(|&position| ("value", report.values, position));
        targets
            .chain(values)
            .try_for_each(|(side, Loaded { input, .. }, position)| {
                let origins = &input.origins;
                let mut cells = vec![
                    Cell::Plain(
                        found
                            .map(|(number, _)| number.to_string())
                            .unwrap_or_default(),
                    ),
                    Cell::Plain(side.to_owned()),
                    Cell::Plain(
                        origins
                            .line(position)
                            .map_or(position + 1, |line| line as usize)
                            .to_string(),
                    ),
                    Cell::Plain(number(&input.list.get(position).unwrap_or_default())),
                    Cell::Name(for_terminal(label(origins, position).unwrap_or_default())),
                    Cell::Name(for_terminal(origins.group(position).unwrap_or_default())),
                    Cell::Text(for_terminal(origins.date(position).unwrap_or_default())),
                    of_match(&|found| number(&found.difference)),
                    of_match(&|found| yes_or_no(found.is_ambiguous)),
                    of_match(&|found| number(&rounded(found.chance.unwrap_or_default()))),
                    of_match(&|found| yes_or_no(found.is_tied)),
                ];
                cells.truncate(width);
                for (of_list, list) in &lists {
                    let own = origins
                        .row(position)
                        .filter(|_| *of_list == side)
                        .into_iter()
                        .flatten();
                    cells.extend(
                        own.chain(std::iter::repeat(""))
                            .take(list.input.columns.len())
                            .map(Cell::own),
                    );
                }
                write!(
                    out,
                    "{}{line_end}",
                    line(cells, separator, stray, is_spreadsheet)
                )
            })
    };
    let matching = report.matching;
    for (number, found) in (1..).zip(&matching.matches) {
        write(Some((number, found)), &found.targets, &found.values)?;
    }
    write(None, &matching.unmatched_targets, &matching.unused_values)
}
