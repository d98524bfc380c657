//! Transposes a matrix of bits, to give each box the 64-bit word that holds its order.
//!
//! A *box* is a small square of sums, whose sorted order is packed into words. The orders of many boxes are
//! computed at once, in *planes*. A plane is a few vectors with one bit for each box, and plane `b` holds bit
//! `b` of every box's word. This file gathers each box's 64 bits from the 64 planes. A *lane* is 16 bytes of a
//! vector.

use crate::dominance::Plane;
use crate::simd::Simd;

/// The number of 64-bit words in the widest vector.
pub(super) const MOST_WORDS: usize = 8;

/// Transposes vector number `part` of the 64 planes. Each 64-bit word of that vector covers 64 boxes, and the
/// matching entry of `words` receives the words of those boxes.
///
/// Three rounds of shifts gather a box's bits from eight planes into a byte, and three rounds of interleaving
/// gather eight such bytes into a word. The box that had bit `bit_of(place)` in the planes ends up at index
/// `place`. `bit_of` is in `dominance/prefixes.rs`.
#[inline(always)]
pub(super) fn transpose<S: Simd>(
    simd: S,
    planes: &[Plane<S>; 64],
    part: usize,
    words: &mut [[u64; 64]; MOST_WORDS],
) {
    let mut bytes = [[simd.zero(); 8]; 8];
    for byte in 0..8 {
        let mut rows = [simd.zero(); 8];
        for bit in 0..8 {
            rows[bit] = planes[8 * byte + bit][part];
        }
        swap_quadrants::<S, 4>(simd, &mut rows);
        swap_quadrants::<S, 2>(simd, &mut rows);
        swap_quadrants::<S, 1>(simd, &mut rows);
        for bit in 0..8 {
            bytes[bit][byte] = rows[bit];
        }
    }
    for (bit, &bytes) in bytes.iter().enumerate() {
        let pairs = interleave(simd, interleave(simd, interleave(simd, bytes)));
        // Each lane of vector `pair` now holds the words of two boxes: those whose bits were in bytes
        // `2 * pair` and `2 * pair + 1` of the same lane of the planes.
        for pair in 0..8 {
            let lanes: &[[u64; 2]] = bytemuck::cast_slice(&pairs[pair..=pair]);
            for lane in 0..S::LANES {
                words[2 * lane + pair / 4].as_chunks_mut().0[4 * bit + pair % 4] = lanes[lane];
            }
        }
    }
}

/// Does one round of transposing the 8 × 8 matrices of bits that the eight `rows` form at each byte position.
/// It swaps the off-diagonal quadrants of each square of side `2 * APART`.
#[inline(always)]
fn swap_quadrants<S: Simd, const APART: usize>(simd: S, rows: &mut [S::Vector; 8]) {
    let low_bits = simd.splat8(u8::MAX / ((1 << APART) + 1));
    for pair in 0..4 {
        let upper = pair / APART * 2 * APART + pair % APART;
        let moved = simd.shift_right64(rows[upper], APART as u32);
        let swapped = simd.and(simd.xor(moved, rows[upper + APART]), low_bits);
        rows[upper + APART] = simd.xor(rows[upper + APART], swapped);
        rows[upper] = simd.xor(rows[upper], simd.shift_left64(swapped, APART as u32));
    }
}

/// Takes bytes from the first four vectors and the last four in turns.
#[inline(always)]
fn interleave<S: Simd>(simd: S, rows: [S::Vector; 8]) -> [S::Vector; 8] {
    let mut mixed = rows;
    for row in 0..4 {
        mixed[2 * row] = simd.interleave_low8(rows[row], rows[row + 4]);
        mixed[2 * row + 1] = simd.interleave_high8(rows[row], rows[row + 4]);
    }
    mixed
}
