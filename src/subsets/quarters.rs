//! Few values of any width: meeting in the middle over four quarters, after Schroeppel and Shamir.
//!
//! The values are dealt into four quarters, and each quarter's choices are listed with their sums.
//! A choice of the whole list is one from each quarter, so this is a subproblem of four terms. For n
//! values it takes 2^(n/2) steps, and memory for 2^(n/4) sums. This file deals and prices the
//! quarters; `quarter_search` searches them.

use super::items::Items;
use crate::number::Word;
use crate::plan::constants::{PLANNING, SORTED_SUM, THINNED_SUM};

/// Memory for one choice of a quarter, beside its sums. The four may take half of the limit.
const CHOICE_BYTES: f64 = 120.0;
/// More distinct values would make too many sums for any size that the reductions do not serve.
const MOST_VALUES: usize = 256;

/// The quarters of a list, for choices of at most `most` terms.
pub(super) struct Quarters {
    pub values: [Vec<usize>; 4],
    pub most: usize,
    /// A bound on each quarter's choices.
    choices: [f64; 4],
    /// A bound on the bytes that hold, for each value, the ways to use it each number of times.
    bytes_of_ways: f64,
}

impl Quarters {
    pub fn new(items: &Items, most: usize) -> Option<Quarters> {
        let copies = |value: usize| items.copies(value).min(most);
        let mut order: Vec<usize> =
            (items.values.len() <= MOST_VALUES).then(|| (0..items.values.len()).collect())?;
        order.sort_by_key(|&value| std::cmp::Reverse(copies(value)));
        let (mut values, mut choices): ([Vec<usize>; 4], _) = (Default::default(), [1.0_f64; 4]);
        for value in order {
            // In this order of ties, the two halves come out equal.
            let least = [0, 2, 1, 3]
                .into_iter()
                .min_by(|&one, &other| choices[one].total_cmp(&choices[other]))?;
            values[least].push(value);
            choices[least] *= copies(value) as f64 + 1.0;
        }
        for (choices, values) in choices.iter_mut().zip(&values) {
            let with_repeats = (1..=values.len()).map(|part| (most + part) as f64 / part as f64);
            *choices = choices.min(with_repeats.product());
        }
        let bytes_of_ways = |value: usize| {
            let (uses, positions) = (
                copies(value) as f64,
                f64::from(items.list.multiplicity(value)),
            );
            uses * (uses * positions.log2()).min(uses + positions) / 8.0
        };
        Some(Quarters {
            bytes_of_ways: (0..items.values.len()).map(bytes_of_ways).sum(),
            values,
            most,
            choices,
        })
    }

    pub fn sums(&self) -> f64 {
        self.choices[0] * self.choices[1] + self.choices[2] * self.choices[3]
    }

    pub fn cost(&self) -> f64 {
        // Big arithmetic takes about a nanosecond for each byte.
        2.0 * PLANNING
            + self.bytes_of_ways
            + 4.0 * SORTED_SUM * self.choices.iter().sum::<f64>()
            + 2.0 * THINNED_SUM * self.sums()
    }

    pub fn bytes(&self, items: &Items) -> f64 {
        2.0 * (CHOICE_BYTES + items.reach.bits() as f64 / 4.0) * self.choices.iter().sum::<f64>()
            + self.bytes_of_ways
    }
}
