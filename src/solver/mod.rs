//! The front door: a solver's settings, and its `questions`.

mod questions;
mod solutions;

pub use solutions::Solutions;

use crate::engine::Engine;
use crate::parallel::{Monitor, Shard};
use crate::settings::Settings;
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
    monitor: Option<Monitor>,
}

impl Solver {
    /// A solver with the default settings.
    pub fn new() -> Solver {
        Solver::default()
    }

    /// Names the engine.
    pub fn engine(mut self, engine: Engine) -> Solver {
        self.settings.engine = engine;
        self
    }

    /// Sets the most threads to use.
    pub fn threads(mut self, threads: usize) -> Solver {
        self.settings.threads = Some(threads);
        self
    }

    /// Sets g, among the [compiled tables](crate::tables). Like the next two settings, it turns
    /// [`Engine::Auto`] into [`Engine::GoldSharir`], and engines without boxes refuse it.
    pub fn box_size(mut self, g: usize) -> Solver {
        self.settings.box_size = Some(g);
        self
    }

    /// Sets s, among the [compiled tables](crate::tables).
    pub fn segment_size(mut self, s: usize) -> Solver {
        self.settings.segment_size = Some(s);
        self
    }

    /// Sets the blocks on a side of a tile, from 1 to 1024.
    pub fn tile_size(mut self, blocks: usize) -> Solver {
        self.settings.tile_size = Some(blocks);
        self
    }

    /// Does only one part of the job.
    pub fn shard(mut self, shard: Shard) -> Solver {
        self.settings.shard = shard;
        self
    }

    /// Bounds the memory for partial sums and tables; 1 GiB by default. Memory in proportion to the
    /// input comes on top. A limit too small for the job gives [`Error::MemoryLimit`](crate::Error::MemoryLimit).
    pub fn memory_limit(mut self, bytes: usize) -> Solver {
        self.settings.memory_limit = bytes;
        self
    }

    /// Chooses the vector instructions of this crate's kernels. A run fails if the processor lacks
    /// them. The transforms of [`Engine::Convolution`] always choose their own.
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
