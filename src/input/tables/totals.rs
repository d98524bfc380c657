//! Rows that sum up others: totals and balances.
//!
//! A name such as "Total" only suggests that a row sums up others, so such a row is kept, with a warning. A total is
//! skipped when the arithmetic proves it too. A balance never is, since it may equal a sum by chance.

use super::records::Row;
use super::strays::shown;
use crate::input::error::Result;
use crate::input::notes::Examples;
use crate::input::numbers::words::{Summary, summary};
use crate::input::options::Totals;
use crate::input::values::Input;
use crate::message::{Message, Remedy, message};
use crate::number::Number;

/// A row that may sum up others.
pub(crate) struct Suspect {
    line: u32,
    text: String,
    /// What it is named like, and whether the name says nothing else. `None` if it has no name at all.
    name: Option<(Summary, bool)>,
}

impl Suspect {
    pub fn line(&self) -> u32 {
        self.line
    }

    pub fn is_named(&self) -> bool {
        self.name.is_some()
    }

    /// Whether its name says that it is a total, and nothing else.
    pub fn is_plain_total(&self) -> bool {
        matches!(self.name, Some((Summary::Total, true)))
    }

    /// Returns `None` for an ordinary row. A row is suspect if it is named like a total or a balance. In a table of
    /// several columns, so is a row with only one filled cell, or with an empty first cell.
    pub fn of(row: &Row, width: usize) -> Option<Suspect> {
        let name = row
            .filled()
            .filter_map(summary)
            .max_by_key(|&(_, is_plain)| is_plain);
        (name.is_some() || (width > 1 && (row.filled().count() == 1 || row.get(0) == Some(""))))
            .then(|| Suspect {
                line: row.line,
                text: shown(row),
                name,
            })
    }
}

/// Drops the `suspects` (given in line order) that are proved to be totals, or that `totals` says to skip. If rows
/// `have_names`, the last row may be a total by any name, such as "Amount due".
pub(crate) fn settle(
    mut input: Input,
    suspects: &[Suspect],
    have_names: bool,
    totals: Option<Totals>,
) -> Result<Input> {
    // Where most rows have no name, lacking one says nothing.
    let are_names_usual = 2 * suspects
        .iter()
        .filter(|suspect| suspect.name.is_none())
        .count()
        < input.list.len();
    let last = input.list.len().saturating_sub(1);
    // With whole numbers, the last value must sum up at least three others, since it equals the sum of two too often by
    // chance.
    let ends_in_sum =
        have_names && last >= if input.decimals > 0 { 2 } else { 3 } && ends_in_sum(&input);
    if totals == Some(Totals::Keep)
        || !(ends_in_sum
            || suspects
                .iter()
                .any(|suspect| are_names_usual || suspect.name.is_some()))
    {
        return Ok(input);
    }
    let everything = input.list.sum();
    // The sums and the numbers of the ordinary rows: since the last total, and since the top.
    let mut sums: [(Number, usize); 2] = Default::default();
    let (mut skipped, mut warnings, mut dropped) =
        (Examples::default(), Examples::default(), Vec::new());
    for (position, value) in input.list.iter().enumerate() {
        let line = input.origins.line(position).unwrap_or_default();
        let suspect = suspects
            .binary_search_by_key(&line, Suspect::line)
            .ok()
            .map(|place| &suspects[place]);
        let is_sum_of = |least: usize| {
            sums.iter()
                .any(|(sum, rows)| *sum == value && *rows >= least)
                || (position == 0 && last >= least && everything == &value + &value)
        };
        let (is_proved, looks_like) = match suspect.map(|suspect| suspect.name) {
            Some(Some((Summary::Total, is_plain))) => (
                is_sum_of(if is_plain { 1 } else { 2 }),
                (is_plain || position == last).then_some("a total"),
            ),
            Some(Some((Summary::Balance, is_plain))) => (
                false,
                (is_plain || position == 0 || position == last).then_some("a balance"),
            ),
            Some(None) => (
                false,
                (are_names_usual && is_sum_of(2) && value != Number::default())
                    .then_some("a total"),
            ),
            None => (false, None),
        };
        let looks_like = looks_like.or((ends_in_sum && position == last).then_some("a total"));
        let about = || {
            let text = suspect.map_or_else(|| value.to_string(), |suspect| suspect.text.clone());
            format!("line {line}, `{text}`,")
        };
        match looks_like {
            _ if is_proved => skipped.add(|| {
                message![
                    format!(
                        "{} is skipped: it is named like a total and is the sum of other rows; ",
                        about()
                    ),
                    Remedy::KeepTotals,
                    " keeps it"
                ]
            }),
            Some(what) if totals == Some(Totals::Skip) => {
                skipped.add(|| format!("{} is skipped as {what}", about()))
            }
            Some(what) => warnings.add(|| {
                message![
                    format!("{} looks like {what} but is read as a value; ", about()),
                    Remedy::SkipTotals,
                    " skips it, and ",
                    Remedy::KeepTotals,
                    " keeps it"
                ]
            }),
            None => {}
        }
        if is_proved || (looks_like.is_some() && totals == Some(Totals::Skip)) {
            dropped.push(position);
        }
        if is_proved || looks_like.is_some() {
            sums[0] = Default::default();
        } else {
            sums.iter_mut()
                .for_each(|(sum, rows)| (*sum, *rows) = (&*sum + &value, *rows + 1));
        }
    }
    input
        .messages
        .extend(skipped.notes("totals or balances are skipped"));
    input.messages.extend(
        warnings
            .notes("rows look like totals or balances")
            .map(Message::warning),
    );
    if dropped.is_empty() {
        return Ok(input);
    }
    let values = input
        .list
        .iter()
        .enumerate()
        .filter(|(position, _)| dropped.binary_search(position).is_err());
    let kept = values.collect();
    input.rebuilt(kept)
}

/// Whether the last value is the sum of the others, and not zero.
fn ends_in_sum(input: &Input) -> bool {
    let last = input.list.get(input.list.len().saturating_sub(1));
    last.is_some_and(|last| last != Number::default() && input.list.sum() == &last + &last)
}
