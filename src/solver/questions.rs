//! The questions that a solver answers.

use super::{Solutions, Solver};
use crate::answer::{Prepared, ignore};
use crate::error::Error;
use crate::number::{Count, Number};
use crate::parallel::{Flow, Monitor};
use crate::plan::Question;
use crate::problem::{Problem, Solution};
use crate::stats::Stats;
use crate::work::Context;
use std::{ops::ControlFlow, time::Instant};

impl Solver {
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
