//! From a problem as the user states it to integer subproblems, and from their tuples back.
//!
//! Coefficients, fractions, duplicates and positions are handled here, once for all engines.

mod checks;
mod classes;
mod definition;
mod equation;
mod inclusion_exclusion;
mod pieces;
mod rule;
mod solution;
mod sorted_list;
mod term_cache;
mod tuples;
mod window;

pub(crate) use checks::Sizes;
pub use definition::Problem;
pub(crate) use equation::{Equation, Width};
pub(crate) use inclusion_exclusion::{Summand, has_summands_within, summands};
pub(crate) use pieces::Piece;
pub(crate) use rule::Rule;
pub(crate) use solution::Expander;
pub use solution::Solution;
pub(crate) use sorted_list::{Lists, SortedList};
pub(crate) use term_cache::TermCache;
pub(crate) use window::Window;
