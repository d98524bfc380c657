//! Plans a task that allows a range of *sizes*, which are numbers of terms.
//!
//! The sizes are taken one by one, or all at once in one *pass*. A pass either fills a table over sums, or
//! meets in the middle over two or four *parts* of the list. A *window* is a range of accepted sums. Work is
//! *in reach* if it fits the limits on time and memory.
//!
//! Huge values are cut off first. Three huge values can be taken or left in eight ways, and each way leaves a *piece*:
//! a smaller task with only the small values. Most pieces miss the window, and the others may fit a table.

use super::constants::*;
use super::equation::{MOST_DEALT, dealings, parts, size_tables};
use super::pieces::{self, LONGEST_PLANNING, Planner};
use super::{Estimate, Plan, Request, Route, Table, ranking};
use crate::error::Error;
use crate::method::subsets::{by_sum, primes_for};
use crate::task::{Subsets, Task};

/// The most sizes that are gone through one by one. The limit holds even if each size is ruled out at once.
pub(crate) const MOST_SIZES: u128 = 1 << 23;
/// A range with more pieces than this is left uncut, since its window is then too wide to rule many pieces out.
const MOST_PIECES: usize = 64;

/// A task with its huge values cut off, to be taken size by size.
pub(crate) struct Sizes<'a> {
    pub task: &'a Task,
    pieces: Vec<Task>,
    /// The least and the largest size of any piece.
    pub first: u128,
    pub last: u128,
}

/// The best plan for a range of sizes. If solutions are wanted, the plan serves only as an estimate: a search
/// picks its steps as it goes, since it may end at any size.
pub(super) fn plan(subsets: &Subsets, planner: Planner, request: Request) -> Result<Plan, Error> {
    let task = Task::Subsets(subsets.clone());
    let sizes = Sizes::new(&task);
    if let Ok(Some(each)) = sizes.one_by_one(planner, request, sizes.planning_a_pass(request))
        && each.estimate.is_in_reach(request)
    {
        return Ok(each);
    }
    // A table by sum gives no solution itself.
    let is_count = request.question.is_count();
    let gives_answer = |pass: &Plan| is_count || matches!(pass.how, Route::Parts(..));
    let pass = sizes.one_pass(request).filter(gives_answer);
    let time = |pass: &Plan| pass.estimate.time(request);
    let each = sizes.one_by_one(planner, request, pass.as_ref().map_or(f64::INFINITY, time))?;
    let best = ranking::best(each.into_iter().chain(pass).collect(), request);
    Ok(best.expect("nothing exceeds an infinite budget"))
}

impl<'a> Sizes<'a> {
    /// Cuts the huge values off a range of sizes. Any other task is treated as a range of one size.
    pub fn new(task: &'a Task) -> Self {
        let mut pieces = vec![task.clone()];
        if let Task::Subsets(_) = task {
            let cut = Vec::from_iter(pieces::of(task, LONGEST_PLANNING, 0).take(MOST_PIECES + 1));
            pieces = if cut.len() > MOST_PIECES { pieces } else { cut };
        }
        let ends = || pieces.iter().map(Task::sizes);
        Sizes {
            first: ends().map(|[first, _]| first).min().unwrap_or(1),
            last: ends().map(|[_, last]| last).max().unwrap_or(0),
            task,
            pieces,
        }
    }

    /// The tasks with so many terms that may have a solution.
    pub fn of_size(&self, size: u128) -> impl Iterator<Item = Task> {
        self.pieces
            .iter()
            .filter_map(move |piece| piece.of_size(size))
    }

    /// The plan for one size.
    pub fn plan_size(&self, size: u128, planner: Planner, request: Request) -> Result<Plan, Error> {
        if size - self.task.sizes()[0] > MOST_SIZES {
            let description = format!("solutions may have up to {} terms", self.last);
            return Ok(Plan::out_of_reach(description));
        }
        let plans = self.of_size(size).map(|task| planner(&task, request));
        let mut plan = Plan::in_turn(plans.collect::<Result<_, _>>()?, Route::Pieces);
        plan.planning += SIZE_PROOF * self.pieces.len() as f64;
        Ok(plan)
    }

    /// The plan that takes the sizes in turn, until they are expected to have the wanted solutions, or one is
    /// out of reach. `None` if that plan takes longer than `budget`.
    pub fn one_by_one(
        &self,
        planner: Planner,
        request: Request,
        budget: f64,
    ) -> Result<Option<Plan>, Error> {
        let mut plans = Vec::new();
        let mut so_far = Estimate::default();
        let mut refusal = None;
        for size in self.first..=self.last {
            let plan = self.plan_size(size, planner, request)?;
            so_far = so_far
                .then(plan.estimate)
                .then(Estimate::of_setup(plan.planning));
            if !so_far.is_in_reach(request) && refusal.is_none() {
                refusal = Some((
                    plan.engine,
                    self.with_size(size, &plan.description, "are in reach"),
                ));
            }
            // Where only memory is short, the later sizes are planned too, since they may need more.
            if so_far.overhead(request) > request.options.longest_job {
                break;
            }
            if so_far.time_for(request.question.wanted()) > budget {
                return Ok(None);
            }
            if !matches!(&plan.how, Route::Pieces(pieces) if pieces.is_empty()) {
                plans.push(plan);
            }
            if so_far.solutions >= request.question.wanted() {
                break;
            }
        }
        Ok(Some(match refusal {
            Some((engine, description)) => {
                Plan::new(Route::OutOfReach, engine, so_far, description)
            }
            None => Plan::in_turn(plans, Route::Sizes),
        }))
    }

    /// Adds to the `description` of one size which size it is. `smaller` says what is true of the smaller
    /// sizes, such as "have no solution".
    pub fn with_size(&self, size: u128, description: &str, smaller: &str) -> String {
        match self.task {
            Task::Subsets(subsets) if size > *subsets.sizes.start() => {
                let before = size - 1;
                format!("for {size} terms, {description} (up to {before} terms {smaller})")
            }
            Task::Subsets(_) => format!("for {size} terms, {description}"),
            _ => description.to_owned(),
        }
    }

    /// The time that planning a pass takes. No pass is planned for work that is shorter than this. The time is
    /// zero if a test favours a method, so that small inputs reach a pass too.
    pub fn planning_a_pass(&self, request: Request) -> f64 {
        match request.options.favourite {
            Some(_) => 0.0,
            None => 4.0 * PLANNING + DEALT_VALUE * self.task.values() as f64,
        }
    }

    /// The best plan in reach that takes all sizes at once: the parts of the uncut list, or a table for each
    /// piece. Where solutions are wanted, a table only finds their fewest terms.
    pub fn one_pass(&self, request: Request) -> Option<Plan> {
        let Task::Subsets(subsets) = self.task else {
            return None;
        };
        if self.first >= self.last || !request.is_automatic() {
            return None;
        }
        let table = |piece: &Task| match piece {
            Task::Subsets(piece) => best_table(piece, request),
            _ => None,
        };
        let tables: Option<Vec<Plan>> = self.pieces.iter().map(table).collect();
        let mut candidates =
            Vec::from_iter(tables.map(|tables| Plan::in_turn(tables, Route::Pieces)));
        // A count cannot leave out the sizes that were not asked for, unless it visits the solutions.
        if (subsets.has_every_size || request.weighing().is_none())
            && subsets.list.len() <= MOST_DEALT
            && let Some(flips) = subsets.flips()
        {
            let by_parts = |dealing| parts(self.task.clone(), dealing, request);
            candidates.extend(dealings(flips).filter_map(by_parts));
        }
        ranking::best(candidates, request)
            .filter(|pass| pass.estimate.is_in_reach(request.for_everything()))
    }
}

/// The best plan in reach that fills a table over sums. For a count, the table serves any windows that lie
/// within the task's window.
pub(super) fn best_table(subsets: &Subsets, request: Request) -> Option<Plan> {
    if !request.is_automatic() || request.options.needs_units {
        return None;
    }
    let is_count = request.question.is_count();
    let mut candidates = Vec::new();
    if is_count && *subsets.free_sizes().end() <= MOST_SIZES {
        candidates = size_tables(subsets, 0.0, request);
    }
    if subsets.has_every_size || !is_count {
        candidates.extend(sum_table(subsets, request));
    }
    ranking::best(candidates, request).filter(|table| table.estimate.is_in_reach(request))
}

fn sum_table(subsets: &Subsets, request: Request) -> Option<Plan> {
    // A table that is too long is ruled out here, before `flips` is called, because that call reads the whole list.
    let bounds = &subsets.bounds;
    if bounds.above_least().min(bounds.below_largest()) > &bounds.step * u32::MAX {
        return None;
    }
    let flips = subsets.flips()?;
    let length = by_sum::length(&flips)? as f64;
    let mut estimate = Estimate::default();
    let one_pass = |each_cell: f64| each_cell * length + 10.0 * TABLE_ROW;
    if request.question.is_count() {
        let primes = primes_for(subsets.log2_solutions()) as f64;
        estimate.setup = primes * by_sum::count_passes(&flips) * one_pass(COUNT_CELL);
        estimate.bytes = 4.0 * length;
    } else {
        estimate.setup = by_sum::fewest_passes(&flips) * one_pass(BYTE_CELL);
        estimate.bytes = length;
    }
    let route = Route::Table(subsets.clone(), Table::BySum(flips));
    let description = format!("a table of {length} sums");
    Some(Plan::new(route, "table", estimate, description))
}
