//! One list as items to choose from: its distinct values in integers, and how many of each.

use crate::number::{Number, common_divisor};
use crate::parallel::{Flow, GO_ON};
use crate::problem::{Rule, Solution, SortedList, Window};
use crate::work::SolutionVisitor;
use dashu_base::{Abs, DivEuclid};
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::ops::RangeInclusive;

/// A choice of values: each one's place among the distinct values, ascending, and how often it is used.
pub(super) type ValueUses = [(usize, usize)];

pub(super) struct Items {
    pub list: SortedList,
    pub rule: Rule,
    /// Ascending and distinct.
    pub values: Vec<IBig>,
    /// The most terms that are asked for.
    pub most: usize,
    /// Any two values differ by a multiple of this.
    pub step: IBig,
    /// The sums of the 0, 1, 2, … smallest and largest values, up to `most` of them.
    least_sums: Vec<IBig>,
    largest_sums: Vec<IBig>,
    /// No sum is larger in magnitude.
    pub reach: IBig,
}

impl Items {
    /// The list is not empty, and without repeats it has at least `most` positions.
    pub fn new(list: SortedList, rule: Rule, most: usize) -> Items {
        let values: Vec<IBig> = (0..list.len()).map(|value| list.numerator(value)).collect();
        let mut items = Items {
            step: common_divisor(values.windows(2).map(|pair| &pair[1] - &pair[0])),
            reach: values
                .iter()
                .map(|value| value.abs())
                .fold(IBig::ONE, IBig::max)
                * most,
            least_sums: Vec::new(),
            largest_sums: Vec::new(),
            list,
            rule,
            values,
            most,
        };
        let sums = |order: &mut dyn Iterator<Item = usize>| {
            let terms = order
                .flat_map(|value| std::iter::repeat_n(&items.values[value], items.copies(value)));
            let totals = terms.take(most).scan(IBig::ZERO, |total, term| {
                *total += term;
                Some(total.clone())
            });
            std::iter::once(IBig::ZERO).chain(totals).collect()
        };
        let all = 0..items.values.len();
        (items.least_sums, items.largest_sums) = (sums(&mut all.clone()), sums(&mut all.rev()));
        items
    }

    /// How often a solution can use a value.
    pub fn copies(&self, value: usize) -> usize {
        if self.rule.repeat {
            self.most
        } else {
            self.most.min(self.list.multiplicity(value) as usize)
        }
    }

    /// The least and the largest integer sum in `window`.
    pub fn in_integers(&self, window: &Window) -> [IBig; 2] {
        let slack = IBig::from(self.most * usize::from(self.list.is_rounded()));
        window.in_integers(
            &RBig::from(self.list.denominator().clone()),
            &slack,
            &self.reach,
        )
    }

    /// The least and the largest sum of `size` terms.
    pub fn extremes(&self, size: usize) -> [&IBig; 2] {
        [&self.least_sums[size], &self.largest_sums[size]]
    }

    /// By how many steps a sum of `size` terms in the window can be above the least such sum, or,
    /// if `is_mirrored`, below the largest. `None` if no sum of so many can be in the window.
    pub fn excess(
        &self,
        size: usize,
        [low, high]: &[IBig; 2],
        is_mirrored: bool,
    ) -> Option<[IBig; 2]> {
        let [least, largest] = self.extremes(size);
        let (low, high) = (low.max(least), high.min(largest));
        let (near, far) = if is_mirrored {
            (largest - high, largest - low)
        } else {
            (low - least, high - least)
        };
        let ends = [-(-near).div_euclid(&self.step), far.div_euclid(&self.step)];
        (ends[0] <= ends[1]).then_some(ends)
    }

    /// The `sizes` that can reach the window.
    pub fn feasible(&self, sizes: RangeInclusive<usize>, window: &[IBig; 2]) -> Vec<usize> {
        sizes
            .filter(|&size| self.excess(size, window, false).is_some())
            .collect()
    }

    /// The solutions that use one value no times, once, twice, and so on.
    pub fn ways(&self, value: usize) -> impl Iterator<Item = IBig> {
        let (positions, rule) = (i64::from(self.list.multiplicity(value)), self.rule);
        (0_i64..).scan(IBig::ONE, move |ways, uses| {
            let next = match rule {
                Rule { unique: true, .. } => IBig::ONE,
                Rule { repeat: true, .. } => &*ways * (positions + uses) / (uses + 1),
                _ => &*ways * (positions - uses) / (uses + 1),
            };
            Some(std::mem::replace(ways, next))
        })
    }

    /// About how many choices of `size` positions there are, as a natural logarithm.
    pub fn log_choices(&self, size: usize) -> f64 {
        let from = (self.list.total() + if self.rule.repeat { size - 1 } else { 0 }) as f64;
        let entropy = |part: f64| {
            if part > 0.0 {
                part * (from / part).ln()
            } else {
                0.0
            }
        };
        entropy(size as f64) + entropy(from - size as f64)
    }

    /// Visits every choice of positions that holds these values.
    pub fn expand(&self, uses: &ValueUses, visit: SolutionVisitor) -> Flow {
        let (Rule { repeat, unique }, mut terms) = (self.rule, Vec::new());
        let mut solution = Solution {
            values: Vec::new(),
            positions: Vec::new(),
        };
        // Each term's positions, and the first and the last of them that it can take.
        for &(value, count) in uses {
            let (positions, number) = (self.list.positions(value), self.list.number(value));
            let spare = positions.len() - if repeat { 1 } else { count };
            let first = |place: usize| if repeat { 0 } else { place };
            terms.extend(
                (0..count).map(|place| (positions, place, first(place), first(place) + spare)),
            );
            solution.values.extend(std::iter::repeat_n(number, count));
        }
        let mut taken: Vec<usize> = terms.iter().map(|&(_, _, first, _)| first).collect();
        loop {
            solution.positions.clear();
            solution.positions.extend(
                terms
                    .iter()
                    .zip(&taken)
                    .map(|(term, &choice)| term.0[choice] as usize),
            );
            visit(&solution)?;
            // As in an odometer, the last term that can move does, and those after it start again.
            let Some(moved) =
                (0..terms.len()).rfind(|&term| !unique && taken[term] < terms[term].3)
            else {
                return GO_ON;
            };
            taken[moved] += 1;
            for term in moved + 1..terms.len() {
                taken[term] = if terms[term].1 == 0 {
                    0
                } else {
                    taken[term - 1] + usize::from(!repeat)
                };
            }
        }
    }

    /// The solution made of the positions that `left_out` does not use.
    pub fn complement(&self, left_out: &[usize]) -> Solution {
        let (mut values, mut positions): (Vec<Number>, Vec<usize>) = Default::default();
        for value in 0..self.values.len() {
            let own = self
                .list
                .positions(value)
                .iter()
                .map(|&position| position as usize);
            positions.extend(own.filter(|position| !left_out.contains(position)));
            values.resize(positions.len(), self.list.number(value));
        }
        Solution { values, positions }
    }
}
