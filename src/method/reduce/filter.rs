//! Drops the keys of two halves that have no partner in the other.
//!
//! One half sets a bit for each of its keys, and the other keeps only the keys whose bits are set. Then
//! they change places, with another hash, for as long as that drops most of what is left. A key with a
//! partner is never dropped.

use crate::number::add_residues;
use crate::simd::{Backend, with_simd};

/// A key is a sum's residue modulo this prime. Two of them add up within a signed element.
pub(super) const KEY_MODULUS: u32 = 1_000_000_007;
/// Bits for each key in the first round, where the table should stay in cache, and in the later ones.
const FIRST_BITS: usize = 12;
const LATER_BITS: usize = 48;
const MOST_BITS: usize = 1 << 31;
/// Keys for a window lose this many low bits, which is more than partners can differ by.
const BLUR: u32 = 3;
/// One odd multiplier for each round.
const HASHES: [u32; 6] = [
    0x9e37_79b1,
    0x85eb_ca6b,
    0xc2b2_ae35,
    0x27d4_eb2f,
    0x1656_67b1,
    0x7feb_352d,
];
/// Keys whose hashes are worked out together, in vectors.
const BLOCK: usize = 256;

#[derive(Default)]
pub(super) struct Filter {
    words: Vec<u32>,
    halves: [Survivors; 2],
}

/// What is left of one half, once it has been filtered.
#[derive(Default)]
struct Survivors {
    keys: Vec<u32>,
    places: Vec<u32>,
}

/// One round's way from a key to its bit.
#[derive(Clone, Copy)]
struct Hash {
    blur: u32,
    multiplier: u32,
    shift: u32,
}

impl Hash {
    /// The bit of each of `keys`, after `offset` is added to it.
    #[inline(always)]
    fn bits<'a>(self, keys: &[u32], offset: u32, out: &'a mut [u32; BLOCK]) -> &'a [u32] {
        for (bit, &key) in out.iter_mut().zip(keys) {
            *bit = (add_residues(key, offset, KEY_MODULUS) >> self.blur)
                .wrapping_mul(self.multiplier)
                >> self.shift;
        }
        &out[..keys.len()]
    }
}

#[inline(always)]
fn mark(words: &mut [u32], keys: &[u32], hash: Hash) {
    let last = words.len() - 1;
    let mut buffer = [0; BLOCK];
    for block in keys.chunks(BLOCK) {
        for &bit in hash.bits(block, 0, &mut buffer) {
            words[(bit / 32) as usize & last] |= 1 << (bit % 32);
        }
    }
}

/// Appends the places of the `keys` whose bit is set with one of the `offsets` added.
#[inline(always)]
fn probe<const N: usize>(
    words: &[u32],
    keys: &[u32],
    hash: Hash,
    offsets: [u32; N],
    places: &mut Vec<u32>,
) {
    let last = words.len() - 1;
    let mut buffers = [[0; BLOCK]; N];
    let mut kept = [0_u8; BLOCK];
    for (block, start) in keys.chunks(BLOCK).zip((0..).step_by(BLOCK)) {
        for (buffer, offset) in buffers.iter_mut().zip(offsets) {
            hash.bits(block, offset, buffer);
        }
        // Every place is written, and only then is it decided whether it stays, so no branch waits.
        let mut count = 0;
        for place in 0..block.len().min(BLOCK) {
            let mut is_set = 0;
            for buffer in &buffers {
                let bit = buffer[place];
                is_set |= words[(bit / 32) as usize & last] >> (bit % 32);
            }
            kept[count % BLOCK] = place as u8;
            count += (is_set & 1) as usize;
        }
        places.extend(kept[..count].iter().map(|&place| start + u32::from(place)));
    }
}

impl Filter {
    /// The ascending places of the left and the right keys that may have a partner. A left key is from 0
    /// to `spread` above its partner.
    pub fn partners(&mut self, backend: Backend, keys: [&[u32]; 2], spread: u32) -> [&[u32]; 2] {
        let mut marking = usize::from(keys[1].len() < keys[0].len());
        let mut kept = Vec::new();
        for (round, multiplier) in HASHES.into_iter().enumerate() {
            let probing = 1 - marking;
            // In the first two rounds a half that has not been filtered has all of its keys.
            let marked = if round == 0 {
                keys[marking]
            } else {
                &self.halves[marking].keys
            };
            let probed = if round < 2 {
                keys[probing]
            } else {
                &self.halves[probing].keys
            };
            if marked.is_empty() {
                return [&[], &[]];
            }
            let wanted =
                (marked.len() * LATER_BITS).min(keys[0].len().max(keys[1].len()) * FIRST_BITS);
            let bits = wanted.clamp(64, MOST_BITS).next_power_of_two();
            let hash = Hash {
                blur: if spread == 0 { 0 } else { BLUR },
                multiplier,
                shift: u32::BITS - bits.ilog2(),
            };
            let far_end = if probing == 0 {
                KEY_MODULUS - spread
            } else {
                spread
            };
            let words = &mut self.words;
            words.clear();
            words.resize(bits / 32, 0);
            kept.clear();
            with_simd!(backend, _simd => {
                mark(words, marked, hash);
                match spread {
                    0 => probe(words, probed, hash, [0], &mut kept),
                    _ => probe(words, probed, hash, [0, far_end], &mut kept),
                }
            });
            let is_settled = round > 0 && 2 * kept.len() >= probed.len();
            self.halves[probing].keep(&kept, (round < 2).then_some(keys[probing]));
            if is_settled {
                break;
            }
            marking = probing;
        }
        self.halves.each_ref().map(|half| &half.places[..])
    }
}

impl Survivors {
    /// Keeps those at the `kept` places: of `all` keys, or else of the survivors so far.
    fn keep(&mut self, kept: &[u32], all: Option<&[u32]>) {
        if let Some(all) = all {
            self.keys.clear();
            self.keys
                .extend(kept.iter().map(|&place| all[place as usize]));
            return kept.clone_into(&mut self.places);
        }
        for (to, &from) in kept.iter().enumerate() {
            self.keys[to] = self.keys[from as usize];
            self.places[to] = self.places[from as usize];
        }
        self.keys.truncate(kept.len());
        self.places.truncate(kept.len());
    }
}
