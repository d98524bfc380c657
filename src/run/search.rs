//! The search for a task's solutions, from fewer terms to more.
//!
//! A *size* is a number of terms. The search is always at one size, and all smaller ones are done. It can
//! take three kinds of step:
//!
//! | Step | Searches | Settles |
//! | --- | --- | --- |
//! | core | a small part of the current size | nothing, but it soon has a solution where those are many |
//! | size | all of the current size | that size |
//! | pass | all sizes at once | everything |
//!
//! The quicker steps go first, until they would take more than a twelfth of the time of a surer step. If a
//! size takes 60 ms, its cores get 5 ms. If the pass takes 240 ms, it starts once cores and sizes would
//! need more than 20 ms. So a gamble that fails costs little.
//!
//! Where values are unevenly spread, a size is also cut into smaller tasks, its *pieces*, which get cores too.
//!
//! All times are estimates, and no step depends on how many solutions are wanted. So `find` gives the first
//! line of `list`. A *dry run*, which only plans, takes the same steps up to the first one that is expected
//! to give all the solutions that are wanted.

use super::ahead::{self, Ahead};
use super::context::{Context, Outcome, Stop};
use super::cores::Cores;
use super::pass::{self, Pass, fewest_terms};
use super::visit::visit;
use crate::error::Error::{MemoryLimit, TooLarge};
use crate::plan::constants::{AT_ONCE, BEARABLE, GAMBLE, PLANNING, UNNOTICED};
use crate::plan::sizes::Sizes;
use crate::plan::{self, Plan, Question, Route, pieces};
use crate::sorting::PlainSort;
use crate::task::{ChoiceVisitor, Equation, Task};

/// Cores are made only if they would get at least this much time, and only for this many pieces of a size.
const LEAST_FOR_CORES: f64 = 8.0 * PLANNING;
const CORED_PIECES: usize = 64;
/// If a slow core was expected to have this many solutions and has none, the estimates are wrong for this
/// size, and its cores are given up.
const SURE: f64 = 32.0;

#[derive(Clone, Copy)]
enum Step {
    /// The next step of the cores at this place in `SizeSearch::cores`.
    Core(usize),
    Size,
    Pass,
}

/// The estimated times of the steps so far.
#[derive(Default)]
struct Clock {
    spent: f64,
    on_cores: f64,
    /// After a pass has been given up, the sizes go on until they have had this much time.
    pass_due: f64,
    /// The time that had been spent when the last solution was found, if there was one.
    at_solution: Option<f64>,
}

impl Clock {
    /// The time since the last solution.
    fn idle(&self) -> f64 {
        self.spent - self.at_solution.unwrap_or(0.0)
    }
}

struct SizeSearch<'a> {
    context: Context<'a>,
    visitor: ChoiceVisitor<'a>,
    /// The sizes that are not done. The first of them is the current size.
    sizes: Sizes<'a>,
    cores: Vec<Cores>,
    /// The cores of the current size that have handed on solutions. Later steps skip what lies in those
    /// cores, so no solution comes twice.
    fruitful: Vec<Equation>,
    pass: Pass,
    ahead: Ahead,
    clock: Clock,
    /// Whether it has been checked that listing all remaining solutions is in reach.
    can_finish: bool,
}

/// Visits the task's solutions, from fewer terms to more unless the context takes any order.
pub(crate) fn search(task: &Task, context: &mut Context, visitor: ChoiceVisitor) -> Outcome {
    // A whole list takes every size, so one plan estimates it.
    if context.is_dry && context.request.question == Question::ALL {
        return context.take_up(&plan::plan(task, context.request)?);
    }
    let mut search = SizeSearch {
        context: context.inner(),
        visitor,
        sizes: Sizes::new(task),
        cores: Vec::new(),
        fruitful: Vec::new(),
        pass: Pass::Unplanned,
        ahead: Ahead::default(),
        clock: Clock::default(),
        can_finish: false,
    };
    while search.sizes.first <= search.sizes.last {
        search.sizes.first = match search.do_size() {
            Err(Stop::Ended) if search.context.is_dry => return search.context.poll(),
            next => next?,
        };
        search.fruitful.clear();
    }
    Ok(())
}

impl SizeSearch<'_> {
    /// Takes steps until the current size is done, and returns the first size that is not done.
    fn do_size(&mut self) -> Outcome<u128> {
        let (size, request) = (self.sizes.first, self.context.request);
        let whole = self.sizes.plan_size(size, plan::plan, request)?;
        self.clock.spent += whole.planning;
        // The size takes `wait` to its first solution, and `cost` to its last.
        let wait = whole.estimate.time(request.asking(Question::ONE));
        let mut cost = whole.estimate.time(request.asking(Question::ALL));
        if request.favours("cores") {
            cost = f64::INFINITY;
        }
        if GAMBLE * cost > LEAST_FOR_CORES {
            self.add_cores(size, GAMBLE * cost);
        }
        loop {
            self.context.poll()?;
            let time_ahead = self.ahead.until - self.clock.spent;
            let is_ahead = |cores: &Cores| cores.size() > size && cores.cost() < time_ahead;
            let is_wanted = |cores: &Cores| cores.size() == size || is_ahead(cores);
            self.cores.retain(|one| is_wanted(one) && !one.is_over());
            let (step, next_wait) = self.next_step(cost, wait);
            if self.look_ahead(next_wait) {
                continue;
            }
            let next = match step {
                Step::Core(place) => self.try_core(place, wait).map(|()| size),
                Step::Size => self.run_size(&whole, wait).map(|()| size + 1),
                Step::Pass => self.try_pass(),
            }?;
            if next > size {
                return Ok(next);
            }
        }
    }

    /// Chooses the next step, and gives the wait for its first solution. A quicker step goes first while such
    /// steps stay within a twelfth of a surer step's time. The current size takes `wait` to its first solution
    /// and `cost` to its last.
    fn next_step(&self, cost: f64, wait: f64) -> (Step, f64) {
        let (clock, request) = (&self.clock, self.context.request);
        let (pass_cost, pass_wait) = match &self.pass {
            Pass::Unplanned => (self.sizes.planning_a_pass(request) / GAMBLE, 0.0),
            Pass::Planned(pass) if request.favours(pass.engine) => (0.0, 0.0),
            Pass::Planned(pass) => (pass.estimate.total(), pass.estimate.time_for(1.0)),
            Pass::Gone => (f64::INFINITY, 0.0),
        };
        let (surer, cost) =
            match clock.spent - clock.on_cores + wait <= clock.pass_due.max(GAMBLE * pass_cost) {
                true => ((Step::Size, wait), cost),
                false => ((Step::Pass, pass_wait), cost.min(pass_cost)),
            };
        let turn = |place: &usize| self.cores[*place].turn();
        let first = (0..self.cores.len()).min_by(|one, other| turn(one).total_cmp(&turn(other)));
        let core = first.map(|place| (Step::Core(place), self.cores[place].cost()));
        let for_cores = GAMBLE * (clock.spent + cost) - clock.on_cores;
        core.filter(|&(_, cost)| cost <= for_cores).unwrap_or(surer)
    }

    /// Runs `plan`, and hands on each solution that no earlier core has handed on. Says whether it handed on any.
    fn run(&mut self, plan: &Plan, is_core: bool) -> Outcome<bool> {
        if self.context.is_dry {
            return self.run_dry(plan);
        }
        let monitor = self.context.progress.monitor.clone();
        let mut context = match is_core {
            true => self.context.for_a_core(),
            false => self.context.inner(),
        };
        context.progress.restart();
        plan.check(context.request)?;
        self.clock.spent += plan.estimate.total();
        visit(plan, &mut context, &mut |choice| {
            if self.fruitful.iter().any(|core| core.holds(choice)) {
                return monitor.poll();
            }
            self.clock.at_solution = Some(self.clock.spent);
            (self.visitor)(choice)
        })?;
        Ok(self.clock.at_solution == Some(self.clock.spent))
    }

    /// Like `run`, but only adds `plan` to the estimate, and assumes that it has the solutions that it expects.
    fn run_dry(&mut self, plan: &Plan) -> Outcome<bool> {
        self.context.take_up(plan)?;
        self.clock.spent += plan.estimate.total();
        if plan.estimate.solutions >= self.context.request.question.wanted() {
            return Err(Stop::Ended);
        }
        Ok(plan.estimate.solutions >= 1.0)
    }

    /// Adds the cores of one size. Cores of the uncut lists come first, since they suit values that thin
    /// out smoothly. Irregular lists are also cut into pieces, for at most the time `budget`, and each
    /// piece gets cores too.
    fn add_cores(&mut self, size: u128, budget: f64) {
        let tasks = Vec::from_iter(self.sizes.of_size(size).take(CORED_PIECES));
        let irregular = tasks.iter().filter(|task| !task.is_regular());
        let cut = irregular.flat_map(|task| pieces::of(task, budget / tasks.len() as f64, 0));
        let mut cut = Vec::from_iter(cut.take(CORED_PIECES));
        cut.plain_sort_by_key(|piece| -piece.promise());
        let request = self.context.request;
        for (task, place) in tasks.into_iter().chain(cut).zip(1..) {
            if let Task::Equation(piece) = task {
                self.cores.push(Cores::new(piece, place, request));
            }
        }
    }

    /// If the search has no solution yet and is about to `wait` long for the first time, adds cores of
    /// larger sizes. Says whether it did.
    fn look_ahead(&mut self, wait: f64) -> bool {
        let SizeSearch { clock, context, .. } = self;
        if clock.at_solution.is_some() || !self.ahead.starts(clock.spent, wait, context) {
            return false;
        }
        for size in ahead::sizes_to_try(&self.sizes) {
            self.add_cores(size, UNNOTICED);
        }
        true
    }

    fn try_core(&mut self, place: usize, wait: f64) -> Outcome {
        let cores = &mut self.cores[place];
        let (size, cost) = (cores.size(), cores.cost());
        self.clock.on_cores += cost;
        let Some((core, plan)) = cores.step(wait, self.clock.idle(), self.context.request) else {
            self.clock.spent += cost;
            return Ok(());
        };
        if size > self.sizes.first && !self.context.takes_any_order {
            self.clock.spent += cost;
            self.ahead.run(&plan, &mut self.context)?;
        } else if self.run(&plan, true)? {
            self.fruitful.retain(|earlier| !core.covers(earlier));
            self.fruitful.push(core);
        } else if self.clock.idle() > AT_ONCE && plan.estimate.solutions > SURE {
            self.cores.retain(|cores| cores.size() != size);
        }
        Ok(())
    }

    /// Plans the pass, or runs it if it is planned. Returns the size at which the search goes on. That is past the
    /// last size if the pass gave the solutions, but some passes only show that the smaller sizes have none.
    fn try_pass(&mut self) -> Outcome<u128> {
        let has_solution = self.clock.at_solution.is_some();
        let SizeSearch { sizes, context, .. } = self;
        let Some(pass) = self.pass.step(sizes, has_solution, context)? else {
            return Ok(sizes.first);
        };
        let end = sizes.last + 1;
        if context.is_dry {
            return context.take_up(&pass).map(|()| end);
        }
        let Route::Pieces(tables) = &pass.how else {
            return self.run_parts(pass);
        };
        self.clock.spent += pass.estimate.total();
        Ok(fewest_terms(tables, context)?.unwrap_or(end))
    }

    /// Runs a pass that gives the solutions themselves. Returns the least size that may still have solutions.
    fn run_parts(&mut self, pass: Plan) -> Outcome<u128> {
        let patience = 2.0 * self.clock.spent;
        self.context.patience = pass::most_visits(&pass, self.sizes.task.values(), patience);
        let outcome = self.run(&pass, false);
        self.context.patience = f64::INFINITY;
        let Err(Stop::Misjudged) = outcome else {
            return outcome.map(|_| self.sizes.last + 1);
        };
        // The pass met too many solutions of larger sizes and was given up. Before it is tried again, the sizes
        // get as much time again as has been spent in all.
        self.clock.spent += patience;
        self.clock.pass_due = 2.0 * self.clock.spent;
        self.pass = Pass::Planned(Box::new(pass));
        Ok(self.sizes.first)
    }

    fn run_size(&mut self, whole: &Plan, wait: f64) -> Outcome {
        let (size, request) = (self.sizes.first, self.context.request);
        // A list without a limit may start even if finishing it would take too long. Whether it can be finished
        // is checked at the first size whose solutions do not come quickly.
        let is_promising = wait <= BEARABLE && whole.estimate.solutions >= 1.0;
        let is_easy = is_promising || self.clock.idle() + wait <= AT_ONCE;
        if let Task::Subsets(subsets) = self.sizes.task
            && request.question == Question::ALL
            && !(is_easy || self.can_finish)
        {
            plan::plan(&Task::Subsets(subsets.starting_at(size)), request)?.check(request)?;
            self.can_finish = true;
        }
        let mut outcome = self.run(whole, false).map(drop);
        // A refusal's message is extended by the size that it is about, and by what is known of the other sizes.
        if let Err(Stop::Refused(TooLarge(job) | MemoryLimit { job, .. })) = &mut outcome {
            let smaller = match self.clock.at_solution {
                _ if self.context.is_dry => "are in reach",
                Some(_) => "are listed",
                None => "have no solution",
            };
            *job = self.sizes.with_size(size, job, smaller) + &self.ahead.for_a_refusal();
        }
        outcome
    }
}
