//! Moduli that suit the input, fingerprints, and lists laid out by residue.

use super::shape::{MAX_FIELDS, Shape};
use crate::number::Word;
use crate::simd::LANE;
use std::ops::Range;
use tfhe_ntt::prime::is_prime64;

/// Primes tried for the buckets, in a fixed sequence, before the best of them is taken.
const ATTEMPTS: usize = 8;
/// Values on which a field's modulus is tried.
const SAMPLE: usize = 128;
/// Moduli for the fields, coprime, best first. A residue indexes a table modulo the table's size,
/// so a good modulus is just below a multiple of that.
const NARROW_MODULI: [u8; 11] = [16, 31, 47, 29, 45, 61, 43, 59, 53, 41, 37];
const WIDE_MODULI: [u8; 11] = [64, 63, 61, 59, 55, 53, 47, 43, 41, 37, 31];
/// The modulus of a value's tag: a prime, and two residues add up within 32 bits.
pub(super) const TAG_MODULUS: u32 = (1 << 31) - 1;

#[derive(Clone, Copy)]
pub(super) struct Moduli {
    pub buckets: u32,
    pub fields: [u8; MAX_FIELDS],
    /// For each field, 2^64 over its modulus, rounded up. A product with it replaces a division.
    inverses: [u64; MAX_FIELDS],
}

/// A quotient's residues.
#[derive(Clone, Copy, Default)]
pub(super) struct Print {
    pub bucket: u32,
    /// A longer residue, which picks the column out of a bucket.
    pub tag: u32,
    pub fields: [u8; MAX_FIELDS],
}

/// The pairs of values with the same residue, over the number that chance would give.
fn crowding<'a, W: Word>(values: impl Iterator<Item = &'a W>, modulus: u32) -> f64 {
    let (mut loads, mut pairs, mut count) = (vec![0_u32; modulus as usize], 0_u64, 0.0);
    for value in values {
        let load = &mut loads[value.residue(modulus) as usize];
        (pairs, count) = (pairs + u64::from(*load), count + 1.0);
        *load += 1;
    }
    pairs as f64 * f64::from(modulus) / (count * count / 2.0)
}

impl Moduli {
    /// Multiples of one prime, or a progression, crowd the residues of a few moduli but not the next.
    pub fn choose<W: Word>(columns: &[W], shape: Shape) -> Moduli {
        let first = (columns.len() as f64 / shape.load).max(2.0) as u32;
        let mut best = (f64::INFINITY, first);
        let primes = (first..).filter(|&candidate| is_prime64(candidate.into()));
        for modulus in primes.take(ATTEMPTS) {
            let crowding = crowding(columns.iter(), modulus);
            if crowding < best.0 {
                best = (crowding, modulus);
            }
            if crowding < 1.25 {
                break;
            }
        }
        let mut fields = if shape.group == LANE {
            NARROW_MODULI
        } else {
            WIDE_MODULI
        };
        let sample = || columns.iter().step_by(columns.len().div_ceil(SAMPLE));
        fields.sort_by_cached_key(|&modulus| {
            u32::from(modulus) == best.1 || crowding(sample(), modulus.into()) > 1.6
        });
        Moduli {
            buckets: best.1,
            fields: std::array::from_fn(|field| fields[field]),
            inverses: std::array::from_fn(|field| u64::MAX / u64::from(fields[field]) + 1),
        }
    }

    pub fn print<W: Word>(&self, quotient: &W) -> Print {
        let mut fields = [0; MAX_FIELDS];
        // One long division serves four fields.
        for some in [0..4, 4..MAX_FIELDS] {
            let moduli = self.fields[some.clone()]
                .iter()
                .map(|&modulus| u32::from(modulus));
            let residue = u64::from(quotient.residue(moduli.product()));
            for field in some {
                let fraction = residue.wrapping_mul(self.inverses[field]);
                fields[field] =
                    ((u128::from(fraction) * u128::from(self.fields[field])) >> 64) as u8;
            }
        }
        Print {
            bucket: quotient.residue(self.buckets),
            tag: quotient.residue(TAG_MODULUS),
            fields,
        }
    }

    /// The print of the next larger quotient.
    pub fn next(&self, print: Print) -> Print {
        let step = |residue: u32, modulus: u32| (residue + 1) * u32::from(residue + 1 < modulus);
        Print {
            bucket: step(print.bucket, self.buckets),
            tag: step(print.tag, TAG_MODULUS),
            fields: std::array::from_fn(|field| {
                step(print.fields[field].into(), self.fields[field].into()) as u8
            }),
        }
    }
}

/// Prints by bucket. An index into them is a place.
pub(super) struct Buckets {
    starts: Vec<u32>,
    /// Followed by [`Buckets::SPARE_TAGS`] more, so that vectors can be read from any place.
    pub tags: Vec<u32>,
    pub fields: Vec<[u8; MAX_FIELDS]>,
    /// The number that came with each print.
    pub owners: Vec<u32>,
}

impl Buckets {
    pub const SPARE_TAGS: usize = 32;

    pub fn new(prints: &[(Print, u32)], modulus: u32) -> Buckets {
        let mut starts = vec![0; modulus as usize + 1];
        for (print, _) in prints {
            starts[print.bucket as usize] += 1;
        }
        let mut end = 0;
        for start in &mut starts {
            end += *start;
            *start = end;
        }
        let mut buckets = Buckets {
            starts,
            tags: vec![0; prints.len() + Buckets::SPARE_TAGS],
            fields: vec![[0; MAX_FIELDS]; prints.len()],
            owners: vec![0; prints.len()],
        };
        for (print, owner) in prints.iter().rev() {
            let start = &mut buckets.starts[print.bucket as usize];
            *start -= 1;
            let place = *start as usize;
            buckets.tags[place] = print.tag;
            buckets.fields[place] = print.fields;
            buckets.owners[place] = *owner;
        }
        buckets
    }

    #[inline(always)]
    pub fn places(&self, bucket: u32) -> Range<u32> {
        self.starts[bucket as usize]..self.starts[bucket as usize + 1]
    }

    /// Each bucket's number and places.
    pub fn iter(&self) -> impl Iterator<Item = Group> {
        (0..self.starts.len() as u32 - 1).map(|bucket| Group {
            bucket,
            places: self.places(bucket),
        })
    }
}

/// Neighbouring places of one bucket.
#[derive(Clone)]
pub(super) struct Group {
    pub bucket: u32,
    pub places: Range<u32>,
}
