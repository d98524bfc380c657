//! A problem in integers: classes of interchangeable terms, their factors, and a window.
//!
//! `0.5·x + 1.5·y = 2` on values in hundredths becomes `1·x + 3·y = 400` on their numerators.
//! Terms are put in slots, class by class, with zero coefficients last. A tuple has an index for
//! each slot, into its values times its factor, ascending. Only tuples that ascend within each
//! class count, so that each solution has one.

use super::classes::{Class, classes};
use super::rule::Rule;
use super::sorted_list::SortedList;
use super::window::Window;
use crate::number::{Number, Word, common_divisor, gcd};
use crate::subproblem::{Copies, Subproblem, Term};
use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::ops::Range;

/// The narrowest integer type that holds twice any sum.
#[derive(Clone, Copy)]
pub(crate) enum Width {
    Narrow,
    Wide,
    Big,
}

impl Width {
    /// For sums of at most `reach` in magnitude.
    pub fn of(reach: &IBig) -> Width {
        match (reach + IBig::from(2)).bits() {
            ..=62 => Width::Narrow,
            63..=126 => Width::Wide,
            _ => Width::Big,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Equation {
    pub(super) lists: Vec<SortedList>,
    pub(super) classes: Vec<Class>,
    /// Each slot's class.
    pub(super) slots: Vec<usize>,
    pub(super) rule: Rule,
    pub(super) window: [IBig; 2],
    /// An integer sum is the true sum times `scale`, give or take `slack`.
    pub scale: RBig,
    slack: IBig,
    /// No integer sum is larger in magnitude.
    reach: IBig,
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
    (
        integers.iter().map(|integer| integer / &divisor).collect(),
        RBig::from_parts_signed(multiple, divisor),
    )
}

fn slots(classes: &[Class]) -> Vec<usize> {
    let of_class =
        |(number, class): (usize, &Class)| std::iter::repeat_n(number, class.terms.len());
    classes.iter().enumerate().flat_map(of_class).collect()
}

impl Equation {
    /// `lists` are one, or one for each coefficient.
    pub fn new(
        lists: Vec<SortedList>,
        coefficients: &[Number],
        rule: Rule,
        window: &Window,
    ) -> Self {
        let terms = || coefficients.iter().zip(lists.iter().cycle());
        let ratios: Vec<RBig> = terms()
            .map(|(one, list)| &one.0 / list.denominator())
            .collect();
        let (factors, scale) = coprime_factors(&ratios);
        let (mut reach, mut slack) = (IBig::ZERO, IBig::ZERO);
        for (factor, (_, list)) in factors.iter().zip(terms()) {
            let largest = list
                .extremes()
                .map(Abs::abs)
                .into_iter()
                .fold(IBig::ONE, IBig::max);
            reach += factor.abs() * largest;
            slack += factor.abs() * u8::from(list.is_rounded());
        }
        let classes = classes(factors, coefficients, &lists);
        Equation {
            slots: slots(&classes),
            window: window.in_integers(&scale, &slack, &reach),
            lists,
            classes,
            rule,
            scale,
            slack,
            reach,
        }
    }

    pub(super) fn with_classes(&self, lists: Vec<SortedList>, classes: Vec<Class>) -> Equation {
        Equation {
            slots: slots(&classes),
            lists,
            classes,
            ..self.clone()
        }
    }

    pub fn width(&self) -> Width {
        Width::of(&self.reach)
    }

    /// The least and the largest integer sum in another window, whose ends the lists are precise
    /// enough for.
    pub fn in_integers(&self, window: &Window) -> [IBig; 2] {
        window.in_integers(&self.scale, &self.slack, &self.reach)
    }

    /// Bounds on the true sums.
    pub fn extremes(&self) -> [RBig; 2] {
        let mut sums = [-&self.slack, self.slack.clone()];
        for class in self.slots.iter().map(|&class| &self.classes[class]) {
            let mut ends = self.lists[class.list]
                .extremes()
                .map(|end| end * &class.factor);
            ends.sort();
            sums.iter_mut().zip(ends).for_each(|(sum, end)| *sum += end);
        }
        sums.map(|sum| RBig::from(sum) / &self.scale)
    }

    /// The distinct values in the longest list.
    pub fn longest_list(&self) -> usize {
        self.lists.iter().map(SortedList::len).max().unwrap_or(0)
    }

    /// Whether some list has fewer positions than the terms that need one of their own.
    pub fn lacks_positions(&self) -> bool {
        self.lists.iter().enumerate().any(|(number, list)| {
            let users = self
                .slots
                .iter()
                .filter(|&&class| self.classes[class].list == number);
            list.total() < if self.rule.repeat { 1 } else { users.count() }
        })
    }

    /// About how many ways there are to fill the slots with a zero coefficient, which are in no
    /// subproblem.
    pub fn idle_choices(&self) -> f64 {
        let idle = self.classes.iter().filter(|class| class.factor.is_zero());
        let choices = |class: &Class| {
            let length = self.lists[class.list].len() as f64;
            (0..class.terms.len()).fold(1.0, |ways, run| {
                ways * (length + run as f64) / (run + 1) as f64
            })
        };
        idle.map(choices).product()
    }

    /// About how many solutions a tuple stands for, since equal values have positions of their own.
    pub fn solutions_per_tuple(&self) -> f64 {
        let lists = self
            .slots
            .iter()
            .map(|&class| &self.lists[self.classes[class].list]);
        let copies = |list: &SortedList| list.total() as f64 / list.len() as f64;
        lists.filter(|_| !self.rule.unique).map(copies).product()
    }

    /// The least and the largest integer sum that solves it. The first may exceed the second.
    pub fn window<W: Word>(&self) -> [W; 2] {
        (self.window.each_ref())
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
        let values = |class: &Class| self.lists[class.list].scaled_by_position(&class.factor);
        self.classes_by_term()
            .into_iter()
            .map(|class| values(&self.classes[class]))
            .collect()
    }

    pub(super) fn subproblem_of<W: Word>(&self, terms: Vec<Term<W>>) -> Subproblem<W> {
        let [low, high] = self.window();
        Subproblem { terms, low, high }
    }

    /// The subproblem whose tuples cover the slots with a coefficient.
    pub fn subproblem<W: Word>(&self) -> Subproblem<W> {
        let (mut terms, mut taken) = (Vec::new(), vec![0; self.lists.len()]);
        for class in self.classes.iter().filter(|class| !class.factor.is_zero()) {
            let list = &self.lists[class.list];
            let all_values = list.scaled::<W>(&class.factor);
            let multiplicities = (0..list.len()).map(|index| {
                list.multiplicity(
                    self.flipped(class.list, &class.factor, index..index + 1)
                        .start,
                )
            });
            let term = Term {
                live: 0..all_values.len(),
                all_weights: all_values.iter().map(|_| 1).collect(),
                all_values,
                is_linked: false,
                copies: (!self.rule.repeat).then(|| Copies::new(multiplicities, taken[class.list])),
            };
            terms.extend((0..class.terms.len()).map(|place| Term {
                is_linked: place > 0,
                ..term.clone()
            }));
            taken[class.list] += class.terms.len();
        }
        self.subproblem_of(terms)
    }

    /// Turns a range of indices in the order of values times `factor` into plain order, or back.
    pub(super) fn flipped(
        &self,
        list: usize,
        factor: &IBig,
        indices: Range<usize>,
    ) -> Range<usize> {
        let length = self.lists[list].len();
        if factor.sign() == dashu_base::Sign::Negative {
            length - indices.end..length - indices.start
        } else {
            indices
        }
    }
}
