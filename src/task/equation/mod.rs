//! An *equation* is a problem in integers with a fixed number of terms. It has *classes* of interchangeable terms, an
//! integer *factor* for each class, and a *window*, the range of accepted sums.
//!
//! `0.5·x + 1.5·y = 2` on values in hundredths becomes `1·x + 3·y = 400` on their numerators. A problem with a range of
//! numbers of terms gives a *plain* equation for each number: it has one list and no coefficients, and its number of
//! terms is not limited.
//!
//! A *choice* is the values that the terms take. A value's *copies* say how often it may be taken, and it is *forced*
//! if it is in every solution. A list's *step* divides the difference of any two of its values.

mod classes;
mod core;
mod cuts;
mod inclusion_exclusion;
mod plain_core;
mod sides;
mod tuples;

pub(crate) use classes::Class;
pub(super) use classes::reach;
pub(crate) use core::Core;
pub(crate) use inclusion_exclusion::Partition;
pub(super) use sides::opposite_order;

use super::bounds::Bounds;
use super::choice::{Choice, Use};
use super::rule::{Rule, log2_binomial};
use super::sum_range::SumRange;
use crate::number::gcd;
use crate::subproblem::MAX_TERMS;
use dashu_int::IBig;
use std::sync::atomic::Ordering::Relaxed;

/// The most rounds, for each term, of dropping ruled-out and forced values from a plain equation's lists. With two
/// terms the rounds could go on until the list is used up, and a search gets through the list far sooner.
const ROUNDS_PER_TERM: u128 = 8;

/// Any two classes draw on the very same positions, or have none in common. The exception is a core, a small part of an
/// equation that is picked as likely to hold solutions.
#[derive(Clone)]
pub(crate) struct Equation {
    /// The terms that are not forced. Only a plain equation has any that are.
    pub classes: Vec<Class>,
    /// The index in `classes` of each unforced term. It is empty if there are too many terms for a subproblem.
    slots: Vec<usize>,
    pub bounds: Bounds,
    pub rule: Rule,
    pub is_plain: bool,
}

impl Equation {
    /// Makes an equation; `None` if the lists' copies, extreme sums or steps rule out every solution.
    pub(super) fn new(
        classes: Vec<Class>,
        bounds: Bounds,
        rule: Rule,
        is_plain: bool,
    ) -> Option<Self> {
        bounds.tasks.fetch_add(1, Relaxed);
        let mut equation = Equation {
            classes,
            slots: Vec::new(),
            bounds,
            rule,
            is_plain,
        };
        equation.fit_window()?;
        for _ in 0..equation.size().saturating_mul(ROUNDS_PER_TERM) {
            if !is_plain || !equation.narrow_a_list()? {
                break;
            }
            equation.fit_window()?;
        }
        if equation.has_few_terms() {
            equation.classes = classes::in_order(equation.classes);
            for (place, class) in equation.classes.iter().enumerate() {
                equation.slots.extend((0..class.count).map(|_| place));
            }
        }
        Some(equation)
    }

    /// Cuts the window down to the sums that the classes can make; `None` if none is left. In a plain equation, a class
    /// that can make only one sum is removed, and its values are forced.
    fn fit_window(&mut self) -> Option<()> {
        let mut extremes = SumRange::default();
        let mut step = IBig::ZERO;
        for class in std::mem::take(&mut self.classes) {
            let needed = class.count + self.taken_before(self.classes.len(), &class);
            if !self.rule.repeat && needed > class.list.total() {
                return None;
            }
            let sums = class.list.sums_of(class.count, self.rule.repeat)?;
            if self.is_plain && sums.low == sums.high {
                self.bounds.force(class.list, class.count);
            } else {
                extremes = extremes.plus(&sums.times(&class.factor));
                step = gcd(&step, &(class.list.step() * &class.factor));
                self.classes.push(class);
            }
        }
        self.bounds.fit(extremes, step)
    }

    /// The copies that the classes before this `place` take from the list of `class`.
    fn taken_before(&self, place: usize, class: &Class) -> u128 {
        let earlier = self.classes[..place].iter();
        let rivals = earlier.filter(|other| other.shares_positions(class));
        rivals.map(|other| other.count).sum()
    }

    /// Drops from one list the values that the window rules out or forces, and says whether any list got shorter.
    /// Returns `None` if more values are forced than the class has terms.
    fn narrow_a_list(&mut self) -> Option<bool> {
        let repeat = self.rule.repeat;
        for Class { list, count, .. } in &mut self.classes {
            let at = |rank: u128| list.value(list.index_at(rank));
            let from_both_ends = |rank: u128| [at(rank), at(list.total() - 1 - rank)];
            // With repeats the smallest choice has only the first value, and the largest only the last.
            let last_taken = from_both_ends(if repeat { 0 } else { *count - 1 });
            let first_left = (!repeat).then(|| from_both_ends(*count));
            let (length, forced) = (list.len(), self.bounds.forced_terms);
            *list = self.bounds.narrow(list, last_taken, first_left);
            *count = count.checked_sub(self.bounds.forced_terms - forced)?;
            if list.len() < length {
                return Some(true);
            }
        }
        Some(false)
    }

    /// The number of terms that are not forced.
    pub fn terms(&self) -> u128 {
        self.classes.iter().map(|class| class.count).sum()
    }

    /// Whether the unforced terms are few enough for a subproblem.
    pub fn has_few_terms(&self) -> bool {
        self.terms() <= MAX_TERMS as u128
    }

    /// The number of terms in a solution, with the forced ones.
    pub fn size(&self) -> u128 {
        self.bounds.forced_terms + self.terms()
    }

    /// The distinct values that are left to choose from, over all its lists.
    pub fn values(&self) -> usize {
        self.classes.iter().map(|class| class.list.len()).sum()
    }

    /// An estimate of the binary logarithm of the number of choices, whatever the window.
    pub fn log2_choices(&self) -> f64 {
        let of_class = |class: &Class| {
            let count = class.count as f64;
            let with_repeats = log2_binomial(class.list.len() as f64 + count - 1.0, count);
            match self.rule.repeat {
                true => with_repeats,
                false => with_repeats.min(log2_binomial(class.list.total() as f64, count)),
            }
        };
        self.classes.iter().map(of_class).sum()
    }

    /// Whether repeats or quantities can make a solution longer than the input.
    pub fn has_more_terms_than_positions(&self) -> bool {
        let free = self.classes.iter().map(|class| &class.list);
        let mut lists = free.chain(self.bounds.forced_lists());
        self.rule.repeat || lists.any(|list| list.has_quantities())
    }

    /// For a plain equation, the equation that chooses the copies to leave out rather than those to take; `None` unless
    /// that has fewer terms.
    pub fn left_out(&self) -> Option<Equation> {
        let copies: u128 = self.classes.iter().map(|class| class.list.total()).sum();
        if !self.is_plain || self.rule.repeat || copies >= 2 * self.terms() {
            return None;
        }
        let mut window = self.bounds.window.clone();
        let mut classes = self.classes.clone();
        for Class { list, count, .. } in &mut classes {
            *count = list.total() - *count;
            window = window.less(&list.sum(0..list.total()));
        }
        let bounds = Bounds::new(window.times(&IBig::NEG_ONE), &self.bounds.tasks);
        Equation::new(classes, bounds, self.rule, false)
    }

    /// The values that are taken, and how often, when the copies in `left_out` are removed from all the lists' copies.
    pub fn complement(&self, left_out: &Choice) -> Vec<Use> {
        let mut uses = Vec::new();
        for Class { list, .. } in &self.classes {
            for index in list.indices() {
                let value = list.origin(index);
                let missing = left_out.iter().find(|used| used.value == value);
                let missing = missing.map_or(0, |used| used.times);
                uses.push(Use::plain(value, list.copies(index) - missing));
            }
        }
        uses
    }
}
