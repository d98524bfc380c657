//! Counts the choices of values from one list, or finds their fewest terms, in a table with one cell for each excess.
//!
//! A choice is described by its changes to the *extreme* choice, which has the least or the largest sum. A *flip*
//! takes or drops one value, and moves the sum by that value's *distance*. A choice's *excess* is how far its sum has
//! moved in all. Offering a value combines the table with a copy of itself, moved up by the value's distance. Adding
//! the two counts the choices; taking the one with fewer terms finds the fewest for each sum.

use super::residues::Residues;
use crate::parallel::{Monitor, Progress};
use crate::simd::{Backend, with_simd};
use crate::task::{Flip, Flips, Rule, SumRange};
use dashu_int::IBig;
use std::ops::{ControlFlow, RangeInclusive};

/// A byte's value for a sum that no choice makes. The one below it stands for that many terms or more.
const UNREACHED: u8 = u8::MAX;
/// This many cells are copied aside at a time, so that they stay in the L1 cache. They are no whole number of memory
/// pages, since some processors copy five times slower between certain offsets in a page.
const CHUNK: usize = 2032;

/// The cells in the table; `None` if they are absurdly many.
pub(crate) fn length(flips: &Flips) -> Option<usize> {
    u32::try_from(&flips.excess.high)
        .ok()
        .map(|last| last as usize + 1)
}

fn cells(excess: &SumRange) -> RangeInclusive<usize> {
    let [low, high] =
        [&excess.low, &excess.high].map(|end| usize::try_from(end).expect("it lies in the table"));
    low..=high
}

/// The values that move a choice to another cell, each with its distance and the most changes.
fn moves(flips: &Flips) -> impl Iterator<Item = (&Flip, usize, usize)> {
    let moving = flips.flips.iter().filter(|flip| !flip.distance.is_zero());
    moving.filter_map(|flip| {
        Some((
            flip,
            usize::try_from(&flip.distance).ok()?,
            (flip.fewer + flip.more) as usize,
        ))
    })
}

/// How often a count goes over the table.
pub(crate) fn count_passes(flips: &Flips) -> f64 {
    let passes = |flip: &Flip| if flips.rule.unique { flip.copies.min(2) } else { flip.copies } as f64;
    moves(flips).map(|(flip, ..)| passes(flip)).sum()
}

/// How often the search for the fewest terms goes over the table.
pub(crate) fn fewest_passes(flips: &Flips) -> f64 {
    moves(flips)
        .map(|(.., changes)| f64::from(usize::BITS - changes.leading_zeros()))
        .sum()
}

/// What the zeros multiply every count by.
pub(crate) fn zero_ways(flips: &Flips) -> IBig {
    match flips.flips.iter().find(|flip| flip.distance.is_zero()) {
        Some(zero) if flips.rule.unique => IBig::from(zero.copies) + 1,
        Some(zero) => IBig::ONE << zero.copies as usize,
        None => IBig::ONE,
    }
}

/// Combines each cell with what the cell `distance` below it held before.
fn combine_once<T: Copy>(table: &mut [T], distance: usize, combine: impl Fn(&mut [T], &[T])) {
    let moved = table.len().saturating_sub(distance);
    let mut aside = Vec::with_capacity(CHUNK.min(moved));
    for start in (0..moved).step_by(CHUNK).rev() {
        table[start..moved.min(start + CHUNK)].clone_into(&mut aside);
        combine(&mut table[start + distance..][..aside.len()], &aside);
    }
}

/// For each of the `windows`, the number of choices without zeros whose sum is in it, modulo the prime. The empty
/// choice counts.
pub(crate) fn count(
    flips: &Flips,
    windows: &[SumRange],
    residues: Residues,
    monitor: &Monitor,
) -> Vec<i64> {
    let length = length(flips).expect("the plan has measured it");
    let mut table = vec![0; length];
    table[0] = 1;
    let mut reached = 1;
    for (flip, distance, changes) in moves(flips) {
        let Rule { repeat, unique, .. } = flips.rule;
        for _ in
            (0..if unique { 1 } else { flip.copies }).take_while(|_| monitor.poll().is_continue())
        {
            let times = if repeat || unique { changes } else { 1 };
            reached = length.min(reached + distance * times);
            let table = &mut table[..reached];
            if times == 1 {
                combine_once(table, distance, |into, from| residues.add(into, from));
            } else {
                // "At most 3 copies" is "any number of copies" less "4 copies, and then any number more".
                combine_once(table, distance * (times + 1), |into, from| {
                    residues.subtract(into, from)
                });
                residues.accumulate(table, distance);
            }
        }
    }
    windows
        .iter()
        .map(|window| residues.total(&table[cells(&flips.excess_of(window))]))
        .collect()
}

/// A lower bound on the terms of a choice in the window, which is seldom too low below 254; `None` if there is no
/// choice at all. The empty choice counts.
pub(crate) fn fewest(
    flips: &Flips,
    backend: Backend,
    progress: &Progress,
) -> ControlFlow<(), Option<u128>> {
    let length = length(flips).expect("the plan has measured it");
    let mut table = vec![UNREACHED; length];
    table[0] = 0;
    let mut reached = 1;
    let with_more = |terms: u8, more: u8| terms.max(terms.saturating_add(more).min(UNREACHED - 1));
    for (number, (flip, distance, mut changes)) in moves(flips).enumerate() {
        // Bundles of 1, 2, 4, … changes can make any number of them.
        let mut bundle = 1;
        while changes > 0 {
            progress.reach(number as f64 / flips.flips.len() as f64)?;
            let in_bundle = bundle.min(changes);
            changes -= in_bundle;
            bundle *= 2;
            let terms = in_bundle.min(UNREACHED.into()) as u8;
            // A change takes the value, or drops it if the extreme choice has it.
            let [staying, moving] = if flip.uses > 0 {
                [terms, 0]
            } else {
                [0, terms]
            };
            reached = length.min(reached + distance * in_bundle);
            let table = &mut table[..reached];
            combine_once(table, distance * in_bundle, |into, from| {
                with_simd!(backend, _simd => for (into, &from) in into.iter_mut().zip(from) {
                    *into = with_more(*into, staying).min(with_more(from, moving));
                });
            });
            for unmoved in table
                .iter_mut()
                .take(distance * in_bundle)
                .filter(|_| staying > 0)
            {
                *unmoved = with_more(*unmoved, staying);
            }
        }
    }
    let fewest = table[cells(&flips.excess)].iter().copied().min();
    ControlFlow::Continue(fewest.filter(|&fewest| fewest != UNREACHED).map(u128::from))
}
