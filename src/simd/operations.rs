//! Defines the vector operations that kernels are written in.
//!
//! A *kernel* is an inner loop that works on vectors. A *back end* implements the operations for one
//! instruction set. A vector consists of one, two or four *lanes* of 16 bytes.

use bytemuck::Pod;

/// Bytes in a lane: the part of a vector that [`Simd::lookup`] treats as one table.
pub(crate) const LANE: usize = 16;

/// One back end. A value of the type is the proof that this processor can run it.
///
/// A number in a method's name is the number of bits in an element. Arithmetic wraps, comparisons are signed,
/// and a true comparison sets every bit of its element.
pub(crate) trait Simd: Copy + Send + Sync + 'static {
    type Vector: Pod + Send + Sync;
    /// Bytes in a vector: 16, 32 or 64.
    const BYTES: usize = size_of::<Self::Vector>();
    const LANES: usize = Self::BYTES / LANE;
    /// Entries in the table of [`Simd::lookup_wide`].
    const WIDE_TABLE: usize = LANE;
    /// Whether [`Simd::lookup`] is one instruction, and not one for each byte.
    const HAS_LOOKUP: bool = true;

    /// Runs `kernel` compiled for this instruction set.
    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    /// A vector from its lanes. Only the first [`Simd::LANES`] are read.
    fn join_lanes(self, lanes: [&[u8; LANE]; 4]) -> Self::Vector;
    fn splat32(self, value: u32) -> Self::Vector;

    fn and(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;
    fn or(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;
    fn xor(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;

    fn add8(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;
    fn sub8(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;
    fn greater8(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;
    fn unsigned_min8(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;

    /// In each lane, `interleave_low8` takes the first eight bytes of `one` and of `other` in turns.
    /// `interleave_high8` does the same with the last eight.
    fn interleave_low8(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;
    fn interleave_high8(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;

    fn add16(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;
    fn sub16(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;
    fn min16(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;
    fn max16(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;
    fn greater16(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;

    fn add32(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;
    fn sub32(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;
    fn greater32(self, one: Self::Vector, other: Self::Vector) -> Self::Vector;

    /// Returns a mask whose bit `i` says that `one` and `other` have the same element `i`.
    fn equal_elements32(self, one: Self::Vector, other: Self::Vector) -> u64;

    /// Moves the elements whose bits are set in `kept` to the front, in order. The rest of the result is unspecified.
    #[inline(always)]
    fn compress32(self, vector: Self::Vector, kept: u64) -> Self::Vector {
        let mut packed = [self.zero()];
        let mut count = 0;
        for (place, &element) in words::<_, u32>(&[vector]).iter().enumerate() {
            bytemuck::cast_slice_mut(&mut packed)[count] = element;
            count += (kept >> place & 1) as usize;
        }
        packed[0]
    }

    /// Both shifts bring in zeros, and `bits` must be less than 64.
    fn shift_left64(self, vector: Self::Vector, bits: u32) -> Self::Vector;
    fn shift_right64(self, vector: Self::Vector, bits: u32) -> Self::Vector;

    /// Replaces each byte of `indices` by the byte that it indexes in the same lane of `tables`. An index must
    /// be below 16, or else at least 128, in which case the result is zero.
    fn lookup(self, tables: Self::Vector, indices: Self::Vector) -> Self::Vector;

    /// Like `lookup`, but each table has [`Simd::WIDE_TABLE`] entries. Every index must be below that number.
    #[inline(always)]
    fn lookup_wide(self, tables: Self::Vector, indices: Self::Vector) -> Self::Vector {
        self.lookup(tables, indices)
    }

    /// Returns a mask whose bit `i` says that byte `i` is not zero.
    fn nonzero_bytes(self, vector: Self::Vector) -> u64;

    /// Like `nonzero_bytes`, but only for the result of a comparison, which some back ends read faster.
    #[inline(always)]
    fn true_bytes(self, comparison: Self::Vector) -> u64 {
        self.nonzero_bytes(comparison)
    }

    #[inline(always)]
    fn is_zero(self, vector: Self::Vector) -> bool {
        self.nonzero_bytes(vector) == 0
    }

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.splat32(0)
    }

    #[inline(always)]
    fn splat16(self, value: u16) -> Self::Vector {
        self.splat32(u32::from(value) * 0x1_0001)
    }

    #[inline(always)]
    fn splat8(self, value: u8) -> Self::Vector {
        self.splat32(u32::from(value) * 0x0101_0101)
    }

    #[inline(always)]
    fn splat_lane(self, lane: &[u8; LANE]) -> Self::Vector {
        self.join_lanes([lane; 4])
    }

    /// Reads a vector from the start of `elements`, which must be at least a vector long.
    #[inline(always)]
    fn load<T: Pod>(self, elements: &[T]) -> Self::Vector {
        bytemuck::pod_read_unaligned(&bytemuck::cast_slice(elements)[..Self::BYTES])
    }

    /// Writes a vector at the start of `elements`, which must have room.
    #[inline(always)]
    fn store<T: Pod>(self, vector: Self::Vector, elements: &mut [T]) {
        bytemuck::cast_slice_mut(elements)[..Self::BYTES]
            .copy_from_slice(bytemuck::bytes_of(&vector));
    }
}

/// A table that lists, for each mask of `N` bits, the places of its set bits, lowest first.
pub(super) const fn set_places<const N: usize, const SETS: usize>() -> [[u8; N]; SETS] {
    let mut table = [[0; N]; SETS];
    let mut set = 0;
    while set < SETS {
        let mut left = set;
        let mut count = 0;
        while left != 0 {
            table[set][count] = left.trailing_zeros() as u8;
            count += 1;
            left &= left - 1;
        }
        set += 1;
    }
    table
}

/// [`Simd::compress32`] for a back end of one lane, by a byte look-up.
#[inline(always)]
pub(super) fn compress_lane<S: Simd>(simd: S, vector: S::Vector, kept: u64) -> S::Vector {
    const BYTES: [[u8; LANE]; 16] = {
        let places = set_places::<4, 16>();
        let mut table = [[0; LANE]; 16];
        let mut entry = 0;
        while entry < 16 * LANE {
            let byte = entry % LANE;
            table[entry / LANE][byte] = 4 * places[entry / LANE][byte / 4] + byte as u8 % 4;
            entry += 1;
        }
        table
    };
    simd.lookup(vector, simd.load(&BYTES[kept as usize % 16]))
}

/// Vectors seen as their elements.
#[inline(always)]
pub(crate) fn words<V: Pod, T: Pod>(vectors: &[V]) -> &[T] {
    bytemuck::cast_slice(vectors)
}

/// The lane of `elements` that starts at `first`.
#[inline(always)]
pub(crate) fn lane<T: Pod>(elements: &[T], first: usize) -> &[u8; LANE] {
    let elements = &elements[first..first + LANE / size_of::<T>()];
    &bytemuck::cast_slice::<T, u8>(elements).as_chunks().0[0]
}

/// Repeats `$body` for each `$place` from zero to just below `$count`, which is at most five. The compiler
/// would often fail to unroll an ordinary loop, and would then keep the vectors in memory and not in registers.
macro_rules! unrolled {
    ($place:ident < $count:expr => $body:block) => {
        unrolled!(@each $place, $count, $body, 0 1 2 3 4)
    };
    (@each $place:ident, $count:expr, $body:block, $($value:literal)*) => {$(
        if const { $value < $count } {
            // `identity` hides the literal. Otherwise the compiler would reject an index that is out of bounds,
            // even in a repetition that never runs.
            let $place: usize = std::convert::identity($value);
            $body
        }
    )*};
}
pub(crate) use unrolled;

/// Implements operations on two vectors, each as one function of the instruction set.
macro_rules! binary_operations {
    ($($name:ident($one:ident, $other:ident) = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $one: Self::Vector, $other: Self::Vector) -> Self::Vector {
            $body
        }
    )*};
}
pub(super) use binary_operations;
