//! A Bloom filter that drops most of the partial sums with no partner, so that few are sorted.
//!
//! Each sum sets two bits of one word, chosen by its hash. For a window the filter holds sums without
//! their low bits, so that the partners of a sum have at most two different hashes.

use super::partial_sums::Entry;
use super::span::Span;
use crate::number::Word;

/// With at most this many sums to a word, about one stranger in sixty gets through.
const SUMS_PER_WORD: usize = 4;
/// Bits that choose a bit of a word.
const BIT_CHOICE: u32 = u64::BITS.ilog2();

pub(super) struct Presence<'a, W> {
    /// Their number is a power of two.
    words: Vec<u64>,
    /// Leaves the top of a hash: the choice of a word and of two bits.
    hash_shift: u32,
    window: &'a Span<W>,
    /// The low bits that sums lose.
    dropped: usize,
}

impl<'a, W: Word> Presence<'a, W> {
    pub fn of(entries: &[Entry<W>], window: &'a Span<W>) -> Self {
        let length = entries.len().div_ceil(SUMS_PER_WORD).next_power_of_two();
        let mut presence = Presence {
            words: Vec::new(),
            hash_shift: u64::BITS - length.ilog2() - 2 * BIT_CHOICE,
            window,
            dropped: window.high.minus(&window.low).bits(),
        };
        let mut words = vec![0; length];
        for (sum, _) in entries {
            let (word, bits) = presence.place(&sum.shifted_down(presence.dropped));
            words[word] |= bits;
        }
        presence.words = words;
        presence
    }

    /// The word for a sum that has lost its low bits, and its two bits there.
    #[inline(always)]
    fn place(&self, key: &W) -> (usize, u64) {
        let top = key.quick_hash() >> self.hash_shift;
        let bit = |choice: u64| 1 << (choice % u64::from(u64::BITS));
        (
            (top >> (2 * BIT_CHOICE)) as usize,
            bit(top) | bit(top >> BIT_CHOICE),
        )
    }

    #[inline(always)]
    fn has(&self, key: &W) -> bool {
        let (word, bits) = self.place(key);
        self.words[word] & bits == bits
    }

    /// The `entries` that may reach the window with one of the filter's sums.
    pub fn partners(&self, entries: &[Entry<W>]) -> Vec<Entry<W>> {
        let Span { low, high } = self.window;
        let reaches = |end: &W, sum: &W| self.has(&end.minus(sum).shifted_down(self.dropped));
        // A loop of its own keeps the window's tests away from the exact target, which is commoner.
        match self.dropped {
            0 => kept(entries, |sum| self.has(&low.minus(sum))),
            _ => kept(entries, |sum| reaches(low, sum) | reaches(high, sum)),
        }
    }
}

/// Tests a block of entries before it copies any, so that no branch waits for a test.
#[inline(always)]
fn kept<W: Word>(entries: &[Entry<W>], is_kept: impl Fn(&W) -> bool) -> Vec<Entry<W>> {
    const BLOCK: usize = 256;
    let (mut kept, mut places) = (Vec::new(), [0_u8; BLOCK]);
    for block in entries.chunks(BLOCK) {
        let mut count = 0;
        for (place, (sum, _)) in block.iter().enumerate() {
            places[count % BLOCK] = place as u8;
            count += usize::from(is_kept(sum));
        }
        kept.extend(
            places[..count]
                .iter()
                .map(|&place| block[usize::from(place)].clone()),
        );
    }
    kept
}
