//! Shards: one job on several machines.
//!
//! The rule is fixed, and looks only at the count's plan for a usual machine. So it is the same for every
//! question, processor and memory limit, and a shard's count is the length of its list.
//!
//! 1. Many targets are given out whole.
//! 2. A range of sizes is divided size by size, unless it is counted in one pass.
//! 3. If visiting the solutions costs little more than counting them, each shard takes a share of the
//!    plan's units, unless the count is cheaper on halved lists anyway.
//! 4. Otherwise the task is cut, and its `pieces` are given out. Each is then a task like any other.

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
/// A count gains little if a shard takes more than this many times its even part.
const POOR: f64 = 2.5;

const UNDIVIDED: &str =
    "shards cannot divide this job: the first does all of it, and the others nothing";
const POORLY_DIVIDED: &str = "this count gains little from shards: with N of them, the slowest takes far more than 1/N of the time";
const FEW_CHOICES: &str =
    "shards cannot divide this list evenly: solutions with the same values fall to one shard";

/// Something for one shard to do.
enum Portion<'a> {
    /// Its share of the plan's units.
    Units(&'a Plan),
    Whole(&'a Task),
}

type Doer<'a> = &'a mut dyn FnMut(Portion, &mut Context) -> Outcome;

impl Shard {
    /// Which of so many distinct targets it answers, and which shard of each.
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

    fn divide(self, task: &Task, context: &mut Context, doer: Doer) -> Outcome {
        if self == Shard::WHOLE {
            return doer(Portion::Whole(task), context);
        }
        let is_count = context.request.question.is_count();
        // All shards divide by the same request. Together they may take so many times as long.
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

/// The plan whose units are given out, if there is one that is cheap enough.
fn by_units(task: &Task, counting: &Plan, mut request: Request) -> Result<Option<Plan>, Error> {
    let longest = CHEAP_VISITS * counting.estimate.total() + UNNOTICED / 10.0;
    request.options.longest_job = request.options.longest_job.min(longest);
    request.options.needs_units = true;
    let plan = match task {
        Task::Subsets(_) => Sizes::new(task).one_pass(request),
        _ if matches!(counting.how, Route::Pieces(_)) && task.is_regular() => None,
        // Terms without a coefficient are in no unit. If they make most of the solutions, one hit has
        // too many for one shard.
        Task::Equation(equation) => Some(plan::plan(task, request)?)
            .filter(|plan| equation.idle_choices().powi(2) <= plan.estimate.solutions.max(1.0)),
    };
    let fits = |plan: &Plan| plan.estimate.bytes <= DEFAULT_MEMORY_LIMIT as f64;
    Ok(plan.filter(|plan| plan.estimate.total() <= longest && fits(plan)))
}

/// Whether a long list has fewer choices of values to give out than there are shards.
fn is_lumpy(task: &Task, plan: &Plan, shards: usize) -> bool {
    let choices = plan.estimate.solutions;
    let Task::Equation(equation) = task else {
        return false;
    };
    choices < shards as f64 && SOLUTION * choices * equation.solutions_per_choice() > BEARABLE
}
