//! Lays out a table of the choices of values from one list, with a row for each number of terms and a column for each
//! sum. The *ladder* has a *rung* for each distinct value, and a *window* is a range of accepted sums.
//!
//! Take the values in order. The j-th value of any choice is at least the j-th smallest, so a
//! choice has an excess over the smallest choice of its size that only grows as values are added.
//! With the values 3, 5, 6, 9 the smallest pair is 3 + 5, and 5 + 9 has the excess (5 − 3) + (9 − 5).
//! Columns are excesses, so none beyond the window's is needed. If the window is nearer to the
//! largest sums, everything is mirrored and the values are taken from the top.

use crate::task::{Rule, SortedList, Subsets, SumRange};
use dashu_base::Abs;
use dashu_int::IBig;
use std::ops::Range;

/// No table is this wide, so a longer gap between two values can be cut down to it.
const WIDEST: u64 = 1 << 32;

/// The cells of one row whose sums are in one of the windows.
pub(crate) struct Cells {
    pub(super) window: usize,
    pub(super) row: usize,
    pub(super) columns: Range<usize>,
}

/// One distinct value.
pub(super) struct Rung {
    /// Its place among the problem's distinct values, and how many copies it has there.
    pub value: u32,
    pub positions: u128,
    /// Its distance from the first value, in multiples of the list's common step.
    pub height: u64,
    /// The copies that a choice can use.
    pub copies: usize,
    /// The total of `copies` over the rungs before this one.
    earlier: usize,
}

pub(crate) struct Ladder {
    pub(super) rule: Rule,
    pub(super) rungs: Vec<Rung>,
    /// The height of each term of the smallest choice.
    floors: Vec<u64>,
    pub(super) wanted: Vec<Cells>,
    /// The fewest and the most terms that are wanted, and the number of excesses.
    fewest: usize,
    pub(super) rows: usize,
    pub(super) width: usize,
    total: usize,
}

impl Ladder {
    /// The cells for each size and each of the `windows`; `None` if no table is wide enough.
    pub fn wanted(
        subsets: &Subsets,
        windows: &[SumRange],
        is_mirrored: bool,
    ) -> Option<Vec<Cells>> {
        let step = subsets.list.step().max(IBig::ONE);
        let column = |excess: IBig| Some(u32::try_from(excess / &step).ok()? as usize);
        let mut wanted = Vec::new();
        for size in subsets.free_sizes() {
            let sums = subsets.list.sums_of(size, subsets.rule.repeat)?;
            for (place, window) in windows.iter().enumerate() {
                let Some(SumRange { low, high }) = window.on_lattice(&sums, &step) else {
                    continue;
                };
                let [first, last] = match is_mirrored {
                    true => [&sums.high - high, &sums.high - low],
                    false => [low - &sums.low, high - &sums.low],
                };
                wanted.push(Cells {
                    window: place,
                    row: size as usize,
                    columns: column(first)?..column(last)?.checked_add(1)?,
                });
            }
        }
        Some(wanted)
    }

    /// The columns that a table needs for these cells.
    pub fn width(wanted: &[Cells]) -> usize {
        wanted
            .iter()
            .map(|cells| cells.columns.end)
            .fold(1, usize::max)
    }

    pub fn new(subsets: &Subsets, windows: &[SumRange], is_mirrored: bool) -> Ladder {
        let wanted =
            Ladder::wanted(subsets, windows, is_mirrored).expect("the plan has measured it");
        let list = &subsets.list;
        let mut ladder = Ladder {
            rule: subsets.rule,
            rungs: Vec::new(),
            floors: Vec::new(),
            fewest: wanted.first().map_or(0, |cells| cells.row),
            rows: wanted.last().map_or(0, |cells| cells.row),
            width: Ladder::width(&wanted),
            total: 0,
            wanted,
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

    /// The rows that copy number `copy` of `rung` can extend, on the way to a wanted one.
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
