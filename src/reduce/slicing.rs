//! How large the slices of partial sums are, so that memory follows the limit and not n^(k/2).
//!
//! It depends on the lists, the limit and the shard count, never on threads: they must agree.

use crate::join::{Join, Term, tuples};
use crate::number::Word;

/// Sums in the smallest slice worth making; it fits the second cache.
const SMALLEST_SLICE: f64 = 32_768.0;
/// Sums for each binary search that starts a run of them.
const SUMS_PER_RUN: f64 = 24.0;
/// Slices that must fit in memory together when threads take one each.
const WORKERS: usize = 4;
/// Slices wanted for each shard, so that shards come out even.
const SLICES_PER_SHARD: f64 = 16.0;
/// The bounds of a chunk: enough to make progress, and few enough for 32-bit indices.
const CHUNK_BOUNDS: (usize, usize) = (16, 1 << 30);

#[derive(Clone)]
pub(crate) struct Slicing {
    /// The terms in the left half. The right half is the others, less the middle one.
    pub left: usize,
    pub has_middle: bool,
    /// Whether to drop, by their hashes, the sums with no partner before sorting the rest.
    pub is_thinned: bool,
    /// Sums that a slice should hold.
    pub slice: f64,
    /// Sums of one half that are held at once. A slice with more, from ties, is done in chunks.
    pub(super) chunk: usize,
    pub(super) max_workers: usize,
}

/// The runs that making any slice of `half` must visit: one for each choice of its leading terms.
pub(crate) fn runs<W: Word>(half: &[Term<W>]) -> f64 {
    tuples(&half[..half.len() - 1])
}

impl Slicing {
    /// For 3SUM with a middle term: slices as large as memory allows, threads inside each.
    pub fn with_middle<W: Word>(join: &Join<W>, memory_limit: usize) -> Slicing {
        let chunk = Self::largest_chunk::<W>(memory_limit);
        let left = join.terms.len() / 2;
        Slicing {
            left,
            has_middle: true,
            is_thinned: false,
            slice: 0.85 * chunk as f64,
            chunk,
            max_workers: 1,
        }
    }

    /// For meeting in the middle: slices as small as is efficient, a thread to each.
    pub fn meeting<W: Word>(
        join: &Join<W>,
        memory_limit: usize,
        shards: usize,
        is_thinned: bool,
    ) -> Slicing {
        let (left, right) = join.terms.split_at(join.terms.len().div_ceil(2));
        let mut slice = SMALLEST_SLICE.max(SUMS_PER_RUN * runs(left).max(runs(right)));
        if shards > 1 {
            slice = slice
                .min(tuples(left) / (SLICES_PER_SHARD * shards as f64))
                .max(SUMS_PER_RUN);
        }
        let chunk = Self::largest_chunk::<W>(memory_limit / WORKERS).min((1.5 * slice) as usize);
        let max_workers = (Self::largest_chunk::<W>(memory_limit) / chunk).max(1);
        Slicing {
            left: left.len(),
            has_middle: false,
            is_thinned,
            slice: chunk as f64 / 1.5,
            chunk,
            max_workers,
        }
    }

    /// A sum is held as an entry, as a sorted value, and in an engine's layout, for both halves.
    fn largest_chunk<W: Word>(memory: usize) -> usize {
        (memory / (2 * (3 * W::BYTES + 48))).clamp(CHUNK_BOUNDS.0, CHUNK_BOUNDS.1)
    }

    /// The left half, the middle term if any, and the right half.
    pub fn parts<'a, W>(&self, join: &'a Join<W>) -> [&'a [Term<W>]; 3] {
        let (left, rest) = join.terms.split_at(self.left);
        let (middle, right) = rest.split_at(self.has_middle.into());
        [left, middle, right]
    }

    pub fn slices<W: Word>(&self, half: &[Term<W>]) -> f64 {
        let sums = tuples(half);
        if sums <= self.chunk as f64 {
            1.0
        } else {
            (sums / self.slice).ceil()
        }
    }
}
