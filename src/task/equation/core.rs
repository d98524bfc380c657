//! Picks an equation's *core*: a small part of it that is likely to hold solutions.
//!
//! The core keeps a stretch of each list around the quantile at which the terms add up to a sum in the *window*, the
//! range of accepted sums. Sums crowd most there, so if solutions are many, a small core has some.
//!
//! A *choice* is the values that the terms take, and a *class* is a group of interchangeable terms. The *sides* are the
//! terms with positive factors and those with negative ones.

use super::{Class, Equation};
use crate::task::choice::{Choice, Use, size_of_choice};
use crate::task::rule::log2_binomial;
use crate::task::sum_range::first_after;
use dashu_int::IBig;

/// Quantiles are counted in this many parts.
const QUANTILES: u128 = 1 << 31;

pub(crate) enum Core {
    /// The core as an equation of its own, or `None` if its bounds show that it has no solution.
    Part(Option<Box<Equation>>),
    /// The equation has no more choices than were asked for.
    Whole,
}

/// The index at which the class's terms have this quantile.
fn index_at(class: &Class, quantile: u128) -> usize {
    let skipped = (quantile * class.list.len() as u128 / QUANTILES) as usize;
    if class.factor < IBig::ZERO {
        class.list.indices().end - 1 - skipped
    } else {
        class.list.indices().start + skipped
    }
}

impl Equation {
    /// A part with about 2^`bits` choices that is likely to hold solutions.
    pub fn core(&self, bits: f64) -> Core {
        if self.is_plain {
            return self.plain_core(bits);
        }
        let Some(length) = self.core_length(bits) else {
            return Core::Whole;
        };
        let sum_at = |quantile: u128| -> IBig {
            let value = |class: &Class| class.list.value(index_at(class, quantile));
            let sum = |class: &Class| value(class) * &class.factor * class.count;
            self.classes.iter().map(sum).sum()
        };
        // Of the quantiles at which the sum is in the window, this is the nearest to the median.
        let aim = self.bounds.window.nearest_to(&sum_at(QUANTILES / 2));
        let quantile = first_after(1..QUANTILES, |quantile| sum_at(quantile) <= aim) - 1;
        let mut classes = self.classes.clone();
        for class in &mut classes {
            if !class.factor.is_zero() && length < class.list.len() {
                let all = class.list.indices();
                let centred = index_at(class, quantile).saturating_sub(length / 2);
                let start = centred.clamp(all.start, all.end - length);
                class.list = class.list.stretch(start..start + length);
            }
        }
        if self.equal_sides().is_some() {
            // Both sides get the same stretches. Otherwise the core would not recognise its many trivial tuples, which
            // have the same values on both sides.
            let half = classes.iter().filter(|class| class.sign() > 0).count();
            for place in 0..half {
                classes[half + place].list = classes[place].list.clone();
            }
        }
        Core::Part(Equation::new(classes, self.bounds.clone(), self.rule, false).map(Box::new))
    }

    /// How many values each list must keep to make about 2^`bits` choices; `None` if that takes the whole lists.
    fn core_length(&self, bits: f64) -> Option<usize> {
        let active = || self.classes.iter().filter(|class| !class.factor.is_zero());
        let longest = active().map(|class| class.list.len()).max()?;
        let mut length = self.slots.len() + 1;
        while length < longest {
            let values = |class: &Class| length.min(class.list.len()) as f64;
            let of_class = |class: &Class| log2_binomial(values(class), class.count as f64);
            if active().map(of_class).sum::<f64>() >= bits {
                return Some(length);
            }
            length += length.div_ceil(8);
        }
        None
    }

    /// Whether `choice`, which solves the whole problem, belongs to this part of it.
    pub fn holds(&self, choice: &Choice) -> bool {
        let usable = |used: &Use, class: &Class| {
            let index = class.list.index_of(used.value)?;
            let most = if self.rule.repeat {
                used.times
            } else {
                class.list.copies(index)
            };
            (used.family == class.family).then_some(used.times.min(most))
        };
        // When many solutions are listed, each is tested here, and its first value is enough to reject nearly all.
        let has_first = |class| usable(&choice[0], class).is_some();
        if !self.is_plain && !self.classes.iter().any(has_first) {
            return false;
        }
        let mut free = choice.to_vec();
        for forced in self.bounds.forced_uses() {
            match free.binary_search_by_key(&forced.value, |used| used.value) {
                Ok(place) if free[place].times >= forced.times => free[place].times -= forced.times,
                _ => return false,
            }
        }
        let inside = |class| free.iter().filter_map(move |used| usable(used, class));
        let is_full = |class| inside(class).sum::<u128>() == class.count;
        size_of_choice(choice) == self.size() && self.classes.iter().all(is_full)
    }

    /// Whether a comparison of their classes shows that this equation holds every choice that `other` does.
    pub fn covers(&self, other: &Equation) -> bool {
        let is_around = |(outer, inner): (&Class, &Class)| {
            outer.family == inner.family
                && outer.count == inner.count
                && outer.list.covers(&inner.list)
        };
        let mut pairs = self.classes.iter().zip(&other.classes);
        !self.is_plain && pairs.all(is_around)
    }
}
