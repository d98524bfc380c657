//! Finds the blue points of a strip that lie below a red point in one coordinate, as a mask with a bit for each.
//!
//! The dominance search compares red points with blue ones. A *strip* is up to 256 blue points that it takes
//! together. Every coordinate is a *rank*: a place in sorted order.
//!
//! When the strip is sorted by one coordinate, the points below any rank are a prefix of it, and a table gives
//! each prefix's mask. With blue ranks 7, 2, 5 the prefixes are `000`, `010`, `011`, `111`, and a red rank of 6
//! looks up `011`.

use super::query::Points;
use std::array::from_fn;

/// This many entries of a table of counts can be filled in the time of one binary search.
const COUNTS_PER_SEARCH: usize = 32;
/// This many coordinates share one table of counts, so that their running totals are computed together.
const TOGETHER: usize = 8;

/// The bit of a word that stands for the blue point at `place` among the word's 64 points. The function is its
/// own inverse, so it also gives the place of a bit.
///
/// Neighbouring points get the same bit of neighbouring bytes. The transposition in `boxes/transpose.rs` then
/// leaves their results side by side.
pub(super) const fn bit_of(place: usize) -> usize {
    place % 8 * 8 + place / 8
}

pub(super) struct Prefixes<const WORDS: usize> {
    /// For each coordinate, the mask of each prefix.
    masks: Vec<Vec<[u64; WORDS]>>,
    counter: Counter,
    /// One more than the largest rank.
    above_all: u32,
}

/// Tells how many of the strip's points lie below a rank.
enum Counter {
    /// One table for every [`TOGETHER`] coordinates. It holds, for each rank, the count in each of those coordinates.
    Tables(Vec<Vec<[u16; TOGETHER]>>),
    /// Each coordinate's ranks in ascending order, for binary search. This is used where filling the tables
    /// would take longer than the searches.
    Sorted(Vec<Vec<u32>>),
}

impl Counter {
    fn tables(ranks: &[Vec<u32>], above_all: u32) -> Counter {
        let table = |some: &[Vec<u32>]| {
            let mut counts = vec![[0; TOGETHER]; above_all as usize + 1];
            for (place, ranks) in some.iter().enumerate() {
                ranks
                    .iter()
                    .for_each(|&rank| counts[rank as usize + 1][place] = 1);
            }
            let mut totals = [0; TOGETHER];
            for count in &mut counts {
                totals = from_fn(|place| totals[place] + count[place]);
                *count = totals;
            }
            counts
        };
        Counter::Tables(ranks.chunks(TOGETHER).map(table).collect())
    }

    /// Calls `found` for each of `ranks`, with its index and the number of points below it in `coordinate`.
    #[inline(always)]
    fn count(&self, coordinate: usize, ranks: &[u32], mut found: impl FnMut(usize, usize)) {
        match self {
            Counter::Tables(tables) => {
                let table = &tables[coordinate / TOGETHER][..];
                for (place, &rank) in ranks.iter().enumerate() {
                    found(place, table[rank as usize][coordinate % TOGETHER].into());
                }
            }
            Counter::Sorted(sorted) => {
                for (place, &rank) in ranks.iter().enumerate() {
                    found(
                        place,
                        sorted[coordinate].partition_point(|&other| other < rank),
                    );
                }
            }
        }
    }
}

impl<const WORDS: usize> Prefixes<WORDS> {
    /// Builds the masks for `strip`. `searches` is about how many look-ups will follow, in all coordinates
    /// together, and decides whether tables of counts are worth filling.
    pub fn new(points: &Points, strip: &[u32], searches: usize) -> Self {
        let of_coordinate =
            |coordinate| Vec::from_iter(strip.iter().map(|&blue| points.rank(blue, coordinate)));
        let ranks = Vec::from_iter((0..points.dimension).map(of_coordinate));
        let largest = |ranks: &Vec<u32>| ranks.iter().fold(0, |most, &rank| rank.max(most));
        let above_all = 1 + ranks.iter().map(largest).fold(0, u32::max);
        let counter = if above_all as usize * points.dimension < COUNTS_PER_SEARCH * searches {
            Counter::tables(&ranks, above_all)
        } else {
            let mut sorted = ranks.clone();
            sorted.iter_mut().for_each(|ranks| ranks.sort_unstable());
            Counter::Sorted(sorted)
        };
        let masks = |(coordinate, ranks): (usize, &Vec<u32>)| {
            let mut masks = vec![[0; WORDS]; strip.len() + 1];
            counter.count(coordinate, ranks, |place, below| {
                masks[below + 1][place / 64] = 1 << bit_of(place % 64)
            });
            let mut earlier = [0; WORDS];
            for mask in &mut masks {
                earlier = from_fn(|word| earlier[word] | mask[word]);
                *mask = earlier;
            }
            masks
        };
        Prefixes {
            masks: ranks.iter().enumerate().map(masks).collect(),
            counter,
            above_all,
        }
    }

    /// Limits `rank` to the range that [`Prefixes::below`] accepts, without changing which points are below it.
    #[inline(always)]
    pub fn clamp(&self, rank: u32) -> u32 {
        rank.min(self.above_all)
    }

    /// For each of `ranks`, writes to `out` the mask of the points below it in `coordinate`.
    #[inline(always)]
    pub fn below(&self, coordinate: usize, ranks: &[u32], out: &mut [[u64; WORDS]]) {
        let (masks, out) = (&self.masks[coordinate][..], &mut out[..ranks.len()]);
        self.counter.count(
            coordinate,
            ranks,
            #[inline(always)]
            |place, below| out[place] = masks[below],
        );
    }
}
