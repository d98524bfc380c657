//! Rows in groups, pivots in stretches, and which of them must meet.

use super::buckets::{Buckets, choose_modulus};
use super::sieve::{GROUP, GROUPS, Group, Meeting};
use crate::engine::instance::{COLUMNS, Instance, PIVOTS, ROWS};
use crate::number::Word;
use std::ops::{Range, RangeInclusive};

/// Pivot buckets sieved before their candidates are checked: the buffers stay in the first cache.
const STRETCH: usize = 96;

/// Neighbouring buckets that hold pivots.
pub(super) struct Stretch {
    numbers: RangeInclusive<u32>,
    /// Each one's number and places. Sorted by size, the loops over them end predictably.
    buckets: Vec<(u32, Range<u32>)>,
}

pub(super) struct Layout<'a, W> {
    pub instance: Instance<'a, W>,
    pub target: W,
    modulus: u32,
    /// The three lists, or the one.
    buckets: Vec<Buckets<W>>,
    pub groups: Vec<Group>,
    pub stretches: Vec<Stretch>,
}

impl<'a, W: Word> Layout<'a, W> {
    pub fn new(instance: Instance<'a, W>, target: W) -> Self {
        let modulus = choose_modulus(instance.lists[COLUMNS]);
        let lists = &instance.lists[..if instance.is_one_list { 1 } else { 3 }];
        let buckets: Vec<Buckets<W>> = lists
            .iter()
            .map(|list| Buckets::new(list, modulus))
            .collect();
        let split = |(bucket, places): (u32, Range<usize>)| {
            places.clone().step_by(GROUP).map(move |start| Group {
                bucket,
                places: start..places.end.min(start + GROUP),
            })
        };
        let groups = buckets[ROWS].iter().flat_map(split).collect();
        let occupied = buckets[PIVOTS % buckets.len()]
            .iter()
            .filter(|(_, places)| !places.is_empty());
        let occupied: Vec<_> = occupied
            .map(|(bucket, places)| (bucket, places.start as u32..places.end as u32))
            .collect();
        let stretch = |buckets: &[(u32, Range<u32>)]| {
            let mut stretch = Stretch {
                numbers: buckets[0].0..=buckets[buckets.len() - 1].0,
                buckets: buckets.to_vec(),
            };
            stretch.buckets.sort_by_key(|(_, places)| places.len());
            stretch
        };
        Layout {
            instance,
            target,
            modulus,
            buckets,
            groups,
            stretches: occupied.chunks(STRETCH).map(stretch).collect(),
        }
    }

    pub fn lists(&self) -> [&Buckets<W>; 3] {
        [ROWS, PIVOTS, COLUMNS].map(|list| &self.buckets[list % self.buckets.len()])
    }

    /// The schedule of up to [`GROUPS`] groups.
    pub fn pass(&self, groups: &[Group]) -> Pass {
        let (modulus, target) = (self.modulus, self.target.residue(self.modulus));
        let rests = std::array::from_fn(|group| {
            less(target, groups[group.min(groups.len() - 1)].bucket, modulus)
        });
        // With one list the pivot's bucket comes before the group's, and the column's after it.
        let in_order = |(group, rest): (&Group, u32)| {
            let end = |columns_from: u32| {
                (columns_from + 1)
                    .saturating_sub(group.bucket)
                    .min(group.bucket + 1)
            };
            [0..end(rest), rest + 1..end(rest + modulus)]
        };
        let wanted = self
            .instance
            .is_one_list
            .then(|| groups.iter().zip(rests).flat_map(in_order).collect());
        Pass {
            modulus,
            rests,
            wanted,
        }
    }
}

fn less(from: u32, residue: u32, modulus: u32) -> u32 {
    let difference = from.wrapping_sub(residue);
    difference.min(difference.wrapping_add(modulus))
}

/// Which buckets some groups of rows meet.
pub(super) struct Pass {
    modulus: u32,
    /// What a pivot's and a column's residues must add up to, for each group.
    rests: [u32; GROUPS],
    /// The pivot buckets to meet, if not all.
    wanted: Option<Vec<Range<u32>>>,
}

impl Pass {
    pub fn wants(&self, stretch: &Stretch) -> bool {
        let overlaps = |wanted: &Range<u32>| {
            wanted.start.max(*stretch.numbers.start()) < wanted.end.min(stretch.numbers.end() + 1)
        };
        self.wanted
            .as_ref()
            .is_none_or(|wanted| wanted.iter().any(overlaps))
    }

    pub fn meetings(&self, stretch: &Stretch) -> impl Iterator<Item = Meeting> {
        stretch.buckets.iter().map(|(bucket, pivots)| Meeting {
            pivots: pivots.clone(),
            columns: self.rests.map(|rest| less(rest, *bucket, self.modulus)),
        })
    }
}
