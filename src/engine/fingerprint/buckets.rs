//! Lists laid out by residue. Residues add exactly, so two buckets determine the third.

use crate::number::Word;
use std::ops::Range;
use tfhe_ntt::prime::is_prime64;

/// Values in an average bucket of the longest list. With more, buckets overflow their 16 lanes and
/// fingerprints match too often; with fewer, lanes stay empty.
pub(super) const LOAD: usize = 12;
/// Moduli tried, in a fixed sequence, before the best of them is taken.
const ATTEMPTS: usize = 8;

pub(super) struct Buckets<W> {
    starts: Vec<u32>,
    /// By bucket, ascending within each. An index into it is a place.
    pub values: Vec<W>,
    /// Each place's index in the list.
    pub indices: Vec<u32>,
}

fn loads<W: Word>(list: &[W], modulus: u32) -> Vec<u32> {
    let mut loads = vec![0; modulus as usize];
    for value in list {
        loads[value.residue(modulus) as usize] += 1;
    }
    loads
}

/// The first prime from `longest.len() / LOAD` on that spreads `longest` about as well as chance.
///
/// Multiples of one prime, or a progression, crowd the buckets of a few moduli but not of the next.
pub(super) fn choose_modulus<W: Word>(longest: &[W]) -> u32 {
    let first = (longest.len() / LOAD).max(2) as u32;
    let by_chance = longest.len() as u64 * (LOAD as u64 + 1);
    let mut best = (u64::MAX, first);
    for modulus in (first..)
        .filter(|&candidate| is_prime64(candidate.into()))
        .take(ATTEMPTS)
    {
        let crowding = loads(longest, modulus)
            .iter()
            .map(|&load| u64::from(load).pow(2))
            .sum();
        best = best.min((crowding, modulus));
        if crowding <= by_chance + by_chance / 4 {
            break;
        }
    }
    best.1
}

impl<W: Word> Buckets<W> {
    pub fn new(list: &[W], modulus: u32) -> Self {
        let mut starts = loads(list, modulus);
        starts.push(0);
        let mut end = 0;
        for start in &mut starts {
            end += *start;
            *start = end;
        }
        let mut indices = vec![0; list.len()];
        for (index, value) in list.iter().enumerate().rev() {
            let start = &mut starts[value.residue(modulus) as usize];
            *start -= 1;
            indices[*start as usize] = index as u32;
        }
        Buckets {
            starts,
            values: indices
                .iter()
                .map(|&index| list[index as usize].clone())
                .collect(),
            indices,
        }
    }

    #[inline(always)]
    pub fn places(&self, bucket: u32) -> Range<usize> {
        self.starts[bucket as usize] as usize..self.starts[bucket as usize + 1] as usize
    }

    /// Each bucket's number and places.
    pub fn iter(&self) -> impl Iterator<Item = (u32, Range<usize>)> {
        (0..self.starts.len() as u32 - 1).map(|bucket| (bucket, self.places(bucket)))
    }
}
