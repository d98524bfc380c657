//! Counts and lists the trivial tuples of an equation with equal sides, such as a + b = c + d in one list.
//!
//! A tuple is *trivial* if both sides take the same values, as in 1 + 5 = 1 + 5. Every sum of the left side makes
//! one, so a search that looked at them could drop no sum. Meeting in the middle therefore seeks only different
//! tuples with equal sums. The trivial ones are weighed here by a formula, or listed directly.
//!
//! A *tuple* is an index for each term, and its *code* is those indices as the digits of one number. Its *weight* is
//! the number of solutions that it stands for. Neighbouring terms that draw on the same values are *linked*.

use super::partial_sums::PartialSums;
use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Sink};
use crate::subproblem::{MAX_TERMS, Shared, Subproblem, Term, Want};
use dashu_int::IBig;
use std::ops::Range;

pub(super) struct EqualSides<'a, W> {
    left: &'a [Term<W>],
    right: &'a [Term<W>],
    /// The places of each group of linked terms. Both sides have the same groups.
    groups: Vec<Range<usize>>,
    /// For each left term, the indices that it may take in a trivial tuple that is listed.
    listed: Vec<Vec<u32>>,
}

impl<'a, W: Word> EqualSides<'a, W> {
    /// `None` unless the subproblem has equal sides.
    pub fn of(subproblem: &'a Subproblem<W>, want: Want) -> Option<Self> {
        let shared = subproblem.equal_sides?;
        let (left, right) = subproblem.terms.split_at(subproblem.terms.len() / 2);
        let mut groups: Vec<Range<usize>> = Vec::new();
        for group in left.chunk_by(|_, next| next.is_linked) {
            let start = groups.last().map_or(0, |before| before.end);
            groups.push(start..start + group.len());
        }
        let listed = |term: &Term<W>| {
            let is_listed = |&index: &usize| match (want, shared, &term.copies) {
                (Want::Weight, ..) | (_, Shared::None, _) => false,
                (_, Shared::Duplicates, Some(copies)) => copies.within(index..index + 1) > 1,
                _ => true,
            };
            Vec::from_iter(
                term.live
                    .clone()
                    .filter(is_listed)
                    .map(|index| index as u32),
            )
        };
        Some(EqualSides {
            left,
            right,
            groups,
            listed: left.iter().map(listed).collect(),
        })
    }

    /// The right indices that take the same values as these left ones. The right values are the left ones
    /// negated, so they run the other way, and each group of linked terms is turned round to ascend again.
    fn opposite(&self, left: &[u32]) -> [u32; MAX_TERMS / 2] {
        let mut right = [0; MAX_TERMS / 2];
        for group in &self.groups {
            let ends = self.left[group.start].live.end - 1 + self.right[group.start].live.start;
            for (from, to) in group.clone().zip(group.clone().rev()) {
                right[to] = ends as u32 - left[from];
            }
        }
        right
    }

    /// The code of the right tuple with the same values as the left tuple with this `code`.
    pub fn opposite_code(&self, left: &PartialSums<W>, code: i64) -> i64 {
        let mut tuple = [0; MAX_TERMS];
        left.decode(code, &mut tuple);
        let digits = self.right.iter().zip(self.opposite(&tuple));
        digits.fold(0, |code, (term, index)| {
            code * term.len() as i64 + (index as usize - term.live.start) as i64
        })
    }

    pub fn is_trivial(&self, tuple: &[u32]) -> bool {
        let (left, right) = tuple.split_at(self.left.len());
        *right == self.opposite(left)[..right.len()]
    }

    /// The number of units, or parts of the job, that listing takes: one for each index of the first term.
    pub fn units(&self) -> usize {
        self.listed[0].len()
    }

    /// Reports the trivial tuples of one unit.
    pub fn list_trivial(&self, unit: usize, sink: &mut dyn Sink) -> Flow {
        let mut tuple = [0; MAX_TERMS];
        tuple[0] = self.listed[0][unit];
        self.complete(&mut tuple, 1, sink)
    }

    /// Reports the trivial tuples that start with the indices before this `place`.
    fn complete(&self, tuple: &mut [u32; MAX_TERMS], place: usize, sink: &mut dyn Sink) -> Flow {
        let Some(term) = self.left.get(place) else {
            let right = self.opposite(tuple);
            tuple[place..2 * place].copy_from_slice(&right[..place]);
            sink.totals().counters.enumerated += 1;
            return sink.hit(&tuple[..2 * place]);
        };
        let least = if term.is_linked { tuple[place - 1] } else { 0 };
        let listed = &self.listed[place];
        for &index in &listed[listed.partition_point(|&index| index < least)..] {
            tuple[place] = index;
            self.complete(tuple, place + 1, sink)?;
        }
        GO_ON
    }

    /// The total weight of the trivial tuples. Terms that draw on one list count in every order, so a + b =
    /// a + b counts four times, and a + a = a + a once.
    pub fn trivial_weight(&self) -> IBig {
        let of_group = |group: &Range<usize>| {
            // `totals[terms]` is the weight if each side has so many terms, from the values so far.
            let mut totals = vec![IBig::ZERO; group.len() + 1];
            totals[0] = IBig::ONE;
            let right_weights = self.right[group.start].weights().iter().rev();
            for (&left, &right) in self.left[group.start].weights().iter().zip(right_weights) {
                for terms in (1..totals.len()).rev() {
                    // If `uses` of the terms take this value, each side has C(terms, uses) ways to pick them.
                    let mut factor = IBig::ONE;
                    for uses in 1..=terms {
                        factor = factor * left * right * (terms + 1 - uses).pow(2) / uses.pow(2);
                        let added = &factor * &totals[terms - uses];
                        totals[terms] += added;
                    }
                }
            }
            totals.swap_remove(group.len())
        };
        self.groups.iter().map(of_group).product()
    }
}
