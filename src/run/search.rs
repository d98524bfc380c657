//! The search for a task's solutions, from fewer terms to more.
//!
//! It has three kinds of step, each surer than the one before. A *core* has the first solutions where
//! those are many. The plan for the whole *size* in hand settles that size. A *pass* settles all sizes.
//!
//! One rule chooses among them: the quicker steps go first, until they would take more than a twelfth of
//! the time of a surer one. If a size takes 60 ms, its cores get 5 ms. If the pass takes 240 ms, it starts
//! once cores and sizes would need more than 20 ms. So a gamble that fails costs little.
//!
//! All times are estimates, and no step depends on how many solutions are wanted. So `find` gives the
//! first line of `list`.

use super::ahead::Ahead;
use super::context::{Context, Outcome, Stop};
use super::cores::Cores;
use super::pass::{Pass, fewest_terms};
use super::visit::visit;
use crate::error::Error;
use crate::plan::constants::{AT_ONCE, BEARABLE, PLANNING, UNNOTICED};
use crate::plan::sizes::Sizes;
use crate::plan::{self, Plan, Question, Route, pieces};
use crate::sorting::PlainSort;
use crate::task::{ChoiceVisitor, Equation, Task};

/// The part of a step's time that the quicker steps before it may take.
const GAMBLE: f64 = 1.0 / 12.0;
/// Cores are tried only where they get at least this much time, and only of so many pieces of a size.
const LEAST_FOR_CORES: f64 = 8.0 * PLANNING;
const CORED_PIECES: usize = 64;
/// A long core that should have had this many solutions and has none shows that the estimates are wrong.
const SURE: f64 = 32.0;

#[derive(Clone, Copy)]
enum Step {
    /// The next step of the cores at this place.
    Core(usize),
    Size,
    Pass,
}

struct Search<'a> {
    /// The first is the size in hand. All smaller ones are done.
    sizes: Sizes<'a>,
    cores: Vec<Cores>,
    /// The cores of that size that had solutions. Later steps pass over those.
    fruitful: Vec<Equation>,
    pass: Pass,
    ahead: Ahead,
    /// The time of all steps so far, that of the cores among them, and that since the last solution.
    spent: f64,
    on_cores: f64,
    idle: f64,
    has_solution: bool,
    /// Whether a whole list has been found to be in reach.
    can_finish: bool,
}

/// Visits the task's solutions, from fewer terms to more unless the context takes any order.
pub(crate) fn search(task: &Task, context: &mut Context, visitor: ChoiceVisitor) -> Outcome {
    let mut search = Search {
        sizes: Sizes::new(task),
        cores: Vec::new(),
        fruitful: Vec::new(),
        pass: Pass::Unplanned,
        ahead: Ahead::default(),
        spent: 0.0,
        on_cores: 0.0,
        idle: 0.0,
        has_solution: false,
        can_finish: false,
    };
    while search.sizes.first <= search.sizes.last {
        search.sizes.first = search.do_size(context, visitor)?;
        search.fruitful.clear();
    }
    Ok(())
}

impl Search<'_> {
    /// Takes steps until the size in hand is done, and returns the next that is not.
    fn do_size(&mut self, context: &mut Context, visitor: ChoiceVisitor) -> Outcome<u128> {
        let size = self.sizes.first;
        let whole = self.sizes.plan_size(size, plan::plan, context.request)?;
        self.charge(whole.planning);
        let is_in_reach = |question| whole.estimate.is_in_reach(context.request.asking(question));
        let if_in_reach = |question, time| {
            if is_in_reach(question) {
                time
            } else {
                f64::INFINITY
            }
        };
        let wait = if_in_reach(Question::ONE, whole.estimate.time_for(1.0));
        let cost = match context.request.favours("cores") {
            true => f64::INFINITY,
            false => if_in_reach(Question::ALL, whole.estimate.total()),
        };
        let patience = if wait.is_finite() {
            BEARABLE.max(GAMBLE * wait)
        } else {
            BEARABLE
        };
        if GAMBLE * cost > LEAST_FOR_CORES {
            self.add_cores(size, GAMBLE * cost, context);
        }
        loop {
            context.poll()?;
            self.cores.retain(|cores| {
                let is_ahead = cores.size() > size && self.spent + cores.cost() < self.ahead.until;
                !cores.is_over() && (cores.size() == size || is_ahead)
            });
            let (step, wait) = self.next_step(cost, wait, context);
            let idle = if self.has_solution {
                0.0
            } else {
                self.idle + wait
            };
            let larger = self
                .ahead
                .sizes_to_try(&self.sizes, idle, self.spent, context);
            match step {
                _ if !larger.is_empty() => larger
                    .into_iter()
                    .for_each(|size| self.add_cores(size, UNNOTICED, context)),
                Step::Core(place) => self.try_core(place, patience, context, visitor)?,
                Step::Size => {
                    return self
                        .run_size(&whole, wait, context, visitor)
                        .map(|()| size + 1);
                }
                Step::Pass => match self.try_pass(context, visitor)? {
                    Some(next) if next > size => return Ok(next),
                    _ => {}
                },
            }
        }
    }

    /// The one rule. Gives the next step and the wait for it, where the size in hand has this `cost`, and
    /// takes `wait` to its first solution.
    fn next_step(&self, cost: f64, wait: f64, context: &Context) -> (Step, f64) {
        let cores = self.cores.iter().enumerate();
        let mut next = match cores.min_by(|one, other| one.1.turn().total_cmp(&other.1.turn())) {
            Some((place, cores))
                if self.on_cores + cores.cost() <= GAMBLE * (self.spent + cost) =>
            {
                (Step::Core(place), cores.cost())
            }
            _ => (Step::Size, wait),
        };
        let (allowance, wait) = match &self.pass {
            Pass::Unplanned => (self.sizes.planning_a_pass(context.request), 0.0),
            Pass::Planned(pass) if context.request.favours(pass.engine) => (0.0, 0.0),
            Pass::Planned(pass) => (GAMBLE * pass.estimate.total(), pass.estimate.time_for(1.0)),
            Pass::Gone => return next,
        };
        if self.spent + next.1 > allowance {
            next = (Step::Pass, wait);
        }
        next
    }

    fn charge(&mut self, time: f64) {
        self.spent += time;
        self.idle += time;
    }

    /// Hands on the plan's solutions that no core has had, and says whether there were any.
    fn run(&mut self, plan: &Plan, context: &mut Context, visitor: ChoiceVisitor) -> Outcome<bool> {
        let monitor = context.progress.monitor.clone();
        let mut is_fruitful = false;
        let outcome = visit(plan, context, &mut |choice| {
            if self.fruitful.iter().any(|core| core.holds(choice)) {
                return monitor.poll();
            }
            is_fruitful = true;
            visitor(choice)
        });
        self.charge(plan.estimate.total());
        if is_fruitful {
            self.has_solution = true;
            self.idle = 0.0;
        }
        outcome.map(|()| is_fruitful)
    }

    /// Adds the cores of one size, with a `budget` for cutting it. Those of the uncut lists come first,
    /// since they suit values that thin out smoothly.
    fn add_cores(&mut self, size: u128, budget: f64, context: &Context) {
        let mut tasks = Vec::from_iter(self.sizes.of_size(size).take(CORED_PIECES));
        let budget = budget / tasks.len() as f64;
        let of_task = |task| {
            let pieces = Vec::from_iter(pieces::of(task, budget, 0).take(CORED_PIECES));
            // A regular task is its only piece.
            let is_cut = pieces.len() != 1 || pieces[0].promise() != task.promise();
            pieces.into_iter().filter(move |_| is_cut)
        };
        let mut cut = Vec::from_iter(tasks.iter().flat_map(of_task).take(CORED_PIECES));
        cut.plain_sort_by_key(|piece| -piece.promise());
        tasks.extend(cut);
        for (task, place) in tasks.into_iter().zip(1..) {
            if let Task::Equation(piece) = task {
                self.cores.push(Cores::new(piece, place, context.request));
            }
        }
    }

    fn try_core(
        &mut self,
        place: usize,
        patience: f64,
        context: &mut Context,
        visitor: ChoiceVisitor,
    ) -> Outcome {
        let cores = &mut self.cores[place];
        let (size, cost) = (cores.size(), cores.cost());
        self.on_cores += cost;
        let Some((core, plan)) = cores.step(patience, self.idle, context.request) else {
            self.charge(cost);
            return Ok(());
        };
        if size > self.sizes.first && !context.takes_any_order {
            self.charge(cost);
            self.ahead.run(&plan, context)?;
        } else if self.run(&plan, &mut context.for_a_core(), visitor)? {
            self.fruitful.retain(|earlier| !core.covers(earlier));
            self.fruitful.push(core);
        } else if self.idle > AT_ONCE && plan.estimate.solutions > SURE {
            self.cores.retain(|cores| cores.size() != size);
        }
        Ok(())
    }

    /// If the pass is run, returns the least size that may still have solutions to hand on.
    fn try_pass(&mut self, context: &mut Context, visitor: ChoiceVisitor) -> Outcome<Option<u128>> {
        let Some(pass) = self.pass.step(&self.sizes, self.has_solution, context)? else {
            return Ok(None);
        };
        context.progress.restart();
        let fewest = if let Route::Pieces(tables) = &pass.how {
            self.charge(pass.estimate.total());
            fewest_terms(tables, context)?
        } else {
            self.run(&pass, context, visitor).map(|_| None)?
        };
        Ok(Some(fewest.unwrap_or(self.sizes.last + 1)))
    }

    fn run_size(
        &mut self,
        whole: &Plan,
        wait: f64,
        context: &mut Context,
        visitor: ChoiceVisitor,
    ) -> Outcome {
        // A list that could never be finished is refused as soon as its solutions stop coming easily.
        let is_easy =
            self.idle + wait <= AT_ONCE || (wait <= BEARABLE && whole.estimate.solutions >= 1.0);
        if let Task::Subsets(subsets) = self.sizes.task
            && context.request.question == Question::ALL
            && !(is_easy || self.can_finish)
        {
            let rest = Task::Subsets(subsets.starting_at(self.sizes.first));
            plan::plan(&rest, context.request)?.check(context.request)?;
            self.can_finish = true;
        }
        context.progress.restart();
        let checked = whole.check(context.request).map_err(Stop::from);
        let mut outcome = checked.and_then(|()| self.run(whole, context, visitor).map(drop));
        // A refusal says which size it is about, and what is known of the others.
        if let Err(Stop::Refused(Error::TooLarge(job) | Error::MemoryLimit { job, .. })) =
            &mut outcome
        {
            let smaller = if self.has_solution {
                "are listed"
            } else {
                "have no solution"
            };
            *job = self.sizes.with_size(self.sizes.first, job, smaller);
            if let Some(terms) = self.ahead.found {
                *job += &format!(
                    "; a solution with {terms} terms is in hand, and Solver::first gives one at once"
                );
            }
        }
        outcome
    }
}
