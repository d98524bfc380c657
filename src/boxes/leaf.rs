//! The bit-parallel leaves of the dominance recursion, which write the boxes' orders.
//!
//! A lane is one row block against 16 column blocks, a bit for each. An axis becomes a mask, shared
//! by all certificates; a certificate is the AND of its masks; the pairs that pass are ORed into one
//! plane for each bit of the order; a transposition turns planes into words.

use super::differences::Ranks;
use super::queries::{Queries, Query};
use crate::dominance::chan::{Settled, Space};
use crate::simd::Isa;

/// Blocks on each side of a patch: the bits of a lane, and the lanes of a 256-bit vector.
const PATCH: usize = 16;
/// Patches handled together, to spread the cost of reading a certificate.
const BATCH: usize = 4;
const LANES: usize = PATCH * BATCH;
/// Blocks in a leaf. Smaller leaves waste lanes on partly filled patches.
const LEAF_SIZE: usize = 288;

/// One bit for each box of a batch of patches.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Plane([u16; LANES]);

const EMPTY: Plane = Plane([0; LANES]);

/// Up to [`PATCH`] blocks, with their ranks by pair.
struct Side<'a> {
    blocks: &'a [u32],
    ranks: &'a [[i16; PATCH]],
}

/// Buffers that every leaf reuses.
pub(super) struct Workspace {
    row_ranks: Vec<[i16; PATCH]>,
    column_ranks: Vec<[i16; PATCH]>,
    surviving: Vec<u32>,
    planes: Planes,
}

struct Planes {
    outcomes: Vec<Plane>,
    bits: Vec<Plane>,
}

impl Workspace {
    pub fn new(queries: &Queries) -> Workspace {
        let outcomes = vec![EMPTY; 2 * queries.axes.len()];
        Workspace {
            row_ranks: Vec::new(),
            column_ranks: Vec::new(),
            surviving: Vec::with_capacity(queries.queries.len()),
            planes: Planes {
                outcomes,
                bits: vec![EMPTY; 64 * queries.shape.words],
            },
        }
    }

    /// Makes room for a leaf as large as the whole tile, so that the recursion never allocates.
    pub fn reserve(&mut self, ranks: &Ranks) {
        self.row_ranks
            .resize(ranks.row_blocks.div_ceil(PATCH) * ranks.pairs, [0; PATCH]);
        self.column_ranks.resize(
            ranks.column_blocks.div_ceil(PATCH) * ranks.pairs,
            [0; PATCH],
        );
    }
}

pub(super) struct OrderWriter<'a> {
    pub isa: Isa,
    pub queries: &'a Queries,
    pub ranks: &'a Ranks,
    pub workspace: &'a mut Workspace,
    /// By row block, then column block, then word.
    pub orders: &'a mut [u64],
    pub dominating_pairs: u64,
}

impl Space for OrderWriter<'_> {
    const KEEPS_BLUE_WINS: bool = true;

    fn axes(&self) -> usize {
        self.queries.split_axes()
    }

    fn leaf_size(&self) -> usize {
        LEAF_SIZE
    }

    fn red_rank(&self, axis: usize, red: u32) -> u32 {
        self.ranks.row(red, self.queries.axes[axis].0) as u32
    }

    fn blue_rank(&self, axis: usize, blue: u32) -> u32 {
        self.ranks.column(blue, self.queries.axes[axis].1) as u32
    }

    fn leaf(&mut self, reds: &[u32], blues: &[u32], settled: Settled) {
        let OrderWriter {
            isa,
            queries,
            ranks,
            ..
        } = *self;
        let Workspace {
            row_ranks,
            column_ranks,
            surviving,
            planes,
        } = self.workspace;
        surviving.clear();
        surviving.extend(
            (0..)
                .zip(&queries.queries)
                .filter(|(_, query)| query.survives(settled))
                .map(|(index, _)| index),
        );
        gather(row_ranks, reds, ranks.pairs, |block, pair| {
            ranks.row(block, pair)
        });
        gather(column_ranks, blues, ranks.pairs, |block, pair| {
            ranks.column(block, pair)
        });
        let column_sides = blues.len().div_ceil(PATCH);
        let patches = reds.len().div_ceil(PATCH) * column_sides;
        for first in (0..patches).step_by(BATCH) {
            let batch: [[Side; 2]; BATCH] = std::array::from_fn(|slot| {
                let (row, column) = ((first + slot) / column_sides, (first + slot) % column_sides);
                [
                    side(reds, row_ranks, row, ranks.pairs),
                    side(blues, column_ranks, column, ranks.pairs),
                ]
            });
            let batch = &batch[..BATCH.min(patches - first)];
            isa.run(
                #[inline(always)]
                || {
                    let present = planes.compare(queries, batch);
                    planes.bits.fill(EMPTY);
                    for &query in surviving.iter() {
                        self.dominating_pairs +=
                            planes.report(&queries.queries[query as usize], present);
                    }
                    planes.bits.as_chunks_mut().0.iter_mut().for_each(transpose);
                    planes.store(batch, ranks.column_blocks, self.orders);
                },
            );
        }
    }
}

fn gather(
    into: &mut [[i16; PATCH]],
    blocks: &[u32],
    pairs: usize,
    rank: impl Fn(u32, usize) -> i16,
) {
    for (place, &block) in blocks.iter().enumerate() {
        for pair in 0..pairs {
            into[place / PATCH * pairs + pair][place % PATCH] = rank(block, pair);
        }
    }
}

/// The `index`th group of `blocks`, empty past their end.
fn side<'a>(blocks: &'a [u32], ranks: &'a [[i16; PATCH]], index: usize, pairs: usize) -> Side<'a> {
    let blocks = blocks.chunks(PATCH).nth(index).unwrap_or_default();
    Side {
        blocks,
        ranks: ranks.chunks(pairs).nth(index).unwrap_or_default(),
    }
}

impl Planes {
    /// Decides every axis for every box, and returns the bits that stand for a box.
    #[inline(always)]
    fn compare(&mut self, queries: &Queries, batch: &[[Side; 2]]) -> Plane {
        let mut present = EMPTY;
        for (slot, [rows, columns]) in batch.iter().enumerate() {
            present.0[slot * PATCH..][..rows.blocks.len()]
                .fill(u16::MAX >> (PATCH - columns.blocks.len()));
            for (&(row_pair, column_pair), outcomes) in queries
                .axes
                .iter()
                .zip(self.outcomes.as_chunks_mut::<2>().0)
            {
                let row_wins = row_wins(&rows.ranks[row_pair], &columns.ranks[column_pair]);
                outcomes[0].0.as_chunks_mut().0[slot] = row_wins.map(|lane| !lane);
                outcomes[1].0.as_chunks_mut().0[slot] = row_wins;
            }
        }
        present
    }

    /// Writes the query's segment into the boxes that pass it, and counts them.
    #[inline(always)]
    fn report(&mut self, query: &Query, present: Plane) -> u64 {
        let mut passing = present.0;
        for &outcome in &query.outcomes {
            let mask = &self.outcomes[usize::from(outcome)].0;
            passing
                .iter_mut()
                .zip(mask)
                .for_each(|(lane, mask)| *lane &= mask);
        }
        for &bit in &query.bits {
            self.bits[usize::from(bit)]
                .0
                .iter_mut()
                .zip(passing)
                .for_each(|(lane, passing)| *lane |= passing);
        }
        passing
            .iter()
            .map(|lane| lane.count_ones() as u16)
            .sum::<u16>()
            .into()
    }

    /// After the transposition, plane `16·q + c` holds quarter `q` of column block `c`'s order.
    #[inline(always)]
    fn store(&self, batch: &[[Side; 2]], column_blocks: usize, orders: &mut [u64]) {
        let words = self.bits.as_chunks::<64>().0;
        let mut assembled = [[0; LANES]; PATCH];
        for (word, planes) in words.iter().enumerate() {
            for (column, lanes) in assembled.iter_mut().enumerate() {
                for (lane, order) in lanes.iter_mut().enumerate() {
                    *order = (0..4).fold(0, |order, q| {
                        order | u64::from(planes[PATCH * q + column].0[lane]) << (16 * q)
                    });
                }
            }
            for (slot, [rows, columns]) in batch.iter().enumerate() {
                for (lane, &row) in (slot * PATCH..LANES).zip(rows.blocks) {
                    let strip = &mut orders[row as usize * column_blocks * words.len() + word..];
                    for (lanes, &column) in assembled.iter().zip(columns.blocks) {
                        strip[column as usize * words.len()] = lanes[lane];
                    }
                }
            }
        }
    }
}

/// For each row block, a bit for each column block whose rank is below its own.
#[inline(always)]
fn row_wins(rows: &[i16; PATCH], columns: &[i16; PATCH]) -> [u16; PATCH] {
    let mut wins = [0; PATCH];
    for column in columns.iter().rev() {
        for (lane, row) in wins.iter_mut().zip(rows) {
            *lane = *lane << 1 | (column.wrapping_sub(*row) as u16) >> 15;
        }
    }
    wins
}

/// Transposes the 16 × 16 bit matrix in each lane, by swapping ever smaller quadrants.
#[inline(always)]
fn transpose(planes: &mut [Plane; PATCH]) {
    for (width, low_bits) in [(8, 0x00ff), (4, 0x0f0f), (2, 0x3333), (1, 0x5555)] {
        for group in planes.chunks_exact_mut(2 * width) {
            let (uppers, lowers) = group.split_at_mut(width);
            for (upper, lower) in uppers.iter_mut().zip(lowers) {
                for (upper, lower) in upper.0.iter_mut().zip(&mut lower.0) {
                    let swapped = (*upper >> width ^ *lower) & low_bits;
                    *lower ^= swapped;
                    *upper ^= swapped << width;
                }
            }
        }
    }
}
