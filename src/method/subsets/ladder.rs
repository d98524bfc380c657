//! The layout of a table with a row for each number of terms and a column for each sum.
//!
//! Take the values in order. The j-th value of any choice is at least the j-th smallest, so a
//! choice has an excess over the smallest choice of its size that only grows as values are added.
//! With the values 3, 5, 6, 9 the smallest pair is 3 + 5, and 5 + 9 has the excess (5 − 3) + (9 − 5).
//! Columns are excesses, so none beyond the window's own is needed. If the window is nearer to the
//! largest sums, everything is mirrored and the values are taken from the top.

use crate::problem::{Rule, Selection, SortedList, SumRange};
use dashu_base::{Abs, DivEuclid};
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

/// A number of terms, and the sums that are wanted of it.
pub(crate) struct SizeWindow {
    pub size: usize,
    pub window: SumRange,
}

impl SizeWindow {
    pub fn new(size: u128, window: &SumRange) -> SizeWindow {
        SizeWindow {
            size: usize::try_from(size).unwrap_or(usize::MAX),
            window: window.clone(),
        }
    }
}

/// One distinct value.
pub(super) struct Rung {
    /// Its place among the problem's distinct values, and how many copies it has there.
    pub value: u32,
    pub positions: u128,
    /// Its steps above the first value.
    pub height: u64,
    /// The copies that a choice can use.
    pub copies: usize,
    /// Those of the values before it.
    earlier: usize,
}

pub(crate) struct Ladder {
    pub(super) rule: Rule,
    pub(super) rungs: Vec<Rung>,
    /// The height of each term of the smallest choice.
    floors: Vec<u64>,
    pub(super) goals: Vec<Option<LadderGoal>>,
    /// The fewest and the most terms of any goal, and the number of excesses.
    fewest: usize,
    pub(super) rows: usize,
    pub(super) width: usize,
    total: usize,
}

/// By how many steps a sum in the window can be above the least sum of its size, or, if `is_mirrored`,
/// below the largest. `None` if there is no such sum.
fn excess(
    list: &SortedList,
    rule: Rule,
    wanted: &SizeWindow,
    is_mirrored: bool,
) -> Option<SumRange> {
    let sums = list.sums_of(wanted.size as u128, rule.repeat)?;
    let step = list.step().max(IBig::ONE);
    let window = wanted.window.on_lattice(&sums, &step)?;
    let distances = match is_mirrored {
        true => window.less(&sums.high).times(&IBig::NEG_ONE),
        false => window.less(&sums.low),
    };
    Some(SumRange {
        low: distances.low.div_euclid(&step),
        high: distances.high.div_euclid(&step),
    })
}

impl Ladder {
    /// The width that the goals need; `None` if no table could have it.
    pub fn width(
        list: &SortedList,
        rule: Rule,
        goals: &[SizeWindow],
        is_mirrored: bool,
    ) -> Option<f64> {
        let excesses = goals
            .iter()
            .filter_map(|goal| excess(list, rule, goal, is_mirrored));
        let widest = u64::try_from(excesses.map(|excess| excess.high).max().unwrap_or_default());
        widest
            .ok()
            .filter(|&widest| widest < WIDEST)
            .map(|widest| widest as f64 + 1.0)
    }

    /// The goals must have a width.
    pub fn new(list: &SortedList, rule: Rule, goals: &[SizeWindow], is_mirrored: bool) -> Ladder {
        let goal = |wanted: &SizeWindow| {
            let SumRange { low, high } = excess(list, rule, wanted, is_mirrored)?;
            Some(LadderGoal {
                size: wanted.size,
                excess: [low, high].map(|end| usize::try_from(end).expect("the width was checked")),
            })
        };
        let goals: Vec<Option<LadderGoal>> = goals.iter().map(goal).collect();
        let sizes = || goals.iter().flatten().map(|goal| goal.size);
        let mut ladder = Ladder {
            rule,
            rungs: Vec::new(),
            floors: Vec::new(),
            fewest: sizes().min().unwrap_or(0),
            rows: sizes().max().unwrap_or(0),
            width: goals
                .iter()
                .flatten()
                .map(|goal| goal.excess[1] + 1)
                .max()
                .unwrap_or(1),
            total: 0,
            goals,
        };
        let mut indices: Vec<usize> = list.indices().collect();
        if is_mirrored {
            indices.reverse();
        }
        let step = list.step();
        let mut height = 0;
        for (place, &index) in indices.iter().enumerate() {
            if let Some(previous) = place.checked_sub(1) {
                let gap = (list.value(index) - list.value(indices[previous])).abs() / &step;
                height += u64::try_from(gap).map_or(WIDEST, |gap| gap.min(WIDEST));
            }
            ladder.add_rung(list, index, height);
        }
        ladder
    }

    /// For a selection of one group.
    pub fn of_selection(selection: &Selection, is_mirrored: bool) -> Ladder {
        let group = &selection.groups[0];
        Ladder::new(
            &group.list,
            selection.rule,
            &[SizeWindow::new(group.count, &selection.window)],
            is_mirrored,
        )
    }

    fn add_rung(&mut self, list: &SortedList, index: usize, height: u64) {
        let positions = list.copies(index);
        let copies = if self.rule.repeat {
            self.rows
        } else {
            positions.min(self.rows as u128) as usize
        };
        let lacking = self.rows - self.floors.len();
        self.floors
            .extend(std::iter::repeat_n(height, copies.min(lacking)));
        self.rungs.push(Rung {
            value: list.origin(index),
            positions,
            height,
            copies,
            earlier: self.total,
        });
        self.total = self.total.saturating_add(copies);
    }

    /// How much the excess grows when `rung` is taken as the term after `row` others; `None` if
    /// that is impossible or past the table.
    pub(super) fn shift(&self, rung: &Rung, row: usize) -> Option<usize> {
        let shift = rung.height.checked_sub(*self.floors.get(row)?)?;
        usize::try_from(shift)
            .ok()
            .filter(|&shift| shift < self.width)
    }

    /// The rows that copy number `copy` of `rung` can extend, on the way to some goal.
    pub(super) fn rows_below(&self, rung: &Rung, copy: usize) -> Range<usize> {
        let earlier = rung.earlier + copy;
        let within_width = self
            .floors
            .partition_point(|floor| floor + self.width as u64 <= rung.height);
        self.fewest
            .saturating_sub(self.total - earlier)
            .max(within_width)..self.rows.min(earlier + 1)
    }

    /// About how many rows filling the table for these sizes goes over, once for each copy that it offers.
    pub fn row_passes(list: &SortedList, rule: Rule, fewest: f64, most: f64) -> f64 {
        if rule.repeat {
            return list.len() as f64 * most;
        }
        let total = list.total() as f64;
        let offered = if rule.unique {
            total.min(list.len() as f64 * most)
        } else {
            total
        };
        offered * most.min(total - fewest + 1.0)
    }
}
