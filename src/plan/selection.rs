//! The ways to do a selection: as an equation if few terms are taken or few left out, by parts if few
//! choices are left, or by a table if the sums are small.

use super::constants::*;
use super::{Estimate, Plan, Request, Route, equation, ranking};
use crate::error::Error;
use crate::method::subsets::{CELL_BYTES, Dealing, Ladder, SizeWindow, primes_for};
use crate::number::Word;
use crate::problem::{Flips, Rule, Selection, SortedList, Task};
use crate::subproblem::MAX_TERMS;
use std::sync::Arc;

/// More distinct values make too many choices for parts, at any size that is no equation.
pub(super) const MOST_DEALT: usize = 4096;
/// A part's choices are numbered in 32 bits.
const MOST_CHOICES: f64 = (1 << 30) as f64;
/// A solution is held in memory, so beyond the input's own length its terms are limited.
const MOST_TERMS: u128 = 1 << 23;

pub(super) fn plan(selection: &Selection, request: Request) -> Result<Plan, Error> {
    let size = selection.size();
    if !request.question.is_count()
        && size > MOST_TERMS
        && selection.has_more_terms_than_positions()
    {
        let size = format!("a solution would have more than {MOST_TERMS} terms to write out");
        return Ok(Plan::new(
            Route::OutOfReach,
            "none",
            Estimate::IMPOSSIBLE,
            size,
        ));
    }
    if selection.groups.is_empty() {
        let one = Estimate {
            solutions: 1.0,
            ..Estimate::default()
        };
        let size = "the window forces every value in or out".to_owned();
        return Ok(Plan::new(
            Route::Forced(selection.clone()),
            "none",
            one,
            size,
        ));
    }
    let mut candidates = Vec::new();
    if selection.equation_terms() <= MAX_TERMS as u128 {
        let plan = selection
            .equation()
            .map(|own| equation::plan(&own, request));
        let Some(plan) = plan.transpose()? else {
            return Ok(Plan::nothing());
        };
        let mut outer = Plan::new((), plan.engine, plan.estimate, plan.size.clone());
        outer.estimate.setup += PLANNING;
        outer.planning = plan.planning;
        outer.choice.clone_from(&plan.choice);
        candidates.push(outer.map(|()| Route::Terms(selection.clone(), Box::new(plan))));
    } else if !request.is_automatic() {
        let reason = format!("takes at most {MAX_TERMS} terms, or all but {MAX_TERMS}, not {size}");
        return Err(request.options.engine.refuse(reason));
    }
    if request.is_automatic() {
        add_other_methods(selection, request, &mut candidates);
    }
    let planning: f64 = candidates.iter().map(|plan| plan.planning).sum();
    let mut best = ranking::best(candidates, request).unwrap_or_else(|| {
        let digits = selection.log2_choices() * std::f64::consts::LOG10_2;
        let size = format!(
            "{} values make about 1e{digits:.0} choices",
            selection.values()
        );
        Plan::new(Route::OutOfReach, "none", Estimate::IMPOSSIBLE, size)
    });
    best.planning = planning + DEALT_VALUE * selection.values().min(MOST_DEALT) as f64;
    Ok(best)
}

/// Adds parts and tables. All candidates reckon with the best guess at the solutions that any of them has.
fn add_other_methods(selection: &Selection, request: Request, candidates: &mut Vec<Plan>) {
    let task = || Task::Selection(selection.clone());
    let spread = (selection.extremes.width() + &selection.step).bits() as f64;
    let in_window = (selection.window.width() + &selection.step).bits() as f64;
    let at_most = libm::exp2((selection.log2_choices() + in_window - spread + 2.0).min(900.0));
    let mut solutions = candidates.first().map(|plan| plan.estimate.solutions);
    let dealing = DEALT_VALUE * selection.values() as f64;
    let is_worth_dealing = candidates
        .first()
        .is_none_or(|plan| plan.estimate.total() > 4.0 * dealing);
    if selection.values() <= MOST_DEALT && (is_worth_dealing || request.options.favourite.is_some())
    {
        let flips = Arc::new(selection.flips());
        for mut dealing in dealings(&flips) {
            dealing.solutions = *solutions.get_or_insert(dealing.solutions.min(at_most));
            candidates.extend(parts(task(), &flips, dealing, request));
        }
    }
    if let [group] = &selection.groups[..]
        && group.count <= MOST_TERMS
    {
        let table = SizeTable {
            list: &group.list,
            rule: selection.rule,
            goals: vec![SizeWindow::new(group.count, &selection.window)],
            log2_count: selection.log2_solutions(),
            solutions: solutions.unwrap_or(at_most),
        };
        candidates.extend(table.candidates(&task(), request));
    }
}

/// Two parts suit choices that the window prunes hard, and four all others.
pub(super) fn dealings(flips: &Flips) -> impl Iterator<Item = Dealing> {
    [4, 2]
        .into_iter()
        .map_while(|parts| Dealing::new(flips, parts))
}

/// Meeting in the middle over the parts of a dealing; `None` if one is too large to list.
pub(super) fn parts(
    task: Task,
    flips: &Arc<Flips>,
    dealing: Dealing,
    request: Request,
) -> Option<Plan> {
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
    let visits = if request.weighing().is_some() {
        0.0
    } else {
        dealing.solutions
    };
    let estimate = Estimate {
        setup: 2.0 * PLANNING + slowdown * (PART_CHOICE * choices + PART_SCAN * dealing.scanned),
        search: meeting + visits * (TUPLE + CHOICE_VALUE * values),
        solutions: dealing.solutions,
        // The parts may take half of the limit, and their search the other.
        bytes: 2.0 * (PART_CHOICE_BYTES + 4.0 * bytes_per_sum) * choices,
    };
    let (engine, name) = if left.len() == 1 {
        ("halves", "two halves")
    } else {
        ("quarters", "four quarters")
    };
    let size = format!("{values} values in {name} make {sums:.1e} partial sums");
    let is_listable =
        choices < MOST_CHOICES || !estimate.is_in_reach(request.asking(super::Question::ONE));
    is_listable.then(|| {
        Plan::new(
            Route::Parts(task, Arc::clone(flips), dealing),
            engine,
            estimate,
            size,
        )
    })
}

/// What a table by size and sum is to answer.
pub(super) struct SizeTable<'a> {
    pub list: &'a SortedList,
    pub rule: Rule,
    /// Ascending in size.
    pub goals: Vec<SizeWindow>,
    /// A bound on the bits in a count.
    pub log2_count: f64,
    pub solutions: f64,
}

impl SizeTable<'_> {
    /// The table from the smallest value and from the largest, as far as each can be laid out.
    pub fn candidates(&self, task: &Task, request: Request) -> Vec<Plan> {
        let SizeTable {
            list,
            rule,
            ref goals,
            ..
        } = *self;
        let most = goals[goals.len() - 1].size as f64;
        let values = list.len() as f64;
        let rows = Ladder::row_passes(list, rule, goals[0].size as f64, most);
        let candidate = |is_mirrored: bool| {
            let width = Ladder::width(list, rule, goals, is_mirrored)?;
            let cells = (most + 1.0) * width;
            let touched = rows * width / 2.0;
            let mut estimate = if request.question.is_count() {
                let passes = if rule.repeat && !rule.unique {
                    list.total() as f64 / values
                } else {
                    1.0
                };
                let each = passes * (COUNT_CELL * touched + TABLE_ROW * rows) + cells;
                Estimate {
                    bytes: 4.0 * cells,
                    ..Estimate::of_setup(primes_for(self.log2_count) as f64 * each)
                }
            } else {
                Estimate {
                    setup: BIT_CELL * touched + TABLE_ROW * rows + FIRST_REACH * cells,
                    search: self.solutions * (TUPLE + CHOICE_VALUE * values),
                    solutions: 0.0,
                    bytes: CELL_BYTES * cells,
                }
            };
            estimate.setup += 4.0 * TABLE_ROW * values;
            estimate.solutions = self.solutions;
            let route = Route::SizeTable {
                task: task.clone(),
                is_mirrored,
            };
            Some(Plan::new(
                route,
                "table",
                estimate,
                format!("a table of {most} sizes by {width} sums"),
            ))
        };
        let directions = [false, true]
            .into_iter()
            .filter(|_| !request.options.needs_units);
        directions.filter_map(candidate).collect()
    }
}
