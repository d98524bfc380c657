//! Counting by inclusion–exclusion, which never visits duplicates or solutions one by one.
//!
//! Engines let every term take any value, even the one that another term took. For two terms, the
//! pairs of different positions are all pairs of `x + y`, less those of `2·x`, halved. In general,
//! each way to group the terms into parts that share a value is a subproblem with one term for each
//! part: its coefficients added, and its values weighted by [`Cumulants`]. Their weights add up to
//! the number of solutions, times the orders of the interchangeable terms.

use super::equation::Equation;
use super::rule::{Cumulants, Uses, factorial};
use crate::number::Word;
use crate::subproblem::{Subproblem, Term};
use dashu_int::IBig;
use std::collections::{BTreeMap, HashMap, btree_map::Entry};
use std::sync::Arc;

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
fn partitions(equation: &Equation) -> Option<BTreeMap<Vec<Uses>, u64>> {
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
        partitions = Some(grown).filter(|grown| grown.len() <= MAX_PARTITIONS)?;
    }
    Some(partitions)
}

/// The summands, and what their total is to be divided by; `None` if they are too many.
pub(crate) fn summands<W: Word>(equation: &Equation) -> Option<(Vec<Summand<W>>, IBig)> {
    let mut parts = Parts {
        equation,
        cumulants: Cumulants::new(equation.rule),
        values: HashMap::new(),
        weights: HashMap::new(),
    };
    let mut summands = Vec::new();
    for (partition, labellings) in partitions(equation)? {
        let is_main = partition.len() == equation.slots.len();
        let (mut multiplier, mut terms) = (IBig::from(labellings), Vec::new());
        for (place, part) in partition.iter().enumerate() {
            let is_linked = place > 0 && partition[place - 1] == *part;
            multiplier *= parts.add_term(part, is_linked, &mut terms)?;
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

/// Makes each part's values and weights once.
struct Parts<'a, W> {
    equation: &'a Equation,
    cumulants: Cumulants,
    values: HashMap<(usize, IBig), Arc<[W]>>,
    weights: HashMap<Uses, Arc<[i64]>>,
}

impl<W: Word> Parts<'_, W> {
    /// Appends the part's term and returns one; or, if it adds nothing to the sum, returns its weight.
    fn add_term(&mut self, part: &Uses, is_linked: bool, terms: &mut Vec<Term<W>>) -> Option<IBig> {
        let members = || {
            self.equation
                .classes
                .iter()
                .zip(part)
                .filter(|(_, count)| **count > 0)
        };
        let list = members().next()?.0.list;
        let factor: IBig = members().map(|(class, &count)| &class.factor * count).sum();
        let all_weights = self.weights(list, part, factor < IBig::ZERO)?;
        let live = 0..all_weights.len();
        if factor.is_zero() || all_weights[live.clone()].iter().all(|&weight| weight == 0) {
            return Some(
                all_weights[live]
                    .iter()
                    .map(|&weight| i128::from(weight))
                    .sum::<i128>()
                    .into(),
            );
        }
        let scale = |(_, factor): &(usize, IBig)| self.equation.lists[list].scaled(factor).into();
        let all_values = Arc::clone(self.values.entry((list, factor)).or_insert_with_key(scale));
        terms.push(Term {
            all_values,
            all_weights,
            live,
            is_linked,
            copies: None,
        });
        Some(IBig::ONE)
    }

    /// `None` if a weight does not fit.
    fn weights(&mut self, list: usize, part: &Uses, is_reversed: bool) -> Option<Arc<[i64]>> {
        if !self.weights.contains_key(part) {
            let list = &self.equation.lists[list];
            let mut known: BTreeMap<u32, i64> = BTreeMap::new();
            let mut weights = Vec::with_capacity(list.len());
            for multiplicity in (0..list.len()).map(|value| list.multiplicity(value)) {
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
