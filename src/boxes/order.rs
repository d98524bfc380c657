//! Describes how the sorted order of a box's cells is packed into `u64` words.
//!
//! A *box* holds the g × g sums of g rows and g columns, its *cells*. A cell's *rank* is its place in sorted
//! order. The words are cut into *fields* of equal width, lowest bits first, and field r names the cell of rank
//! r. A *segment* is s consecutive ranks.
//!
//! Fields `i·s..(i+1)·s` are segment i, so the words hold both the partition into segments and each segment's
//! permutation. A field has the cell's row in its upper half and its column in its lower half: 2 + 2 bits up to
//! g = 4, where a whole box is one word, and 4 + 4 bits beyond.

use crate::tables::{Table, layout::cell_bits};

#[derive(Clone, Debug)]
pub(crate) struct Packing {
    pub g: usize,
    pub s: usize,
    pub cells: usize,
    pub field_bits: usize,
    pub words: usize,
    /// How many ranks each probe of a binary search may advance. The first strides find the segment, the next
    /// ones find the cell within it, and a last stride of 1 decides whether that cell is below the target too.
    pub strides: Vec<u8>,
}

impl Packing {
    pub fn of(table: &Table) -> Packing {
        let (g, s, cells) = (table.box_size(), table.segment_size(), table.cells());
        let field_bits = cell_bits(g as u8);
        let halvings = |count: usize| {
            (0..count.next_power_of_two().ilog2())
                .rev()
                .map(|power| 1 << power)
        };
        let strides = halvings(table.segments())
            .map(|segments: usize| segments * s)
            .chain(halvings(s))
            .chain([1]);
        let strides = strides.map(|stride| stride as u8).collect();
        Packing {
            g,
            s,
            cells,
            field_bits,
            words: (cells * field_bits).div_ceil(64),
            strides,
        }
    }

    pub fn segments(&self) -> usize {
        self.cells.div_ceil(self.s)
    }
}

/// The row and column of the cell with this rank.
#[inline(always)]
pub(super) fn unpack(order: &[u64], field_bits: usize, rank: usize) -> (usize, usize) {
    let (bit, half) = (rank * field_bits, field_bits / 2);
    let field = (order[if field_bits == 4 { 0 } else { bit / 64 }] >> (bit % 64)) as usize;
    let mask = (1 << half) - 1;
    (field >> half & mask, field & mask)
}
