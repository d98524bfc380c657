//! Runs a plan for its count.

use super::context::{Context, Outcome, go_on};
use super::{parts, subproblem};
use crate::engine::convolution::{self, Grid};
use crate::method::reduce::Method;
use crate::method::subsets::{Ladder, Residues, by_primes, by_size, by_sum, primes_for};
use crate::number::{Tally, Word};
use crate::parallel::Consumer;
use crate::plan::{Plan, Route};
use crate::task::{Equation, Partition, SumRange, with_width};
use dashu_int::IBig;

pub(crate) fn count(plan: &Plan, context: &mut Context) -> Outcome<IBig> {
    plan.check(context.request)?;
    if !matches!(
        plan.how,
        Route::Pieces(_) | Route::Sizes(_) | Route::LeftOut(..)
    ) {
        context.start(plan)?;
    }
    let cost = plan.estimate.total();
    let forced_ways = |equation: &Equation| equation.bounds.forced_ways(equation.rule);
    let count = match &plan.how {
        Route::Tuples(equation, method) => {
            with_width!(equation.width(), W => tally::<W>(equation, method.as_ref(), cost, context))?
                * forced_ways(equation)
        }
        Route::Weights(equation, summands) => {
            with_width!(equation.width(), W => weigh::<W>(equation, summands, context))?
                * forced_ways(equation)
        }
        Route::LeftOut(equation, plan) => count(plan, context)? * forced_ways(equation),
        Route::Parts(task, flips, dealing) => parts::count(task, flips, dealing, context)?,
        Route::OutOfReach => return Err(plan.refusal().into()),
        Route::Products(..) => unreachable!("products count in several windows"),
        Route::SizeTable { subsets, .. } | Route::SumTable(subsets, _) => {
            table(plan, &[subsets.bounds.whole_window()], context)?.remove(0)
        }
        Route::Pieces(plans) | Route::Sizes(plans) => {
            let mut total = IBig::ZERO;
            context.in_turn(plans, |context, plan| {
                count(plan, context).map(|count| total += count)
            })?;
            total
        }
    };
    context.describe(plan);
    Ok(count)
}

/// The count in each of `windows`, which lie in that of the task, by products or by a table.
pub(crate) fn count_each(
    plan: &Plan,
    windows: &[SumRange],
    context: &mut Context,
) -> Outcome<Vec<IBig>> {
    context.start(plan)?;
    match &plan.how {
        Route::Products(equation, partitions) => {
            with_width!(equation.width(), W => products::<W>(equation, partitions, windows, plan.estimate.total(), context))
        }
        _ => table(plan, windows, context),
    }
}

/// Counts by visiting the tuples.
fn tally<W: Word>(
    equation: &Equation,
    method: Option<&Method>,
    cost: f64,
    context: &mut Context,
) -> Outcome<IBig> {
    let monitor = context.progress.monitor.clone();
    let add = |tuple: &[u32], tally: &mut Tally| {
        if equation.admits(tuple) {
            equation.tally(tuple, tally, &|| monitor.poll());
        }
    };
    let Some(method) = method else {
        let mut tally = Tally::default();
        if context.share.first == 0 {
            add(&[], &mut tally);
        }
        return context.poll().map(|()| tally.total());
    };
    let terms = equation.subproblem::<W>().expect("it was planned");
    let admits = |prefix: &[u32]| equation.admits_last(prefix);
    subproblem::run(
        &terms,
        method,
        cost,
        Some((&admits, Consumer::Tally(&add))),
        context,
    )
}

fn weigh<W: Word>(
    equation: &Equation,
    summands: &[(Partition, Option<Plan<Method>>)],
    context: &mut Context,
) -> Outcome<IBig> {
    // The main summand comes last, so that the statistics have its integer type and its table.
    let summands: Vec<_> = summands.iter().rev().collect();
    let cost =
        |plan: &Option<Plan<Method>>| plan.as_ref().map_or(0.0, |plan| plan.estimate.total());
    let mut total = IBig::ZERO;
    context.in_steps(
        summands.iter().map(|(_, plan)| cost(plan)).collect(),
        |context, place| {
            let (partition, plan) = summands[place];
            let summand = equation.summand::<W>(partition).expect("it was planned");
            let weight = match (&summand.subproblem, plan) {
                (Some(terms), Some(Plan { how, .. })) => {
                    subproblem::run(terms, how, cost(plan), None, context)?
                }
                _ => IBig::ONE,
            };
            total += weight * summand.multiplier;
            Ok(())
        },
    )?;
    Ok(total / equation.orders())
}

fn products<W: Word>(
    equation: &Equation,
    partitions: &[Partition],
    windows: &[SumRange],
    cost: f64,
    context: &mut Context,
) -> Outcome<Vec<IBig>> {
    context.stats.integer_type = W::NAME;
    // A summand also has sums that no solution has, which the others cancel. But each summand was trimmed to
    // the equation's window, so outside of that some of them may be missing.
    let free = |window| equation.bounds.free_window(window);
    let narrow = |window| free(window).map_or([W::ONE, W::ZERO], |free| free.ends());
    let windows: Vec<[W; 2]> = windows.iter().map(narrow).collect();
    let mut counts = vec![IBig::ZERO; windows.len()];
    context.in_steps(vec![1.0; partitions.len()], |context, place| {
        let summand = equation
            .summand::<W>(&partitions[place])
            .expect("it was planned");
        let Some(terms) = &summand.subproblem else {
            return Ok(());
        };
        if terms.terms.is_empty() {
            for (count, [low, high]) in counts.iter_mut().zip(&windows) {
                *count += &summand.multiplier * u8::from(*low <= W::ZERO && W::ZERO <= *high);
            }
            return Ok(());
        }
        let grid = Grid::new(terms, usize::MAX)
            .ok()
            .expect("the plan has measured it");
        let weights = context.schedule(cost, subproblem::NO_TUPLES, |scheduler| {
            convolution::weigh_windows(terms, &grid, &windows, scheduler)
        })?;
        for (count, weight) in counts.iter_mut().zip(weights) {
            *count += weight * &summand.multiplier;
        }
        Ok(())
    })?;
    Ok(counts
        .into_iter()
        .map(|count| count / equation.orders())
        .collect())
}

/// The count in each of `windows` from the plan's table.
fn table(plan: &Plan, windows: &[SumRange], context: &mut Context) -> Outcome<Vec<IBig>> {
    let (Route::SumTable(subsets, _) | Route::SizeTable { subsets, .. }) = &plan.how else {
        unreachable!("only tables and products count in several windows");
    };
    let bounds = &subsets.bounds;
    let free = Vec::from_iter(windows.iter().map(|window| bounds.free_window(window)));
    let possible = Vec::from_iter(free.iter().flatten().cloned());
    let mut pool = context.pool(plan.estimate.total());
    pool.threads = pool
        .threads
        .min((context.machine.memory_limit as f64 / plan.estimate.bytes) as usize);
    let primes = primes_for(subsets.log2_solutions());
    let fill = |pass: &(dyn Fn(Residues) -> Vec<i64> + Sync)| {
        go_on(by_primes(
            primes,
            context.machine.backend,
            &pool,
            &context.progress,
            pass,
        ))
    };
    let counts = match &plan.how {
        Route::SumTable(_, flips) => {
            let counts =
                fill(&|residues| by_sum::count(flips, &possible, residues, &pool.monitor))?;
            let zero_ways = by_sum::zero_ways(flips);
            let mended =
                |(count, window)| count * &zero_ways - u8::from(bounds.holds_empty_choice(window));
            counts.iter().zip(&possible).map(mended).collect()
        }
        how => {
            let is_mirrored = matches!(
                how,
                Route::SizeTable {
                    is_mirrored: true,
                    ..
                }
            );
            let ladder = Ladder::new(subsets, &possible, is_mirrored);
            fill(&|residues| by_size::count(&ladder, possible.len(), residues, &pool.monitor))?
        }
    };
    let forced_ways = bounds.forced_ways(subsets.rule);
    let mut counts = counts.into_iter().map(|count| count * &forced_ways);
    let count = |window: Option<SumRange>| window.and_then(|_| counts.next()).unwrap_or_default();
    Ok(free.into_iter().map(count).collect())
}
