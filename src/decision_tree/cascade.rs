//! Gold and Sharir's search of one box, by randomized fractional cascading. It takes O(1) expected tests for a
//! target.
//!
//! A *box* holds the sums (*cells*) of a block of one sorted list, the *rows*, and a block of another, the *columns*.
//! Each value of the third list, a *pivot*, has its own search. A *test* is a counted comparison of the values.
//!
//! A box shares a random quarter of its rows with the box above. A search from there arrives between two cells of
//! those rows, its *bridges*. Only O(1) expected rows, the *gap rows*, have cells between the bridges. Locating
//! `-a - c` in the columns, for all gap rows a and all pivots c of one block, is one merge, because the box of rows
//! and pivots is ordered too. A search from the right is the same with rows and columns exchanged.

use super::binary;
use super::blocks::{Block, SumBox};
use super::lists::{Element, HiddenLists};
use super::oracle::Counted;
use super::walk::{Arrivals, BoxSearch, Matrix, Place};
use std::cmp::Ordering;

pub(super) struct Cascade<'a> {
    pub matrix: &'a Matrix<'a>,
    pub pivots: &'a [Block],
}

impl Cascade<'_> {
    pub fn locate(
        &self,
        (row, column): (usize, usize),
        arrivals: &mut Arrivals,
        oracle: &mut Counted,
    ) {
        let Matrix { lists, columns, .. } = *self.matrix;
        let sums = self.matrix.sums((row, column));
        if row == 0 && column + 1 == columns.len() {
            return binary::locate(sums, lists, arrivals, oracle);
        }
        if !arrivals.from_above.is_empty() {
            self.enter(
                self.matrix.sums((row - 1, column)),
                sums,
                &mut arrivals.from_above,
                oracle,
            );
        }
        if !arrivals.from_right.is_empty() {
            let transpose = |searches: &mut [BoxSearch]| {
                searches
                    .iter_mut()
                    .for_each(|search| search.place = search.place.transposed())
            };
            transpose(&mut arrivals.from_right);
            self.enter(
                self.matrix.sums((row, column + 1)).transposed(),
                sums.transposed(),
                &mut arrivals.from_right,
                oracle,
            );
            transpose(&mut arrivals.from_right);
        }
    }

    /// Moves `searches` from the box `before` into `sums`, which has the same columns.
    fn enter(
        &self,
        before: SumBox,
        sums: SumBox,
        searches: &mut [BoxSearch],
        oracle: &mut Counted,
    ) {
        let shared: Vec<Option<usize>> = before
            .rows
            .elements
            .iter()
            .map(|row| sums.rows.elements.binary_search(row).ok())
            .collect();
        for search in searches.iter_mut() {
            search.place = bridges(search.place, before, sums, &shared);
        }
        let block_of =
            |pivot: Element| (pivot - self.pivots[0].elements[0]) as usize / self.pivots[0].len();
        for batch in
            searches.chunk_by_mut(|one, other| block_of(one.pivot) == block_of(other.pivot))
        {
            merge(
                sums,
                &self.pivots[block_of(batch[0].pivot)],
                batch,
                self.matrix.lists,
                oracle,
            );
        }
    }
}

/// Carries a target's `place` in the box `before` over to the box `sums`, by way of the rows that both share.
fn bridges(place: Place, before: SumBox, sums: SumBox, shared: &[Option<usize>]) -> Place {
    let mut bridges = Place::UNKNOWN;
    for ((old_row, boundary), new_row) in place.contour(before).zip(shared) {
        let Some(new_row) = *new_row else { continue };
        for column in boundary.saturating_sub(1)..sums.columns.len().min(boundary + 1) {
            if let Some(relation) = place.relation(before, (old_row, column)) {
                bridges.learn(sums, (new_row, column), relation);
            }
        }
    }
    bridges
}

/// Settles the gap rows of searches whose pivots are in one block. A test either finishes a gap row or moves on to
/// the next column, and none is made whose outcome is already known.
fn merge(
    sums: SumBox,
    pivots: &Block,
    batch: &mut [BoxSearch],
    lists: &HiddenLists,
    oracle: &mut Counted,
) {
    let mut gap_rows: Vec<(usize, usize)> = Vec::new();
    for (number, search) in batch.iter().enumerate() {
        let is_open = |&cell: &(usize, usize)| {
            cell.1 < sums.columns.len() && search.place.relation(sums, cell).is_none()
        };
        gap_rows.extend(
            search
                .place
                .contour(sums)
                .filter(is_open)
                .map(|(row, _)| (row, number)),
        );
    }
    // The larger a row plus its pivot, the smaller the column that they need. So in descending order of that sum, one
    // pass over the columns serves all gap rows.
    let with_pivots = SumBox {
        rows: sums.rows,
        columns: pivots,
    };
    let cell = |&(row, number): &(usize, usize)| {
        (row, (batch[number].pivot - pivots.elements[0]) as usize)
    };
    gap_rows.sort_by(|one, other| with_pivots.compare(cell(other), cell(one)));
    let mut column = 0;
    for (row, number) in gap_rows {
        let BoxSearch { pivot, place } = &mut batch[number];
        if column > 0 {
            place.learn(sums, (row, column - 1), Ordering::Less);
        }
        while column < sums.columns.len() {
            let relation = place
                .relation(sums, (row, column))
                .unwrap_or_else(|| lists.test(sums.triple((row, column), *pivot), oracle));
            place.learn(sums, (row, column), relation);
            if relation.is_ge() {
                break;
            }
            column += 1;
        }
    }
}
