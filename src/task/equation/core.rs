//! An equation's core: a stretch of each list around the quantile at which the terms meet the window.
//! Sums crowd most there, so where solutions are many, a small core has some.

use super::{Class, Equation};
use crate::task::choice::{Choice, Use};
use crate::task::rule::log2_binomial;
use crate::task::sum_range::first_after;
use dashu_int::IBig;

/// Quantiles are counted in this many parts.
const QUANTILES: u64 = 1 << 31;

/// The index at which the class's terms have this quantile.
fn index_at(class: &Class, quantile: u64) -> usize {
    let skipped = (quantile * class.list.len() as u64 / QUANTILES) as usize;
    if class.factor < IBig::ZERO {
        class.list.indices().end - 1 - skipped
    } else {
        class.list.indices().start + skipped
    }
}

impl Equation {
    /// The quantile nearest to the median at which the terms' sum reaches the window.
    fn central_quantile(&self) -> u64 {
        let sum_at = |quantile: u64| -> IBig {
            let term = |class: &Class| {
                class.list.value(index_at(class, quantile)) * &class.factor * class.count
            };
            self.classes.iter().map(term).sum()
        };
        let aim = self.bounds.window.nearest_to(&sum_at(QUANTILES / 2));
        first_after(1..QUANTILES.into(), |quantile| {
            sum_at(quantile as u64) <= aim
        }) as u64
            - 1
    }

    /// The values on each list that make about 2^`bits` choices; `None` if whole lists make fewer.
    pub(in crate::task) fn core_length(&self, bits: f64) -> Option<usize> {
        let active = || self.classes.iter().filter(|class| !class.factor.is_zero());
        let longest = active().map(|class| class.list.len()).max()?;
        let bits_of = |length: usize| -> f64 {
            let of_class = |class: &Class| {
                log2_binomial(length.min(class.list.len()) as f64, class.count as f64)
            };
            active().map(of_class).sum()
        };
        let lengths = std::iter::successors(Some(self.terms() + 1), |length| {
            Some(length + length.div_ceil(8))
        });
        lengths
            .take_while(|&length| length < longest)
            .find(|&length| bits_of(length) >= bits)
    }

    /// The core with `length` values on each list; `None` if it plainly has no solution.
    pub(in crate::task) fn core(&self, length: usize) -> Option<Equation> {
        let quantile = self.central_quantile();
        let mut classes = self.classes.clone();
        for class in &mut classes {
            if !class.factor.is_zero() && length < class.list.len() {
                let all = class.list.indices();
                let centred = index_at(class, quantile).saturating_sub(length / 2);
                let start = centred.clamp(all.start, all.end - length);
                class.list = class.list.stretch(start..start + length);
            }
        }
        Equation::new(classes, self.rule, self.bounds.window.clone())
    }

    /// Whether `choice`, which solves the whole problem, belongs to this part of it.
    pub(in crate::task) fn holds(&self, choice: &Choice) -> bool {
        let is_in = |used: &Use, class: &Class| {
            used.family == class.family && class.list.index_of(used.value).is_some()
        };
        let is_full = |class: &Class| {
            let inside = choice.iter().filter(|used| is_in(used, class));
            inside.map(|used| used.times).sum::<u128>() == class.count as u128
        };
        // Every line of a long list is tested, and nearly all fail by their first value.
        self.classes.iter().any(|class| is_in(&choice[0], class))
            && self.classes.iter().all(is_full)
    }

    /// Whether it plainly holds every choice that `other` does.
    pub(in crate::task) fn covers(&self, other: &Equation) -> bool {
        other.classes.iter().all(|inner| {
            let is_around = |outer: &Class| {
                outer.family == inner.family
                    && outer.count == inner.count
                    && outer.list.covers(&inner.list)
            };
            self.classes.iter().any(is_around)
        })
    }
}
