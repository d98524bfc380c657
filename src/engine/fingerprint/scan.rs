//! Divides the fingerprint engine's work into numbered *units*, and runs them.
//!
//! *Rows* and *pivots* are the values of two of the lists. A *bucket* holds the values with one residue modulo a
//! prime. A *group* is some rows of one bucket: its first rows are its *main* group, and the rest are its *overflow*.
//! A *pass* tests a few groups against the pivots, by looking up residues in tables. A pivot and the rows that
//! survive with it are a *candidate*. A *match* is a triple that agrees in a longer residue too, and a *hit* is a
//! match whose exact sum is accepted.
//!
//! A *stretch* is a run of neighbouring buckets of pivots, and a *band* is a few stretches. Neighbouring passes need
//! nearly the same tables. So a unit runs all of its passes on one band before it takes the next, and every pass but
//! the first finds the band in the cache.

use super::arrangement::{Arrangement, PivotBucket, Stretch};
use super::buckets::Group;
use super::check::{Matcher, Verifier};
use super::pass::Pass;
use super::shape::MAX_LANES;
use super::sieve::Candidate;
use super::wanted::{Lanes, Wanted};
use crate::parallel::{Flow, GO_ON, Job, Sink, Worker};
use crate::simd::Backend;
use std::slice::Chunks;

/// The number of stretches in a band, when groups have 16 rows. The band's pivots and tables then fill half of a 512
/// KiB cache.
const BAND: usize = 8;
/// The most full-width passes in a unit. Units are smaller if there would otherwise be fewer than [`LEAST_UNITS`] to
/// divide among threads and machines.
const MAX_PASSES: usize = 24;
const LEAST_UNITS: usize = 512;
/// With more than one candidate for this many pivots, a branch on finding one would be mispredicted too often.
const CROWDED: usize = 10;
/// Candidates that are gathered before they are checked, so that their cache misses overlap.
const BATCH: usize = 128;

pub(super) struct Scan<'a> {
    pub backend: Backend,
    pub arrangement: Arrangement,
    pub verifier: Box<dyn Verifier + 'a>,
    pub is_ordered: bool,
}

struct Buffers {
    pass: Pass,
    pivots: Vec<PivotBucket>,
    candidates: Vec<Candidate>,
    is_crowded: bool,
    matcher: Matcher,
    /// Matches that wait to be put in order.
    waiting: Vec<[u32; 3]>,
}

impl Scan<'_> {
    /// The number of groups in the widest pass of any instruction set. Units are made of such full-width passes.
    fn full_pass(&self) -> usize {
        MAX_LANES / self.arrangement.shape.group
    }

    fn groups_per_unit(&self) -> usize {
        let passes = self.arrangement.main_groups.len() / self.full_pass();
        self.full_pass() * (passes / LEAST_UNITS).clamp(1, MAX_PASSES)
    }

    /// The groups of each unit: first the main ones, then the overflow.
    fn unit_groups(&self) -> [Chunks<'_, Group>; 2] {
        let Arrangement {
            main_groups,
            overflow_groups,
            ..
        } = &self.arrangement;
        [main_groups, overflow_groups].map(|groups| groups.chunks(self.groups_per_unit()))
    }

    fn run(&self, unit: usize, buffers: &mut Buffers, sink: &mut dyn Sink) -> Flow {
        let Arrangement {
            stretches,
            overflow_stretches,
            ..
        } = &self.arrangement;
        let [mut main, mut overflow] = self.unit_groups();
        let main_units = main.len();
        if let Some(groups) = main.nth(unit) {
            self.sweep(groups, (stretches, Lanes::Second), buffers, sink)?;
            return self.sweep(groups, (overflow_stretches, Lanes::First), buffers, sink);
        }
        let groups = overflow.nth(unit - main_units).unwrap_or_default();
        let pivots = if self.arrangement.is_one_list() {
            overflow_stretches
        } else {
            stretches
        };
        self.sweep(groups, (pivots, Lanes::Second), buffers, sink)
    }

    /// Tests the rows of `groups` against the pivots of `stretches`, a band at a time.
    fn sweep(
        &self,
        groups: &[Group],
        (stretches, lanes): (&[Stretch], Lanes),
        buffers: &mut Buffers,
        sink: &mut dyn Sink,
    ) -> Flow {
        for band in stretches.chunks(BAND * self.full_pass() / 4) {
            for groups in groups.chunks(self.full_pass()) {
                sink.poll()?;
                for groups in groups.chunks(self.arrangement.shape.groups_per_pass()) {
                    self.pass(groups, (band, lanes), buffers, sink)?;
                }
                // Instruction sets with narrower vectors take several passes for these groups, each over all pivots
                // of the band. Sorting by pivot gives the matches the same order as one wide pass would.
                radsort::sort_by_key(&mut buffers.waiting, |&[_, pivot, _]| pivot);
                let hits = self
                    .verifier
                    .keep_hits(&self.arrangement, &mut buffers.waiting);
                sink.triples(&buffers.waiting[..hits])?;
                buffers.waiting.clear();
            }
        }
        GO_ON
    }

    fn pass(
        &self,
        groups: &[Group],
        (band, lanes): (&[Stretch], Lanes),
        buffers: &mut Buffers,
        sink: &mut dyn Sink,
    ) -> Flow {
        let context = (self.backend, &self.arrangement);
        let wanted = Wanted::new(&self.arrangement, groups, lanes);
        let (mut is_loaded, mut count) = (false, 0);
        for stretch in band {
            let pivots = wanted.of(stretch, &mut buffers.pivots);
            if pivots.is_empty() {
                continue;
            }
            if !std::mem::replace(&mut is_loaded, true) {
                buffers.pass.load(self.backend, &self.arrangement, groups);
            }
            let out = &mut buffers.candidates[count..];
            let found =
                buffers
                    .pass
                    .sieve(context, (pivots, &stretch.offsets), buffers.is_crowded, out);
            buffers.is_crowded =
                found * CROWDED * stretch.buckets.len() > stretch.offsets.len() * pivots.len();
            count += found;
            if count >= BATCH {
                self.check(std::mem::take(&mut count), lanes, buffers, sink)?;
            }
        }
        self.check(count, lanes, buffers, sink)
    }

    /// Finds the matches of the first `count` candidates. Their hits are reported at once, unless the matches must
    /// wait to be put in order.
    fn check(
        &self,
        count: usize,
        lanes: Lanes,
        buffers: &mut Buffers,
        sink: &mut dyn Sink,
    ) -> Flow {
        if count == 0 {
            return GO_ON;
        }
        sink.totals().counters.candidates += count as u64;
        let matches = buffers.matcher.matches(
            (self.backend, &self.arrangement),
            (&buffers.pass, lanes),
            &buffers.candidates[..count],
        );
        if !self.is_ordered {
            let hits = self.verifier.keep_hits(&self.arrangement, matches);
            return sink.triples(&matches[..hits]);
        }
        buffers.waiting.extend_from_slice(matches);
        GO_ON
    }
}

impl Job for Scan<'_> {
    fn units(&self) -> usize {
        self.unit_groups().iter().map(Chunks::len).sum()
    }

    fn worker(&self) -> Worker<'_> {
        let Arrangement {
            stretches,
            overflow_stretches,
            ..
        } = &self.arrangement;
        let pivots = stretches
            .iter()
            .chain(overflow_stretches)
            .map(|stretch| stretch.offsets.len());
        let mut buffers = Buffers {
            pass: Pass::new(),
            pivots: Vec::new(),
            candidates: vec![Candidate::default(); BATCH + pivots.max().unwrap_or(0)],
            is_crowded: false,
            matcher: Matcher::default(),
            waiting: Vec::new(),
        };
        Box::new(move |unit, sink| self.run(unit, &mut buffers, sink))
    }
}
