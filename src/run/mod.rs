//! Runs: carrying out plans.
//!
//! A plan is run to `count` or to `visit`. Solutions are asked for through a `search`, which tries small
//! `cores` before the plan for each size, and may take one `pass` over all sizes instead.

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

pub(crate) use context::{Context, Outcome, Stop, go_on};
pub(crate) use count::{count, count_each};
pub(crate) use probe::probe;
pub(crate) use search::search;
pub(crate) use visit::visit;
