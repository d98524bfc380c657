//! Chooses the buckets of pivots that a pass must be compared with.
//!
//! A triple has a *row*, a *pivot* and a *column*, one from each list. A *bucket* holds the values with one residue
//! modulo a prime. A *group* is some rows of one bucket, and a *pass* holds a few groups in the lanes of vectors. A
//! *stretch* is a run of neighbouring buckets of pivots.
//!
//! With different lists, every bucket is wanted. If the three lists are one list, each triple is sought only once,
//! with the column in the last of its three buckets. The column's bucket is the residue of the triple's sum less the
//! other two buckets, so only some pivot buckets leave the column last.

use super::arrangement::{Arrangement, PivotBucket, Stretch};
use super::buckets::Group;
use std::ops::Range;

/// With one list, whether the lanes hold the first or the second value of a triple in bucket order. The pivot is the
/// other of these two.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lanes {
    First,
    Second,
}

/// Two ranges of bucket numbers, which may overlap.
pub(super) struct Wanted([Range<u32>; 2]);

impl Wanted {
    /// The pivot buckets that a pass of these neighbouring `groups` needs.
    pub fn new(arrangement: &Arrangement, groups: &[Group], lanes: Lanes) -> Wanted {
        if !arrangement.is_one_list() {
            return Wanted([0..arrangement.moduli.buckets, 0..0]);
        }
        let modulus = i64::from(arrangement.moduli.buckets);
        let [first, last] = [0, groups.len() - 1].map(|group| i64::from(groups[group].bucket));
        // The pivot's bucket and the column's add up to one of `least..=most`, modulo the number of buckets.
        let least = (i64::from(arrangement.totals.0) - last).rem_euclid(modulus);
        let most = least + i64::from(arrangement.totals.1) - 1 + last - first;
        // Without the modulo, the two buckets add up to a number in that range, or to one modulus more or less.
        let ranges = match lanes {
            Lanes::First => [
                [first, most / 2],
                [first.max(least + 1), (most + modulus) / 2],
            ],
            Lanes::Second => [
                [0, last.min(most - first)],
                [least + 1, last.min(most + modulus - first)],
            ],
        };
        Wanted(ranges.map(|[low, high]| low as u32..(high + 1).clamp(0, modulus) as u32))
    }

    /// The wanted buckets of `stretch`. If only some of its buckets are wanted, they are copied to `buffer`.
    pub fn of<'a>(
        &self,
        stretch: &'a Stretch,
        buffer: &'a mut Vec<PivotBucket>,
    ) -> &'a [PivotBucket] {
        let Range { start, end } = stretch.numbers;
        if (self.0.iter()).any(|wanted| wanted.start <= start && end <= wanted.end) {
            return &stretch.buckets;
        }
        if (self.0.iter()).all(|wanted| wanted.start.max(start) >= wanted.end.min(end)) {
            return &[];
        }
        buffer.clone_from(&stretch.buckets);
        // The buckets are in order of size, so a branch on their numbers could not be predicted.
        let ([one, other], mut count) = (&self.0, 0);
        for bucket in &stretch.buckets {
            let is_in =
                |range: &Range<u32>| (range.start <= bucket.number) & (bucket.number < range.end);
            buffer[count] = bucket.clone();
            count += usize::from(is_in(one) | is_in(other));
        }
        &buffer[..count]
    }
}
