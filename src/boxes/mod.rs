//! Sorts small boxes of sums and searches them. This is the heart of the Gold–Sharir engine, and is public so
//! that benchmarks can time it.
//!
//! Two sorted lists, the *rows* and the *columns*, are cut into *blocks* of g values. A row block and a column
//! block make a *box* of g² sums, its *cells*. A cell's *rank* is its place in the box's sorted order, from
//! zero. A *tile* is the boxes of some neighbouring row blocks and column blocks.
//!
//! No cells are compared to find that order. A precomputed *table* lists *certificates*: sets of comparisons
//! that prove which cells have certain ranks. Dominance reporting, by Chan's recursion, finds the boxes that
//! pass each certificate.
//!
//! ```
//! # #[cfg(feature = "g2")] {
//! use threesum::{boxes::Boxes, tables};
//! let boxes = Boxes::build(tables::get(2, 2)?, &[0, 10], &[1, 4])?;
//! assert_eq!(boxes.order(0, 0), [(0, 0), (0, 1), (1, 0), (1, 1)]);
//! assert_eq!(boxes.rank(0, 0, 11), 2); // the sums 1 and 4 are below 11
//! # }
//! # Ok::<(), threesum::Error>(())
//! ```

mod bands;
mod by_rank;
mod certificates;
mod circuits;
mod differences;
mod order;
mod rounds;
mod search;
mod tile;
mod transpose;
mod workspace;
mod writer;

pub(crate) use certificates::Certificates;
pub(crate) use search::Room;
pub(crate) use tile::{BEST_LEAF, BEST_TILE, MAX_TILE, Tile};

use crate::clock::Stopwatch;
use crate::error::Error;
use crate::simd::{Backend, InstructionSet};
use crate::stats::Counters;
use crate::sweep::{MOST_TARGETS, Targets};
use crate::tables::Table;
use std::sync::{Arc, Mutex, PoisonError};
use std::{fmt, ops::ControlFlow};

/// The largest magnitude at which sums and differences of two values fit an `i64`.
const MAX_MAGNITUDE: u64 = (1 << 62) - 1;

/// One tile of the sum matrix, with the order of each box packed into `u64` words.
///
/// A short last block is filled up with copies of its last value. Methods that take a row block and
/// a column block panic if they are outside [`Boxes::blocks`].
pub struct Boxes {
    tile: Tile<i64>,
    counters: Counters,
    /// Working memory from earlier searches. It is reused so that the time of a short search does not include
    /// allocating it. The `Box` keeps the mutex out of `Boxes` itself, which has promised the auto trait
    /// `Freeze`.
    rooms: Box<Mutex<Vec<Room>>>,
}

/// A table that is set up for ordering boxes, so that the ordering can be timed alone.
///
/// ```
/// # #[cfg(feature = "g2")] {
/// use threesum::{InstructionSet, boxes::BoxBuilder, tables};
/// let builder = BoxBuilder::new(tables::get(2, 2)?).instruction_set(InstructionSet::Portable);
/// assert_eq!(builder.build(&[0, 10], &[1, 4])?.counters().boxes_built, 1);
/// # }
/// # Ok::<(), threesum::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct BoxBuilder {
    certificates: Arc<Certificates>,
    instruction_set: InstructionSet,
    leaf_size: usize,
}

impl BoxBuilder {
    /// Turns the table's certificates into dominance queries.
    pub fn new(table: &Table) -> BoxBuilder {
        BoxBuilder {
            certificates: Arc::new(Certificates::of(table)),
            instruction_set: InstructionSet::Auto,
            leaf_size: BEST_LEAF,
        }
    }

    /// Chooses the vector instructions, both for ordering the boxes and for searching them.
    pub fn instruction_set(mut self, set: InstructionSet) -> BoxBuilder {
        self.instruction_set = set;
        self
    }

    /// Makes Chan's recursion split until a part has at most so many row blocks or column blocks.
    pub fn leaf_size(mut self, blocks: usize) -> BoxBuilder {
        self.leaf_size = blocks;
        self
    }

    /// Orders every box of `rows` × `columns`.
    ///
    /// # Errors
    /// As for [`Boxes::build`], and [`Error::InvalidSetting`] if the processor lacks the instruction set.
    pub fn build(&self, rows: &[i64], columns: &[i64]) -> Result<Boxes, Error> {
        let most = MAX_TILE * self.certificates.packing.g;
        for values in [rows, columns] {
            let fits = values
                .iter()
                .all(|value| value.unsigned_abs() <= MAX_MAGNITUDE);
            if !(fits && values.is_sorted() && (1..=most).contains(&values.len())) {
                let rule = format!(
                    "rows and columns must each be 1 to {most} ascending values below 2^62 in magnitude"
                );
                return Err(Error::InvalidProblem(rule));
            }
        }
        let backend = Backend::required(self.instruction_set)?;
        let mut tile = Tile::new(backend, Arc::clone(&self.certificates), self.leaf_size);
        let mut counters = Counters::default();
        tile.build(rows, columns, &mut counters);
        Ok(Boxes {
            tile,
            counters,
            rooms: Box::default(),
        })
    }
}

impl fmt::Debug for BoxBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BoxBuilder").finish_non_exhaustive()
    }
}

impl Boxes {
    /// Sets the table up and orders every box of `rows` × `columns`. A [`BoxBuilder`] does the two separately.
    ///
    /// # Errors
    /// [`Error::InvalidProblem`] unless each slice ascends, makes 1 to 1024 blocks, and stays below
    /// 2^62 in magnitude.
    pub fn build(table: &Table, rows: &[i64], columns: &[i64]) -> Result<Boxes, Error> {
        BoxBuilder::new(table).build(rows, columns)
    }

    /// Like [`Boxes::build`], but Chan's recursion splits until a part has at most `leaf_size` row
    /// blocks or column blocks. The orders do not depend on it; the time does.
    ///
    /// # Errors
    /// As for [`Boxes::build`].
    pub fn build_with_leaves(
        table: &Table,
        rows: &[i64],
        columns: &[i64],
        leaf_size: usize,
    ) -> Result<Boxes, Error> {
        BoxBuilder::new(table)
            .leaf_size(leaf_size)
            .build(rows, columns)
    }

    /// The number of row blocks and of column blocks.
    pub fn blocks(&self) -> (usize, usize) {
        self.tile.blocks
    }

    /// The work that building took.
    pub fn counters(&self) -> Counters {
        self.counters
    }

    /// A box's packed order: the cell of rank r is field r, counted from the lowest bits.
    pub fn words(&self, row_block: usize, column_block: usize) -> &[u64] {
        self.tile.view(row_block, column_block).order
    }

    /// The number of bits in a field of [`Boxes::words`]. A field's upper half is the cell's row within the
    /// box, and its lower half is the column.
    pub fn field_bits(&self) -> usize {
        self.tile.packing().field_bits
    }

    /// A box's cells, each a row and a column within it, by ascending sum, then row, then column.
    pub fn order(&self, row_block: usize, column_block: usize) -> Vec<(usize, usize)> {
        self.tile
            .view(row_block, column_block)
            .cells_from(0)
            .collect()
    }

    /// How many of a box's cells are below `target`, by one scalar search.
    #[inline]
    pub fn rank(&self, row_block: usize, column_block: usize, target: i64) -> usize {
        self.tile
            .view(row_block, column_block)
            .rank(|&sum| sum < target)
    }

    /// Calls `hit(row, column, target)` for each sum that equals a target, using the engine's vector search.
    /// The three arguments are indices into the rows, the columns and `targets`. Returns the work and the time
    /// that the search took, the calls of `hit` included.
    ///
    /// # Errors
    /// [`Error::InvalidProblem`] unless `targets` ascends.
    pub fn search(
        &self,
        targets: &[i64],
        mut hit: impl FnMut(usize, usize, usize),
    ) -> Result<Counters, Error> {
        if !targets.is_sorted() {
            return Err(Error::InvalidProblem("targets must ascend".to_owned()));
        }
        let mut counters = Counters::default();
        let rooms = || self.rooms.lock().unwrap_or_else(PoisonError::into_inner);
        let mut room = rooms().pop().unwrap_or_else(Room::new);
        let started = Stopwatch::start();
        for (number, targets) in targets.chunks(MOST_TARGETS).enumerate() {
            let mut hit = |row, column, target| {
                hit(row, column, number * MOST_TARGETS + target);
                ControlFlow::Continue(())
            };
            let _ = (self.tile).search(Targets::exact(targets), &mut room, &mut counters, &mut hit);
        }
        counters.search_time = started.elapsed();
        rooms().push(room);
        Ok(counters)
    }
}

impl fmt::Debug for Boxes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Boxes")
            .field("blocks", &self.blocks())
            .finish_non_exhaustive()
    }
}
