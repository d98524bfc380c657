//! Plans an *equation*, which asks for solutions with one fixed number of terms, its *size*.
//!
//! An equation that takes few terms, or leaves out few, is solved as a subproblem. A *subproblem* has a list of
//! distinct integers for each term, and a range of accepted sums. A *plain* equation, which is one size of a
//! subset-sum problem, has two more methods. If it has few choices of values, its values are *dealt* into two
//! or four *parts*, whose sums meet in the middle. If its sums are small, a table over the sums is filled. A
//! *window* is a range of accepted sums.

use super::constants::*;
use super::{Estimate, Plan, Question, Request, Route, Table, few_terms, ranking};
use crate::error::Error;
use crate::method::subsets::{CELL_BYTES, CHOICE_BYTES, Dealing, Ladder, primes_for};
use crate::number::Word;
use crate::subproblem::MAX_TERMS;
use crate::task::{Equation, Flips, Subsets, Task};
use std::sync::Arc;

/// The most distinct values that are dealt into parts. More would give the parts too many choices to list, at
/// any size that is too large for a subproblem.
pub(super) const MOST_DEALT: usize = 4096;
/// A part's choices are numbered in 32 bits.
const MOST_CHOICES: f64 = (1 << 30) as f64;
/// A solution is held in memory. So one with more terms than the input has positions may have at most this many.
const MOST_TERMS: u128 = 1 << 23;

pub(super) fn plan(equation: &Equation, request: Request) -> Result<Plan, Error> {
    let size = equation.size();
    if !request.question.is_count() && size > MOST_TERMS && equation.has_more_terms_than_positions()
    {
        let description =
            format!("a solution would have more than {MOST_TERMS} terms to write out");
        return Ok(Plan::out_of_reach(description));
    }
    if let Some(plan) = few_terms::unplanned(equation, request) {
        return Ok(plan);
    }
    let mut candidates = Vec::new();
    if let Some(left_out) = equation.left_out().filter(Equation::has_few_terms) {
        let route = |mut inner: Vec<Plan>| Route::LeftOut(equation.clone(), inner.remove(0).into());
        let inner = few_terms::plan(&left_out, request)?;
        candidates.push(Plan::in_turn(vec![inner], route));
    } else if equation.has_few_terms() {
        candidates.push(few_terms::plan(equation, request)?);
    } else if !request.is_automatic() {
        let reason = format!("takes at most {MAX_TERMS} terms, or all but {MAX_TERMS}, not {size}");
        return Err(request.options.engine.refuse(reason));
    }
    let values = equation.values();
    let mut planning = candidates.first().map_or(0.0, |plan| plan.planning);
    if request.is_automatic() && equation.is_plain && values > 0 {
        planning += add_other_methods(equation, request, &mut candidates);
    }
    let mut best = ranking::best(candidates, request).unwrap_or_else(|| {
        let digits = equation.log2_choices() * std::f64::consts::LOG10_2;
        Plan::out_of_reach(format!("{values} values make about 1e{digits:.0} choices"))
    });
    best.planning = planning;
    Ok(best)
}

/// Adds the plans by parts and by tables to `candidates`, and returns the time that planning them has taken.
/// All candidates use the same estimate of the number of solutions: the best that any of them has.
fn add_other_methods(equation: &Equation, request: Request, candidates: &mut Vec<Plan>) -> f64 {
    let bounds = &equation.bounds;
    let spread = (bounds.extremes.width() + &bounds.step).bits() as f64;
    let in_window = (bounds.window.width() + &bounds.step).bits() as f64;
    let at_most = libm::exp2((equation.log2_choices() + in_window - spread + 2.0).min(900.0));
    let mut solutions = candidates.first().map(|plan| plan.estimate.solutions);
    let dealing = DEALT_VALUE * equation.values() as f64;
    let is_slow = |plan: &Plan| plan.estimate.total() > 4.0 * dealing;
    let is_worth_dealing = candidates.iter().all(is_slow) || request.options.favourite.is_some();
    let is_dealt = equation.values() <= MOST_DEALT && is_worth_dealing;
    if is_dealt {
        for mut dealing in dealings(equation.flips()) {
            dealing.solutions = *solutions.get_or_insert(dealing.solutions.min(at_most));
            candidates.extend(parts(Task::Equation(equation.clone()), dealing, request));
        }
    }
    if let Some(subsets) = Subsets::of_equation(equation)
        && *subsets.free_sizes().end() <= MOST_TERMS
        && !request.options.needs_units
    {
        candidates.extend(size_tables(&subsets, solutions.unwrap_or(at_most), request));
    }
    if is_dealt { dealing } else { 0.0 }
}

/// The ways to deal the `flips`, each of which takes or drops a value, into parts. Two parts suit a window that
/// rules out most choices early, and four parts suit the other cases.
pub(super) fn dealings(flips: Flips) -> impl Iterator<Item = Dealing> {
    let flips = Arc::new(flips);
    let dealing = move |parts| Dealing::new(&flips, parts);
    [4, 2].into_iter().map_while(dealing)
}

/// The plan that meets in the middle over the parts of a dealing; `None` if the parts have too many choices to list.
pub(super) fn parts(task: Task, dealing: Dealing, request: Request) -> Option<Plan> {
    let flips = &dealing.flips;
    let choices: f64 = dealing.choices.iter().sum();
    let (left, right) = dealing.choices.split_at(dealing.choices.len() / 2);
    let sums = left.iter().product::<f64>() + right.iter().product::<f64>();
    let values = flips.flips.len() as f64;
    let bytes_per_sum = flips.excess.high.bits() as f64 / 8.0;
    let slowdown = 1.0 + (bytes_per_sum / 12.0).floor();
    let meeting = match left.len() {
        1 => 0.0,
        _ => MET_PART * choices + MET_SUM * sums + SORTED_SUM * sums.min(dealing.solutions),
    };
    let visits = request.weighing().map_or(dealing.solutions, |_| 0.0);
    let estimate = Estimate {
        setup: 2.0 * PLANNING + slowdown * (PART_CHOICE * choices + PART_SCAN * dealing.scanned),
        search: meeting + visits * (TUPLE + CHOICE_VALUE * values),
        solutions: dealing.solutions,
        // The parts may take half of the memory limit, and their search the other half.
        bytes: 2.0 * (CHOICE_BYTES as f64 + 4.0 * bytes_per_sum) * choices,
        held: 0.0,
    };
    let engine = if left.len() == 1 {
        "halves"
    } else {
        "quarters"
    };
    let description = format!("{values} values in {engine} make {sums:.1e} partial sums");
    let is_listable =
        choices < MOST_CHOICES || !estimate.is_in_reach(request.asking(Question::ONE));
    is_listable.then(|| Plan::new(Route::Parts(task, dealing), engine, estimate, description))
}

/// The plans that fill a table by size and sum. One measures sums from the smallest value, and one from the
/// largest. A table that cannot be laid out is left out.
pub(super) fn size_tables(subsets: &Subsets, solutions: f64, request: Request) -> Vec<Plan> {
    let (list, rule) = (&subsets.list, &subsets.rule);
    let sizes = subsets.free_sizes();
    let most = *sizes.end() as f64;
    let values = list.len() as f64;
    let rows = Ladder::row_passes(list, *rule, *sizes.start() as f64, most);
    let candidate = |is_mirrored: bool| {
        let windows = std::slice::from_ref(&subsets.bounds.window);
        let width = Ladder::width(&Ladder::wanted(subsets, windows, is_mirrored)?) as f64;
        let cells = (most + 1.0) * width;
        let touched = rows * width / 2.0;
        let mut estimate = Estimate {
            solutions,
            ..Estimate::of_setup(4.0 * TABLE_ROW * values)
        };
        if request.question.is_count() {
            let passes = if rule.repeat && !rule.unique {
                list.total() as f64 / values
            } else {
                1.0
            };
            let each = passes * (COUNT_CELL * touched + TABLE_ROW * rows) + cells;
            estimate.setup += primes_for(subsets.log2_solutions()) as f64 * each;
            estimate.bytes = 4.0 * cells;
        } else {
            estimate.setup += BIT_CELL * touched + TABLE_ROW * rows + FIRST_REACH * cells;
            estimate.search = solutions * (TUPLE + CHOICE_VALUE * values);
            estimate.bytes = CELL_BYTES * cells;
        }
        let route = Route::Table(subsets.clone(), Table::BySize { is_mirrored });
        let description = format!("a table of {most} sizes by {width} sums");
        Some(Plan::new(route, "table", estimate, description))
    };
    [false, true].into_iter().filter_map(candidate).collect()
}
