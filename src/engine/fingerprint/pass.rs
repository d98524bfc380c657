//! Prepares a *pass*: the rows that the sieve tests at once against a pivot, one row in each *lane* (byte) of its
//! vectors.
//!
//! Rows and pivots are the values of two of the lists, and the *sieve* rules out pairs of them by their residues. A
//! *bucket* holds the values with one residue modulo a prime, and a *group* is some rows of one bucket.
//!
//! For each of a few small moduli, the sieve uses a row's residue plus a pivot's as an index into a table. These
//! indices are worked out here for every residue that a pivot can have, so that the sieve only has to load them.

use super::arrangement::Arrangement;
use super::buckets::Group;
use super::shape::{MAX_FIELDS, MAX_LANES, vectors};
use crate::simd::{Backend, LANE, Simd, with_simd};

/// The table indices of all lanes, for each small modulus and each residue of a pivot. The array is long enough to
/// read all lanes from any 16-bit offset, so reading needs no bounds check.
#[repr(align(64))]
pub(super) struct Indices(pub [u8; u16::MAX as usize + 1 + MAX_LANES]);

/// Some neighbouring groups of rows, ready to meet pivots.
pub(super) struct Pass {
    pub indices: Box<Indices>,
    /// A bit for each lane that holds a row.
    pub used: u64,
    /// Each group's bucket.
    pub buckets: [u32; MAX_LANES / LANE],
    /// For each lane, its row's index among the rows in bucket order, and that row's bucket.
    pub rows: [(u32, u32); MAX_LANES],
}

impl Pass {
    pub fn new() -> Pass {
        Pass {
            indices: Box::new(Indices([0; _])),
            used: 0,
            buckets: [0; _],
            rows: [(0, 0); _],
        }
    }

    pub fn load(&mut self, backend: Backend, arrangement: &Arrangement, groups: &[Group]) {
        let mut residues = [[0; MAX_LANES]; MAX_FIELDS];
        self.used = 0;
        // Spare lanes repeat a row, so they let no pivot through the sieve that this row would not.
        for number in 0..arrangement.shape.groups_per_pass() {
            let Group { bucket, places } = &groups[number.min(groups.len() - 1)];
            let first_lane = number * arrangement.shape.group;
            self.buckets[number] = *bucket;
            if number < groups.len() {
                self.used |= u64::MAX.unbounded_shr(64 - places.len() as u32) << first_lane;
            }
            for (lane, place) in
                (first_lane..first_lane + arrangement.shape.group).zip(places.start..)
            {
                let place = place.min(places.end.saturating_sub(1));
                self.rows[lane] = (place, *bucket);
                for (lanes, residue) in residues
                    .iter_mut()
                    .zip(arrangement.rows.fields[place as usize])
                {
                    lanes[lane] = residue;
                }
            }
        }
        with_simd!(backend, simd => self.fill(simd, arrangement, &residues));
    }

    #[inline(always)]
    fn fill<S: Simd>(
        &mut self,
        simd: S,
        arrangement: &Arrangement,
        residues: &[[u8; MAX_LANES]; MAX_FIELDS],
    ) {
        let (one, entries) = (
            simd.splat8(1),
            simd.splat8(arrangement.shape.group as u8 - 1),
        );
        let mut choices = self.indices.0.chunks_exact_mut(vectors::<S>() * S::BYTES);
        for (rows, &modulus) in residues
            .iter()
            .zip(&arrangement.moduli.fields)
            .take(arrangement.shape.fields + 1)
        {
            let minus_modulus = simd.splat8(modulus.wrapping_neg());
            let mut sums = [
                simd.load(rows),
                simd.load(&rows[(vectors::<S>() - 1) * S::BYTES..]),
            ];
            for choice in choices.by_ref().take(modulus.into()) {
                for (part, sum) in sums.iter_mut().enumerate().take(vectors::<S>()) {
                    simd.store(simd.and(*sum, entries), &mut choice[part * S::BYTES..]);
                    let next = simd.add8(*sum, one);
                    *sum = simd.unsigned_min8(next, simd.add8(next, minus_modulus));
                }
            }
        }
    }
}
