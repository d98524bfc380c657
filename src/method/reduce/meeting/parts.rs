//! Splits one half of the terms into two parts, and lists the sums of each part. A sum is kept as its *residue*,
//! which decides the slice of the search that it falls in, and its *key*, which is the sum modulo a fixed 31-bit
//! prime.
//!
//! A half such as a + b + c has far too many sums to hold. Its parts, a and b + c, have few enough. The
//! part with fewer sums is the *outer* one, and the other is the *inner* one.

use super::layout::second_part;
use crate::method::reduce::filter::KEY_MODULUS;
use crate::method::reduce::partial_sums::PartialSums;
use crate::number::Word;
use crate::parallel::Stage;
use crate::subproblem::{MAX_TERMS, Term, extents, tuples};

use std::ops::ControlFlow;

/// This many sums of a part are made at a time.
const BATCH: usize = 256;

/// How sums are assigned to slices.
#[derive(Clone, Copy)]
pub(super) struct Residues {
    pub modulus: u32,
    /// The most residues in a slice.
    pub widest_slice: u32,
    /// The low bits that each outer and inner sum loses first.
    pub shift: usize,
}

/// An outer or an inner sum.
#[derive(Clone, Copy, Default)]
pub(super) struct PartSum {
    pub residue: u32,
    pub key: u32,
    /// An inner sum may join an outer sum only if its rank is no lower. See [`Link`].
    pub rank: i32,
    /// This sum's share of the half's *code*, a number whose digits are the indices of the half's terms.
    pub code: i64,
}

/// How a half avoids making the same sum in several orders, where both parts draw on one list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Link {
    /// The parts draw on different lists, so every inner sum may join every outer sum.
    None,
    /// The half is two terms of a list with so many `values`. Ranks are places in the order of residues, so
    /// the inner sums that may join an outer sum are all those from one place on.
    Pair { values: i64 },
    /// The half has more terms. Ranks are the indices of the two terms where the parts meet, and each
    /// inner sum's rank must be tested.
    Ranks,
}

/// Both parts' sums, each in ascending order of residue.
pub(super) struct Parts {
    pub outer: Vec<PartSum>,
    pub inner: Vec<PartSum>,
    pub link: Link,
}

impl Parts {
    /// The parts of a half with these `terms`. If `is_negated`, each sum is taken with the other sign.
    pub fn new<W: Word>(
        terms: &[Term<W>],
        residues: Residues,
        is_negated: bool,
        stage: &mut dyn Stage,
    ) -> ControlFlow<(), Parts> {
        let (first_terms, second_terms) = terms.split_at(second_part(&extents(terms)));
        let joint = &second_terms[0];
        let is_linked = joint.is_linked && !first_terms.is_empty();
        // The second part starts at the index where the first ends, or after it if no value comes twice.
        let gap = i32::from(joint.is_strict());
        let mut sums = |terms, rank: &dyn Fn(&[u32]) -> i32| {
            part_sums(terms, residues, is_negated, rank, stage)
        };
        if is_linked && terms.len() == 2 {
            let mut inner = sums(second_terms, &|_| 0)?;
            sort(&mut inner);
            let ranked = |(&sum, rank): (&PartSum, i32)| PartSum { rank, ..sum };
            let outer = inner.iter().zip(gap..).map(ranked).collect();
            let values = joint.len() as i64;
            let link = Link::Pair { values };
            return ControlFlow::Continue(Parts { outer, inner, link });
        }
        let rank_if_linked = |rank: i32| if is_linked { rank } else { 0 };
        let after_last = |tuple: &[u32]| rank_if_linked(tuple[tuple.len() - 1] as i32 + gap);
        let mut outer = sums(first_terms, &after_last)?;
        let mut inner = sums(second_terms, &|tuple| rank_if_linked(tuple[0] as i32))?;
        let radix: i64 = second_terms.iter().map(|term| term.len() as i64).product();
        outer.iter_mut().for_each(|sum| sum.code *= radix);
        if outer.len() > inner.len() {
            // With the parts exchanged, negated ranks state the same condition.
            std::mem::swap(&mut outer, &mut inner);
            let all = outer.iter_mut().chain(&mut inner);
            all.for_each(|sum| sum.rank = -sum.rank);
        }
        sort(&mut outer);
        sort(&mut inner);
        let link = match is_linked {
            true => Link::Ranks,
            false => Link::None,
        };
        ControlFlow::Continue(Parts { outer, inner, link })
    }
}

/// Within one residue the highest rank comes first, so the first rank that is too low ends the useful sums.
fn sort(sums: &mut [PartSum]) {
    radsort::sort_by_key(sums, |sum| (sum.residue, -sum.rank));
}

/// The sums of one part's `terms`. `rank` gives the rank of a sum from its tuple.
fn part_sums<W: Word>(
    terms: &[Term<W>],
    residues: Residues,
    is_negated: bool,
    rank: &dyn Fn(&[u32]) -> i32,
    stage: &mut dyn Stage,
) -> ControlFlow<(), Vec<PartSum>> {
    if terms.is_empty() {
        // A half of one term has an empty part, whose only sum is zero.
        return ControlFlow::Continue(vec![PartSum::default()]);
    }
    let sums = PartialSums::new(terms, false);
    let mut all = Vec::with_capacity(tuples(&extents(terms)) as usize);
    let mut tuple = [0; MAX_TERMS];
    let add = |entries: &mut Vec<(W, i64)>| {
        for (sum, code) in entries.iter() {
            let mut quotient = sum.shifted_down(residues.shift);
            if is_negated {
                quotient = W::ZERO.minus(&quotient);
            }
            sums.decode(*code, &mut tuple);
            all.push(PartSum {
                residue: quotient.residue(residues.modulus),
                key: quotient.residue(KEY_MODULUS),
                rank: rank(&tuple[..terms.len()]),
                code: *code,
            });
        }
        stage.made(entries.len())
    };
    sums.for_each_chunk(&sums.span(), BATCH, false, &mut Vec::new(), add)?;
    ControlFlow::Continue(all)
}
