//! Turns 64 planes, each with one bit of many boxes' words, into those words.

use crate::dominance::Plane;
use crate::simd::Simd;

/// Words in the widest vector.
pub(super) const MOST_WORDS: usize = 8;

/// For each word of vector `part` of the planes, the words of its 64 boxes.
///
/// Three rounds of shifts make bytes out of eight planes' bits, and three of interleaving make words out
/// of eight such bytes. That leaves box `place` where it belongs if it had the bit `bit_of(place)`.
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
        // A lane of vector `pair` has the words of the two boxes from that pair of the lane's bytes.
        for pair in 0..8 {
            let lanes: &[[u64; 2]] = bytemuck::cast_slice(&pairs[pair..=pair]);
            for lane in 0..S::LANES {
                words[2 * lane + pair / 4].as_chunks_mut().0[4 * bit + pair % 4] = lanes[lane];
            }
        }
    }
}

/// In each byte's 8 × 8 matrix of bits, swaps the off-diagonal quadrants of the squares of side `2 * APART`.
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
