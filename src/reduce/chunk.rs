//! A chunk of partial sums as an engine wants it: sorted, with equal sums merged.

use super::partial_sums::Entry;
use super::span::Span;
use crate::number::Word;
use bitvec::prelude::*;

/// Bits of a [`Presence`] for each entry; about one stranger in this many gets through.
const BITS_PER_ENTRY: usize = 16;

pub(super) struct Chunk<W> {
    pub values: Vec<W>,
    /// Each value's weight; or, if the entries are not weighed, all their codes.
    pub payloads: Vec<i64>,
    /// Where each value's codes start.
    starts: Vec<u32>,
}

impl<W: Word> Chunk<W> {
    pub fn new(entries: &mut [Entry<W>], is_weighed: bool) -> Self {
        entries.sort_unstable_by(|one, other| one.0.cmp(&other.0));
        let (values, payloads) = (
            Vec::with_capacity(entries.len()),
            Vec::with_capacity(entries.len()),
        );
        let mut sums = Chunk {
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

/// A one-hash Bloom filter over sums. For a window it holds them without their low bits, so that
/// the partners of a sum have at most two different keys.
pub(super) struct Presence<'a, W> {
    bits: BitVec,
    hash_shift: u32,
    window: &'a Span<W>,
    dropped: usize,
}

impl<'a, W: Word> Presence<'a, W> {
    pub fn of(entries: &[Entry<W>], window: &'a Span<W>) -> Self {
        let length = (entries.len() * BITS_PER_ENTRY).next_power_of_two().max(64);
        let mut presence = Presence {
            bits: bitvec![0; length],
            hash_shift: 64 - length.ilog2(),
            window,
            dropped: window.high.minus(&window.low).bits(),
        };
        for (sum, _) in entries {
            let place = presence.place(sum);
            presence.bits.set(place, true);
        }
        presence
    }

    #[inline(always)]
    fn place(&self, sum: &W) -> usize {
        let hash = match self.dropped {
            0 => sum.hash(),
            dropped => sum.shifted_down(dropped).hash(),
        };
        (hash >> self.hash_shift) as usize
    }

    /// The `entries` that may reach the window with one of the filter's sums.
    pub fn partners(&self, entries: &[Entry<W>]) -> Vec<Entry<W>> {
        let has = |end: &W, sum: &W| self.bits[self.place(&end.minus(sum))];
        let Span { low, high } = self.window;
        // A loop of its own keeps the window's tests away from the exact target, which is commoner.
        match self.dropped {
            0 => kept(entries, |sum| {
                self.bits[(low.minus(sum).hash() >> self.hash_shift) as usize]
            }),
            _ => kept(entries, |sum| has(low, sum) || has(high, sum)),
        }
    }
}

fn kept<W: Word>(entries: &[Entry<W>], is_kept: impl Fn(&W) -> bool) -> Vec<Entry<W>> {
    let mut kept = Vec::new();
    for entry in entries {
        if is_kept(&entry.0) {
            kept.push(entry.clone());
        }
    }
    kept
}
