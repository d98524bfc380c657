//! The AVX2 sieve: each of 64 sums is looked up in a whole bucket of columns by five byte shuffles.
//!
//! A value has five 6-bit fields of its hash, each additive up to a carry. A bucket of columns
//! becomes five tables, indexed by a field's top four bits; an entry has a bit for each of eight
//! slots that holds a column wanting that field. A sum is a candidate if one slot survives the AND of
//! all five. The rows' indices are made beforehand for all 64 values of a pivot's field, so the inner
//! loop only loads, shuffles and ANDs.

#![allow(unsafe_code)]

use super::buckets::Buckets;
use super::sieve::{Candidate, GROUP, GROUPS, Group, Meeting, Sieve};
use crate::number::Word;
use crate::simd::Avx2;
use std::{arch::x86_64::*, mem::transmute};

/// Tables for a bucket. Two vectors of each stay in registers; with four, false candidates abound.
const FIELDS: usize = 5;
const FIELD_VALUES: usize = 64;
const LANES: usize = GROUP * GROUPS;
/// A shuffle gives zero for this index.
const UNUSED_LANE: u8 = 0x80;

fn fields<W: Word>(value: &W) -> [u8; FIELDS] {
    let hash = value.hash();
    std::array::from_fn(|field| (hash >> (58 - 6 * field)) as u8 % FIELD_VALUES as u8)
}

/// The table index for a sum of fields.
#[inline(always)]
fn index(sum: u8) -> u8 {
    sum % FIELD_VALUES as u8 / 4
}

pub(super) struct ShuffleSieve {
    /// Each pivot's fields, times four: offsets into [`Indices`] in units of eight bytes.
    pivots: Vec<[u8; FIELDS]>,
    tables: Vec<[[u8; GROUP]; FIELDS]>,
}

/// By field, then by half of the lanes, then by the pivot's field.
pub(super) struct Indices([[[__m256i; FIELD_VALUES]; 2]; FIELDS]);

impl Default for Indices {
    fn default() -> Self {
        // SAFETY: any bit pattern is a valid vector.
        unsafe { std::mem::zeroed() }
    }
}

impl ShuffleSieve {
    pub fn new<W: Word>(_: Avx2, pivots: &Buckets<W>, columns: &Buckets<W>, target: &W) -> Self {
        let table = |(_, places)| {
            let mut tables = [[0; GROUP]; FIELDS];
            for (slot, column) in (0..8).cycle().zip::<&[W]>(&columns.values[places]) {
                for (table, wanted) in tables.iter_mut().zip(fields(&target.minus(column))) {
                    table[usize::from(index(wanted))] |= 1 << slot;
                    table[usize::from(index(wanted.wrapping_sub(1)))] |= 1 << slot;
                }
            }
            tables
        };
        let pivots = pivots
            .values
            .iter()
            .map(|pivot| fields(pivot).map(|field| 4 * field))
            .collect();
        ShuffleSieve {
            pivots,
            tables: columns.iter().map(table).collect(),
        }
    }

    #[target_feature(enable = "avx2")]
    fn sieve_avx2<const IS_CROWDED: bool>(
        &self,
        indices: &Indices,
        meetings: &[Meeting],
        candidates: &mut Vec<Candidate>,
    ) {
        for (meeting, Meeting { pivots, columns }) in (0..).zip(meetings) {
            let buckets = columns.map(|bucket| &self.tables[bucket as usize]);
            let mut tables = [[_mm256_setzero_si256(); 2]; FIELDS];
            for (field, halves) in tables.iter_mut().enumerate() {
                for (half, table) in halves.iter_mut().enumerate() {
                    let (low, high) = (&buckets[2 * half][field], &buckets[2 * half + 1][field]);
                    // SAFETY: each is 16 readable bytes, and the loads need no alignment.
                    *table =
                        unsafe { _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast()) };
                }
            }
            let offsets = &self.pivots[pivots.start as usize..pivots.end as usize];
            candidates.reserve(offsets.len());
            let spare = candidates.spare_capacity_mut();
            let mut found = 0;
            for (pivot, offsets) in (pivots.start..).zip(offsets) {
                let mut slots = [_mm256_set1_epi8(-1); 2];
                for field in 0..FIELDS {
                    for half in 0..2 {
                        let choices = indices.0[field][half].as_ptr().cast::<u64>();
                        // SAFETY: `new` made each offset four times a number below `FIELD_VALUES`, so
                        // this is one whole vector of `choices`.
                        let lanes =
                            unsafe { _mm256_load_si256(choices.add(offsets[field].into()).cast()) };
                        slots[half] = _mm256_and_si256(
                            slots[half],
                            _mm256_shuffle_epi8(tables[field][half], lanes),
                        );
                    }
                }
                let either = _mm256_or_si256(slots[0], slots[1]);
                let is_candidate = _mm256_testz_si256(either, either) == 0;
                if IS_CROWDED || is_candidate {
                    let empty = |slots| {
                        u64::from(_mm256_movemask_epi8(_mm256_cmpeq_epi8(
                            slots,
                            _mm256_setzero_si256(),
                        )) as u32)
                    };
                    spare[found].write(Candidate {
                        meeting,
                        pivot,
                        rows: !(empty(slots[1]) << 32 | empty(slots[0])),
                    });
                    found += usize::from(is_candidate);
                }
            }
            // SAFETY: the first `found` spare places were just written. A push in the loop could
            // call the allocator, which would move the tables out of their registers.
            unsafe { candidates.set_len(candidates.len() + found) };
        }
    }
}

impl Sieve for ShuffleSieve {
    type Lanes = Box<Indices>;

    fn load<W: Word>(&self, groups: &[Group], rows: &[W], indices: &mut Box<Indices>) {
        let (mut row_fields, mut unused) = ([[0; LANES]; FIELDS], [UNUSED_LANE; LANES]);
        for (number, group) in groups.iter().enumerate() {
            for (lane, row) in (GROUP * number..).zip(&rows[group.places.clone()]) {
                unused[lane] = 0;
                row_fields
                    .iter_mut()
                    .zip(fields(row))
                    .for_each(|(lanes, field)| lanes[lane] = field);
            }
        }
        // SAFETY: a sieve is made only with an `Avx2` token.
        unsafe { fill(indices, &row_fields, &unused) }
    }

    fn sieve(
        &self,
        indices: &Box<Indices>,
        meetings: &[Meeting],
        is_crowded: bool,
        candidates: &mut Vec<Candidate>,
    ) {
        let sieve = if is_crowded {
            Self::sieve_avx2::<true>
        } else {
            Self::sieve_avx2::<false>
        };
        // SAFETY: a sieve is made only with an `Avx2` token.
        unsafe { sieve(self, indices, meetings, candidates) }
    }
}

/// Works out [`index`] for every row and every value of a pivot's field.
#[target_feature(enable = "avx2")]
fn fill(indices: &mut Indices, row_fields: &[[u8; LANES]; FIELDS], unused: &[u8; LANES]) {
    // SAFETY: both types are 32 bytes, of which any pattern is valid.
    let vector = |lanes: &[u8; LANES], half: usize| unsafe {
        transmute::<[u8; 32], __m256i>(lanes.as_chunks().0[half])
    };
    for (halves, rows) in indices.0.iter_mut().zip(row_fields) {
        for (half, choices) in halves.iter_mut().enumerate() {
            let (mut sums, unused) = (vector(rows, half), vector(unused, half));
            for choice in choices {
                let index = _mm256_and_si256(_mm256_srli_epi16::<2>(sums), _mm256_set1_epi8(15));
                *choice = _mm256_or_si256(index, unused);
                sums = _mm256_add_epi8(sums, _mm256_set1_epi8(1));
            }
        }
    }
}
