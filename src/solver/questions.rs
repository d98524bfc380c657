//! The questions that a solver answers: it counts, finds or lists solutions, or finds the closest sum.
//!
//! A target's *place* is its index among the targets that the caller gave. A *shard* is one machine's part of a job.

use super::answers::Answers;
use super::targets::Targets;
use super::{Solutions, Solver};
use crate::clock::Stopwatch;
use crate::error::Error;
use crate::number::{Count, Number};
use crate::parallel::{Flow, GO_ON, Monitor, Progress, Share};
use crate::plan::{Question, Request, Speeds};
use crate::problem::{Problem, Solution};
use crate::run::{Context, Outcome, Stop};
use crate::shard::Shard;
use crate::stats::Stats;
use crate::task::Placer;
use std::{ops::ControlFlow, sync::atomic::Ordering::Relaxed};

/// A callback that takes a target's place and one of that target's solutions.
pub(super) type Visitor<'a> = &'a mut dyn FnMut(usize, &Solution) -> Flow;

impl Solver {
    /// The number of solutions.
    ///
    /// # Errors
    /// If the problem or the settings are invalid, the named engine refuses, the job is hopelessly
    /// large, or the run is cancelled.
    pub fn count(&self, problem: &Problem) -> Result<Count, Error> {
        Ok(self.counts(problem, None)?.remove(0))
    }

    /// One solution, if there is any. For a range of terms it has the fewest, unless
    /// [`Solver::first`] is set.
    ///
    /// # Errors
    /// As for [`Solver::count`].
    pub fn find(&self, problem: &Problem) -> Result<Option<Solution>, Error> {
        Ok(self.found(problem, None)?.remove(0))
    }

    /// Calls `visit`, on this thread, with each solution as it is found, until `visit` breaks.
    ///
    /// # Errors
    /// As for [`Solver::count`].
    pub fn for_each(
        &self,
        problem: &Problem,
        mut visit: impl FnMut(&Solution) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.list(problem, None, &mut |_, solution| visit(solution))
    }

    /// The solutions of [`Solver::for_each`] as a lazy iterator. Errors come as its last item.
    /// It needs a thread, which a browser's WebAssembly lacks.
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
        let (solver, stopper) = self.stoppable();
        let problem = problem.clone();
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
        let mut problem = problem.clone().closest(true);
        if let Some(modulus) = &problem.modulus {
            problem.check_modulus(modulus)?;
        }
        if !problem.further.is_empty() {
            problem = problem.packed(&[problem.aim()])?;
        }
        self.run(&problem, None, |answers, context| {
            answers.closest(0, context)
        })
    }

    /// The count for each of `targets`, in place of the problem's target. The lists are sorted
    /// once, and the targets share their work wherever that is quicker.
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
        self.counts(problem, Some(targets))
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
        self.found(problem, Some(targets))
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
        self.list(problem, Some(targets), &mut visit)
    }

    /// The solutions of [`Solver::for_each_target`] as a lazy iterator, each with its target's place.
    pub fn target_solutions(
        &self,
        problem: &Problem,
        targets: &[Number],
    ) -> Solutions<(usize, Solution)> {
        let (solver, stopper) = self.stoppable();
        let problem = problem.clone();
        let targets = targets.to_vec();
        Solutions::spawn(stopper, move |send| {
            solver.for_each_target(&problem, &targets, |place, solution| {
                send((place, solution.clone()))
            })
        })
    }

    /// Returns a copy of this solver, and a monitor that stops the copy's runs without cancelling the caller's monitor.
    fn stoppable(&self) -> (Solver, Monitor) {
        let stopper = self.monitor.clone().unwrap_or_default().for_one_run();
        (self.clone().monitor(&stopper), stopper)
    }

    fn targets<'a>(&self, answers: &'a Answers, context: &Context) -> Targets<'a> {
        Targets::new(answers, self.shard.unwrap_or(Shard::WHOLE), context)
    }

    /// The count for each of `targets` or, if that is `None`, the one count for the problem's own target.
    pub(crate) fn counts(
        &self,
        problem: &Problem,
        targets: Option<&[Number]>,
    ) -> Result<Vec<Count>, Error> {
        if problem.needs_rewriting() {
            return self.rewritten_counts(problem, targets);
        }
        let counts = self.run(problem, targets, |answers, context| {
            context.request.question = Question::Count(Speeds::of(context.machine.backend));
            self.targets(answers, context).count(context)
        })?;
        Ok(counts.into_iter().map(Count).collect())
    }

    fn found(
        &self,
        problem: &Problem,
        targets: Option<&[Number]>,
    ) -> Result<Vec<Option<Solution>>, Error> {
        let mut found = vec![None; targets.map_or(1, <[Number]>::len)];
        self.find_each(problem, targets, &mut |place, solution| {
            found[place] = Some(solution.clone())
        })?;
        Ok(found)
    }

    /// Calls `visit` with the place and one solution of each target that has any, in the order of the targets.
    pub(crate) fn find_each(
        &self,
        problem: &Problem,
        targets: Option<&[Number]>,
        visit: &mut dyn FnMut(usize, &Solution),
    ) -> Result<(), Error> {
        if problem.needs_rewriting() {
            return self.rewritten_solutions(problem, targets, true, &mut |place, solution| {
                visit(place, solution);
                GO_ON
            });
        }
        self.run(problem, targets, |answers, context| {
            context.request.question = Question::ONE;
            context.takes_any_order = self.takes_first;
            let mut placer = Placer::new(&answers.prepared);
            self.targets(answers, context)
                .visit(true, context, &mut |place, choice| {
                    let _ = placer.place(choice, &mut |solution| {
                        visit(place, solution);
                        Flow::Break(())
                    });
                    GO_ON
                })
        })
    }

    pub(crate) fn list(
        &self,
        problem: &Problem,
        targets: Option<&[Number]>,
        visit: Visitor,
    ) -> Result<(), Error> {
        if problem.needs_rewriting() {
            return self.rewritten_solutions(problem, targets, false, visit);
        }
        self.run(problem, targets, |answers, context| {
            let wanted = self.limit.map_or(f64::INFINITY, |limit| limit as f64);
            context.request.question = Question::Solutions { wanted };
            let monitor = context.progress.monitor.clone();
            let mut left = self.limit.unwrap_or(u64::MAX);
            if left == 0 {
                return Ok(());
            }
            let mut placer = Placer::new(&answers.prepared);
            let outcome =
                self.targets(answers, context)
                    .visit(false, context, &mut |place, choice| {
                        placer.place(choice, &mut |solution| {
                            monitor.poll()?;
                            left = if visit(place, solution).is_break() {
                                0
                            } else {
                                left - 1
                            };
                            if left == 0 { Flow::Break(()) } else { GO_ON }
                        })
                    });
            if left == 0 { Ok(()) } else { outcome }
        })
    }

    /// Prepares the problem and a context, calls `solve`, and records the statistics. If `solve` ends early
    /// without a refusal, the run is reported as cancelled.
    fn run<T>(
        &self,
        problem: &Problem,
        targets: Option<&[Number]>,
        solve: impl FnOnce(&Answers, &mut Context) -> Outcome<T>,
    ) -> Result<T, Error> {
        let monitor = &self.monitor.clone().unwrap_or_default();
        let machine = self.settings.machine()?;
        let options = self.settings.checked_options()?;
        if monitor.poll().is_break() {
            return Err(Error::Cancelled);
        }
        monitor.start();
        let started = Stopwatch::start();
        let answers = Answers::new(problem, targets)?;
        let mut stats = Stats {
            engine: "none",
            reason: "the lists' extremes and steps settle it".to_owned(),
            integer_type: "none",
            instruction_set: machine.backend.instruction_set().name(),

            prepare_time: started.elapsed(),
            ..Stats::default()
        };
        let threads = self.settings.threads();
        let mut context = Context {
            threads: &threads,
            request: Request {
                question: Question::ALL,
                options,
            },
            takes_any_order: false,
            patience: f64::INFINITY,
            is_dry: self.is_dry,
            machine,
            thread_bytes: 0,
            share: Share::ALL,
            cost: 0.0,
            progress: Progress::whole(monitor),
            stats: &mut stats,
        };
        let answer = solve(&answers, &mut context);
        stats.solve_time = started.elapsed() - stats.prepare_time;
        stats.counters.tasks = answers.prepared.tasks.load(Relaxed);
        stats.threads = threads.known();
        stats.notes = monitor.notes();
        monitor.record(stats);
        match answer {
            Ok(answer) => {
                monitor.reach(1.0);
                Ok(answer)
            }
            Err(Stop::Ended) => Err(Error::Cancelled),
            Err(Stop::Misjudged) => unreachable!("a search takes up its own misjudged pass"),
            Err(Stop::Refused(error)) => Err(error),
        }
    }
}
