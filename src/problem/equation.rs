//! A problem in integers: classes of interchangeable terms, their factors, and a window.
//!
//! Terms are put in slots, class by class, with zero coefficients last. A tuple has an index for each
//! slot, into its values times its factor, ascending; it is canonical when it ascends in each class.

use super::classes::{Class, classes};
use super::rule::Rule;
use super::source::{Source, scaled};
use super::statement::Problem;
use crate::error::Error;
use crate::join::{Join, Term};
use crate::number::{Number, Word, gcd};
use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::{ops::Range, sync::Arc};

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
}
