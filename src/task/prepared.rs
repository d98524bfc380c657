//! A problem that has been checked, scaled to integers and sorted, once for all questions about it.
//!
//! A *window* is a range of accepted sums, and a *task* is the prepared problem with one window. An *equation* has a
//! fixed number of terms. A *choice* is the values that the terms take. The *sides* are the terms with positive
//! coefficients and those with negative ones. A *true* sum is in the user's numbers, and an *integer* sum in the scaled
//! ones.

use super::bounds::Bounds;
use super::choice::{Choice, Use};
use super::equation::{self, Class, Equation, opposite_order};
use super::kinds::Task;
use super::list::{Precision, Source, Sources};
use super::rule::{Rule, Sides};
use super::subsets::Subsets;
use super::sum_range::SumRange;
use super::width::Width;
use crate::error::Error;
use crate::number::{Number, Word, common_divisor, gcd};
use crate::problem::{Problem, Terms, Window};
use dashu_base::{Abs, DivEuclid};
use dashu_int::IBig;
use dashu_ratio::RBig;

use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::RangeInclusive;
use std::sync::{Arc, atomic::AtomicU64};

/// Terms with the same list and coefficient, which are interchangeable.
struct Family {
    class: Class,
    coefficient: RBig,
    /// The terms' places in the problem. It is empty if the problem has a range of numbers of terms.
    terms: Vec<usize>,
}

pub(crate) struct Prepared {
    sources: Arc<Sources>,
    families: Vec<Family>,
    /// The range of numbers of terms; `None` if the problem is an equation.
    sizes: Option<RangeInclusive<u128>>,
    pub rule: Rule,
    /// An integer sum is the true sum times `scale`, give or take `slack`.
    pub scale: RBig,
    slack: IBig,
    /// No integer sum is larger in magnitude.
    reach: IBig,
    /// Counts the tasks that are made from this problem.
    pub tasks: Arc<AtomicU64>,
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
    let divisor = common_divisor(integers.iter().cloned());
    let factors = integers.iter().map(|integer| integer / &divisor).collect();
    (factors, RBig::from_parts_signed(multiple, divisor))
}

impl Prepared {
    /// Prepares `problem` for questions about the ascending `targets`. `window_of` gives the window of each target.
    pub fn new(
        problem: &Problem,
        targets: &[Number],
        window_of: &dyn Fn(&Number) -> Window,
    ) -> Result<Self, Error> {
        // The closest sum is sought around the target, so the limit on terms and the precision must allow for the
        // target too.
        let windows_of = |target: &Number| {
            let at_target = problem.closest.then(|| Window::exactly(&target.0));
            at_target.into_iter().chain([window_of(target)])
        };
        let outermost = targets.first().into_iter().chain(targets.last());
        let terms = problem.checked_terms(&Vec::from_iter(outermost.flat_map(windows_of)))?;
        let one = [Number::from(1)];
        let (coefficients, most_terms) = match &terms {
            Terms::Equation(coefficients) => (&coefficients[..], coefficients.len() as u128),
            Terms::Subsets(sizes) => (&one[..], *sizes.end()),
        };
        let bits = || {
            let end_bits = |window: Window| {
                let ends = window.ends().into_iter().flatten();
                ends.map(|end| end.denominator().as_ibig().bits())
                    .fold(1, usize::max)
            };
            let precision = Precision {
                lists: problem.lists(),
                coefficients,
                most_terms,
                end_bits: (targets.iter().flat_map(windows_of).map(end_bits)).fold(1, usize::max),
                compares_sums: problem.closest,
            };
            precision.bits()
        };
        let mut prepared = Prepared::with_bits(problem, coefficients, &bits)?;
        if let Terms::Subsets(sizes) = terms {
            prepared.slack *= *sizes.end();
            prepared.reach *= *sizes.end();
            prepared.families[0].terms.clear();
            prepared.sizes = Some(sizes);
        }
        Ok(prepared)
    }

    fn with_bits(
        problem: &Problem,
        coefficients: &[Number],
        bits: &dyn Fn() -> usize,
    ) -> Result<Self, Error> {
        let all_sources = Sources::of(problem, bits)?;
        let sources = &all_sources.lists;
        let ratio = |(coefficient, source): (&Number, &Source)| {
            &coefficient.0 / &source.by_position.denominator
        };
        let ratios: Vec<RBig> = coefficients
            .iter()
            .zip(sources.iter().cycle())
            .map(ratio)
            .collect();
        let (factors, scale) = coprime_factors(&ratios);
        let mut families: Vec<Family> = Vec::new();
        let mut slack = IBig::ZERO;
        for (term, factor) in factors.into_iter().enumerate() {
            let source = term % sources.len();
            slack += (&factor).abs() * u8::from(sources[source].is_rounded);
            let is_like =
                |class: &Class| usize::from(class.source) == source && class.factor == factor;
            let place = families.iter().position(|family| is_like(&family.class));
            let place = place.unwrap_or(families.len());
            if place == families.len() {
                let class = Class {
                    list: sources[source].sorted.clone(),
                    family: place as u8,
                    source: source as u8,
                    factor,
                    count: 0,
                };
                let coefficient = coefficients[term].0.clone();
                families.push(Family {
                    class,
                    coefficient,
                    terms: Vec::new(),
                });
            }
            families[place].class.count += 1;
            families[place].terms.push(term);
        }
        let mut prepared = Prepared {
            sources: all_sources,
            families,
            sizes: None,
            rule: Rule {
                repeat: problem.repeat,
                unique: problem.unique || problem.quantities.is_some(),
                sides: if problem.nontrivial {
                    Sides::Apart
                } else {
                    Sides::MayShare
                },
            },
            scale,
            slack,
            reach: IBig::ZERO,
            tasks: Arc::default(),
        };
        prepared.reach = equation::reach(&prepared.classes());
        Ok(prepared)
    }

    pub(super) fn sources(&self) -> &[Source] {
        &self.sources.lists
    }

    pub(super) fn classes(&self) -> Vec<Class> {
        Vec::from_iter(self.families.iter().map(|family| family.class.clone()))
    }

    /// The integer sums that stand for the true sums in `window`. A window beyond all possible sums becomes an empty
    /// range just beside them.
    pub fn in_integers(&self, window: &Window) -> SumRange {
        let (slack, reach) = (&self.slack, &self.reach);
        // This runs for each of many targets, so it saves the time of reducing the product to lowest terms.
        let scaled = |numerator: &IBig, end: &RBig| {
            if end.is_int() && self.scale.is_int() {
                return numerator * self.scale.numerator();
            }
            let denominator = end.denominator() * self.scale.denominator();
            (numerator * self.scale.numerator()).div_euclid(IBig::from(denominator))
        };
        let floor = |end: &RBig| scaled(end.numerator(), end);
        let ceil = |end: &RBig| -scaled(&-end.numerator(), end);
        let low = match &window.low {
            Included(low) => ceil(low) - slack,
            Excluded(low) => floor(low) + slack + 1,
            Unbounded => -reach,
        };
        let high = match &window.high {
            Included(high) => floor(high) + slack,
            Excluded(high) => ceil(high) - slack - 1,
            Unbounded => reach.clone(),
        };
        SumRange {
            low: low.clamp(-reach, reach + 1),
            high: high.clamp(-reach - 1, reach.clone()),
        }
    }

    /// The task of finding the solutions in `window`; `None` if there plainly are none.
    pub fn task(&self, window: &Window) -> Option<Task> {
        let mut rule = self.rule;
        if rule.sides == Sides::Apart && window.is_symmetric() && self.has_equal_sides() {
            rule.sides = Sides::Ordered;
        }
        self.task_under(rule, self.in_integers(window))
    }

    /// The task of finding the choices with these integer `sums`. Unlike [`Prepared::task`], it never treats a choice
    /// and the choice with its sides exchanged as one.
    pub fn task_for_sums(&self, sums: SumRange) -> Option<Task> {
        self.task_under(self.rule, sums)
    }

    fn task_under(&self, rule: Rule, sums: SumRange) -> Option<Task> {
        let bounds = Bounds::new(sums, &self.tasks);
        match &self.sizes {
            None => Equation::new(self.classes(), bounds, rule, false).map(Task::Equation),
            Some(sizes) => Subsets::new(self.sources()[0].sorted.clone(), rule, sizes, bounds)
                .map(Task::Subsets),
        }
    }

    /// The numbers of terms, if the problem has a range of them.
    pub fn sizes(&self) -> Option<&RangeInclusive<u128>> {
        self.sizes.as_ref()
    }

    /// Whether the terms with negative coefficients are just those with positive ones, negated.
    pub fn has_equal_sides(&self) -> bool {
        opposite_order(&self.classes()).is_some()
    }

    /// The place in a solution of the term with this zero-based `number` within its `family`.
    pub(super) fn term(&self, family: usize, number: usize) -> usize {
        *self.families[family].terms.get(number).unwrap_or(&number)
    }

    /// Bounds on the true sums of the solutions of `task`, which must have been made for `window`.
    pub fn true_sums(&self, task: &Task, window: &Window) -> [RBig; 2] {
        let SumRange { low, high } = task.bounds().whole_window();
        let least = RBig::from(low - &self.slack) / &self.scale;
        let most = RBig::from(high + &self.slack) / &self.scale;
        let [lowest, highest] = window.ends();
        [
            lowest.map_or(&least, |end| end.max(&least)).clone(),
            highest.map_or(&most, |end| end.min(&most)).clone(),
        ]
    }

    /// The number of solutions that a choice stands for, since equal values have different positions.
    pub fn ways(&self, choice: &Choice) -> IBig {
        let of_value = |uses: &[Use]| {
            let list = &self.sources()[usize::from(uses[0].source)].sorted;
            let copies = list.copies(uses[0].value as usize);
            let times = uses.iter().map(|used| used.times);
            (copies > 1).then(|| self.rule.ways_to_share(copies, times))
        };
        let same_value =
            |one: &Use, next: &Use| one.source == next.source && one.value == next.value;
        choice.chunk_by(same_value).filter_map(of_value).product()
    }

    /// The integer sum of a choice.
    pub fn integer_sum(&self, choice: &Choice) -> IBig {
        let term = |used: &Use| {
            let class = &self.families[usize::from(used.family)].class;
            let value = class.list.value(used.value as usize);
            match used.times == 1 && class.factor.is_one() {
                true => value,
                false => value * &class.factor * used.times,
            }
        };
        choice.iter().map(term).sum()
    }

    /// The true sum of a choice.
    pub fn sum(&self, choice: &Choice) -> RBig {
        let mut scaled = IBig::ZERO;
        let mut rounded = RBig::ZERO;
        for used in choice {
            let family = &self.families[usize::from(used.family)];
            let source = &self.sources()[usize::from(used.source)];
            let index = used.value as usize;
            if source.is_rounded {
                rounded += source.number(index).0 * &family.coefficient * IBig::from(used.times);
            } else {
                scaled += source.sorted.value(index) * &family.class.factor * used.times;
            }
        }
        rounded + RBig::from(scaled) / &self.scale
    }
}

/// An equation whose lists are scaled by their exact common denominators and never rounded, so that any linear
/// combinations of its values compare exactly.
pub(crate) struct Unrounded {
    prepared: Prepared,
    window: SumRange,
}

impl Unrounded {
    /// Returns `None` unless the problem is an equation without quantities.
    pub fn new(problem: &Problem, window: &Window) -> Result<Option<Unrounded>, Error> {
        /// Longer integers would make every test slow.
        const MOST_BITS: usize = 16_384;
        let terms = problem.checked_terms(std::slice::from_ref(window))?;
        let (Terms::Equation(coefficients), None) = (terms, &problem.quantities) else {
            return Ok(None);
        };
        let prepared = Prepared::with_bits(problem, &coefficients, &|| MOST_BITS)?;
        if prepared.sources().iter().any(|source| source.is_rounded) {
            let size = format!("a list's common denominator is past {MOST_BITS} bits");
            return Err(Error::TooLarge(size));
        }
        let window = prepared.in_integers(window);
        Ok(Some(Unrounded { prepared, window }))
    }

    pub fn width(&self) -> Width {
        Width::of(&self.prepared.reach)
    }

    /// The least and the largest integer sum that solves the equation. The first exceeds the second if none does.
    pub fn window<W: Word>(&self) -> [W; 2] {
        self.window.ends()
    }

    /// Each term's family, in the problem's order of terms.
    pub fn families_by_term(&self) -> Vec<usize> {
        let families = &self.prepared.families;
        let family_of = |term| families.iter().position(|one| one.terms.contains(&term));
        (0..).map_while(family_of).collect()
    }

    /// Each term's values times its factor, in the problem's order of terms and of positions.
    pub fn terms_by_position<W: Word>(&self) -> Vec<Vec<W>> {
        let values = |family: usize| {
            let class = &self.prepared.families[family].class;
            self.prepared.sources()[usize::from(class.source)].scaled_by_position(&class.factor)
        };
        self.families_by_term().into_iter().map(values).collect()
    }
}
