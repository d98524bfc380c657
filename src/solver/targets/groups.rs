//! Divides ascending targets into groups at their widest gaps.
//!
//! The gaps of 10, 11, 12, 5000, 5001 have 1, 1, 13 and 1 bits. Parting the targets at every gap of at least
//! one bit gives five groups, and at every gap of at least 13 bits two.

use crate::number::Word;
use crate::task::SumRange;
use std::collections::BTreeMap;
use std::ops::Range;

/// Each division that is offered has this many times fewer groups than the one before, or fewer still.
const COARSER: usize = 4;

/// Where each group starts among the targets, and then where the last one ends.
pub(super) struct Groups(Vec<usize>);

impl Groups {
    pub fn len(&self) -> usize {
        self.0.len() - 1
    }

    /// The places of one group's targets.
    pub fn get(&self, group: usize) -> Range<usize> {
        self.0[group]..self.0[group + 1]
    }
}

/// For each target but the last, the bit length of the distance from its least accepted sum to the next target's.
pub(super) struct Gaps(Vec<usize>);

impl Gaps {
    pub fn new(sums: &[SumRange]) -> Gaps {
        let bits = |pair: &[SumRange]| (&pair[1].low - &pair[0].low).bits();
        Gaps(sums.windows(2).map(bits).collect())
    }

    /// The divisions into groups whose time is worth estimating, the finest first. Each is a pair: the fewest bits of a
    /// gap that starts a new group, and the number of groups. Targets with no gap between them are never parted.
    pub fn divisions(&self) -> Vec<(usize, usize)> {
        let mut gaps_by_bits = BTreeMap::new();
        for &bits in self.0.iter().filter(|&&bits| bits > 0) {
            *gaps_by_bits.entry(bits).or_insert(0) += 1;
        }
        let mut groups = 1 + gaps_by_bits.values().sum::<usize>();
        let mut divisions: Vec<(usize, usize)> = Vec::new();
        for (bits, gaps) in gaps_by_bits {
            if divisions
                .last()
                .is_none_or(|&(_, finer)| COARSER * groups <= finer)
            {
                divisions.push((bits, groups));
            }
            groups -= gaps;
        }
        divisions
    }

    /// The groups that are parted by the gaps of at least so many bits.
    pub fn groups(&self, least_bits: usize) -> Groups {
        let targets = self.0.len() + 1;
        let starts = (1..targets).filter(|&place| self.0[place - 1] >= least_bits);
        Groups([0].into_iter().chain(starts).chain([targets]).collect())
    }
}
