//! At most twelve terms in integers: classes of interchangeable terms, their factors, and a window.
//!
//! `0.5·x + 1.5·y = 2` on values in hundredths becomes `1·x + 3·y = 400` on their numerators.
//! Terms are put in slots, class by class, with zero factors last. A tuple has an index for
//! each slot, into its values times its factor, ascending. Only tuples that ascend within each
//! class count, so that each choice has one.

mod classes;
mod core;
mod inclusion_exclusion;
mod tuples;

pub(super) use classes::Class;
pub(crate) use inclusion_exclusion::Partition;

use super::bounds::Bounds;
use super::list::{Cut, SortedList};
use super::rule::{Rule, log2_binomial};
use super::sum_range::SumRange;
use crate::number::{Word, gcd};
use crate::subproblem::{Subproblem, Term};
use dashu_base::Abs;
use dashu_int::IBig;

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

/// Evaluates `$body` with the type `$word` standing for integers of this width.
macro_rules! with_width {
    ($width:expr, $word:ident => $body:expr) => {
        match $width {
            $crate::task::Width::Narrow => with_width!(@ $word = i64, $body),
            $crate::task::Width::Wide => with_width!(@ $word = i128, $body),
            $crate::task::Width::Big => with_width!(@ $word = dashu_int::IBig, $body),
        }
    };
    (@ $word:ident = $type:ty, $body:expr) => {{
        type $word = $type;
        $body
    }};
}
pub(crate) use with_width;

/// Outside a core, two classes have the very same list or no position in common.
#[derive(Clone)]
pub(crate) struct Equation {
    classes: Vec<Class>,
    /// Each slot's class.
    slots: Vec<usize>,
    rule: Rule,
    pub bounds: Bounds,
}

/// No sum of these classes' whole lists is larger in magnitude.
pub(super) fn reach(classes: &[Class]) -> IBig {
    let of_class = |class: &Class| (&class.factor).abs() * class.list.reach() * class.count;
    classes.iter().map(of_class).sum()
}

impl Equation {
    /// `None` if the copies, the extremes or the steps of the lists rule out every solution.
    pub(super) fn new(classes: Vec<Class>, rule: Rule, window: SumRange) -> Option<Equation> {
        let mut extremes = SumRange::exactly(IBig::ZERO);
        let mut step = IBig::ZERO;
        for class in &classes {
            let users = classes
                .iter()
                .filter(|other| other.list.is_same(&class.list));
            let needed: usize = users.map(|user| user.count).sum();
            if !rule.repeat && needed as u128 > class.list.total() {
                return None;
            }
            let sums = class.list.sums_of(class.count as u128, rule.repeat)?;
            extremes = extremes.plus(&sums.times(&class.factor));
            step = gcd(&step, &(class.list.step() * &class.factor));
        }
        let mut bounds = Bounds::new(window);
        bounds.fit(extremes, step)?;
        let classes = classes::in_order(classes);
        let of_class = |(number, class): (usize, &Class)| std::iter::repeat_n(number, class.count);
        Some(Equation {
            slots: classes.iter().enumerate().flat_map(of_class).collect(),
            classes,
            rule,
            bounds,
        })
    }

    pub fn width(&self) -> Width {
        Width::of(&reach(&self.classes))
    }

    pub fn terms(&self) -> usize {
        self.slots.len()
    }

    pub(super) fn lists(&self) -> Vec<&SortedList> {
        self.classes.iter().map(|class| &class.list).collect()
    }

    /// About the binary logarithm of its choices, whatever the window.
    pub(super) fn log2_choices(&self) -> f64 {
        let of_class = |class: &Class| {
            log2_binomial(
                (class.list.len() + class.count - 1) as f64,
                class.count as f64,
            )
        };
        self.classes.iter().map(of_class).sum()
    }

    /// About how many ways there are to fill the slots with a zero factor, which are in no subproblem.
    pub fn idle_choices(&self) -> f64 {
        let idle = self.classes.iter().filter(|class| class.factor.is_zero());
        let choices = |class: &Class| {
            let length = class.list.len() as f64;
            (0..class.count).fold(1.0, |ways, run| {
                ways * (length + run as f64) / (run + 1) as f64
            })
        };
        idle.map(choices).product()
    }

    /// About how many solutions a choice stands for, since equal values have different positions.
    pub fn solutions_per_choice(&self) -> f64 {
        let lists = self.slots.iter().map(|&class| &self.classes[class].list);
        let copies = |list: &SortedList| list.total() as f64 / list.len() as f64;
        lists.filter(|_| !self.rule.unique).map(copies).product()
    }

    /// These terms with `window`, trimmed; `None` if they cannot reach it.
    fn subproblem_of<W: Word>(terms: Vec<Term<W>>, window: &SumRange) -> Option<Subproblem<W>> {
        let narrow = |end| W::from_big(end).expect("the window lies among the sums");
        let subproblem = Subproblem {
            terms,
            low: narrow(&window.low),
            high: narrow(&window.high),
        };
        subproblem.trimmed()
    }

    /// The trimmed subproblem whose tuples cover the slots with a factor.
    pub fn subproblem<W: Word>(&self) -> Option<Subproblem<W>> {
        let mut terms = Vec::new();
        for (place, class) in self.classes.iter().enumerate() {
            if class.factor.is_zero() {
                break;
            }
            let earlier = self.classes[..place]
                .iter()
                .filter(|other| other.list.is_same(&class.list));
            let taken = earlier.map(|other| other.count).sum();
            let term = Term {
                copies: (!self.rule.repeat).then(|| class.list.term_copies(&class.factor, taken)),
                ..class.list.term(&class.factor)
            };
            terms.extend((0..class.count).map(|place| Term {
                is_linked: place > 0,
                ..term.clone()
            }));
        }
        Equation::subproblem_of(terms, &self.bounds.window)
    }

    /// An equation for each way to divide the terms on the list that is cut between its two parts. Three
    /// interchangeable terms on a low and a high part make LLL, LLH, LHH and HHH.
    pub(super) fn pieces(&self, cut: &Cut) -> Vec<Equation> {
        let mut pieces: Vec<Vec<Class>> = vec![Vec::new()];
        for class in &self.classes {
            let with_first = |first: usize| {
                let counts = [first, class.count - first];
                let part = |(list, count): (&SortedList, usize)| Class {
                    list: list.clone(),
                    count,
                    ..class.clone()
                };
                Vec::from_iter(
                    cut.parts
                        .iter()
                        .zip(counts)
                        .filter(|(_, count)| *count > 0)
                        .map(part),
                )
            };
            let ways: Vec<Vec<Class>> = match class.list.is_same(&cut.whole) {
                true => (0..=class.count).rev().map(with_first).collect(),
                false => vec![vec![class.clone()]],
            };
            let extended = |earlier: &Vec<Class>| {
                Vec::from_iter(ways.iter().map(|way| [&earlier[..], &way[..]].concat()))
            };
            pieces = pieces.iter().flat_map(extended).collect();
        }
        let piece = |classes| Equation::new(classes, self.rule, self.bounds.window.clone());
        pieces.into_iter().filter_map(piece).collect()
    }
}
