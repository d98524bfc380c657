//! Grønlund and Pettie's search of one box: it sorts the box's cells, and then finds each target by binary search.
//!
//! A *box* holds the g × g sums (*cells*) of g neighbouring values from each of two sorted lists. Sorting it needs no
//! *test*, which is a counted comparison of the hidden values. Each target then takes about log₂ g² tests.

use super::blocks::{Cell, SumBox};
use super::fredman;
use super::lists::HiddenLists;
use super::oracle::Counted;
use super::walk::{Arrivals, Place};

pub(super) fn locate(
    sums: SumBox,
    lists: &HiddenLists,
    arrivals: &mut Arrivals,
    oracle: &mut Counted,
) {
    let mut order: Vec<Cell> = sums.cells().collect();
    order.sort_by(|&one, &other| sums.compare(one, other));
    order.dedup_by(|one, other| sums.compare(*one, *other).is_eq());
    for search in arrivals
        .from_above
        .iter_mut()
        .chain(&mut arrivals.from_right)
    {
        let test = |rank: usize| lists.test(sums.triple(order[rank], search.pivot), oracle);
        search.place = match fredman::locate(order.len(), 0, None, test) {
            Ok(rank) => Place::At(order[rank]),
            Err(gap) => Place::Between(
                gap.checked_sub(1).map(|rank| order[rank]),
                order.get(gap).copied(),
            ),
        };
    }
}
