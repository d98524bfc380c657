//! Carries out plans.
//!
//! `count` runs a plan for its number of solutions, and `visit` for the solutions themselves. `find` and
//! `list` do not run just one plan, since they may end early. Their `search` goes through the *sizes*,
//! which are the numbers of terms, from the smallest up. Before a size it may try `cores`, which are small
//! parts of that size that are likely to hold solutions. It may also replace the remaining sizes by one `pass`,
//! which takes them all at once. `probe` finds one solution for each of many targets.

mod ahead;
mod context;
mod cores;
mod count;
mod parts;
mod pass;
mod probe;
mod search;
mod subproblem;
mod visit;

pub(crate) use context::{Context, LEAST_FOR_THREADS, Outcome, Stop, go_on};
pub(crate) use count::{count, count_each};
pub(crate) use probe::probe;
pub(crate) use search::search;
pub(crate) use visit::visit;
