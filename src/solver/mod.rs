//! The library's entry point: the solver with its settings, and the `questions` that it answers.
//!
//! The `closest` sum is found by searching well-chosen ranges of sums, and many `targets` share their searches.

mod answers;
mod closest;
mod estimate;
mod questions;
mod rewritten;
mod solutions;
mod targets;

pub use estimate::Estimate;
pub use solutions::Solutions;

use crate::engine::Engine;
use crate::parallel::Monitor;
use crate::settings::Settings;
use crate::shard::Shard;
use crate::simd::InstructionSet;

/// Solves [`Problem`](crate::Problem)s. The defaults choose the engine and use every core.
///
/// The same problem and settings give the same results in the same order, at every thread count and
/// on every instruction set.
///
/// ```
/// use std::ops::ControlFlow;
/// use threesum::{Engine, Problem, Solver};
/// let problem = Problem::new([-1, 0, 1, 2, -1, -4]).unique(true);
/// let mut lines = Vec::new();
/// Solver::new().engine(Engine::Quadratic).threads(1).for_each(&problem, |solution| {
///     lines.push(solution.to_string());
///     ControlFlow::Continue(())
/// })?;
/// lines.sort();
/// assert_eq!(lines, ["-1 -1 2", "-1 0 1"]);
/// # Ok::<(), threesum::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Solver {
    settings: Settings,
    shard: Option<Shard>,
    limit: Option<u64>,
    takes_first: bool,
    /// Whether the solver only plans, to make an [`Estimate`].
    is_dry: bool,
    monitor: Option<Monitor>,
}

impl Solver {
    /// A solver with the default settings.
    pub fn new() -> Solver {
        Solver::default()
    }

    /// Chooses the engine, which is the algorithm that does the search.
    pub fn engine(mut self, engine: Engine) -> Solver {
        self.settings.options.engine = engine;
        self
    }

    /// Sets the most threads to use.
    pub fn threads(mut self, threads: usize) -> Solver {
        self.settings.threads = Some(threads);
        self
    }

    /// Sets g, the side of the g × g boxes of sums that are put in order. It must be among the
    /// [compiled tables](crate::tables). Like the next three settings, it turns [`Engine::Auto`] into
    /// [`Engine::GoldSharir`], and engines without boxes refuse it.
    pub fn box_size(mut self, g: usize) -> Solver {
        self.settings.options.box_size = Some(g);
        self
    }

    /// Sets s, the number of consecutive ranks in one segment of a box's sorted order. It must be among the
    /// [compiled tables](crate::tables).
    pub fn segment_size(mut self, s: usize) -> Solver {
        self.settings.options.segment_size = Some(s);
        self
    }

    /// Sets the number of boxes on a side of a tile, from 1 to 1024. A tile's boxes are put in order together.
    pub fn tile_size(mut self, blocks: usize) -> Solver {
        self.settings.options.tile_size = Some(blocks);
        self
    }

    /// Sets the number of blocks, each of g values, at which Chan's recursion stops splitting, from 1 to 1024.
    /// The recursion splits only if this is less than the tile size.
    pub fn leaf_size(mut self, blocks: usize) -> Solver {
        self.settings.options.leaf_size = Some(blocks);
        self
    }

    /// Ends a list after so many solutions, which are the first ones of the whole list. Only their time is
    /// estimated, so a list that could never be finished is not refused if its start is quick enough.
    pub fn limit(mut self, solutions: u64) -> Solver {
        self.limit = Some(solutions);
        self
    }

    /// Lets [`Solver::find`] give the first solution that turns up, which need not have the fewest terms.
    pub fn first(mut self, first: bool) -> Solver {
        self.takes_first = first;
        self
    }

    /// Refuses, with [`Error::TooLarge`](crate::Error::TooLarge), work that is estimated to take one core
    /// longer than this; eleven days by default. Estimates come from fixed costs and never from a clock.
    pub fn longest_job(mut self, time: std::time::Duration) -> Solver {
        self.settings.options.longest_job = time.as_nanos() as f64;
        self
    }

    /// For this crate's tests: makes the solver use `method` wherever it can, so that small inputs reach it.
    /// The name is `"cores"`, `"pieces"`, `"joined"`, `"in turn"`, or one that
    /// [`Stats::engine`](crate::Stats::engine) gives. With any name, even the smallest problem is planned.
    #[doc(hidden)]
    pub fn favouring(mut self, method: &'static str) -> Solver {
        self.settings.options.favourite = Some(method);
        self
    }

    /// Does only one part of the job.
    pub fn shard(mut self, shard: Shard) -> Solver {
        self.shard = Some(shard);
        self
    }

    /// Bounds the memory for partial sums and tables; 1 GiB by default. Memory in proportion to the
    /// input comes on top. A limit too small for the job gives [`Error::MemoryLimit`](crate::Error::MemoryLimit).
    pub fn memory_limit(mut self, bytes: usize) -> Solver {
        self.settings.options.memory_limit = bytes;
        self
    }

    /// Chooses the vector instructions of this crate's kernels. A run fails if the processor lacks
    /// them. The transforms of [`Engine::Convolution`] always choose for themselves.
    pub fn instruction_set(mut self, set: InstructionSet) -> Solver {
        self.settings.instruction_set = set;
        self
    }

    /// `false` is [`InstructionSet::Portable`], and `true` is [`InstructionSet::Auto`].
    pub fn simd(self, simd: bool) -> Solver {
        self.instruction_set(if simd {
            InstructionSet::Auto
        } else {
            InstructionSet::Portable
        })
    }

    /// Reports progress and statistics to `monitor`, and lets it cancel runs.
    pub fn monitor(mut self, monitor: &Monitor) -> Solver {
        self.monitor = Some(monitor.clone());
        self
    }
}
