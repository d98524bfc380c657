//! Rows with the same group, date and amount are interchangeable, and are searched as one class.

use super::entries::Entries;
use crate::Number;
use crate::sorting::PlainSort;
use std::collections::HashMap;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Sides<T> {
    pub values: T,
    pub targets: T,
}

pub(super) struct Class {
    pub date: i64,
    pub amount: Number,
    /// The positions that are in no match yet, descending.
    pub free: Vec<usize>,
}

/// Each side's classes, by date and then amount.
pub(super) type Classes = Sides<Vec<Class>>;

pub(super) fn copies(classes: &[Class]) -> usize {
    classes.iter().map(|class| class.free.len()).sum()
}

pub(super) fn rows(classes: &Classes) -> usize {
    copies(&classes.values) + copies(&classes.targets)
}

/// The groups that have both values and targets, the smallest first: what they leave of their work goes to the others.
pub(super) fn groups(entries: &Sides<&Entries>) -> Vec<Classes> {
    let mut places = HashMap::new();
    let mut groups: Vec<Classes> = Vec::new();
    for (is_value, rows) in [(true, entries.values), (false, entries.targets)] {
        for (position, amount) in rows.amounts.iter().enumerate() {
            let Some((group, date)) = rows.key(position) else {
                continue;
            };
            let place = *places.entry(group).or_insert(groups.len());
            groups.resize_with(places.len(), Classes::default);
            let side = if is_value {
                &mut groups[place].values
            } else {
                &mut groups[place].targets
            };
            side.push(Class {
                date: date.into(),
                amount,
                free: vec![position],
            });
        }
    }
    groups.retain(|group| !group.values.is_empty() && !group.targets.is_empty());
    for side in groups
        .iter_mut()
        .flat_map(|group| [&mut group.values, &mut group.targets])
    {
        side.reverse();
        side.plain_sort_by(|one, other| (one.date, &one.amount).cmp(&(other.date, &other.amount)));
        side.dedup_by(|later, kept| {
            let is_same = (later.date, &later.amount) == (kept.date, &kept.amount);
            kept.free.extend(later.free.iter().filter(|_| is_same));
            is_same
        });
    }
    groups.plain_sort_by_key(rows);
    groups
}
