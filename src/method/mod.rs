//! The methods that the planner chooses among. Each turns a *task*, which is a problem in integers, into a table of
//! sums or into work for the *engines*, the algorithms that search lists for sums. `reduce` takes a fixed number of
//! terms, and `subsets` takes many terms from one list.

pub(crate) mod reduce;
pub(crate) mod subsets;
