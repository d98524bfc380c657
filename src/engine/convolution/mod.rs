//! The convolution engine, for values whose range is small once each list's least value is subtracted and the results
//! are divided by their greatest common divisor.
//!
//! Each term of the sum takes a value from a list. That list becomes a polynomial with a monomial for each value; the
//! values 1 and 3 make x + x³. In the product of all these polynomials, the coefficient of x^t is the number of ways
//! to make the sum t. Number-theoretic transforms compute the product without rounding. For k terms and a range R
//! they take O(k · R log R) time, however many values and solutions there are.

mod count;
mod descent;
mod grid;
mod strands;
mod transform;

pub(crate) use count::{weigh, weigh_windows};
pub(crate) use descent::enumerate;
pub(crate) use grid::Grid;
