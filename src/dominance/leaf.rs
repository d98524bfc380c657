//! Tests all pairs of a red and a blue point in a *leaf*, a part that the recursion in `chan` splits no
//! further. One bit stands for one pair.
//!
//! An *axis* compares a coordinate of a red point with one of a blue point. Coordinates are *ranks*, places in
//! sorted order. The larger *beats* the other, and the axis's *outcome* says which colour that is. A *query*
//! lists the outcomes that a pair must have. An axis is *settled* if the recursion has fixed its outcome for
//! the whole leaf, and a query is *live* if the settled outcomes do not rule it out.
//!
//! The blue points are taken in *strips* of up to 256. On each axis, `prefixes` gives a mask of the strip's
//! points that a red point beats. A *batch* is a few red points against one strip, and a *plane* holds their
//! masks side by side. A query is the AND of the planes of its outcomes, so each of its tests costs one vector
//! operation for hundreds of pairs.

use super::prefixes::{Prefixes, bit_of};
use super::query::{AxisOutcome, Points, Queries};
use crate::simd::{Backend, Simd, with_simd};

/// Blue points in a full strip.
pub(crate) const STRIP: usize = 64 * STRIP_WORDS;
const STRIP_WORDS: usize = 4;
/// The number of vectors in a plane. With several, the cost of reading a query is shared among more pairs. With
/// more than this, the planes would not fit the first-level cache.
pub(crate) const PLANE_VECTORS: usize = 4;

/// A bit for each pair of a batch: for each of its red points, a mask over the strip.
pub(crate) type Plane<S> = [<S as Simd>::Vector; PLANE_VECTORS];

/// Receives the pairs of a leaf, one batch at a time.
pub(crate) trait Reporter {
    /// Takes the next batch. The reporter may keep planes of its own in `scratch`.
    fn report<S: Simd>(&mut self, simd: S, batch: &Batch<S>, scratch: &mut Vec<Plane<S>>);
}

/// A few red points against one strip.
pub(crate) struct Batch<'a, S: Simd> {
    reds: &'a [u32],
    blues: &'a [u32],
    /// Whether the blue points have consecutive numbers, as they do until a split moves them.
    pub are_consecutive: bool,
    /// Words in each red point's mask: a power of two.
    words: usize,
    /// The bits that stand for a pair. The others are unused, because the strip or the batch is not full.
    pub present: Plane<S>,
    /// For each outcome of each axis, settled axes included, the plane of the pairs that have it.
    pub outcomes: &'a [Plane<S>],
    /// Each live query's number, and the outcomes that are still to test.
    pub queries: &'a [(usize, &'a [AxisOutcome])],
}

impl<S: Simd> Batch<'_, S> {
    pub fn pairs(&self) -> usize {
        self.reds.len() * self.blues.len()
    }

    /// The pairs that have all of `outcomes`.
    #[inline(always)]
    pub fn passing(&self, simd: S, outcomes: &[AxisOutcome]) -> Plane<S> {
        let mut passing = self.present;
        for outcome in outcomes {
            let plane = &self.outcomes[outcome.index()];
            for part in 0..PLANE_VECTORS {
                passing[part] = simd.and(passing[part], plane[part]);
            }
        }
        passing
    }

    /// The number of 64-bit words of a plane that the masks of the batch's red points fill.
    pub fn used_words(&self) -> usize {
        self.reds.len() * self.words
    }

    /// The red point and the blue points that word number `place` of a plane stands for. Blue point `i` of the
    /// returned slice has the bit that [`bit_of`] gives for `i`.
    #[inline(always)]
    pub fn word(&self, place: usize) -> (u32, &[u32]) {
        let first = self.blues.len().min(64 * (place & (self.words - 1)));
        let blues = &self.blues[first..self.blues.len().min(first + 64)];
        (self.reds[place >> self.words.trailing_zeros()], blues)
    }
}

pub(super) struct Leaf<'a> {
    /// For each colour, all of its points, and the numbers of those that are in this leaf.
    pub reds: (&'a Points, &'a [u32]),
    pub blues: (&'a Points, &'a [u32]),
    pub queries: &'a Queries,
    /// The outcome that all of these pairs have on each of the first axes.
    pub settled: &'a [AxisOutcome],
    pub live: &'a [u32],
}

impl Leaf<'_> {
    pub fn run(&self, backend: Backend, reporter: &mut impl Reporter) {
        let unsettled = |&query: &u32| {
            let outcomes = &self.queries.outcomes[query as usize];
            let settled = outcomes.partition_point(|outcome| outcome.axis() < self.settled.len());
            (query as usize, &outcomes[settled..])
        };
        let queries: Vec<_> = self.live.iter().map(unsettled).collect();
        for strip in self.blues.1.chunks(STRIP) {
            // Half a strip or less would leave most of each mask empty.
            if strip.len() > STRIP / 2 {
                with_simd!(backend, simd => self.strip::<_, STRIP_WORDS>(simd, strip, &queries, reporter));
                continue;
            }
            for strip in strip.chunks(64) {
                with_simd!(backend, simd => self.strip::<_, 1>(simd, strip, &queries, reporter));
            }
        }
    }

    #[inline(always)]
    fn strip<S: Simd, const WORDS: usize>(
        &self,
        simd: S,
        blues: &[u32],
        queries: &[(usize, &[AxisOutcome])],
        reporter: &mut impl Reporter,
    ) {
        let axes = &self.queries.axes[self.settled.len()..];
        let prefixes = Prefixes::<WORDS>::new(self.blues.0, blues, self.reds.1.len() * axes.len());
        let batch_size = size_of::<Plane<S>>() / size_of::<[u64; WORDS]>();
        // For each coordinate, the ranks of a batch's red points.
        let mut ranks = vec![0; self.reds.0.dimension * batch_size];
        let mut whole_strip = [0_u64; WORDS];
        for place in 0..blues.len() {
            whole_strip[place / 64] |= 1 << bit_of(place % 64);
        }
        let empty = [simd.zero(); PLANE_VECTORS];
        let (mut outcomes, mut scratch) = (vec![empty; 2 * self.queries.axes.len()], Vec::new());
        for outcome in self.settled {
            outcomes[outcome.index()] = [simd.splat32(u32::MAX); PLANE_VECTORS];
        }
        let are_consecutive = (blues[0]..).zip(blues).all(|(next, &blue)| blue == next);
        for reds in self.reds.1.chunks(batch_size) {
            for (slot, &red) in reds.iter().enumerate() {
                for (ranks, &rank) in ranks
                    .chunks_exact_mut(batch_size)
                    .zip(self.reds.0.ranks(red))
                {
                    ranks[slot] = prefixes.clamp(rank);
                }
            }
            let unsettled = &mut outcomes.as_chunks_mut::<2>().0[self.settled.len()..];
            for (axis, [blue_wins, red_wins]) in axes.iter().zip(unsettled) {
                let ranks = &ranks[axis.red * batch_size..][..batch_size];
                prefixes.below(axis.blue, ranks, bytemuck::cast_slice_mut(red_wins));
                for part in 0..PLANE_VECTORS {
                    blue_wins[part] = simd.xor(red_wins[part], simd.splat32(u32::MAX));
                }
            }
            let mut present = empty;
            bytemuck::cast_slice_mut(&mut present)[..reds.len()].fill(whole_strip);
            let batch = Batch {
                reds,
                blues,
                are_consecutive,
                words: WORDS,
                present,
                outcomes: &outcomes,
                queries,
            };
            reporter.report(simd, &batch, &mut scratch);
        }
    }
}
