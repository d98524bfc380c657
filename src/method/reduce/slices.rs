//! Meets in the middle by making the sums of the left and the right half of the terms one range (*slice*) at a time.
//! It makes and sorts one slice of the left sums, and then the right sums that can bring that slice into the *window*
//! of accepted sums. For the target 100 and the left sums from 10 to 19, those are the right sums from 81 to 90.
//!
//! An odd number of terms may leave a *middle term* between the halves. Without one, different left slices need
//! different right sums, so every sum is made once. The slices are then the units of one job, which threads share.
//! For an exact target, the `filter` first drops the sums that have no partner. With a middle term, a left slice
//! needs most of the right sums, and each pair of slices is a job for an engine.

use super::chunk::Chunk;
use super::engine_call::window_of;
use super::filter::{Filter, KEY_MODULUS};
use super::halves::Halves;
use super::partial_sums::Entry;
use super::slice_layout::{MOST_SAMPLES, SliceLayout};
use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Inline, Job, Scheduler, Share, Stage, Worker};
use crate::subproblem::{extents, tuples};
use crate::task::SumRange;
use dashu_int::IBig;

/// The left sums are cut into this many ranges for each shard (one machine's part of the work), and dealt out in
/// turn. So every shard gets some from the crowded middle and some from the sparse ends.
const RANGES_PER_SHARE: usize = 8;
/// The memory for the sample that finds those ranges. All shards must find the same ones, so the sample ignores the
/// memory limit.
const SHARE_SAMPLE_BYTES: usize = 256 << 10;

struct Slices<'a, W> {
    halves: Halves<'a, W>,
    layout: &'a SliceLayout,
    left_slices: Vec<SumRange<W>>,
    right_cuts: Vec<W>,
}

#[derive(Default)]
struct Buffers<W> {
    left: Vec<Entry<W>>,
    right: Vec<Entry<W>>,
    filter: Filter,
}

type RightVisitor<'a, W> = &'a mut dyn FnMut(&mut [Entry<W>], &mut dyn Stage) -> Flow;

pub(super) fn run<W: Word>(
    halves: Halves<W>,
    layout: &SliceLayout,
    share: Share,
    scheduler: &mut Scheduler,
) -> Flow {
    let Halves {
        subproblem,
        left,
        right,
        ..
    } = &halves;
    let terms = extents(&subproblem.terms);
    let later = SumRange::of(&subproblem.terms[left.terms.len()..]);
    let useful = window_of(subproblem).less_some(&later).within(&left.span());
    let [left_terms, _, right_terms] = layout.halving.parts(&terms);
    // Slices depend on the memory limit, which may differ between shards. So a shard first takes its ranges
    // of the left sums, and only then cuts them into slices.
    let ranges = match share.step {
        1 => 1,
        shares => shares.saturating_mul(RANGES_PER_SHARE).min(MOST_SAMPLES),
    };
    let ranges = ranges.min(tuples(left_terms) as usize);
    let ranges = useful.cut(&left.cuts(ranges, SHARE_SAMPLE_BYTES / subproblem.bytes_per_sum()));
    let in_share = ranges.iter().skip(share.first).step_by(share.step);
    let left_cuts = left.cuts(layout.slices(left_terms), layout.most_samples);
    let slices = Slices {
        left_slices: in_share.flat_map(|range| range.cut(&left_cuts)).collect(),
        // Without a middle term, a left slice needs only a few right sums, which are not cut further.
        right_cuts: match layout.halving.has_middle {
            true => right.cuts(layout.slices(right_terms), layout.most_samples),
            false => Vec::new(),
        },
        halves,
        layout,
    };
    if !layout.halving.has_middle {
        return scheduler.run(&slices);
    }
    let mut buffers = Buffers::default();
    scheduler.in_parts(slices.units(), &mut |stage, slice| {
        slices.match_slice(slice, &mut buffers, stage)
    })
}

impl<W: Word> Slices<'_, W> {
    fn match_slice(&self, slice: usize, buffers: &mut Buffers<W>, stage: &mut dyn Stage) -> Flow {
        let Buffers {
            left,
            right,
            filter,
        } = buffers;
        let halves = &self.halves;
        let slice = &self.left_slices[slice];
        let chunk = self.layout.chunk;
        let is_weighed = halves.left.is_weighed;
        let ranges = self.right_ranges(slice, stage);
        let mut with_right = |stage: &mut dyn Stage, visit: RightVisitor<W>| {
            stage.in_parts(ranges.len(), &mut |stage, range| {
                halves
                    .right
                    .for_each_chunk(&ranges[range], chunk, false, right, |right| {
                        stage.made(right.len())?;
                        visit(right, stage)
                    })
            })
        };
        halves
            .left
            .for_each_chunk(slice, chunk, is_weighed, left, |left| {
                stage.made(left.len())?;
                if halves.middle.is_empty() && halves.subproblem.is_exact() {
                    let keys = Vec::from_iter(left.iter().map(|(sum, _)| sum.residue(KEY_MODULUS)));
                    return with_right(stage, &mut |right, stage| {
                        self.match_partners([left, right], &keys, filter, stage)
                    });
                }
                let left = Chunk::new(left, is_weighed);
                with_right(stage, &mut |right, stage| {
                    halves.match_sums(&left, &Chunk::new(right, is_weighed), stage)
                })
            })
    }

    /// For an exact target, drops the left and right sums that have no partner, and matches the others.
    fn match_partners(
        &self,
        sums: [&[Entry<W>]; 2],
        left_keys: &[u32],
        filter: &mut Filter,
        stage: &mut dyn Stage,
    ) -> Flow {
        let halves = &self.halves;
        let key = |(sum, _): &Entry<W>| halves.subproblem.low.minus(sum).residue(KEY_MODULUS);
        let right_keys = Vec::from_iter(sums[1].iter().map(key));
        let places = filter.partners(halves.backend, [left_keys, &right_keys], 0);
        if places.iter().any(|half| half.is_empty()) {
            return GO_ON;
        }
        let [left, right] = [0, 1].map(|half| {
            let kept = places[half]
                .iter()
                .map(|&place| sums[half][place as usize].clone());
            Chunk::new(&mut Vec::from_iter(kept), halves.left.is_weighed)
        });
        halves.match_sums(&left, &right, stage)
    }

    /// The ranges of right sums to make for a left slice.
    ///
    /// In a wide window, some right sums are hits with every left sum of the slice and every middle value.
    /// A count need not make those. Their weight is the product of three totals, and is added here.
    fn right_ranges(&self, slice: &SumRange<W>, stage: &mut dyn Stage) -> Vec<SumRange<W>> {
        let halves = &self.halves;
        let window = window_of(halves.subproblem);
        let middle = SumRange::of(halves.middle);
        let needed = window
            .less_some(slice)
            .less_some(&middle)
            .within(&halves.right.span());
        let certain = window.less_any(slice).less_any(&middle).within(&needed);
        if !halves.left.is_weighed || certain.is_empty() {
            return needed.cut(&self.right_cuts);
        }
        let middle_weight: i64 = halves
            .middle
            .iter()
            .map(|term| term.weights().iter().sum::<i64>())
            .product();
        stage.add(
            IBig::from(halves.left.weight(slice)) * middle_weight * halves.right.weight(&certain),
        );
        let below = SumRange {
            low: needed.low,
            high: certain.low.minus(&W::ONE),
        };
        let above = SumRange {
            low: certain.high.plus(&W::ONE),
            high: needed.high,
        };
        [below, above]
            .iter()
            .flat_map(|fringe| fringe.cut(&self.right_cuts))
            .collect()
    }
}

impl<W: Word> Job for Slices<'_, W> {
    fn units(&self) -> usize {
        self.left_slices.len()
    }

    fn worker(&self) -> Worker<'_> {
        let mut buffers = Buffers::default();
        Box::new(move |slice, sink| self.match_slice(slice, &mut buffers, &mut Inline(sink)))
    }

    fn max_workers(&self) -> usize {
        self.layout.max_workers
    }
}
