//! The one problem that the three-list engines solve.

use crate::number::Word;
use crate::sorting::PlainSort;
use std::ops::Range;

/// The three lists' places in an [`ThreeLists`]: each pivot is sought among row plus column sums.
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
    /// Ascending, duplicate-free and not empty. At first the pivots are the fewest, and the columns the most.
    pub(super) lists: [&'a [W]; 3],
    /// The three lists are one. Then a window reports only indices i ≤ j ≤ k.
    pub(super) is_one_list: bool,
    pub(super) goal: Goal<'a, W>,
    /// What each of the caller's lists became: the rows, the pivots or the columns.
    roles: [usize; 3],
}

impl<'a, W: Word> ThreeLists<'a, W> {
    pub fn new(lists: [&'a [W]; 3], is_one_list: bool, mut goal: Goal<'a, W>) -> Self {
        // Of two equally long lists the earlier gives the rows. Walks take those upwards and the
        // columns downwards, so the first hits are then in the order that linked terms need.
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

    /// The same with the longest list as the pivots, and the shortest as the rows.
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

    /// A row, a pivot and a column in the caller's order of lists.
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
