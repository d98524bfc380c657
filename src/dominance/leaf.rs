//! The bit-parallel leaves of the recursion, where one bit stands for one pair of points.
//!
//! Take a strip of up to 256 blue points and sort it by one coordinate. Those that a red point
//! beats are then a prefix, and a table gives each prefix as a mask. With blue ranks 7, 2, 5 the
//! prefixes are `000`, `010`, `011`, `111`, and a red rank of 6 looks up `011`. A query is the AND of
//! the masks of its outcomes, so each of its tests costs one vector operation for hundreds of pairs.

use super::query::{AxisOutcome, Points, Queries};
use crate::simd::{Backend, Simd, with_simd};
use std::hint::select_unpredictable;

/// Blue points in a full strip.
pub(crate) const STRIP: usize = 64 * STRIP_WORDS;
const STRIP_WORDS: usize = 4;
/// Vectors in a plane. Several spread the cost of reading a query; more would leave the first cache.
pub(crate) const PLANE_VECTORS: usize = 4;
/// Entries of a table by rank that can be filled in the time of one binary search.
const COUNTS_PER_SEARCH: usize = 8;

/// A bit for each pair of a batch: for each of its red points, a mask over the strip.
pub(crate) type Plane<S> = [<S as Simd>::Vector; PLANE_VECTORS];

/// What becomes of the pairs in a leaf.
pub(crate) trait Reporter {
    /// Takes the next batch. It may keep planes of its own in `scratch`.
    fn report<S: Simd>(&mut self, simd: S, batch: &Batch<S>, scratch: &mut Vec<Plane<S>>);
}

/// A few red points against one strip.
pub(crate) struct Batch<'a, S: Simd> {
    reds: &'a [u32],
    blues: &'a [u32],
    /// Words in each red point's mask.
    words: usize,
    /// The bits that stand for a pair.
    present: Plane<S>,
    /// The pairs that have each outcome.
    outcomes: &'a [Plane<S>],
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

    /// For each word of a plane that is in use: its place, its red point, and its bits' blue points.
    #[inline(always)]
    pub fn words(&self) -> impl Iterator<Item = (usize, u32, &[u32])> {
        self.reds.iter().enumerate().flat_map(|(slot, &red)| {
            let words = (slot * self.words..).zip(self.blues.chunks(64));
            words.map(move |(place, blues)| (place, red, blues))
        })
    }
}

/// A strip in the order of one coordinate.
struct Prefixes<const WORDS: usize> {
    /// Ascending, and filled up with a rank that no red point beats.
    ranks: [u32; STRIP],
    masks: Vec<[u64; WORDS]>,
    /// How many points lie below each rank, up to one past the largest. Empty if searches are cheaper.
    counts: Vec<u16>,
}

impl<const WORDS: usize> Prefixes<WORDS> {
    /// For about this many `searches`.
    fn new(points: &Points, strip: &[u32], coordinate: usize, searches: usize) -> Self {
        let keyed = |(&blue, place)| u64::from(points.rank(blue, coordinate)) << 32 | place;
        let mut sorted: Vec<u64> = strip.iter().zip(0_u64..).map(keyed).collect();
        sorted.sort_unstable();
        let (mut ranks, mut masks) = ([u32::MAX; STRIP], Vec::with_capacity(strip.len() + 1));
        let mut mask = [0; WORDS];
        masks.push(mask);
        for (rank, key) in ranks.iter_mut().zip(sorted) {
            *rank = (key >> 32) as u32;
            for (word, bits) in mask.iter_mut().enumerate() {
                *bits |= u64::from(key as u32 as usize / 64 == word) << (key % 64);
            }
            masks.push(mask);
        }
        let (own, mut counts) = (&ranks[..strip.len()], Vec::new());
        if let Some(&largest) = own
            .last()
            .filter(|&&largest| (largest as usize) < COUNTS_PER_SEARCH * searches)
        {
            counts.resize(largest as usize + 2, 0);
            own.iter().for_each(|&rank| counts[rank as usize + 1] += 1);
            let mut total = 0;
            for count in &mut counts {
                total += *count;
                *count = total;
            }
        }
        Prefixes {
            ranks,
            masks,
            counts,
        }
    }

    /// The blue points below `rank`.
    #[inline(always)]
    fn below(&self, rank: u32) -> &[u64; WORDS] {
        if let Some(last) = self.counts.len().checked_sub(1) {
            return &self.masks[usize::from(self.counts[last.min(rank as usize)])];
        }
        let (mut count, mut stride) = (0, 32 * WORDS);
        while stride > 0 {
            let further = count + stride;
            count = select_unpredictable(self.ranks[(further - 1) % STRIP] < rank, further, count);
            stride /= 2;
        }
        &self.masks[count + usize::from(self.ranks[count % STRIP] < rank)]
    }
}

pub(super) struct Leaf<'a> {
    /// All points of the colour, and those of this leaf.
    pub reds: (&'a Points, &'a [u32]),
    pub blues: (&'a Points, &'a [u32]),
    pub queries: &'a Queries,
    /// The axes below it are settled.
    pub first_axis: usize,
    pub live: &'a [u32],
}

impl Leaf<'_> {
    pub fn run(&self, backend: Backend, reporter: &mut impl Reporter) {
        let unsettled = |&query: &u32| {
            let outcomes = &self.queries.outcomes[query as usize];
            let settled = outcomes.partition_point(|outcome| outcome.axis() < self.first_axis);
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
        let axes = &self.queries.axes[self.first_axis..];
        let mut sorted: Vec<Option<Prefixes<WORDS>>> = Vec::new();
        sorted.resize_with(self.blues.0.dimension, || None);
        let searches = self.reds.1.len() * axes.len() / self.blues.0.dimension;
        for axis in axes {
            sorted[axis.blue]
                .get_or_insert_with(|| Prefixes::new(self.blues.0, blues, axis.blue, searches));
        }
        let mut whole_strip = [0_u64; WORDS];
        for (word, blues) in whole_strip.iter_mut().zip(blues.chunks(64)) {
            *word = u64::MAX >> (64 - blues.len());
        }
        let empty = [simd.zero(); PLANE_VECTORS];
        let (mut outcomes, mut scratch) = (vec![empty; 2 * self.queries.axes.len()], Vec::new());
        for reds in (self.reds.1).chunks(size_of::<Plane<S>>() / size_of::<[u64; WORDS]>()) {
            let unsettled = &mut outcomes.as_chunks_mut::<2>().0[self.first_axis..];
            for (axis, [_, red_wins]) in axes.iter().zip(&mut *unsettled) {
                let Some(prefixes) = &sorted[axis.blue] else {
                    continue;
                };
                let masks: &mut [[u64; WORDS]] = bytemuck::cast_slice_mut(red_wins);
                for (mask, &red) in masks.iter_mut().zip(reds) {
                    *mask = *prefixes.below(self.reds.0.rank(red, axis.red));
                }
            }
            for [blue_wins, red_wins] in unsettled {
                for part in 0..PLANE_VECTORS {
                    blue_wins[part] = simd.xor(red_wins[part], simd.splat32(u32::MAX));
                }
            }
            let mut present = empty;
            bytemuck::cast_slice_mut(&mut present)[..reds.len()].fill(whole_strip);
            let batch = Batch {
                reds,
                blues,
                words: WORDS,
                present,
                outcomes: &outcomes,
                queries,
            };
            reporter.report(simd, &batch, &mut scratch);
        }
    }
}
