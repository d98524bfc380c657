//! Includes the *circuits*: the small tables of certificates as straight-line code. The build script writes
//! them; see `tables/circuit.rs`.
//!
//! A *box* is a small square of sums, and a *segment* is a run of consecutive places in its sorted order. A
//! *certificate* is a set of comparisons that proves what one segment holds. Each comparison is an *axis*, and
//! its *outcome* says which side is larger. A circuit works on many boxes at once, in *planes*: arrays of
//! vectors with one bit for each box.

#![allow(unused_imports, reason = "a build may have no small table")]

use crate::dominance::{PLANE_VECTORS, Plane};
use crate::simd::Simd;

/// A circuit takes one plane for each outcome of each axis. It writes one plane for each bit of the packed
/// order, except for bits that no certificate sets. It returns the plane of the *complete* boxes: those that
/// passed a certificate in every segment.
pub(super) type Circuit<S> = fn(S, &[Plane<S>], &mut [Plane<S>; 64]) -> Plane<S>;

include!(concat!(env!("OUT_DIR"), "/circuits.rs"));

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{Backend, InstructionSet, with_simd, words};
    use crate::tables::{self, Table, layout};
    use proptest::{prelude::*, test_runner::RngSeed};
    use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

    /// Computes each box's order and whether the box is complete, first by `table`'s circuit and then by its
    /// certificates one by one. The outcomes are random, so most belong to no real box. Returns `None` if the
    /// table has no circuit.
    fn both_ways<S: Simd>(simd: S, table: &Table, seed: u64) -> Option<[Vec<(u64, bool)>; 2]> {
        let circuit = circuit::<S>((table.box_size(), table.segment_size()))?;
        let (axes, empty) = (layout::axes(table.unpacked()), [simd.zero(); PLANE_VECTORS]);
        let mut outcomes = vec![empty; 2 * axes.len()];
        Xoshiro256PlusPlus::seed_from_u64(seed).fill_bytes(bytemuck::cast_slice_mut(&mut outcomes));
        let mut bits = [empty; 64];
        let complete = circuit(simd, &outcomes, &mut bits);
        let has = |plane: &Plane<S>, place: usize| {
            words::<_, u8>(plane)[place / 8] >> (place % 8) & 1 == 1
        };
        let compiled = |place: usize| {
            let order = (0..64).map(|bit| u64::from(has(&bits[bit], place)) << bit);
            (order.sum(), has(&complete, place))
        };
        let read = |place: usize| {
            let passes = |test: &layout::Test| {
                let axis = axes.iter().position(|&axis| axis == test.axis()).unwrap();
                has(&outcomes[2 * axis + usize::from(test.row_wins)], place)
            };
            let (mut order, mut segments) = (0, 0_u64);
            for certificate in table
                .unpacked()
                .iter()
                .filter(|one| one.tests.iter().all(passes))
            {
                segments |= 1 << certificate.first_rank;
                for (rank, cell) in (certificate.first_rank..).zip(&certificate.chain) {
                    order |= u64::from(4 * cell.row + cell.column) << (4 * rank);
                }
            }
            (order, segments.count_ones() as usize == table.segments())
        };
        let boxes = || 0..8 * size_of::<Plane<S>>();
        Some([boxes().map(compiled).collect(), boxes().map(read).collect()])
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn each_circuit_does_what_its_table_says(seed: u64) {
            for backend in InstructionSet::ALL.iter().filter_map(|&set| Backend::of(set)) {
                for table in tables::compiled() {
                    match with_simd!(backend, simd => both_ways(simd, table, seed)) {
                        Some([compiled, read]) => prop_assert!(compiled == read, "{table:?} on {backend:?}"),
                        None => prop_assert!(table.certificates() > tables::get(4, 2).map_or(0, Table::certificates), "{table:?} has no circuit"),
                    }
                }
            }
        }
    }
}
