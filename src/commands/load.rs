//! Reads the files that a command names.

use crate::commands::args::{ColumnFlag, InputArgs, Role};
use crate::commands::source::{Source, is_stdin};
use crate::commands::{Host, also};
use crate::input::{Input, Reader, Totals, read_number};
use crate::message::{Message, message};
use crate::{List, Number};
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

/// One list, and the file that it came from.
pub struct Loaded {
    pub name: String,
    pub input: Input,
    /// The same rows in each column of `--also`.
    pub further: Vec<Input>,
}

/// Shows a note about the file with this `name`.
pub(super) fn show(host: &dyn Host, name: &str, note: Message) {
    host.note(&message!["{name}: ", note]);
}

/// The sign for a currency that has both a sign and a code.
fn sign_of(currency: &str) -> &str {
    match currency {
        "USD" | "US$" => "$",
        "EUR" => "€",
        "GBP" => "£",
        "JPY" | "CNY" => "¥",
        "INR" => "₹",
        other => other,
    }
}

/// Warns if both lists are marked with currencies, and have none in common.
pub(super) fn compare_currencies(host: &dyn Host, one: &Loaded, other: &Loaded) {
    let [first, second] = [one, other].map(|loaded| &loaded.input.currencies);
    let is_shared = |currency: &String| {
        second
            .iter()
            .any(|other| sign_of(other) == sign_of(currency))
    };
    if !first.is_empty() && !second.is_empty() && !first.iter().any(is_shared) {
        let (name, first, second) = (&one.name, first.join(", "), second.join(", "));
        let warning = message![
            "the currency is {second}, but that of {name} is {first}; nothing is converted"
        ];
        show(host, &other.name, warning.warning());
    }
}

/// Reads a file of values with `base` and `flags`. A flag whose whole text is no column there is split at its `=`.
fn read_values(
    source: &mut Source,
    base: &Reader,
    flags: &mut [&mut ColumnFlag],
    is_last: bool,
) -> Result<Input> {
    loop {
        let reader = flags.iter().fold(base.clone(), |reader, flag| {
            flag.role.apply(reader, flag.of_values())
        });
        let error = match source.read(
            &reader,
            is_last && !flags.iter().any(|flag| flag.may_split()),
        )? {
            Ok(input) => return Ok(input),
            Err(error) => error,
        };
        let is_cause = |flag: &&mut &mut ColumnFlag| {
            flag.may_split() && error.missing() == flag.of_values().as_ref()
        };
        flags
            .iter_mut()
            .find(is_cause)
            .ok_or_else(|| error.clone())?
            .split();
    }
}

/// A list for each file, or for each `--column` of one file. Each note is shown once.
pub(super) fn values(
    host: &dyn Host,
    files: &[PathBuf],
    base: &Reader,
    flags: &mut [ColumnFlag],
) -> Result<Vec<Loaded>> {
    ensure!(
        files.iter().filter(|file| is_stdin(file)).count() <= 1,
        "standard input can be read only once, but `-` is given several times"
    );
    let lists = flags
        .iter()
        .filter(|flag| flag.role == Role::Amount)
        .count()
        .max(1);
    ensure!(
        lists == 1 || files.len() == 1,
        "--column can be given several times only for one file"
    );
    let mut loaded: Vec<Loaded> = Vec::new();
    for file in files {
        let mut source = Source::new(host, file);
        for list in 0..lists {
            let (amounts, mut columns): (Vec<_>, Vec<_>) =
                flags.iter_mut().partition(|flag| flag.role == Role::Amount);
            columns.extend(amounts.into_iter().nth(list));
            let mut others =
                Vec::from_iter(columns.extract_if(.., |flag| flag.role == Role::Further));
            let input = read_values(
                &mut source,
                base,
                &mut columns,
                list + 1 == lists && others.is_empty(),
            )?;
            // Only the main column says which rows are totals.
            let as_it_stands = base.clone().totals(Totals::Keep);
            columns.retain(|flag| matches!(flag.role, Role::Sheet | Role::Sign));
            let mut further = Vec::new();
            for flag in others.drain(..) {
                let column = flag.text.clone();
                columns.push(flag);
                let all = read_values(&mut source, &as_it_stands, &mut columns, false)?;
                columns.pop();
                let warnings = all
                    .messages
                    .iter()
                    .filter(|note| note.is_warning() && !input.messages.contains(note));
                warnings.for_each(|warning| show(host, &source.name, warning.clone()));
                further.push(also::in_rows_of(&input, all, &source.name, &column)?);
            }
            let earlier = &loaded[loaded.len() - list..];
            let is_new = |note: &&Message| {
                !earlier
                    .iter()
                    .any(|other| other.input.messages.contains(note))
            };
            input
                .messages
                .iter()
                .filter(is_new)
                .for_each(|note| show(host, &source.name, note.clone()));
            loaded.push(Loaded {
                name: source.name.clone(),
                input,
                further,
            });
            compare_currencies(host, &loaded[0], &loaded[loaded.len() - 1]);
        }
    }
    Ok(loaded)
}

/// Reads the lists for a command that has no file of targets.
pub fn read(host: &dyn Host, files: &[PathBuf], args: &InputArgs) -> Result<Vec<Loaded>> {
    values(host, files, &args.reader(), &mut args.column_flags())
}

pub fn lists(loaded: &[Loaded]) -> Vec<List> {
    loaded
        .iter()
        .map(|loaded| loaded.input.list.clone())
        .collect()
}

/// The value of a setting with this `name`, in the number style of the files.
pub(super) fn number(name: &str, text: &str, loaded: &[Loaded]) -> Result<Number> {
    let inputs: Vec<&Input> = loaded.iter().map(|loaded| &loaded.input).collect();
    Ok(read_number(name, text, &inputs)?)
}

/// Reads the targets. If they are a table, the `flags` for columns apply to it, except for optional flags whose column
/// the table lacks. A note says so if a column that gives the signs is lacking.
fn read_targets(source: &mut Source, base: &Reader, flags: &[ColumnFlag]) -> Result<Input> {
    let mut flags: Vec<&ColumnFlag> = flags
        .iter()
        .filter(|flag| !matches!(flag.role, Role::Quantity | Role::Further))
        .collect();
    if flags
        .iter()
        .filter(|flag| flag.role == Role::Amount)
        .count()
        > 1
    {
        flags.retain(|flag| flag.role != Role::Amount || flag.is_required());
    }
    if !flags.iter().any(|flag| flag.is_required())
        && let Ok(input) = source.read(base, false)?
        && input.columns.is_empty()
        && input.amount_columns.is_empty()
    {
        return Ok(input);
    }
    let mut notes = Vec::new();
    loop {
        let reader = flags.iter().fold(base.clone(), |reader, flag| {
            flag.role.apply(reader, flag.of_targets())
        });
        let error = match source.read(&reader, false)? {
            Ok(mut input) => {
                input.messages.append(&mut notes);
                return Ok(input);
            }
            Err(error) => error,
        };
        let is_cause = |flag: &&ColumnFlag| {
            !flag.is_required() && error.missing() == flag.of_targets().as_ref()
        };
        let flag = flags.remove(
            flags
                .iter()
                .position(is_cause)
                .ok_or_else(|| error.clone())?,
        );
        if matches!(flag.role, Role::Minus | Role::Sign) {
            notes.push(
                format!(
                    "the targets have no column `{}`, so they keep their own signs",
                    flag.text
                )
                .into(),
            );
        }
    }
}

/// Reads the targets in `file`. They are read with the decimal mark of the `loaded` lists if that works, and otherwise
/// in their own number style.
pub(super) fn targets(
    host: &dyn Host,
    file: &Path,
    files: &[PathBuf],
    base: &Reader,
    flags: &[ColumnFlag],
    loaded: &[Loaded],
) -> Result<Loaded> {
    ensure!(
        !is_stdin(file) || !files.iter().any(|file| is_stdin(file)),
        "standard input can be read only once, but both the values and the targets are `-`"
    );
    let mut source = Source::new(host, file);
    let mark = loaded.iter().find_map(|loaded| loaded.input.decimal_mark);
    let in_style = mark
        .and_then(|mark| read_targets(&mut source, &base.clone().decimal_mark(mark), flags).ok());
    let input = in_style.map_or_else(|| read_targets(&mut source, base, flags), Ok)?;
    input
        .messages
        .iter()
        .for_each(|note| show(host, &source.name, note.clone()));
    let targets = Loaded {
        name: source.name,
        input,
        further: Vec::new(),
    };
    compare_currencies(host, &loaded[0], &targets);
    Ok(targets)
}
