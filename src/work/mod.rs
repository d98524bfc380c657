//! An equation with a question about it, planned and ready to run.
//!
//! A count is the weighted sum of a few subproblems (`weighing`). A search or a list visits the
//! tuples of one (`enumeration`). A shard takes its part of either (`division`), by `units`
//! or by the pieces of a `cutting`.

mod context;
mod cutting;
mod division;
mod enumeration;
mod units;
mod weighing;

pub(crate) use context::{Answer, Context, SolutionVisitor, Work};
pub(crate) use enumeration::{nearest, sample_radius};
pub(crate) use weighing::weigh_windows;

use crate::error::Error;
use crate::parallel::Shard;
use crate::plan::Question;
use crate::problem::Equation;
use crate::settings::Settings;
use weighing::CountPlanner;

/// Evaluates `$body` with the type `$word` standing for integers of this width.
macro_rules! with_width {
    ($width:expr, $word:ident => $body:expr) => {
        match $width {
            $crate::problem::Width::Narrow => with_width!(@ $word = i64, $body),
            $crate::problem::Width::Wide => with_width!(@ $word = i128, $body),
            $crate::problem::Width::Big => with_width!(@ $word = dashu_int::IBig, $body),
        }
    };
    (@ $word:ident = $type:ty, $body:expr) => {{
        type $word = $type;
        $body
    }};
}
pub(crate) use with_width;

/// Plans this shard's part of an answer. [`Question::Weight`] asks for the count.
pub(crate) fn plan(
    equation: Equation,
    question: Question,
    settings: &Settings,
) -> Result<Work, Error> {
    if equation.lacks_positions() {
        return Ok(Work::nothing());
    }
    if settings.shard != Shard::WHOLE {
        return with_width!(equation.width(), W => division::plan::<W>(equation, question, settings));
    }
    whole(equation, question, settings)
}

fn whole(equation: Equation, question: Question, settings: &Settings) -> Result<Work, Error> {
    with_width!(equation.width(), W => match question {
        _ if equation.lacks_positions() => Ok(Work::nothing()),
        Question::Weight => CountPlanner::<W>::new(&equation).plan(&equation, settings),
        _ => enumeration::plan::<W>(equation, question, settings, None),
    })
}
