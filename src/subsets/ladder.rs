//! The layout of a table with a row for each number of terms and a column for each sum.
//!
//! Take the values in order. The j-th value of any choice is at least the j-th smallest, so a
//! choice has an excess over the smallest choice of its size that only grows as values are added.
//! With the values 3, 5, 6, 9 the smallest pair is 3 + 5, and 5 + 9 has the excess (5 − 3) + (9 − 5).
//! Columns are excesses, so none beyond the window's own is needed. If the window is nearer to the
//! largest sums, everything is mirrored and the values are taken from the top.

use super::items::Items;
use dashu_int::IBig;
use std::ops::Range;

/// No table is this wide, so a longer gap between two values can be cut down to it.
const WIDEST: u64 = 1 << 32;

/// A number of terms, and the least and the largest excess that is wanted of it.
#[derive(Clone, Copy)]
pub(super) struct LadderGoal {
    pub size: usize,
    pub excess: [usize; 2],
}

/// One distinct value.
pub(super) struct Rung {
    /// Its place among the ascending values.
    pub value: usize,
    /// Its steps above the first value.
    pub height: u64,
    pub copies: usize,
    /// The copies of the values before it, or with repeats the most terms.
    earlier: usize,
}

pub(super) struct Ladder {
    pub rungs: Vec<Rung>,
    /// The height of each term of the smallest choice.
    floors: Vec<u64>,
    pub goals: Vec<Option<LadderGoal>>,
    /// The fewest and the most terms of any goal, and the number of excesses.
    fewest: usize,
    pub rows: usize,
    pub width: usize,
    total: usize,
}

impl Ladder {
    /// The width that `goals`, each a size and a window, need; infinite if no table could have it.
    pub fn width(items: &Items, goals: &[(usize, [IBig; 2])], is_mirrored: bool) -> f64 {
        let excesses = goals
            .iter()
            .filter_map(|(size, window)| items.excess(*size, window, is_mirrored));
        let widest = excesses.map(|[_, high]| high).max().unwrap_or_default();
        u64::try_from(widest)
            .ok()
            .filter(|&widest| widest < WIDEST)
            .map_or(f64::INFINITY, |widest| widest as f64 + 1.0)
    }

    /// The width must be finite.
    pub fn new(items: &Items, goals: &[(usize, [IBig; 2])], is_mirrored: bool) -> Ladder {
        let goal = |(size, window): &(usize, [IBig; 2])| {
            let excess = items.excess(*size, window, is_mirrored)?;
            let excess = excess.map(|end| usize::try_from(end).expect("the width was checked"));
            Some(LadderGoal {
                size: *size,
                excess,
            })
        };
        let goals: Vec<Option<LadderGoal>> = goals.iter().map(goal).collect();
        let sizes = || goals.iter().flatten().map(|goal| goal.size);
        let (rows, count) = (sizes().max().unwrap_or(0), items.values.len());
        let (mut rungs, mut floors, mut total): (Vec<Rung>, _, _) = (Vec::new(), Vec::new(), 0);
        for place in 0..count {
            let value = if is_mirrored {
                count - 1 - place
            } else {
                place
            };
            let height = rungs.last().map_or(0, |previous| {
                let gap = (&items.values[value] - &items.values[previous.value]) / &items.step;
                previous.height
                    + u64::try_from(dashu_base::Abs::abs(gap)).map_or(WIDEST, |gap| gap.min(WIDEST))
            });
            let copies = items.copies(value).min(rows);
            floors.extend(std::iter::repeat_n(height, copies.min(rows - floors.len())));
            rungs.push(Rung {
                value,
                height,
                copies,
                earlier: total,
            });
            total += copies;
        }
        Ladder {
            rungs,
            floors,
            fewest: sizes().min().unwrap_or(0),
            rows,
            width: goals
                .iter()
                .flatten()
                .map(|goal| goal.excess[1] + 1)
                .max()
                .unwrap_or(1),
            total,
            goals,
        }
    }

    /// How much the excess grows when `rung` is taken as the term after `row` others; `None` if
    /// that is impossible or past the table.
    pub fn shift(&self, rung: &Rung, row: usize) -> Option<usize> {
        let shift = rung.height.checked_sub(*self.floors.get(row)?)?;
        usize::try_from(shift)
            .ok()
            .filter(|&shift| shift < self.width)
    }

    /// The rows that copy number `copy` of `rung` can extend, on the way to some goal.
    pub fn rows_below(&self, rung: &Rung, copy: usize) -> Range<usize> {
        let earlier = rung.earlier + copy;
        let within_width = self
            .floors
            .partition_point(|floor| floor + self.width as u64 <= rung.height);
        self.fewest
            .saturating_sub(self.total - earlier)
            .max(within_width)..self.rows.min(earlier + 1)
    }

    /// About how many cells filling the table touches, and in how many rows.
    pub fn effort(items: &Items, [fewest, most]: [usize; 2], width: f64) -> (f64, f64) {
        let copies = if items.rule.repeat {
            items.values.len()
        } else {
            items.list.total()
        };
        let band = if items.rule.repeat {
            most
        } else {
            most.min(copies - fewest + 1)
        };
        let rows = copies as f64 * band as f64;
        (rows * width / 2.0, rows)
    }
}
