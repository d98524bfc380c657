//! The two sides of an equation: its terms with positive factors, and those with negative ones.
//!
//! The sides are *equal* if they have the same classes but for the sign, as in a + b − c − d on one list.
//! A solution is then *trivial* if both sides take the same values.
//!
//! A *class* is a group of interchangeable terms, and a *factor* is an integer coefficient. The *window* is the range
//! of accepted sums. A value's *copies* say how often it may be taken.

use super::{Class, Equation};
use crate::subproblem::{MAX_TERMS, Shared};
use crate::task::rule::{Sides, Signs};
use dashu_int::IBig;
use std::collections::BTreeMap;

/// With fewer terms than this, there are no more trivial solutions than values, so they need no special handling.
const FEWEST_TERMS: u128 = 4;

/// If the sides are equal, the places of the positive classes and then those of their opposites, in the
/// same order. Classes with a zero factor are left out.
pub(in crate::task) fn opposite_order(classes: &[Class]) -> Option<Vec<usize>> {
    let with_sign = |sign| (0..classes.len()).filter(move |&place| classes[place].sign() == sign);
    let mut order = Vec::from_iter(with_sign(1));
    let mut unpaired = Vec::from_iter(with_sign(-1));
    for positive in with_sign(1).map(|place| &classes[place]) {
        let is_opposite = |&place: &usize| {
            let other = &classes[place];
            other.list.is_same(&positive.list)
                && other.count == positive.count
                && (&other.factor + &positive.factor).is_zero()
        };
        order.push(unpaired.remove(unpaired.iter().position(is_opposite)?));
    }
    unpaired.is_empty().then_some(order)
}

/// The result of `opposite_order`, if there are enough terms for a meeting in the middle. That search matches the sums
/// of one half of the terms against those of the other, and wants one side in each half.
pub(super) fn order_for_meeting(classes: &[Class]) -> Option<Vec<usize>> {
    let active = classes.iter().filter(|class| class.sign() != 0);
    let terms: u128 = active.map(|class| class.count).sum();
    (terms >= FEWEST_TERMS).then(|| opposite_order(classes))?
}

impl Equation {
    /// Which values may be on both sides. It is `None` unless the sides are equal, there are at least `FEWEST_TERMS`
    /// terms, and the window holds zero, which is the sum of every trivial solution.
    pub(super) fn equal_sides(&self) -> Option<Shared> {
        order_for_meeting(&self.classes).filter(|_| self.bounds.window.contains(&IBig::ZERO))?;
        Some(match self.rule.sides {
            Sides::MayShare if self.rule.repeat || !self.is_one_list() => Shared::All,
            Sides::MayShare => Shared::Duplicates,
            _ => Shared::None,
        })
    }

    fn is_one_list(&self) -> bool {
        self.classes.iter().all(|class| class.source == 0)
    }

    /// Each class's side as 1, -1 or 0. All are 0 if the rule lets a value be on both sides.
    pub(super) fn signs(&self) -> Signs {
        let mut signs = [0; MAX_TERMS];
        if self.rule.sides != Sides::MayShare {
            for (sign, class) in signs.iter_mut().zip(&self.classes) {
                *sign = class.sign();
            }
        }
        signs
    }

    /// Whether [`Equation::trivial_count`] applies to this equation, so that a count need not visit the trivial
    /// solutions.
    pub fn counts_trivial_by_formula(&self) -> bool {
        self.equal_sides()
            .is_some_and(|shared| shared != Shared::None)
            && self.is_one_list()
            && self.classes.iter().all(|class| class.sign() != 0)
    }

    /// The number of trivial solutions.
    pub fn trivial_count(&self) -> IBig {
        let mut positive = self.classes[..self.classes.len() / 2].to_vec();
        let mut count = IBig::ONE;
        // If the list was cut, the classes draw on several parts of it. The parts have no position in common, so their
        // counts multiply.
        while let Some(list) = positive.first().map(|class| class.list.clone()) {
            let of_list = positive.extract_if(.., |class| class.list.is_same(&list));
            let counts = Vec::from_iter(of_list.map(|class| class.count));
            count *= self.trivial_ways(&counts, list.indices().map(|index| list.copies(index)));
        }
        count
    }

    /// The ways to give the same values to both sides, where each side has classes with these `counts` of terms,
    /// and the values have these `copies`.
    fn trivial_ways(&self, counts: &[u128], copies: impl Iterator<Item = u128>) -> IBig {
        // A state says how many terms of each class have a value. Fuller states come later.
        let mut states: Vec<Vec<u128>> = vec![Vec::new()];
        for &count in counts {
            let longer = |state: &Vec<u128>, terms| [&state[..], &[terms]].concat();
            let grown = states
                .iter()
                .flat_map(|state| (0..=count).map(move |terms| longer(state, terms)));
            states = grown.collect();
        }
        let mut totals = vec![IBig::ZERO; states.len()];
        totals[0] = IBig::ONE;
        let mut ways_by_copies = BTreeMap::new();
        for copies in copies {
            let on_both_sides = |uses: &Vec<u128>| {
                self.rule
                    .ways_to_share(copies, uses.iter().chain(uses).copied())
            };
            let ways: &Vec<IBig> = (ways_by_copies.entry(copies))
                .or_insert_with(|| states.iter().map(on_both_sides).collect());
            for full in (1..states.len()).rev() {
                let fits = |&uses: &usize| {
                    states[uses]
                        .iter()
                        .zip(&states[full])
                        .all(|(some, all)| some <= all)
                };
                // States are numbered in a mixed radix, so subtracting their numbers subtracts their terms.
                let added: IBig = (1..=full)
                    .filter(fits)
                    .map(|uses| &ways[uses] * &totals[full - uses])
                    .sum();
                totals[full] += added;
            }
        }
        totals.swap_remove(states.len() - 1)
    }
}
