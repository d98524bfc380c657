//! The subset-sum task: any number of terms from one list must make a sum in the *window*, the range of accepted sums.
//!
//! A size is a number of terms. The range of sizes is cut down to those that the smallest and the largest values allow.
//!
//! A *choice* is the values that the terms take. A value is *forced* if it is in every solution, and its *copies* say
//! how often it may be taken. *Pieces* are smaller tasks that have no solution in common and together have all.

use super::bounds::Bounds;
use super::equation::{Class, Equation};
use super::list::SortedList;
use super::rule::{Rule, log2_binomial};
use super::sum_range::{SumRange, first_after};
use crate::number::{gcd, log2};
use dashu_base::Abs;
use dashu_int::IBig;
use std::{ops::RangeInclusive, sync::atomic::Ordering::Relaxed};

/// Huge values are split off a list if they make at most 2^10 choices. Up to 2^16 are allowed if making the pieces
/// takes less time than searching the whole list.
const HUGE_BITS: u32 = 10;
const MOST_HUGE_BITS: f64 = 16.0;
/// Making a piece takes as long as 2^13 steps of a meeting in the middle.
const PIECE_BITS: f64 = 13.0;

#[derive(Clone)]
pub(crate) struct Subsets {
    /// The values that are neither forced in nor ruled out.
    pub list: SortedList,
    pub bounds: Bounds,
    pub rule: Rule,
    /// The sizes that were asked for and can reach the window, with the values that are forced in.
    pub sizes: RangeInclusive<u128>,
    /// Whether no size outside `sizes` can reach the window, except perhaps size zero.
    pub has_every_size: bool,
}

/// The most terms that `list` can give. With repeats that is `most`.
fn most_terms(list: &SortedList, repeat: bool, most: u128) -> u128 {
    if repeat && list.len() > 0 {
        most
    } else {
        list.total()
    }
}

impl Subsets {
    /// Makes the task for the sizes that are `asked` for; `None` if the bounds rule out every solution.
    pub(super) fn new(
        mut list: SortedList,
        rule: Rule,
        asked: &RangeInclusive<u128>,
        mut bounds: Bounds,
    ) -> Option<Subsets> {
        bounds.tasks.fetch_add(1, Relaxed);
        // With repeats, allowing one more term than was asked for shows whether larger sizes can reach the window.
        let most = asked.end() + 1;
        let terms = |part: &SortedList| most_terms(part, rule.repeat, most);
        let sums = |part: &SortedList, size| part.sums_of(size, rule.repeat).expect("it has them");
        let zeros = || [IBig::ZERO, IBig::ZERO];
        loop {
            // The least sum has all negative values, and the largest all others.
            let [negative, others] = list.split_at(&IBig::ZERO);
            let extremes = SumRange {
                low: sums(&negative, terms(&negative)).low,
                high: sums(&others, terms(&others)).high,
            };
            let step = match list.len() {
                0 => IBig::ZERO,
                _ => gcd(&list.step(), &list.extremes().low),
            };
            bounds.fit(extremes, step)?;
            let length = list.len();
            list = bounds.narrow(&list, zeros(), (!rule.repeat).then(zeros));
            if list.len() == length {
                break;
            }
        }
        // As terms are added, the least sum falls while negative values last, and then rises. The
        // largest sum rises while the others last, and then falls.
        let [negative, others] = list.split_at(&IBig::ZERO).each_ref().map(terms);
        let is_above = |size| sums(&list, size).low > bounds.window.high;
        let is_below = |size| sums(&list, size).high < bounds.window.low;
        let first =
            first_after(0..negative + 1, is_above).max(first_after(0..others + 1, is_below));
        let end = first_after(negative..terms(&list) + 1, |size| !is_above(size))
            .min(first_after(others..terms(&list) + 1, |size| {
                !is_below(size)
            }));
        let fewest = bounds.forced_terms + first;
        let most = bounds.forced_terms + end.checked_sub(1)?;
        let sizes = fewest.max(*asked.start())..=most.min(*asked.end());
        (!sizes.is_empty()).then(|| Subsets {
            has_every_size: *asked.start() <= fewest.max(1) && most <= *asked.end(),
            list,
            bounds,
            rule,
            sizes,
        })
    }

    /// The equation as a task with a range of one size; `None` unless it has a single class of interchangeable terms,
    /// whose factor is one.
    pub fn of_equation(equation: &Equation) -> Option<Subsets> {
        matches!(&equation.classes[..], [class] if class.factor.is_one()).then(|| Subsets {
            list: equation.classes[0].list.clone(),
            bounds: equation.bounds.clone(),
            rule: equation.rule,
            sizes: equation.size()..=equation.size(),
            has_every_size: false,
        })
    }

    /// The choices of one size; `None` if there plainly are none.
    pub fn of_size(&self, size: u128) -> Option<Equation> {
        let class = || Class::plain(self.list.clone(), size - self.bounds.forced_terms);
        let classes = self.sizes.contains(&size).then(|| vec![class()])?;
        Equation::new(classes, self.bounds.clone(), self.rule, true)
    }

    /// This task, limited to the sizes from `size` on.
    pub fn starting_at(&self, size: u128) -> Subsets {
        Subsets {
            sizes: size.max(*self.sizes.start())..=*self.sizes.end(),
            has_every_size: self.has_every_size && size <= *self.sizes.start(),
            ..self.clone()
        }
    }

    /// The sizes without the values that are forced in.
    pub fn free_sizes(&self) -> RangeInclusive<u128> {
        let forced = self.bounds.forced_terms;
        self.sizes.start() - forced..=self.sizes.end() - forced
    }

    /// If the list has huge values, makes a piece for each number of times that the value of largest magnitude can be
    /// taken. A task with few sizes is not cut here, since the equation of each size can be cut instead.
    pub(super) fn pieces(&self) -> Option<Vec<Subsets>> {
        let is_long = self.sizes.end() - self.sizes.start() > HUGE_BITS.into();
        if self.rule.repeat || !is_long || !self.has_huge_values() {
            return None;
        }
        let [huge, rest] = split_off_largest(&self.list);
        let piece = |count| {
            let mut bounds = self.bounds.clone();
            bounds.force(huge.clone(), count);
            Subsets::new(rest.clone(), self.rule, &self.sizes, bounds)
        };
        Some((0..=huge.total()).filter_map(piece).collect())
    }

    /// Whether a few values make most of the range of sums.
    ///
    /// Say that three values make 8 choices, and the sums of the others span a tenth of the range. Of the 8 pieces,
    /// 8/10 of one can reach a given target on average, and a piece's table of sums is a tenth as long as that of the
    /// whole task. Values count as huge if those tables together are no longer than the whole task's table.
    fn has_huge_values(&self) -> bool {
        let mut range = self.bounds.extremes.width();
        let whole = log2(&(&range + 1));
        let mut rest = self.list.clone();
        let mut choices = 1.0;
        let most_bits =
            (self.log2_solutions() / 2.0 - PIECE_BITS).clamp(HUGE_BITS.into(), MOST_HUGE_BITS);
        while rest.len() > 1 {
            let [huge, smaller] = split_off_largest(&rest);
            choices *= huge.total() as f64 + 1.0;
            if libm::log2(choices) > most_bits {
                return false;
            }
            range -= huge.extremes().low.abs() * huge.total();
            if libm::log2(choices) <= 2.0 * (whole - log2(&(&range + 1))) {
                return true;
            }
            rest = smaller;
        }
        false
    }

    /// A bound on the binary logarithm of the number of solutions, whatever the window.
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

/// The value of the largest magnitude, and the others.
fn split_off_largest(list: &SortedList) -> [SortedList; 2] {
    let SumRange { low, high } = list.extremes();
    if -&low > high {
        return list.split_at(&(low + 1));
    }
    let [others, largest] = list.split_at(&high);
    [largest, others]
}
