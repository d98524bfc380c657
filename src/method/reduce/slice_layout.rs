//! How many partial sums are made at a time, so that memory follows the limit and not n^(k/2).
//!
//! The range of sums is cut into slices at sampled quantiles. A slice that turns out too large is
//! done in chunks. The layout never depends on the number of threads, so the order of hits does not.

use super::halves::{Halving, matching_bytes};
use crate::subproblem::{Extent, tuples};

/// Sums in the smallest slice worth making; it fits the second cache.
const SMALLEST_SLICE: f64 = 32_768.0;
/// Sums for each binary search that starts a run of them.
const SUMS_PER_RUN: f64 = 24.0;
/// Slices that should fit in memory together when threads take one each.
const WORKERS: usize = 4;
/// The bounds of a chunk: enough to make progress, and few enough for 32-bit indices.
pub(super) const SMALLEST_CHUNK: usize = 16;
pub(super) const LARGEST_CHUNK: usize = 1 << 30;
/// With so few samples, the number of sums in a slice is still right to a third.
const FEWEST_SAMPLES_PER_SLICE: usize = 8;
/// Sorting more samples would delay the first solution.
pub(super) const MOST_SAMPLES: usize = 1 << 21;

#[derive(Clone)]
pub(crate) struct SliceLayout {
    pub halving: Halving,
    /// Sums that a slice should hold.
    slice: f64,
    /// Sums of one half that are held at once.
    pub chunk: usize,
    pub(super) max_workers: usize,
    pub(super) most_samples: usize,
}

/// The runs that making any slice of `half` must visit: one for each choice of its leading terms.
pub(crate) fn runs(half: &[Extent]) -> f64 {
    tuples(&half[..half.len() - 1])
}

impl SliceLayout {
    /// With a middle term, slices are as large as memory allows and threads work inside each.
    /// Without, they are as small as is efficient, with a thread to each. `None` if the limit has
    /// no room for even a few sums of so many `bytes`.
    pub fn new(
        terms: &[Extent],
        halving: Halving,
        bytes: usize,
        memory_limit: usize,
    ) -> Option<SliceLayout> {
        // A fifth is left for the cuts between slices.
        let room = (memory_limit - memory_limit / 5) / matching_bytes(bytes);
        if room < SMALLEST_CHUNK {
            return None;
        }
        // A slice must repay starting its runs.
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
