//! The commands that the binary and the web page both run. This module's API may change between versions.
//!
//! A command takes its `args`, and a [`Host`] for all that differs between a terminal and a browser.

mod also;
pub mod args;
pub mod explain;
mod hint;
mod host;
pub mod load;
pub mod matching;
mod output;
mod printable;
pub mod problem;
pub mod solve;
mod source;
mod ticker;

pub use host::{Host, flag};
