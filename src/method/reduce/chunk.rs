//! A *chunk* is as many partial sums (sums of some of the terms) as are held at once, in the form that a search
//! engine wants: sorted, with equal sums merged.
//!
//! A count needs only the total *weight* of each distinct sum, which is the number of ways to make it. A list needs
//! the tuples of indices that make the sum, and each of those is kept as its *code*, a number with one digit for each
//! term.

use super::partial_sums::Entry;
use crate::number::Word;

pub(crate) struct Chunk<W> {
    pub values: Vec<W>,
    /// For a count, the weight of each value. For a list, the codes of all tuples, in the order of their
    /// values.
    pub payloads: Vec<i64>,
    /// For a list, where each value's codes start among the payloads.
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
                // The order of equal sums is the order of the output, so it must not depend on the standard
                // library's sort.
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
