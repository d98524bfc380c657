//! The planner: picks a method and an engine for a subproblem, by estimates and never by timings.
//!
//! A `sample` says how many hits to expect, the `cost` model prices each of the `candidates`, and
//! the cheapest wins. Every path that visits tuples is priced, so a job is either within reach or
//! refused at once with its `size`.

mod candidates;
pub(crate) mod constants;
mod cost;
mod sample;
mod size;
mod survey;

pub(crate) use cost::{product, transforms};
pub(crate) use sample::Sample;
pub(crate) use size::{describe, has_too_many_sums, time};

use crate::engine::{Engine, NarrowingWindow};
use crate::error::Error;
use crate::number::Word;
use crate::reduce::Method;
use crate::settings::{DEFAULT_MEMORY_LIMIT, Settings};
use crate::subproblem::Subproblem;
use candidates::Candidates;
use constants::HOPELESS;
use std::sync::Arc;

/// A memory limit is too small if it makes a job this many times slower, and longer than this.
const WORST_SLOWDOWN: f64 = 50.0;
const BEARABLE: f64 = 1e10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Question {
    Find,
    List,
    /// A count that visits every tuple.
    Count,
    /// A total weight. Only the total shows, so its plan may suit the instruction set.
    Weight,
}

/// What kind of plan it is. Plans of one kind give a shard the same tuples under any memory limit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Approach {
    Direct(Engine),
    AroundMiddle(Engine),
    Meeting(Engine),
    Convolution,
    Backtracking,
}

impl Approach {
    fn of<W>(method: &Method<W>, engine: Engine) -> Approach {
        match method {
            Method::Direct(_) => Approach::Direct(engine),
            Method::Halves(_, sizes) if sizes.has_middle => Approach::AroundMiddle(engine),
            Method::Halves(..) => Approach::Meeting(engine),
            Method::Convolution(_) => Approach::Convolution,
            Method::Backtracking => Approach::Backtracking,
        }
    }

    /// The name of what does the work.
    pub fn engine(self) -> &'static str {
        match self {
            Approach::Direct(engine)
            | Approach::AroundMiddle(engine)
            | Approach::Meeting(engine) => engine.name(),
            Approach::Convolution => Engine::Convolution.name(),
            Approach::Backtracking => "backtracking",
        }
    }
}

pub(crate) struct Plan<W> {
    pub method: Method<W>,
    pub approach: Approach,
    /// Estimated nanoseconds on one core.
    pub cost: f64,
    /// The part of the cost that comes before the first solution. Every shard pays it.
    pub setup: f64,
    /// The part of the cost which is not put down to writing out solutions, the user's own choice.
    pub overhead: f64,
    /// What plans are compared by: the cost of as much of the answer as the user will wait for.
    wait: f64,
    /// About how many tuples are solutions.
    pub solutions: f64,
    pub reason: String,
}

/// The cheapest plan that the settings allow for a trimmed subproblem with at least one term.
pub(crate) fn choose<W: Word>(
    subproblem: &Subproblem<W>,
    question: Question,
    settings: &Settings,
) -> Result<Plan<W>, Error> {
    choose_among(subproblem, question, settings, &|_| true)
}

/// The same among the approaches that are `wanted`, of which the settings must allow one.
pub(crate) fn choose_among<W: Word>(
    subproblem: &Subproblem<W>,
    question: Question,
    settings: &Settings,
    wanted: &dyn Fn(Approach) -> bool,
) -> Result<Plan<W>, Error> {
    fitting(
        &Candidates::new(subproblem, question, settings),
        subproblem,
        settings,
        wanted,
    )
}

/// The plan that walks every contour once while `window` narrows.
pub(crate) fn choose_nearest<W: Word>(
    subproblem: &Subproblem<W>,
    window: &Arc<NarrowingWindow>,
    settings: &Settings,
) -> Result<Plan<W>, Error> {
    let mut candidates = Candidates::new(subproblem, Question::Count, settings);
    candidates.narrowing = Some(window);
    fitting(&candidates, subproblem, settings, &|_| true)
}

/// The best plan under the memory limit, or the refusal of a limit that cripples the job.
fn fitting<W: Word>(
    candidates: &Candidates<W>,
    subproblem: &Subproblem<W>,
    settings: &Settings,
    wanted: &dyn Fn(Approach) -> bool,
) -> Result<Plan<W>, Error> {
    let best_within = |memory: usize| {
        let mut plans = candidates.within(memory)?;
        plans.retain(|plan| wanted(plan.approach));
        Ok::<_, Error>(cheapest(plans, subproblem, settings.engine))
    };
    let limit = settings.memory_limit;
    let best = match best_within(limit)? {
        Some(best) if limit >= DEFAULT_MEMORY_LIMIT || best.overhead <= BEARABLE => {
            return Ok(best);
        }
        best => best,
    };
    let mut enough = limit.max(DEFAULT_MEMORY_LIMIT);
    let ample = best_within(enough)?.ok_or_else(|| Error::TooLarge(describe(subproblem, None)))?;
    let will_do = |plan: &Plan<W>| plan.overhead <= BEARABLE.max(WORST_SLOWDOWN * ample.overhead);
    match best {
        Some(best) if will_do(&best) || ample.overhead > HOPELESS => return Ok(best),
        _ => {}
    }
    let mut too_small = limit;
    while enough - too_small > 1 + too_small / 8 {
        let middle = too_small.midpoint(enough);
        match best_within(middle)? {
            Some(plan) if will_do(&plan) => enough = middle,
            _ => too_small = middle,
        }
    }
    Err(Error::MemoryLimit {
        limit,
        least: enough,
        job: describe(subproblem, Some(&ample.method)),
    })
}

fn cheapest<W: Word>(
    mut plans: Vec<Plan<W>>,
    subproblem: &Subproblem<W>,
    named: Engine,
) -> Option<Plan<W>> {
    let rank = |plan: &Plan<W>| {
        let is_hopeless = plan.overhead > HOPELESS;
        (
            is_hopeless,
            has_too_many_sums(subproblem, &plan.method) && !is_hopeless,
        )
    };
    plans.sort_by(|one, other| {
        rank(one)
            .cmp(&rank(other))
            .then(one.wait.total_cmp(&other.wait))
    });
    let (mut seen, mut estimates) = (Vec::new(), Vec::new());
    for plan in &plans {
        let name = match plan.approach {
            Approach::Meeting(_) => "meeting in the middle",
            approach => approach.engine(),
        };
        if !seen.contains(&name) {
            seen.push(name);
            estimates.push(format!("{name} {}", time(plan.cost)));
        }
    }
    let mut best = plans.into_iter().next()?;
    let choice = match named {
        Engine::Auto => format!("lowest estimate of: {}", estimates.join(", ")),
        _ => "named by the caller".to_owned(),
    };
    best.reason = format!("{}; {choice}", describe(subproblem, Some(&best.method)));
    Some(best)
}
