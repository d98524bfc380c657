//! The sizes of the sieve, which follow the back end and the window.

use super::rounding::Rounding;
use crate::simd::{Backend, LANE, Simd, with_simd};

#[derive(Clone, Copy)]
pub(crate) struct Parameters {
    pub rounding: Rounding,
    /// Whether the units and the order of hits must be the same on every back end.
    pub is_ordered: bool,
}

/// The most rows in a pass.
pub(super) const MAX_LANES: usize = 64;
/// The fields that every step looks up: for an exact target, and for a window. Two vectors of tables
/// for each of six fill the registers.
pub(super) const FEW_FIELDS: usize = 5;
pub(super) const MANY_FIELDS: usize = 6;
/// A fingerprint has one more, which only the pairs that pass the others are tested on.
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

/// Vectors of rows in one step of the sieve. Two share the cost of reading a pivot; with 64 bytes,
/// the indices of two would not fit the first cache.
pub(super) const fn vectors<S: Simd>() -> usize {
    if S::BYTES == 64 { 1 } else { 2 }
}

fn widths<S: Simd>(_: S) -> (usize, usize) {
    (S::WIDE_TABLE, vectors::<S>() * S::BYTES)
}

impl Shape {
    pub fn new(backend: Backend, parameters: Parameters) -> Shape {
        let (wide_table, lanes) = with_simd!(backend, simd => widths(simd));
        // Buckets decide the units and the order of hits, and only 16-entry tables are everywhere.
        let group = if parameters.is_ordered {
            LANE
        } else {
            wide_table
        };
        Shape::of(group, lanes, parameters.rounding.requests)
    }

    /// The shape on AVX2, which the planner reckons with.
    pub fn usual(rounding: Rounding) -> Shape {
        Shape::of(LANE, 64, rounding.requests)
    }

    fn of(group: usize, lanes: usize, requests: f64) -> Shape {
        // Fuller buckets overflow their group and let too much through; emptier ones waste lanes.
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
