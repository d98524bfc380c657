//! Comparing cells with targets on 16-bit keys, a vector of them at once.
//!
//! A value's key is its bits from some place up, and wraps. A cell's key is its row's plus its
//! column's, which is the key of its sum or one less. The key of the box's first cell is taken off
//! before comparing, and the place is chosen so that no box with its run spans 2^16 keys. If two are not
//! near each other, they have given the exact answer; otherwise the caller goes on with the values.

use super::runs::{Blocks, Runs, span};
use crate::number::Word;
use crate::simd::{Simd, words};
use std::ops::{ControlFlow, Range};

/// Added to a number, makes a signed comparison order it as an unsigned one.
const BIAS: u16 = 0x8000;

/// How one tile's values become keys.
#[derive(Clone, Copy)]
pub(crate) struct KeyScale {
    shift: usize,
    /// The signed number that a box's first cell is moved to. Its run has room on both sides.
    pub first_cell: u16,
    /// A key that is at least another one, but less than this much above it, is near it.
    pub nearness: u16,
    /// A cell surely counts as below a target if its key is below the target's plus this.
    pub offset: i16,
}

impl KeyScale {
    pub fn for_windows<W: Word>(runs: &Runs<W>) -> KeyScale {
        let widest = |blocks: &Blocks<W>| blocks.iter().map(span).max().unwrap_or(W::ZERO);
        let spans = [
            widest(&runs.rows),
            widest(&runs.columns),
            runs.targets.width(),
        ];
        let bits = spans.iter().map(Word::bits).fold(runs.shift, usize::max);
        let mut shift = bits.saturating_sub(16);
        loop {
            let [rows, columns, width] = spans.each_ref().map(|span| span.coarse(shift));
            let bin = 1 << runs.shift.saturating_sub(shift);
            // A run's windows reach two bins and their width below the box, and three bins and their
            // width above it. Rounding adds a few keys.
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

    /// A cell that equals a bound counts as below it, so keys that drop no bits settle every rank.
    pub fn for_ranks<W: Word>(runs: &Runs<W>) -> KeyScale {
        let mut scale = KeyScale::for_windows(runs);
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
    /// How many entries are below it.
    pub ranks: V,
    /// All ones if the next entry is near it.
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

    /// Adds the ranks, and keeps what is near in either.
    #[inline(always)]
    pub fn add<S: Simd<Vector = V>>(&mut self, simd: S, other: Self) {
        self.ranks = simd.add16(self.ranks, other.ranks);
        self.near = simd.or(self.near, other.near);
    }
}

/// Finds keys among the ascending entries of a table, each in its own lane.
///
/// The entries are in eight groups, and vector `m` of the table has member `m` of each. Three probes
/// find the first group whose last member is not below the key, and then all its members are compared.
#[derive(Clone, Copy)]
pub(crate) struct Locator<S: Simd> {
    simd: S,
    nearness: S::Vector,
    /// The two bytes of the middle group's place in a lane.
    middle: S::Vector,
}

impl<S: Simd> Locator<S> {
    #[inline(always)]
    pub fn new(simd: S, nearness: u16) -> Self {
        Locator {
            simd,
            nearness: simd.splat16(nearness ^ BIAS),
            // Hidden from the compiler, which would make two instructions of one look-up.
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
        // Each 16-bit element holds the two bytes of its group's place in a lane.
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

    /// The same for a table of one `entry`, which is in every element.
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

/// A search that keys alone do not settle: some are near, or the weights are not plain.
pub(crate) struct Unsettled<'a> {
    pub column_block: usize,
    /// Those that the search took.
    pub targets: Range<usize>,
    /// The located keys' ranks, and which of them are near, as [`elements`] reads it.
    pub ranks: &'a [u16],
    pub near: u64,
}

/// Finishes on the exact values what keys leave unsettled. It is no type parameter, so that the kernels are
/// compiled once for all number types.
pub(crate) type Settle<'a> = &'a mut dyn FnMut(Unsettled) -> ControlFlow<()>;

/// The 16-bit elements that a mask with a bit for each byte marks, lowest first.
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
    /// How much more surely fits each 16-bit element of `recent`.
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

    /// No element of `ranks` is above `most`.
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
