//! What a tuple means under the problem's rule: whether it is a solution, and how many.

use super::classes::Class;
use super::equation::Equation;
use super::rule::Uses;
use crate::run::{Flow, GO_ON};
use dashu_int::IBig;

impl Equation<'_> {
    /// The source, and the distinct value in it, that a slot's index stands for.
    pub(super) fn value(&self, slot: usize, index: u32) -> (usize, usize) {
        let Class { source, factor, .. } = &self.classes[self.slots[slot]];
        (
            *source,
            self.flipped(*source, factor, index as usize..index as usize + 1)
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
        let (source, value) = self.value(last, prefix[last]);
        let earlier_uses = (0..last)
            .filter(|&slot| self.value(slot, prefix[slot]) == (source, value))
            .count();
        self.rule.repeat
            || earlier_uses == 0
            || earlier_uses < self.sources[source].multiplicity(value) as usize
    }

    pub fn admits(&self, tuple: &[u32]) -> bool {
        (2..=tuple.len()).all(|length| self.admits_last(&tuple[..length]))
    }

    /// The solutions that a full, admitted tuple stands for.
    pub fn weight(&self, tuple: &[u32]) -> IBig {
        let value = |slot: usize| self.value(slot, tuple[slot]);
        let is_first_use = |&slot: &usize| (0..slot).all(|earlier| value(earlier) != value(slot));
        let ways = |slot: usize| {
            let mut uses = Uses::default();
            (slot..tuple.len())
                .filter(|&later| value(later) == value(slot))
                .for_each(|later| uses[self.slots[later]] += 1);
            let (source, value) = value(slot);
            self.rule
                .ways(self.sources[source].multiplicity(value), &uses)
        };
        (0..tuple.len()).filter(is_first_use).map(ways).product()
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
        for index in first..self.sources[self.classes[class].source].len() as u32 {
            tuple.push(index);
            if self.admits_last(tuple) {
                self.complete(tuple, visit)?;
            }
            tuple.pop();
        }
        GO_ON
    }
}
