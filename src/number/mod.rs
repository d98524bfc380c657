//! Exact numbers: rationals for users, and integer types for the search algorithms, which use the narrowest type that
//! cannot overflow.

mod count;
mod list;
pub(crate) mod literal;
mod rational;
mod remainders;
mod word;

pub use count::Count;
pub(crate) use count::{Tally, running_totals};
pub use list::List;
pub(crate) use list::{
    Integers, Scaled, Values, common_denominator, denominator_bits, with_integers,
};
pub use rational::Number;
pub(crate) use remainders::{add_residues, chinese_remainder, crowding, spreading_prime};
pub(crate) use word::{Word, common_divisor, gcd, log2};
