//! Chooses the roles of the three lists of a *tile* (a range of each input list), and the shape of the tile's boxes.
//!
//! Two lists give the *rows* and the *columns*, and the third gives the *targets*, which are sought among the
//! *cells*, the sums of a row and a column. A *box* holds the cells of a *block* of neighbouring rows and a block of
//! columns. Cells are compared on *keys*, 16 bits that stand for a value.
//!
//! The lists are interchangeable, so each takes the role that suits the gaps between its values. The densest gives
//! the columns and the sparsest the rows, which leaves few targets in each box. Where the gaps are alike a box has
//! four rows; where the rows are far apart it has one.

use crate::number::Word;
use crate::sorting::PlainSort;
use crate::sweep::Blocks;
use std::array::from_fn;

/// The numbers of rows that a box can have.
const HEIGHTS: [usize; 3] = [4, 2, 1];

/// The keys of a box's cells, row by row. They fill the widest vector.
pub(super) type BoxKeys = [u16; 32];

pub(super) struct Layout {
    /// Which of the tile's lists gives the rows, the columns and the targets.
    lists: [usize; 3],
    /// The number of rows in a box. `width` is its number of columns.
    pub height: usize,
    pub width: usize,
}

impl Layout {
    /// Chooses the layout of `lists` for boxes that hold `cells` cells.
    pub fn new<W: Word>(lists: [&[W]; 3], cells: usize) -> Layout {
        let spans = lists.map(|list| list[list.len() - 1].minus(&list[0]));
        let shift = spans
            .iter()
            .map(Word::bits)
            .fold(0, usize::max)
            .saturating_sub(f64::MANTISSA_DIGITS as usize);
        // A lone value has no gap, and counts as the sparsest.
        let gaps: [f64; 3] =
            from_fn(|list| (spans[list].coarse(shift) + 1) as f64 / (lists[list].len() - 1) as f64);
        let mut by_gap = [0, 1, 2];
        by_gap.plain_sort_by(|&one, &other| gaps[one].total_cmp(&gaps[other]));
        let [columns, targets, rows] = by_gap;
        let span = |gap: f64, values: usize| {
            if values > 1 {
                gap * (values - 1) as f64
            } else {
                0.0
            }
        };
        let box_span =
            |height: &usize| span(gaps[rows], *height) + span(gaps[columns], cells / height);
        let height = HEIGHTS
            .into_iter()
            .min_by(|one, other| box_span(one).total_cmp(&box_span(other)));
        let height = height.unwrap_or(1);
        Layout {
            lists: [rows, columns, targets],
            height,
            width: cells / height,
        }
    }

    /// Reorders one item for each of the tile's lists into the order rows, columns, targets.
    pub fn arrange<T: Copy>(&self, of_lists: [T; 3]) -> [T; 3] {
        self.lists.map(|list| of_lists[list])
    }

    /// Undoes `arrange`: puts the indices of a row, a column and a target back in the order of the tile's lists.
    #[inline(always)]
    pub fn restore(&self, arranged: [usize; 3]) -> [usize; 3] {
        let mut of_lists = [0; 3];
        for (&list, place) in self.lists.iter().zip(arranged) {
            of_lists[list] = place;
        }
        of_lists
    }

    pub fn blocks<'a, W>(&self, rows: &'a [W], columns: &'a [W]) -> [Blocks<'a, W>; 2] {
        [(rows, self.height), (columns, self.width)].map(|(values, size)| Blocks { values, size })
    }

    /// The row and the column of a cell in its box. Cells are numbered row by row.
    #[inline(always)]
    pub fn row_and_column(&self, cell: usize) -> (usize, usize) {
        (cell >> self.width.trailing_zeros(), cell & (self.width - 1))
    }

    /// For each row block, its part of a box's keys: each row's key, repeated for every cell of that row.
    pub fn spread_rows(&self, keys: &[u16]) -> Vec<BoxKeys> {
        let spread = |block: &[u16]| from_fn(|lane| [block[lane * self.height / 4]; 8]);
        keys.chunks_exact(self.height)
            .map(spread)
            .map(bytemuck::cast::<[[u16; 8]; 4], _>)
            .collect()
    }

    /// For each column block, its part of a box's keys: its `keys`, once for each row.
    pub fn spread_columns(&self, keys: &[u16]) -> Vec<BoxKeys> {
        let lanes = 4 / self.height;
        let spread = |block: &[[u16; 8]]| from_fn(|lane| block[lane & (lanes - 1)]);
        let blocks = keys.as_chunks().0.chunks_exact(lanes);
        blocks
            .map(spread)
            .map(bytemuck::cast::<[[u16; 8]; 4], _>)
            .collect()
    }
}
