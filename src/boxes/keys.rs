//! The vector search: eight targets in each of several boxes at once, on 16-bit keys.
//!
//! A value's key is its bits from some place up, chosen so that no box spans 2^15 keys. A cell's
//! key is its row's plus its column's, which is the key of its sum or one less. Each lane takes one
//! box, and reads its packed order to lay the cells' keys out by rank, in eight groups. Three probes
//! find the first group whose last cell is not surely below the target, and then that group's cells
//! are compared: 3 + ⌈g²/8⌉ probes, and never fewer than five. That grows faster than the paper's
//! log g, but up to g = 6 it is at most three more than a binary search takes. If no cell is too near to call, the keys have given
//! the exact answer; otherwise the caller goes on from there with the values.

use super::tile::{MAX_TILE, Tile};
use super::visits::{Targets, VISITORS, Visit};
use crate::number::Word;
use crate::simd::{Backend, LANE, Simd, with_simd, words};

/// Groups that a box's cells are laid out in: the 16-bit keys in a lane.
const GROUPS: usize = 8;
/// Makes a signed comparison order keys as unsigned ones.
const BIAS: u16 = 0x8000;

type Lane = [u8; LANE];

pub(super) struct TileKeys {
    /// Each block's keys, filled up with its last.
    rows: Vec<Lane>,
    /// As many as a tile can have, so that reading one needs no bounds check.
    columns: Box<[Lane; MAX_TILE]>,
    /// For each target, the least key of a cell that is not surely below it, with [`BIAS`] added.
    thresholds: Vec<u16>,
    /// A cell this far above the threshold, or farther, is surely above the target.
    beyond: u16,
    readers: Vec<OrderReader<Lane>>,
}

/// A search that came too near to a cell to call.
pub(super) struct Near {
    /// Its visit's place.
    pub place: usize,
    pub target: usize,
    /// So many cells are surely below the target.
    pub rank: usize,
}

/// What the keys say about one row block's visits.
#[derive(Default)]
pub(super) struct Findings {
    pub near: Vec<Near>,
    /// If asked for: for each visit, the cells below each target that is not near.
    pub ranks: Vec<[u16; VISITORS]>,
    pub searches: u64,
    pub probes: u64,
}

impl TileKeys {
    /// A target that visits a box is at most 2^(`step_shift` + 2) away from it.
    pub fn new<W: Word>(tile: &Tile<W>, targets: &Targets<W>, step_shift: usize) -> TileKeys {
        let g = tile.packing().g;
        let widest = |values: &[W]| {
            let spans = (values.chunks_exact(g)).map(|block| block[g - 1].minus(&block[0]));
            spans.max().unwrap_or(W::ZERO)
        };
        let spans = [widest(&tile.rows), widest(&tile.columns), targets.width()];
        let bits = spans.iter().map(Word::bits).fold(step_shift, usize::max);
        let mut shift = bits.saturating_sub(15);
        let extent = |shift: usize| {
            let rounded_up = spans.iter().map(|span| span.coarse(shift) + 3);
            rounded_up.sum::<u64>() + (4 << step_shift.saturating_sub(shift))
        };
        while extent(shift) >= BIAS.into() {
            shift += 1;
        }
        let key = |value: &W| value.coarse(shift) as u16;
        let lanes = |values: &[W]| -> Vec<Lane> {
            let keys = |block: &[W]| -> [u16; 8] {
                std::array::from_fn(|place| key(&block[place.min(g - 1)]))
            };
            (values.chunks_exact(g).map(keys).map(bytemuck::cast)).collect()
        };
        let thresholds = targets
            .lows
            .iter()
            .map(|low| key(low).wrapping_sub(1) ^ BIAS);
        let mut columns = Box::new([[0; LANE]; MAX_TILE]);
        columns[..tile.blocks.1].copy_from_slice(&lanes(&tile.columns));
        TileKeys {
            readers: readers(tile.packing().cells),
            rows: lanes(&tile.rows),
            columns,
            thresholds: thresholds.chain([0; VISITORS]).collect(),
            beyond: 2 + key(&spans[2]) + u16::from(spans[2] != W::ZERO),
        }
    }

    /// Searches `visits` in one row block, whose `orders` go on for as many boxes as a tile can
    /// have, and one more word.
    pub fn search<const RANKS: bool>(
        &self,
        backend: Backend,
        (row_block, orders): (usize, &[u64]),
        visits: &[Visit],
        findings: &mut Findings,
    ) {
        findings.near.clear();
        findings.ranks.clear();
        let strip = Strip {
            keys: self,
            row_block,
            orders,
            visits,
        };
        match self.readers.len() {
            2 => with_simd!(backend, simd => strip.search::<_, 2, RANKS>(simd, findings)),
            4 => with_simd!(backend, simd => strip.search::<_, 4, RANKS>(simd, findings)),
            _ => with_simd!(backend, simd => strip.search::<_, 5, RANKS>(simd, findings)),
        }
    }
}

struct Strip<'a> {
    keys: &'a TileKeys,
    row_block: usize,
    orders: &'a [u64],
    visits: &'a [Visit],
}

/// Reads one cell of each group out of packed orders.
#[derive(Clone, Copy)]
struct OrderReader<V> {
    /// For each 16 bytes of an order, which byte holds the cell of each group.
    selectors: [V; 3],
    /// Turns a rank past the last cell into the last row and column.
    padding: V,
}

/// A reader for each cell of a group. Two cells are one byte of the order; more take a byte each.
fn readers(cells: usize) -> Vec<OrderReader<Lane>> {
    let size = cells.div_ceil(GROUPS).max(2);
    let reader = |member: usize| {
        let (mut selectors, mut padding) = ([[0x80; LANE]; 3], [0; LANE]);
        for place in 0..LANE {
            let rank = place / 2 * size + member;
            let byte = if size == 2 { rank / 2 } else { rank };
            if rank < cells {
                selectors[byte / LANE][place] = (byte % LANE) as u8;
            } else {
                padding[place] = 0xff;
            }
        }
        OrderReader { selectors, padding }
    };
    (0..size).map(reader).collect()
}

#[inline(always)]
fn lane<T: bytemuck::Pod>(elements: &[T], first: usize) -> &Lane {
    let elements = &elements[first..first + LANE / size_of::<T>()];
    &bytemuck::cast_slice::<T, u8>(elements).as_chunks().0[0]
}

impl Strip<'_> {
    #[inline(always)]
    fn search<S: Simd, const SIZE: usize, const RANKS: bool>(
        &self,
        simd: S,
        findings: &mut Findings,
    ) {
        let unset = OrderReader {
            selectors: [simd.zero(); 3],
            padding: simd.zero(),
        };
        let mut readers = [unset; SIZE];
        for (reader, lanes) in readers.iter_mut().zip(&self.keys.readers) {
            reader.padding = simd.splat_lane(&lanes.padding);
            for chunk in 0..3 {
                reader.selectors[chunk] = simd.splat_lane(&lanes.selectors[chunk]);
            }
        }
        let rows = simd.splat_lane(&self.keys.rows[self.row_block]);
        let beyond = simd.splat16(self.keys.beyond ^ BIAS);
        // With the bias, a cell below its threshold leaves an excess that is not negative.
        let minus_one = simd.splat16(u16::MAX);
        let mut probes = 0;
        let (all_thresholds, all_columns) = (&self.keys.thresholds[..], &*self.keys.columns);
        let box_words = if SIZE == 2 { 1 } else { SIZE };
        let boxes = (all_columns, &self.orders[..MAX_TILE * box_words + 1]);
        for (number, visits) in self.visits.chunks_exact(S::LANES).enumerate() {
            let (mut thresholds, mut visitors) = ([&[0; LANE]; 4], 0);
            for (lane_of_keys, visit) in thresholds.iter_mut().zip(visits) {
                visitors += u64::from(visit.count());
                *lane_of_keys = lane(all_thresholds, visit.first());
            }
            let thresholds = simd.join_lanes(thresholds);
            let sums = Self::keys_by_rank(simd, &readers, rows, boxes, visits);
            // Each 16-bit element holds the two bytes of its group's place in a lane.
            let mut group = simd.splat16(0x0100);
            for stride in [4, 2, 1] {
                let probed = simd.add16(group, simd.splat16(0x0202 * (stride - 1)));
                let excess = simd.sub16(simd.lookup(sums[SIZE - 1], probed), thresholds);
                let is_below = simd.greater16(excess, minus_one);
                group = simd.add16(group, simd.and(is_below, simd.splat16(0x0202 * stride)));
                probes += visitors;
            }
            let group_number = simd.shift_right64(group, 1);
            let group_number = simd.and(group_number, simd.splat16(GROUPS as u16 - 1));
            let (mut nearest, mut ranks) = (beyond, simd.zero());
            for member in sums {
                let excess = simd.sub16(simd.lookup(member, group), thresholds);
                nearest = simd.min16(nearest, excess);
                ranks = simd.sub16(
                    simd.add16(ranks, group_number),
                    simd.greater16(excess, minus_one),
                );
                probes += visitors;
            }
            if RANKS {
                findings.ranks.extend_from_slice(words(&[ranks]));
            }
            let near = simd.greater16(beyond, nearest);
            if !simd.is_zero(near) {
                self.note(
                    number * S::LANES,
                    simd.nonzero_bytes(near),
                    words(&[ranks]),
                    &mut findings.near,
                );
            }
        }
        findings.searches += self
            .visits
            .iter()
            .map(|visit| u64::from(visit.count()))
            .sum::<u64>();
        findings.probes += probes;
    }

    /// Vector `m` holds, for each lane's box, the key of cell `m` of each group.
    #[inline(always)]
    fn keys_by_rank<S: Simd, const SIZE: usize>(
        simd: S,
        readers: &[OrderReader<S::Vector>; SIZE],
        rows: S::Vector,
        (all_columns, orders): (&[Lane; MAX_TILE], &[u64]),
        visits: &[Visit],
    ) -> [S::Vector; SIZE] {
        let box_words = if SIZE == 2 { 1 } else { SIZE };
        let (mut columns, mut chunks) = ([&[0; LANE]; 4], [[&[0; LANE]; 4]; 3]);
        for slot in 0..S::LANES {
            let block = visits[slot].column_block() % MAX_TILE;
            columns[slot] = &all_columns[block];
            for (chunk, lanes) in chunks.iter_mut().enumerate().take(box_words.div_ceil(2)) {
                lanes[slot] = lane(orders, block * box_words + 2 * chunk);
            }
        }
        let columns = simd.join_lanes(columns);
        let (half_bits, mask) = if SIZE == 2 { (2, 0b110) } else { (4, 0b1110) };
        let (mask, upper_byte) = (simd.splat8(mask), simd.splat16(0x0100));
        let mut sums = [simd.zero(); SIZE];
        for (member, reader) in readers.iter().enumerate() {
            let mut fields = reader.padding;
            for (lanes, selector) in chunks
                .iter()
                .zip(reader.selectors)
                .take(box_words.div_ceil(2))
            {
                fields = simd.or(fields, simd.lookup(simd.join_lanes(*lanes), selector));
            }
            // Twice a row or a column is the place of its key's first byte.
            let (row, column) = match (SIZE, member) {
                (2, 1) => (simd.shift_right64(fields, 5), simd.shift_right64(fields, 3)),
                _ => (
                    simd.shift_right64(fields, half_bits - 1),
                    simd.add8(fields, fields),
                ),
            };
            sums[member] = simd.add16(
                simd.lookup(rows, simd.or(simd.and(row, mask), upper_byte)),
                simd.lookup(columns, simd.or(simd.and(column, mask), upper_byte)),
            );
        }
        sums
    }

    /// `bytes` has two bits for each target of the visits from `start` on.
    #[inline(always)]
    fn note(&self, start: usize, mut bytes: u64, ranks: &[u16], near: &mut Vec<Near>) {
        bytes &= 0x5555_5555_5555_5555;
        while bytes != 0 {
            let element = bytes.trailing_zeros() as usize / 2;
            let place = start + element / VISITORS;
            let target = self.visits[place].targets().nth(element % VISITORS);
            let rank = ranks[element].into();
            near.extend(target.map(|target| Near {
                place,
                target,
                rank,
            }));
            bytes &= bytes - 1;
        }
    }
}
