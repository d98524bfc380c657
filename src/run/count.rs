//! Runs a plan to count its solutions.
//!
//! A *window* is a range of accepted sums. A *tuple* picks one value for each term. A *weight* is the number of
//! solutions that some tuples stand for. *Products* are convolutions, which count in many windows at once.

use super::context::{Context, Outcome, go_on};
use super::{parts, subproblem};
use crate::engine::convolution::{self, Grid};
use crate::error::Error;
use crate::method::reduce::Method;
use crate::method::subsets::{
    Ladder, Residues, by_primes, by_size, by_sum, parts_width, primes_for,
};
use crate::number::{Tally, Word};
use crate::parallel::Consumer;
use crate::plan::{Plan, Route, Table};
use crate::subproblem::Shared;
use crate::task::{Equation, Partition, Subsets, SumRange, with_width};
use dashu_int::IBig;

pub(crate) fn count(plan: &Plan, context: &mut Context) -> Outcome<IBig> {
    if context.is_dry {
        return context.take_up(plan).map(|()| IBig::ZERO);
    }
    plan.check(context.request)?;
    context.start(plan)?;
    let count = match &plan.how {
        Route::OutOfReach => return Err(Error::TooLarge(plan.description.clone()).into()),
        Route::Tuples(equation, method) => {
            with_width!(equation.width(), W => tally::<W>(equation, method, context))?
        }
        Route::Weights(equation, summands) => {
            with_width!(equation.width(), W => weigh::<W>(equation, summands, context))?
        }
        Route::Products(..) => unreachable!("products count in several windows"),
        Route::LeftOut(equation, plan) => {
            count(plan, context)? * equation.bounds.forced_ways(equation.rule)
        }
        Route::Parts(task, dealing) => {
            let context = &mut context.inner();
            with_width!(parts_width(dealing), W => parts::count::<W>(task, dealing, context))?
                * task.bounds().forced_ways(dealing.flips.rule)
        }
        Route::Table(subsets, table) => {
            let windows = [subsets.bounds.whole_window()];
            fill(subsets, table, plan.estimate.bytes, &windows, context)?.remove(0)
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

/// The count in each of `windows`, which lie within the task's window. The plan is for products or for a
/// table.
pub(crate) fn count_each(
    plan: &Plan,
    windows: &[SumRange],
    context: &mut Context,
) -> Outcome<Vec<IBig>> {
    if context.is_dry {
        return context
            .take_up(plan)
            .map(|()| vec![IBig::ZERO; windows.len()]);
    }
    context.start(plan)?;
    match &plan.how {
        Route::Products(equation, partitions) => {
            with_width!(equation.width(), W => products::<W>(equation, partitions, windows, context))
        }
        Route::Table(subsets, table) => fill(subsets, table, plan.estimate.bytes, windows, context),
        _ => unreachable!("no other route counts in several windows"),
    }
}

/// Counts by visiting the tuples.
fn tally<W: Word>(equation: &Equation, method: &Method, context: &mut Context) -> Outcome<IBig> {
    let monitor = context.progress.monitor.clone();
    let add = |tuple: &[u32], tally: &mut Tally| {
        if equation.admits(tuple) {
            equation.tally(tuple, tally, &|| monitor.poll());
        }
    };
    let Some(mut terms) = equation.subproblem::<W>() else {
        return Ok(IBig::ZERO);
    };
    let mut count = IBig::ZERO;
    // A solution is trivial if its positive and its negative terms take the same values. Only meeting in the
    // middle can skip such solutions, which a formula then counts.
    if matches!(method, Method::Meeting(_))
        && context.request.weighing().is_some()
        && equation.counts_trivial_by_formula()
    {
        terms.equal_sides = Some(Shared::None);
        count = equation.trivial_count();
    }
    let admits = |prefix: &[u32]| equation.admits_last(prefix);
    let consumer = Consumer::Tally(&add);
    count += subproblem::run(&terms, method, Some((&admits, consumer)), context)?;
    Ok(count * equation.bounds.forced_ways(equation.rule))
}

/// Counts by inclusion–exclusion. A *summand* is the subproblem in which certain terms take the same
/// position. Each summand's weight is added with its signed multiplier. The total counts every order in
/// which a solution can be written, so it is divided by the number of orders.
fn weigh<W: Word>(
    equation: &Equation,
    summands: &[(Partition, Plan<Method>)],
    context: &mut Context,
) -> Outcome<IBig> {
    // The statistics show the integer type and the table of what ran last, so the main summand runs last.
    let summands: Vec<_> = summands.iter().rev().collect();
    let costs = summands.iter().map(|(_, plan)| plan.estimate.total());
    let mut total = IBig::ZERO;
    context.in_steps(costs.collect(), |context, place| {
        let (partition, plan) = summands[place];
        let (multiplier, terms) = equation.summand::<W>(partition).expect("it was planned");
        let terms = terms.expect("it was planned");
        context.cost = plan.estimate.total();
        total += multiplier * subproblem::run(&terms, &plan.how, None, context)?;
        Ok(())
    })?;
    Ok(total / equation.orders() * equation.bounds.forced_ways(equation.rule))
}

/// Counts by inclusion–exclusion in each of many `windows`, with one convolution for each summand.
fn products<W: Word>(
    equation: &Equation,
    partitions: &[Partition],
    windows: &[SumRange],
    context: &mut Context,
) -> Outcome<Vec<IBig>> {
    context.stats.integer_type = W::NAME;
    // A summand also counts sums that no solution has, such as x + x, and other summands subtract them
    // again. That only works if all summands see the same sums. Each was trimmed to the equation's window,
    // so every window is first cut down to that too.
    let free = |window| equation.bounds.free_window(window);
    let narrow = |window| free(window).map_or([W::ONE, W::ZERO], |free| free.ends());
    let windows: Vec<[W; 2]> = windows.iter().map(narrow).collect();
    let mut counts = vec![IBig::ZERO; windows.len()];
    context.in_steps(vec![1.0; partitions.len()], |context, place| {
        let summand = equation.summand::<W>(&partitions[place]);
        let (multiplier, Some(summand)) = summand.expect("it was planned") else {
            return Ok(());
        };
        let weights = if summand.terms.is_empty() {
            let has_zero = |[low, high]: &[W; 2]| IBig::from(*low <= W::ZERO && W::ZERO <= *high);
            windows.iter().map(has_zero).collect()
        } else {
            let grid = Grid::new(&summand, usize::MAX)
                .ok()
                .expect("it was planned");
            context.schedule(subproblem::NO_TUPLES, |scheduler| {
                convolution::weigh_windows(&summand, &grid, &windows, scheduler)
            })?
        };
        for (count, weight) in counts.iter_mut().zip(weights) {
            *count += weight * &multiplier;
        }
        Ok(())
    })?;
    let orders = equation.orders();
    Ok(counts.iter().map(|count| count / &orders).collect())
}

/// Fills a table over sums, and reads the count in each of `windows` from it. Counts can be huge, so the
/// table is filled modulo several primes, and takes so many `bytes` for each.
fn fill(
    subsets: &Subsets,
    table: &Table,
    bytes: f64,
    windows: &[SumRange],
    context: &Context,
) -> Outcome<Vec<IBig>> {
    let (bounds, machine) = (&subsets.bounds, context.machine);
    let free = Vec::from_iter(windows.iter().map(|window| bounds.free_window(window)));
    let possible = Vec::from_iter(free.iter().flatten().cloned());
    let mut pool = context.pool();
    pool.threads = pool.threads.min(machine.memory_limit / bytes as usize);
    let primes = primes_for(subsets.log2_solutions());
    let for_each_prime = |pass: &(dyn Fn(Residues) -> Vec<i64> + Sync)| {
        let counts = by_primes(primes, machine.backend, &pool, &context.progress, pass);
        go_on(counts)
    };
    let monitor = &pool.monitor;
    let counts = match table {
        Table::BySum(flips) => {
            let counts = for_each_prime(&|prime| by_sum::count(flips, &possible, prime, monitor))?;
            let zero_ways = by_sum::zero_ways(flips);
            let empty = |window| u8::from(bounds.holds_empty_choice(window));
            let mended = |(count, window)| count * &zero_ways - empty(window);
            counts.iter().zip(&possible).map(mended).collect()
        }
        Table::BySize { is_mirrored } => {
            let ladder = Ladder::new(subsets, &possible, *is_mirrored);
            for_each_prime(&|prime| by_size::count(&ladder, possible.len(), prime, monitor))?
        }
    };
    let forced_ways = bounds.forced_ways(subsets.rule);
    let mut counts = counts.into_iter().map(|count| count * &forced_ways);
    let count = |window: Option<SumRange>| window.and_then(|_| counts.next()).unwrap_or_default();
    Ok(free.into_iter().map(count).collect())
}
