//! How many partial sums are made at a time, so that memory follows the limit and not n^(k/2).
//!
//! The range of sums is cut into slices at sampled quantiles. A slice that turns out too large is
//! done in chunks. The sizes never depend on the number of threads, so the order of hits does not.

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
/// Samples for each slice: with 96 its size is right to a tenth, and with 8 to a third.
const MOST_SAMPLES_PER_SLICE: usize = 96;
const FEWEST_SAMPLES_PER_SLICE: usize = 8;
/// Sorting more samples would delay the first solution.
const MOST_SAMPLES: usize = 1 << 21;
/// Memory for the samples that cut the sums into shares. It is the same under every limit.
const SHARE_SAMPLE_BYTES: usize = 256 << 10;

/// A number of equal parts, and the samples to find them with.
#[derive(Clone, Copy)]
pub(super) struct Quantiles {
    pub parts: usize,
    pub samples_per_part: usize,
}

#[derive(Clone)]
pub(crate) struct SliceSizes {
    pub halving: Halving,
    /// Sums that a slice should hold.
    slice: f64,
    /// Sums of one half that are held at once.
    pub chunk: usize,
    pub(super) max_workers: usize,
    most_samples: usize,
}

/// The runs that making any slice of `half` must visit: one for each choice of its leading terms.
pub(crate) fn runs(half: &[Extent]) -> f64 {
    tuples(&half[..half.len() - 1])
}

/// The sums in the smallest slice that repays starting its runs.
fn efficient_slice(terms: &[Extent], halving: Halving) -> f64 {
    let [left, _, right] = halving.parts(terms);
    SMALLEST_SLICE.max(SUMS_PER_RUN * runs(left).max(runs(right)))
}

impl SliceSizes {
    /// With a middle term, slices are as large as memory allows and threads work inside each.
    /// Without, they are as small as is efficient, with a thread to each. `None` if the limit has
    /// no room for even a few sums of so many `bytes`.
    pub fn new(
        terms: &[Extent],
        halving: Halving,
        bytes: usize,
        memory_limit: usize,
    ) -> Option<SliceSizes> {
        // A fifth is left for the cuts between slices.
        let room = (memory_limit - memory_limit / 5) / matching_bytes(bytes);
        if room < SMALLEST_CHUNK {
            return None;
        }
        let efficient = (1.5 * efficient_slice(terms, halving)) as usize;
        let chunk = if halving.has_middle {
            room
        } else {
            efficient.min(room / WORKERS)
        };
        let chunk = chunk.clamp(SMALLEST_CHUNK, LARGEST_CHUNK);
        // Slices are cut from a sample, so they are aimed below what a chunk holds.
        let fill = if halving.has_middle { 0.85 } else { 1.0 / 1.5 };
        Some(SliceSizes {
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

    /// The parts of the left sums that so many `shares` take in turn.
    pub(super) fn shares(&self, terms: &[Extent], shares: usize, bytes: usize) -> Quantiles {
        let sums = tuples(self.halving.parts(terms)[0]);
        // A part near the middle of the sums is the most work, so each share gets an outer one too.
        let parts_per_share = match self.halving.has_middle {
            _ if shares == 1 => 1,
            true => 2,
            false => ((sums / efficient_slice(terms, self.halving)) as usize / shares).clamp(2, 16),
        };
        let parts = shares
            .saturating_mul(parts_per_share)
            .min(sums as usize)
            .min(MOST_SAMPLES);
        Quantiles {
            parts,
            samples_per_part: (SHARE_SAMPLE_BYTES / bytes / parts)
                .clamp(1, 512)
                .min(sums as usize / parts),
        }
    }

    /// Without a middle term, a left slice says which right sums to make. With one they are cut
    /// too, and about as finely as the left is for `shares`: engines like lists of equal length.
    pub(super) fn right_quantiles(&self, terms: &[Extent], shares: Quantiles) -> Quantiles {
        let own = self.quantiles(self.halving.parts(terms)[2]);
        let parts = own.parts.max(shares.parts / 2);
        match self.halving.has_middle {
            true if parts > own.parts => Quantiles { parts, ..shares },
            true => own,
            false => Quantiles { parts: 1, ..own },
        }
    }

    pub(super) fn quantiles(&self, half: &[Extent]) -> Quantiles {
        let parts = self.slices(half);
        Quantiles {
            parts,
            samples_per_part: (self.most_samples / parts).min(MOST_SAMPLES_PER_SLICE),
        }
    }
}
