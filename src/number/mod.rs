//! Exact values: rationals for users, and the narrowest integers that are safe for the engines.

mod count;
mod list;
pub(crate) mod literal;
mod rational;
mod word;

pub use count::Count;
pub(crate) use count::Tally;
#[cfg(feature = "input")]
pub(crate) use list::CommonDenominator;
pub use list::List;
pub(crate) use list::{Integers, with_integers};
pub use rational::Number;
pub(crate) use word::{Word, gcd};
