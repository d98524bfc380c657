//! Turns the pairs that dominance reporting finds into the boxes' packed orders.
//!
//! A leaf gives, for each certificate, a plane with one bit for each box that passes. That plane is
//! ORed into one plane for each bit that the certificate's segment sets. Plane `b` then holds bit
//! `b` of every box's order, and transposing 64 planes gives each box its word.

use super::certificates::Certificates;
use crate::dominance::{Batch, PLANE_VECTORS, Plane, Reporter};
use crate::simd::{Simd, words};
use crate::stats::Counters;

pub(super) struct OrderWriter<'a> {
    pub certificates: &'a Certificates,
    pub column_blocks: usize,
    /// By row block, then column block, then word.
    pub orders: &'a mut [u64],
    pub counters: &'a mut Counters,
}

impl Reporter for OrderWriter<'_> {
    #[inline(always)]
    fn report<S: Simd>(&mut self, simd: S, batch: &Batch<S>, planes: &mut Vec<Plane<S>>) {
        let (claims, box_words) = (&self.certificates.claims, self.certificates.packing.words);
        let empty = [simd.zero(); PLANE_VECTORS];
        planes.clear();
        planes.resize(64 * box_words, empty);
        let (mut segment, mut covered, mut tests) = (0, empty, 0);
        for &(query, outcomes) in batch.queries {
            let (claim, passing) = (&claims[query], batch.passing(simd, outcomes));
            tests += outcomes.len();
            if claim.first_rank != segment {
                self.counters.dominating_pairs += ones::<S>(covered);
                (segment, covered) = (claim.first_rank, empty);
            }
            for part in 0..PLANE_VECTORS {
                debug_assert!(
                    simd.is_zero(simd.and(covered[part], passing[part])),
                    "a box passed two certificates for one segment"
                );
                covered[part] = simd.or(covered[part], passing[part]);
            }
            for &bit in &claim.bits {
                let plane = &mut planes[usize::from(bit)];
                for part in 0..PLANE_VECTORS {
                    plane[part] = simd.or(plane[part], passing[part]);
                }
            }
        }
        self.counters.dominating_pairs += ones::<S>(covered);
        self.counters.certificate_tests += (tests * batch.pairs()) as u64;
        for (word, planes) in planes.as_chunks_mut::<64>().0.iter_mut().enumerate() {
            transpose::<S, 8>(simd, planes);
            transpose::<S, 1>(simd, planes);
            for (place, row, columns) in batch.words() {
                let strip = row as usize * self.column_blocks * box_words;
                let strip = &mut self.orders[strip + word..];
                for (plane, &column) in planes.iter().zip(columns) {
                    strip[column as usize * box_words] = words(plane)[place];
                }
            }
        }
    }
}

#[inline(always)]
fn ones<S: Simd>(plane: Plane<S>) -> u64 {
    let words: &[u64] = words(&plane);
    words.iter().map(|word| u64::from(word.count_ones())).sum()
}

/// Half of the transposition of the 64 × 64 bit matrix at each word of the planes.
///
/// A transposition swaps the off-diagonal quadrants of squares of side 64, 32, and so on down to 2.
/// Eight planes `STRIDE` apart stay in registers for three of those six rounds.
#[inline(always)]
fn transpose<S: Simd, const STRIDE: usize>(simd: S, planes: &mut [Plane<S>; 64]) {
    for group in 0..8 {
        let first = if STRIDE == 1 { 8 * group } else { group };
        #[allow(
            clippy::needless_range_loop,
            reason = "`part` indexes within each plane"
        )]
        for part in 0..PLANE_VECTORS {
            let mut rows = [simd.zero(); 8];
            for (row, vector) in rows.iter_mut().enumerate() {
                *vector = planes[first + STRIDE * row][part];
            }
            swap_quadrants::<S, STRIDE, 4>(simd, &mut rows);
            swap_quadrants::<S, STRIDE, 2>(simd, &mut rows);
            swap_quadrants::<S, STRIDE, 1>(simd, &mut rows);
            for (row, vector) in rows.into_iter().enumerate() {
                planes[first + STRIDE * row][part] = vector;
            }
        }
    }
}

#[inline(always)]
fn swap_quadrants<S: Simd, const STRIDE: usize, const APART: usize>(
    simd: S,
    rows: &mut [S::Vector; 8],
) {
    let width = (STRIDE * APART) as u32;
    let low_bits = simd.load(&[u64::MAX / ((1 << width) + 1); 8]);
    for pair in 0..4 {
        let upper = pair / APART * 2 * APART + pair % APART;
        let moved = simd.shift_right64(rows[upper], width);
        let swapped = simd.and(simd.xor(moved, rows[upper + APART]), low_bits);
        rows[upper + APART] = simd.xor(rows[upper + APART], swapped);
        rows[upper] = simd.xor(rows[upper], simd.shift_left64(swapped, width));
    }
}
