//! Choices, seen as changes to the largest or the smallest choice.
//!
//! Take the three largest of 1, 5, 8, 9, 20. The last of them, 8, is the pivot. Any other choice of three
//! falls short of their sum by an excess, and each change adds its value's distance from the pivot to
//! that: dropping 20 adds 12, and taking 5 adds 3. Since an excess only grows, a search can drop a
//! partial choice as soon as it passes the window's. With any number of terms the pivot is zero.

use super::range::Subsets;
use super::selection::Selection;
use crate::number::common_divisor;
use crate::sorting::PlainSort;
use crate::task::bounds::Bounds;
use crate::task::list::SortedList;
use crate::task::rule::Rule;
use crate::task::sum_range::SumRange;
use dashu_base::{Abs, DivEuclid};
use dashu_int::IBig;

/// One value, and how its uses can change.
pub(crate) struct Flip {
    /// Its place among the problem's distinct values.
    pub value: u32,
    pub copies: u128,
    pub group: usize,
    /// Its uses in the extreme choice, and by how many they can fall or rise.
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
    /// For each group, the most terms that can be exchanged. It is empty if any number of terms will do.
    pub exchanges: Vec<u128>,
    pub rule: Rule,
    /// The extreme choice's sum, and what one unit of excess adds to it.
    origin: IBig,
    unit: IBig,
}

/// The extreme choice that is nearer to a window.
struct Extreme {
    is_largest: bool,
    sum: IBig,
    /// The largest excess in the window, before it is divided by the unit.
    slack: IBig,
}

impl Extreme {
    fn of(bounds: &Bounds) -> Extreme {
        let is_largest = bounds.below_largest() < bounds.above_least();
        let SumRange { low, high } = bounds.extremes.clone();
        Extreme {
            is_largest,
            sum: if is_largest { high } else { low },
            slack: bounds.above_least().min(bounds.below_largest()),
        }
    }

    /// The flip of a value with these uses in the extreme choice, which can have at most `available`.
    fn flip(
        &self,
        list: &SortedList,
        index: usize,
        pivot: &IBig,
        uses: u128,
        available: u128,
    ) -> Flip {
        let distance = (list.value(index) - pivot).abs();
        let affordable =
            (!distance.is_zero()).then(|| u128::try_from(&self.slack / &distance).ok());
        let affordable = affordable.flatten().unwrap_or(u128::MAX);
        Flip {
            value: list.origin(index),
            copies: list.copies(index),
            group: 0,
            uses,
            fewer: uses.min(affordable),
            more: (available - uses).min(affordable),
            distance,
        }
    }
}

impl Flips {
    fn new(
        mut flips: Vec<Flip>,
        exchanges: Vec<u128>,
        extreme: Extreme,
        window: &SumRange,
        rule: Rule,
    ) -> Flips {
        let unit = common_divisor(flips.iter().map(|flip| flip.distance.clone()));
        flips.iter_mut().for_each(|flip| flip.distance /= &unit);
        flips.plain_sort_by(|one, other| one.distance.cmp(&other.distance));
        let mut all = Flips {
            flips,
            excess: window.clone(),
            exchanges,
            rule,
            origin: extreme.sum,
            unit: if extreme.is_largest { -unit } else { unit },
        };
        all.excess = all.excess_of(window);
        all
    }

    /// The most terms that a choice can take, and the most that it can drop.
    pub fn most_exchanges(&self) -> u128 {
        match self.exchanges[..] {
            [] => u32::MAX.into(),
            _ => self
                .exchanges
                .iter()
                .fold(0, |all, &of_group| of_group.saturating_add(all)),
        }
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

impl Selection {
    pub fn flips(&self) -> Flips {
        let extreme = Extreme::of(&self.bounds);
        let mut flips = Vec::new();
        let mut exchanges = Vec::new();
        for (number, group) in self.groups.iter().enumerate() {
            let list = &group.list;
            let available = |index| {
                if self.rule.repeat {
                    group.count
                } else {
                    list.copies(index)
                }
            };
            let mut indices: Vec<usize> = list.indices().collect();
            if extreme.is_largest {
                indices.reverse();
            }
            let mut left = group.count;
            let mut pivot = indices[0];
            let mut uses = Vec::new();
            for &index in &indices {
                pivot = if left > 0 { index } else { pivot };
                uses.push(left.min(available(index)));
                left -= uses[uses.len() - 1];
            }
            let pivot = list.value(pivot);
            let flip = |(&index, uses)| Flip {
                group: number,
                ..extreme.flip(list, index, &pivot, uses, available(index))
            };
            let mut of_group: Vec<Flip> = indices.iter().zip(uses).map(flip).collect();
            exchanges.push(limit_exchanges(&mut of_group, &extreme.slack));
            flips.extend(of_group);
        }
        Flips::new(flips, exchanges, extreme, &self.bounds.window, self.rule)
    }
}

/// Each term that one group drops must be replaced. Limits the flips by that, and returns the most exchanges.
fn limit_exchanges(flips: &mut [Flip], slack: &IBig) -> u128 {
    let distances = flips.iter().map(|flip| &flip.distance);
    let nearest = distances.filter(|distance| !distance.is_zero()).min();
    let affordable = nearest.and_then(|nearest| u128::try_from(slack / nearest).ok());
    let total = |of: fn(&Flip) -> u128| flips.iter().map(of).fold(0, u128::saturating_add);
    let most = total(|flip| flip.fewer)
        .min(total(|flip| flip.more))
        .min(affordable.unwrap_or(u128::MAX));
    for flip in flips {
        flip.fewer = flip.fewer.min(most);
        flip.more = flip.more.min(most);
    }
    most
}

impl Subsets {
    /// For any number of terms; `None` if repeats make those endless.
    pub fn flips(&self) -> Option<Flips> {
        let Subsets {
            list, bounds, rule, ..
        } = self;
        let mut extreme = Extreme::of(bounds);
        if rule.repeat {
            // Choices must start from the empty one, so it must have the least or the largest sum.
            let [negative, zero, positive] = list.split_around(&SumRange::exactly(IBig::ZERO));
            if zero.len() > 0 || (negative.len() > 0 && positive.len() > 0) {
                return None;
            }
            let is_largest = negative.len() > 0;
            extreme = Extreme {
                is_largest,
                sum: IBig::ZERO,
                slack: if is_largest {
                    bounds.below_largest()
                } else {
                    bounds.above_least()
                },
            };
        }
        let flip = |index: usize| {
            let value = list.value(index);
            let is_used = !value.is_zero() && (value > IBig::ZERO) == extreme.is_largest;
            let available = if rule.repeat {
                *self.sizes.end()
            } else {
                list.copies(index)
            };
            let uses = if is_used { available } else { 0 };
            extreme.flip(list, index, &IBig::ZERO, uses, available)
        };
        let flips = list.indices().map(flip).collect();
        Some(Flips::new(
            flips,
            Vec::new(),
            extreme,
            &bounds.window,
            *rule,
        ))
    }
}
