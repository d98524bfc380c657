//! Splits the terms into two halves, perhaps with a middle term, and combines the halves' sums into solutions.
//!
//! `a + b + c + d = t` is `(a + b) + (c + d) = t`: two terms over lists of n² sums. With a fifth term between them it
//! is 3SUM. Those long lists are never held whole. A chunk of each is made at a time, and this module *matches* two
//! chunks: it has an *engine*, a search over three lists, find their sums that together reach the *window* of
//! accepted sums.
//!
//! A *tuple* is an index for each term, and its *code* is those indices as the digits of one number. A term is
//! *linked* if it draws on the same values as the term before it.

use super::chunk::Chunk;
use super::engine_call::{EngineCall, EngineSetup, window_of};
use super::equal_sides::EqualSides;
use super::partial_sums::PartialSums;
use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Sink, Stage};
use crate::simd::Backend;
use crate::subproblem::{MAX_TERMS, Subproblem, Term, Want};
use crate::task::SumRange;

/// At worst, matching holds this many copies of a sum over both halves, and an engine adds this many bytes
/// of tables for it.
const COPIES_PER_SUM: usize = 7;
const TABLE_BYTES_PER_SUM: usize = 150;

/// The memory that matching takes for each sum of one half, if a sum itself takes `bytes`.
pub(super) fn matching_bytes(bytes: usize) -> usize {
    COPIES_PER_SUM * bytes + TABLE_BYTES_PER_SUM
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Halving {
    /// The number of terms in the left half. The right half has the others, except for the middle term.
    left: usize,
    pub has_middle: bool,
}

impl Halving {
    pub fn new(terms: usize, has_middle: bool) -> Halving {
        Halving {
            left: (terms + usize::from(!has_middle)) / 2,
            has_middle,
        }
    }

    /// The left half, the middle term if any, and the right half.
    pub fn parts<T>(self, terms: &[T]) -> [&[T]; 3] {
        let (left, rest) = terms.split_at(self.left);
        let (middle, right) = rest.split_at(self.has_middle.into());
        [left, middle, right]
    }
}

pub(super) struct Halves<'a, W> {
    pub subproblem: &'a Subproblem<W>,
    halving: Halving,
    engine: &'a EngineSetup,
    pub backend: Backend,
    pub left: PartialSums<'a, W>,
    pub middle: &'a [Term<W>],
    pub right: PartialSums<'a, W>,
    /// If this is set, matching reports no tuple whose two sides have the same values, since those are listed apart.
    pub equal_sides: Option<EqualSides<'a, W>>,
}

impl<'a, W: Word> Halves<'a, W> {
    pub fn new(
        subproblem: &'a Subproblem<W>,
        halving: Halving,
        engine: &'a EngineSetup,
        want: Want,
        backend: Backend,
    ) -> Self {
        let [left, middle, right] = halving.parts(&subproblem.terms);
        let is_weighed = matches!(want, Want::Weight);
        Halves {
            subproblem,
            halving,
            engine,
            backend,
            left: PartialSums::new(left, is_weighed),
            middle,
            right: PartialSums::new(right, is_weighed),
            equal_sides: None,
        }
    }

    /// Finds the tuples that these left and right sums make with the middle term. A count adds up their
    /// weights, and a list reports them.
    pub fn match_sums(&self, left: &Chunk<W>, right: &Chunk<W>, stage: &mut dyn Stage) -> Flow {
        let span = |sums: &Chunk<W>| SumRange {
            low: sums.values[0].clone(),
            high: sums.values[sums.values.len() - 1].clone(),
        };
        let SumRange { low, high } = window_of(self.subproblem)
            .less_some(&span(left))
            .less_some(&span(right));
        let middle = self.middle.first().map(|term| Term {
            live: term.between(&low, &high),
            ..term.clone()
        });
        let zero = [W::ZERO];
        let (values, weights) = middle.as_ref().map_or((&zero[..], &[1][..]), |term| {
            (term.values(), term.weights())
        });
        if values.is_empty() {
            return GO_ON;
        }
        let lists = [&left.values[..], values, &right.values];
        let three = EngineCall {
            engine: self.engine,
            backend: self.backend,
            window: window_of(self.subproblem),
            lists,
            is_one_list: false,
            least_units: 0,
        };
        if self.left.is_weighed {
            return three.weigh([&left.payloads, weights, &right.payloads], stage);
        }
        // The least index that a term may take, given the index of the term before it.
        let least_index = |place: usize, tuple: &[u32]| match &self.subproblem.terms[place] {
            term if term.is_linked => tuple[place - 1] as usize + usize::from(term.is_strict()),
            _ => 0,
        };
        // A hit names two sums, and each sum may be made by several tuples of its half.
        let expand = |hit: &[u32; 3], sink: &mut dyn Sink| {
            let mut tuple = [0; MAX_TERMS];
            let right_start = self.halving.left + self.middle.len();
            if let Some(middle) = &middle {
                tuple[self.halving.left] = middle.live.start as u32 + hit[1];
            }
            for &left_code in left.codes(hit[0]) {
                self.left.decode(left_code, &mut tuple);
                sink.totals().counters.enumerated += 1;
                if middle.is_some()
                    && (tuple[self.halving.left] as usize) < least_index(self.halving.left, &tuple)
                {
                    continue;
                }
                // The right half's first index must not be below that of the term it is linked to. Codes
                // are sorted by their first index, so a binary search skips those that are too low.
                let (codes, first) = (
                    right.codes(hit[2]),
                    self.right.first_code(least_index(right_start, &tuple)),
                );
                for &right_code in &codes[codes.partition_point(|&code| code < first)..] {
                    self.right.decode(right_code, &mut tuple[right_start..]);
                    sink.totals().counters.enumerated += 1;
                    let tuple = &tuple[..self.subproblem.terms.len()];
                    if !(self.equal_sides.as_ref()).is_some_and(|sides| sides.is_trivial(tuple)) {
                        sink.hit(tuple)?;
                    }
                }
            }
            sink.poll()
        };
        three.report(stage, |hits, sink| {
            hits.iter().try_for_each(|hit| expand(hit, sink))
        })
    }
}
