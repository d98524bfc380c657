//! Chooses how shards divide an equation: the quickest of three ways to count it.
//!
//! 1. By `units`, where visiting the solutions costs little more than counting them.
//! 2. By pieces, of some `cutting`.
//! 3. Not at all, unless one of those clearly beats the whole job. The first shard then does it.
//!
//! The choice depends on the problem alone: not on the question, the memory limit or the machine.
//! So a shard's count is the length of its list.

use super::context::Work;
use super::cutting::Cutting;
use super::units::{LONG_LIST, Units};
use super::weighing::CountPlanner;
use super::whole;
use crate::error::Error;
use crate::number::Word;
use crate::plan::Question;
use crate::plan::constants::{HOPELESS, PLANNED_VALUE, PLANNING, UNNOTICED};
use crate::problem::{Equation, has_summands_within};
use crate::settings::Settings;

/// Estimates err, so a shard's must stay below this part of the whole job's.
const CLEAR_GAIN: f64 = 0.75;
/// Pieces rarely beat units whose visits together cost no more than this many whole counts.
const CHEAP_VISITS: f64 = 1.5;
/// The part of a job's time that choosing its division may take, and the most nanoseconds.
const CHOOSING: f64 = 1.0 / 16.0;
const LONGEST_CHOOSING: f64 = 1e9;
/// A shard that takes more than this many even shares gets a note.
const POOR: f64 = 2.5;

const UNDIVIDED: &str =
    "shards cannot divide this job: the first does all of it, and the others nothing";
const POORLY_DIVIDED: &str =
    "this count gains little from shards: each takes far more than its share of the time";

enum Division {
    Units(Units),
    Pieces(Cutting),
    Undivided,
}

/// Planning units copies the lists, which for long ones can take as long as the whole count.
fn copying(equation: &Equation) -> f64 {
    PLANNED_VALUE * equation.longest_list() as f64
}

pub(super) fn plan<W: Word>(
    equation: Equation,
    question: Question,
    settings: &Settings,
) -> Result<Work, Error> {
    let usual = settings.machine_independent();
    let units = (copying(&equation) <= UNNOTICED).then(|| Units::of::<W>(&equation, &usual));
    let units = units.transpose()?.flatten();
    // A shard may be done with its units before a count could even be planned.
    if let Some(units) = units
        && !has_summands_within(&equation, (units.cost / PLANNING) as usize)
    {
        return units.plan::<W>(equation, question, settings);
    }
    let mut planner = CountPlanner::<W>::new(&equation);
    let counting = planner.plan(&equation, &usual.unsharded())?;
    let even_share = (planner.spent + counting.cost) / settings.shard.count() as f64;
    let division = choose(&equation, &usual, &mut planner, counting.cost, units)?;
    let planning = planner.spent;
    let note = |cost: f64| {
        let is_poor = planning + cost > POOR * even_share + 5.0 * UNNOTICED;
        (is_poor && question == Question::Weight).then_some(POORLY_DIVIDED)
    };
    let (note, work) = match division {
        Division::Units(units) => {
            drop((planner, counting));
            (
                note(units.cost),
                units.plan::<W>(equation, question, settings)?,
            )
        }
        Division::Pieces(cutting) => (
            note(cutting.cost),
            cutting.plan((equation, counting.size), planner, question, settings),
        ),
        Division::Undivided => {
            let own = match question {
                _ if settings.shard.first_unit(0) > 0 => Work::nothing(),
                Question::Weight if settings.plan_as_usual() => counting,
                Question::Weight => planner.plan(&equation, &settings.unsharded())?,
                _ => whole(equation, question, &settings.unsharded())?,
            };
            (Some(UNDIVIDED), own)
        }
    };
    Ok(work.noting(note))
}

/// `planner` has just planned the whole count, at `whole_cost`. Short lists have their `units` planned too.
fn choose<W: Word>(
    equation: &Equation,
    usual: &Settings,
    planner: &mut CountPlanner<W>,
    whole_cost: f64,
    mut units: Option<Units>,
) -> Result<Division, Error> {
    let budget = (CHOOSING * whole_cost).min(LONGEST_CHOOSING) + UNNOTICED;
    if UNNOTICED < copying(equation) && copying(equation) <= budget {
        units = Units::of::<W>(equation, usual)?;
    }
    // For the sake of a long list that could be finished, a count may gain nothing, or lose a little.
    let most = if units.is_some_and(|units| (LONG_LIST..HOPELESS).contains(&units.output)) {
        whole_cost + 4.0 * UNNOTICED
    } else {
        CLEAR_GAIN * whole_cost + UNNOTICED
    };
    // Terms without a coefficient are in no unit, so units would divide their list badly.
    let units = units.filter(|units| units.cost <= most && equation.idle_choices() == 1.0);
    let are_hard_to_beat = units.is_some_and(|units| {
        (units.cost - units.setup) * usual.shard.count() as f64
            <= CHEAP_VISITS * whole_cost + UNNOTICED
    });
    // Pricing even one piece can take a fair part of the whole's planning.
    if !are_hard_to_beat && planner.spent <= 4.0 * budget {
        let most = units.map_or(most, |units| units.cost);
        let budget = budget.min(most / 4.0 + UNNOTICED);
        if let Some(cutting) = Cutting::best(equation, planner, usual, budget, most)? {
            return Ok(Division::Pieces(cutting));
        }
    }
    Ok(units.map_or(Division::Undivided, Division::Units))
}
