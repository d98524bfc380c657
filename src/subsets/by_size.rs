//! Counts the choices of given sizes, in a table laid out by a [`Ladder`].
//!
//! A cell holds the number of choices of one size and excess. Offering a value adds each row,
//! shifted, to the next. The time is values × sizes × excesses, for each prime.

use super::items::Items;
use super::ladder::{Ladder, LadderGoal, Rung};
use super::residues::Residues;
use crate::parallel::{Monitor, Shard};
use crate::problem::Rule;

/// For each goal, the choices whose last rung falls to `shard`, modulo the prime.
pub(super) fn count(
    items: &Items,
    ladder: &Ladder,
    shard: Shard,
    residues: Residues,
    monitor: &Monitor,
) -> Vec<i64> {
    let width = ladder.width;
    let mut table = vec![0; (ladder.rows + 1) * width];
    table[0] = 1;
    let mut counts = vec![0; ladder.goals.len()];
    let mut is_counting = false;
    for place in 0..=ladder.rungs.len() {
        // What the goals gain while this shard's rungs are offered is its own.
        let is_own = place < ladder.rungs.len() && place % shard.count() == shard.first_unit(0);
        if is_own != std::mem::replace(&mut is_counting, is_own) {
            for (count, goal) in counts.iter_mut().zip(&ladder.goals) {
                let cells =
                    |LadderGoal {
                         size,
                         excess: [low, high],
                     }| residues.total(&table[size * width..][low..=high]);
                *count += goal.map_or(0, cells) * if is_own { -1 } else { 1 };
            }
        }
        if let Some(rung) = ladder
            .rungs
            .get(place)
            .filter(|_| monitor.poll().is_continue())
        {
            offer(items, ladder, rung, residues, &mut table);
        }
    }
    counts
}

fn offer(items: &Items, ladder: &Ladder, rung: &Rung, residues: Residues, table: &mut [u32]) {
    let width = ladder.width;
    // Adds row `from` to row `into`, for the choices that take the value as each term between.
    let mut extend = |from: usize, into: usize| {
        let shift = (from..into)
            .map(|row| ladder.shift(rung, row))
            .sum::<Option<usize>>();
        if let Some(shift) = shift.filter(|&shift| shift < width) {
            let (lower, upper) = table.split_at_mut(into * width);
            residues.add(&mut upper[shift..width], &lower[from * width..][..width]);
        }
    };
    let positions = items.list.multiplicity(rung.value) as usize;
    match items.rule {
        // Upwards, a row passes on what it has just gained, so the position is used again.
        Rule {
            repeat: true,
            unique,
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
        Rule { unique, .. } if unique || positions == rung.copies => {
            for copy in 0..rung.copies {
                ladder
                    .rows_below(rung, copy)
                    .rev()
                    .for_each(|row| extend(row, row + 1));
            }
        }
        // More positions than terms: any of them may be the last one taken.
        _ => {
            (0..positions).for_each(|_| (0..ladder.rows).rev().for_each(|row| extend(row, row + 1)))
        }
    }
}
