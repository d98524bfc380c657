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
mod engines;
#[cfg(feature = "input")]
mod input;
mod large;
mod numbers;
mod questions;
#[cfg(feature = "input")]
mod statements;
mod tables;
mod work;
