//! Checks the sieve's candidates exactly.
//!
//! Where solutions are many, whether a candidate is one cannot be predicted. So this works in passes
//! over all of them, each writing its result and only then deciding whether to keep it.

use super::buckets::Buckets;
use super::sieve::{Candidate, GROUP, GROUPS, Group, Meeting};
use crate::engine::instance::Instance;
use crate::number::Word;
use crate::run::{Flow, Sink};
use crate::simd::Isa;
use std::ops::Range;

/// Columns compared at once; all but one bucket in a hundred fit.
const WINDOW: usize = 20;

pub(super) struct Checker<'a, W> {
    isa: Isa,
    instance: &'a Instance<'a, W>,
    lists: [&'a Buckets<W>; 3],
    target: &'a W,
    /// A row's place, a pivot's place, and first a bucket of columns and then a column's place.
    triples: Vec<[u32; 3]>,
}

impl<'a, W: Word> Checker<'a, W> {
    pub fn new(
        isa: Isa,
        instance: &'a Instance<W>,
        lists: [&'a Buckets<W>; 3],
        target: &'a W,
    ) -> Self {
        Checker {
            isa,
            instance,
            lists,
            target,
            triples: Vec::new(),
        }
    }

    pub fn check(
        &mut self,
        groups: &[Group],
        meetings: &[Meeting],
        candidates: &[Candidate],
        sink: &mut dyn Sink,
    ) -> Flow {
        let hits = self.isa.run(
            #[inline(always)]
            || self.find_hits(groups, meetings, candidates),
        );
        sink.triples(&self.triples[..hits])
    }

    /// Leaves the hits, as the caller's indices, at the front of the triples and returns their number.
    #[inline(always)]
    fn find_hits(
        &mut self,
        groups: &[Group],
        meetings: &[Meeting],
        candidates: &[Candidate],
    ) -> usize {
        let pairs = self.spell_out(groups, meetings, candidates);
        let hits = self.keep_hits(pairs);
        let [rows, pivots, columns] = self.lists.map(|list| &list.indices[..]);
        for triple in &mut self.triples[..hits] {
            let [a, b, c] = [
                rows[triple[0] as usize],
                pivots[triple[1] as usize],
                columns[triple[2] as usize],
            ];
            let ascending = [
                a.min(b).min(c),
                a.min(b).max(a.max(b).min(c)),
                a.max(b).max(c),
            ];
            *triple = self
                .instance
                .in_callers_order(if self.instance.is_one_list {
                    ascending
                } else {
                    [a, b, c]
                });
        }
        hits
    }

    /// Writes a triple for each row of each candidate, and returns their number.
    #[inline(always)]
    fn spell_out(
        &mut self,
        groups: &[Group],
        meetings: &[Meeting],
        candidates: &[Candidate],
    ) -> usize {
        let starts: [u32; GROUPS] = std::array::from_fn(|group| {
            groups
                .get(group)
                .map_or(0, |group| group.places.start as u32)
        });
        let mut count = 0;
        for candidate in candidates {
            if self.triples.len() < count + GROUP * GROUPS + 1 {
                self.triples.resize(2 * (count + GROUP * GROUPS), [0; 3]);
            }
            let (columns, mut lanes) =
                (meetings[candidate.meeting as usize].columns, candidate.rows);
            while lanes != 0 {
                for _ in 0..2 {
                    let lane = lanes.trailing_zeros() as usize % (GROUP * GROUPS);
                    self.triples[count] = [
                        starts[lane / GROUP] + (lane % GROUP) as u32,
                        candidate.pivot,
                        columns[lane / GROUP],
                    ];
                    count += usize::from(lanes != 0);
                    lanes &= lanes.wrapping_sub(1);
                }
            }
        }
        count
    }

    /// Moves the hits among the first `pairs` triples to the front, and returns their number.
    #[inline(always)]
    fn keep_hits(&mut self, pairs: usize) -> usize {
        let [rows, pivots, columns] = self.lists;
        let (triples, is_any_order) = (&mut self.triples[..pairs], !self.instance.is_one_list);
        let mut hits = 0;
        for pair in 0..pairs {
            let [row, pivot, bucket] = triples[pair];
            let wanted = self
                .target
                .minus(&pivots.values[pivot as usize])
                .minus(&rows.values[row as usize]);
            let (column, is_found) = find(&columns.values, columns.places(bucket), &wanted);
            triples[hits] = [row, pivot, column];
            hits += usize::from(is_found & (is_any_order | (pivot <= row) & (row <= column)));
        }
        hits
    }
}

/// The place of `wanted` among the distinct `values`, and whether it is there. It can only be in
/// `places`, so looking a fixed way beyond them does no harm, and needs no branch.
#[inline(always)]
fn find<W: Word>(values: &[W], places: Range<usize>, wanted: &W) -> (u32, bool) {
    let Some(window) = values[places.start..]
        .first_chunk::<WINDOW>()
        .filter(|_| places.len() <= WINDOW)
    else {
        let found = values[places.clone()].binary_search(wanted);
        return ((places.start + found.unwrap_or(0)) as u32, found.is_ok());
    };
    let mut after = 0;
    for (offset, value) in window.iter().enumerate() {
        after += if value == wanted { offset + 1 } else { 0 };
    }
    ((places.start + after).wrapping_sub(1) as u32, after > 0)
}
