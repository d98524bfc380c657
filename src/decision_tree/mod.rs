//! The decision trees of Grønlund and Pettie and of Gold and Sharir. A *decision tree* is an algorithm whose cost is
//! not its time but its number of *sign tests*, which ask whether a linear form in the values is below, at or above
//! zero.
//!
//! The values stay behind an [`Oracle`], which answers only the sign of a linear form in them. A
//! tree is given nothing else, so it cannot peek; every test is counted by phase.
//!
//! ```
//! use threesum::Problem;
//! use threesum::decision_tree::{DecisionTree, ProblemOracle, Tree};
//! let mut oracle = ProblemOracle::new(&Problem::new([5, -9, 1, 4, 30]))?;
//! let outcome = DecisionTree::new(Tree::GoldSharir).seed(7).run(&mut oracle)?;
//! let mut witness = outcome.witness.unwrap();
//! witness.sort();
//! assert_eq!(witness, [0, 1, 3]);
//! assert!(outcome.max_terms <= 4);
//! # Ok::<(), threesum::Error>(())
//! ```

mod binary;
mod blocks;
mod cascade;
mod fit;
mod fredman;
mod lists;
mod merge;
mod oracle;
mod springs;
mod tree;
mod values;
mod walk;

pub use oracle::{Comparisons, Form, Operand, Oracle, Terms};
pub use tree::{DecisionTree, Outcome, Tree};
pub use values::ProblemOracle;
