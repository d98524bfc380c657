//! The problem layer: lists, coefficients, duplicates and positions, handled once for all engines.

mod cases;
mod classes;
mod equation;
mod rule;
mod solution;
mod source;
mod statement;
mod tuples;

pub(crate) use cases::{Case, cases};
pub(crate) use equation::{Equation, Width};
pub(crate) use solution::Expander;
pub use solution::Solution;
pub use statement::Problem;
