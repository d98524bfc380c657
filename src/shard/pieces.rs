//! Cuts a task into pieces and deals them out.
//!
//! Finer pieces can be dealt more evenly, but together they cost more than the whole. So the large pieces
//! are halved round after round, and the best round is kept. It is judged by the slowest shard's count and
//! the longest shard's list, each as a share of the whole's.

use crate::plan::constants::{BEARABLE, PLANNING, UNNOTICED};
use crate::plan::{self, Estimate, Plan, Request};
use crate::problem::Task;
use crate::sorting::PlainSort;

/// Pieces for each shard beyond which shards come out even enough, and the most pieces of all.
const PIECES_PER_SHARD: usize = 24;
const MOST_PIECES: usize = 4096;
/// Rounds in a row that may bring no gain.
const PATIENCE: usize = 2;
/// Planning the pieces may take this part of the slowest shard's time.
const PLANNING_SHARE: f64 = 1.0 / 8.0;
/// A shard that takes more than this many even shares of a count is poorly served.
const POOR: f64 = 2.5;

#[derive(Clone)]
pub(super) struct Piece {
    pub task: Task,
    pub estimate: Estimate,
    /// From zero.
    shard: usize,
}

/// Work as shares of the whole's.
#[derive(Clone, Copy, Default)]
struct Load {
    time: f64,
    solutions: f64,
}

impl Load {
    fn plus(self, other: Load) -> Load {
        Load {
            time: self.time + other.time,
            solutions: self.solutions + other.solutions,
        }
    }

    fn larger_share(self) -> f64 {
        self.time.max(self.solutions)
    }
}

#[derive(Clone)]
pub(super) struct Dealt {
    pieces: Vec<Piece>,
    /// The time of the whole count.
    whole: f64,
    /// The most time and the most solutions that any shard has.
    largest: Load,
}

impl Dealt {
    /// Each piece, from the largest down, goes to the shard that is then least loaded.
    fn new(mut pieces: Vec<Piece>, whole: f64, shards: usize) -> Dealt {
        let load = loads(&pieces, whole);
        pieces.plain_sort_by(|one, other| {
            load(other)
                .larger_share()
                .total_cmp(&load(one).larger_share())
        });
        let mut shards = vec![Load::default(); shards.min(pieces.len())];
        for piece in &mut pieces {
            let after = |shard: usize| {
                let Load { time, solutions } = shards[shard].plus(load(piece));
                time * time + solutions * solutions
                    - shards[shard].time.powi(2)
                    - shards[shard].solutions.powi(2)
            };
            piece.shard = (0..shards.len())
                .min_by(|&one, &other| after(one).total_cmp(&after(other)))
                .unwrap_or(0);
            shards[piece.shard] = shards[piece.shard].plus(load(piece));
        }
        let largest = Load {
            time: shards.iter().map(|own| own.time).fold(0.0, f64::max),
            solutions: shards.iter().map(|own| own.solutions).fold(0.0, f64::max),
        };
        Dealt {
            pieces,
            whole,
            largest,
        }
    }

    fn score(&self) -> f64 {
        self.largest.time + self.largest.solutions
    }

    pub fn is_undivided(&self) -> bool {
        self.pieces.len() == 1
    }

    pub fn is_poor(&self, shards: usize) -> bool {
        (self.largest.time - POOR / shards as f64) * self.whole > UNNOTICED
    }

    pub fn of_shard(mut self, shard: usize) -> Vec<Piece> {
        self.pieces.retain(|piece| piece.shard == shard);
        self.pieces
    }
}

/// Says what share of the `whole` count's time a piece takes, and of all pieces' solutions.
fn loads(pieces: &[Piece], whole: f64) -> impl Fn(&Piece) -> Load + use<> {
    let solutions: f64 = pieces.iter().map(|piece| piece.estimate.solutions).sum();
    move |piece| Load {
        time: (piece.estimate.total() + PLANNING) / whole,
        solutions: piece.estimate.solutions / solutions.max(f64::MIN_POSITIVE),
    }
}

/// The best dealing of `task`, whose count has this plan.
pub(super) fn deal(task: &Task, counting: &Plan, shards: usize, request: Request) -> Dealt {
    // Beside a short count, some more milliseconds are worth a divided list.
    let whole = counting.estimate.total().min(request.options.longest_job) + UNNOTICED;
    let only = Piece {
        task: task.clone(),
        estimate: counting.estimate,
        shard: 0,
    };
    let mut best = Dealt::new(vec![only], whole, shards);
    let mut pieces = best.pieces.clone();
    let most = MOST_PIECES.min(PIECES_PER_SHARD.saturating_mul(shards));
    let mut planning = 0.0;
    let mut rounds_in_vain = 0;
    while pieces.len() < most && rounds_in_vain < PATIENCE {
        let budget =
            (PLANNING_SHARE * best.largest.time.min(1.0) * whole).min(BEARABLE) + UNNOTICED / 4.0;
        let load = loads(&pieces, whole);
        let mut finer = Vec::new();
        let before = planning;
        for piece in pieces {
            let is_large = load(&piece).larger_share() * shards as f64 > 1.0 / 8.0;
            let cut = (is_large && planning < budget)
                .then(|| halve(&piece.task, request, &mut planning, budget));
            finer.extend(cut.flatten().unwrap_or_else(|| vec![piece]));
        }
        if planning == before || finer.len() > 4 * MOST_PIECES {
            break;
        }
        let dealt = Dealt::new(finer, whole, shards);
        pieces = dealt.pieces.clone();
        rounds_in_vain += 1;
        if dealt.score() < best.score() {
            best = dealt;
            rounds_in_vain = 0;
        }
    }
    best
}

/// The pieces of one cut, unless planning them takes `planning` far past the `budget`.
fn halve(task: &Task, request: Request, planning: &mut f64, budget: f64) -> Option<Vec<Piece>> {
    let planned = |task: Task| {
        let plan = plan::plan_whole(&task, request).ok()?;
        *planning += plan.planning;
        (plan.estimate.total().is_finite() && *planning < 2.0 * budget).then_some(Piece {
            task,
            estimate: plan.estimate,
            shard: 0,
        })
    };
    task.cut(true, MOST_PIECES)?
        .into_iter()
        .map(planned)
        .collect()
}
