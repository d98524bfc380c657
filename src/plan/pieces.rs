//! The one place that cuts a task into pieces, and the plan that does them in turn.
//!
//! A *task* is a problem in integers with one range of accepted sums. Its *pieces* are smaller tasks that have no
//! solution in common, and together have all of its solutions. A list is *regular* if its values are evenly spread.
//!
//! When irregular lists are cut apart, most pieces can be ruled out by their *bounds*, such as their least and
//! largest sums. Halving regular lists makes more work in all, but gives the small pieces that are needed to
//! divide a job among machines. For a count of many terms halving can even save work, since each piece knows
//! the order of more of its terms.

use super::constants::{AT_ONCE, CUT_VALUE, DEALT_VALUE, PIECE, PLANNING};
use super::equation::MOST_DEALT;
use super::ranking;
use super::request::Request;
use super::route::{Plan, Route};
use crate::error::Error;
use crate::sorting::PlainSort;
use crate::task::Task;

/// Planning the pieces may take this fraction of the uncut task's time.
const PLANNING_PART: f64 = 1.0 / 16.0;
/// Cutting may take half of the time allowed for planning, or three times that time if the values form clusters. Among
/// clusters, bounds rule out nearly all pieces, so many must be made for the few that are left to plan.
const CUTTING: f64 = 0.5;
const CUTTING_CLUSTERS: f64 = 3.0;
/// Neither cutting nor planning the pieces may take more nanoseconds than this.
pub(crate) const LONGEST_PLANNING: f64 = AT_ONCE / 4.0;
/// No plan has more pieces, and no halving tries more.
const MOST_PIECES: usize = 1024;
/// The most times that a count's lists are halved. Further halvings gain little.
const HALVINGS: usize = 3;
/// Estimates err, so pieces must promise to take at most this fraction of the uncut task's time.
const CLEAR_GAIN: f64 = 0.7;

/// Gives the best plan for a task, or the refusal of a named engine.
pub(crate) type Planner = fn(&Task, Request) -> Result<Plan, Error>;

/// The pieces of `tasks`, made as they are asked for. No two have a solution in common.
///
/// Irregular lists are cut until that has taken `budget` nanoseconds, and each piece is then cut `halvings`
/// more times. Of the pieces of one cut, the highest in `rank` comes first. A piece with no rank is dropped.
pub(crate) fn cut<K: Ord>(
    mut tasks: impl Iterator<Item = Task>,
    mut budget: f64,
    halvings: usize,
    rank: impl Fn(&Task) -> Option<K>,
) -> impl Iterator<Item = Task> {
    let mut open: Vec<(Task, usize)> = Vec::new();
    std::iter::from_fn(move || {
        loop {
            let (task, mut halvings) = open.pop().or_else(|| Some((tasks.next()?, halvings)))?;
            if rank(&task).is_none() {
                continue;
            }
            let most = ((budget - CUT_VALUE * task.values() as f64) / PIECE) as usize;
            let mut pieces = (most > 0).then(|| task.cut(false, most)).flatten();
            if pieces.is_none() && halvings > 0 {
                pieces = task.cut(true, MOST_PIECES);
                halvings -= 1;
            }
            let Some(mut pieces) = pieces else {
                return Some(task);
            };
            budget -= PIECE * pieces.len().max(1) as f64;
            pieces.plain_sort_by_key(&rank);
            open.extend(pieces.into_iter().map(|piece| (piece, halvings)));
        }
    })
}

/// The pieces of one task. Of each cut, the pieces that are likelier to have a solution come first. There may
/// be no piece, which proves that the task has no solution.
pub(crate) fn of(task: &Task, budget: f64, halvings: usize) -> impl Iterator<Item = Task> + use<> {
    let task = std::iter::once(task.clone());
    let promise = |piece: &Task| Some(piece.promise());
    cut(task, budget.min(LONGEST_PLANNING), halvings, promise)
}

/// Plans pieces within a limited time for planning.
pub(crate) struct PiecePlanner {
    pub planner: Planner,
    pub request: Request,
    /// The most pieces, and the time that is left for planning them.
    pub most: usize,
    pub budget: f64,
}

impl PiecePlanner {
    /// A plan for each piece. `None` if there are too many pieces, if the budget runs out, if the plans
    /// together take the time `worth` or longer, or if the engine that the caller has named refuses a piece.
    pub fn plan(
        &mut self,
        pieces: impl Iterator<Item = Task>,
        mut worth: f64,
    ) -> Option<Vec<(Task, Plan)>> {
        let most = self.most.min((self.budget / PLANNING) as usize);
        let pieces = (most > 1).then(|| Vec::from_iter(pieces.take(most + 1)))?;
        self.budget -= PIECE * pieces.len() as f64;
        if pieces.len() > most {
            // Cutting more finely would give still more pieces, so later calls give up at once.
            self.most = 0;
            return None;
        }
        let planned = |piece| {
            let plan = (self.planner)(&piece, self.request).ok()?;
            self.budget -= plan.planning;
            worth -= plan.estimate.total();
            (self.budget > 0.0 && worth > 0.0).then_some((piece, plan))
        };
        pieces.into_iter().map(planned).collect()
    }
}

/// Plans the task both uncut and in pieces, and returns the best of those plans.
pub(super) fn whole_or_in_pieces(
    task: &Task,
    planner: Planner,
    request: Request,
) -> Result<Plan, Error> {
    let whole = planner(task, request)?;
    let is_favoured = request.favours("pieces");
    let mut cost = whole.estimate.time(request.for_everything());
    if is_favoured {
        cost = f64::INFINITY;
    }
    let budget = LONGEST_PLANNING.min(PLANNING_PART * cost.min(request.options.longest_job));
    if budget < 2.0 * PLANNING {
        return Ok(whole);
    }
    let planning = whole.planning;
    // Planning a piece may include dealing its values into parts, to meet in the middle, even if planning the
    // whole task did not.
    let is_plain = matches!(task, Task::Equation(equation) if equation.is_plain);
    let dealt = if is_plain {
        task.values().min(MOST_DEALT)
    } else {
        0
    };
    let each = planning + DEALT_VALUE * dealt as f64;
    let mut planner = PiecePlanner {
        planner,
        request,
        most: MOST_PIECES.min((budget / each) as usize),
        budget,
    };
    let is_halved = request.question.is_count() && !is_plain && task.sizes()[0] > 3;
    let cutting = match task.has_clusters() {
        true => CUTTING_CLUSTERS,
        false => CUTTING,
    };
    let mut candidates = vec![whole];
    let fewest = usize::from(is_favoured);
    for halvings in fewest..=if is_halved { HALVINGS } else { fewest } {
        let Some(pieces) = planner.plan(of(task, cutting * budget, halvings), CLEAR_GAIN * cost)
        else {
            continue;
        };
        let count = pieces.len();
        let plans = pieces.into_iter().map(|(_, plan)| plan).collect();
        let mut plan = Plan::in_turn(plans, Route::Pieces);
        plan.description = match count {
            0 => "no piece of the list can make the sum".to_owned(),
            _ => format!("{count} pieces, the costliest with {}", plan.description),
        };
        // A plan by pieces is kept even if it exceeds the memory limit. It may need less memory than the uncut
        // task, and a refusal then states that smaller need.
        if plan.estimate.overhead(request.for_everything()) <= request.options.longest_job {
            candidates.retain(|_| !is_favoured);
            candidates.push(plan);
        }
    }
    let mut best = ranking::best(candidates, request).expect("one is left");
    best.planning = planning + budget - planner.budget;
    Ok(best)
}
