//! Answers a problem with further columns or a modulus, by asking about plain problems in its place.
//!
//! A *plain* problem has one column of values and no modulus. A *size* is a number of terms. A *shard* is one
//! machine's part of a job.

use super::Solver;
use super::questions::Visitor;
use crate::error::Error;
use crate::number::{Count, Number};
use crate::parallel::GO_ON;
use crate::problem::{Problem, Solution, Terms};
use dashu_int::IBig;
use std::ops::{ControlFlow, Range};

/// One plain question. Each of its targets stands for the caller's target at the same index of `places`.
struct Batch {
    problem: Problem,
    targets: Option<Vec<Number>>,
    places: Vec<usize>,
}

/// Calls `ask` with each batch, in the order in which solutions are listed. If `ask` breaks, the remaining
/// batches for the same targets are left out. Otherwise `ask` returns whether the batch may have a solution.
///
/// A modulus turns one target into several. If `is_ordered`, a range of sizes is then asked one size at a time,
/// so that the solutions of all those targets together go from fewer terms to more.
fn for_each_batch(
    problem: &Problem,
    targets: Option<&[Number]>,
    is_ordered: bool,
    ask: &mut dyn FnMut(Batch) -> Result<ControlFlow<(), bool>, Error>,
) -> Result<(), Error> {
    problem.check_window(targets.is_some())?;
    let own = [problem.aim()];
    let asked = targets.unwrap_or(&own);
    let Some(modulus) = &problem.modulus else {
        let (targets, places) = (
            targets.map(<[Number]>::to_vec),
            Vec::from_iter(0..asked.len()),
        );
        return ask(Batch {
            problem: problem.packed(asked)?,
            targets,
            places,
        })
        .map(drop);
    };
    let residues = problem.residues(modulus)?;
    let batch = |problem: Problem, terms: &Terms, some: Range<usize>| {
        let (mut targets, mut places) = (Vec::new(), Vec::new());
        for place in some {
            targets.extend(residues.targets(&asked[place], terms)?);
            places.resize(targets.len(), place);
        }
        Ok::<_, Error>(Batch {
            problem,
            targets: Some(targets),
            places,
        })
    };
    let (Terms::Subsets(sizes), true) = (&residues.terms, is_ordered) else {
        return ask(batch(
            residues.problem.clone(),
            &residues.terms,
            0..asked.len(),
        )?)
        .map(drop);
    };
    for place in 0..asked.len() {
        let mut barren_sizes = 0_u64;
        for size in sizes.clone() {
            let of_size = residues.problem.clone().terms(size as usize);
            let terms = Terms::Subsets(size..=size);
            match ask(batch(of_size, &terms, place..place + 1)?)? {
                ControlFlow::Break(()) => break,
                ControlFlow::Continue(true) => barren_sizes = 0,
                ControlFlow::Continue(false) => barren_sizes += 1,
            }
            // With the modulus m, some of any m terms add up to a multiple of m, and leaving them out gives a
            // smaller solution.
            // So after m sizes in a row without a solution, no larger size has one.
            if Number::from(barren_sizes) >= *modulus {
                break;
            }
        }
    }
    Ok(())
}

impl Solver {
    pub(super) fn rewritten_counts(
        &self,
        problem: &Problem,
        targets: Option<&[Number]>,
    ) -> Result<Vec<Count>, Error> {
        let mut totals = vec![IBig::ZERO; targets.map_or(1, <[Number]>::len)];
        // A shard's count must be the length of its list, so a count uses the same batches as a list.
        for_each_batch(
            problem,
            targets,
            self.shard.is_some() && !self.is_dry,
            &mut |batch| {
                let counts = self.counts(&batch.problem, batch.targets.as_deref())?;
                for (count, place) in counts.into_iter().zip(batch.places) {
                    totals[place] += count.0;
                }
                Ok(ControlFlow::Continue(true))
            },
        )?;
        Ok(totals.into_iter().map(Count).collect())
    }

    /// Lists the solutions or, if `finds` is set, only the first one of each target.
    pub(super) fn rewritten_solutions(
        &self,
        problem: &Problem,
        targets: Option<&[Number]>,
        finds: bool,
        visit: Visitor,
    ) -> Result<(), Error> {
        let (own, mut solution) = (problem.aim(), Solution::in_lists(problem.lists.clone()));
        let mut left = self.limit.filter(|_| !finds).unwrap_or(u64::MAX);
        let mut last_found = None;
        let is_ordered = !(self.is_dry || (finds && self.takes_first && self.shard.is_none()));
        for_each_batch(problem, targets, is_ordered, &mut |batch| {
            if left == 0 {
                return Ok(ControlFlow::Break(()));
            }
            let (mut solver, left_before) = (self.clone(), left);
            solver.limit = self.limit.and(Some(left));
            let mut hand_on = |index: usize, found: &Solution| {
                let place = batch.places[index];
                if last_found.replace(place) != Some(place) || !finds {
                    problem.restore(
                        found,
                        targets.map_or(&own, |targets| &targets[place]),
                        &mut solution,
                    );
                    left = if visit(place, &solution).is_break() {
                        0
                    } else {
                        left - 1
                    };
                }
                if left == 0 {
                    ControlFlow::Break(())
                } else {
                    GO_ON
                }
            };
            let (plain, targets) = (&batch.problem, batch.targets.as_deref());
            match &batch.places[..] {
                _ if !finds => solver.list(plain, targets, &mut hand_on)?,
                // All of the batch's targets stand for one target of the caller, so the first solution of any will do.
                [first, .., last] if first == last => {
                    solver.limit(1).list(plain, targets, &mut hand_on)?
                }
                _ => solver.find_each(plain, targets, &mut |index, found| {
                    let _ = hand_on(index, found);
                })?,
            }
            let is_found =
                finds && last_found.is_some() && last_found == batch.places.last().copied();
            // A shard that finds nothing does not know what the others find.
            Ok(match left == 0 || is_found {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(left < left_before || self.shard.is_some()),
            })
        })
    }
}
