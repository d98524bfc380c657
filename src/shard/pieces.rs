//! Gives the pieces of a task to shards.
//!
//! Finer pieces can be given out more evenly, but together they cost more than the whole. So the task is
//! halved once, twice and so on, and the assignment that leaves the busiest shard the least is kept.

use crate::plan::constants::{BEARABLE, PLANNING, UNNOTICED};
use crate::plan::pieces::{self, PiecePlanner};
use crate::plan::{self, Estimate, Plan, Request};
use crate::sorting::PlainSort;
use crate::task::Task;

/// Pieces for each shard beyond which shards come out even enough.
const PIECES_PER_SHARD: usize = 24;
/// Halvings in a row that may bring no gain.
const PATIENCE: usize = 2;
/// Planning the pieces may take this part of the slowest shard's time.
const PLANNING_PART: f64 = 1.0 / 8.0;

pub(super) struct Assignment {
    /// Each shard's pieces. Shards beyond the last have none.
    pub pieces: Vec<Vec<(Task, Estimate)>>,
    /// The time of the slowest shard's count.
    pub slowest: f64,
    /// The largest load of a shard: its part of the whole count's time, plus its part of the solutions.
    heaviest: f64,
}

impl Assignment {
    /// Each piece, from the heaviest down, goes to the shard with the least load so far.
    fn new(mut pieces: Vec<(Task, Estimate)>, whole: f64, shards: usize) -> Assignment {
        let solutions = pieces.iter().map(|(_, piece)| piece.solutions).sum::<f64>();
        let load = |piece: &Estimate| {
            (piece.total() + PLANNING) / whole + piece.solutions / solutions.max(f64::MIN_POSITIVE)
        };
        pieces.plain_sort_by(|one, other| load(&other.1).total_cmp(&load(&one.1)));
        let mut loads = vec![0.0_f64; shards.min(pieces.len())];
        let mut given = vec![Vec::new(); loads.len()];
        for (task, estimate) in pieces {
            let lightest =
                (0..loads.len()).min_by(|&one, &other| loads[one].total_cmp(&loads[other]));
            let shard = lightest.expect("a piece makes a shard");
            loads[shard] += load(&estimate);
            given[shard].push((task, estimate));
        }
        let time =
            |pieces: &Vec<(Task, Estimate)>| pieces.iter().map(|(_, piece)| piece.total()).sum();
        Assignment {
            slowest: given.iter().map(time).fold(0.0, f64::max),
            heaviest: loads.into_iter().fold(0.0, f64::max),
            pieces: given,
        }
    }

    /// The best for a task whose count has this plan.
    pub fn best(task: &Task, counting: &Plan, shards: usize, request: Request) -> Assignment {
        // Beside a short count, some more milliseconds are worth a divided list.
        let whole = counting.estimate.total().min(request.options.longest_job) + UNNOTICED;
        let mut best = Assignment::new(vec![(task.clone(), counting.estimate)], whole, shards);
        let mut planner = PiecePlanner {
            planner: plan::plan_whole,
            request,
            each: PLANNING,
            budget: BEARABLE.min(PLANNING_PART * whole) + UNNOTICED / 2.0,
        };
        let (mut halvings, mut last_gain) = (0, 0);
        // The pieces of a range would not come in the order of their sizes.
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
            if finer.heaviest < best.heaviest {
                (best, last_gain) = (finer, halvings);
            }
            planner.budget = planner
                .budget
                .min(PLANNING_PART * best.slowest + UNNOTICED / 2.0);
            if is_enough {
                break;
            }
        }
        best
    }
}
