//! Helpers for the two modules that rewrite a problem: `packing`, which merges further columns of values into the
//! lists, and `residues`, which removes a modulus. Both give each position another value, and leave the positions as
//! they are.
//!
//! The two *sides* of an equation are its terms with positive coefficients and those with negative ones. A *nontrivial*
//! solution has no value on both sides.

use super::checks::Terms;
use super::definition::{Problem, TermCount};
use super::kept::Kept;
use super::solution::Solution;
use crate::number::{List, Number};
use crate::sorting::PlainSort;
use dashu_int::IBig;
use dashu_ratio::RBig;

impl Problem {
    /// The same problem on other `lists`, without further columns or a modulus. An unlimited range of terms gets the
    /// upper end that `terms` has.
    pub(super) fn with_lists(&self, lists: Vec<List>, terms: &Terms) -> Problem {
        let mut plain = self.clone();
        (plain.lists, plain.kept) = (lists, Kept::default());
        (plain.further, plain.modulus) = (Vec::new(), None);
        if let (Terms::Subsets(sizes), Some(TermCount::Range(fewest, most @ None))) =
            (terms, &mut plain.terms)
        {
            *most = Some(
                usize::try_from(*sizes.end())
                    .unwrap_or(usize::MAX)
                    .max(*fewest),
            );
        }
        plain
    }

    /// A lower and an upper bound on the sums that these `terms` can make from `lists`.
    pub(super) fn sum_range(&self, lists: &[List], terms: &Terms) -> [RBig; 2] {
        let extremes = |list: &List| {
            [list.iter().min(), list.iter().max()].map(|end| end.unwrap_or_default().0)
        };
        let extremes = Vec::from_iter(lists.iter().map(extremes));
        let (mut low, mut high) = (RBig::ZERO, RBig::ZERO);
        match terms {
            Terms::Equation(coefficients) => {
                for (coefficient, ends) in coefficients.iter().zip(extremes.iter().cycle()) {
                    let [one, other] = ends.each_ref().map(|end| end * &coefficient.0);
                    low += (&one).min(&other);
                    high += one.max(other);
                }
            }
            Terms::Subsets(sizes) => {
                let sums =
                    |end: &RBig| [sizes.start(), sizes.end()].map(|&size| end * IBig::from(size));
                let [[least, less], [more, most]] = extremes[0].each_ref().map(sums);
                (low, high) = (least.min(less), more.max(most));
                if !self.repeat && self.quantities.is_none() {
                    let values = || lists[0].iter().map(|value| value.0);
                    low = low
                        .max(values().fold(RBig::ZERO, |sum, value| sum + value.min(RBig::ZERO)));
                    high = high
                        .min(values().fold(RBig::ZERO, |sum, value| sum + value.max(RBig::ZERO)));
                }
            }
        }
        [low, high]
    }

    /// The terms of the one list that have this `coefficient`.
    fn terms_with(&self, coefficient: &RBig) -> Vec<usize> {
        let all = self.coefficients.iter().flatten().enumerate();
        all.filter(|(_, other)| other.0 == *coefficient)
            .map(|(term, _)| term)
            .collect()
    }

    /// Whether only nontrivial solutions count, and the two sides have the same coefficients.
    pub(super) fn has_sides_to_exchange(&self) -> bool {
        let is_mirrored =
            |one: &Number| self.terms_with(&one.0).len() == self.terms_with(&-&one.0).len();
        self.nontrivial && self.coefficients.iter().flatten().all(is_mirrored)
    }

    /// Whether the solution at these `positions` and the solution with its sides exchanged count as one.
    fn is_symmetric(&self, positions: &[usize], target: &Number) -> bool {
        let term = |(coefficient, &position): (&Number, &usize)| {
            coefficient * &self.lists[0].get(position).unwrap_or_default()
        };
        let sum = || {
            self.coefficients
                .iter()
                .flatten()
                .zip(positions)
                .map(term)
                .fold(RBig::ZERO, |sum, term| sum + term.0)
        };
        self.has_sides_to_exchange()
            && match &self.modulus {
                Some(modulus) => (&(target + target).0 / &modulus.0).is_int(),
                None if self.further.iter().any(|(_, sum)| !sum.0.is_zero()) => false,
                None if self.closest => sum().is_zero(),
                None => self.window_at(target).is_symmetric(),
            }
    }

    /// Turns `found`, a solution of the rewritten problem for `target`, into a `solution` of this problem.
    /// Interchangeable terms are sorted by their original values.
    pub(crate) fn restore(&self, found: &Solution, target: &Number, solution: &mut Solution) {
        solution.start(found.positions().len());
        let positions = solution.positions_mut();
        positions.copy_from_slice(found.positions());
        let [list] = &self.lists[..] else { return };
        let order = |&position: &usize| (list.get(position), position);
        let Some(coefficients) = &self.coefficients else {
            return positions.plain_sort_by_key(order);
        };
        let on_a_side = (0..positions.len()).filter(|&term| !coefficients[term].0.is_zero());
        let smallest = on_a_side.min_by_key(|&term| order(&positions[term]));
        let is_exchanged = smallest.is_some_and(|term| coefficients[term].0 < RBig::ZERO)
            && self.is_symmetric(positions, target);
        for coefficient in coefficients {
            let from = if is_exchanged {
                -&coefficient.0
            } else {
                coefficient.0.clone()
            };
            let mut taken = Vec::from_iter(
                self.terms_with(&from)
                    .iter()
                    .map(|&term| found.positions()[term]),
            );
            taken.plain_sort_by_key(order);
            for (term, position) in self.terms_with(&coefficient.0).into_iter().zip(taken) {
                positions[term] = position;
            }
        }
    }
}
