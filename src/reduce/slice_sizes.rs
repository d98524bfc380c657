//! How many partial sums are made at a time, so that memory follows the limit and not n^(k/2).
//!
//! The range of sums is cut into slices at sampled quantiles. A slice that turns out too large is
//! done in chunks. The sizes never depend on the number of threads, so the order of hits does not.

use crate::number::Word;
use crate::subproblem::{Subproblem, Term, tuples};

/// Sums in the smallest slice worth making; it fits the second cache.
const SMALLEST_SLICE: f64 = 32_768.0;
/// Sums for each binary search that starts a run of them.
const SUMS_PER_RUN: f64 = 24.0;
/// Slices that should fit in memory together when threads take one each.
const WORKERS: usize = 4;
/// The bounds of a chunk: enough to make progress, and few enough for 32-bit indices.
const CHUNK_BOUNDS: (usize, usize) = (16, 1 << 30);
/// For each sum of a chunk: the copies that both halves hold at worst, and an engine's tables.
const COPIES_PER_SUM: usize = 7;
const TABLE_BYTES_PER_SUM: usize = 150;
/// Samples for each slice: with 96 its size is right to a tenth, and with 8 to a third.
const SAMPLES_PER_SLICE: (usize, usize) = (8, 96);
/// Sorting more samples would delay the first solution.
const MOST_SAMPLES: usize = 1 << 21;
/// Memory for the samples that divide the sums among shards. Every limit must allow as much.
const SHARD_SAMPLE_BYTES: usize = 256 << 10;

/// A number of equal parts, and the samples to find them with.
#[derive(Clone, Copy)]
pub(super) struct Quantiles {
    pub parts: usize,
    pub samples_per_part: usize,
}

#[derive(Clone)]
pub(crate) struct SliceSizes {
    /// The terms in the left half. The right half is the others, less the middle one.
    pub left: usize,
    pub has_middle: bool,
    /// Whether to drop, by their hashes, the sums with no partner before sorting the rest.
    pub is_thinned: bool,
    /// Sums that a slice should hold.
    slice: f64,
    /// Sums of one half that are held at once.
    pub chunk: usize,
    pub(super) max_workers: usize,
    most_samples: usize,
    /// The parts of the left sums that shards take in turn. They do not depend on the memory limit.
    pub(super) shard_parts: Quantiles,
}

/// The runs that making any slice of `half` must visit: one for each choice of its leading terms.
pub(crate) fn runs<W: Word>(half: &[Term<W>]) -> f64 {
    tuples(&half[..half.len() - 1])
}

impl SliceSizes {
    /// With a middle term, slices are as large as memory allows and threads work inside each.
    /// Without, they are as small as is efficient, with a thread to each. `None` if the limit has
    /// no room for even a few sums.
    pub fn new<W: Word>(
        subproblem: &Subproblem<W>,
        has_middle: bool,
        memory_limit: usize,
        shards: usize,
    ) -> Option<SliceSizes> {
        let (terms, bytes) = (&subproblem.terms, subproblem.bytes_per_sum());
        let (left, right) = terms.split_at((terms.len() + usize::from(!has_middle)) / 2);
        let efficient = SMALLEST_SLICE.max(SUMS_PER_RUN * runs(left).max(runs(right)));
        // A part near the middle of the sums is the most work, so each shard gets an outer one too.
        let parts_per_shard = match has_middle {
            true => 2,
            false => ((tuples(left) / efficient) as usize / shards).clamp(2, 16),
        };
        let parts = if shards == 1 {
            1
        } else {
            shards.saturating_mul(parts_per_shard)
        };
        let parts = parts.min(tuples(left) as usize).min(MOST_SAMPLES);
        let shard_parts = Quantiles {
            parts,
            samples_per_part: (SHARD_SAMPLE_BYTES / bytes / parts)
                .clamp(1, 512)
                .min(tuples(left) as usize / parts),
        };
        // A fifth is left for the cuts between slices.
        let room =
            (memory_limit - memory_limit / 5) / (COPIES_PER_SUM * bytes + TABLE_BYTES_PER_SUM);
        let shard_samples = (parts - 1) * (shard_parts.samples_per_part + 2);
        if room < CHUNK_BOUNDS.0 || shard_samples * bytes > memory_limit {
            return None;
        }
        let (chunk, fill) = match has_middle {
            true => (room, 0.85),
            false => ((room / WORKERS).min((1.5 * efficient) as usize), 1.0 / 1.5),
        };
        let chunk = chunk.clamp(CHUNK_BOUNDS.0, CHUNK_BOUNDS.1);
        Some(SliceSizes {
            left: left.len(),
            has_middle,
            is_thinned: false,
            slice: fill * chunk as f64,
            chunk,
            max_workers: if has_middle { 1 } else { room / chunk },
            most_samples: (memory_limit / 3 / bytes).min(MOST_SAMPLES),
            shard_parts,
        })
    }

    pub fn thinned(&self) -> SliceSizes {
        SliceSizes {
            is_thinned: true,
            ..self.clone()
        }
    }

    /// The left half, the middle term if any, and the right half.
    pub fn parts<'a, W>(&self, subproblem: &'a Subproblem<W>) -> [&'a [Term<W>]; 3] {
        let (left, rest) = subproblem.terms.split_at(self.left);
        let (middle, right) = rest.split_at(self.has_middle.into());
        [left, middle, right]
    }

    pub fn slices<W: Word>(&self, half: &[Term<W>]) -> usize {
        match tuples(half) {
            sums if sums <= self.chunk as f64 => 1,
            sums => {
                ((sums / self.slice).ceil() as usize).min(self.most_samples / SAMPLES_PER_SLICE.0)
            }
        }
    }

    /// Without a middle term, a left slice says which right sums to make. With one they are cut
    /// too, and in a shard about as finely as the left: engines like lists of equal length.
    pub(super) fn right_quantiles<W: Word>(&self, right: &[Term<W>]) -> Quantiles {
        let own = self.quantiles(right);
        let parts = own.parts.max(self.shard_parts.parts / 2);
        match self.has_middle {
            true if parts > own.parts => Quantiles {
                parts,
                ..self.shard_parts
            },
            true => own,
            false => Quantiles { parts: 1, ..own },
        }
    }

    pub(super) fn quantiles<W: Word>(&self, half: &[Term<W>]) -> Quantiles {
        let parts = self.slices(half);
        Quantiles {
            parts,
            samples_per_part: (self.most_samples / parts).min(SAMPLES_PER_SLICE.1),
        }
    }
}
