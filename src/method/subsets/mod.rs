//! Methods for many terms from one list.
//!
//! Few values of any width are dealt into `parts`, whose choices meet in the middle. Small sums take a
//! table: `by_sum` alone, or by size and sum, laid out by a `ladder`, to count (`by_size`) or to list
//! (`reachable`).

pub(crate) mod by_size;
pub(crate) mod by_sum;
mod dealing;
mod ladder;
mod parts;
mod reachable;
mod residues;

pub(crate) use dealing::Dealing;
pub(crate) use ladder::Ladder;
pub(crate) use parts::{CHOICE_BYTES, Parts, parts_width};
pub(crate) use reachable::{CELL_BYTES, Reachable};
pub(crate) use residues::{Residues, by_primes, primes_for};
