//! Chooses the sizes of the sieve, which depend on the *back end* (the vector instruction set) and on the *window*
//! (the range of accepted sums).
//!
//! The values of the three lists are *rows*, *pivots* and *columns*. The *sieve* rules out pairs of a row and a pivot
//! by looking up their residues in tables. One *step* tests one pivot against a *pass* of rows, one row in each
//! *lane* (byte) of the vectors. A *bucket* holds the values with one residue modulo a prime, and a *group* is the
//! rows of a bucket that share one look-up. A *field* is a residue modulo a small number, and a value's fields are
//! its *fingerprint*.

use super::rounding::Rounding;
use crate::simd::{Backend, LANE, Simd, with_simd};

#[derive(Clone, Copy)]
pub(crate) struct Parameters {
    pub rounding: Rounding,
    /// Whether the work units and the order of the solutions must be the same on every back end.
    pub is_ordered: bool,
}

/// The most rows in a pass.
pub(super) const MAX_LANES: usize = 64;
/// The number of fields that every step looks up: few for an exact target, and many for a window. Six fields, with
/// two vectors of tables each, fill the registers.
pub(super) const FEW_FIELDS: usize = 5;
pub(super) const MANY_FIELDS: usize = 6;
/// A fingerprint has one more field, which is tested only on the pairs that pass the other fields.
pub(super) const MAX_FIELDS: usize = MANY_FIELDS + 1;

#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// Rows in a group, and entries in a table: the bytes that one look-up covers.
    pub group: usize,
    /// Rows that the sieve takes at once.
    pub lanes: usize,
    /// Fields that every step looks up.
    pub fields: usize,
    /// Columns in an average bucket.
    pub load: f64,
}

/// The number of vectors of rows in one step of the sieve. Two vectors share the cost of reading a pivot. With
/// 64-byte vectors, though, the table indices for two would not fit the L1 cache.
pub(super) const fn vectors<S: Simd>() -> usize {
    if S::BYTES == 64 { 1 } else { 2 }
}

fn widths<S: Simd>(_: S) -> (usize, usize) {
    (S::WIDE_TABLE, vectors::<S>() * S::BYTES)
}

impl Shape {
    pub fn new(backend: Backend, parameters: Parameters) -> Shape {
        let (wide_table, lanes) = with_simd!(backend, simd => widths(simd));
        // The group size sets the buckets, which decide the units and the order of the solutions. Only tables of 16
        // entries exist on every back end.
        let group = if parameters.is_ordered {
            LANE
        } else {
            wide_table
        };
        Shape::of(group, lanes, parameters.rounding.requests)
    }

    /// The shape on AVX2, which the planner assumes in its estimates.
    pub fn usual(rounding: Rounding) -> Shape {
        Shape::of(LANE, 64, rounding.requests)
    }

    fn of(group: usize, lanes: usize, requests: f64) -> Shape {
        // With a higher load, buckets would overflow their group and let too many pairs through. With a lower load,
        // lanes would be wasted.
        let (fields, load) = if requests < 1.5 {
            (FEW_FIELDS, 0.86)
        } else {
            (MANY_FIELDS, 1.7 / requests)
        };
        Shape {
            group,
            lanes,
            fields,
            load: load * group as f64,
        }
    }

    pub fn groups_per_pass(self) -> usize {
        self.lanes / self.group
    }
}
