//! How often luck would make a target.
//!
//! A target that belongs to no rows might as well have been a little more or less. So luck is the fraction of
//! the amounts around it that some sum makes. If the 16 sums nearest to 412.37 lie within 8.00 of it, they
//! make 16 of 1601 amounts, and luck is 0.01. A sum that hits the target counts among them, so a match
//! never has a chance of zero.

use super::habits::Habits;

/// So many sums tell how densely they lie to within a quarter.
const NEAREST: usize = 16;
/// The amounts around a target reach half its size to each side, but at least so many units.
const LEAST_REACH: i128 = 50;

/// The different sums that are nearest to one target.
pub(super) struct Luck<'a> {
    habits: &'a Habits,
    target: i128,
    /// Each sum less the target, the nearest first.
    offsets: Vec<i128>,
    /// Sums that are further away do not matter.
    pub reach: i128,
}

impl<'a> Luck<'a> {
    pub fn new(habits: &'a Habits, target: i128) -> Luck<'a> {
        Luck {
            habits,
            target,
            offsets: Vec::with_capacity(NEAREST + 1),
            reach: (target.abs() / 2).max(LEAST_REACH),
        }
    }

    /// Takes note of a sum within reach, and says whether it is a new one.
    pub fn add(&mut self, offset: i128) -> bool {
        let key = |offset: &i128| (offset.abs(), *offset);
        let Err(place @ ..NEAREST) = self.offsets.binary_search_by_key(&key(&offset), key) else {
            return false;
        };
        self.offsets.insert(place, offset);
        self.offsets.truncate(NEAREST);
        if let Some(furthest) = self.offsets.get(NEAREST - 1) {
            self.reach = furthest.abs();
        }
        true
    }

    /// At most the luck of an exact sum, and quicker to tell.
    pub fn at_least(&self) -> f64 {
        self.offsets.len() as f64 / (2 * self.reach + 1) as f64
    }

    /// The luck of a sum that misses by up to so many units.
    pub fn of_missing_by(&self, units: i128) -> f64 {
        let made = |offset: &i128| {
            self.habits
                .weight(self.target + offset)
                .max((2 * units + 1) as f64)
        };
        self.offsets.iter().map(made).sum::<f64>() / self.habits.spread(self.target, self.reach)
    }
}
