//! Divides one job among several machines, each of which does one *shard*.
//!
//! The shards never talk to each other, so each must work out the same division. They all plan the count,
//! for a usual processor and the default memory limit, and divide by that plan whatever the question is. So a
//! shard's count is the length of its list of solutions.
//!
//! A *task* is a problem in integers with one range of accepted sums. *Units* are the numbered parts of a
//! plan's work, which can be done in any order. A *pass* takes all numbers of terms at once. *Pieces* are
//! smaller tasks with no solution in common. The first of these rules that applies is taken:
//!
//! 1. If there are many targets, each shard gets some of them whole.
//! 2. A range of numbers of terms is divided one number at a time, unless its count takes them all in one
//!    pass.
//! 3. If visiting the solutions costs little more than counting them, each of N shards does every Nth unit
//!    of the plan's work. The code that runs plans knows nothing else of shards. This rule is skipped if
//!    the count is quicker on halved lists.
//! 4. The task is cut, and each shard gets some of its `pieces`, which it solves like any other task.

mod name;
mod pieces;

pub use name::Shard;

use crate::error::Error;
use crate::parallel::Share;
use crate::plan::constants::{BEARABLE, SOLUTION, UNNOTICED};
use crate::plan::sizes::Sizes;
use crate::plan::{self, DEFAULT_MEMORY_LIMIT, Plan, Question, Request, Route, Speeds};
use crate::run::{self, Context, Outcome};
use crate::task::{ChoiceVisitor, Task};
use dashu_int::IBig;
use pieces::Assignment;
use std::ops::Range;

/// With this many targets for each shard, shards take whole targets.
const TARGETS_PER_SHARD: usize = 8;
/// Units are given out if visiting the solutions takes at most this many times as long as counting them.
const CHEAP_VISITS: f64 = 2.5;
/// The user is told that a count gains little from N shards if the slowest takes more than this many times 1/N
/// of the whole time.
const POOR: f64 = 2.5;

const UNDIVIDED: &str =
    "shards cannot divide this job: the first does all of it, and the others nothing";
const POORLY_DIVIDED: &str = "this count gains little from shards: with N of them, the slowest takes far more than 1/N of the time";
const FEW_CHOICES: &str =
    "shards cannot divide this list evenly: solutions with the same values fall to one shard";

/// Something for one shard to do.
enum Portion<'a> {
    /// The shard does its share of this plan's units.
    Units(&'a Plan),
    /// The shard does all of this task.
    Whole(&'a Task),
}

type Doer<'a> = &'a mut dyn FnMut(Portion, &mut Context) -> Outcome;

impl Shard {
    /// Divides so many distinct `targets`. Returns the range of targets that this shard answers, and the shard
    /// of each target's work that it does: the whole, if the targets themselves were divided.
    pub(crate) fn of_targets(self, targets: usize) -> (Range<usize>, Shard) {
        if targets / TARGETS_PER_SHARD < self.count {
            return (0..targets, self);
        }
        let cut = |part: usize| (targets as u64 * part as u64 / self.count as u64) as usize;
        (cut(self.offset)..cut(self.offset + 1), Shard::WHOLE)
    }

    pub(crate) fn count(self, task: &Task, context: &mut Context) -> Outcome<IBig> {
        let mut total = IBig::ZERO;
        self.divide(task, context, &mut |portion, context| {
            total += match portion {
                Portion::Units(plan) => run::count(plan, context)?,
                Portion::Whole(task) => run::count(&plan::plan(task, context.request)?, context)?,
            };
            Ok(())
        })?;
        Ok(total)
    }

    pub(crate) fn visit(
        self,
        task: &Task,
        context: &mut Context,
        visitor: ChoiceVisitor,
    ) -> Outcome {
        self.divide(task, context, &mut |portion, context| match portion {
            Portion::Units(plan) => run::visit(plan, context, visitor),
            Portion::Whole(task) => run::search(task, context, visitor),
        })
    }

    /// Calls `doer` with each portion of `task` that falls to this shard.
    fn divide(self, task: &Task, context: &mut Context, doer: Doer) -> Outcome {
        if self == Shard::WHOLE {
            return doer(Portion::Whole(task), context);
        }
        let is_count = context.request.question.is_count();
        // Every shard must plan for the same request. N shards together may take N times the longest job of
        // one machine.
        let mut usual = context.request.asking(Question::Count(Speeds::USUAL));
        usual.options.memory_limit = DEFAULT_MEMORY_LIMIT;
        usual.options.longest_job *= self.count as f64;
        let counting = plan::plan(task, usual)?;
        let is_by_size = matches!(counting.how, Route::Sizes(_) | Route::OutOfReach);
        if is_by_size && matches!(task, Task::Subsets(_)) {
            if is_count {
                counting.check(usual)?;
            }
            let sizes = Sizes::new(task);
            for task in (sizes.first..=sizes.last).flat_map(|size| sizes.of_size(size)) {
                context.progress.restart();
                self.divide(&task, context, doer)?;
            }
            return Ok(());
        }
        if let Some(plan) = by_units(task, &counting, usual)? {
            if is_lumpy(task, &plan, self.count) && !is_count {
                context.note(FEW_CHOICES);
            }
            let mut context = context.inner();
            context.request.options = usual.options;
            context.request.options.needs_units = true;
            context.share = Share {
                first: self.offset,
                step: self.count,
            };
            return doer(Portion::Units(&plan), &mut context);
        }
        let whole = counting.estimate.total();
        let given = Assignment::best(task, &counting, self.count, usual);
        if given.pieces.len() == 1 && (matches!(task, Task::Subsets(_)) || whole > UNNOTICED) {
            context.note(UNDIVIDED);
        } else if is_count && given.slowest > POOR * whole / self.count as f64 + UNNOTICED {
            context.note(POORLY_DIVIDED);
        }
        let pieces = given.pieces.get(self.offset).map_or(&[][..], Vec::as_slice);
        let costs = pieces.iter().map(|(_, estimate)| estimate.total());
        context.in_steps(costs.collect(), |context, place| {
            doer(Portion::Whole(&pieces[place].0), context)
        })
    }
}

/// A plan that visits the solutions in numbered units, if one takes little longer than the plan for
/// `counting`.
fn by_units(task: &Task, counting: &Plan, mut request: Request) -> Result<Option<Plan>, Error> {
    let longest = CHEAP_VISITS * counting.estimate.total() + UNNOTICED / 10.0;
    request.options.longest_job = request.options.longest_job.min(longest);
    request.options.needs_units = true;
    let plan = match task {
        Task::Subsets(_) => Sizes::new(task).one_pass(request),
        _ if matches!(counting.how, Route::Pieces(_)) && task.is_regular() => None,
        // Terms with a zero coefficient are filled in after a hit is found, in the hit's unit. If that
        // makes most of the solutions, a few units would have nearly all the work.
        Task::Equation(equation) => Some(plan::plan(task, request)?)
            .filter(|plan| equation.idle_choices().powi(2) <= plan.estimate.solutions.max(1.0)),
    };
    let fits = |plan: &Plan| plan.estimate.bytes <= DEFAULT_MEMORY_LIMIT as f64;
    Ok(plan.filter(|plan| plan.estimate.total() <= longest && fits(plan)))
}

/// Whether the list of solutions is long, but comes from fewer choices of values than there are shards. A
/// list of ten thousand zeros has one choice, so one shard would print everything.
fn is_lumpy(task: &Task, plan: &Plan, shards: usize) -> bool {
    let choices = plan.estimate.solutions;
    let Task::Equation(equation) = task else {
        return false;
    };
    choices < shards as f64 && SOLUTION * choices * equation.solutions_per_choice() > BEARABLE
}
