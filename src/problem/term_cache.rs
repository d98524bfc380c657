//! The terms of inclusion–exclusion, made once for an equation and all of its pieces.
//!
//! A term is a list times a factor, with a weight for each value. It is always made for the whole
//! list, so a piece's term is only a range of it, and planning a piece copies no values.

use super::equation::Equation;
use super::rule::{Cumulants, Uses};
use super::sorted_list::SortedList;
use crate::number::Word;
use crate::subproblem::Term;
use dashu_int::IBig;
use std::collections::{BTreeMap, HashMap, btree_map::Entry};
use std::sync::Arc;

pub(crate) struct TermCache<W> {
    cumulants: Cumulants,
    lists: Vec<CachedList<W>>,
}

struct CachedList<W> {
    list: SortedList,
    /// The multiplicity of its values, if all have the same.
    multiplicity: Option<u32>,
    /// By factor.
    values: HashMap<IBig, Arc<[W]>>,
    /// By part, and by whether the factor is negative. With one multiplicity they are all ones.
    weights: HashMap<(Uses, bool), Arc<[i64]>>,
}

impl<W: Word> TermCache<W> {
    /// For `equation`, which is no piece itself.
    pub fn new(equation: &Equation) -> Self {
        let cached = |list: &SortedList| {
            let mut multiplicities = (0..list.len()).map(|value| list.multiplicity(value));
            let first = multiplicities.next();
            CachedList {
                list: list.clone(),
                multiplicity: first.filter(|&first| multiplicities.all(|other| other == first)),
                values: HashMap::new(),
                weights: HashMap::new(),
            }
        };
        TermCache {
            cumulants: Cumulants::new(equation.rule),
            lists: equation.lists.iter().map(cached).collect(),
        }
    }

    /// Appends the term of `part`, unless it adds nothing to the sum. Returns the factor that the
    /// term's weights lack, or `None` if they do not fit.
    pub(super) fn add_term(
        &mut self,
        equation: &Equation,
        part: &Uses,
        is_linked: bool,
        terms: &mut Vec<Term<W>>,
    ) -> Option<IBig> {
        let members = || (equation.classes.iter().zip(part)).filter(|(_, count)| **count > 0);
        let stretch = &equation.lists[members().next()?.0.list];
        let factor: IBig = members().map(|(class, &count)| &class.factor * count).sum();
        let is_reversed = factor < IBig::ZERO;
        let (cached, live) = (self.lists.iter_mut())
            .find_map(|cached| {
                stretch
                    .places_in(&cached.list, is_reversed)
                    .map(|live| (cached, live))
            })
            .expect("a piece has stretches of its equation's lists");
        let (common, all_weights) = cached.weights(part, is_reversed, &mut self.cumulants)?;
        let weights = &all_weights[live.clone()];
        if factor.is_zero() || common.is_zero() || weights.iter().all(|&weight| weight == 0) {
            return Some(
                common
                    * weights
                        .iter()
                        .map(|&weight| i128::from(weight))
                        .sum::<i128>(),
            );
        }
        let scaled = |factor: &IBig| cached.list.scaled(factor);
        terms.push(Term {
            all_values: Arc::clone(cached.values.entry(factor).or_insert_with_key(scaled)),
            all_weights,
            live,
            is_linked,
            copies: None,
        });
        Some(common)
    }
}

impl<W> CachedList<W> {
    /// A factor that all of the part's weights share, and what is left of each.
    fn weights(
        &mut self,
        part: &Uses,
        is_reversed: bool,
        cumulants: &mut Cumulants,
    ) -> Option<(IBig, Arc<[i64]>)> {
        let length = self.list.len();
        if let Some(multiplicity) = self.multiplicity {
            let ones = self.weights.entry(Default::default());
            let ones = ones.or_insert_with(|| std::iter::repeat_n(1, length).collect());
            return Some((cumulants.get(multiplicity, part), Arc::clone(ones)));
        }
        let key = (Cumulants::canonical(part), is_reversed);
        if !self.weights.contains_key(&key) {
            let (mut known, mut weights) = (BTreeMap::new(), Vec::with_capacity(length));
            for multiplicity in (0..length).map(|value| self.list.multiplicity(value)) {
                weights.push(match known.entry(multiplicity) {
                    Entry::Occupied(entry) => *entry.get(),
                    Entry::Vacant(entry) => {
                        *entry.insert(cumulants.get(multiplicity, part).try_into().ok()?)
                    }
                });
            }
            if is_reversed {
                weights.reverse();
            }
            self.weights.insert(key, weights.into());
        }
        Some((IBig::ONE, Arc::clone(&self.weights[&key])))
    }
}
