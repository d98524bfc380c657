//! Answers questions about one problem, whose lists are sorted once for all of them.
//!
//! The basic question is a count or a visit of the solutions in one window. The `closest` sum and
//! many `targets` are answered by asking that for well-chosen windows.

mod closest;
mod targets;

use crate::error::Error;
use crate::number::Number;
use crate::parallel::GO_ON;
use crate::plan::Question;
use crate::problem::{Equation, Lists, Problem, Rule, Sizes, Solution, Window};
use crate::subsets::Subsets;
use crate::work::{self, Answer, Context, SolutionVisitor};
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::ops::ControlFlow;

/// A problem that has been checked, with its lists sorted.
pub(crate) struct Prepared<'a> {
    problem: &'a Problem,
    lists: Lists,
    sizes: Sizes,
}

/// One question about a window.
#[derive(Clone, Copy)]
struct Ask<'a> {
    window: &'a Window,
    rule: Rule,
    question: Question,
    /// Whether a search may be asked for further solutions after its first.
    goes_on: bool,
}

impl<'a> Prepared<'a> {
    pub fn new(problem: &'a Problem) -> Result<Self, Error> {
        let sizes = problem.sizes()?;
        Ok(Prepared {
            problem,
            lists: Lists::new(problem.lists()),
            sizes,
        })
    }

    /// Answers for `target`, or for the problem's own. [`Question::Weight`] asks for the count.
    pub fn answer(
        &self,
        target: Option<&Number>,
        question: Question,
        context: &mut Context,
        visit: SolutionVisitor,
    ) -> Answer {
        let mut window = self.problem.window_at(target)?;
        if !self.problem.closest {
            return self.ask(self.asking(&window, question), context, visit);
        }
        let ControlFlow::Continue(closest) =
            context.in_span([0.0, 0.5], |context| self.closest(target, context))?
        else {
            return Ok(ControlFlow::Break(()));
        };
        let Some(closest) = closest else {
            return Ok(ControlFlow::Continue(IBig::ZERO));
        };
        window = Window::exactly(&closest.0);
        context.in_span([0.5, 1.0], |context| {
            self.ask(self.asking(&window, question), context, visit)
        })
    }

    fn asking<'w>(&self, window: &'w Window, question: Question) -> Ask<'w> {
        Ask {
            window,
            rule: self.problem.rule(),
            question,
            goes_on: false,
        }
    }

    fn equation(
        &self,
        coefficients: &[Number],
        rule: Rule,
        window: &Window,
    ) -> Result<Equation, Error> {
        let lists = self
            .lists
            .integers((coefficients.len(), coefficients), &[window], false)?;
        Ok(Equation::new(lists, coefficients, rule, window))
    }

    fn ask(&self, ask: Ask, context: &mut Context, visit: SolutionVisitor) -> Answer {
        match &self.sizes {
            Sizes::Equation(coefficients) => {
                let equation = self.equation(coefficients, ask.rule, ask.window)?;
                work::plan(equation, ask.question, &context.settings)?.run(context, visit)
            }
            Sizes::Subsets(sizes) => {
                match Subsets::new(&self.lists, sizes.clone(), ask.rule, ask.window)? {
                    Some(mut subsets) => {
                        subsets.wants_only_one = !ask.goes_on;
                        subsets.run(ask.question, context, visit)
                    }
                    None => Ok(ControlFlow::Continue(IBig::ZERO)),
                }
            }
        }
    }

    /// What the terms of `solution` add up to.
    fn sum(&self, solution: &Solution) -> RBig {
        let term = |(place, value): (usize, &Number)| match &self.sizes {
            Sizes::Equation(coefficients) => &value.0 * &coefficients[place].0,
            Sizes::Subsets(_) => value.0.clone(),
        };
        solution
            .values()
            .iter()
            .enumerate()
            .map(term)
            .fold(RBig::ZERO, |sum, term| sum + term)
    }
}

/// The visitor of a count, which is given no solutions.
pub(crate) fn ignore(_: &Solution) -> crate::parallel::Flow {
    GO_ON
}
