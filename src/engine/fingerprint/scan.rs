//! A unit of the fingerprint engine: four groups of rows against every bucket of pivots.

use super::buckets::{Buckets, choose_modulus};
use super::check::Checker;
use super::sieve::{GROUP, GROUPS, Group, Meeting, Sieve};
use crate::engine::instance::{COLUMNS, Instance, PIVOTS, ROWS};
use crate::number::Word;
use crate::run::{GO_ON, Job, Worker};
use crate::simd::Isa;
use std::ops::{Range, RangeInclusive};

/// Pivot buckets sieved before their candidates are checked: the buffers stay in the first cache.
const STRETCH: usize = 96;
/// With more candidates for each pivot bucket, a branch on them would mispredict too often.
const CROWDED: usize = 1;

/// Neighbouring buckets that hold pivots.
struct Stretch {
    numbers: RangeInclusive<u32>,
    /// Each one's number and places. Sorted by size, the loops over them end predictably.
    buckets: Vec<(u32, Range<u32>)>,
}

pub(super) struct Layout<'a, W> {
    instance: Instance<'a, W>,
    pub target: W,
    modulus: u32,
    /// The three lists, or the one.
    buckets: Vec<Buckets<W>>,
    groups: Vec<Group>,
    stretches: Vec<Stretch>,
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

    fn less(&self, from: u32, residue: u32) -> u32 {
        let difference = from.wrapping_sub(residue);
        difference.min(difference.wrapping_add(self.modulus))
    }

    /// The pivot buckets that can come before a group's bucket while the columns' comes after it.
    fn in_order(&self, group: &Group, rest: u32) -> [Range<u32>; 2] {
        let end = |columns_from: u32| {
            (columns_from + 1)
                .saturating_sub(group.bucket)
                .min(group.bucket + 1)
        };
        [0..end(rest), rest + 1..end(rest + self.modulus)]
    }
}

pub(super) struct Scan<'a, W, S> {
    pub isa: Isa,
    pub layout: Layout<'a, W>,
    pub sieve: S,
}

impl<W: Word, S: Sieve> Job for Scan<'_, W, S> {
    fn units(&self) -> usize {
        self.layout.groups.len().div_ceil(GROUPS)
    }

    fn worker(&self) -> Worker<'_> {
        let layout = &self.layout;
        let (mut lanes, mut meetings, mut candidates) =
            (S::Lanes::default(), Vec::new(), Vec::new());
        let mut checker = Checker::new(self.isa, &layout.instance, layout.lists(), &layout.target);
        let target = layout.target.residue(layout.modulus);
        Box::new(move |unit, sink| {
            let groups =
                &layout.groups[unit * GROUPS..layout.groups.len().min((unit + 1) * GROUPS)];
            self.sieve
                .load(groups, &layout.lists()[ROWS].values, &mut lanes);
            // What a pivot's and a column's residues must add up to, for each group.
            let rests: [u32; GROUPS] = std::array::from_fn(|group| {
                layout.less(target, groups[group.min(groups.len() - 1)].bucket)
            });
            let wanted: Vec<Range<u32>> = groups
                .iter()
                .zip(rests)
                .flat_map(|(group, rest)| layout.in_order(group, rest))
                .collect();
            let is_wanted = |stretch: &&Stretch| {
                let overlaps = |wanted: &Range<u32>| {
                    wanted.start.max(*stretch.numbers.start())
                        < wanted.end.min(stretch.numbers.end() + 1)
                };
                !layout.instance.is_one_list || wanted.iter().any(overlaps)
            };
            for stretch in layout.stretches.iter().filter(is_wanted) {
                let is_crowded = candidates.len() > CROWDED * meetings.len();
                meetings.clear();
                meetings.extend(stretch.buckets.iter().map(|(bucket, pivots)| Meeting {
                    pivots: pivots.clone(),
                    columns: rests.map(|rest| layout.less(rest, *bucket)),
                }));
                candidates.clear();
                self.sieve
                    .sieve(&lanes, &meetings, is_crowded, &mut candidates);
                sink.totals().counters.candidates += candidates.len() as u64;
                checker.check(groups, &meetings, &candidates, sink)?;
            }
            GO_ON
        })
    }
}
