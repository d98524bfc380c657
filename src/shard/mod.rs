//! Shards: one job on several machines. Nothing else in the library divides work among them.
//!
//! The rule is fixed, and looks only at the count's plan for a usual machine. So it is the same for every
//! question, processor and memory limit, and a shard's count is the length of its list.
//!
//! 1. Many targets are dealt out whole.
//! 2. A range of sizes is divided size by size, unless it is counted in one pass.
//! 3. If visiting the solutions costs little more than counting them, the plan's units are dealt out,
//!    unless the count is cheaper in halves anyway.
//! 4. Otherwise the task is cut, and its `pieces` are dealt out. Each is then a task like any other.

mod name;
mod pieces;

pub use name::Shard;

use crate::error::Error;
use crate::parallel::Share;
use crate::plan::constants::{BEARABLE, SOLUTION, UNNOTICED};
use crate::plan::{self, DEFAULT_MEMORY_LIMIT, Plan, Question, Request, Route, Speeds};
use crate::problem::{ChoiceVisitor, Task};
use crate::run::{self, Context, Outcome};
use dashu_int::IBig;
use std::ops::Range;

/// With this many targets for each shard, shards take whole targets.
const TARGETS_PER_SHARD: usize = 8;
/// Units are dealt out if visiting the solutions takes at most this many times as long as counting them.
const CHEAP_VISITS: f64 = 2.5;

const UNDIVIDED: &str =
    "shards cannot divide this job: the first does all of it, and the others nothing";
const POORLY_DIVIDED: &str =
    "this count gains little from shards: each takes far more than its share of the time";
const FEW_CHOICES: &str =
    "shards cannot divide this list evenly: solutions with the same values fall to one shard";

/// Something for one shard to do.
enum Portion<'a> {
    /// Its share of the plan's units.
    Units(&'a Task, &'a Plan),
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
                Portion::Units(_, plan) => run::count(plan, context)?,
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
            Portion::Units(Task::Subsets(subsets), pass) => {
                run::visit_by_passes(subsets, pass, context, visitor)
            }
            Portion::Units(_, plan) => run::visit(plan, context, visitor),
            Portion::Whole(task) => run::solutions(task, context, visitor),
        })
    }

    /// The request by which all shards divide alike. Together they may take so many times as long.
    fn usual(self, mut request: Request) -> Request {
        request.options.memory_limit = DEFAULT_MEMORY_LIMIT;
        request.options.longest_job *= self.count as f64;
        request.asking(Question::Count(Speeds::USUAL))
    }

    fn divide(self, task: &Task, context: &mut Context, doer: Doer) -> Outcome {
        if self == Shard::WHOLE {
            return doer(Portion::Whole(task), context);
        }
        let usual = self.usual(context.request);
        let counting = plan::plan(task, usual)?;
        if let Task::Subsets(subsets) = task
            && matches!(
                counting.how,
                Route::Pieces(_) | Route::Nothing | Route::OutOfReach
            )
        {
            if context.request.question.is_count() {
                counting.check(usual)?;
            }
            for selection in subsets
                .sizes
                .clone()
                .filter_map(|size| subsets.of_size(size))
            {
                context.progress.restart();
                self.divide(&Task::Selection(selection), context, doer)?;
            }
            return Ok(());
        }
        let mut by_units = usual;
        by_units.options.needs_units = true;
        if let Some(plan) = units(task, &counting, by_units)? {
            if is_lumpy(task, &plan, self.count) && !context.request.question.is_count() {
                context.note(FEW_CHOICES);
            }
            let mut context = context.inner();
            context.request.options = by_units.options;
            context.share = Share {
                first: self.offset,
                step: self.count,
            };
            return doer(Portion::Units(task, &plan), &mut context);
        }
        let dealt = pieces::deal(task, &counting, self.count, usual);
        if dealt.is_undivided()
            && (matches!(task, Task::Subsets(_)) || counting.estimate.total() > UNNOTICED)
        {
            context.note(UNDIVIDED);
        } else if dealt.is_poor(self.count) && context.request.question.is_count() {
            context.note(POORLY_DIVIDED);
        }
        let own = dealt.of_shard(self.offset);
        if context.request.question.is_count() {
            own.iter()
                .try_for_each(|piece| piece.estimate.check(self.alone(usual), &counting.size))?;
        }
        let costs = own.iter().map(|piece| piece.estimate.total()).collect();
        context.in_steps(costs, |context, place| {
            doer(Portion::Whole(&own[place].task), context)
        })
    }

    /// The `usual` request for the work of one shard.
    fn alone(self, mut usual: Request) -> Request {
        usual.options.longest_job /= self.count as f64;
        usual
    }
}

/// The plan whose units are dealt out, if there is one that is cheap enough.
fn units(task: &Task, counting: &Plan, request: Request) -> Result<Option<Plan>, Error> {
    let gains_by_halving = matches!(counting.how, Route::Pieces(_)) && task.is_regular();
    let plan = match task {
        _ if gains_by_halving => None,
        Task::Subsets(subsets) => plan::sizes::one_pass(subsets, request),
        _ => Some(plan::plan(task, request)?),
    };
    // Terms without a coefficient are in no unit. If they make most of the solutions, units divide those badly.
    let plan = plan.filter(|plan| match task {
        Task::Equation(equation) => {
            equation.idle_choices().powi(2) <= plan.estimate.solutions.max(1.0)
        }
        _ => true,
    });
    let longest = CHEAP_VISITS * counting.estimate.total() + UNNOTICED / 10.0;
    Ok(plan.filter(|plan| {
        plan.estimate.total() <= longest && plan.estimate.bytes <= DEFAULT_MEMORY_LIMIT as f64
    }))
}

/// Whether a long list has fewer choices of values to deal out than there are shards.
fn is_lumpy(task: &Task, plan: &Plan, shards: usize) -> bool {
    let choices = plan.estimate.solutions;
    let Task::Equation(equation) = task else {
        return false;
    };
    choices < shards as f64 && SOLUTION * choices * equation.solutions_per_choice() > BEARABLE
}
