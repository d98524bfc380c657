//! The *sweep*, the order in which the Gold–Sharir and the quadratic engine both search a *tile*, a rectangle
//! of the sums of two sorted lists. The sweep takes one box after another, each for all of the targets that
//! fall in it.
//!
//! The two lists, the *rows* and the *columns*, are cut into blocks. A *box* holds the sums of one row block
//! and one column block, its *cells*. A *target* is a sum that is sought. The targets ascend, so those between
//! a box's least and largest cell are neighbours. They are the box's *queue*. The boxes of one row block that
//! have such targets are its *band*.
//!
//! ```text
//!             columns  0   3 | 10  14 | 30  31      targets: 4, 9, 12, 17
//!   rows  1            1   4 | 11  15 | 31  32
//!         5            5   8 | 15  19 | 35  36
//!   queue                4   | 12, 17 |  none       band: the first two boxes
//! ```
//!
//! `queues` finds each box's queue. `keys` compares cells with targets, many at a time. To count the sums up to a
//! bound, `scales` turns the number of cells below each target into the solutions that they stand for.

mod keys;
mod queues;
mod scales;

pub(crate) use keys::{KeyScale, Located, Locator, RankSum, Settle, Unsettled, elements};
pub(crate) use queues::{Band, Blocks, MOST_TARGETS, QueueBuffer, Queues, Targets};
pub(crate) use scales::{Scales, TileWeights};

use std::ops::ControlFlow;

/// A callback that takes the indices of a row, a column and a target that their sum matches.
pub(crate) type Hit<'a> = &'a mut dyn FnMut(usize, usize, usize) -> ControlFlow<()>;
