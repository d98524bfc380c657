//! Many terms from one list: subset sum.
//!
//! A size is a number of terms. [`Subsets`] has a `range` of sizes, and each of them is a [`Selection`].
//! A selection has a `core`. Methods see either as `flips`: changes to its smallest or largest choice.

mod core;
mod flips;
mod range;
mod selection;

pub(crate) use flips::{Flip, Flips};
pub(crate) use range::Subsets;
pub(crate) use selection::Selection;
