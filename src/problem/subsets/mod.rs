//! Any number of terms from one list: subset sum.
//!
//! A size is a number of terms. Cheap proofs come first: values that the window forces in or out, the
//! lattice that all sums lie on, and the sizes that the smallest and the largest values rule out. Each
//! size that is left is a [`Selection`].

mod core;
mod flips;
mod selection;

pub(crate) use flips::{Flip, Flips};
pub(crate) use selection::Selection;

use super::choice::{Choice, Use};
use super::list::SortedList;
use super::rule::{Rule, log2_binomial};
use super::sum_range::SumRange;
use crate::number::gcd;
use dashu_int::IBig;
use selection::{Group, Taken};
use std::ops::RangeInclusive;

#[derive(Clone)]
pub(crate) struct Subsets {
    /// The values that are neither forced in nor forced out, and the sums that they must make.
    pub list: SortedList,
    pub window: SumRange,
    /// Bounds on their sums, and a step that every sum is a multiple of.
    extremes: SumRange,
    pub step: IBig,
    taken: Taken,
    pub rule: Rule,
    /// The sizes that were asked for and can reach the window, with the values that are forced in.
    pub sizes: RangeInclusive<u128>,
    /// Whether no other size can reach it, but perhaps that of the empty choice.
    pub has_every_size: bool,
}

/// The first of `sizes` that is past those that are `too_small`, or the one after them all.
fn first_after(sizes: RangeInclusive<u128>, too_small: impl Fn(u128) -> bool) -> u128 {
    let mut open = *sizes.start()..sizes.end() + 1;
    while !open.is_empty() {
        let middle = open.start.midpoint(open.end);
        open = if too_small(middle) {
            middle + 1..open.end
        } else {
            open.start..middle
        };
    }
    open.start
}

/// The least and the largest sum of any number of terms, or with repeats of at most `most`.
fn extremes(list: &SortedList, repeat: bool, most: u128) -> SumRange {
    let [negative, others] = list.split_at(&IBig::ZERO);
    let sums = |part: &SortedList| {
        let count = if repeat && part.len() > 0 {
            most
        } else {
            part.total()
        };
        part.sums_of(count, repeat).expect("it has that many")
    };
    SumRange {
        low: sums(&negative).low,
        high: sums(&others).high,
    }
}

impl Subsets {
    /// `None` if there plainly is no solution.
    pub(super) fn new(
        list: &SortedList,
        rule: Rule,
        asked: &RangeInclusive<u128>,
        window: &SumRange,
    ) -> Option<Subsets> {
        let mut subsets = Subsets {
            list: list.clone(),
            window: window.clone(),
            extremes: window.clone(),
            step: IBig::ZERO,
            taken: Taken::default(),
            rule,
            sizes: asked.clone(),
            has_every_size: false,
        };
        // With repeats one more term than was asked for shows whether more can reach the window.
        let most = if rule.repeat {
            asked.end() + 1
        } else {
            list.total()
        };
        while subsets.force_values(most)? {}
        let possible = subsets.possible_sizes(most);
        subsets.sizes = *asked.start().max(possible.start())..=*asked.end().min(possible.end());
        subsets.has_every_size =
            *asked.start() <= (*possible.start()).max(1) && possible.end() <= asked.end();
        (!subsets.sizes.is_empty()).then_some(subsets)
    }

    /// Takes the values without which the window is out of reach, and drops those with which it is.
    /// Says whether there were any; `None` if there is no solution.
    fn force_values(&mut self, most: u128) -> Option<bool> {
        self.extremes = extremes(&self.list, self.rule.repeat, most);
        self.step = match self.list.len() {
            0 => IBig::ZERO,
            _ => gcd(&self.list.step(), &self.list.extremes().low),
        };
        self.window = self.window.on_lattice(&self.extremes, &self.step)?;
        let above_least = &self.window.high - &self.extremes.low;
        let below_largest = &self.extremes.high - &self.window.low;
        let length = self.list.len();
        let [too_low, kept] = self.list.split_at(&-&below_largest);
        let [kept, too_high] = kept.split_at(&(&above_least + 1));
        self.list = kept;
        if too_low.len() + too_high.len() == 0 && !self.rule.repeat {
            let [needed_low, kept] = self.list.split_at(&-above_least);
            let [kept, needed_high] = kept.split_at(&(below_largest + 1));
            self.list = kept;
            for needed in [needed_low, needed_high] {
                self.window = self.window.less(&self.taken.add(Group::all_of(needed)));
            }
        }
        Some(self.list.len() < length)
    }

    /// The sizes whose smallest choice is not above the window, and whose largest is not below it.
    fn possible_sizes(&self, most: u128) -> RangeInclusive<u128> {
        let repeat = self.rule.repeat;
        let most = if repeat && self.list.len() > 0 {
            most
        } else {
            self.list.total()
        };
        let sums = |size| self.list.sums_of(size, repeat).expect("it has that many");
        // The least sum falls while there are negative values to add, and then rises.
        let turn = |values: &SortedList| {
            if repeat && values.len() > 0 {
                most
            } else {
                values.total()
            }
        };
        let [negative, others] = self.list.split_at(&IBig::ZERO);
        let is_above = |size| sums(size).low > self.window.high;
        let is_below = |size| sums(size).high < self.window.low;
        let first = first_after(0..=turn(&negative), is_above)
            .max(first_after(0..=turn(&others), is_below));
        let end = first_after(turn(&negative)..=most, |size| !is_above(size))
            .min(first_after(turn(&others)..=most, |size| !is_below(size)));
        // An empty range is one that starts beyond its end.
        match end.checked_sub(1) {
            Some(last) => self.taken.terms + first..=self.taken.terms + last,
            None => RangeInclusive::new(1, 0),
        }
    }

    /// The choices of one of its sizes; `None` if there plainly are none.
    pub fn of_size(&self, size: u128) -> Option<Selection> {
        let group = Group {
            list: self.list.clone(),
            count: size - self.taken.terms,
        };
        Selection::new(
            vec![group],
            self.taken.clone(),
            self.window.clone(),
            self.rule,
        )
    }

    /// The same for the sizes from `size` on.
    pub fn starting_at(&self, size: u128) -> Subsets {
        Subsets {
            sizes: size..=*self.sizes.end(),
            has_every_size: self.has_every_size && size == *self.sizes.start(),
            ..self.clone()
        }
    }

    /// The sizes without the values that are forced in.
    pub fn free_sizes(&self) -> RangeInclusive<u128> {
        self.sizes.start() - self.taken.terms..=self.sizes.end() - self.taken.terms
    }

    pub fn forced_terms(&self) -> u128 {
        self.taken.terms
    }

    pub fn forced_uses(&self) -> Vec<Use> {
        self.taken.uses()
    }

    /// The part of `window`, which is one of whole sums, that is left for the values that are not forced.
    pub fn free_window(&self, window: &SumRange) -> Option<SumRange> {
        window
            .less(&self.taken.sum)
            .on_lattice(&self.window, &self.step)
    }

    /// Whether taking nothing makes a sum in `window`, which is one for the values that are not forced.
    pub fn holds_empty_choice(&self, window: &SumRange) -> bool {
        self.taken.terms == 0 && window.contains(&IBig::ZERO)
    }

    /// The ways to give positions to a choice of the values that are not forced.
    pub fn ways(&self, choice: &Choice) -> IBig {
        choice
            .iter()
            .map(|own| {
                self.rule
                    .ways(self.list.copies(own.value as usize), own.times)
            })
            .product()
    }

    pub fn whole_window(&self) -> SumRange {
        self.window.less(&-&self.taken.sum)
    }

    /// Whether the window is few enough steps from an end of the sums for a table to have a cell for each.
    pub fn has_small_sums(&self) -> bool {
        let slack =
            (&self.window.high - &self.extremes.low).min(&self.extremes.high - &self.window.low);
        slack <= &self.step * u32::MAX
    }

    /// A bound on the binary logarithm of its solutions, whatever the window.
    pub fn log2_solutions(&self) -> f64 {
        let sizes = self.free_sizes();
        let most = *sizes.end() as f64;
        let things = if self.rule.unique {
            self.list.len() as f64
        } else {
            self.list.total() as f64
        };
        let with_repeats = log2_binomial(things + most, most);
        let total = self.list.total() as f64;
        let widest = (total / 2.0).clamp(*sizes.start() as f64, most);
        let without = log2_binomial(total, widest) + libm::log2(most - *sizes.start() as f64 + 1.0);
        1.0 + if self.rule.repeat {
            with_repeats
        } else {
            with_repeats.min(without).min(total)
        }
    }
}
