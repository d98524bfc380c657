//! Runs a plan for its count.

use super::context::{Context, Outcome, go_on};
use super::{parts, subproblem};
use crate::engine::convolution::{self, Grid};
use crate::method::reduce::Method;
use crate::method::subsets::{Ladder, SizeWindow, by_primes, by_size, by_sum, primes_for};
use crate::number::{Tally, Word};
use crate::parallel::{Consumer, Pool};
use crate::plan::{Plan, Route};
use crate::problem::{Equation, Flips, Partition, Subsets, SumRange, Task, with_width};
use dashu_int::IBig;

pub(crate) fn count(plan: &Plan, context: &mut Context) -> Outcome<IBig> {
    plan.check(context.request)?;
    if !matches!(plan.how, Route::Pieces(_) | Route::Terms(..)) {
        context.start(plan)?;
    }
    let cost = plan.estimate.total();
    let count = match &plan.how {
        Route::Nothing => IBig::ZERO,
        Route::Tuples(equation, method) => {
            with_width!(equation.width(), W => tally::<W>(equation, method.as_ref(), cost, context))?
        }
        Route::Weights(equation, summands) => {
            with_width!(equation.width(), W => weigh::<W>(equation, summands, context))?
        }
        Route::Forced(selection) => selection.forced_ways() * u8::from(context.share.first == 0),
        Route::Terms(selection, plan) => count(plan, context)? * selection.forced_ways(),
        Route::Parts(task, flips, dealing) => parts::count(task, flips, dealing, context)?,
        Route::OutOfReach => return Err(plan.refusal().into()),
        Route::Products(equation, _) => {
            count_each(plan, std::slice::from_ref(&equation.window), context)?.remove(0)
        }
        Route::SizeTable { task, .. } => table(plan, &[task.window()], context)?.remove(0),
        Route::SumTable(subsets, _) => table(plan, &[subsets.whole_window()], context)?.remove(0),
        Route::Pieces(pieces) => {
            let mut total = IBig::ZERO;
            context.in_steps(
                pieces.iter().map(|piece| piece.estimate.total()).collect(),
                |context, place| {
                    total += count(&pieces[place], context)?;
                    Ok(())
                },
            )?;
            total
        }
    };
    context.describe(plan);
    Ok(count)
}

/// The count in each of `windows`, which lie in the task's own, by products or by a table.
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
    let own = equation.subproblem::<W>().expect("it was planned");
    let admits = |prefix: &[u32]| equation.admits_last(prefix);
    subproblem::enumerate(&own, method, cost, &admits, Consumer::Tally(&add), context)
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
            let summand = equation
                .summand_in_window::<W>(partition)
                .expect("it was planned");
            let weight = match (&summand.subproblem, plan) {
                (Some(own), Some(Plan { how, .. })) => {
                    subproblem::weigh(own, how, cost(plan), context)?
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
    // Summands have sums that the equation lacks, and these cancel only in windows that all of them see alike.
    let narrow = |window: &SumRange| match window.on_lattice(&equation.window, &equation.step) {
        Some(own) => {
            [own.low, own.high].map(|end| W::from_big(&end).expect("it lies among the sums"))
        }
        None => [W::ONE, W::ZERO],
    };
    let windows: Vec<[W; 2]> = windows.iter().map(narrow).collect();
    let mut counts = vec![IBig::ZERO; windows.len()];
    context.in_steps(vec![1.0; partitions.len()], |context, place| {
        let summand = equation
            .summand::<W>(&partitions[place])
            .expect("it was planned");
        let Some(own) = &summand.subproblem else {
            return Ok(());
        };
        if own.terms.is_empty() {
            for (count, [low, high]) in counts.iter_mut().zip(&windows) {
                *count += &summand.multiplier * u8::from(*low <= W::ZERO && W::ZERO <= *high);
            }
            return Ok(());
        }
        let grid = Grid::new(own, usize::MAX)
            .ok()
            .expect("the plan has measured it");
        let weights = context.schedule(cost, subproblem::no_tuples(), |scheduler| {
            convolution::weigh_windows(own, &grid, &windows, scheduler)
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
    let mut pool = context.pool(plan.estimate.total());
    pool.threads = pool
        .threads
        .min((context.machine.memory_limit as f64 / plan.estimate.bytes) as usize);
    match &plan.how {
        Route::SumTable(subsets, flips) => sum_table(subsets, flips, windows, &pool, context),
        Route::SizeTable { task, is_mirrored } => {
            size_table(task, *is_mirrored, windows, &pool, context)
        }
        _ => unreachable!("only tables and products count in several windows"),
    }
}

fn sum_table(
    subsets: &Subsets,
    flips: &Flips,
    windows: &[SumRange],
    pool: &Pool,
    context: &Context,
) -> Outcome<Vec<IBig>> {
    let free: Vec<Option<SumRange>> = windows
        .iter()
        .map(|window| subsets.free_window(window))
        .collect();
    let excesses: Vec<SumRange> = free
        .iter()
        .flatten()
        .map(|window| flips.excess_of(window))
        .collect();
    let primes = primes_for(subsets.log2_solutions());
    let pass = |residues| by_sum::count(flips, &excesses, residues, &pool.monitor);
    let mut counts = go_on(by_primes(
        primes,
        context.machine.backend,
        pool,
        &context.progress,
        pass,
    ))?
    .into_iter();
    let zero_ways = by_sum::zero_ways(flips);
    let mut count = |window: &SumRange| {
        Some(counts.next()? * &zero_ways - u8::from(subsets.holds_empty_choice(window)))
    };
    Ok(free
        .iter()
        .map(|window| window.as_ref().and_then(&mut count).unwrap_or_default())
        .collect())
}

fn size_table(
    task: &Task,
    is_mirrored: bool,
    windows: &[SumRange],
    pool: &Pool,
    context: &Context,
) -> Outcome<Vec<IBig>> {
    let mut goals = Vec::new();
    let mut owners = Vec::new();
    let (ladder, bits, forced_ways) = match task {
        Task::Subsets(subsets) => {
            for (place, window) in windows.iter().enumerate() {
                if let Some(window) = subsets.free_window(window) {
                    goals.extend(
                        subsets
                            .free_sizes()
                            .map(|size| SizeWindow::new(size, &window)),
                    );
                    owners.resize(goals.len(), place);
                }
            }
            (
                Ladder::new(&subsets.list, subsets.rule, &goals, is_mirrored),
                subsets.log2_solutions(),
                IBig::ONE,
            )
        }
        Task::Selection(selection) => {
            owners.push(0);
            (
                Ladder::of_selection(selection, is_mirrored),
                selection.log2_solutions(),
                selection.forced_ways(),
            )
        }
        Task::Equation(_) => unreachable!("an equation takes no table"),
    };
    let pass = |residues| {
        let mut counts = vec![0; windows.len()];
        for (count, &owner) in by_size::count(&ladder, residues, &pool.monitor)
            .into_iter()
            .zip(&owners)
        {
            counts[owner] += count;
        }
        counts
    };
    let counts = go_on(by_primes(
        primes_for(bits),
        context.machine.backend,
        pool,
        &context.progress,
        pass,
    ))?;
    Ok(counts
        .into_iter()
        .map(|count| count * &forced_ways)
        .collect())
}
