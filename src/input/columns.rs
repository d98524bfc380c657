//! Choosing a column, for delimited text and JSON alike.

use super::error::{Fault, Result};
use super::options::{Column, Reader};
use super::spelling::{is_blank, is_number};
use crate::error::excerpt;

/// Columns named in a message.
const LISTED: usize = 12;

pub(super) fn is_same_name(one: &str, other: &str) -> bool {
    one.trim().to_lowercase() == other.trim().to_lowercase()
}

/// How many of each column's cells are filled, and how many of those are numbers.
#[derive(Default)]
pub(super) struct Census(Vec<(u64, u64)>);

impl Census {
    pub fn add<'a>(&mut self, cells: impl Iterator<Item = (usize, &'a str)>) {
        for (column, text) in cells.filter(|(_, text)| !is_blank(text)) {
            self.0.resize(self.0.len().max(column + 1), (0, 0));
            self.0[column].0 += 1;
            self.0[column].1 += u64::from(is_number(text));
        }
    }

    /// A quarter is enough: a column of amounts with some faults must not lose to one of row numbers.
    fn is_numeric(&self, column: usize) -> bool {
        let (filled, numbers) = self.0[column];
        numbers > 0 && 4 * numbers >= filled
    }

    pub fn has_text_column(&self) -> bool {
        (0..self.0.len()).any(|column| self.0[column].0 > 1 && !self.is_numeric(column))
    }
}

/// A table's columns. A name is empty where there is no header.
pub(super) struct Columns(pub Vec<String>);

impl Columns {
    pub fn describe(&self, columns: impl IntoIterator<Item = usize>) -> String {
        let describe = |column: usize| match self.0.get(column).filter(|name| !name.is_empty()) {
            Some(name) => format!("{} `{}`", column + 1, excerpt(name)),
            None => format!("{}", column + 1),
        };
        let mut columns = columns.into_iter();
        let listed: Vec<String> = columns.by_ref().take(LISTED).map(describe).collect();
        listed.join(", ")
            + if columns.next().is_some() {
                ", …"
            } else {
                ""
            }
    }

    pub fn find(&self, wanted: &Column) -> Result<usize> {
        let name = match wanted {
            Column::Number(number) if (1..=self.0.len()).contains(number) => return Ok(number - 1),
            Column::Number(number) => number.to_string(),
            Column::Name(name) => name.clone(),
        };
        let matches: Vec<usize> = (0..self.0.len())
            .filter(|&column| is_same_name(&self.0[column], &name))
            .collect();
        let name = excerpt(&name);
        match matches[..] {
            [column] => Ok(column),
            [] if matches!(wanted, Column::Name(_)) && self.0.iter().all(String::is_empty) => {
                Err(Fault::new(format!(
                    "there is no column `{name}`, since the file has no header row"
                )))
            }
            [] => Err(Fault::new(format!(
                "there is no column `{name}`; the columns are {}",
                self.describe(0..self.0.len())
            ))),
            _ => Err(Fault::new(format!(
                "several columns are named `{name}` ({}); give Reader::column a number",
                self.describe(matches)
            ))),
        }
    }

    /// The one numeric column, apart from those that are `taken`.
    pub fn only_numeric(
        &self,
        census: &Census,
        taken: [Option<usize>; 2],
        notes: &mut Vec<String>,
    ) -> Result<usize> {
        let others = (0..census.0.len()).filter(|&column| !taken.contains(&Some(column)));
        let numeric: Vec<usize> = others.filter(|&column| census.is_numeric(column)).collect();
        match numeric[..] {
            _ if self.0.len() <= 1 => Ok(0),
            [column] => {
                notes.push(format!(
                    "reading column {}, the only numeric one",
                    self.describe([column])
                ));
                Ok(column)
            }
            [] => Err(Fault::new(format!(
                "no column is numeric; the columns are {}; Reader::column reads one",
                self.describe(0..self.0.len())
            ))),
            [_, _, ..]
                if numeric.iter().any(|&column| {
                    self.0
                        .get(column)
                        .and_then(|name| super::words::is_debit(name))
                        == Some(true)
                }) =>
            {
                Err(Fault::new(format!(
                    "several columns are numeric ({}); choose one with Reader::column, and subtract the debits with Reader::minus_column",
                    self.describe(numeric)
                )))
            }
            _ => Err(Fault::new(format!(
                "several columns are numeric ({}); choose one with Reader::column, or read every value with Layout::List",
                self.describe(numeric)
            ))),
        }
    }
}

/// The place of the wanted one among the `names` of a file's sheets, or else of the only one that
/// `is_filled`. `kind` is what they are called.
#[cfg_attr(not(feature = "archives"), allow(dead_code))]
pub(super) fn choose_sheet(
    names: &[&str],
    kind: &str,
    reader: &Reader,
    is_filled: &dyn Fn(usize) -> bool,
    notes: &mut Vec<String>,
) -> Result<usize> {
    let sheets = Columns(names.iter().map(|&name| name.to_owned()).collect());
    let all = sheets.describe(0..names.len());
    if let Some(wanted) = &reader.sheet {
        return sheets
            .find(wanted)
            .map_err(|_| Fault::new(format!("there is no such {kind}; the {kind}s are {all}")));
    }
    match (0..names.len())
        .filter(|&place| is_filled(place))
        .collect::<Vec<_>>()[..]
    {
        _ if names.len() == 1 => Ok(0),
        [] => Err(Fault::new(format!("no {kind} holds anything"))),
        [place] => {
            notes.push(format!(
                "reading {kind} {}, the only one that is not empty",
                sheets.describe([place])
            ));
            Ok(place)
        }
        _ => Err(Fault::new(format!(
            "there are several {kind}s ({all}); choose one with Reader::sheet"
        ))),
    }
}
