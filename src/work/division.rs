//! Chooses how shards divide an equation: the quickest of three ways to count it.
//!
//! 1. By `units`, where visiting the solutions costs little more than counting them.
//! 2. By pieces, of some `cutting`.
//! 3. Not at all, unless one of those clearly beats the whole job. The first shard then does it.
//!
//! The choice depends on the problem alone: not on the question, the memory limit or the machine.
//! So a shard's count is the length of its list, with one exception: where a count is not divided,
//! a long list still goes by units.

use super::context::Work;
use super::cutting::Cutting;
use super::units::Units;
use super::weighing::CountPlanner;
use super::whole;
use crate::error::Error;
use crate::number::Word;
use crate::plan::Question;
use crate::plan::constants::{PLANNED_VALUE, PLANNING, UNNOTICED};
use crate::problem::{Equation, has_summands_within};
use crate::settings::Settings;
use once_cell::unsync::OnceCell;

/// Estimates err, so a shard's must stay below this part of the whole job's.
const CLEAR_GAIN: f64 = 0.75;
/// The part of a job's time that choosing its division may take, and the most nanoseconds.
const CHOOSING: f64 = 1.0 / 16.0;
const LONGEST_CHOOSING: f64 = 1e9;
/// A shard that takes more than this many even shares gets a note.
const POOR: f64 = 2.5;

const UNDIVIDED: &str =
    "shards cannot divide this job: the first does all of it, and the others nothing";
const POORLY_DIVIDED: &str =
    "this count gains little from shards: each takes far more than its share of the time";

pub(super) fn plan<W: Word>(
    equation: Equation,
    question: Question,
    settings: &Settings,
) -> Result<Work, Error> {
    let (usual, shards) = (
        settings.machine_independent(),
        settings.shard.count() as f64,
    );
    // Planning units copies the lists, which for long ones can take as long as the whole count.
    let copying = PLANNED_VALUE * equation.longest_list() as f64;
    let known = OnceCell::new();
    let units = || {
        known
            .get_or_try_init(|| Units::of::<W>(&equation, &usual))
            .copied()
    };
    // A shard may be done with its units before a count could even be planned.
    if copying <= UNNOTICED
        && let Some(units) = units()?
        && !has_summands_within(&equation, (units.cost / PLANNING) as usize)
    {
        return units.plan::<W>(equation, question, settings);
    }
    let mut planner = CountPlanner::<W>::new(&equation);
    let counting = planner.plan(&equation, &usual.unsharded())?;
    let (planning, budget) = (
        planner.spent,
        (CHOOSING * counting.cost).min(LONGEST_CHOOSING) + UNNOTICED,
    );
    let most = CLEAR_GAIN * counting.cost + UNNOTICED;
    // Terms without a coefficient are in no unit, so units would divide their list badly.
    let has_units = copying <= budget && equation.idle_choices() == 1.0;
    let by_units = has_units
        .then(units)
        .transpose()?
        .flatten()
        .filter(|own| own.cost <= most);
    let most = by_units.map_or(most, |own| own.cost);
    let is_even = by_units.is_some_and(|own| {
        (own.cost - own.setup) * shards <= 2.0 * CLEAR_GAIN * counting.cost + UNNOTICED
    });
    // Pricing even one piece can take a fair part of the whole's planning.
    let cutting = if is_even || planning > 4.0 * budget {
        None
    } else {
        let budget = budget.min(most / 4.0 + UNNOTICED);
        Cutting::best(&equation, &mut planner, &usual, budget, most)?
    };
    let note = |cost: f64| {
        let is_poor =
            planning + cost > POOR * (planning + counting.cost) / shards + 5.0 * UNNOTICED;
        (is_poor && question == Question::Weight).then_some(POORLY_DIVIDED)
    };
    if let Some(cutting) = cutting {
        let note = note(cutting.cost);
        return Ok(cutting
            .plan((equation, counting.size), planner, question, settings)
            .noting(note));
    }
    let by_units = match question {
        Question::Find | Question::List if by_units.is_none() => {
            units()?.filter(|own| own.is_long_list)
        }
        _ => by_units,
    };
    if let Some(units) = by_units {
        let note = note(units.cost);
        drop((planner, counting));
        return Ok(units.plan::<W>(equation, question, settings)?.noting(note));
    }
    let own = match question {
        _ if settings.shard.first_unit(0) > 0 => Work::nothing(),
        Question::Weight if settings.plan_as_usual() => counting,
        Question::Weight => planner.plan(&equation, &settings.unsharded())?,
        _ => whole(equation, question, &settings.unsharded())?,
    };
    Ok(own.noting(Some(UNDIVIDED)))
}
