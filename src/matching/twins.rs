//! Among rows with equal amounts, gives each match the one with the best date.
//!
//! Such twins can stand in for each other wherever their dates are allowed. So each match moves to the best
//! twin that is free, and matches that cross in time swap theirs. Without dates, the order of the lines
//! stands for time.

use super::ledger::{Ledger, Pairing, Rows};
use super::rules::Dates;
use super::sides::Side;
use crate::sorting::PlainSort;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// A *seat* is the place of one row in one match. Any twin with an allowed date can fill it.
struct Seat {
    pairing: usize,
    place: usize,
    row: usize,
    dates: Dates,
    best_date: i64,
    /// The first row of the match's other side.
    partner: Option<usize>,
}

pub(super) fn settle(ledger: &Ledger, group: &Rows, pairings: &mut [Pairing]) {
    // The values are settled again, since their targets may have moved.
    for side in [Side::Values, Side::Targets, Side::Values] {
        let taken: HashSet<usize> = pairings.iter().flat_map(|one| one.rows.all()).collect();
        let mut by_rank: BTreeMap<u32, (Vec<Seat>, BTreeSet<usize>)> = BTreeMap::new();
        for (number, pairing) in pairings.iter().enumerate().filter(|(_, one)| !one.is_fixed) {
            let span = ledger.span(&pairing.rows[side.other()]);
            for (place, &row) in pairing.rows[side].iter().enumerate() {
                let (seats, _) = by_rank.entry(ledger.rows[row].rank).or_default();
                seats.push(Seat {
                    pairing: number,
                    place,
                    row,
                    dates: ledger.rules.dates_of(side, &span),
                    best_date: ledger.rules.best_date_of(side, &span),
                    partner: pairing.rows[side.other()].iter().min().copied(),
                });
            }
        }
        for &row in group[side].iter().filter(|row| !taken.contains(row)) {
            if let Some((_, free)) = by_rank.get_mut(&ledger.rows[row].rank) {
                free.insert(row);
            }
        }
        for (mut seats, mut free) in by_rank.into_values() {
            seats.plain_sort_by_key(|seat| (seat.best_date, seat.partner));
            uncross(ledger, &mut seats);
            while move_to_free(ledger, &group[side], &mut seats, &mut free) {
                uncross(ledger, &mut seats);
            }
            for seat in seats {
                let (pairing, row) = (&mut pairings[seat.pairing], seat.row);
                let before = std::mem::replace(&mut pairing.rows[side][seat.place], row);
                // On another date, a target has other values to choose from.
                if side == Side::Targets && ledger.rows[before].date != ledger.rows[row].date {
                    pairing.is_ambiguous = None;
                }
            }
        }
    }
}

/// Gives earlier seats earlier rows, wherever a swap is allowed.
fn uncross(ledger: &Ledger, seats: &mut [Seat]) {
    let date = |row: usize| ledger.rows[row].date;
    // The rows of the seats that are still to come, each with its seat.
    let mut holders: BTreeMap<usize, usize> = seats.iter().map(|seat| seat.row).zip(0..).collect();
    for place in 0..seats.len() {
        let row = seats[place].row;
        holders.remove(&row);
        if let Some((&earliest, &other)) = holders.first_key_value()
            && earliest < row
            && seats[place].dates.contains(&date(earliest))
            && seats[other].dates.contains(&date(row))
        {
            holders.remove(&earliest);
            holders.insert(row, other);
            (seats[place].row, seats[other].row) = (earliest, row);
        }
    }
}

/// Moves each seat to the `free` row nearest to its best date, if that is nearer. Says whether any moved. It goes
/// through the seats forwards and then backwards, since a seat that moves may free a row for its neighbour on either
/// side.
fn move_to_free(
    ledger: &Ledger,
    side_rows: &[usize],
    seats: &mut [Seat],
    free: &mut BTreeSet<usize>,
) -> bool {
    let mut has_moved = false;
    for place in (0..seats.len()).chain((0..seats.len()).rev()) {
        let seat = &mut seats[place];
        let distance = |row: &usize| ledger.rows[*row].date.abs_diff(seat.best_date);
        let from_best = ledger.within(side_rows, &(seat.best_date..=i64::MAX));
        let split = from_best.first().copied().unwrap_or(usize::MAX);
        let neighbours = [free.range(..split).next_back(), free.range(split..).next()];
        let is_allowed = |row: &usize| seat.dates.contains(&ledger.rows[*row].date);
        let allowed = neighbours.into_iter().flatten().copied().filter(is_allowed);
        if let Some(row) = allowed.min_by_key(distance)
            && distance(&row) < distance(&seat.row)
        {
            free.remove(&row);
            free.insert(std::mem::replace(&mut seat.row, row));
            has_moved = true;
        }
    }
    has_moved
}
