//! A problem in integers: classes of interchangeable terms, their factors, and a window.
//!
//! Terms are put in slots, class by class, with zero coefficients last. A tuple has an index for each
//! slot, into its values times its factor, ascending; it is canonical when it ascends in each class.

use super::rule::{Rule, Uses};
use super::source::{Source, scaled};
use super::statement::Problem;
use crate::error::Error;
use crate::join::{Join, Term};
use crate::number::{Number, Word, gcd};
use crate::run::{Flow, GO_ON};
use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::{cmp::Reverse, ops::Range, sync::Arc};

/// Terms over the same list with the same coefficient.
pub(super) struct Class {
    pub source: usize,
    pub factor: IBig,
    /// Their places in the problem.
    pub terms: Vec<usize>,
}

/// The narrowest integer type that holds twice any sum.
pub(crate) enum Width {
    Narrow,
    Wide,
    Big,
}

pub(crate) struct Equation<'a> {
    pub(super) sources: Vec<Source<'a>>,
    pub(super) classes: Vec<Class>,
    /// Each slot's class.
    pub(super) slots: Vec<usize>,
    pub(super) rule: Rule,
    low: IBig,
    high: IBig,
    pub width: Width,
}

/// The coprime integers in proportion to `ratios`, and what the ratios were multiplied by.
fn coprime_factors(ratios: &[RBig]) -> (Vec<IBig>, RBig) {
    let multiple = ratios.iter().fold(IBig::ONE, |multiple, ratio| {
        let denominator = ratio.denominator().as_ibig();
        &multiple / gcd(&multiple, denominator) * denominator
    });
    let integers: Vec<IBig> = ratios
        .iter()
        .map(|ratio| (ratio * &multiple).trunc())
        .collect();
    let divisor = integers
        .iter()
        .fold(IBig::ZERO, |divisor, integer| gcd(&divisor, integer))
        .max(IBig::ONE);
    (
        integers.iter().map(|integer| integer / &divisor).collect(),
        RBig::from_parts_signed(multiple, divisor),
    )
}

/// Orders separate lists so that both halves have about as many sums, with the shortest between.
fn balance(mut classes: Vec<Class>, sources: &[Source]) -> Vec<Class> {
    classes.sort_by_key(|class| Reverse(sources[class.source].len()));
    let middle = if classes.len() % 2 == 1 {
        classes.pop()
    } else {
        None
    };
    let places = classes.len() / 2;
    let mut halves: [Vec<Class>; 2] = Default::default();
    for class in classes {
        let sums = |half: &[Class]| {
            half.iter()
                .map(|class| sources[class.source].len() as f64)
                .product::<f64>()
        };
        let goes_right = halves[0].len() == places
            || (halves[1].len() < places && sums(&halves[1]) < sums(&halves[0]));
        halves[usize::from(goes_right)].push(class);
    }
    let [left, right] = halves;
    left.into_iter().chain(middle).chain(right).collect()
}

fn classes(factors: Vec<IBig>, sources: &[Source]) -> Vec<Class> {
    let mut classes: Vec<Class> = Vec::new();
    for (term, factor) in factors.into_iter().enumerate() {
        let source = term % sources.len();
        match classes
            .iter_mut()
            .find(|class| class.source == source && class.factor == factor)
        {
            Some(class) => class.terms.push(term),
            None => classes.push(Class {
                source,
                factor,
                terms: vec![term],
            }),
        }
    }
    let (idle, active): (Vec<Class>, Vec<Class>) = classes
        .into_iter()
        .partition(|class| class.factor.is_zero());
    let active = if sources.len() > 3 {
        balance(active, sources)
    } else {
        active
    };
    active.into_iter().chain(idle).collect()
}

impl<'a> Equation<'a> {
    pub fn new(problem: &'a Problem) -> Result<Self, Error> {
        let coefficients = problem.checked_coefficients()?;
        let sources: Vec<Source> = problem.lists.iter().map(Source::new).collect();
        let per_numerator =
            |(coefficient, source): (&Number, &Source)| &coefficient.0 / &source.list.denominator;
        let ratios: Vec<RBig> = coefficients
            .iter()
            .zip(sources.iter().cycle())
            .map(per_numerator)
            .collect();
        let (factors, scale) = coprime_factors(&ratios);
        let largest = |source: &Source| {
            source
                .extremes()
                .into_iter()
                .map(Abs::abs)
                .fold(IBig::ONE, IBig::max)
        };
        let reach: IBig = factors
            .iter()
            .zip(sources.iter().cycle())
            .map(|(factor, source)| factor.abs() * largest(source))
            .sum();
        // A window wholly beyond reach ends up empty, its ends within one of it.
        let (target, tolerance) = (&problem.target.0, &problem.tolerance.0);
        let low = ((target - tolerance) * &scale)
            .ceil()
            .clamp(-&reach, &reach + 1);
        let high = ((target + tolerance) * &scale)
            .floor()
            .clamp(-&reach - 1, reach.clone());
        let width = match (reach + IBig::from(2)).bits() {
            ..=62 => Width::Narrow,
            63..=126 => Width::Wide,
            _ => Width::Big,
        };
        let classes = classes(factors, &sources);
        let slots = classes
            .iter()
            .enumerate()
            .flat_map(|(number, class)| class.terms.iter().map(move |_| number))
            .collect();
        let rule = Rule {
            repeat: problem.repeat,
            unique: problem.unique,
        };
        Ok(Equation {
            sources,
            classes,
            slots,
            rule,
            low,
            high,
            width,
        })
    }

    /// Whether some coefficient is zero. Such terms are in no join.
    pub fn has_idle_terms(&self) -> bool {
        self.classes.iter().any(|class| class.factor.is_zero())
    }

    /// The terms in the first slot's class.
    pub fn first_class_size(&self) -> usize {
        self.classes[0].terms.len()
    }

    /// The least and the largest integer sum that solves it. The first may exceed the second.
    pub fn window<W: Word>(&self) -> [W; 2] {
        [&self.low, &self.high]
            .map(|end| W::from_big(end).expect("the window was clamped to the width"))
    }

    /// Each term's class, in the problem's order of terms.
    pub fn classes_by_term(&self) -> Vec<usize> {
        let class_of = |term| {
            self.classes
                .iter()
                .position(|class| class.terms.contains(&term))
        };
        (0..self.slots.len()).filter_map(class_of).collect()
    }

    /// Each term's values times its factor, in the problem's order of terms and of positions.
    pub fn terms_by_position<W: Word>(&self) -> Vec<Vec<W>> {
        let values =
            |class: &Class| scaled(&self.sources[class.source].list.numerators, &class.factor);
        self.classes_by_term()
            .into_iter()
            .map(|class| values(&self.classes[class]))
            .collect()
    }

    pub(super) fn join_of<W: Word>(&self, terms: Vec<Term<W>>) -> Join<W> {
        let [low, high] = self.window();
        Join { terms, low, high }
    }

    /// The join whose tuples cover the slots with a coefficient.
    pub fn join<W: Word>(&self) -> Join<W> {
        let mut terms = Vec::new();
        for class in self.classes.iter().filter(|class| !class.factor.is_zero()) {
            let all_values: Arc<[W]> = self.sources[class.source].scaled(&class.factor).into();
            let term = Term {
                live: 0..all_values.len(),
                all_weights: all_values.iter().map(|_| 1).collect(),
                all_values,
                is_linked: false,
            };
            terms.extend((0..class.terms.len()).map(|place| Term {
                is_linked: place > 0,
                ..term.clone()
            }));
        }
        self.join_of(terms)
    }

    /// Turns a range of indices in the order of values times `factor` into plain order, or back.
    pub(super) fn flipped(
        &self,
        source: usize,
        factor: &IBig,
        indices: Range<usize>,
    ) -> Range<usize> {
        let length = self.sources[source].len();
        if *factor < IBig::ZERO {
            length - indices.end..length - indices.start
        } else {
            indices
        }
    }

    /// The source, and the distinct value in it, that a slot's index stands for.
    pub(super) fn value(&self, slot: usize, index: u32) -> (usize, usize) {
        let Class { source, factor, .. } = &self.classes[self.slots[slot]];
        (
            *source,
            self.flipped(*source, factor, index as usize..index as usize + 1)
                .start,
        )
    }

    pub(super) fn follows(&self, slot: usize) -> bool {
        slot > 0 && self.slots[slot - 1] == self.slots[slot]
    }

    /// Whether a prefix stays canonical, and within the multiplicities, with its last index.
    pub fn admits_last(&self, prefix: &[u32]) -> bool {
        let last = prefix.len() - 1;
        if self.follows(last) && prefix[last] < prefix[last - 1] {
            return false;
        }
        let (source, value) = self.value(last, prefix[last]);
        let earlier_uses = (0..last)
            .filter(|&slot| self.value(slot, prefix[slot]) == (source, value))
            .count();
        self.rule.repeat
            || earlier_uses == 0
            || earlier_uses < self.sources[source].multiplicity(value) as usize
    }

    pub fn admits(&self, tuple: &[u32]) -> bool {
        (2..=tuple.len()).all(|length| self.admits_last(&tuple[..length]))
    }

    /// The solutions that a full, admitted tuple stands for.
    pub fn weight(&self, tuple: &[u32]) -> IBig {
        let value = |slot: usize| self.value(slot, tuple[slot]);
        let is_first_use = |&slot: &usize| (0..slot).all(|earlier| value(earlier) != value(slot));
        let ways = |slot: usize| {
            let mut uses = Uses::default();
            (slot..tuple.len())
                .filter(|&later| value(later) == value(slot))
                .for_each(|later| uses[self.slots[later]] += 1);
            let (source, value) = value(slot);
            self.rule
                .ways(self.sources[source].multiplicity(value), &uses)
        };
        (0..tuple.len()).filter(is_first_use).map(ways).product()
    }

    /// Calls `visit` with every admitted way to fill the slots after `tuple`, those with no coefficient.
    pub fn complete(&self, tuple: &mut Vec<u32>, visit: &mut impl FnMut(&[u32]) -> Flow) -> Flow {
        let Some(&class) = self.slots.get(tuple.len()) else {
            return visit(tuple);
        };
        let first = if self.follows(tuple.len()) {
            tuple[tuple.len() - 1]
        } else {
            0
        };
        for index in first..self.sources[self.classes[class].source].len() as u32 {
            tuple.push(index);
            if self.admits_last(tuple) {
                self.complete(tuple, visit)?;
            }
            tuple.pop();
        }
        GO_ON
    }
}
