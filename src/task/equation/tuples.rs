//! Turns an equation of few terms into a *subproblem*, the bare lists of integers that the search algorithms take, and
//! turns the tuples that they find back into values and counts.
//!
//! Each term has a *slot*. The slots go class by class, where a *class* is a group of interchangeable terms. *Idle*
//! slots, whose factor is zero, come last. A *tuple* has an index for each slot, into the ascending products of its
//! values and its factor. Only tuples that ascend within each class count, so that each *choice* of values has exactly
//! one tuple.
//!
//! A *prefix* is the first few indices of a tuple. A tuple is *admitted* if it is in that order, uses no value more
//! often than allowed, and keeps the rule for the *sides*: the terms with positive factors and those with negative
//! ones.

use super::{Equation, reach};
use crate::number::{Tally, Word};
use crate::parallel::{Flow, GO_ON};
use crate::subproblem::{Subproblem, Term};
use crate::task::choice::{Use, tidy};
use crate::task::rule::{Sides, Uses};
use crate::task::width::Width;

/// One of the problem's values: its list, and its place among that list's distinct values.
type ValueId = (u8, u32);

impl Equation {
    pub fn width(&self) -> Width {
        Width::of(&reach(&self.classes))
    }

    /// The subproblem for the slots that are not idle, without the values that cannot reach an accepted sum; `None` if
    /// no sum is accepted.
    pub fn subproblem<W: Word>(&self) -> Option<Subproblem<W>> {
        let mut terms = Vec::new();
        for (place, class) in self.classes.iter().enumerate() {
            if class.factor.is_zero() {
                break;
            }
            let taken = self.taken_before(place, class) as usize;
            let mut term: Term<W> = class.list.term(&class.factor);
            term.copies = (!self.rule.repeat).then(|| class.list.term_copies(&class.factor, taken));
            for _ in 0..class.count {
                terms.push(term.clone());
                term.is_linked = true;
            }
        }
        let mut subproblem = self.bounds.window.subproblem(terms)?;
        subproblem.equal_sides = self.equal_sides();
        if let [smaller, larger] = &mut subproblem.terms[..]
            && larger.is_linked
            && subproblem.low == subproblem.high
        {
            // Of two terms in order, one is at most half of the target and the other at least half.
            let side = |value: &W| value.plus(value).cmp(&subproblem.low);
            smaller.live.end = smaller.live.start
                + smaller
                    .values()
                    .partition_point(|value| side(value).is_le());
            larger.live.start += larger.values().partition_point(|value| side(value).is_lt());
            larger.is_linked = false;
            return subproblem.trimmed();
        }
        Some(subproblem)
    }

    /// About how many ways there are to fill the slots with a zero factor, which are in no subproblem.
    pub fn idle_choices(&self) -> f64 {
        let mut choices = 1.0;
        for class in self.classes.iter().filter(|class| class.factor.is_zero()) {
            for term in 0..class.count as usize {
                choices *= (class.list.len() + term) as f64 / (term + 1) as f64;
            }
        }
        choices
    }

    /// About how many solutions a choice stands for, since equal values have different positions.
    pub fn solutions_per_choice(&self) -> f64 {
        let lists = self.slots.iter().map(|&class| &self.classes[class].list);
        let copies = lists.map(|list| list.total() as f64 / list.len() as f64);
        copies.filter(|_| !self.rule.unique).product()
    }

    /// The index in its class's list that a slot's index stands for.
    fn index(&self, slot: usize, index: u32) -> usize {
        let class = &self.classes[self.slots[slot]];
        let indices = index as usize..index as usize + 1;
        class.list.oriented(indices, &class.factor).start
    }

    #[inline]
    fn value(&self, slot: usize, index: u32) -> ValueId {
        let class = &self.classes[self.slots[slot]];
        (class.source, class.list.origin(self.index(slot, index)))
    }

    fn copies(&self, slot: usize, index: u32) -> u128 {
        self.classes[self.slots[slot]]
            .list
            .copies(self.index(slot, index))
    }

    /// Whether the slot has the same class as the one before it.
    fn follows(&self, slot: usize) -> bool {
        slot > 0 && self.slots[slot - 1] == self.slots[slot]
    }

    fn sign(&self, slot: usize) -> i8 {
        self.slots
            .get(slot)
            .map_or(0, |&class| self.classes[class].sign())
    }

    /// Whether the last index of a prefix does what the rule asks of the equation's sides.
    fn respects_sides(&self, prefix: &[u32]) -> bool {
        let last = prefix.len() - 1;
        let value = |&slot: &usize| self.value(slot, prefix[slot]);
        let mut opposite = (0..last).filter(|&slot| self.sign(slot) * self.sign(last) < 0);
        if opposite.any(|slot| value(&slot) == value(&last)) {
            return false;
        }
        let completes_sides = self.sign(last) != 0 && self.sign(last + 1) == 0;
        let starts_positive = || {
            (0..=last)
                .min_by_key(value)
                .is_some_and(|slot| self.sign(slot) > 0)
        };
        self.rule.sides != Sides::Ordered || !completes_sides || starts_positive()
    }

    /// Whether a prefix is still admitted with its last index, given that it was admitted without it.
    pub fn admits_last(&self, prefix: &[u32]) -> bool {
        let last = prefix.len() - 1;
        if self.follows(last) && prefix[last] < prefix[last - 1] {
            return false;
        }
        if self.rule.sides != Sides::MayShare && !self.respects_sides(prefix) {
            return false;
        }
        if self.rule.repeat {
            return true;
        }
        let value = self.value(last, prefix[last]);
        let earlier_uses = (0..last)
            .filter(|&slot| self.value(slot, prefix[slot]) == value)
            .count();
        earlier_uses == 0 || (earlier_uses as u128) < self.copies(last, prefix[last])
    }

    pub fn admits(&self, tuple: &[u32]) -> bool {
        let is_plainly_different =
            self.classes.len() == 1 && tuple.is_sorted_by(|one, next| one < next);
        is_plainly_different || (2..=tuple.len()).all(|length| self.admits_last(&tuple[..length]))
    }

    /// Adds to `choice` the values that an admitted tuple stands for.
    pub fn add_uses(&self, tuple: &[u32], choice: &mut Vec<Use>) {
        if let [class] = &self.classes[..]
            && class.factor.is_one()
            && choice.is_empty()
            && tuple.is_sorted_by(|one, next| one < next)
        {
            // Most tuples of a long list have no value twice, so they need no sorting or merging.
            let used = |&index: &u32| Use::plain(class.list.origin(index as usize), 1);
            return choice.extend(tuple.iter().map(used));
        }
        choice.extend(tuple.iter().enumerate().map(|(slot, &index)| {
            let (source, value) = self.value(slot, index);
            Use {
                source,
                value,
                family: self.classes[self.slots[slot]].family,
                times: 1,
            }
        }));
        tidy(choice);
    }

    /// Adds to `tally` the number of solutions that an admitted tuple stands for. The tuple lacks its idle slots.
    /// Filling those slots can take long, so the work stops when `poll` breaks.
    pub fn tally(&self, tuple: &[u32], tally: &mut Tally, poll: &dyn Fn() -> Flow) {
        let _ = self.complete(tuple, &mut |tuple| {
            self.tally_full(tuple, tally);
            poll()
        });
    }

    fn tally_full(&self, tuple: &[u32], tally: &mut Tally) {
        let slots = 0..tuple.len();
        let value = |slot: usize| self.value(slot, tuple[slot]);
        let copies = |slot: usize| self.copies(slot, tuple[slot]);
        if self.rule.unique || slots.clone().all(|slot| copies(slot) == 1) {
            return tally.add(1);
        }
        let is_first_use = |&slot: &usize| (0..slot).all(|earlier| value(earlier) != value(slot));
        let ways = |slot: usize| {
            let mut uses = Uses::default();
            for later in (slot..tuple.len()).filter(|&later| value(later) == value(slot)) {
                uses[self.slots[later]] += 1;
            }
            self.rule
                .ways_to_share(copies(slot), uses.into_iter().map(u128::from))
        };
        tally.add_big(slots.filter(is_first_use).map(ways).product());
    }

    /// Calls `visit` with every admitted way to fill the slots after `tuple`, those with no factor.
    #[inline]
    pub fn complete(&self, tuple: &[u32], visit: &mut dyn FnMut(&[u32]) -> Flow) -> Flow {
        let slot = tuple.len();
        let Some(&class) = self.slots.get(slot) else {
            return visit(tuple);
        };
        let indices = self.classes[class].list.indices();
        let first = if self.follows(slot) {
            tuple[slot - 1]
        } else {
            indices.start as u32
        };
        let mut longer = [tuple, &[0]].concat();
        for index in first..indices.end as u32 {
            longer[slot] = index;
            if self.admits_last(&longer) {
                self.complete(&longer, visit)?;
            }
        }
        GO_ON
    }
}
