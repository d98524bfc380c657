//! Describes each *choice* of values as a set of changes to an *extreme* choice: the one with the largest or the
//! smallest sum. A *flip* is one value, with how often it can be taken or dropped.
//!
//! Take the three largest of 1, 5, 8, 9, 20. The last one taken, 8, is the *pivot*. Any other choice of three falls
//! short of their sum by an amount called its *excess*. Each change adds its value's distance from the pivot to the
//! excess: dropping 20 adds 12, and taking 5 adds 3. Since an excess only grows, a search can drop a partial choice as
//! soon as its excess is too large for the *window*, the range of accepted sums. If any number of terms will do, the
//! pivot is zero.
//!
//! A *class* is a group of interchangeable terms. An *exchange* drops one of its terms and takes another.

use super::bounds::Bounds;
use super::equation::{Class, Equation};
use super::list::SortedList;
use super::rule::Rule;
use super::subsets::Subsets;
use super::sum_range::SumRange;
use crate::number::common_divisor;
use crate::sorting::PlainSort;
use dashu_base::{Abs, DivEuclid};
use dashu_int::IBig;

/// One value, and how the number of times that it is used can change.
pub(crate) struct Flip {
    /// The value's place among the problem's distinct values.
    pub value: u32,
    pub copies: u128,
    pub class: usize,
    /// How often the extreme choice uses the value, and by how much that number can fall (`fewer`) or rise (`more`).
    pub uses: u128,
    pub fewer: u128,
    pub more: u128,
    /// What each change adds to the excess.
    pub distance: IBig,
}

pub(crate) struct Flips {
    pub flips: Vec<Flip>,
    /// The excesses that are in the window.
    pub excess: SumRange,
    /// For each class, the most terms that can be exchanged. It is empty if any number of terms will do.
    pub exchanges: Vec<u128>,
    pub rule: Rule,
    /// The extreme choice's sum, and what one unit of excess adds to it.
    origin: IBig,
    unit: IBig,
}

impl Flip {
    /// The flip of a value that the extreme choice takes `uses` times, and that can be taken at most `available` times.
    fn new(
        list: &SortedList,
        index: usize,
        pivot: &IBig,
        [uses, available]: [u128; 2],
        slack: &IBig,
    ) -> Flip {
        let distance = (list.value(index) - pivot).abs();
        let affordable = affordable(slack, &distance);
        Flip {
            value: list.origin(index),
            copies: list.copies(index),
            class: 0,
            uses,
            fewer: uses.min(affordable),
            more: (available - uses).min(affordable),
            distance,
        }
    }
}

/// How many changes of this `distance` fit in the `slack`: the largest excess in the window.
fn affordable(slack: &IBig, distance: &IBig) -> u128 {
    let changes = (!distance.is_zero()).then(|| u128::try_from(slack / distance).ok());
    changes.flatten().unwrap_or(u128::MAX)
}

impl Flips {
    fn new(mut flips: Vec<Flip>, bounds: &Bounds, from_largest: bool, rule: Rule) -> Flips {
        let unit = common_divisor(flips.iter().map(|flip| flip.distance.clone()));
        flips.iter_mut().for_each(|flip| flip.distance /= &unit);
        flips.plain_sort_by(|one, other| one.distance.cmp(&other.distance));
        let SumRange { low, high } = bounds.extremes.clone();
        let mut all = Flips {
            flips,
            excess: SumRange::default(),
            exchanges: Vec::new(),
            rule,
            origin: if from_largest { high } else { low },
            unit: if from_largest { -unit } else { unit },
        };
        all.excess = all.excess_of(&bounds.window);
        all
    }

    /// The most terms that a choice can take, and the most that it can drop.
    pub fn most_exchanges(&self) -> u128 {
        let all = self.exchanges.iter().copied().reduce(u128::saturating_add);
        all.unwrap_or(u32::MAX.into())
    }

    /// The excesses of the sums in `window`.
    pub fn excess_of(&self, window: &SumRange) -> SumRange {
        let SumRange { low, high } = window.less(&self.origin).times(&self.unit.signum());
        let unit = (&self.unit).abs();
        SumRange {
            low: -(-low).div_euclid(&unit),
            high: high.div_euclid(&unit),
        }
    }
}

impl Equation {
    /// The flips of a plain equation, one without coefficients. They start from the extreme choice whose sum is nearer
    /// to the window.
    pub fn flips(&self) -> Flips {
        let from_largest = self.bounds.below_largest() < self.bounds.above_least();
        let slack = self.bounds.below_largest().min(self.bounds.above_least());
        let mut flips = Vec::new();
        let mut exchanges = Vec::new();
        for (place, Class { list, count, .. }) in self.classes.iter().enumerate() {
            let last = if self.rule.repeat { 0 } else { count - 1 };
            let mut indices: Vec<usize> = list.indices().collect();
            let mut pivot = list.value(list.index_at(last));
            if from_largest {
                indices.reverse();
                pivot = list.value(list.index_at(list.total() - 1 - last));
            }
            let start = flips.len();
            let mut left = *count;
            for index in indices {
                let available = if self.rule.repeat {
                    *count
                } else {
                    list.copies(index)
                };
                let uses = left.min(available);
                left -= uses;
                let flip = Flip::new(list, index, &pivot, [uses, available], &slack);
                flips.push(Flip {
                    class: place,
                    ..flip
                });
            }
            exchanges.push(limit_exchanges(&mut flips[start..], &slack));
        }
        Flips {
            exchanges,
            ..Flips::new(flips, &self.bounds, from_largest, self.rule)
        }
    }
}

/// A class has a fixed number of terms, so each term that it drops must be replaced. This limits the flips of one class
/// accordingly, and returns the most exchanges that the class can make.
fn limit_exchanges(flips: &mut [Flip], slack: &IBig) -> u128 {
    let distances = flips.iter().map(|flip| &flip.distance);
    let nearest = distances.filter(|distance| !distance.is_zero()).min();
    let total = |of: fn(&Flip) -> u128| flips.iter().map(of).fold(0, u128::saturating_add);
    let most = total(|flip| flip.fewer).min(total(|flip| flip.more));
    let most = most.min(affordable(slack, nearest.unwrap_or(&IBig::ZERO)));
    for flip in flips {
        flip.fewer = flip.fewer.min(most);
        flip.more = flip.more.min(most);
    }
    most
}

impl Subsets {
    /// The flips for any number of terms; `None` if values may repeat and include zero or both signs, since the changes
    /// are then endless.
    pub fn flips(&self) -> Option<Flips> {
        let (list, bounds, repeat) = (&self.list, &self.bounds, self.rule.repeat);
        let mut from_largest = bounds.below_largest() < bounds.above_least();
        if repeat {
            // With repeats, the extreme choice must be the empty one, so zero must be the least or the largest sum.
            let [negative, zero, positive] = list.split_around(&SumRange::default());
            from_largest = negative.len() > 0;
            if zero.len() > 0 || (from_largest && positive.len() > 0) {
                return None;
            }
        }
        let slack = if from_largest {
            bounds.below_largest()
        } else {
            bounds.above_least()
        };
        let flip = |index: usize| {
            let value = list.value(index);
            let is_used = !value.is_zero() && (value > IBig::ZERO) == from_largest;
            let available = if repeat {
                *self.sizes.end()
            } else {
                list.copies(index)
            };
            let uses = if is_used { available } else { 0 };
            Flip::new(list, index, &IBig::ZERO, [uses, available], &slack)
        };
        let flips = list.indices().map(flip).collect();
        Some(Flips::new(flips, bounds, from_largest, self.rule))
    }
}
