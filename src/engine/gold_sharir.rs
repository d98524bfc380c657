//! Gold and Sharir's algorithm. With a table that orders a whole box at once, it is Grønlund and Pettie's.
//!
//! The values of the three lists are called *rows*, *columns* and *pivots*. A pivot's *target* is what a row plus a
//! column must be to make a solution with that pivot. In the matrix of row plus column sums, the pivot's *contour* is
//! the staircase between the sums below its target and those above.
//!
//! A *block* is g neighbouring rows or columns, and a *box* holds the g × g sums of two blocks. Dominance reporting
//! (Chan's recursion) finds each box's sorted order. Each target is then sought in the O(n/g) boxes that its contour
//! crosses, in O(log g) probes each. Boxes are ordered a *tile*, a rectangle of neighbouring boxes, at a time, and
//! only in the part of a tile that some contour crosses.

use super::strips::strips;
use super::three_lists::{COLUMNS, PIVOTS, ROWS, ThreeLists};
use super::tiles::{Hit, Rests, TileSearch, Tiles, later_targets, strips_for};
use crate::boxes::{BEST_LEAF, BEST_TILE, Certificates, Room, Tile};
use crate::clock::Stopwatch;
use crate::number::{Tally, Word};
use crate::parallel::Flow;
use crate::simd::Backend;
use crate::stats::Counters;
use crate::sweep::TileWeights;
use crate::tables::Table;
use std::sync::Arc;

/// The fewest blocks on a side of a default tile. Tiles shrink this far if many work units are wanted or memory is
/// short.
pub(crate) const SMALLEST_TILE: usize = 32;
/// Short lists alone do not shrink a tile below this many blocks on a side, because setting a tile up takes as long
/// as ordering thousands of boxes.
const SMALL_TILE: usize = 128;
/// The side of a tile larger than `SMALL_TILE`, in values, is at most this many times the square root of the longest
/// list's length. Otherwise the tile would hold too many boxes that no contour crosses.
const SIDE_PER_ROOT: usize = 9;
/// With at least this many rows for each pivot, contours are far apart, and each crosses tiles of its own.
const ROWS_PER_LONE_CONTOUR: usize = 1024;
const TILE_FOR_LONE_CONTOURS: usize = 64;

#[derive(Clone)]
pub(crate) struct Parameters {
    pub table: &'static Table,
    pub certificates: Arc<Certificates>,
    /// Blocks on a side of a tile, if the user chose.
    pub tile: Option<usize>,
    /// The number of blocks at which Chan's recursion stops splitting, if the user chose one.
    pub leaf: Option<usize>,
    /// Blocks on a side of the largest tile that the lists can fill.
    pub fillable: usize,
    /// The default tile is shrunk to fit this many bytes, but not below `SMALLEST_TILE`.
    pub memory_limit: usize,
}

impl Parameters {
    /// The bytes that the boxes' sorted orders take in a tile with `blocks` blocks on a side.
    fn bytes_of(&self, blocks: usize) -> usize {
        blocks.min(self.fillable).pow(2) * self.certificates.packing.words * size_of::<u64>()
    }

    fn largest_tile(&self) -> usize {
        let fits =
            |&blocks: &usize| blocks == SMALLEST_TILE || self.bytes_of(blocks) <= self.memory_limit;
        let mut halvings = std::iter::successors(Some(BEST_TILE), |blocks| Some(blocks / 2));
        self.tile.or(halvings.find(fits)).unwrap_or(SMALLEST_TILE)
    }

    /// The most memory that one thread's tile takes.
    pub fn tile_bytes(&self) -> usize {
        self.bytes_of(self.largest_tile())
    }

    fn tile_blocks(
        &self,
        sizes @ [rows, pivots, columns]: [usize; 3],
        least_units: usize,
    ) -> usize {
        let is_too_large = |blocks: usize| {
            let side = blocks * self.certificates.packing.g;
            let tiles = rows.div_ceil(side) * columns.div_ceil(side);
            (blocks > SMALL_TILE && side > SIDE_PER_ROOT * pivots.max(columns).isqrt())
                || (blocks > TILE_FOR_LONE_CONTOURS && has_lone_contours(sizes))
                || tiles.isqrt() < strips_for(least_units)
        };
        let mut blocks = self.largest_tile();
        while self.tile.is_none() && blocks > SMALLEST_TILE && is_too_large(blocks) {
            blocks /= 2;
        }
        blocks
    }
}

/// Whether lists of these lengths have so few pivots that most boxes lie between contours, crossed by none.
pub(crate) fn has_lone_contours([rows, pivots, _]: [usize; 3]) -> bool {
    pivots.saturating_mul(ROWS_PER_LONE_CONTOUR) <= rows
}

pub(super) fn job<'a, W: Word>(
    backend: Backend,
    three: ThreeLists<'a, W>,
    parameters: &'a Parameters,
    least_units: usize,
) -> Tiles<'a, W> {
    let g = parameters.certificates.packing.g;
    // Ordering a box takes as long as ten searches in it. So the two shorter lists make the boxes, unless the
    // shortest has so few contours that most boxes of the other two need no order.
    let three = match has_lone_contours(three.sizes()) {
        true => three,
        false => three.with_most_pivots(),
    };
    let blocks = parameters.tile_blocks(three.sizes(), least_units);
    let [rows, _, columns] = three.lists;
    let new_search = move || -> Box<dyn TileSearch<W>> {
        let leaf = parameters.leaf.unwrap_or(BEST_LEAF);
        Box::new(OrderedSearch {
            tile: Tile::new(backend, Arc::clone(&parameters.certificates), leaf),
            room: None,
            built: [&[]; 2],
        })
    };
    let strips = [rows, columns].map(|list| strips(list, g, blocks));
    Tiles::new(three, strips, least_units, Box::new(new_search))
}

struct OrderedSearch<'a, W> {
    tile: Tile<W>,
    /// The search's buffers. They are made at the first search, since many jobs never search a tile.
    room: Option<Room>,
    /// The rows and columns that `tile` was built from. A tile may be searched for several sets of pivots, and is
    /// built only once for them.
    built: [&'a [W]; 2],
}

impl<'a, W: Word> OrderedSearch<'a, W> {
    /// Orders the boxes of these rows and columns unless that is done already, and then runs and times `search`.
    fn with_boxes<R>(
        &mut self,
        [rows, _, columns]: [&'a [W]; 3],
        counters: &mut Counters,
        search: impl FnOnce(&Tile<W>, &mut Room, &mut Counters) -> R,
    ) -> R {
        if !(std::ptr::eq(rows, self.built[0]) && std::ptr::eq(columns, self.built[1])) {
            self.tile.build(rows, columns, counters);
            self.built = [rows, columns];
        }
        let started = Stopwatch::start();
        let result = search(
            &self.tile,
            self.room.get_or_insert_with(Room::new),
            counters,
        );
        counters.search_time += started.elapsed();
        result
    }
}

impl<'a, W: Word> TileSearch<'a, W> for OrderedSearch<'a, W> {
    fn report(
        &mut self,
        lists: [&'a [W]; 3],
        window: &[W; 2],
        counters: &mut Counters,
        hit: Hit,
    ) -> Flow {
        let pivots = lists[PIVOTS];
        self.with_boxes(lists, counters, |tile, room, counters| {
            let mut hit = |row, column, target| hit([row, pivots.len() - 1 - target, column]);
            tile.search(
                Rests::new(pivots, window.each_ref()).targets(),
                room,
                counters,
                &mut hit,
            )
        })
    }

    fn weigh(
        &mut self,
        lists: [&'a [W]; 3],
        weights: [&[i64]; 3],
        bound: &W,
        counters: &mut Counters,
    ) -> Tally {
        self.with_boxes(lists, counters, |tile, room, counters| {
            let bounds = Rests::new(lists[PIVOTS], [bound; 2]);
            let weights = TileWeights {
                rows: weights[ROWS],
                columns: weights[COLUMNS],
                later_targets: &later_targets(weights[PIVOTS]),
            };
            tile.weigh(bounds.targets().lows, &weights, room, counters)
        })
    }
}
