//! The sweep: every box of a row block in turn, each for all the targets that fall in it.
//!
//! Rows and columns are cut into blocks, and the targets ascend. So the targets between a box's least
//! and largest cell are neighbours, its run, and one vector holds the keys of many of them. `runs` finds
//! each box's run, `keys` compares cells with targets, and `scales` turns ranks into weight.
//!
//! The Gold–Sharir engine sweeps boxes whose order it knows, and the quadratic engine boxes without one.

mod keys;
mod runs;
mod scales;

pub(crate) use keys::{KeyScale, Located, Locator, RankSum, Settle, Unsettled, elements};
pub(crate) use runs::{Band, Blocks, MOST_TARGETS, RunBuffer, Runs, Targets};
pub(crate) use scales::{Scales, TileWeights};

use std::ops::ControlFlow;

/// Takes a row, a column and a target.
pub(crate) type Hit<'a> = &'a mut dyn FnMut(usize, usize, usize) -> ControlFlow<()>;
