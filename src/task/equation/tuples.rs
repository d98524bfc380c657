//! What a tuple means under the problem's rule: whether it is a choice, which, and how many solutions.

use super::Equation;
use crate::number::Tally;
use crate::parallel::{Flow, GO_ON};
use crate::task::choice::{Use, tidy};
use crate::task::rule::Uses;
use dashu_base::Sign;

/// One of the problem's values: its list, and its place among that list's distinct values.
type ValueId = (u8, u32);

impl Equation {
    /// The index in its class's list that a slot's index stands for.
    fn index(&self, slot: usize, index: u32) -> usize {
        let class = &self.classes[self.slots[slot]];
        class
            .list
            .oriented(index as usize..index as usize + 1, &class.factor)
            .start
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

    /// Whether a prefix stays in order, and within the copies, with its last index.
    pub fn admits_last(&self, prefix: &[u32]) -> bool {
        let last = prefix.len() - 1;
        if self.follows(last) && prefix[last] < prefix[last - 1] {
            return false;
        }
        let value = self.value(last, prefix[last]);
        let earlier_uses = (0..last)
            .filter(|&slot| self.value(slot, prefix[slot]) == value)
            .count();
        self.rule.repeat
            || earlier_uses == 0
            || (earlier_uses as u128) < self.copies(last, prefix[last])
    }

    pub fn admits(&self, tuple: &[u32]) -> bool {
        let is_plainly_different =
            self.classes.len() == 1 && tuple.is_sorted_by(|one, next| one < next);
        is_plainly_different || (2..=tuple.len()).all(|length| self.admits_last(&tuple[..length]))
    }

    /// Writes the choice that an admitted tuple stands for.
    pub fn choice(&self, tuple: &[u32], choice: &mut Vec<Use>) {
        choice.clear();
        if let [class] = &self.classes[..]
            && class.factor.sign() == Sign::Positive
            && tuple.is_sorted_by(|one, next| one < next)
        {
            // Most tuples of a long list are a choice as they stand.
            return choice.extend(tuple.iter().map(|&index| Use {
                source: class.source,
                value: class.list.origin(index as usize),
                family: class.family,
                times: 1,
            }));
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

    /// Adds the solutions that an admitted tuple, without its idle slots, stands for. Filling
    /// those can take long, so it stops when `poll` breaks.
    pub fn tally(&self, tuple: &[u32], tally: &mut Tally, poll: &dyn Fn() -> Flow) {
        if tuple.len() == self.slots.len() {
            return self.tally_full(tuple, tally);
        }
        let _ = self.complete(&mut tuple.to_vec(), &mut |tuple| {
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
    pub fn complete(&self, tuple: &mut Vec<u32>, visit: &mut dyn FnMut(&[u32]) -> Flow) -> Flow {
        let Some(&class) = self.slots.get(tuple.len()) else {
            return visit(tuple);
        };
        let indices = self.classes[class].list.indices();
        let first = match self.follows(tuple.len()) {
            true => tuple[tuple.len() - 1],
            false => indices.start as u32,
        };
        for index in first..indices.end as u32 {
            tuple.push(index);
            if self.admits_last(tuple) {
                self.complete(tuple, visit)?;
            }
            tuple.pop();
        }
        GO_ON
    }
}
