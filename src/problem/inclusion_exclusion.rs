//! Counting by inclusion–exclusion, which never visits duplicates or solutions one by one.
//!
//! Engines let every term take any value, even the one that another term took. For two terms, the
//! pairs of different positions are all pairs of `x + y`, less those of `2·x`, halved. In general,
//! each way to group the terms into parts that share a value is a subproblem with one term for each
//! part: its coefficients added, and its values weighted by [`Cumulants`](super::rule::Cumulants). Their weights add up to
//! the number of solutions, times the orders of the interchangeable terms.

use super::equation::Equation;
use super::rule::{Uses, factorial};
use super::term_cache::TermCache;
use crate::number::Word;
use crate::subproblem::Subproblem;
use dashu_int::IBig;
use std::collections::BTreeMap;

/// Nine terms with different coefficients have fewer partitions. With more, enumeration is used.
const MAX_PARTITIONS: usize = 25_000;

pub(crate) struct Summand<W> {
    pub multiplier: IBig,
    /// Trimmed. With no terms its weight is one.
    pub subproblem: Subproblem<W>,
    /// No terms share a part: the largest subproblem, of which the others are corrections.
    pub is_main: bool,
}

/// Each partition of the terms, as its sorted parts, with the number of ways to label it.
/// `None` if there are more than `most`.
fn partitions(equation: &Equation, most: usize) -> Option<BTreeMap<Vec<Uses>, u64>> {
    let mut partitions = BTreeMap::from([(Vec::new(), 1)]);
    for &class in &equation.slots {
        let mut grown = BTreeMap::new();
        for (parts, labellings) in partitions {
            // Only terms of the same list can share a position.
            let list_of = |part: &Uses| {
                part.iter()
                    .position(|&uses| uses > 0)
                    .map(|class| equation.classes[class].list)
            };
            let can_host = |&host: &usize| {
                (parts.get(host))
                    .is_none_or(|part| list_of(part) == Some(equation.classes[class].list))
            };
            for host in (0..=parts.len()).filter(can_host) {
                let mut parts: Vec<Uses> = parts.clone();
                parts.resize(parts.len().max(host + 1), Uses::default());
                parts[host][class] += 1;
                parts.sort_unstable_by(|one, other| other.cmp(one));
                *grown.entry(parts).or_default() += labellings;
            }
        }
        partitions = Some(grown).filter(|grown| grown.len() <= most.min(MAX_PARTITIONS))?;
    }
    Some(partitions)
}

/// Whether a count has at most this many summands, and is not left to enumeration for their number.
pub(crate) fn has_summands_within(equation: &Equation, most: usize) -> bool {
    partitions(equation, most).is_some()
}

/// The summands, and what their total is to be divided by; `None` if they are too many.
pub(crate) fn summands<W: Word>(
    equation: &Equation,
    cache: &mut TermCache<W>,
) -> Option<(Vec<Summand<W>>, IBig)> {
    let mut summands = Vec::new();
    for (partition, labellings) in partitions(equation, MAX_PARTITIONS)? {
        let is_main = partition.len() == equation.slots.len();
        let (mut multiplier, mut terms) = (IBig::from(labellings), Vec::new());
        for (place, part) in partition.iter().enumerate() {
            let is_linked = place > 0 && partition[place - 1] == *part;
            multiplier *= cache.add_term(equation, part, is_linked, &mut terms)?;
        }
        if !multiplier.is_zero() {
            summands.extend(
                equation
                    .subproblem_of(terms)
                    .trimmed()
                    .map(|subproblem| Summand {
                        multiplier,
                        subproblem,
                        is_main,
                    }),
            );
        }
    }
    Some((
        summands,
        equation
            .classes
            .iter()
            .map(|class| factorial(class.terms.len()))
            .product(),
    ))
}
