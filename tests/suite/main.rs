//! All tests but those of memory, in one binary so that they are linked once.

mod boxes;
#[cfg(feature = "cli")]
mod cli;
mod common;
#[cfg(feature = "workbooks")]
mod containers;
mod decision_trees;
#[cfg(all(feature = "cli", unix))]
mod docs;
mod easy_sums;
mod engines;
mod equal_sums;
#[cfg(feature = "input")]
mod input;
mod large;
mod ledgers;
mod likely;
#[cfg(feature = "input")]
mod lookalikes;
mod matching;
mod methods;
mod numbers;
mod order;
mod problems;
mod questions;
mod rewritings;
#[cfg(feature = "input")]
mod statements;
mod stopping;
mod sweeps;
mod tables;
mod targets;
mod work;
#[cfg(feature = "workbooks")]
mod workbooks;
