//! Counting by inclusion–exclusion, which never enumerates duplicates or solutions.
//!
//! Each way to partition the terms into parts that share a value is a join with one term for each
//! part: its coefficients added, its values weighed by [`Cumulants`]. The weights of all these joins
//! add up to the number of solutions, times the orders of the interchangeable terms.

use super::equation::Equation;
use super::rule::{Cumulants, Uses, factorial};
use crate::join::{Join, Term};
use crate::number::Word;
use dashu_int::IBig;
use std::collections::{BTreeMap, HashMap, btree_map::Entry};
use std::{ops::Range, sync::Arc};

/// Nine terms with different coefficients have fewer partitions. With more, enumeration is used.
const MAX_PARTITIONS: usize = 25_000;

pub(crate) struct Case<W> {
    pub multiplier: IBig,
    /// Trimmed. With no terms its weight is one.
    pub join: Join<W>,
    /// No terms share a part: the largest join, of which the others are corrections.
    pub is_main: bool,
}

/// Each partition of the terms, as its sorted parts, with the number of ways to label it.
fn partitions(equation: &Equation) -> Option<BTreeMap<Vec<Uses>, u64>> {
    let mut partitions = BTreeMap::from([(Vec::new(), 1)]);
    for &class in &equation.slots {
        let mut grown = BTreeMap::new();
        for (parts, labellings) in partitions {
            // Terms of separate lists never share a position.
            let first_host = if equation.sources.len() == 1 {
                0
            } else {
                parts.len()
            };
            for host in first_host..=parts.len() {
                let mut parts: Vec<Uses> = parts.clone();
                parts.resize(parts.len().max(host + 1), Uses::default());
                parts[host][class] += 1;
                parts.sort_unstable_by(|one, other| other.cmp(one));
                *grown.entry(parts).or_default() += labellings;
            }
        }
        partitions = Some(grown).filter(|grown| grown.len() <= MAX_PARTITIONS)?;
    }
    Some(partitions)
}

/// The cases, and what their total is to be divided by; `None` if they are too many.
///
/// With `anchors`, only solutions whose first slot has its index in that range are counted.
pub(crate) fn cases<W: Word>(
    equation: &Equation,
    anchors: Option<Range<usize>>,
) -> Option<(Vec<Case<W>>, IBig)> {
    let mut parts = Parts {
        equation,
        cumulants: Cumulants::new(equation.rule),
        values: HashMap::new(),
        weights: HashMap::new(),
    };
    let mut cases = Vec::new();
    for (partition, labellings) in partitions(equation)? {
        let is_main = partition.len() == equation.slots.len();
        for ranges in anchored_ranges(equation, &partition, anchors.clone()) {
            let (mut multiplier, mut terms) = (IBig::from(labellings), Vec::new());
            for (place, part) in partition.iter().enumerate() {
                let is_linked = place > 0
                    && partition[place - 1] == *part
                    && ranges[place - 1] == ranges[place];
                multiplier *= parts.add_term(part, ranges[place].clone(), is_linked, &mut terms)?;
            }
            if !multiplier.is_zero() {
                cases.extend(equation.join_of(terms).trimmed().map(|join| Case {
                    multiplier,
                    join,
                    is_main,
                }));
            }
        }
    }
    Some((
        cases,
        equation
            .classes
            .iter()
            .map(|class| factorial(class.terms.len()))
            .product(),
    ))
}

/// For each join that a partition needs, each part's distinct values; `None` stands for all.
///
/// The first slot holds the smallest index of its class. That it lies in `start..end` is the class
/// lying in `start..` less its lying in `end..`, and a difference of products telescopes.
fn anchored_ranges(
    equation: &Equation,
    partition: &[Uses],
    anchors: Option<Range<usize>>,
) -> Vec<Vec<Option<Range<usize>>>> {
    let Some(Range { start, end }) = anchors else {
        return vec![vec![None; partition.len()]];
    };
    let class = &equation.classes[0];
    let length = equation.sources[class.source].len();
    let anchored = partition.iter().take_while(|part| part[0] > 0).count();
    let range = |place: usize, narrow: usize| {
        let indices = if place < narrow {
            end..length
        } else {
            start..if place == narrow { end } else { length }
        };
        (place < anchored).then(|| equation.flipped(class.source, &class.factor, indices))
    };
    (0..anchored)
        .map(|narrow| {
            (0..partition.len())
                .map(|place| range(place, narrow))
                .collect()
        })
        .collect()
}

/// Makes each part's values and weights once.
struct Parts<'a, W> {
    equation: &'a Equation<'a>,
    cumulants: Cumulants,
    values: HashMap<(usize, IBig), Arc<[W]>>,
    weights: HashMap<Uses, Arc<[i64]>>,
}

impl<W: Word> Parts<'_, W> {
    /// Appends the part's term and returns one; or, if it adds nothing to the sum, returns its weight.
    fn add_term(
        &mut self,
        part: &Uses,
        values: Option<Range<usize>>,
        is_linked: bool,
        terms: &mut Vec<Term<W>>,
    ) -> Option<IBig> {
        let members = || {
            self.equation
                .classes
                .iter()
                .zip(part)
                .filter(|(_, count)| **count > 0)
        };
        let source = members().next()?.0.source;
        let factor: IBig = members().map(|(class, &count)| &class.factor * count).sum();
        let all_weights = self.weights(source, part, factor < IBig::ZERO)?;
        let live = self
            .equation
            .flipped(source, &factor, values.unwrap_or(0..all_weights.len()));
        if factor.is_zero() || all_weights[live.clone()].iter().all(|&weight| weight == 0) {
            return Some(
                all_weights[live]
                    .iter()
                    .map(|&weight| i128::from(weight))
                    .sum::<i128>()
                    .into(),
            );
        }
        let scale =
            |(_, factor): &(usize, IBig)| self.equation.sources[source].scaled(factor).into();
        let all_values = Arc::clone(
            self.values
                .entry((source, factor))
                .or_insert_with_key(scale),
        );
        terms.push(Term {
            all_values,
            all_weights,
            live,
            is_linked,
        });
        Some(IBig::ONE)
    }

    /// `None` if a weight does not fit.
    fn weights(&mut self, source: usize, part: &Uses, is_reversed: bool) -> Option<Arc<[i64]>> {
        if !self.weights.contains_key(part) {
            let source = &self.equation.sources[source];
            let mut known: BTreeMap<u32, i64> = BTreeMap::new();
            let mut weights = Vec::with_capacity(source.len());
            for multiplicity in (0..source.len()).map(|value| source.multiplicity(value)) {
                weights.push(match known.entry(multiplicity) {
                    Entry::Occupied(entry) => *entry.get(),
                    Entry::Vacant(entry) => {
                        *entry.insert(self.cumulants.get(multiplicity, part).try_into().ok()?)
                    }
                });
            }
            if is_reversed {
                weights.reverse();
            }
            self.weights.insert(*part, weights.into());
        }
        self.weights.get(part).cloned()
    }
}
