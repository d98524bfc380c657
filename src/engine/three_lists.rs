//! The one problem that the three-list engines solve: to find or count triples, one value from each list, by their
//! sum.
//!
//! The values of the three lists are called *rows*, *pivots* and *columns*. For each pivot, an engine seeks the sums
//! of a row and a column that complete it. A *window* is the range of accepted sums, and a *hit* is a triple whose
//! sum is in the window. A value's *weight* is the factor with which it counts, such as its number of copies.

use crate::number::Word;
use crate::sorting::PlainSort;
use std::ops::Range;

/// The indices of the rows, the pivots and the columns in the arrays of a [`ThreeLists`].
pub(super) const ROWS: usize = 0;
pub(super) const PIVOTS: usize = 1;
pub(super) const COLUMNS: usize = 2;

#[derive(Clone)]
pub(crate) enum Goal<'a, W> {
    /// Report each triple whose sum is in `low..=high`.
    Window { low: W, high: W },
    /// Add `sign` times the product of weights, for every triple of the three lists with a sum of
    /// at most `bound`. Each list's weights total less than 2^62 in magnitude.
    AtMost {
        bound: W,
        weights: [&'a [i64]; 3],
        sign: i64,
    },
}

#[derive(Clone)]
pub(crate) struct ThreeLists<'a, W> {
    /// Each list is ascending, duplicate-free and not empty. `new` makes the shortest list the pivots and the longest
    /// the columns.
    pub(super) lists: [&'a [W]; 3],
    /// Whether all three lists are the same list. If so, only hits with indices i ≤ j ≤ k are reported.
    pub(super) is_one_list: bool,
    pub(super) goal: Goal<'a, W>,
    /// What each of the caller's lists became: the rows, the pivots or the columns.
    roles: [usize; 3],
}

impl<'a, W: Word> ThreeLists<'a, W> {
    pub fn new(lists: [&'a [W]; 3], is_one_list: bool, mut goal: Goal<'a, W>) -> Self {
        // Of two equally long lists, the earlier gives the rows. A search takes the rows upwards and the columns
        // downwards, so its first hits have ascending indices, which terms that draw on the same values require.
        let mut origins = [PIVOTS, ROWS, COLUMNS];
        if lists[COLUMNS].len() < lists[PIVOTS].len() {
            origins.swap(0, 1);
        }
        origins.plain_sort_by_key(|&origin| lists[origin].len());
        origins.swap(ROWS, PIVOTS);
        let mut roles = [ROWS, PIVOTS, COLUMNS];
        roles.plain_sort_by_key(|&role| origins[role]);
        if let Goal::AtMost { weights, .. } = &mut goal {
            *weights = origins.map(|origin| weights[origin]);
        }
        ThreeLists {
            lists: origins.map(|origin| lists[origin]),
            is_one_list,
            goal,
            roles,
        }
    }

    /// The same problem with the longest list as the pivots, and the shortest as the rows.
    pub(super) fn with_most_pivots(mut self) -> Self {
        for [one, other] in [[PIVOTS, COLUMNS], [COLUMNS, ROWS]] {
            if self.lists[one].len() < self.lists[other].len() {
                self.lists.swap(one, other);
                if let Goal::AtMost { weights, .. } = &mut self.goal {
                    weights.swap(one, other);
                }
                for role in self
                    .roles
                    .iter_mut()
                    .filter(|role| [one, other].contains(role))
                {
                    *role = one + other - *role;
                }
            }
        }
        self
    }

    /// The lengths of the rows, the pivots and the columns.
    pub fn sizes(&self) -> [usize; 3] {
        self.lists.map(<[W]>::len)
    }

    /// Rearranges the indices of a row, a pivot and a column into the order in which the caller gave the lists.
    #[inline(always)]
    pub(super) fn in_callers_order(&self, hit: [u32; 3]) -> [u32; 3] {
        self.roles.map(|role| hit[role])
    }

    /// The rows and columns that can reach `low..=high` together with this pivot.
    pub fn reach(&self, pivot: usize, low: &W, high: &W) -> (Range<usize>, Range<usize>) {
        let [rows, pivots, columns] = self.lists;
        let (low, high) = (low.minus(&pivots[pivot]), high.minus(&pivots[pivot]));
        let (last_row, first_column) = if self.is_one_list {
            (pivot, pivot)
        } else {
            (rows.len() - 1, 0)
        };
        let (rows, columns) = (&rows[..=last_row], &columns[first_column..]);
        let between = |list: &[W], other: &[W]| {
            let (least, most) = (low.minus(&other[other.len() - 1]), high.minus(&other[0]));
            list.partition_point(|value| *value < least)
                ..list.partition_point(|value| *value <= most)
        };
        let reached = between(columns, rows);
        (
            between(rows, columns),
            first_column + reached.start..first_column + reached.end,
        )
    }
}
