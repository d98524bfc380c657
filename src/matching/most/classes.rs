//! Rows with the same group, date and amount are interchangeable, and are searched as one class.

use crate::Number;
use crate::matching::ledger::{Ledger, Rows};
use crate::matching::sides::Sides;
use crate::sorting::PlainSort;
use std::cmp::Reverse;

pub(super) struct Class {
    pub date: i64,
    pub amount: Number,
    /// The rows that are in no match yet, in descending order of position, so that `pop` takes the first.
    pub free: Vec<usize>,
}

/// Each side's classes, by date and then amount.
pub(super) type Classes = Sides<Vec<Class>>;

pub(super) fn copies(classes: &[Class]) -> usize {
    classes.iter().map(|class| class.free.len()).sum()
}

pub(super) fn of(ledger: &Ledger, group: &Rows) -> Classes {
    let key = |row: usize| (ledger.rows[row].date, ledger.rows[row].rank);
    let class = |rows: &[usize]| Class {
        date: ledger.rows[rows[0]].date,
        amount: ledger.rows[rows[0]].amount.clone(),
        free: rows.to_vec(),
    };
    Sides::from_fn(|side| {
        let mut rows = group[side].clone();
        rows.plain_sort_by_key(|&row| (key(row), Reverse(ledger.rows[row].position)));
        rows.chunk_by(|&one, &other| key(one) == key(other))
            .map(class)
            .collect()
    })
}
