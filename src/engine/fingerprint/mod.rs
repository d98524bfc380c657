//! The fingerprint engine, which compares the values' residues in vectors and checks every match exactly.
//!
//! The values of the three lists are called *rows*, *pivots* and *columns*. Residues add: if a pivot is 3 and a row
//! is 5 modulo 7, only a column with `target - column` equal to 1 modulo 7 can complete them. So values go into
//! *buckets* by their residue modulo a prime, and a pivot and a bucket of rows leave only one bucket of columns to
//! search. A value's residues modulo a few small numbers are its *fingerprint*. The *sieve* compares a whole vector
//! of fingerprints at once, one in each *lane* (byte). A solution always passes the sieve, and whatever passes is
//! checked on the exact values.
//!
//! The time is O(pivots · rows / lanes), for integers of any width. If the three lists are the same list, only the
//! triples in bucket order are sought, a sixth of all triples. A narrow *window* (a range of accepted sums) becomes
//! an exact question about rounded values; see `rounding`. The idea is that of Baran, Demaine and Pătraşcu.

mod arrangement;
mod buckets;
mod check;
mod pass;
mod rounding;
mod scan;
mod shape;
mod sieve;
mod wanted;

pub(crate) use rounding::Rounding;
pub(crate) use shape::{Parameters, Shape};

use super::three_lists::ThreeLists;
use crate::number::Word;
use crate::parallel::Job;
use crate::simd::Backend;

pub(super) fn job<'a, W: Word>(
    backend: Backend,
    three: ThreeLists<'a, W>,
    window: [W; 2],
    parameters: Parameters,
) -> Box<dyn Job + 'a> {
    let shape = Shape::new(backend, parameters);
    let arrangement = arrangement::Arrangement::new(&three, &window, parameters.rounding, shape);
    Box::new(scan::Scan {
        verifier: Box::new(check::ExactValues::new(three, window, &arrangement)),
        backend,
        is_ordered: parameters.is_ordered,
        arrangement,
    })
}
