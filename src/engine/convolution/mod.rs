//! The convolution engine, for ranges that are small after shifting and dividing by the gcd.
//!
//! A term is a polynomial with a monomial for each value; the values 1 and 3 make x + x³. In the
//! product of all terms, the coefficient of x^t is the number of ways to make the sum t.
//! Number-theoretic transforms make it exact by construction, in
//! O(k · R log R) time for a range R, however many values and solutions there are.

mod count;
mod descent;
mod grid;
mod strands;
mod transform;

pub(crate) use count::{weigh, weigh_windows};
pub(crate) use descent::enumerate;
pub(crate) use grid::Grid;
