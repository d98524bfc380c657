//! A table's certificates as dominance queries, with what each writes into a box's order.
//!
//! Every test of a certificate is an outcome on an axis: one row difference against one column
//! difference. The certificates use the same few axes, so they share one recursion.

use super::order::Packing;
use crate::dominance::{Axis, AxisOutcome, Queries};
use crate::sorting::PlainSort;
use crate::tables::{Table, layout::Certificate, layout::Test};
use std::{cmp::Reverse, collections::BTreeMap};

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
}

fn axis(test: &Test) -> Axis {
    Axis {
        red: test.row_pair.into(),
        blue: test.column_pair.into(),
    }
}

impl Certificates {
    pub fn of(table: &Table) -> Certificates {
        let (packing, mut all) = (Packing::of(table), Vec::from_iter(table.unpacked()));
        // Loops over equally many tests follow each other, so their ends are predicted.
        all.plain_sort_by_key(|certificate| (certificate.first_rank, certificate.tests.len()));
        let mut uses: BTreeMap<Axis, usize> = BTreeMap::new();
        for test in all.iter().flat_map(|certificate| &certificate.tests) {
            *uses.entry(axis(test)).or_default() += 1;
        }
        // A split on the most tested axis rules out the most certificates.
        let mut axes: Vec<Axis> = uses.keys().copied().collect();
        axes.plain_sort_by_key(|axis| Reverse(uses[axis]));
        let numbers: BTreeMap<Axis, usize> = axes.iter().copied().zip(0..).collect();
        let outcomes = |certificate: &&Certificate| {
            let outcome = |test: &Test| AxisOutcome::new(numbers[&axis(test)], test.row_wins);
            let mut outcomes: Vec<AxisOutcome> = certificate.tests.iter().map(outcome).collect();
            outcomes.plain_sort();
            outcomes
        };
        Certificates {
            queries: Queries {
                axes,
                outcomes: all.iter().map(outcomes).collect(),
            },
            claims: all.iter().map(|one| claim(one, &packing)).collect(),
            packing,
        }
    }
}

fn claim(certificate: &Certificate, packing: &Packing) -> Claim {
    let mut bits = Vec::new();
    for (rank, &cell) in (usize::from(certificate.first_rank)..).zip(&certificate.chain) {
        let ones = (0..packing.field_bits).filter(|bit| packing.field(cell) >> bit & 1 == 1);
        bits.extend(ones.map(|bit| (rank * packing.field_bits + bit) as u16));
    }
    Claim {
        first_rank: certificate.first_rank,
        bits,
    }
}
