//! The fingerprint engine's units. A pass takes four groups of rows past every bucket of pivots.
//!
//! Neighbouring passes need nearly the same buckets of columns, so a unit runs several of them a
//! band of pivots at a time, and all but the first find the band in cache.

use super::check::Checker;
use super::layout::Layout;
use super::sieve::{GROUPS, Sieve};
use crate::engine::instance::ROWS;
use crate::number::Word;
use crate::run::{GO_ON, Job, Worker};
use crate::simd::Isa;

/// Stretches in a band: its pivots, tables and columns fill about half of a 512 KiB cache.
const BAND: usize = 8;
/// Passes in a unit, as far as that leaves [`LEAST_UNITS`] for threads and shards to divide.
const MAX_PASSES: usize = 24;
const LEAST_UNITS: usize = 1024;
/// With more candidates for each pivot bucket, a branch on them would mispredict too often.
const CROWDED: usize = 1;

pub(super) struct Scan<'a, W, S> {
    pub isa: Isa,
    pub layout: Layout<'a, W>,
    pub sieve: S,
}

impl<W, S> Scan<'_, W, S> {
    fn groups_per_unit(&self) -> usize {
        GROUPS * (self.layout.groups.len() / GROUPS / LEAST_UNITS).clamp(1, MAX_PASSES)
    }
}

impl<W: Word, S: Sieve> Job for Scan<'_, W, S> {
    fn units(&self) -> usize {
        self.layout.groups.len().div_ceil(self.groups_per_unit())
    }

    fn worker(&self) -> Worker<'_> {
        let layout = &self.layout;
        let (mut lanes, mut meetings, mut candidates) =
            (S::Lanes::default(), Vec::new(), Vec::new());
        let mut checker = Checker::new(self.isa, &layout.instance, layout.lists(), &layout.target);
        Box::new(move |unit, sink| {
            let own = layout
                .groups
                .chunks(self.groups_per_unit())
                .nth(unit)
                .unwrap_or_default();
            let passes: Vec<_> = own
                .chunks(GROUPS)
                .map(|groups| (groups, layout.pass(groups)))
                .collect();
            let bands = layout
                .stretches
                .chunks(if passes.len() > 1 { BAND } else { usize::MAX });
            for (band, (groups, pass)) in
                bands.flat_map(|band| passes.iter().map(move |pass| (band, pass)))
            {
                for (number, stretch) in band
                    .iter()
                    .filter(|stretch| pass.wants(stretch))
                    .enumerate()
                {
                    if number == 0 {
                        sink.poll()?;
                        self.sieve
                            .load(groups, &layout.lists()[ROWS].values, &mut lanes);
                    }
                    let is_crowded = candidates.len() > CROWDED * meetings.len();
                    meetings.clear();
                    meetings.extend(pass.meetings(stretch));
                    candidates.clear();
                    self.sieve
                        .sieve(&lanes, &meetings, is_crowded, &mut candidates);
                    sink.totals().counters.candidates += candidates.len() as u64;
                    checker.check(groups, &meetings, &candidates, sink)?;
                }
            }
            GO_ON
        })
    }
}
