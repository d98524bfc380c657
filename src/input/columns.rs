//! Choosing a column, for delimited text and JSON alike.

use super::error::{Choice, Fault, Result};
use super::numbers::spelling::{is_blank, is_number};
use super::options::{Column, Reader, SIDE_COLUMNS};
use crate::error::excerpt;
use crate::message::{Message, Remedy, message};

/// The most columns that one message names.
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

    /// Whether at least a quarter of the column's filled cells are numbers. The bar is low so that a column of amounts
    /// with some bad cells is not passed over for a column of row numbers.
    pub fn is_numeric(&self, column: usize) -> bool {
        let (filled, numbers) = self.0.get(column).copied().unwrap_or_default();
        numbers > 0 && 4 * numbers >= filled
    }

    /// The numeric columns that are not `taken`.
    pub fn numeric(&self, taken: &Further) -> Vec<usize> {
        let is_taken = |column| taken.other == Some(column) || taken.sides.contains(&Some(column));
        (0..self.0.len())
            .filter(|&column| self.is_numeric(column) && !is_taken(column))
            .collect()
    }

    pub fn has_text_column(&self) -> bool {
        (0..self.0.len()).any(|column| self.0[column].0 > 1 && !self.is_numeric(column))
    }
}

/// The places of the columns that go with the one to read.
pub(super) struct Further {
    /// The column to subtract, or the column that says debit or credit.
    pub other: Option<usize>,
    pub sides: [Option<usize>; SIDE_COLUMNS],
}

/// A table's columns: each one's number, and its name, which is empty where there is no header.
pub(super) struct Columns(pub Vec<(usize, String)>);

impl Columns {
    /// Makes columns with these names, numbered from 1.
    pub fn named(names: impl IntoIterator<Item = String>) -> Columns {
        Columns((1..).zip(names).collect())
    }

    pub fn describe(&self, columns: impl IntoIterator<Item = usize>) -> String {
        let describe = |column: usize| match self.0.get(column) {
            Some((number, name)) if !name.is_empty() => format!("{number} `{}`", excerpt(name)),
            Some((number, _)) => number.to_string(),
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

    fn all(&self) -> String {
        self.describe(0..self.0.len())
    }

    /// Makes an error that the user can settle by choosing one of the columns.
    fn unsettled(&self, cause: Message) -> Fault {
        Fault::new(cause).offering(Choice::Column(self.0.clone()))
    }

    pub fn find(&self, wanted: &Column) -> Result<usize> {
        let name = match wanted {
            Column::Number(number) => match self.0.iter().position(|(known, _)| known == number) {
                Some(place) => return Ok(place),
                None => number.to_string(),
            },
            Column::Name(name) => name.clone(),
        };
        let matches = Vec::from_iter(
            (0..self.0.len()).filter(|&column| is_same_name(&self.0[column].1, &name)),
        );
        let name = excerpt(&name);
        let cause = match matches[..] {
            [column] => return Ok(column),
            [] if matches!(wanted, Column::Name(_))
                && self.0.iter().all(|(_, name)| name.is_empty()) =>
            {
                format!("there is no column `{name}`, since the file has no header row")
            }
            [] => format!(
                "there is no column `{name}`; the columns are {}",
                self.all()
            ),
            _ => {
                let same = self.describe(matches);
                return Err(self.unsettled(message![
                    "several columns are named `{name}` ({same}); give ",
                    Remedy::Column,
                    " a number"
                ]));
            }
        };
        Err(self.unsettled(cause.into()).lacking(wanted))
    }

    pub fn further(&self, reader: &Reader) -> Result<Further> {
        let find = |wanted: Option<&Column>| wanted.map(|wanted| self.find(wanted)).transpose();
        let mut sides = [None; SIDE_COLUMNS];
        for (side, wanted) in sides.iter_mut().zip(&reader.sides) {
            *side = find(wanted.as_ref())?;
        }
        Ok(Further {
            other: find(reader.other_column())?,
            sides,
        })
    }

    /// Picks the only `numeric` column, or fails if there are none or several. `may_be_list` says that the error may
    /// suggest reading all columns as one list.
    pub fn only_numeric(
        &self,
        numeric: Vec<usize>,
        may_be_list: bool,
        notes: &mut Vec<Message>,
    ) -> Result<usize> {
        let is_debit = |&column: &usize| {
            self.0
                .get(column)
                .and_then(|(_, name)| super::numbers::words::is_debit(name))
                == Some(true)
        };
        let otherwise = match numeric[..] {
            _ if self.0.len() <= 1 => return Ok(0),
            [column] => {
                let name = self.describe([column]);
                notes.push(message!["reading column {name}, the only numeric one"]);
                return Ok(column);
            }
            [] => {
                return Err(self.unsettled(message![
                    format!("no column is numeric; the columns are {}; ", self.all()),
                    Remedy::Column,
                    " reads one"
                ]));
            }
            _ if numeric.iter().any(is_debit) => {
                message![", and subtract the debits with ", Remedy::MinusColumn]
            }
            _ if may_be_list => message![", or read every value with ", Remedy::ListLayout],
            _ => Message::default(),
        };
        let numeric = self.describe(numeric);
        Err(self.unsettled(message![
            "several columns are numeric ({numeric}); choose one with ",
            Remedy::Column,
            otherwise
        ]))
    }
}

/// Returns the index among `names` of the sheet that the reader asks for, or else of the only candidate in `rivals`.
/// `reason` says in a note why that sheet is the only candidate. `kind` is the word for a sheet in messages: "sheet" or
/// "array".
#[cfg(feature = "archives")]
pub(super) fn choose_sheet(
    names: &[&str],
    kind: &str,
    reader: &Reader,
    (rivals, reason): (&[usize], &str),
    notes: &mut Vec<Message>,
) -> Result<usize> {
    let owned = || names.iter().map(|&name| name.to_owned());
    let sheets = Columns::named(owned());
    let unsettled = |cause: Message| Fault::new(cause).offering(Choice::Sheet(owned().collect()));
    if let Some(wanted) = &reader.sheet {
        let absent = |_| {
            unsettled(format!("there is no such {kind}; the {kind}s are {}", sheets.all()).into())
                .lacking(wanted)
        };
        return sheets.find(wanted).map_err(absent);
    }
    match *rivals {
        _ if names.len() == 1 => Ok(0),
        [] => Err(Fault::new(format!("no {kind} holds anything"))),
        [place] => {
            let name = sheets.describe([place]);
            notes.push(message!["reading {kind} {name}, the only one {reason}"]);
            Ok(place)
        }
        _ => Err(unsettled(message![
            "there are several {kind}s (",
            sheets.all(),
            "); choose one with ",
            Remedy::Sheet
        ])),
    }
}
