//! What a fingerprint sieve does, and the portable one.

use super::buckets::Buckets;
use crate::number::Word;
use std::ops::Range;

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
    /// Appends the pairs that are left, by meeting and then by pivot.
    fn sieve(&self, lanes: &Self::Lanes, meetings: &[Meeting], candidates: &mut Vec<Candidate>);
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
    type Lanes = Vec<([u16; GROUP], u64)>;

    fn load<W: Word>(&self, groups: &[Group], rows: &[W], lanes: &mut Self::Lanes) {
        lanes.clear();
        lanes.extend(groups.iter().map(|group| {
            let rows = &rows[group.places.clone()];
            (
                std::array::from_fn(|lane| rows.get(lane).map_or(0, Word::key)),
                (1 << rows.len()) - 1,
            )
        }));
    }

    fn sieve(&self, lanes: &Self::Lanes, meetings: &[Meeting], candidates: &mut Vec<Candidate>) {
        for (meeting, Meeting { pivots, columns }) in (0..).zip(meetings) {
            let wanted =
                columns.map(|bucket| &self.wanted[self.column_places[bucket as usize].clone()]);
            for pivot in pivots.clone() {
                let mut rows = 0;
                for (group, ((keys, used), wanted)) in lanes.iter().zip(wanted).enumerate() {
                    rows |= (matching_lanes(keys, self.pivots[pivot as usize], wanted) & used)
                        << (GROUP * group);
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

/// The lanes where some wanted key less the sum of keys is 0 or 1.
#[inline(always)]
fn matching_lanes(rows: &[u16; GROUP], pivot: u16, wanted: &[u16]) -> u64 {
    // Flipping the top bit lets a signed minimum, which every vector unit has, order them unsigned.
    let sums = rows.map(|row| row.wrapping_add(pivot ^ 0x8000));
    let mut least = [i16::MAX; GROUP];
    for key in wanted {
        for (least, sum) in least.iter_mut().zip(sums) {
            *least = (*least).min(key.wrapping_sub(sum) as i16);
        }
    }
    let is_near = least.map(|least| least <= i16::MIN + 1);
    if is_near == [false; GROUP] {
        return 0;
    }
    (0..GROUP).fold(0, |lanes, lane| lanes | u64::from(is_near[lane]) << lane)
}
