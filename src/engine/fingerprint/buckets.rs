//! Chooses moduli that suit the input, computes the values' residues, and sorts a list into buckets.
//!
//! Residues are taken of a value's *quotient*: the value divided by a power of two (often 1) and rounded down. A
//! quotient's *print* has three parts. Its *bucket* is its residue modulo a prime that is chosen for the input, its
//! *fields* are its residues modulo a few small numbers, and its *tag* is its residue modulo a 31-bit prime.

use super::shape::{MAX_FIELDS, Shape};
use crate::number::{Word, crowding, spreading_prime};
use crate::simd::LANE;
use crate::sorting::PlainSort;
use std::ops::Range;

/// The most values on which a field's modulus is tested for spreading them evenly.
const SAMPLE: usize = 128;
/// The moduli for the fields, pairwise coprime and best first: narrow ones for tables of 16 entries, and wide ones
/// for larger tables. A residue indexes a table modulo the table's size, so a good modulus is at or just below a
/// multiple of that size. A small modulus is also quicker, since indices are prepared for each of its residues.
const NARROW_MODULI: [u8; 11] = [16, 31, 15, 47, 29, 43, 13, 61, 59, 53, 41];
const WIDE_MODULI: [u8; 11] = [64, 63, 61, 59, 55, 53, 47, 43, 41, 37, 31];
/// The modulus of a value's tag. It is a prime, and small enough that the sum of two residues fits in 32 bits.
pub(super) const TAG_MODULUS: u32 = (1 << 31) - 1;

#[derive(Clone, Copy)]
pub(super) struct Moduli {
    pub buckets: u32,
    pub fields: [u8; MAX_FIELDS],
    /// For each field, 2^64 divided by its modulus, rounded up. Multiplying by this replaces a division.
    inverses: [u64; MAX_FIELDS],
}

/// A quotient's residues.
#[derive(Clone, Copy)]
struct Print {
    bucket: u32,
    /// A longer residue, which tells the values of one bucket apart.
    tag: u32,
    fields: [u8; MAX_FIELDS],
}

fn next_residue(residue: u32, modulus: u32) -> u32 {
    (residue + 1) * u32::from(residue + 1 < modulus)
}

impl Moduli {
    pub fn choose<W: Word>(columns: &[W], shape: Shape) -> Moduli {
        let buckets = spreading_prime(columns, (columns.len() as f64 / shape.load).max(2.0) as u32);
        let mut fields = if shape.group == LANE {
            NARROW_MODULI
        } else {
            WIDE_MODULI
        };
        let sample = || columns.iter().step_by(columns.len().div_ceil(SAMPLE));
        fields.plain_sort_by_key(|&modulus| {
            u32::from(modulus) == buckets || crowding(sample(), modulus.into()) > 1.6
        });
        Moduli {
            buckets,
            fields: std::array::from_fn(|field| fields[field]),
            inverses: std::array::from_fn(|field| u64::MAX / u64::from(fields[field]) + 1),
        }
    }

    #[inline(always)]
    fn print<W: Word>(&self, quotient: &W) -> Print {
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
    fn next(&self, print: Print) -> Print {
        Print {
            bucket: next_residue(print.bucket, self.buckets),
            tag: next_residue(print.tag, TAG_MODULUS),
            fields: std::array::from_fn(|field| {
                next_residue(print.fields[field].into(), self.fields[field].into()) as u8
            }),
        }
    }
}

/// Prints, sorted by bucket. An index into this order is called a *place*.
pub(super) struct Buckets {
    starts: Vec<u32>,
    /// The prints' tags, followed by [`Buckets::SPARE_TAGS`] more, so that vectors can be read from any place.
    pub tags: Vec<u32>,
    pub fields: Vec<[u8; MAX_FIELDS]>,
    /// Each print's *owner*: the index of the run that it came from, among the runs given to `new`.
    pub owners: Vec<u32>,
}

impl Buckets {
    pub const SPARE_TAGS: usize = 32;

    /// Sorts the prints of `runs` into buckets. A run is consecutive quotients, given as the first and their number.
    /// The runs are read twice, so that the unsorted prints need no memory of their own.
    pub fn new<W: Word>(runs: impl Iterator<Item = (W, u32)> + Clone, moduli: &Moduli) -> Buckets {
        // Bucket b is counted at index b + 2. Index b + 1 then serves as its write position, and ends up as the start
        // of bucket b + 1.
        let mut starts = vec![0; moduli.buckets as usize + 2];
        for (first, count) in runs.clone() {
            let mut bucket = first.residue(moduli.buckets);
            for _ in 0..count {
                starts[bucket as usize + 2] += 1;
                bucket = next_residue(bucket, moduli.buckets);
            }
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut buckets = Buckets {
            starts,
            tags: vec![0; total as usize + Buckets::SPARE_TAGS],
            fields: vec![[0; MAX_FIELDS]; total as usize],
            owners: vec![0; total as usize],
        };
        for ((first, count), owner) in runs.zip(0..) {
            let mut print = moduli.print(&first);
            buckets.push(print, owner);
            for _ in 1..count {
                print = moduli.next(print);
                buckets.push(print, owner);
            }
        }
        buckets.starts.pop();
        buckets
    }

    #[inline(always)]
    fn push(&mut self, print: Print, owner: u32) {
        let end = &mut self.starts[print.bucket as usize + 1];
        let place = *end as usize;
        *end += 1;
        self.tags[place] = print.tag;
        self.fields[place] = print.fields;
        self.owners[place] = owner;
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

impl Group {
    /// Splits the group into its first `length` places (or all, if it has fewer) and the rest.
    pub fn split(self, length: usize) -> [Group; 2] {
        let Group { bucket, places } = self;
        let cut = places.end.min(places.start + length as u32);
        [places.start..cut, cut..places.end].map(|places| Group { bucket, places })
    }
}
