//! What a tuple means under the problem's rule: whether it is a solution, and how many.

use super::classes::Class;
use super::equation::Equation;
use super::rule::Uses;
use crate::number::Tally;
use crate::parallel::{Flow, GO_ON};
use dashu_ratio::RBig;

impl Equation {
    /// The list, and the distinct value in it, that a slot's index stands for.
    pub(super) fn value(&self, slot: usize, index: u32) -> (usize, usize) {
        let Class { list, factor, .. } = &self.classes[self.slots[slot]];
        (
            *list,
            self.flipped(*list, factor, index as usize..index as usize + 1)
                .start,
        )
    }

    pub(super) fn follows(&self, slot: usize) -> bool {
        slot > 0 && self.slots[slot - 1] == self.slots[slot]
    }

    /// Whether a prefix stays canonical, and within the multiplicities, with its last index.
    pub fn admits_last(&self, prefix: &[u32]) -> bool {
        let last = prefix.len() - 1;
        if self.follows(last) && prefix[last] < prefix[last - 1] {
            return false;
        }
        let (list, value) = self.value(last, prefix[last]);
        let earlier_uses = (0..last)
            .filter(|&slot| self.value(slot, prefix[slot]) == (list, value))
            .count();
        self.rule.repeat
            || earlier_uses == 0
            || earlier_uses < self.lists[list].multiplicity(value) as usize
    }

    pub fn admits(&self, tuple: &[u32]) -> bool {
        (2..=tuple.len()).all(|length| self.admits_last(&tuple[..length]))
    }

    /// The true sum of a tuple.
    pub fn sum(&self, tuple: &[u32]) -> RBig {
        let term = |(slot, &index): (usize, &u32)| {
            let (list, value) = self.value(slot, index);
            self.lists[list].number(value).0 * &self.classes[self.slots[slot]].coefficient
        };
        tuple
            .iter()
            .enumerate()
            .map(term)
            .fold(RBig::ZERO, |sum, term| sum + term)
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
        let value = |slot: usize| self.value(slot, tuple[slot]);
        let is_single = |(list, value): (usize, usize)| self.lists[list].multiplicity(value) == 1;
        if self.rule.unique || (0..tuple.len()).map(value).all(is_single) {
            return tally.add(1);
        }
        let is_first_use = |&slot: &usize| (0..slot).all(|earlier| value(earlier) != value(slot));
        let ways = |slot: usize| {
            let mut uses = Uses::default();
            (slot..tuple.len())
                .filter(|&later| value(later) == value(slot))
                .for_each(|later| uses[self.slots[later]] += 1);
            let (list, value) = value(slot);
            self.rule.ways(self.lists[list].multiplicity(value), &uses)
        };
        tally.add_big((0..tuple.len()).filter(is_first_use).map(ways).product());
    }

    /// Calls `visit` with every admitted way to fill the slots after `tuple`, those with no coefficient.
    pub fn complete(&self, tuple: &mut Vec<u32>, visit: &mut impl FnMut(&[u32]) -> Flow) -> Flow {
        let Some(&class) = self.slots.get(tuple.len()) else {
            return visit(tuple);
        };
        let first = if self.follows(tuple.len()) {
            tuple[tuple.len() - 1]
        } else {
            0
        };
        for index in first..self.lists[self.classes[class].list].len() as u32 {
            tuple.push(index);
            if self.admits_last(tuple) {
                self.complete(tuple, visit)?;
            }
            tuple.pop();
        }
        GO_ON
    }
}
