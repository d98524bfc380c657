//! A unit of the fingerprint engine: four groups of rows against every bucket of pivots.

use super::buckets::{Buckets, choose_modulus};
use super::sieve::{Candidate, GROUP, GROUPS, Group, Meeting, Sieve};
use crate::engine::instance::{COLUMNS, Instance, PIVOTS, ROWS};
use crate::number::Word;
use crate::run::{Flow, GO_ON, Job, Sink, Worker};
use std::ops::Range;

/// Pivot buckets sieved before their candidates are checked: the buffers stay in the first cache.
const STRETCH: usize = 128;

pub(super) struct Layout<'a, W> {
    instance: Instance<'a, W>,
    pub target: W,
    modulus: u32,
    /// The three lists, or the one.
    buckets: Vec<Buckets<W>>,
    groups: Vec<Group>,
    /// The buckets that hold pivots, and their places.
    pivot_buckets: Vec<(u32, Range<u32>)>,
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
        let pivot_buckets = occupied
            .map(|(bucket, places)| (bucket, places.start as u32..places.end as u32))
            .collect();
        Layout {
            instance,
            target,
            modulus,
            buckets,
            groups,
            pivot_buckets,
        }
    }

    pub fn lists(&self) -> [&Buckets<W>; 3] {
        [ROWS, PIVOTS, COLUMNS].map(|list| &self.buckets[list % self.buckets.len()])
    }

    /// The meetings of `groups` with these pivot buckets; with one list, those in bucket order.
    fn meet(
        &self,
        groups: &[Group],
        pivot_buckets: &[(u32, Range<u32>)],
        meetings: &mut Vec<Meeting>,
    ) {
        let modulus = self.modulus;
        let less = |from: u32, residue: u32| {
            if from >= residue {
                from - residue
            } else {
                from + modulus - residue
            }
        };
        let rows: [u32; GROUPS] =
            std::array::from_fn(|group| groups[group.min(groups.len() - 1)].bucket);
        let target = self.target.residue(modulus);
        let rests = rows.map(|row| less(target, row));
        let least_columns = if self.instance.is_one_list {
            rows
        } else {
            [0; GROUPS]
        };
        meetings.clear();
        for (bucket, pivots) in pivot_buckets {
            let columns = rests.map(|rest| less(rest, *bucket));
            if columns
                .iter()
                .zip(least_columns)
                .any(|(&column, least)| column >= least)
            {
                meetings.push(Meeting {
                    pivots: pivots.clone(),
                    columns,
                });
            }
        }
    }

    fn check(
        &self,
        groups: &[Group],
        meeting: &Meeting,
        candidate: &Candidate,
        sink: &mut dyn Sink,
    ) -> Flow {
        let [rows, pivots, columns] = self.lists();
        let pivot = candidate.pivot as usize;
        let rest = self.target.minus(&pivots.values[pivot]);
        let mut lanes = candidate.rows;
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            let row = groups[lane / GROUP].places.start + lane % GROUP;
            let places = columns.places(meeting.columns[lane / GROUP]);
            let Ok(offset) =
                columns.values[places.clone()].binary_search(&rest.minus(&rows.values[row]))
            else {
                continue;
            };
            let column = places.start + offset;
            let mut hit = [
                rows.indices[row],
                pivots.indices[pivot],
                columns.indices[column],
            ]
            .map(|index| index as usize);
            if self.instance.is_one_list {
                if pivot > row || row > column {
                    continue;
                }
                let [a, b, c] = hit;
                hit = [
                    a.min(b).min(c),
                    a.min(b).max(a.max(b).min(c)),
                    a.max(b).max(c),
                ];
            }
            self.instance.report(hit, sink)?;
        }
        GO_ON
    }
}

pub(super) struct Scan<'a, W, S> {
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
        Box::new(move |unit, sink| {
            let groups =
                &layout.groups[unit * GROUPS..layout.groups.len().min((unit + 1) * GROUPS)];
            self.sieve
                .load(groups, &layout.lists()[ROWS].values, &mut lanes);
            let last_bucket = if layout.instance.is_one_list {
                groups[groups.len() - 1].bucket
            } else {
                u32::MAX
            };
            let reached = layout
                .pivot_buckets
                .partition_point(|(bucket, _)| *bucket <= last_bucket);
            for pivot_buckets in layout.pivot_buckets[..reached].chunks(STRETCH) {
                layout.meet(groups, pivot_buckets, &mut meetings);
                candidates.clear();
                self.sieve.sieve(&lanes, &meetings, &mut candidates);
                sink.totals().counters.candidates += candidates.len() as u64;
                for candidate in &candidates {
                    layout.check(
                        groups,
                        &meetings[candidate.meeting as usize],
                        candidate,
                        sink,
                    )?;
                }
            }
            GO_ON
        })
    }
}
