//! Reads a box's packed order, and lays the 16-bit keys of its cells out from the least to the largest.
//!
//! A *box* holds the sums of a block of g rows and a block of g columns, its *cells*. A *key* is 16 bits that
//! stand for a value. A cell's *rank* is its place in sorted order. The *packed order* has one *field* of bits
//! for each rank, which names the row and column of that cell.
//!
//! A *lane* is 16 bytes of a vector, which is eight keys, and holds one box. The ranks are cut into eight
//! *groups* of neighbours, with two to five *members* each. There is one lane for each member. For the 16
//! cells of a box with g = 4:
//!
//! ```text
//!   group                    0   1   2   3   4   5   6   7
//!   ranks in lane 0          0   2   4   6   8  10  12  14
//!   ranks in lane 1          1   3   5   7   9  11  13  15
//! ```
//!
//! A byte look-up can reorder 16 bytes in one instruction. So the low and the high bytes of the keys are kept in
//! lanes of their own, put in order, and only then joined.

use crate::simd::{LANE, Simd, lane, unrolled};
use std::array::from_fn;

/// The number of groups that a box's cells are laid out in, which is the number of 16-bit keys in a lane.
pub(super) const GROUPS: usize = 8;
/// A quad is four boxes that are taken together, one for each lane of the widest vector.
pub(super) const QUAD: usize = 4;
/// The members of a group in the largest box.
pub(super) const MOST_MEMBERS: usize = 5;
/// The number of lanes that the longest packed order takes, with a byte for each cell.
const MOST_CHUNKS: usize = 3;
/// Adding this to two bytes makes a signed comparison order them as unsigned ones.
const BYTE_BIAS: u8 = 0x80;

pub(super) type Lane = [u8; LANE];

/// The members of a group, in a box of so many cells.
pub(super) fn members(cells: usize) -> usize {
    cells.div_ceil(GROUPS).max(2)
}

/// Writes three lanes for each block of `g` keys, in the form that [`OrderReader`] needs.
///
/// A block's *base* is the number that is subtracted from its keys so that the least of them becomes `first`.
/// The block's lane in `bases` has the base eight times. Its lanes in `lows` and `highs` have the low and the
/// high bytes of the keys after that subtraction: byte `b` comes from the block's value number `place_of(b)`.
/// Up to g = 4, byte `b` stands for cell `b` of a box, row by row. For a larger g it stands for value `b` of
/// the block.
pub(super) fn spread_keys(
    keys: &[u16],
    g: usize,
    first: u16,
    place_of: impl Fn(usize) -> usize,
    [bases, lows, highs]: [&mut [Lane]; 3],
) {
    let ones_at = |place: usize| {
        u128::from_le_bytes(from_fn(|byte| u8::from(place_of(byte).min(g - 1) == place)))
    };
    let spreads = Vec::from_iter((0..g).map(ones_at));
    for (number, block) in keys.chunks_exact(g).enumerate() {
        let (base, mut low, mut high) = (block[0].wrapping_sub(first), 0, 0);
        for (key, spread) in block.iter().zip(&spreads) {
            let bytes = key.wrapping_sub(base).to_le_bytes().map(u128::from);
            (low, high) = (low | (spread * bytes[0]), high | (spread * bytes[1]));
        }
        bases[number] = bytemuck::cast([base; GROUPS]);
        (lows[number], highs[number]) = (low.to_le_bytes(), high.to_le_bytes());
    }
}

/// Byte look-ups that move the fields of an order to their places in the picture above. One look-up serves
/// two members: its first eight bytes are one member of each group, and its last eight the next member. An
/// order of more than 16 fields takes several lanes, and each has its own look-up. Where a box has fewer
/// cells than there are places, its last cell fills the rest.
pub(super) struct Selectors(Vec<[Lane; MOST_CHUNKS]>);

impl Selectors {
    pub fn new(cells: usize) -> Selectors {
        let of_two = |first_member: usize| {
            let mut selectors = [[0x80; LANE]; MOST_CHUNKS];
            for (place, member) in (0..LANE).map(|place| (place, first_member + place / GROUPS)) {
                let rank = (place % GROUPS * members(cells) + member).min(cells - 1);
                selectors[rank / LANE][place] = (rank % LANE) as u8;
            }
            selectors
        };
        Selectors((0..members(cells)).step_by(2).map(of_two).collect())
    }
}

/// Reads the orders of one row block, a box in each lane.
pub(super) struct OrderReader<S: Simd, const MEMBERS: usize> {
    simd: S,
    selectors: [[S::Vector; MOST_CHUNKS]; MEMBERS],
    rows: [S::Vector; 2],
}

impl<S: Simd, const MEMBERS: usize> OrderReader<S, MEMBERS> {
    /// The words of one box's order.
    pub const WORDS: usize = if MEMBERS == 2 { 1 } else { MEMBERS };

    #[inline(always)]
    pub fn new(simd: S, lanes: &Selectors, [lows, highs]: [&Lane; 2]) -> Self {
        let mut selectors = [[simd.zero(); MOST_CHUNKS]; MEMBERS];
        for (vectors, lanes) in selectors.iter_mut().zip(&lanes.0) {
            unrolled!(chunk < MOST_CHUNKS => {
                vectors[chunk] = simd.splat_lane(&lanes[chunk]);
            });
        }
        OrderReader {
            simd,
            selectors,
            rows: [simd.splat_lane(lows), simd.splat_lane(highs)],
        }
    }

    /// Gives one vector for each member, with that member's key in each group of each box. `orders` starts
    /// at the first box, and has a spare word at its end. `columns` has the low and the high bytes of the
    /// keys of the boxes' column blocks.
    #[inline(always)]
    pub fn read(&self, orders: &[u64], columns: [S::Vector; 2]) -> [S::Vector; MEMBERS] {
        let simd = self.simd;
        let low_half = simd.splat8(0x0f);
        let mut chunks = [simd.zero(); MOST_CHUNKS];
        unrolled!(chunk < Self::WORDS.div_ceil(2) => {
            let mut lanes = [&[0; LANE]; 4];
            for (slot, words) in lanes.iter_mut().enumerate().take(S::LANES) {
                *words = lane(orders, slot * Self::WORDS + 2 * chunk);
            }
            chunks[chunk] = simd.join_lanes(lanes);
        });
        let mut members = [simd.zero(); MEMBERS];
        if Self::WORDS == 1 {
            // Up to g = 4, a field of the order is simply a cell's number from 0 to 15. So the keys of all
            // 16 cells are made first, and the fields then pick them out in order.
            let fields = simd.interleave_low8(chunks[0], simd.shift_right64(chunks[0], 4));
            let fields = simd.lookup(simd.and(fields, low_half), self.selectors[0][0]);
            [members[0], members[1]] = keys_at(simd, add_bytes(simd, self.rows, columns), fields);
            return members;
        }
        for two in 0..MEMBERS.div_ceil(2) {
            let mut fields = simd.zero();
            unrolled!(chunk < Self::WORDS.div_ceil(2) => {
                fields = simd.or(
                    fields,
                    simd.lookup(chunks[chunk], self.selectors[two][chunk]),
                );
            });
            let rows = keys_at(
                simd,
                self.rows,
                simd.and(simd.shift_right64(fields, 4), low_half),
            );
            let columns = keys_at(simd, columns, simd.and(fields, low_half));
            for member in 2 * two..MEMBERS.min(2 * two + 2) {
                members[member] = simd.add16(rows[member % 2], columns[member % 2]);
            }
        }
        members
    }
}

/// Adds keys that are given as their low bytes and their high bytes.
#[inline(always)]
fn add_bytes<S: Simd>(simd: S, one: [S::Vector; 2], other: [S::Vector; 2]) -> [S::Vector; 2] {
    let bias = simd.splat8(BYTE_BIAS);
    let biased = simd.xor(one[0], bias);
    // A sum of low bytes has carried if it is below the first of them. The comparison then gives minus one.
    let has_carried = simd.greater8(biased, simd.add8(biased, other[0]));
    [
        simd.add8(one[0], other[0]),
        simd.sub8(simd.add8(one[1], other[1]), has_carried),
    ]
}

/// The keys that each lane's first eight `indices` name, and those that its last eight do.
#[inline(always)]
fn keys_at<S: Simd>(simd: S, [lows, highs]: [S::Vector; 2], indices: S::Vector) -> [S::Vector; 2] {
    let (low, high) = (simd.lookup(lows, indices), simd.lookup(highs, indices));
    [
        simd.interleave_low8(low, high),
        simd.interleave_high8(low, high),
    ]
}
