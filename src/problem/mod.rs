//! What is asked: a problem as the user states it, and the same in integers.
//!
//! A [`Problem`] is checked, scaled and sorted once, and is then [`Prepared`]. With a window of sums it
//! gives a [`Task`], which is what the planner takes. A task can be cut into pieces, and has cores: small
//! parts that are likely to hold solutions. Methods answer with choices of values, and a [`Placer`]
//! turns those into positions.

mod checks;
mod choice;
mod definition;
mod equation;
mod list;
mod placer;
mod prepared;
mod rule;
mod solution;
mod subsets;
mod sum_range;
mod task;
mod window;

pub(crate) use choice::{Choice, ChoiceVisitor, Use, tidy};
pub use definition::Problem;
pub(crate) use equation::{Equation, Partition, Width, with_width};
pub(crate) use list::SortedList;
pub(crate) use placer::Placer;
pub(crate) use prepared::{Prepared, Unrounded};
pub(crate) use rule::{Rule, log2_binomial};
pub use solution::Solution;
pub(crate) use subsets::{Flip, Flips, Selection, Subsets};
pub(crate) use sum_range::SumRange;
pub(crate) use task::{Core, Task};
pub(crate) use window::Window;
