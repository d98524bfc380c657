//! The methods that plans choose among. They turn a task into work for the engines, or into a table.

pub(crate) mod reduce;
pub(crate) mod subsets;
