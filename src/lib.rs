//! Exact, deterministic 3SUM, k-SUM and linear degeneracy testing.
//!
//! ```
//! use threesum::{Problem, Solver};
//! let problem = Problem::new([-1, 0, 1, 2, -1, -4]);
//! assert_eq!(Solver::new().count(&problem)?, 3);
//! let solution = Solver::new().find(&problem.target(3))?;
//! assert_eq!(solution.unwrap().to_string(), "0 1 2");
//! # Ok::<(), threesum::Error>(())
//! ```
//!
//! A [`Problem`] holds one [`List`] of exact [`Number`]s, or one for each term, with coefficients, a
//! target and a tolerance. A [`Solver`] finds, counts or lists its solutions, on the [`Engine`] it
//! judges cheapest or the one you name. No sum wraps and no decimal is rounded. A [`Monitor`] shows
//! progress and cancels; a [`Shard`] spreads a job over machines. A [`Message`] is a note or an error
//! with the settings that would mend it.
//!
//! [`matching`] pairs values with many targets, so that none is used twice.
//!
//! The parts of Gold and Sharir's algorithm are open for benchmarks: [`tables`], [`dominance`] and
//! [`boxes`]. The paper's decision trees, with every comparison counted, are in [`decision_tree`].
//!
//! # Debug builds
//!
//! Unoptimized, the kernels are unusably slow, and so is the crate that does the convolutions. These lines
//! in your own `Cargo.toml` optimize all dependencies, and leave your code as it is:
//!
//! ```toml
//! [profile.dev.package."*"]
//! opt-level = 2
//! ```
//!
//! # Cargo features
//!
//! | Feature | Default | What it adds |
//! | --- | --- | --- |
//! | `g2`, `g3`, `g4`, `g5` | yes | tables for that box size, with s = 2 and, up to `g4`, s = g² |
//! | `g6` | no | the same for g = 6 |
//! | `s4` | yes | tables with that segment size, for every box size that is on |
//! | `s1`, `s3` | no | the same |
//! | `input` | yes | the `input` module, which reads text, CSV, JSON and `.npy` files |
//! | `archives` | yes | the reader also takes gzip, zip and `.npz` files |
//! | `workbooks` | yes | the reader also takes `.xlsx`, `.xlsb`, `.xls` and `.ods` files |
//! | `cli` | yes | the `threesum` binary |

#![warn(missing_docs)]
#![deny(unsafe_code, clippy::undocumented_unsafe_blocks)]

pub mod boxes;
#[cfg(feature = "_commands")]
#[doc(hidden)]
pub mod commands;
pub mod decision_tree;
pub mod dominance;
pub mod generate;
#[cfg(feature = "input")]
pub mod input;
pub mod matching;
pub mod tables;

mod clock;
mod engine;
mod error;
mod message;
mod method;
mod number;
mod parallel;
mod plan;
mod problem;
mod random;
mod run;
mod settings;
mod shard;
mod simd;
mod solver;
mod sorting;
mod stats;
mod subproblem;
mod sweep;
mod task;

pub use engine::Engine;
pub use error::{Error, ErrorKind};
pub use message::{Message, Remedy};
pub use number::{Count, List, Number};
pub use parallel::Monitor;
pub use problem::{Problem, Solution};
pub use shard::Shard;
pub use simd::InstructionSet;
pub use solver::{Estimate, Solutions, Solver};
pub use stats::{Counters, Stats};

/// Runs the README's Rust example as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
