//! The *ledger* holds the rows of both *sides*, values and targets, in one table. No match spans two of its *groups*.
//!
//! From here on a row is known by its place in that table. A group's values stand together there, in order of date,
//! and so do its targets.

use super::entries::Entries;
use super::rules::{Dates, Rules};
use super::scale::Scale;
use super::sides::{Side, Sides};
use crate::Number;
use crate::sorting::PlainSort;
use std::collections::{HashMap, HashSet};

pub(super) struct Row {
    /// The row's position in the user's list.
    pub position: usize,
    pub side: Side,
    pub group: usize,
    pub date: i64,
    /// The amount, with the sign that makes both sides of a match equal.
    pub amount: Number,
    /// How many different amounts are smaller. Rows with the same rank are *twins*.
    pub rank: u32,
}

/// Some rows of each side, ascending.
pub(super) type Rows = Sides<Vec<usize>>;

impl Rows {
    pub fn all(&self) -> impl Iterator<Item = usize> {
        self.values.iter().chain(&self.targets).copied()
    }

    pub fn len(&self) -> usize {
        self.values.len() + self.targets.len()
    }

    pub fn has_both_sides(&self) -> bool {
        !self.values.is_empty() && !self.targets.is_empty()
    }

    pub fn only(&self, is_kept: impl Fn(usize) -> bool) -> Rows {
        let mut kept = self.clone();
        kept.values.retain(|&row| is_kept(row));
        kept.targets.retain(|&row| is_kept(row));
        kept
    }
}

/// A match, in rows of the ledger.
#[derive(Clone, Default)]
pub(super) struct Pairing {
    pub rows: Rows,
    pub difference: Number,
    /// Whether other rows might do as well; `None` until that has been checked.
    pub is_ambiguous: Option<bool>,
    pub chance: Option<f64>,
    pub is_tied: bool,
    /// Whether the match needs these very rows and not their twins, as a run of consecutive rows does.
    pub is_fixed: bool,
    pub is_named: bool,
}

/// What a search has matched.
#[derive(Default)]
pub(super) struct Outcome {
    pub pairings: Vec<Pairing>,
    pub is_proven_best: bool,
    /// The unmatched targets whose amounts other rows would too often add up to by luck.
    pub left_to_luck: HashSet<usize>,
}

pub(super) struct Ledger {
    pub rules: Rules,
    pub rows: Vec<Row>,
    /// Each row's amount in the units of the `scale`.
    pub units: Vec<i128>,
    pub groups: Vec<Rows>,
    pub scale: Scale,
    /// The tolerance in units; if it is relative, its fraction.
    tolerance: f64,
}

impl Ledger {
    /// Takes each row that has its group and date, with the amount that `amount_on` gives it on its side.
    pub fn new(
        entries: Sides<&Entries>,
        rules: Rules,
        amount_on: &dyn Fn(Side, Number) -> Option<Number>,
    ) -> Ledger {
        let mut group_numbers = HashMap::new();
        let mut rows = Vec::new();
        for side in Side::BOTH {
            let first = rows.len();
            for (position, amount) in entries[side].amounts.iter().enumerate() {
                if let Some((name, date)) = entries[side].key(position)
                    && let Some(amount) = amount_on(side, amount)
                {
                    let unseen = group_numbers.len();
                    let group = *group_numbers.entry(name).or_insert(unseen);
                    rows.push(Row {
                        position,
                        side,
                        group,
                        date: date.into(),
                        amount,
                        rank: 0,
                    });
                }
            }
            // A list that has its newest rows first is taken to have that order within a day too, so it is reversed.
            let falls = rows[first..]
                .windows(2)
                .map(|pair| (pair[0].date - pair[1].date).signum());
            if falls.sum::<i64>() > 0 {
                rows[first..].reverse();
            }
        }
        rows.plain_sort_by_key(|row| (row.group, row.side == Side::Targets, row.date));
        let mut groups = vec![Rows::default(); group_numbers.len()];
        for (place, row) in rows.iter().enumerate() {
            groups[row.group][row.side].push(place);
        }
        let (scale, units) = measure(&mut rows);
        let tolerance = match rules.is_relative {
            true => rules.tolerance.to_f64(),
            false => scale.in_units(&rules.tolerance),
        };
        Ledger {
            rules,
            rows,
            units,
            groups,
            scale,
            tolerance,
        }
    }

    /// From the earliest date of these rows to the latest.
    pub fn span(&self, rows: &[usize]) -> Dates {
        let date = |row: Option<&usize>| row.map_or(0, |&row| self.rows[row].date);
        date(rows.iter().min())..=date(rows.iter().max())
    }

    /// Those of a group's `rows` on one side that have these `dates`.
    pub fn within<'a>(&self, rows: &'a [usize], dates: &Dates) -> &'a [usize] {
        let rows = &rows[rows.partition_point(|&row| self.rows[row].date < *dates.start())..];
        &rows[..rows.partition_point(|&row| self.rows[row].date <= *dates.end())]
    }

    pub fn total(&self, rows: &[usize]) -> i128 {
        rows.iter().map(|&row| self.units[row]).sum()
    }

    /// The most units by which a match's two sums may differ, given its number of `rows` and its targets' `units`.
    pub fn leeway(&self, units: i128, rows: usize) -> f64 {
        let rounding = rows as f64 * f64::from(!self.scale.is_exact);
        let factor = match self.rules.is_relative {
            true => units.abs() as f64 + rounding,
            false => 1.0,
        };
        // The bound is made a little larger, to allow for the rounding of floats.
        self.tolerance * factor * (1.0 + 1e-9) + rounding
    }

    /// The exact difference of these rows, if the tolerance allows it.
    pub fn difference(&self, rows: Sides<&[usize]>) -> Option<Number> {
        let add = |sum: Number, &row: &usize| &sum + &self.rows[row].amount;
        let sums = Sides::from_fn(|side| rows[side].iter().fold(Number::default(), add));
        Some(&sums.values - &sums.targets)
            .filter(|difference| self.rules.allows(difference, &sums.targets))
    }
}

/// Fills in each row's rank, and gives the scale with each row's units.
fn measure(rows: &mut [Row]) -> (Scale, Vec<i128>) {
    let amounts = Vec::from_iter(rows.iter().map(|row| &row.amount));
    let (scale, units) = Scale::of(&amounts);
    let key = |row: usize| (units[row], (!scale.is_exact).then(|| amounts[row]));
    let mut ascending = Vec::from_iter(0..rows.len());
    ascending.plain_sort_by_key(|&row| key(row));
    let mut ranks = vec![0; rows.len()];
    for (rank, twins) in (0..).zip(ascending.chunk_by(|&one, &other| key(one) == key(other))) {
        twins.iter().for_each(|&row| ranks[row] = rank);
    }
    for (row, rank) in rows.iter_mut().zip(ranks) {
        row.rank = rank;
    }
    (scale, units)
}
