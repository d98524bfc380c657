//! The sieve, which rules out most pairs of a *pivot* and a *row* (values of two of the lists) by their residues. One
//! *step* tests one pivot against a *pass*: up to 64 rows, one in each *lane* (byte) of the vectors.
//!
//! A *request* is a sum of a row and a pivot that a value of the third list needs. Rows, pivots and requests are in
//! *buckets* by their residue modulo a prime, so a pair can only match the requests of one bucket. A *group* is the
//! rows of a pass that share a bucket, and a *stretch* is a run of neighbouring buckets of pivots. A *field* is a
//! residue modulo one of a few small numbers. Each request is assigned to one of its bucket's eight *slots*, the bits
//! of a table entry.
//!
//! For each field, the row's residue plus the pivot's is looked up in the bucket's table. The entry marks the slots
//! with a request that agrees in this field. A pair is a *candidate* if some slot survives the AND over all fields.

use super::arrangement::{Arrangement, PivotBucket};
use super::pass::{Indices, Pass};
use super::shape::{FEW_FIELDS, MANY_FIELDS, MAX_FIELDS, MAX_LANES, vectors};
use crate::number::add_residues;
use crate::simd::{Backend, LANE, Simd, with_simd};
use std::hint::black_box;

/// A pivot, and rows that may make a solution with it.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidate {
    pub pivot_bucket: u32,
    pub pivot: u32,
    /// A bit for each lane.
    pub lanes: u64,
}

/// Some buckets of a stretch, and the stretch's offsets, which say where to load each pivot's table indices from.
type PivotBuckets<'a> = (&'a [PivotBucket], &'a [[u16; MAX_FIELDS]]);

/// For each group of a pass, the tables of its bucket of requests.
type Tables<'a> = [&'a [u8]; MAX_LANES / LANE];

impl Pass {
    /// Writes the candidates among `pivots` to the front of `out`, which has room for every pivot, and returns their
    /// number. `is_crowded` says that candidates are so frequent that a branch on finding one would be unpredictable.
    pub fn sieve(
        &self,
        (backend, arrangement): (Backend, &Arrangement),
        pivots: PivotBuckets,
        is_crowded: bool,
        out: &mut [Candidate],
    ) -> usize {
        macro_rules! sieve {
            ($fields:expr, $is_crowded:expr) => {
                with_simd!(backend, simd => self.sieve_by::<_, $fields, $is_crowded>(simd, arrangement, pivots, out))
            };
        }
        match (arrangement.shape.fields, is_crowded) {
            (MANY_FIELDS, true) => sieve!(MANY_FIELDS, true),
            (MANY_FIELDS, false) => sieve!(MANY_FIELDS, false),
            (_, true) => sieve!(FEW_FIELDS, true),
            (_, false) => sieve!(FEW_FIELDS, false),
        }
    }

    #[inline(always)]
    fn sieve_by<S: Simd, const FIELDS: usize, const IS_CROWDED: bool>(
        &self,
        simd: S,
        arrangement: &Arrangement,
        pivots: PivotBuckets,
        out: &mut [Candidate],
    ) -> usize {
        if S::WIDE_TABLE > LANE && arrangement.shape.group > LANE {
            self.steps::<S, FIELDS, IS_CROWDED, true>(simd, arrangement, pivots, out)
        } else {
            self.steps::<S, FIELDS, IS_CROWDED, false>(simd, arrangement, pivots, out)
        }
    }

    #[inline(always)]
    fn steps<S: Simd, const FIELDS: usize, const IS_CROWDED: bool, const IS_WIDE: bool>(
        &self,
        simd: S,
        arrangement: &Arrangement,
        (buckets, offsets): PivotBuckets,
        out: &mut [Candidate],
    ) -> usize {
        let mut found = 0;
        let mut step = Step::<S, FIELDS, IS_WIDE> {
            simd,
            indices: &self.indices,
            tables: [[simd.zero(); 2]; FIELDS],
        };
        // Each group's tables, shifted so that one index serves all groups.
        let size = (FIELDS + 1) * if IS_WIDE { S::BYTES } else { LANE };
        let (modulus, first) = (arrangement.moduli.buckets, self.buckets[0]);
        let mut shifted: Tables = [&[]; _];
        for (shifted, bucket) in shifted.iter_mut().zip(self.buckets) {
            *shifted = &arrangement.tables[bucket.saturating_sub(first) as usize * size..]
                [..modulus as usize * size];
        }
        for bucket in buckets {
            let start = add_residues(bucket.number, first, modulus) as usize * size;
            let mut requests = shifted;
            for tables in &mut requests {
                *tables = &tables[start..start + size];
            }
            for field in 0..FIELDS {
                step.tables[field] = step.gather(requests, field);
            }
            let offsets = &offsets[bucket.pivots.start as usize..bucket.pivots.end as usize];
            let mut keep = |number: usize, lanes: u64| {
                out[found] = Candidate {
                    pivot_bucket: bucket.number,
                    pivot: bucket.first + number as u32,
                    lanes: lanes & self.used,
                };
                found += usize::from(lanes != 0);
            };
            if IS_CROWDED {
                for (number, offsets) in offsets.iter().enumerate() {
                    keep(number, step.used(step.slots(offsets)));
                }
                continue;
            }
            // The tables of this many fields leave enough registers for only one pivot at a time.
            if FIELDS == MANY_FIELDS {
                for (number, offsets) in offsets.iter().enumerate() {
                    let slots = step.slots(offsets);
                    if !simd.is_zero(simd.or(slots[0], slots[vectors::<S>() - 1])) {
                        keep(number, step.lanes(slots, requests, offsets));
                    }
                }
                continue;
            }
            // Two pivots share one test for surviving slots, since nearly all pivots have none.
            let (pairs, last) = offsets.as_chunks::<2>();
            for (number, [one, other]) in pairs.iter().enumerate() {
                if !simd.is_zero(simd.or(step.either(one), step.either(other))) {
                    // The slots are worked out again here, so that the usual path need not keep them in registers.
                    for (number, offsets) in (2 * number..).zip(black_box([one, other])) {
                        let slots = step.slots(offsets);
                        keep(number, step.lanes(slots, requests, offsets));
                    }
                }
            }
            if let [last] = last
                && !simd.is_zero(step.either(last))
            {
                keep(
                    2 * pairs.len(),
                    step.lanes(step.slots(last), requests, last),
                );
            }
        }
        found
    }
}

/// The rows of a pass and their tables for one bucket of pivots.
struct Step<'a, S: Simd, const FIELDS: usize, const IS_WIDE: bool> {
    simd: S,
    indices: &'a Indices,
    /// The tables of all fields but the last, kept in registers.
    tables: [[S::Vector; 2]; FIELDS],
}

impl<S: Simd, const FIELDS: usize, const IS_WIDE: bool> Step<'_, S, FIELDS, IS_WIDE> {
    /// The groups' tables for one field, each in its group's lanes.
    #[inline(always)]
    fn gather(&self, requests: Tables, field: usize) -> [S::Vector; 2] {
        if IS_WIDE {
            return [self.simd.load(&requests[0][field * S::BYTES..]); 2];
        }
        let mut tables = [self.simd.zero(); 2];
        for (part, vector) in tables.iter_mut().enumerate().take(vectors::<S>()) {
            let mut lanes = [&[0; LANE]; 4];
            for (lane, table) in lanes.iter_mut().enumerate().take(S::LANES) {
                *table = &requests[part * S::LANES + lane].as_chunks().0[field];
            }
            *vector = self.simd.join_lanes(lanes);
        }
        tables
    }

    /// Keeps only those of each row's `slots` that agree with the row plus the pivot in one more field.
    #[inline(always)]
    fn narrow(&self, slots: &mut [S::Vector; 2], tables: &[S::Vector; 2], offset: u16) {
        for part in 0..vectors::<S>() {
            let sums = self
                .simd
                .load(&self.indices.0[usize::from(offset) + part * S::BYTES..]);
            let agreeing = if IS_WIDE || S::WIDE_TABLE == LANE {
                self.simd.lookup_wide(tables[part], sums)
            } else {
                self.simd.lookup(tables[part], sums)
            };
            slots[part] = self.simd.and(slots[part], agreeing);
        }
    }

    /// Each row's slots that agree in all fields but the last.
    #[inline(always)]
    fn slots(&self, offsets: &[u16; MAX_FIELDS]) -> [S::Vector; 2] {
        let mut slots = [self.simd.splat32(u32::MAX); 2];
        for (tables, &offset) in self.tables.iter().zip(offsets) {
            self.narrow(&mut slots, tables, offset);
        }
        slots
    }

    #[inline(always)]
    fn either(&self, offsets: &[u16; MAX_FIELDS]) -> S::Vector {
        let slots = self.slots(offsets);
        self.simd.or(slots[0], slots[vectors::<S>() - 1])
    }

    /// A bit for each row with a slot that also agrees in the last field.
    #[inline(always)]
    fn lanes(
        &self,
        mut slots: [S::Vector; 2],
        requests: Tables,
        offsets: &[u16; MAX_FIELDS],
    ) -> u64 {
        let last = self.gather(requests, FIELDS);
        self.narrow(&mut slots, &last, offsets[FIELDS]);
        self.used(slots)
    }

    /// A bit for each row that has a slot left.
    #[inline(always)]
    fn used(&self, slots: [S::Vector; 2]) -> u64 {
        let mut lanes = 0;
        for (part, &slots) in slots.iter().enumerate().take(vectors::<S>()) {
            lanes |= self.simd.nonzero_bytes(slots) << (part * S::BYTES);
        }
        lanes
    }
}
