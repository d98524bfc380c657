//! Leads the search for every target through the matrix of sums, from the top right, a box at a time.
//!
//! A *cell* of the matrix is a row plus a column, and a *box* is the cells of a block of rows and a block of columns.
//! Each *pivot*, a value of the third list, gives a target. Its *contour* is the staircase between the cells below
//! that target and the others.
//!
//! A box is handled after both boxes that lead into it. Once a target is located in a box, the next box is known
//! without a *test* (a counted comparison), since the corner that decides it is one of this box's cells.

use super::blocks::{Block, Cell, SumBox};
use super::lists::{Element, HiddenLists};
use super::oracle::Counted;
use crate::sorting::PlainSort;
use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;

/// What is known of a target's place in a box's order.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// Strictly between these cells; a missing one sets no bound.
    Between(Option<Cell>, Option<Cell>),
    At(Cell),
}

impl Place {
    pub const UNKNOWN: Place = Place::Between(None, None);

    /// How a cell compares with the target, if that follows without a test.
    pub fn relation(self, sums: SumBox, cell: Cell) -> Option<Ordering> {
        match self {
            Place::At(equal) => Some(sums.compare(cell, equal)),
            Place::Between(Some(below), _) if sums.compare(cell, below).is_le() => {
                Some(Ordering::Less)
            }
            Place::Between(_, Some(above)) if sums.compare(cell, above).is_ge() => {
                Some(Ordering::Greater)
            }
            Place::Between(..) => None,
        }
    }

    /// Narrows the place, given how a cell compares with the target.
    pub fn learn(&mut self, sums: SumBox, cell: Cell, relation: Ordering) {
        if let (Place::Between(below, above), None) = (*self, self.relation(sums, cell)) {
            *self = match relation {
                Ordering::Less => Place::Between(Some(cell), above),
                Ordering::Equal => Place::At(cell),
                Ordering::Greater => Place::Between(below, Some(cell)),
            };
        }
    }

    pub fn transposed(self) -> Place {
        let flip = |(row, column): Cell| (column, row);
        match self {
            Place::Between(below, above) => Place::Between(below.map(flip), above.map(flip)),
            Place::At(cell) => Place::At(flip(cell)),
        }
    }

    /// For each row, the first column that is not known to be below the target.
    pub fn contour(self, sums: SumBox<'_>) -> impl Iterator<Item = Cell> {
        let mut column = sums.columns.len();
        (0..sums.rows.len()).map(move |row| {
            while column > 0 && self.relation(sums, (row, column - 1)) != Some(Ordering::Less) {
                column -= 1;
            }
            (row, column)
        })
    }
}

pub(super) struct BoxSearch {
    pub pivot: Element,
    /// The target's place in the box where it was last located.
    pub place: Place,
}

/// The searches that reach a box, each list ascending by pivot.
#[derive(Default)]
pub(super) struct Arrivals {
    /// The searches that come from the box above. In the first box, these are all searches.
    pub from_above: Vec<BoxSearch>,
    pub from_right: Vec<BoxSearch>,
}

pub(super) struct Matrix<'a> {
    pub lists: &'a HiddenLists,
    pub rows: &'a [Block],
    pub columns: &'a [Block],
}

/// Locates every arrival in the box of a row block and a column block.
pub(super) type Locate<'a> = &'a dyn Fn((usize, usize), &mut Arrivals, &mut Counted);

impl Matrix<'_> {
    pub fn sums(&self, (row, column): (usize, usize)) -> SumBox<'_> {
        SumBox {
            rows: &self.rows[row],
            columns: &self.columns[column],
        }
    }

    /// Returns the positions of a solution if there is one, and how many times a box was searched for a target.
    pub fn walk(&self, locate: Locate, oracle: &mut Counted) -> (Option<Vec<usize>>, u64) {
        let from_above = self.lists.ranges[2]
            .clone()
            .map(|pivot| BoxSearch {
                pivot,
                place: Place::UNKNOWN,
            })
            .collect();
        let mut waiting = BTreeMap::from([(
            (0, Reverse(self.columns.len() - 1)),
            Arrivals {
                from_above,
                from_right: Vec::new(),
            },
        )]);
        let mut visits = 0;
        while let Some(((row, Reverse(column)), mut arrivals)) = waiting.pop_first() {
            locate((row, column), &mut arrivals, oracle);
            let mut searches = arrivals.from_above;
            searches.append(&mut arrivals.from_right);
            searches.plain_sort_by_key(|search| search.pivot);
            visits += searches.len() as u64;
            let sums = self.sums((row, column));
            for search in searches {
                if let Some(witness) = self.witness(sums, &search) {
                    return (Some(witness), visits);
                }
                let corner = (sums.rows.unsampled.end - 1, sums.columns.unsampled.start);
                let goes_down = search.place.relation(sums, corner) == Some(Ordering::Less);
                if goes_down && row + 1 < self.rows.len() {
                    waiting
                        .entry((row + 1, Reverse(column)))
                        .or_default()
                        .from_above
                        .push(search);
                } else if !goes_down && column > 0 {
                    waiting
                        .entry((row, Reverse(column - 1)))
                        .or_default()
                        .from_right
                        .push(search);
                }
            }
        }
        (None, visits)
    }

    /// Tries every cell that ties with the target, since some may use a position twice.
    fn witness(&self, sums: SumBox, search: &BoxSearch) -> Option<Vec<usize>> {
        let Place::At(equal) = search.place else {
            return None;
        };
        let is_tied =
            |&cell: &Cell| cell.1 < sums.columns.len() && sums.compare(cell, equal).is_eq();
        search
            .place
            .contour(sums)
            .filter(is_tied)
            .find_map(|cell| self.lists.witness(sums.triple(cell, search.pivot)))
    }
}
