//! A table's certificates as dominance queries, with what each writes into a box's order.
//!
//! Every test of a certificate is an outcome on an axis: one row difference against one column
//! difference. The certificates use the same few axes, so they share one recursion.

use super::order::Packing;
use crate::dominance::{Axis, AxisOutcome, Queries};
use crate::sorting::PlainSort;
use crate::tables::{Table, layout, layout::Certificate, layout::Test};
use std::collections::BTreeMap;

/// What a certificate says about a box that passes it.
pub(super) struct Claim {
    pub first_rank: u8,
    /// The bits that its segment sets in the box's order.
    pub bits: Vec<u16>,
}

pub(crate) struct Certificates {
    pub packing: Packing,
    pub(super) queries: Queries,
    /// One for each query, by ascending first rank.
    pub(super) claims: Vec<Claim>,
    /// The tests of all of them.
    pub(super) tests: usize,
}

impl Certificates {
    pub fn of(table: &Table) -> Certificates {
        let mut all = Vec::from_iter(table.unpacked());
        // Loops over equally many tests follow each other, so their ends are predicted.
        all.plain_sort_by_key(|certificate| (certificate.first_rank, certificate.tests.len()));
        let axes = layout::axes(table.unpacked());
        let numbers: BTreeMap<[u8; 2], usize> = axes.iter().copied().zip(0..).collect();
        let outcomes = |certificate: &&Certificate| {
            let outcome = |test: &Test| AxisOutcome::new(numbers[&test.axis()], test.row_wins);
            let mut outcomes: Vec<AxisOutcome> = certificate.tests.iter().map(outcome).collect();
            outcomes.plain_sort();
            outcomes
        };
        let axis = |&[red, blue]: &[u8; 2]| Axis {
            red: red.into(),
            blue: blue.into(),
        };
        let claim = |certificate: &&Certificate| Claim {
            first_rank: certificate.first_rank,
            bits: certificate.order_bits(table.box_size() as u8),
        };
        Certificates {
            packing: Packing::of(table),
            queries: Queries {
                axes: axes.iter().map(axis).collect(),
                outcomes: all.iter().map(outcomes).collect(),
            },
            claims: all.iter().map(claim).collect(),
            tests: all.iter().map(|certificate| certificate.tests.len()).sum(),
        }
    }
}
