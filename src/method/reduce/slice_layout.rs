//! Decides how many sums of each half of the terms are made at a time, so that memory follows the limit and not
//! n^(k/2).
//!
//! The range of a half's sums is cut into slices that should hold equally many, judging by a sample. A slice that
//! turns out too large is made in several *chunks*, which are as many sums as are held at once. A *run* is the sums
//! of a slice that differ only in their last term. The layout never depends on the number of threads, so neither does
//! the order of the hits.

use super::halves::{Halving, matching_bytes};
use crate::subproblem::{Extent, tuples};

/// If memory allows, a slice has at least this many sums. That many fit the L2 cache, so fewer would gain
/// nothing.
const SMALLEST_SLICE: f64 = 32_768.0;
/// Each run of sums starts with a binary search, so a slice should be wide enough for runs of this length.
const SUMS_PER_RUN: f64 = 24.0;
/// Where each thread takes a slice of its own, this many slices should fit in memory together.
const WORKERS: usize = 4;
/// A chunk holds enough sums to make progress, and few enough for 32-bit indices.
pub(super) const SMALLEST_CHUNK: usize = 16;
pub(super) const LARGEST_CHUNK: usize = 1 << 30;
/// With this few sampled sums for each slice, the slices are still equally large to within about a third.
const FEWEST_SAMPLES_PER_SLICE: usize = 8;
/// No more sums than this are sampled, since sorting them delays the first solution.
pub(super) const MOST_SAMPLES: usize = 1 << 21;

#[derive(Clone)]
pub(crate) struct SliceLayout {
    pub halving: Halving,
    /// The number of sums that a slice should hold.
    slice: f64,
    /// The number of sums of one half that are held at once.
    pub chunk: usize,
    pub(super) max_workers: usize,
    pub(super) most_samples: usize,
}

/// The runs that are started to make any one slice of `half`. There is one for each choice of all its terms
/// but the last.
pub(crate) fn runs(half: &[Extent]) -> f64 {
    tuples(&half[..half.len() - 1])
}

impl SliceLayout {
    /// The layout for sums of so many `bytes`; `None` if the limit has no room for even a few.
    ///
    /// With a middle term, each left slice meets many right slices. So slices are as large as memory
    /// allows, and all threads work inside one. Without it, slices are as small as is efficient, and each
    /// thread takes its own.
    pub fn new(
        terms: &[Extent],
        halving: Halving,
        bytes: usize,
        memory_limit: usize,
    ) -> Option<SliceLayout> {
        // Matching may take four fifths of the memory, which leaves room for the cuts between the slices.
        // The sample may take a third, since it is freed before matching starts.
        let room = (memory_limit - memory_limit / 5) / matching_bytes(bytes);
        if room < SMALLEST_CHUNK {
            return None;
        }
        // A slice must have enough sums to repay the binary searches that start its runs.
        let [left, _, right] = halving.parts(terms);
        let efficient =
            (1.5 * SMALLEST_SLICE.max(SUMS_PER_RUN * runs(left).max(runs(right)))) as usize;
        let chunk = if halving.has_middle {
            room
        } else {
            efficient.min(room / WORKERS)
        };
        let chunk = chunk.clamp(SMALLEST_CHUNK, LARGEST_CHUNK);
        // Slices are cut from a sample, so they are aimed below what a chunk holds.
        let fill = if halving.has_middle { 0.85 } else { 1.0 / 1.5 };
        Some(SliceLayout {
            halving,
            slice: fill * chunk as f64,
            chunk,
            max_workers: if halving.has_middle { 1 } else { room / chunk },
            most_samples: (memory_limit / 3 / bytes).min(MOST_SAMPLES),
        })
    }

    pub fn slices(&self, half: &[Extent]) -> usize {
        match tuples(half) {
            sums if sums <= self.chunk as f64 => 1,
            sums => ((sums / self.slice).ceil() as usize)
                .min(self.most_samples / FEWEST_SAMPLES_PER_SLICE),
        }
    }
}
