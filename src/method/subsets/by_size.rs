//! Counts the choices of values from one list that have given *sizes* (numbers of terms) and sums, in a table laid
//! out by a [`Ladder`]. A choice's *excess* is how far its sum is from the least, or the largest, of its size.
//!
//! A cell holds the number of choices of one size and excess. *Offering* a value, so that choices may use it, adds
//! each row, shifted, to the next. The time is values × sizes × excesses, for each of the primes that the counts are
//! taken modulo.

use super::ladder::{Ladder, Rung};
use super::residues::Residues;
use crate::parallel::Monitor;
use crate::task::Rule;

/// The choices in each of so many `windows`, modulo the prime.
pub(crate) fn count(
    ladder: &Ladder,
    windows: usize,
    residues: Residues,
    monitor: &Monitor,
) -> Vec<i64> {
    let mut table = vec![0; (ladder.rows + 1) * ladder.width];
    table[0] = 1;
    for rung in ladder
        .rungs
        .iter()
        .take_while(|_| monitor.poll().is_continue())
    {
        offer(ladder, rung, residues, &mut table);
    }
    let mut counts = vec![0; windows];
    for cells in &ladder.wanted {
        let row = &table[cells.row * ladder.width..];
        counts[cells.window] += residues.total(&row[cells.columns.clone()]);
    }
    counts
}

fn offer(ladder: &Ladder, rung: &Rung, residues: Residues, table: &mut [u32]) {
    let width = ladder.width;
    // Turns the choices of `from` terms into choices of `into` terms, by adding copies of the value.
    let mut extend = |from: usize, into: usize| {
        let shift = (from..into)
            .map(|row| ladder.shift(rung, row))
            .sum::<Option<usize>>();
        if let Some(shift) = shift.filter(|&shift| shift < width) {
            let (lower, upper) = table.split_at_mut(into * width);
            residues.add(&mut upper[shift..width], &lower[from * width..][..width]);
        }
    };
    let positions = rung.positions;
    match ladder.rule {
        // Going through the rows upwards, each row passes on what it has just gained, so the position is used again.
        Rule {
            repeat: true,
            unique,
            ..
        } => {
            for _ in 0..if unique { 1 } else { positions } {
                (0..ladder.rows).for_each(|row| extend(row, row + 1));
            }
        }
        // Each number of copies counts once, whichever positions hold them.
        Rule { unique: true, .. } if rung.copies > 1 => {
            for into in (1..=ladder.rows).rev() {
                (into.saturating_sub(rung.copies)..into).for_each(|from| extend(from, into));
            }
        }
        Rule { unique, .. } if unique || positions == rung.copies as u128 => {
            for copy in 0..rung.copies {
                ladder
                    .rows_below(rung, copy)
                    .rev()
                    .for_each(|row| extend(row, row + 1));
            }
        }
        // The value has more positions than a choice has terms, so each position is offered to every row.
        _ => {
            (0..positions).for_each(|_| (0..ladder.rows).rev().for_each(|row| extend(row, row + 1)))
        }
    }
}
