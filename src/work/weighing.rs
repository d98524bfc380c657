//! Counts as a weighted sum of subproblems, which visits no solution on its own.

use super::context::{Context, SolutionVisitor, Work, overhead};
use super::enumeration;
use crate::engine::convolution::{self, Grid};
use crate::error::Error;
use crate::number::Word;
use crate::parallel::{Consumer, GO_ON, Scheduler, Shard};
use crate::plan::constants::PLANNING;
use crate::plan::{self, Plan, Question};
use crate::problem::{Equation, Summand, TermCache, Window, summands};
use crate::settings::Settings;
use dashu_int::IBig;
use std::ops::ControlFlow;

/// Nanoseconds that it takes to find out that an equation has too many summands.
const TOO_MANY_SUMMANDS: f64 = 1e8;

/// Weighing reports no tuples.
fn no_tuples() -> Consumer<'static> {
    Consumer::Tally(&|_, _| ())
}

/// Plans the counts of one equation and of its pieces.
pub(super) struct CountPlanner<W> {
    cache: TermCache<W>,
    /// What all its planning has taken so far, in estimated nanoseconds.
    pub spent: f64,
}

impl<W: Word> CountPlanner<W> {
    pub fn new(equation: &Equation) -> Self {
        CountPlanner {
            cache: TermCache::new(equation),
            spent: 0.0,
        }
    }

    /// By weighing, or by visiting the tuples if the summands are too many.
    pub fn plan(&mut self, equation: &Equation, settings: &Settings) -> Result<Work, Error> {
        self.spent += PLANNING;
        if equation.lacks_positions() {
            return Ok(Work::nothing());
        }
        let Some((summands, orders)) = summands(equation, &mut self.cache) else {
            self.spent += TOO_MANY_SUMMANDS;
            return enumeration::plan::<W>(equation.clone(), Question::Count, settings, None);
        };
        self.spent += PLANNING * summands.len() as f64;
        plan_summands(summands, orders, settings)
    }
}

/// The named engine does the main summand; the corrections are smaller, and left to the planner.
fn plan_summands<W: Word>(
    mut summands: Vec<Summand<W>>,
    orders: IBig,
    settings: &Settings,
) -> Result<Work, Error> {
    let constants = summands.extract_if(.., |summand| summand.subproblem.terms.is_empty());
    let constant: IBig = constants.map(|summand| summand.multiplier).sum();
    // The main one is planned first, so that a refusal gives its size. It runs last, when the others
    // have given back their memory.
    summands.sort_by_key(|summand| !summand.is_main);
    let automatic = settings.automatic();
    let plan = |summand: Summand<W>| {
        let settings = if summand.is_main {
            settings
        } else {
            &automatic
        };
        Ok((
            plan::choose(&summand.subproblem, Question::Weight, settings)?,
            summand,
        ))
    };
    let mut planned: Vec<(Plan<W>, Summand<W>)> = summands
        .into_iter()
        .map(plan)
        .collect::<Result<_, Error>>()?;
    let costs: Vec<f64> = (planned.iter().rev())
        .map(|(plan, summand)| overhead(&summand.subproblem, plan))
        .collect();
    let size = (planned.first())
        .map(|(plan, summand)| plan::describe(&summand.subproblem, Some(&plan.method)));
    let cost = costs.iter().sum();
    let run = move |context: &mut Context, _: SolutionVisitor| {
        context.stats.integer_type = W::NAME;
        if let Some((plan, _)) = planned.first() {
            context.record_plan(plan, cost + PLANNING * planned.len() as f64);
        }
        let backend = context.settings.backend;
        let total = context.in_steps(&costs, |context, index| {
            let (plan, summand) = planned.pop().expect("each cost is that of a summand");
            let weigh = |scheduler: &mut Scheduler| {
                plan.method.weigh(&summand.subproblem, backend, scheduler)
            };
            let weight = context.schedule(costs[index], Shard::WHOLE, no_tuples(), weigh);
            Ok(weight.map_continue(|weight| weight * summand.multiplier))
        })?;
        Ok(total.map_continue(|total| (total + constant) / orders))
    };
    Ok(Work::checked([cost; 2], size.unwrap_or_default(), run))
}

/// The count in each of `windows`, which lie in the equation's own, from one convolution for each
/// summand. `None` if that would take more than `budget` nanoseconds or too much memory.
pub(crate) fn weigh_windows<W: Word>(
    equation: &Equation,
    windows: &[Window],
    budget: f64,
    context: &mut Context,
) -> Option<ControlFlow<(), Vec<IBig>>> {
    let (summands, orders) = summands::<W>(equation, &mut TermCache::new(equation))?;
    let (memory, mut cost) = (context.settings.memory_limit, 0.0);
    let mut grids = Vec::new();
    for Summand { subproblem, .. } in &summands {
        let grid = Grid::new(subproblem, memory)
            .ok()
            .filter(|grid| grid.histogram_bytes() <= memory);
        if let Some(grid) = &grid {
            let (widening, count) = plan::product(&subproblem.terms);
            cost += widening * plan::transforms(grid.histogram_length(), count)
                + 100.0 * windows.len() as f64;
        }
        grids.push(grid.filter(|_| cost <= budget)?);
    }
    context.record(
        "convolution",
        "one product gives the counts of all targets",
        cost,
    );
    context.stats.integer_type = W::NAME;
    let in_integers = |window| {
        equation
            .in_integers(window)
            .map(|end| W::from_big(&end).expect("it was clamped"))
    };
    let windows: Vec<[W; 2]> = windows.iter().map(in_integers).collect();
    let mut counts = vec![IBig::ZERO; windows.len()];
    let flow = context.schedule(cost, Shard::WHOLE, no_tuples(), |scheduler| {
        scheduler.in_steps(&vec![1.0; grids.len()], |scheduler, index| {
            let Summand {
                subproblem,
                multiplier,
                ..
            } = &summands[index];
            let weights =
                convolution::weigh_windows(subproblem, &grids[index], &windows, scheduler)?;
            counts
                .iter_mut()
                .zip(weights)
                .for_each(|(count, weight)| *count += weight * multiplier);
            GO_ON
        })
    });
    Some(flow.map_continue(|()| counts.into_iter().map(|count| count / &orders).collect()))
}
