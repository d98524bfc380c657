//! Counts as a weighted sum of subproblems, which visits no solution on its own.

use super::context::{Context, Work, overhead};
use crate::engine::convolution::{self, Grid};
use crate::error::Error;
use crate::number::Word;
use crate::parallel::{Consumer, GO_ON, Scheduler, Shard};
use crate::plan::constants::{PLANNED_VALUE, PLANNING};
use crate::plan::{self, Plan, Question};
use crate::problem::{Equation, Summand, Window, summands};
use crate::settings::Settings;
use crate::subproblem::Term;
use dashu_int::IBig;
use std::ops::ControlFlow;

/// Weighing reports no tuples.
fn no_tuples() -> Consumer<'static> {
    Consumer::Tally(&|_, _| ())
}

/// `None` if the summands are too many. The named engine does the main one; the corrections are
/// smaller, and left to the planner.
pub(super) fn plan<W: Word>(
    equation: &Equation,
    settings: &Settings,
) -> Result<Option<Work>, Error> {
    let Some((summands, orders)) = summands::<W>(equation) else {
        return Ok(None);
    };
    let (constants, mut summands): (Vec<_>, Vec<_>) = summands
        .into_iter()
        .partition(|summand| summand.subproblem.terms.is_empty());
    // The main one first, so that a refusal gives its size.
    summands.sort_by_key(|summand| !summand.is_main);
    let automatic = settings.automatic();
    let plan = |summand: &Summand<W>| {
        let settings = if summand.is_main {
            settings
        } else {
            &automatic
        };
        plan::choose(&summand.subproblem, Question::Weight, settings)
    };
    let plans: Vec<Plan<W>> = summands.iter().map(plan).collect::<Result<_, _>>()?;
    let pairs = || {
        summands
            .iter()
            .map(|summand| &summand.subproblem)
            .zip(&plans)
    };
    let costs: Vec<f64> = pairs()
        .map(|(subproblem, plan)| overhead(subproblem, plan))
        .collect();
    let size = pairs()
        .next()
        .map(|(subproblem, plan)| plan::describe(subproblem, Some(&plan.method)));
    let cost = costs.iter().sum();
    let values: usize = pairs()
        .flat_map(|(subproblem, _)| &subproblem.terms)
        .map(Term::len)
        .sum();
    let planning =
        PLANNING * (1 + plans.len() + constants.len()) as f64 + PLANNED_VALUE * values as f64;
    Ok(Some(
        Work::checked([cost; 2], size.unwrap_or_default(), move |context, _| {
            context.stats.integer_type = W::NAME;
            if let Some(plan) = plans.first() {
                context.record_plan(plan, cost);
            }
            let constant: IBig = constants.iter().map(|summand| &summand.multiplier).sum();
            let total = context.in_steps(&costs, |context, index| {
                let (
                    Summand {
                        subproblem,
                        multiplier,
                        ..
                    },
                    backend,
                ) = (&summands[index], context.settings.backend);
                let weigh = |scheduler: &mut Scheduler| {
                    plans[index].method.weigh(subproblem, backend, scheduler)
                };
                let weight = context.schedule(costs[index], Shard::WHOLE, no_tuples(), weigh);
                Ok(weight.map_continue(|weight| weight * multiplier))
            })?;
            Ok(total.map_continue(|total| (total + constant) / orders))
        })
        .planned_in(planning),
    ))
}

/// The count in each of `windows`, which lie in the equation's own, from one convolution for each
/// summand. `None` if that would take more than `budget` nanoseconds or too much memory.
pub(crate) fn weigh_windows<W: Word>(
    equation: &Equation,
    windows: &[Window],
    budget: f64,
    context: &mut Context,
) -> Option<ControlFlow<(), Vec<IBig>>> {
    let (summands, orders) = summands::<W>(equation)?;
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
