//! Estimates a target's *luck*: how often some rows would add up to it by chance.
//!
//! A target that belongs to no rows might as well have been a little more or less. So luck is the fraction of
//! the amounts around it that some sum makes. If the 16 sums nearest to 412.37 lie within 8.00 of it, they
//! make 16 of 1601 amounts, and luck is 0.01. The target itself always counts as made. So its luck is never
//! zero, and does not depend on whether it was hit.

use super::habits::Habits;

/// This many nearest sums are kept, which tells the density of sums to within a quarter.
const NEAREST: usize = 16;
/// Only sums near the target count: those that miss it by at most half of its amount. For a tiny target that would
/// be too few amounts to judge by, so the reach is at least this many times the amounts' common step, such as a cent.
const LEAST_REACH: i128 = 25;

/// The different sums that are nearest to one target.
pub(super) struct Luck<'a> {
    habits: &'a Habits,
    target: i128,
    /// For how many amounts each sum counts.
    width: f64,
    /// Each sum less the target, the nearest first.
    offsets: Vec<i128>,
    /// Sums that are further away do not matter.
    pub reach: i128,
}

impl<'a> Luck<'a> {
    /// A sum may miss the `target` by so many units of `slack`.
    pub fn new(habits: &'a Habits, target: i128, slack: f64) -> Luck<'a> {
        let mut offsets = Vec::with_capacity(NEAREST + 1);
        offsets.push(0);
        Luck {
            habits,
            target,
            width: habits.weight(target).max(2.0 * slack + 1.0),
            offsets,
            reach: (target.abs() / 2).max(LEAST_REACH * habits.step),
        }
    }

    /// Takes note of a sum within reach.
    pub fn add(&mut self, offset: i128) {
        let key = |offset: &i128| (offset.abs(), *offset);
        let Err(place @ ..NEAREST) = self.offsets.binary_search_by_key(&key(&offset), key) else {
            return;
        };
        self.offsets.insert(place, offset);
        self.offsets.truncate(NEAREST);
        if let Some(furthest) = self.offsets.get(NEAREST - 1) {
            self.reach = furthest.abs();
        }
    }

    /// A lower bound on the [`luck`](Luck::so_far) that is quicker to compute.
    pub fn at_least(&self) -> f64 {
        self.offsets.len() as f64 * self.width / (2 * self.reach + 1) as f64
    }

    /// The luck of the sums that were added.
    pub fn so_far(&self) -> f64 {
        self.offsets.len() as f64 * self.width / self.habits.spread(self.target, self.reach)
    }
}
