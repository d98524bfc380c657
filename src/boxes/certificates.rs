//! Turns a table's certificates into dominance queries, and notes what each one writes into a box's order.
//!
//! A *box* holds the sums of a block of rows and a block of columns, its *cells*. A cell's *rank* is its place
//! in sorted order, and a *segment* is a run of consecutive ranks. A *certificate* is a set of tests that
//! proves which cells make up one segment, and in which order. A *table* lists the certificates for one box
//! size and segment size.
//!
//! Every test compares a difference of two rows with a difference of two columns. That comparison is an *axis*,
//! and its *outcome* says which side is larger. A *query* asks for the boxes that have all outcomes of one
//! certificate. The certificates use the same few axes, so one recursive search answers all of the queries.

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
    /// The claim of each query, in ascending order of the first rank of its segment.
    pub(super) claims: Vec<Claim>,
    /// The total number of tests in all certificates.
    pub(super) tests: usize,
}

impl Certificates {
    pub fn of(table: &Table) -> Certificates {
        let mut all = Vec::from_iter(table.unpacked());
        // The certificates of each segment are sorted by their number of tests. Successive loops over tests
        // then mostly have the same length, so the processor's branch predictor foresees where each loop ends.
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

#[cfg(test)]
mod tests {
    use crate::tables::{self, layout};
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    /// The engine ORs together the segments of all certificates that hold. If two held for the same segment,
    /// the engine might not notice, so this test checks that directly.
    #[test]
    fn exactly_one_certificate_holds_for_each_segment_of_a_box() {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
        for table in tables::compiled() {
            let g = table.box_size();
            let pairs = Vec::from_iter(layout::pairs(g as u8));
            // Narrow ranges give many tied cells.
            for range in [2, 5, 30, 1 << 40].repeat(50) {
                let [rows, columns] = [0; 2].map(|_| {
                    let mut block = Vec::from_iter((0..g).map(|_| rng.random_range(0..range)));
                    block.sort_unstable();
                    block
                });
                let difference = |block: &[i64], pair: u8| {
                    let (low, high) = pairs[usize::from(pair)];
                    block[usize::from(high)] - block[usize::from(low)]
                };
                let holds = |test: &layout::Test| {
                    let [red, blue] = test.axis();
                    (difference(&rows, red) >= difference(&columns, blue)) == test.row_wins
                };
                let mut passed = Vec::from_iter(
                    table
                        .unpacked()
                        .iter()
                        .filter(|one| one.tests.iter().all(holds)),
                );
                passed.sort_by_key(|certificate| certificate.first_rank);
                let claimed = passed.iter().flat_map(|certificate| &certificate.chain);
                let claimed =
                    Vec::from_iter(claimed.map(|cell| (cell.row.into(), cell.column.into())));
                let mut sorted = Vec::from_iter((0..g * g).map(|cell| (cell / g, cell % g)));
                sorted.sort_by_key(|&(row, column)| rows[row] + columns[column]);
                assert_eq!(
                    (passed.len(), claimed),
                    (table.segments(), sorted),
                    "{table:?} on {rows:?} and {columns:?}"
                );
            }
        }
    }
}
