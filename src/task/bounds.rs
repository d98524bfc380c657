//! Works out, without a search, what the least and the largest sum prove about the solutions of a task.
//!
//! Take any number of 4, 6, 10 and 50, for a sum from 53 to 57. Without 50 the sums end at 20, so 50 is
//! *forced*, and the others must make 3 to 7. That rules out 10. All that is left is even, so the window
//! shrinks to 4 to 6.
//!
//! A *task* is a problem in integers, and its *window* is the range of sums that it accepts. Its *extremes* are its
//! least and largest possible sums, and any two sums differ by a multiple of its *step*. A *choice* is the values that
//! the terms take. A value is *forced* if it is in every solution, and *free* otherwise. A *whole* sum includes the
//! forced values, and a free sum does not.

use super::choice::Use;
use super::list::SortedList;
use super::rule::Rule;
use super::sum_range::SumRange;
use dashu_int::IBig;
use std::sync::{Arc, atomic::AtomicU64};

#[derive(Clone, Default)]
pub(crate) struct Bounds {
    /// The forced values. Each entry is a list and a count: that many copies of the list's only value, or every copy of
    /// its several values.
    forced: Vec<(SortedList, u128)>,
    pub forced_terms: u128,
    forced_sum: IBig,
    /// The sums that the free terms must make (`window`), and the least and the largest that they can (`extremes`).
    pub window: SumRange,
    pub extremes: SumRange,
    /// Any two sums of the free terms differ by a multiple of this.
    pub step: IBig,
    /// Counts the tasks that are made of one problem.
    pub(super) tasks: Arc<AtomicU64>,
}

impl Bounds {
    pub(super) fn new(window: SumRange, tasks: &Arc<AtomicU64>) -> Bounds {
        Bounds {
            window,
            tasks: Arc::clone(tasks),
            ..Bounds::default()
        }
    }

    /// Cuts the window down to the sums that these extremes and this step allow; `None` if none is left.
    pub(super) fn fit(&mut self, extremes: SumRange, step: IBig) -> Option<()> {
        self.window = self.window.on_lattice(&extremes, &step)?;
        self.extremes = extremes;
        self.step = step;
        Some(())
    }

    /// The most that a solution's sum can be above the least sum.
    pub fn above_least(&self) -> IBig {
        &self.window.high - &self.extremes.low
    }

    /// The most that a solution's sum can be below the largest sum.
    pub fn below_largest(&self) -> IBig {
        &self.extremes.high - &self.window.low
    }

    /// Forces `count` copies from `list` into every solution. The list must have a single value, or exactly `count`
    /// copies in all.
    pub(super) fn force(&mut self, list: SortedList, count: u128) {
        let sum = match list.len() {
            _ if count == 0 => return,
            1 => list.extremes().low * count,
            _ => list.sum(0..count),
        };
        self.window = self.window.less(&sum);
        self.forced_sum += sum;
        self.forced_terms += count;
        self.forced.push((list, count));
    }

    /// Returns `list` without the values that the window rules out. If it rules out none, this forces the values that
    /// every solution needs, and returns the others.
    ///
    /// Say that the sum of the three largest of 1, 5, 8, 9, 20 is 3 above the target. Changing 8 for 1 would lose 7, so
    /// 1 is ruled out. Changing 9 or 20 for 5 would lose 4 or more, so both are forced. Here 8 is the value
    /// `last_taken` by the choice with the largest sum, and 5 is the value `first_left` out by it. Both arrays hold the
    /// value for the smallest choice, then that for the largest. If values may repeat, none is ever used up, so there
    /// is no `first_left`.
    pub(super) fn narrow(
        &mut self,
        list: &SortedList,
        last_taken: [IBig; 2],
        first_left: Option<[IBig; 2]>,
    ) -> SortedList {
        let (above_least, below_largest) = (self.above_least(), self.below_largest());
        let [_, allowed, _] = list.split_around(&SumRange {
            low: &last_taken[1] - &below_largest,
            high: &last_taken[0] + &above_least,
        });
        let Some(first_left) = first_left.filter(|_| allowed.len() == list.len()) else {
            return allowed;
        };
        let [needed_low, free, needed_high] = list.split_around(&SumRange {
            low: &first_left[0] - above_least,
            high: &first_left[1] + below_largest,
        });
        for needed in [needed_low, needed_high] {
            self.force(needed.clone(), needed.total());
        }
        free
    }

    /// The window for whole sums, with the forced values in them.
    pub fn whole_window(&self) -> SumRange {
        self.window.less(&-&self.forced_sum)
    }

    /// The free sums in this window whose whole sums lie in `whole`; `None` if there are none.
    pub fn free_window(&self, whole: &SumRange) -> Option<SumRange> {
        let free = whole.less(&self.forced_sum);
        free.on_lattice(&self.window, &self.step)
    }

    /// The sums in the whole window that are nearest to `sum` from below and from above, as far as the
    /// extremes and the step tell.
    pub fn sums_beside(&self, sum: &IBig) -> SumRange {
        let window = self.whole_window();
        let sum = window.nearest_to(sum);
        let around = SumRange {
            low: &sum - &self.step + 1,
            high: &sum + &self.step - 1,
        };
        around
            .on_lattice(&window, &self.step)
            .unwrap_or(SumRange::exactly(sum))
    }

    /// Whether taking no value at all makes a sum in this free window. That is never a solution.
    pub fn holds_empty_choice(&self, window: &SumRange) -> bool {
        self.forced_terms == 0 && window.contains(&IBig::ZERO)
    }

    pub(super) fn forced_lists(&self) -> impl Iterator<Item = &SortedList> {
        self.forced.iter().map(|(list, _)| list)
    }

    /// The forced values with their numbers of uses. They come in no order, and a value may come twice.
    pub fn forced_uses(&self) -> impl Iterator<Item = Use> {
        self.forced.iter().flat_map(|(list, count)| {
            list.indices().map(|index| match list.len() {
                1 => Use::plain(list.origin(index), *count),
                _ => Use::plain(list.origin(index), list.copies(index)),
            })
        })
    }

    /// The ways to give positions to the forced values.
    pub fn forced_ways(&self, rule: Rule) -> IBig {
        let single = self.forced.iter().filter(|(list, _)| list.len() == 1);
        let ways = single.map(|(list, count)| rule.ways(list.total(), *count));
        ways.product()
    }
}
