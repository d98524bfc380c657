//! What a fingerprint sieve does, and the portable one.

use super::buckets::Buckets;
use crate::number::Word;
use crate::simd::near_lanes;
use std::ops::Range;
use wide::i16x16;

/// Rows in a group: the bytes that one shuffle looks up.
pub(super) const GROUP: usize = 16;
/// Groups sieved together: two 256-bit vectors.
pub(super) const GROUPS: usize = 4;

/// Up to [`GROUP`] rows of one bucket.
#[derive(Clone, Default)]
pub(super) struct Group {
    pub bucket: u32,
    pub places: Range<usize>,
}

/// A bucket of pivots, and for each group the bucket of columns that completes the residue.
#[derive(Clone)]
pub(super) struct Meeting {
    pub pivots: Range<u32>,
    pub columns: [u32; GROUPS],
}

/// A pivot and rows that may make a solution with it.
pub(super) struct Candidate {
    /// The meeting's place among those sieved.
    pub meeting: u32,
    pub pivot: u32,
    /// Bit `GROUP · g + r`: row r of group g.
    pub rows: u64,
}

/// Rules out (pivot, row) pairs that no column completes. It never rules out a solution.
pub(super) trait Sieve: Sync {
    /// The rows of some groups, in the form the sieve wants.
    type Lanes: Default;

    fn load<W: Word>(&self, groups: &[Group], rows: &[W], lanes: &mut Self::Lanes);
    /// Appends the pairs that are left, by meeting and then by pivot. `is_crowded` hints at many.
    fn sieve(
        &self,
        lanes: &Self::Lanes,
        meetings: &[Meeting],
        is_crowded: bool,
        candidates: &mut Vec<Candidate>,
    );
}

/// Compares 16-bit keys: a group's sums, side by side, with each column of the bucket.
pub(super) struct KeySieve {
    pivots: Vec<u16>,
    /// The key of the target less each column.
    wanted: Vec<u16>,
    column_places: Vec<Range<usize>>,
}

impl KeySieve {
    pub fn new<W: Word>(pivots: &Buckets<W>, columns: &Buckets<W>, target: &W) -> Self {
        KeySieve {
            pivots: pivots.values.iter().map(Word::key).collect(),
            wanted: columns
                .values
                .iter()
                .map(|column| target.minus(column).key())
                .collect(),
            column_places: columns.iter().map(|(_, places)| places).collect(),
        }
    }
}

impl Sieve for KeySieve {
    /// Each group's keys, and a bit for each lane in use.
    type Lanes = Vec<(i16x16, u64)>;

    fn load<W: Word>(&self, groups: &[Group], rows: &[W], lanes: &mut Self::Lanes) {
        lanes.clear();
        lanes.extend(groups.iter().map(|group| {
            let rows = &rows[group.places.clone()];
            let keys = std::array::from_fn(|lane| rows.get(lane).map_or(0, Word::key) as i16);
            (i16x16::from_array(keys), (1 << rows.len()) - 1)
        }));
    }

    fn sieve(
        &self,
        lanes: &Self::Lanes,
        meetings: &[Meeting],
        _: bool,
        candidates: &mut Vec<Candidate>,
    ) {
        let mut wanted: [Vec<i16x16>; GROUPS] = Default::default();
        for (meeting, Meeting { pivots, columns }) in (0..).zip(meetings) {
            for (((keys, _), wanted), &bucket) in lanes.iter().zip(&mut wanted).zip(columns) {
                let columns = &self.wanted[self.column_places[bucket as usize].clone()];
                wanted.clear();
                wanted.extend(columns.iter().map(|&key| i16x16::splat(key as i16) - keys));
            }
            for pivot in pivots.clone() {
                let mut rows = 0;
                for (group, ((_, used), wanted)) in lanes.iter().zip(&wanted).enumerate() {
                    let near = near_lanes(wanted.iter().copied(), self.pivots[pivot as usize]);
                    rows |= (u64::from(near) & used) << (GROUP * group);
                }
                if rows != 0 {
                    candidates.push(Candidate {
                        meeting,
                        pivot,
                        rows,
                    });
                }
            }
        }
    }
}
