//! Problems and their solutions, as the user sees them. Nothing here knows how to search.

mod checks;
mod definition;
mod kept;
mod packing;
mod residues;
mod rewriting;
mod solution;
mod window;

pub(crate) use checks::Terms;
pub use definition::Problem;
pub use solution::Solution;
pub(crate) use window::Window;
