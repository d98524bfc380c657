//! Drops the keys that cannot be part of a solution, before any sum is sorted or compared.
//!
//! A *key* is the sum of one half of the terms, modulo a fixed prime. Two keys are *partners* if they are equal or,
//! where a range of sums (a *window*) is accepted, differ by at most a small `slack`. The keys of a solution's two
//! halves are always partners.
//!
//! The filter is a table of bits. To *mark* a key is to set four bits of one word. A hash picks the word, and
//! each byte of the key picks one bit.
//! To *probe* is to keep the keys whose bits are all set. A key whose partner was marked is always kept,
//! and about one in a hundred of the others is kept by chance. Each *round* takes what is left, with a new hash:
//!
//! | Round | Marks | Probes | Keeps |
//! | --- | --- | --- | --- |
//! | 1 | 60,000 left keys | 60,000 right keys | 600 right keys |
//! | 2 | those 600 | 60,000 left keys | 20 left keys |
//! | 3 | those 20 | the 600 right keys | only those with a partner, as a rule |

use crate::number::add_residues;
use crate::simd::{Backend, Simd, with_simd};

/// The prime that keys are taken modulo. It is below 2^31, so the sum of two keys fits 32 bits. It is one
/// short of a multiple of `CELL`, so the last cell is nearly as long as the others.
pub(super) const KEY_MODULUS: u32 = 2_100_000_127;
/// For a window, the keys are cut into *cells* of this many neighbours, and a cell's keys are hashed alike. The slack
/// is at most 5, so a key's partners lie in at most two cells.
const CELL: u32 = 16;
/// One odd multiplier for each round's hash.
const MULTIPLIERS: [u32; 6] = [
    0x9e37_79b1,
    0x85eb_ca6b,
    0xc2b2_ae35,
    0x27d4_eb2f,
    0x1656_67b1,
    0x7feb_352d,
];
/// This many keys go through each stage of a pass together. Hashing and testing then run in vectors, and between them
/// a plain loop does nothing but fetch words.
const BLOCK: usize = 256;
/// The plain loop fetches this many words without a jump.
const GROUP: usize = 8;
/// A table with more words than this does not fit the L2 cache.
const CACHED_WORDS: usize = 1 << 18;
/// A table has at most so many words.
const MOST_WORDS: usize = 1 << 26;

#[derive(Default)]
pub(super) struct Filter {
    table: Table,
    halves: [Survivors; 2],
    /// The places that the last pass has kept.
    kept: Vec<u32>,
}

/// The keys of one half that no round has dropped, and their places among all of its keys.
#[derive(Default)]
struct Survivors {
    keys: Vec<u32>,
    places: Vec<u32>,
}

#[derive(Default)]
struct Table {
    words: Vec<u32>,
    multiplier: u32,
    /// The low bits of a key that the hash ignores.
    ignored_bits: u32,
}

/// For each key of a block: what is hashed, the place of its word in the table, its bits, and that word.
#[derive(Default)]
#[repr(align(64))]
struct Block {
    cells: [[u32; GROUP]; BLOCK / GROUP],
    indices: [[u32; GROUP]; BLOCK / GROUP],
    masks: [[u32; GROUP]; BLOCK / GROUP],
    fetched: [[u32; GROUP]; BLOCK / GROUP],
}

/// What a pass does with each key.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    Mark,
    Probe,
    /// Keeps a key if an earlier key of the same pass has set its bits.
    ProbeThenMark,
}

impl Table {
    /// Empties the table for `marked` keys, out of `all` in the larger half. Where all are marked, it has
    /// about two keys to a word and so stays in the cache. Fewer keys get more room, which lets less through.
    fn reset(&mut self, round: usize, marked: usize, all: usize, slack: u32) {
        let words = (2 * marked).min(all / 3).clamp(2, MOST_WORDS);
        self.words.clear();
        self.words.resize(words.next_power_of_two(), 0);
        self.multiplier = MULTIPLIERS[round];
        self.ignored_bits = if slack == 0 { 0 } else { CELL.ilog2() };
    }

    /// Does the `action` with each key plus each of the `offsets`. It puts into `kept` the places of the
    /// keys whose bits were set for any offset.
    fn pass(
        &mut self,
        backend: Backend,
        action: Action,
        keys: &[u32],
        offsets: &[u32],
        kept: &mut Vec<u32>,
    ) {
        kept.clear();
        with_simd!(backend, simd => self.pass_in_vectors(simd, action, keys, offsets, kept));
    }

    #[inline(always)]
    fn pass_in_vectors<S: Simd>(
        &mut self,
        simd: S,
        action: Action,
        keys: &[u32],
        offsets: &[u32],
        kept: &mut Vec<u32>,
    ) {
        let words = &mut self.words[..];
        let unused_bits = u32::BITS - words.len().ilog2();
        let Block {
            cells,
            indices,
            masks,
            fetched,
        } = &mut Block::default();
        for (block, start) in keys.chunks(BLOCK).zip((0..).step_by(BLOCK)) {
            let length = block.len();
            let mut are_set = [0_u64; BLOCK / 64];
            for &offset in offsets {
                let cells: &[u32; BLOCK] = match block.try_into() {
                    Ok(whole) if self.ignored_bits == 0 => whole,
                    _ => {
                        for (cell, &key) in cells.as_flattened_mut().iter_mut().zip(block) {
                            *cell = add_residues(key, offset, KEY_MODULUS) >> self.ignored_bits;
                        }
                        bytemuck::cast_ref(cells)
                    }
                };
                for (index, cell) in indices.as_flattened_mut().iter_mut().zip(cells) {
                    *index = cell.wrapping_mul(self.multiplier) >> unused_bits;
                }
                for lane in (0..BLOCK).step_by(S::BYTES / 4) {
                    let mask = one_bit_in_each_byte(simd, simd.load(&cells[lane..]));
                    simd.store(mask, &mut masks.as_flattened_mut()[lane..]);
                }
                // A short last block is filled up with masks that mark nothing.
                masks.as_flattened_mut()[length..].fill(0);
                if action != Action::Probe && words.len() > CACHED_WORDS {
                    // A loop that only reads waits for many words at once, and leaves them in the cache for marking.
                    let fetch = |bits: u32, &index: &u32| bits | words[index as usize];
                    std::hint::black_box(indices.as_flattened().iter().fold(0, fetch));
                }
                // The tests of the indices against the table's length keep the compiler from using gather
                // instructions here, which are slower than plain loads on most processors.
                let groups = indices.iter().zip(&*masks).zip(&mut *fetched);
                for ((indices, masks), fetched) in groups.take(length.div_ceil(GROUP)) {
                    let slots = indices.iter().zip(masks).zip(fetched);
                    match action {
                        Action::Mark => {
                            slots.for_each(|((&index, mask), _)| words[index as usize] |= mask)
                        }
                        Action::Probe => {
                            slots.for_each(|((&index, _), word)| *word = words[index as usize])
                        }
                        Action::ProbeThenMark => slots.for_each(|((&index, mask), word)| {
                            *word = words[index as usize];
                            words[index as usize] = *word | mask;
                        }),
                    }
                }
                if action == Action::Mark {
                    continue;
                }
                for (part, are_set) in are_set.iter_mut().enumerate() {
                    for lane in (0..64).step_by(S::BYTES / 4) {
                        let mask = simd.load(&masks.as_flattened()[64 * part + lane..]);
                        let bits =
                            simd.and(simd.load(&fetched.as_flattened()[64 * part + lane..]), mask);
                        *are_set |= simd.equal_elements32(bits, mask) << lane;
                    }
                }
            }
            for (mut are_set, first) in are_set.into_iter().zip((0..).step_by(64)) {
                while are_set != 0 && first + are_set.trailing_zeros() < length as u32 {
                    kept.push(start + first + are_set.trailing_zeros());
                    are_set &= are_set - 1;
                }
            }
        }
    }
}

/// Replaces each byte by a single bit, at the place that the byte's low three bits give.
#[inline(always)]
fn one_bit_in_each_byte<S: Simd>(simd: S, bytes: S::Vector) -> S::Vector {
    if S::HAS_LOOKUP {
        let bits = simd.splat_lane(&[1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0]);
        return simd.lookup(bits, simd.and(bytes, simd.splat8(7)));
    }
    // Each of the three bits rules out half of the places.
    let places_left = |bit: u8, if_clear: u8| {
        let is_set = simd.greater8(simd.and(bytes, simd.splat8(bit)), simd.zero());
        simd.xor(is_set, simd.splat8(if_clear))
    };
    simd.and(
        simd.and(places_left(1, 0x55), places_left(2, 0x33)),
        places_left(4, 0x0f),
    )
}

/// What to add to a key to reach the cells of all its partners.
fn offsets_to_partners(slack: u32) -> Vec<u32> {
    match slack {
        0 => vec![0],
        _ => vec![KEY_MODULUS - slack, slack],
    }
}

impl Filter {
    /// The ascending places of the left keys and of the right keys that may have a partner in the other half.
    pub fn partners(&mut self, backend: Backend, keys: [&[u32]; 2], slack: u32) -> [&[u32]; 2] {
        let Filter {
            table,
            halves,
            kept,
        } = self;
        let all = keys[0].len().max(keys[1].len());
        let offsets = offsets_to_partners(slack);
        let mut marking = usize::from(keys[1].len() < keys[0].len());
        for round in 0..MULTIPLIERS.len() {
            let probing = 1 - marking;
            // A half has all of its keys until it has been probed, which is in one of the first two rounds.
            let marked = match round {
                0 => keys[marking],
                _ => &halves[marking].keys,
            };
            let unprobed = (round < 2).then_some(keys[probing]);
            let probed = unprobed.unwrap_or(&halves[probing].keys);
            if marked.is_empty() {
                return [&[], &[]];
            }
            table.reset(round, marked.len(), all, slack);
            table.pass(backend, Action::Mark, marked, &[0], kept);
            table.pass(backend, Action::Probe, probed, &offsets, kept);
            let is_settled = round > 0 && 2 * kept.len() >= probed.len();
            halves[probing].keep(kept, unprobed);
            if is_settled {
                break;
            }
            marking = probing;
        }
        halves.each_ref().map(|half| &half.places[..])
    }

    /// The ascending places of the keys that may have a partner at another place among the same `keys`.
    ///
    /// Marking the keys in turn shows the later one of any two partners, since its bits are set already.
    /// Those *suspects* are then marked by themselves, and probing finds the earlier ones too.
    pub fn partners_within(&mut self, backend: Backend, keys: &[u32], slack: u32) -> &[u32] {
        let Filter {
            table,
            halves: [survivors, suspects],
            kept,
        } = self;
        let offsets = offsets_to_partners(slack);
        // If the end of a cell lies between two partners, moving both by half a cell brings them together.
        let moves = &[0, CELL / 2][..offsets.len()];
        for round in (0..MULTIPLIERS.len()).step_by(2) {
            let unprobed = (round == 0).then_some(keys);
            let probed = unprobed.unwrap_or(&survivors.keys);
            suspects.keys.clear();
            for &moved in moves {
                table.reset(round, probed.len(), keys.len(), slack);
                table.pass(backend, Action::ProbeThenMark, probed, &[moved], kept);
                let found = kept.iter().map(|&place| probed[place as usize]);
                suspects.keys.extend(found);
            }
            if suspects.keys.is_empty() {
                return &[];
            }
            table.reset(round + 1, suspects.keys.len(), keys.len(), slack);
            table.pass(backend, Action::Mark, &suspects.keys, &[0], kept);
            table.pass(backend, Action::Probe, probed, &offsets, kept);
            let is_settled = 2 * kept.len() >= probed.len();
            survivors.keep(kept, unprobed);
            if is_settled {
                break;
            }
        }
        &survivors.places
    }
}

impl Survivors {
    /// Keeps the keys at the `kept` places. Those are places among the `unprobed` keys if they are given,
    /// and otherwise among the survivors so far.
    fn keep(&mut self, kept: &[u32], unprobed: Option<&[u32]>) {
        if let Some(all) = unprobed {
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
