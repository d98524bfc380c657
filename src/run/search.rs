//! Visits a task's solutions in steps: ever larger cores, and then the whole.
//!
//! Where solutions are many, a small core has the first ones. Each step passes over those of the steps
//! before it, and all cores together take a small part of the whole's time. The steps do not depend on
//! how many solutions are wanted. That only decides whether the last one is refused.

use super::context::{Context, Outcome};
use super::visit::visit;
use crate::plan::constants::{AT_ONCE, BEARABLE, CORE_VALUE, PLANNING, UNNOTICED};
use crate::plan::{self, Estimate, Plan, Question, Route};
use crate::problem::{ChoiceVisitor, Core, Task};
use crate::sorting::PlainSort;

/// The part of the whole's time that the cores may take.
const CORE_SHARE: f64 = 1.0 / 48.0;
/// The first core has 2^8 choices, and each next one 2^4 times as many, which takes four times as long.
const FIRST_BITS: f64 = 8.0;
const MORE_BITS: f64 = 4.0;
const MOST_BITS: f64 = 120.0;
/// The pieces of an irregular task that get cores.
const CORED_PIECES: usize = 64;
/// A long step that should have had this many solutions and has none shows that the estimates are wrong.
const SURE: f64 = 32.0;

/// A piece of the task, and the size of its next core.
struct Growing {
    piece: Task,
    bits: f64,
    /// By how many bits its cores lag behind those of the uncut task, which alone has zero.
    lag: f64,
}

pub(super) struct Step {
    pub plan: Plan,
    /// `None` for the whole.
    core: Option<Task>,
}

impl Step {
    /// The time until its first solution, or its end.
    pub fn wait(&self) -> f64 {
        self.plan.estimate.time_for(1.0)
    }

    pub fn is_whole(&self) -> bool {
        self.core.is_none()
    }
}

pub(super) struct Search {
    /// `None` once it has been handed out.
    whole: Option<Plan>,
    growing: Vec<Growing>,
    /// What further cores may take in all, and the longest wait for a solution that one is worth.
    budget: f64,
    patience: f64,
    /// The cores that had solutions.
    fruitful: Vec<Task>,
    /// Estimated time since the last solution, and in all.
    pub idle: f64,
    pub spent: f64,
}

impl Search {
    pub fn new(task: Task, context: &Context) -> Outcome<Search> {
        let whole = plan::plan(&task, context.request)?;
        let estimate = whole.estimate;
        let is_in_reach = |question| estimate.is_in_reach(context.request.asking(question));
        let is_favoured = context.request.favours("cores");
        let budget = match whole.how {
            Route::Forced(_) => 0.0,
            _ if is_favoured => 1000.0 * PLANNING,
            _ if is_in_reach(Question::ALL) => CORE_SHARE * estimate.total(),
            _ => f64::INFINITY,
        };
        // Cores of the uncut task suit values that thin out smoothly, so it stays the first candidate.
        let mut pieces = Vec::new();
        if budget > 2.0 * PLANNING {
            if !task.is_regular() {
                pieces.extend(plan::regular_pieces(&task, budget).take(CORED_PIECES));
            }
            pieces.plain_sort_by_key(|piece| -piece.promise());
            pieces.insert(0, task.clone());
        }
        let growing = pieces
            .into_iter()
            .zip(1_u32..)
            .map(|(piece, rank)| Growing {
                piece,
                bits: if is_favoured { 2.0 } else { FIRST_BITS },
                lag: 2.0 * f64::from(rank.ilog2()),
            });
        let first = if is_in_reach(Question::ONE) {
            estimate.time_for(1.0)
        } else {
            0.0
        };
        Ok(Search {
            growing: growing.collect(),
            whole: Some(whole),
            budget,
            patience: BEARABLE.max(first / 8.0),
            fruitful: Vec::new(),
            idle: 0.0,
            spent: PLANNING,
        })
    }

    pub fn next_step(&mut self, context: &Context) -> Outcome<Option<Step>> {
        let order = |one: &Growing| one.bits + one.lag;
        loop {
            context.poll()?;
            let places = 0..self.growing.len();
            let Some(place) = places.min_by(|&one, &other| {
                order(&self.growing[one]).total_cmp(&order(&self.growing[other]))
            }) else {
                return Ok(self.whole.take().map(|plan| Step { plan, core: None }));
            };
            let step = self.grow(place, context);
            self.growing
                .retain(|own| own.bits <= MOST_BITS && self.budget > 0.0);
            if step.is_some() {
                return Ok(step);
            }
        }
    }

    /// The piece's next core, if it is worth a try.
    fn grow(&mut self, place: usize, context: &Context) -> Option<Step> {
        let Growing { piece, bits, lag } = &mut self.growing[place];
        let making = match piece {
            Task::Selection(selection) => PLANNING + CORE_VALUE * selection.values() as f64,
            _ => PLANNING,
        };
        let core = piece.core(*bits);
        *bits += MORE_BITS;
        self.budget -= making;
        self.idle += making;
        self.spent += making;
        let core = match core {
            Core::Part(core) => *core,
            Core::Empty => return None,
            Core::Whole => {
                *bits = f64::INFINITY;
                Some(piece.clone()).filter(|_| *lag > 0.0)?
            }
        };
        let request = context.request.asking(Question::ONE);
        let plan = plan::plan_whole(&core, request).ok();
        let is_affordable = |estimate: &Estimate| {
            estimate.is_in_reach(request)
                && estimate.total() <= self.budget
                && estimate.setup <= self.patience
        };
        let Some(plan) = plan.filter(|plan| is_affordable(&plan.estimate)) else {
            *bits = f64::INFINITY;
            return None;
        };
        let estimate = plan.estimate;
        let wait = estimate.total() / estimate.solutions.max(1e-100);
        if wait > self.patience && self.idle + estimate.total() > UNNOTICED {
            // Twice the choices give twice the solutions in √2 times the time, so smaller steps are in vain.
            *bits += (2.0 * libm::log2(wait / self.patience) - MORE_BITS).max(0.0);
            return None;
        }
        self.budget -= estimate.total();
        Some(Step {
            plan,
            core: Some(core),
        })
    }

    /// Says whether the step had a new solution.
    pub fn run(
        &mut self,
        step: Step,
        context: &mut Context,
        visitor: ChoiceVisitor,
    ) -> Outcome<bool> {
        let Step { plan, core } = step;
        let monitor = context.progress.monitor.clone();
        let mut is_fruitful = false;
        let mut pass_on = |choice: &_| {
            if self.fruitful.iter().any(|earlier| earlier.holds(choice)) {
                return monitor.poll();
            }
            is_fruitful = true;
            visitor(choice)
        };
        if core.is_some() {
            // A core is run for its first solutions, however long its last one may take.
            let unseen = context.progress.part(0.0..0.0);
            visit(
                &plan,
                &mut context.asking(Question::ONE).covering(unseen),
                &mut pass_on,
            )?;
        } else {
            plan.check(context.request)?;
            visit(&plan, context, &mut pass_on)?;
        }
        self.spent += plan.estimate.total();
        self.idle = if is_fruitful {
            0.0
        } else {
            self.idle + plan.estimate.total()
        };
        if self.idle > AT_ONCE && plan.estimate.solutions > SURE {
            self.growing.clear();
        }
        if let Some(core) = core.filter(|_| is_fruitful) {
            self.fruitful.retain(|earlier| !core.covers(earlier));
            self.fruitful.push(core);
        }
        Ok(is_fruitful)
    }
}
