//! Partial contours. The k smallest cells of a box form a Young diagram; there are C(2g, g).

use super::layout::Cell;

/// A Young diagram in a square box, as the number of cells it takes from each row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Contour {
    pub row_lengths: Vec<u8>,
}

impl Contour {
    /// Every contour of a g × g box, the empty and the full one included.
    pub fn all(g: u8) -> Vec<Contour> {
        let mut prefixes: Vec<Vec<u8>> = vec![Vec::new()];
        for _ in 0..g {
            prefixes = prefixes
                .iter()
                .flat_map(|prefix| {
                    let longest = prefix.last().copied().unwrap_or(g);
                    (0..=longest).map(move |length| [prefix.as_slice(), &[length]].concat())
                })
                .collect();
        }
        prefixes
            .into_iter()
            .map(|row_lengths| Contour { row_lengths })
            .collect()
    }

    pub fn size(&self) -> u8 {
        self.row_lengths.iter().sum()
    }

    /// The inner corners: the largest cell inside is one of them.
    pub fn removable(&self) -> Vec<Cell> {
        let below = self.row_lengths.iter().skip(1).chain(&[0]);
        (0..)
            .zip(self.row_lengths.iter().zip(below))
            .filter(|(_, (length, below))| length > below)
            .map(|(row, (length, _))| Cell {
                row,
                column: length - 1,
            })
            .collect()
    }

    /// The outer corners: the smallest cell outside is one of them.
    pub fn addable(&self) -> Vec<Cell> {
        let side = [self.row_lengths.len() as u8];
        let above = side.iter().chain(&self.row_lengths);
        (0..)
            .zip(self.row_lengths.iter().zip(above))
            .filter(|(_, (length, above))| length < above)
            .map(|(row, (&column, _))| Cell { row, column })
            .collect()
    }

    /// This contour grown by one of its addable cells.
    pub fn with(&self, cell: Cell) -> Contour {
        let mut grown = self.clone();
        grown.row_lengths[usize::from(cell.row)] += 1;
        grown
    }
}
