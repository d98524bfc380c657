//! The working memory for searching the ordered boxes of a tile.
//!
//! A *box* holds the sums of a row block and a column block, its *cells*. A *tile* is a grid of boxes, and a
//! *band* is the boxes of one row block that are searched. A box's *queue* is the targets in its range, and a
//! target's *rank* is the number of cells below it. Values are compared by 16-bit *keys*, which are *near* if
//! they are too close to tell which value is less.
//!
//! A *lane* is 16 bytes of a vector, and serves one box. A *quad* is four lanes, and a *round* searches many
//! quads. `by_rank` explains how a box's keys are laid out as the *members* of eight *groups*.
//!
//! Each array is as long as its indices can get, and most of the arrays lie in one allocation. So the vector
//! loops need neither bounds checks nor a register for each array. Only the part that a tile fills is ever
//! touched.

use super::by_rank::{Lane, MOST_MEMBERS, QUAD, spread_keys};
use super::order::Packing;
use super::tile::MAX_TILE;
use crate::simd::LANE;
use crate::sweep::MOST_TARGETS;

/// Room for the blocks on a tile's side and the empty queues after them. It is a power of two.
pub(super) const BOXES: usize = 2 * MAX_TILE;
const THRESHOLDS: usize = MOST_TARGETS + LANE;
const LANE_ARRAYS: usize = 7 + MOST_MEMBERS;

pub(super) struct Workspace {
    lanes: Vec<Lane>,
    thresholds: Vec<u16>,
    /// For each quad of the last round, a mask with two bits set for each target that is near a cell.
    pub(super) near: Box<[u64; BOXES / QUAD]>,
}

/// A lane for each block or box.
pub(super) type Lanes = [Lane; BOXES];

/// A workspace with the lengths of its arrays in their types.
pub(super) struct Arrays<'a> {
    /// For each box of the last round, its targets' ranks.
    pub ranks: &'a mut Lanes,
    /// The blocks' keys, as [`spread_keys`] writes them.
    pub rows: &'a mut [Lanes; 3],
    pub columns: &'a mut [Lanes; 3],
    /// For each member of a group, and each box of the band: that member's key in each group.
    pub by_rank: &'a mut [Lanes; MOST_MEMBERS],
    /// For each target, its key as it is compared: a cell whose key is less than this is surely below the
    /// target.
    pub thresholds: &'a mut [u16; THRESHOLDS],
    pub near: &'a mut [u64; BOXES / QUAD],
}

impl Workspace {
    pub fn new() -> Workspace {
        Workspace {
            lanes: vec![[0; LANE]; LANE_ARRAYS * BOXES],
            thresholds: vec![0; THRESHOLDS],
            near: Box::new([0; _]),
        }
    }

    #[inline(always)]
    pub(super) fn arrays(&mut self) -> Arrays<'_> {
        let all: &mut [Lanes] = &mut self.lanes.as_chunks_mut().0[..LANE_ARRAYS];
        let (ranks, all) = all.split_at_mut(1);
        let (keys, by_rank) = all.split_at_mut(6);
        let (rows, columns) = keys.split_at_mut(3);
        Arrays {
            ranks: &mut ranks[0],
            rows: &mut rows.as_chunks_mut().0[0],
            columns: &mut columns.as_chunks_mut().0[0],
            by_rank: &mut by_rank.as_chunks_mut().0[0],
            thresholds: &mut self.thresholds.as_chunks_mut().0[0],
            near: &mut self.near,
        }
    }

    /// The ranks of the targets that the last round located in the lane at this `place`.
    #[inline(always)]
    pub(super) fn ranks(&self, place: usize) -> [u16; LANE / 2] {
        bytemuck::cast(self.lanes[place])
    }
}

impl Arrays<'_> {
    /// Stores the keys of the row blocks and column blocks, offset so that each box's first cell has the key
    /// `first_cell`.
    pub fn set_keys(&mut self, packing: &Packing, rows: &[u16], columns: &[u16], first_cell: u16) {
        let (shift, mask) = if packing.words == 1 { (2, 3) } else { (0, 15) };
        spread_keys(
            rows,
            packing.g,
            first_cell,
            |byte| byte >> shift,
            self.rows.each_mut().map(|lanes| &mut lanes[..]),
        );
        spread_keys(
            columns,
            packing.g,
            0,
            |byte| byte & mask,
            self.columns.each_mut().map(|lanes| &mut lanes[..]),
        );
    }
}
