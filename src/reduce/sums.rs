//! A chunk of partial sums as an engine wants it: sorted, with equal sums merged.

use super::half::Entry;
use crate::number::Word;
use bitvec::prelude::*;

/// Bits of a [`Presence`] for each entry; about one stranger in this many gets through.
const BITS_PER_ENTRY: usize = 16;

pub(super) struct Sums<W> {
    pub values: Vec<W>,
    /// Each value's weight; or, if the entries are not weighed, all their codes.
    pub payloads: Vec<i64>,
    /// Where each value's codes start.
    starts: Vec<u32>,
}

impl<W: Word> Sums<W> {
    pub fn new(entries: &mut [Entry<W>], is_weighed: bool) -> Self {
        entries.sort_unstable_by(|one, other| one.0.cmp(&other.0));
        let (values, payloads) = (
            Vec::with_capacity(entries.len()),
            Vec::with_capacity(entries.len()),
        );
        let mut sums = Sums {
            values,
            payloads,
            starts: vec![0],
        };
        for equal in entries.chunk_by(|one, other| one.0 == other.0) {
            let payloads = equal.iter().map(|(_, payload)| payload);
            sums.values.push(equal[0].0.clone());
            if is_weighed {
                sums.payloads.push(payloads.sum());
            } else {
                sums.payloads.extend(payloads);
                // The order of ties must not depend on the sort that this build happens to have.
                sums.payloads[sums.starts[sums.starts.len() - 1] as usize..].sort_unstable();
                sums.starts.push(sums.payloads.len() as u32);
            }
        }
        sums
    }

    pub fn codes(&self, value: u32) -> &[i64] {
        &self.payloads
            [self.starts[value as usize] as usize..self.starts[value as usize + 1] as usize]
    }
}

/// A one-hash Bloom filter over the sums of a chunk.
pub(super) struct Presence {
    bits: BitVec,
    shift: u32,
}

impl Presence {
    pub fn of<W: Word>(entries: &[Entry<W>]) -> Self {
        let length = (entries.len() * BITS_PER_ENTRY).next_power_of_two().max(64);
        let mut presence = Presence {
            bits: bitvec![0; length],
            shift: 64 - length.ilog2(),
        };
        for (sum, _) in entries {
            presence
                .bits
                .set((sum.hash() >> presence.shift) as usize, true);
        }
        presence
    }

    /// The `entries` that may make `target` with one of the chunk's sums.
    pub fn partners<W: Word>(&self, entries: &[Entry<W>], target: &W) -> Vec<Entry<W>> {
        entries
            .iter()
            .filter(|(sum, _)| self.bits[(target.minus(sum).hash() >> self.shift) as usize])
            .cloned()
            .collect()
    }
}
