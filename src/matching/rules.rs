//! The rules that a match must keep: how many values and targets it has, and how far its sums and dates may differ.

use super::entries::Entries;
use super::sides::{Side, Sides};
use crate::{Error, Number};
use std::ops::{Bound, RangeBounds, RangeInclusive};

/// Days, with both ends included.
pub(super) type Dates = RangeInclusive<i64>;

pub(super) struct Rules {
    pub sizes: Sides<RangeInclusive<usize>>,
    /// How many rows a match may have on both sides together.
    pub rows: RangeInclusive<usize>,
    /// Whether both sides are from one list: its positive rows as values, and its negative ones as targets.
    pub is_one_list: bool,
    /// Whether the targets were given with the other sign.
    pub is_opposite: bool,
    pub tolerance: Number,
    pub is_relative: bool,
    /// The range that a target's date less a value's date must lie in.
    pub days: Option<RangeInclusive<i64>>,
}

/// Turns `range` into the numbers of rows that one side of a match may have, which is at least one.
pub(super) fn sizes(range: impl RangeBounds<usize>) -> RangeInclusive<usize> {
    let fewest = match range.start_bound() {
        Bound::Included(&fewest) => fewest,
        Bound::Excluded(&too_few) => too_few.saturating_add(1),
        Bound::Unbounded => 1,
    };
    let most = match range.end_bound() {
        Bound::Included(&most) => most,
        Bound::Excluded(&too_many) => too_many.saturating_sub(1),
        Bound::Unbounded => usize::MAX,
    };
    fewest.max(1)..=most
}

impl Rules {
    pub fn check(&self, entries: Sides<&Entries>) -> Result<(), Error> {
        let Sides { values, targets } = entries;
        let fault = if self.is_one_list && self.rows.is_empty() {
            "a match within one list needs at least two rows, and the range of terms allows none"
        } else if self.sizes.values.is_empty() || self.sizes.targets.is_empty() {
            "a match needs at least one value and one target, and the range of terms allows none"
        } else if self.tolerance < Number::default() {
            "the tolerance must not be negative"
        } else if self.days.as_ref().is_some_and(RangeInclusive::is_empty) {
            "the range of days is empty"
        } else if values.is_ragged() || targets.is_ragged() {
            "there must be as many groups, dates, references and memos as amounts"
        } else if values.groups.is_some() != targets.groups.is_some() {
            "groups must be given for both the values and the targets"
        } else if values.references.is_some() != targets.memos.is_some() {
            "references for the values and memos for the targets go together"
        } else if [values, targets]
            .iter()
            .any(|side| side.dates.is_some() != self.days.is_some())
        {
            "dates for the values, dates for the targets and a range of days go together"
        } else {
            return Ok(());
        };
        Err(Error::InvalidProblem(fault.to_owned()))
    }

    pub fn allows(&self, difference: &Number, targets: &Number) -> bool {
        match self.is_relative {
            true => difference.abs() <= &self.tolerance * &targets.abs(),
            false => difference.abs() <= self.tolerance,
        }
    }

    pub fn allows_sizes(&self, sizes: Sides<usize>) -> bool {
        self.sizes.values.contains(&sizes.values)
            && self.sizes.targets.contains(&sizes.targets)
            && self.rows.contains(&(sizes.values + sizes.targets))
    }

    /// The sizes that are allowed with up to `most` rows of each side: the fewest rows first, and of
    /// those the fewest targets.
    pub fn sizes_in_order(&self, most: Sides<usize>) -> impl Iterator<Item = Sides<usize>> {
        let fewest = Sides::from_fn(|side| *self.sizes[side].start());
        let most = Sides::from_fn(|side| most[side].min(*self.sizes[side].end()));
        (*self.rows.start()..=(most.values + most.targets).min(*self.rows.end())).flat_map(
            move |rows| {
                let fewest_targets = rows.saturating_sub(most.values).max(fewest.targets);
                let most_targets = rows.saturating_sub(fewest.values).min(most.targets);
                (fewest_targets..=most_targets).map(move |targets| Sides {
                    values: rows - targets,
                    targets,
                })
            },
        )
    }

    /// The dates that a row of this `side` may have, if the other side's rows `span` these.
    /// Without dates, every row is on day zero.
    pub fn dates_of(&self, side: Side, span: &Dates) -> Dates {
        let (least, most) = self.days.clone().map_or((0, 0), RangeInclusive::into_inner);
        let (earliest, latest) = span.clone().into_inner();
        match side {
            Side::Values => latest.saturating_sub(most)..=earliest.saturating_sub(least),
            Side::Targets => latest.saturating_add(least)..=earliest.saturating_add(most),
        }
    }

    /// The preferred date among those of `dates_of`. If the days reach as far forward as back, it is the middle of
    /// the `span`. If not, the days are taken as terms of payment, and the oldest is paid first.
    pub fn best_date_of(&self, side: Side, span: &Dates) -> i64 {
        match &self.days {
            Some(days) if days.start().saturating_neg() != *days.end() => {
                *self.dates_of(side, span).start()
            }
            _ => span.start().midpoint(*span.end()),
        }
    }
}
