//! Methods for many terms from one list.
//!
//! A short list, however large its values, is dealt into `parts`, whose choices of values meet in the middle. Small
//! sums are put in a table instead. The table of `by_sum` has a cell for each sum. A `ladder` lays out a table with a
//! cell for each number of terms and each sum, which `by_size` uses to count and `reachable` to list.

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
