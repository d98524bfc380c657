//! A problem in integers, in the forms that the planner and the methods work on.
//!
//! A problem is checked, scaled and sorted once, and is then [`Prepared`]. With a *window*, a range of accepted sums,
//! it gives a [`Task`]. A task has [`Bounds`] on its sums, can be cut into smaller tasks called *pieces*, and has
//! *cores*: small parts that are likely to hold solutions. The search methods answer with *choices*, the values that
//! the terms take, and a [`Placer`] turns those values into positions.

mod bounds;
mod choice;
mod equation;
mod flips;
mod joined;
mod kinds;
mod list;
mod placer;
mod prepared;
mod rule;
mod subsets;
mod sum_range;
mod width;

pub(crate) use bounds::Bounds;
pub(crate) use choice::{Choice, ChoiceVisitor, Use, size_of_choice, tidy};
pub(crate) use equation::{Core, Equation, Partition};
pub(crate) use flips::{Flip, Flips};
pub(crate) use joined::TargetList;
pub(crate) use kinds::Task;
pub(crate) use list::SortedList;
pub(crate) use placer::Placer;
pub(crate) use prepared::{Prepared, Unrounded};
pub(crate) use rule::{Rule, log2_binomial};
pub(crate) use subsets::Subsets;
pub(crate) use sum_range::SumRange;
pub(crate) use width::{Width, with_width};
