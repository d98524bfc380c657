//! The front door: settings, and the three questions.

use crate::engine::Engine;
use crate::error::Error;
use crate::number::{Count, Word};
use crate::plan::Question;
use crate::problem::{Equation, Expander, Problem, Solution, Width};
use crate::run::{Flow, Monitor, Shard};
use crate::settings::Settings;
use crate::simd::Isa;
use crate::solve::Run;
use crate::stats::Stats;
use dashu_int::IBig;
use std::{ops::ControlFlow, time::Instant};

/// Evaluates `$body` with the type `$word` standing for the equation's integer type.
macro_rules! with_width {
    ($run:ident, $word:ident => $body:expr) => {
        match $run.equation.width {
            Width::Narrow => with_width!(@ $run, $word = i64, $body),
            Width::Wide => with_width!(@ $run, $word = i128, $body),
            Width::Big => with_width!(@ $run, $word = IBig, $body),
        }
    };
    (@ $run:ident, $word:ident = $type:ty, $body:expr) => {{
        type $word = $type;
        $run.stats.integer_type = $word::NAME;
        $body
    }};
}

/// Solves [`Problem`]s. The defaults choose the engine and use every core.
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

    /// Bounds the memory for partial sums and for convolution; 1 GiB by default. Memory in
    /// proportion to the input comes on top.
    pub fn memory_limit(mut self, bytes: usize) -> Solver {
        self.settings.memory_limit = bytes;
        self
    }

    /// With `false`, uses this crate's portable kernels even where the processor has faster ones.
    pub fn simd(mut self, simd: bool) -> Solver {
        self.settings.isa = Isa::detect(simd);
        self
    }

    /// Reports progress and statistics to `monitor`, and lets it cancel runs.
    pub fn monitor(mut self, monitor: &Monitor) -> Solver {
        self.monitor = Some(monitor.clone());
        self
    }

    /// The number of solutions.
    ///
    /// # Errors
    /// If the problem or the settings are invalid, the named engine refuses, the job is hopelessly
    /// large, or the run is cancelled.
    pub fn count(&self, problem: &Problem) -> Result<Count, Error> {
        self.run(problem, |run| with_width!(run, W => run.count::<W>()))
            .map(Count)
    }

    /// One solution, if there is any. It need not be the first that [`Solver::for_each`] visits.
    ///
    /// # Errors
    /// As for [`Solver::count`].
    pub fn find(&self, problem: &Problem) -> Result<Option<Solution>, Error> {
        let mut found = None;
        self.visit(problem, Question::Find, &mut |solution| {
            found = Some(solution.clone());
            ControlFlow::Break(())
        })?;
        Ok(found)
    }

    /// Calls `visit`, on this thread, with each solution as it is found, until it breaks.
    ///
    /// # Errors
    /// As for [`Solver::count`].
    pub fn for_each(
        &self,
        problem: &Problem,
        mut visit: impl FnMut(&Solution) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.visit(problem, Question::List, &mut visit)
    }

    fn visit(
        &self,
        problem: &Problem,
        question: Question,
        visit: &mut dyn FnMut(&Solution) -> Flow,
    ) -> Result<(), Error> {
        self.run(problem, |run| {
            let (mut expander, monitor) = (Expander::new(run.equation), run.monitor);
            let mut is_satisfied = false;
            let mut expand = |tuple: &[u32]| {
                expander.expand(tuple, &mut |solution| {
                    monitor.poll()?;
                    let flow = visit(solution);
                    is_satisfied = flow.is_break();
                    flow
                })
            };
            let flow = with_width!(run, W => run.tuples::<W>(question, &mut expand))?;
            if flow.is_break() && !is_satisfied {
                Err(Error::Cancelled)
            } else {
                Ok(())
            }
        })
    }

    fn run<T>(
        &self,
        problem: &Problem,
        solve: impl FnOnce(&mut Run) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let monitor = &self.monitor.clone().unwrap_or_default();
        let settings = &self.settings.checked(problem.has_tolerance())?;
        if monitor.poll().is_break() {
            return Err(Error::Cancelled);
        }
        monitor.start();
        let started = Instant::now();
        let equation = &Equation::new(problem)?;
        let mut stats = Stats {
            engine: "none",
            reason: "the lists' extremes and the coefficients settle it".to_owned(),
            instruction_set: settings.isa.name(),
            threads: settings.threads.unwrap_or(1),
            prepare_time: started.elapsed(),
            ..Stats::default()
        };
        let answer = solve(&mut Run {
            equation,
            settings,
            monitor,
            stats: &mut stats,
        });
        stats.solve_time = started.elapsed() - stats.prepare_time;
        monitor.record(stats);
        answer.inspect(|_| monitor.reach(1.0))
    }
}
