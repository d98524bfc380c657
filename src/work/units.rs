//! Divides an equation among shards by units: they take an engine's units in turn, and count by
//! visiting every solution.

use super::context::Work;
use super::enumeration;
use crate::engine::Engine;
use crate::error::Error;
use crate::number::Word;
use crate::plan::constants::SOLUTION;
use crate::plan::{self, Approach, Question};
use crate::problem::Equation;
use crate::reduce::Method;
use crate::settings::Settings;

/// All shards must take the same approach, so an unasked convolution has to fit any memory limit.
const SMALL_CONVOLUTION: usize = 64 << 10;
/// Nanoseconds of output from which a list is long.
pub(super) const LONG_LIST: f64 = 1e10;

const FEW_TUPLES: &str =
    "shards cannot divide this list evenly: solutions with the same values fall to one shard";

#[derive(Clone, Copy)]
pub(super) struct Units {
    approach: Approach,
    /// Estimated nanoseconds for one shard's count, and the part of them that all shards repeat.
    pub cost: f64,
    pub setup: f64,
    /// Estimated nanoseconds to write out the solutions of all shards.
    pub output: f64,
    /// Whether there are fewer tuples to deal out than shards.
    is_lumpy: bool,
}

impl Units {
    /// `None` if the equation has no units to deal out.
    pub fn of<W: Word>(equation: &Equation, usual: &Settings) -> Result<Option<Units>, Error> {
        let subproblem = equation.subproblem::<W>().trimmed();
        let Some(subproblem) = subproblem.filter(|own| !own.terms.is_empty()) else {
            return Ok(None);
        };
        let mut plan = plan::choose(&subproblem, Question::Count, usual)?;
        if usual.engine == Engine::Auto
            && matches!(&plan.method, Method::Convolution(grid) if grid.bytes() > SMALL_CONVOLUTION)
        {
            let is_other = |approach| approach != Approach::Convolution;
            plan = plan::choose_among(&subproblem, Question::Count, usual, &is_other)?;
        }
        let shards = usual.shard.count() as f64;
        let divided = plan.cost - plan.setup + plan.solutions * enumeration::tallying(equation);
        let lines = plan.solutions * equation.idle_choices() * equation.solutions_per_tuple();
        Ok(Some(Units {
            approach: plan.approach,
            cost: plan.setup + divided / shards,
            setup: plan.setup,
            output: SOLUTION * lines,
            is_lumpy: plan.solutions < shards,
        }))
    }

    /// This shard's part.
    pub fn plan<W: Word>(
        self,
        equation: Equation,
        question: Question,
        settings: &Settings,
    ) -> Result<Work, Error> {
        let is_noted = question == Question::List && self.output > LONG_LIST && self.is_lumpy;
        let question = match question {
            Question::Weight => Question::Count,
            question => question,
        };
        let work = enumeration::plan::<W>(equation, question, settings, Some(self.approach))?;
        Ok(work.noting(is_noted.then_some(FEW_TUPLES)))
    }
}
