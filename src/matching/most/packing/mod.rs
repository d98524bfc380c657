//! Chooses among possible matches (*candidates*), so that no *class* of equal rows is used more often than it has
//! rows.
//!
//! Candidates that share no class, even by way of others, are separate puzzles. Each is searched to its
//! end by `exact`, if its part of the work allows. If not, `local` improves on the best that was seen.

mod exact;
mod local;
mod puzzle;

use super::candidates::Candidate;
use super::classes::Classes;
use crate::Error;
use crate::matching::budget::{Budget, STEP_WORK};
use crate::matching::rules::Rules;
use puzzle::Puzzle;

/// An exact search may take one in this many of a puzzle's steps. Where it needs more, it mostly needs far more.
const EXACT_SHARE: u64 = 16;
/// More steps for each candidate hardly ever find more.
const MOST_STEPS_PER_CANDIDATE: f64 = 2e5;

pub(super) struct Packed {
    /// Places among the candidates. One may come several times.
    pub chosen: Vec<u32>,
    pub is_proven: bool,
}

pub(super) fn best(
    classes: &Classes,
    candidates: &[Candidate],
    rules: &Rules,
    budget: &mut Budget,
) -> Result<Packed, Error> {
    let (puzzles, are_scores_exact) = Puzzle::all(classes, candidates, rules.is_one_list);
    let mut packed = Packed {
        chosen: Vec::new(),
        is_proven: are_scores_exact,
    };
    let mut candidates_left = candidates.len();
    for puzzle in puzzles {
        let options = puzzle.options.len();
        let each = budget.left.max(0.0) / 2.0 / STEP_WORK / candidates_left as f64;
        candidates_left -= options;
        let steps = (options as f64 * each.min(MOST_STEPS_PER_CANDIDATE)) as u64;
        let mut outcome = exact::search(&puzzle, puzzle.greedy(), steps / EXACT_SHARE);
        budget.spend(STEP_WORK * outcome.steps as f64)?;
        if !outcome.is_proven {
            let improved = local::search(&puzzle, outcome.chosen, steps, &mut |steps| {
                budget.spend(STEP_WORK * steps as f64)
            })?;
            outcome = exact::search(&puzzle, improved, steps / EXACT_SHARE);
            budget.spend(STEP_WORK * outcome.steps as f64)?;
        }
        packed.is_proven &= outcome.is_proven;
        let candidate = |&option: &u32| puzzle.options[option as usize].candidate;
        packed.chosen.extend(outcome.chosen.iter().map(candidate));
    }
    Ok(packed)
}
