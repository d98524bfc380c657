//! Compares cells with targets on 16-bit *keys*, since a vector holds four times as many keys as values.
//!
//! A *cell* is a row plus a column. A *box* holds the cells of a row block and a column block, and a *tile* is
//! a grid of boxes. A *target* is a sum that is sought, and its *window* is the range of sums that match it. A
//! box's *queue* is the targets in its range. A target's *rank* is the number of the box's cells below it.
//!
//! A value's key is 16 of its bits: those below a chosen place are dropped, and so are those above the 16.
//! In decimal terms, the key of 71,234 might be 123. A cell's key is its row's key plus its column's. That
//! is the key of their sum, or one less if the dropped bits would have carried.
//!
//! Dropping the high bits does no harm, because the key of the box's first cell is subtracted before any
//! comparison, and the place is chosen so that a box and its queue span fewer than 2^16 keys. Dropping the
//! low bits leaves a doubt only between keys that are almost equal. Those are called *near*, and the caller
//! then compares the exact values.

use super::queues::{Blocks, Queues, span};
use crate::number::Word;
use crate::simd::{Simd, words};
use std::ops::{ControlFlow, Range};

/// Adding this to two numbers makes a signed comparison order them as unsigned ones.
const BIAS: u16 = 0x8000;

/// How one tile's values become keys.
#[derive(Clone, Copy)]
pub(crate) struct KeyScale {
    shift: usize,
    /// The keys of a box and of its queue are all offset so that the box's first cell has this key. That leaves
    /// room within an `i16` for targets a little below and above the box.
    pub first_cell: u16,
    /// If a cell's key is not below a target's, but exceeds it by less than this, the two are near.
    pub nearness: u16,
    /// A cell surely counts as below a target if its key is below the target's plus this.
    pub offset: i16,
}

impl KeyScale {
    pub fn for_windows<W: Word>(queues: &Queues<W>) -> KeyScale {
        let widest = |blocks: &Blocks<W>| blocks.iter().map(span).max().unwrap_or(W::ZERO);
        let spans = [
            widest(&queues.rows),
            widest(&queues.columns),
            queues.targets.width(),
        ];
        let bits = spans.iter().map(Word::bits).fold(queues.shift, usize::max);
        let mut shift = bits.saturating_sub(16);
        loop {
            let [rows, columns, width] = spans.each_ref().map(|span| span.coarse(shift));
            let bin = 1 << queues.shift.saturating_sub(shift);
            // `below` and `above` are how far the targets of a queue can lie outside its box, in keys. `queues`
            // finds a queue by rounding sums to equal ranges called bins, so a queue may take in targets up to
            // two bins below the box and three above. Each target also has its window's width, and rounding
            // adds a few keys.
            let (below, above) = (2 * bin + width + 5, 3 * bin + width + 9);
            if below + rows + columns + above <= u16::MAX.into() {
                let carries = u16::from(shift > 0) * (1 + u16::from(spans[2] != W::ZERO));
                return KeyScale {
                    shift,
                    first_cell: BIAS.wrapping_add(below as u16),
                    nearness: 1 + width as u16 + carries,
                    offset: -i16::from(shift > 0),
                };
            }
            shift += 1;
        }
    }

    /// The scale for counting the cells up to each target. A cell that equals a target then counts as below
    /// it. If the keys drop no bits, that settles every comparison, and nothing is near.
    pub fn for_ranks<W: Word>(queues: &Queues<W>) -> KeyScale {
        let mut scale = KeyScale::for_windows(queues);
        if scale.shift == 0 {
            (scale.nearness, scale.offset) = (0, 1);
        }
        scale
    }

    #[inline(always)]
    pub fn key<W: Word>(self, value: &W) -> u16 {
        value.coarse(self.shift) as u16
    }
}

/// What [`Locator::locate`] found for each of a vector of keys.
#[derive(Clone, Copy)]
pub(crate) struct Located<V> {
    /// For each key, how many entries of the table are below it.
    pub ranks: V,
    /// For each key, all ones if the first entry that is not below the key is near it.
    pub near: V,
}

impl<V: Copy> Located<V> {
    #[inline(always)]
    pub fn none<S: Simd<Vector = V>>(simd: S) -> Self {
        Located {
            ranks: simd.zero(),
            near: simd.zero(),
        }
    }

    /// Adds the ranks of `other` to these, and marks a key as near if either result does.
    #[inline(always)]
    pub fn add<S: Simd<Vector = V>>(&mut self, simd: S, other: Self) {
        self.ranks = simd.add16(self.ranks, other.ranks);
        self.near = simd.or(self.near, other.near);
    }
}

/// Finds each key's rank among the ascending entries of a table. Each 16-byte *lane* of a vector has its
/// own table, and eight keys to locate in it.
///
/// The entries are cut into eight *groups* of neighbours, and vector `m` of the table holds member `m` of
/// every group. A binary search of three probes finds the first group whose last member is not below the
/// key. All members of that group are then compared with the key.
#[derive(Clone, Copy)]
pub(crate) struct Locator<S: Simd> {
    simd: S,
    nearness: S::Vector,
    /// The indices, for a byte look-up, of the two bytes of group 3. Every search probes that group first.
    middle: S::Vector,
}

impl<S: Simd> Locator<S> {
    #[inline(always)]
    pub fn new(simd: S, nearness: u16) -> Self {
        Locator {
            simd,
            nearness: simd.splat16(nearness ^ BIAS),
            // If the compiler saw this constant, it would replace one byte look-up by two slower shuffles.
            middle: simd.splat16(std::hint::black_box(0x0706)),
        }
    }

    #[inline(always)]
    pub fn locate<const MEMBERS: usize>(
        &self,
        table: &[S::Vector; MEMBERS],
        keys: S::Vector,
    ) -> Located<S::Vector> {
        let simd = self.simd;
        // `group` is each key's group so far, as the indices of its two bytes in a lane: 0x0100 is group 0,
        // and adding 0x0202 moves on by one group.
        let mut group = simd.splat16(0x0100);
        for stride in [4, 2, 1] {
            let probed = if stride == 4 {
                self.middle
            } else {
                simd.or(group, simd.splat16(0x0202 * (stride - 1)))
            };
            let is_below = simd.greater16(keys, simd.lookup(table[MEMBERS - 1], probed));
            group = simd.or(group, simd.and(is_below, simd.splat16(0x0202 * stride)));
        }
        let twice_the_group = simd.and(group, simd.splat16(0xff));
        let mut ranks = simd.zero();
        for _ in 0..MEMBERS / 2 {
            ranks = simd.add16(ranks, twice_the_group);
        }
        if MEMBERS % 2 == 1 {
            ranks = simd.add16(ranks, simd.shift_right64(twice_the_group, 1));
        }
        let biased = simd.xor(keys, simd.splat16(BIAS));
        let mut nearest = simd.splat16(i16::MAX as u16);
        for &members in table {
            let entry = simd.lookup(members, group);
            ranks = simd.sub16(ranks, simd.greater16(keys, entry));
            nearest = simd.min16(nearest, simd.sub16(entry, biased));
        }
        let near = simd.greater16(self.nearness, nearest);
        Located { ranks, near }
    }

    /// Does what `locate` does, for a table of one entry. Every element of `entry` holds that entry.
    #[inline(always)]
    pub fn compare(&self, entry: S::Vector, keys: S::Vector) -> Located<S::Vector> {
        let simd = self.simd;
        Located {
            ranks: simd.sub16(simd.zero(), simd.greater16(keys, entry)),
            near: simd.greater16(
                self.nearness,
                simd.sub16(entry, simd.xor(keys, simd.splat16(BIAS))),
            ),
        }
    }
}

/// A few targets of one box's queue, a *step*, that the caller must finish. Either some keys were near, so that
/// exact values must decide, or the box is not *plain*: its values do not all have the usual weight (see
/// `scales`).
pub(crate) struct Unsettled<'a> {
    pub column_block: usize,
    /// The targets of that step.
    pub targets: Range<usize>,
    /// The rank of each target, as far as keys tell. `near` marks the targets that are near a cell, in the form
    /// that [`elements`] reads.
    pub ranks: &'a [u16],
    pub near: u64,
}

/// A callback that finishes on the exact values what keys leave unsettled. It is a trait object and not a type
/// parameter, so that the vector loops are compiled once for all number types.
pub(crate) type Settle<'a> = &'a mut dyn FnMut(Unsettled) -> ControlFlow<()>;

/// The places of the 16-bit elements that are marked in `bytes`, lowest first. That mask has one bit for each
/// byte of a vector, so element 1 is bits 2 and 3.
#[inline(always)]
pub(crate) fn elements(bytes: u64) -> impl Iterator<Item = usize> {
    let mut left = bytes & 0x5555_5555_5555_5555;
    std::iter::from_fn(move || {
        let element = (left != 0).then(|| left.trailing_zeros() as usize / 2);
        left &= left.wrapping_sub(1);
        element
    })
}

/// Adds up vectors of ranks.
pub(crate) struct RankSum<S: Simd> {
    recent: S::Vector,
    /// How much can still be added to each 16-bit element of `recent` with no risk of overflow.
    room: usize,
    earlier: u64,
}

impl<S: Simd> RankSum<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        RankSum {
            recent: simd.zero(),
            room: u16::MAX.into(),
            earlier: 0,
        }
    }

    /// Adds a vector of `ranks`, none of which may be above `most`.
    #[inline(always)]
    pub fn add(&mut self, simd: S, ranks: S::Vector, most: usize) {
        if self.room < most {
            std::hint::cold_path();
            *self = RankSum {
                earlier: self.total(),
                ..RankSum::new(simd)
            };
        }
        self.recent = simd.add16(self.recent, ranks);
        self.room -= most;
    }

    #[inline(always)]
    pub fn total(&self) -> u64 {
        let recent = [self.recent];
        let recent = words::<_, u16>(&recent).iter().map(|&rank| u32::from(rank));
        self.earlier + u64::from(recent.sum::<u32>())
    }
}
