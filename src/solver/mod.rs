//! The front door: settings, and the questions that can be asked.

use crate::answer::{Prepared, ignore};
use crate::engine::Engine;
use crate::error::Error;
use crate::number::{Count, Number};
use crate::parallel::{Flow, Monitor, Shard};
use crate::plan::Question;
use crate::problem::{Problem, Solution};
use crate::settings::Settings;
use crate::simd::InstructionSet;
use crate::solutions::Solutions;
use crate::stats::Stats;
use crate::work::Context;
use std::{ops::ControlFlow, time::Instant};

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

    /// Bounds the memory for partial sums and tables; 1 GiB by default. Memory in proportion to the
    /// input comes on top. A limit too small for the job gives [`Error::MemoryLimit`].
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

    /// The number of solutions.
    ///
    /// # Errors
    /// If the problem or the settings are invalid, the named engine refuses, the job is hopelessly
    /// large, or the run is cancelled.
    pub fn count(&self, problem: &Problem) -> Result<Count, Error> {
        self.run(problem, |prepared, context| {
            prepared.answer(None, Question::Weight, context, &mut ignore)
        })
        .map(Count)
    }

    /// One solution, if there is any. For a range of terms it has the fewest; otherwise any may be
    /// chosen, not only the first that [`Solver::for_each`] visits.
    ///
    /// # Errors
    /// As for [`Solver::count`].
    pub fn find(&self, problem: &Problem) -> Result<Option<Solution>, Error> {
        let mut found = None;
        self.visit(problem, None, Question::Find, &mut |_, solution| {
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
        self.visit(problem, None, Question::List, &mut |_, solution| {
            visit(solution)
        })
    }

    /// The solutions of [`Solver::for_each`] as a lazy iterator. Errors come as its last item.
    ///
    /// ```
    /// use threesum::{Problem, Solver};
    /// let problem = Problem::new(vec![0; 100_000]);
    /// for solution in Solver::new().solutions(&problem).take(2) {
    ///     assert_eq!(solution?.to_string(), "0 0 0");
    /// }
    /// # Ok::<(), threesum::Error>(())
    /// ```
    pub fn solutions(&self, problem: &Problem) -> Solutions {
        let ((solver, stopper), problem) = (self.stoppable(), problem.clone());
        Solutions::spawn(stopper, move |send| {
            solver.for_each(&problem, |solution| send(solution.clone()))
        })
    }

    /// The sum nearest to the target, the lower of two equally near, within the problem's
    /// [`min`](Problem::min) and [`max`](Problem::max). In a shard it is that of the whole problem.
    ///
    /// # Errors
    /// As for [`Solver::count`].
    pub fn closest_sum(&self, problem: &Problem) -> Result<Option<Number>, Error> {
        self.run(&problem.clone().closest(true), |prepared, context| {
            prepared.closest(None, context)
        })
    }

    /// The count for each of `targets`, in place of the problem's own target. The lists are sorted
    /// once, and targets that lie close together share one search.
    ///
    /// ```
    /// use threesum::{Number, Problem, Solver};
    /// let problem = Problem::new([1, 2, 3, 4]).terms(2);
    /// assert_eq!(Solver::new().count_targets(&problem, &[5, 8, 3].map(Number::from))?, [2, 0, 1]);
    /// # Ok::<(), threesum::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Solver::count`].
    pub fn count_targets(
        &self,
        problem: &Problem,
        targets: &[Number],
    ) -> Result<Vec<Count>, Error> {
        let counts = self.run(problem, |prepared, context| {
            prepared.answer_each(targets, Question::Weight, context, &mut |_, solution| {
                ignore(solution)
            })
        })?;
        Ok(counts.into_iter().map(Count).collect())
    }

    /// Like [`Solver::find`], for each of `targets`.
    ///
    /// # Errors
    /// As for [`Solver::count`].
    pub fn find_targets(
        &self,
        problem: &Problem,
        targets: &[Number],
    ) -> Result<Vec<Option<Solution>>, Error> {
        let mut found = vec![None; targets.len()];
        self.visit(
            problem,
            Some(targets),
            Question::Find,
            &mut |place, solution| {
                found[place] = Some(solution.clone());
                ControlFlow::Continue(())
            },
        )?;
        Ok(found)
    }

    /// Like [`Solver::for_each`], for each of `targets` in turn. `visit` also gets the target's place.
    ///
    /// # Errors
    /// As for [`Solver::count`].
    pub fn for_each_target(
        &self,
        problem: &Problem,
        targets: &[Number],
        mut visit: impl FnMut(usize, &Solution) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.visit(problem, Some(targets), Question::List, &mut visit)
    }

    /// The solutions of [`Solver::for_each_target`] as a lazy iterator, each with its target's place.
    pub fn target_solutions(
        &self,
        problem: &Problem,
        targets: &[Number],
    ) -> Solutions<(usize, Solution)> {
        let ((solver, stopper), problem, targets) =
            (self.stoppable(), problem.clone(), targets.to_vec());
        Solutions::spawn(stopper, move |send| {
            solver.for_each_target(&problem, &targets, |place, solution| {
                send((place, solution.clone()))
            })
        })
    }

    /// This solver, and a monitor that stops its runs without cancelling the caller's own.
    fn stoppable(&self) -> (Solver, Monitor) {
        let stopper = self.monitor.clone().unwrap_or_default().for_one_run();
        (self.clone().monitor(&stopper), stopper)
    }

    fn visit(
        &self,
        problem: &Problem,
        targets: Option<&[Number]>,
        question: Question,
        visit: &mut dyn FnMut(usize, &Solution) -> Flow,
    ) -> Result<(), Error> {
        self.run(problem, |prepared, context| {
            let (monitor, mut is_satisfied) = (context.monitor, false);
            let mut pass_on = |place: usize, solution: &Solution| {
                monitor.poll()?;
                is_satisfied = visit(place, solution).is_break();
                if is_satisfied {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            };
            let is_done = match targets {
                Some(targets) => prepared
                    .answer_each(targets, question, context, &mut pass_on)?
                    .is_continue(),
                None => prepared
                    .answer(None, question, context, &mut |solution| {
                        pass_on(0, solution)
                    })?
                    .is_continue(),
            };
            Ok(if is_done || is_satisfied {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            })
        })
    }

    /// A break from `solve` is a cancellation.
    fn run<T>(
        &self,
        problem: &Problem,
        solve: impl FnOnce(&Prepared, &mut Context) -> Result<ControlFlow<(), T>, Error>,
    ) -> Result<T, Error> {
        let monitor = &self.monitor.clone().unwrap_or_default();
        let settings = self.settings.checked()?;
        if monitor.poll().is_break() {
            return Err(Error::Cancelled);
        }
        monitor.start();
        let started = Instant::now();
        let prepared = Prepared::new(problem)?;
        let mut stats = Stats {
            engine: "none",
            reason: "the lists' extremes and the coefficients settle it".to_owned(),
            integer_type: "none",
            instruction_set: settings.backend.instruction_set().name(),
            threads: settings.threads.unwrap_or(1),
            prepare_time: started.elapsed(),
            ..Stats::default()
        };
        let mut context = Context {
            settings,
            monitor,
            stats: &mut stats,
            span: 0.0..1.0,
        };
        let answer = solve(&prepared, &mut context)
            .and_then(|flow| flow.continue_value().ok_or(Error::Cancelled));
        stats.solve_time = started.elapsed() - stats.prepare_time;
        monitor.record(stats);
        answer.inspect(|_| monitor.reach(1.0))
    }
}
