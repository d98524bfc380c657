//! A chunk of partial sums as an engine wants it: sorted, with equal sums merged.

use super::partial_sums::Entry;
use crate::number::Word;

pub(crate) struct Chunk<W> {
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
