//! Carries out plans.
//!
//! `count` runs a plan for its number of solutions, and `visit` for the solutions themselves. `find` and
//! `list` do not run just one plan, since they may end early. Their `search` goes through the *sizes*,
//! which are the numbers of terms, from the smallest up. It may try small `cores` before a size, or take
//! one `pass` over all sizes in place of the rest. `probe` finds one solution for each of many targets.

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
