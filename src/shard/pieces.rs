//! Gives the pieces of a task to shards.
//!
//! Finer pieces can be given out more evenly, but together they cost more than the whole. So the task is
//! halved once, twice and so on, and the assignment that leaves the busiest shard the least is kept.

use crate::plan::constants::{BEARABLE, PLANNING, UNNOTICED};
use crate::plan::{self, Estimate, Request, pieces};
use crate::sorting::PlainSort;
use crate::task::Task;

/// Pieces for each shard beyond which shards come out even enough, and the most pieces of all.
const PIECES_PER_SHARD: usize = 24;
const MOST_PIECES: usize = 4096;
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

    /// The best for a task whose count has this estimate.
    pub fn best(task: &Task, counting: Estimate, shards: usize, request: Request) -> Assignment {
        // Beside a short count, some more milliseconds are worth a divided list.
        let whole = counting.total().min(request.options.longest_job) + UNNOTICED;
        let mut best = Assignment::new(vec![(task.clone(), counting)], whole, shards);
        let most = MOST_PIECES.min(PIECES_PER_SHARD.saturating_mul(shards));
        let mut planning = 0.0;
        // The pieces of a range would not come in the order of their sizes.
        for halvings in (1..most).take_while(|_| !matches!(task, Task::Subsets(_))) {
            let allowed = (PLANNING_PART * best.slowest.min(whole)).min(BEARABLE) + UNNOTICED;
            let mut budget = allowed - planning;
            let tasks = Vec::from_iter(pieces::of(task, 0.0, halvings).take(4 * MOST_PIECES + 1));
            let plans = pieces::plan_each(&tasks, plan::plan_whole, request, &mut budget);
            let Some(plans) = plans.filter(|plans| plans.len() <= 4 * MOST_PIECES) else {
                break;
            };
            planning = allowed - budget;
            let estimates = plans.iter().map(|plan| plan.estimate);
            let finer = Assignment::new(tasks.into_iter().zip(estimates).collect(), whole, shards);
            if finer.heaviest < best.heaviest {
                best = finer;
            }
            if !(1..most).contains(&plans.len()) {
                break;
            }
        }
        best
    }
}
