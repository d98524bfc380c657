//! Gives the pieces of a task to shards.
//!
//! A *task* is a problem in integers with one range of accepted sums. Its *pieces* are smaller tasks with no
//! solution in common. A *shard* is one machine's part of the work.
//!
//! Finer pieces can be given out more evenly, but together they take longer than the whole. So the task's
//! lists are halved once, twice and so on. Each time the pieces are given out, and the assignment that
//! leaves the busiest shard the least to do is kept.

use crate::plan::constants::{BEARABLE, PLANNING, UNNOTICED};
use crate::plan::pieces::{self, PiecePlanner};
use crate::plan::{self, Estimate, Plan, Request};
use crate::sorting::PlainSort;
use crate::task::Task;

/// Halving stops at this many pieces for each shard, which come out even enough, or at this many pieces in
/// all.
const PIECES_PER_SHARD: usize = 24;
const MOST_PIECES: usize = 1 << 14;
/// Halving also stops once it has brought no gain this many times in a row.
const PATIENCE: usize = 2;
/// Planning the pieces may take this part of the slowest shard's time.
const PLANNING_PART: f64 = 1.0 / 8.0;

pub(super) struct Assignment {
    /// Each shard's pieces. If there are more shards than entries, the remaining shards have no pieces.
    pub pieces: Vec<Vec<(Task, Estimate)>>,
    /// The time of the slowest shard's count.
    pub slowest: f64,
    /// The quantity that is minimized: the largest fraction of the count's time that any shard has, plus the
    /// largest fraction of the solutions. The same division serves `count` and `list`, so both must be even.
    burden: f64,
}

impl Assignment {
    /// Gives out the `pieces`, the heaviest first. A piece's *load* is two numbers: its part of the `whole`
    /// time, and its part of the solutions. The piece goes to the shard whose load so far has the least dot
    /// product with the piece's load. So a slow piece goes to a shard with little time, and a piece with many
    /// solutions to a shard with few.
    fn new(mut pieces: Vec<(Task, Estimate)>, whole: f64, shards: usize) -> Assignment {
        let solutions = pieces.iter().map(|(_, piece)| piece.solutions);
        let solutions = solutions.sum::<f64>().max(f64::MIN_POSITIVE);
        let time = |piece: &Estimate| (piece.total() + PLANNING) / whole;
        let load = |piece: &Estimate| [time(piece), piece.solutions / solutions];
        let weight = |(_, piece): &(Task, Estimate)| load(piece)[0].max(load(piece)[1]);
        pieces.plain_sort_by(|one, other| weight(other).total_cmp(&weight(one)));
        let mut loads = vec![[0.0; 2]; shards.min(pieces.len())];
        let mut given = vec![Vec::new(); loads.len()];
        for (task, estimate) in pieces {
            let [time, solutions] = load(&estimate);
            let clashes = loads.iter().map(|had| had[0] * time + had[1] * solutions);
            let least = clashes
                .zip(0..)
                .min_by(|one, other| one.0.total_cmp(&other.0));
            let (_, shard) = least.expect("a piece makes a shard");
            loads[shard] = [loads[shard][0] + time, loads[shard][1] + solutions];
            given[shard].push((task, estimate));
        }
        let largest = |kind: usize| loads.iter().map(|load| load[kind]).fold(0.0, f64::max);
        Assignment {
            slowest: largest(0) * whole,
            burden: largest(0) + largest(1),
            pieces: given,
        }
    }

    /// The best assignment for a task whose count has the plan `counting`.
    pub fn best(task: &Task, counting: &Plan, shards: usize, request: Request) -> Assignment {
        // Ten milliseconds are added, so that a quick count may become a little slower if that divides its
        // list well.
        let whole = counting.estimate.total().min(request.options.longest_job) + UNNOTICED;
        let mut best = Assignment::new(vec![(task.clone(), counting.estimate)], whole, shards);
        let mut planner = PiecePlanner {
            planner: plan::plan_whole,
            request,
            most: MOST_PIECES,
            budget: BEARABLE.min(PLANNING_PART * whole) + UNNOTICED / 4.0,
        };
        let (mut halvings, mut last_gain) = (0, 0);
        // A task that allows a range of numbers of terms is not cut, since a shard's solutions would then not
        // come from fewer terms to more.
        while matches!(task, Task::Equation(_)) && halvings < last_gain + PATIENCE {
            halvings += 1;
            let Some(planned) = planner.plan(pieces::of(task, 0.0, halvings), f64::INFINITY) else {
                break;
            };
            let is_enough = planned.len() / PIECES_PER_SHARD >= shards;
            let pieces = planned
                .into_iter()
                .map(|(task, plan)| (task, plan.estimate));
            let finer = Assignment::new(pieces.collect(), whole, shards);
            if finer.burden < best.burden {
                (best, last_gain) = (finer, halvings);
            }
            planner.budget = planner
                .budget
                .min(PLANNING_PART * best.slowest + UNNOTICED / 4.0);
            if is_enough {
                break;
            }
        }
        best
    }
}
