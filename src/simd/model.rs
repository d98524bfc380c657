//! Defines what each vector operation means, in plain code on arrays of 64 bytes.
//!
//! A *back end* implements the same operations for one instruction set. A *lane* is 16 bytes of a vector.
//!
//! Tests compare every back end with this model. The AVX-512 back end, which few test machines can run, is also
//! compared with the model at first use. With the `avx512-model` feature, the model stands in for AVX-512 on a
//! processor that lacks it.

use super::operations::{LANE, Simd, binary_operations};
use bytemuck::{Pod, bytes_of, cast};
use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::array::from_fn;

type Bytes = [u8; 64];
/// A vector is held as 64-bit words, so that it is aligned for every type of element.
type Vector = [u64; 8];

/// The number of pairs of random vectors on which `agrees` tries each operation.
const TRIALS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Model;

fn each<T: Pod, const N: usize>(one: Vector, other: Vector, operation: fn(T, T) -> T) -> Vector {
    let (one, other): ([T; N], [T; N]) = (cast(one), cast(other));
    cast::<[T; N], _>(from_fn(|place| operation(one[place], other[place])))
}

fn look_up(tables: Vector, indices: Vector, entries: usize) -> Vector {
    let (tables, indices): (Bytes, Bytes) = (cast(tables), cast(indices));
    cast::<Bytes, _>(from_fn(|place| match usize::from(indices[place]) {
        128.. if entries == LANE => 0,
        index => tables[place / entries * entries..][..entries][index],
    }))
}

/// In each lane, takes eight bytes of `one` and of `other` in turns, starting at byte `first`.
fn interleave(one: Vector, other: Vector, first: usize) -> Vector {
    let both: [Bytes; 2] = cast([one, other]);
    cast::<Bytes, _>(from_fn(|place| {
        both[place % 2][place / LANE * LANE + first + place % LANE / 2]
    }))
}

impl Simd for Model {
    type Vector = Vector;
    const WIDE_TABLE: usize = 64;

    binary_operations! {
        and(a, b) = each::<u64, 8>(a, b, |a, b| a & b);
        or(a, b) = each::<u64, 8>(a, b, |a, b| a | b);
        xor(a, b) = each::<u64, 8>(a, b, |a, b| a ^ b);
        add8(a, b) = each::<u8, 64>(a, b, u8::wrapping_add);
        sub8(a, b) = each::<u8, 64>(a, b, u8::wrapping_sub);
        greater8(a, b) = each::<i8, 64>(a, b, |a, b| -i8::from(a > b));
        unsigned_min8(a, b) = each::<u8, 64>(a, b, u8::min);
        interleave_low8(a, b) = interleave(a, b, 0);
        interleave_high8(a, b) = interleave(a, b, LANE / 2);
        add16(a, b) = each::<i16, 32>(a, b, i16::wrapping_add);
        sub16(a, b) = each::<i16, 32>(a, b, i16::wrapping_sub);
        min16(a, b) = each::<i16, 32>(a, b, i16::min);
        max16(a, b) = each::<i16, 32>(a, b, i16::max);
        greater16(a, b) = each::<i16, 32>(a, b, |a, b| -i16::from(a > b));
        add32(a, b) = each::<i32, 16>(a, b, i32::wrapping_add);
        sub32(a, b) = each::<i32, 16>(a, b, i32::wrapping_sub);
        greater32(a, b) = each::<i32, 16>(a, b, |a, b| -i32::from(a > b));
        lookup(tables, indices) = look_up(tables, indices, LANE);
        lookup_wide(table, indices) = look_up(table, indices, Self::WIDE_TABLE);
    }

    fn join_lanes(self, lanes: [&[u8; LANE]; 4]) -> Vector {
        cast(lanes.map(|lane| *lane))
    }

    fn equal_elements32(self, one: Vector, other: Vector) -> u64 {
        let (one, other): ([u32; 16], [u32; 16]) = (cast(one), cast(other));
        (0..16).fold(0, |bits, place| {
            bits | u64::from(one[place] == other[place]) << place
        })
    }

    fn splat32(self, value: u32) -> Vector {
        cast([value; 16])
    }

    fn shift_left64(self, vector: Vector, bits: u32) -> Vector {
        vector.map(|word| word << bits)
    }

    fn shift_right64(self, vector: Vector, bits: u32) -> Vector {
        vector.map(|word| word >> bits)
    }

    fn nonzero_bytes(self, vector: Vector) -> u64 {
        let bytes: Bytes = cast(vector);
        (0..64).fold(0, |bits, place| {
            bits | u64::from(bytes[place] != 0) << place
        })
    }
}

/// Applies every operation to two vectors, and joins the results. Only the first `bytes` bytes of each vector
/// count, so that the model can be compared with a narrower back end.
fn results<S: Simd>(simd: S, [one, other]: &[Bytes; 2], bytes: usize, table: usize) -> Vec<u8> {
    let (a, b) = (simd.load(one), simd.load(other));
    let lanes = one.as_chunks::<LANE>().0;
    let bits = u32::from(other[0] % 64);
    let vectors = [
        simd.join_lanes([&lanes[3], &lanes[0], &lanes[2], &lanes[1]]),
        simd.splat32(u32::from_le_bytes([one[0], one[1], one[2], one[3]])),
        simd.splat16(u16::from_le_bytes([one[0], one[1]])),
        simd.splat8(one[0]),
        simd.and(a, b),
        simd.or(a, b),
        simd.xor(a, b),
        simd.add8(a, b),
        simd.sub8(a, b),
        simd.greater8(a, b),
        simd.greater8(a, a),
        simd.unsigned_min8(a, b),
        simd.interleave_low8(a, b),
        simd.interleave_high8(a, b),
        simd.add16(a, b),
        simd.sub16(a, b),
        simd.min16(a, b),
        simd.max16(a, b),
        simd.greater16(a, b),
        simd.greater16(a, a),
        simd.add32(a, b),
        simd.sub32(a, b),
        simd.greater32(a, b),
        simd.greater32(a, a),
        simd.shift_left64(a, bits),
        simd.shift_right64(a, bits),
        simd.lookup(a, simd.and(b, simd.splat8(0x8f))),
        if table == S::WIDE_TABLE {
            simd.lookup_wide(a, simd.and(b, simd.splat8(table as u8 - 1)))
        } else {
            simd.lookup(a, simd.and(b, simd.splat8(table as u8 - 1)))
        },
    ];
    let mut single = [0_u8; 64];
    single[usize::from(one[0]) % bytes] = other[0];
    let sparse = simd.and(a, simd.splat8(0x81));
    let nonzero = simd.nonzero_bytes(sparse) & u64::MAX >> (64 - bytes);
    let greater = simd.true_bytes(simd.greater16(a, b)) & u64::MAX >> (64 - bytes);
    let equal = simd.equal_elements32(a, simd.or(a, simd.and(b, simd.splat32(0x100))));
    let equal = equal & u64::MAX >> (64 - bytes / 4);
    let tests = [simd.load(&single), simd.zero()].map(|vector| u8::from(simd.is_zero(vector)));
    let kept = u64::from(u16::from_le_bytes([other[1], other[2]])) & u64::MAX >> (64 - bytes / 4);
    let compressed = simd.compress32(a, kept);
    (vectors.iter().flat_map(|vector| &bytes_of(vector)[..bytes]))
        .chain(&bytes_of(&compressed)[..4 * kept.count_ones() as usize])
        .chain(&nonzero.to_le_bytes())
        .chain(&greater.to_le_bytes())
        .chain(&equal.to_le_bytes())
        .chain(&tests)
        .copied()
        .collect()
}

/// Whether every operation of `simd` gives what the model gives.
pub(super) fn agrees<S: Simd>(simd: S) -> bool {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    (0..TRIALS).all(|_| {
        let mut inputs = [[0; 64]; 2];
        rng.fill_bytes(inputs.as_flattened_mut());
        results(simd, &inputs, S::BYTES, S::WIDE_TABLE)
            == results(Model, &inputs, S::BYTES, S::WIDE_TABLE)
    })
}

#[cfg(test)]
mod tests {
    use crate::simd::{Backend, InstructionSet, with_simd};

    #[test]
    fn every_back_end_agrees_with_the_model() {
        for set in InstructionSet::ALL.iter().filter(|set| set.is_available()) {
            let backend = Backend::of(*set).unwrap();
            assert!(with_simd!(backend, simd => super::agrees(simd)), "{set}");
        }
    }

    /// Without this test, an AVX-512 back end that disagreed with the model would silently drop out of all tests.
    #[test]
    #[cfg(target_arch = "x86_64")]
    fn avx512_passes_its_check_where_the_processor_has_it() {
        use crate::simd::x86::Avx512;
        assert_eq!(Avx512::detect_and_check(), Avx512::detect());
    }
}
