//! Estimates the time and memory that a question would take, without answering it.
//!
//! The question is asked in a *dry run*, which makes every plan as usual and carries out none.

use super::Solver;
use crate::error::Error;
use crate::number::Number;
use crate::plan::in_words;
use crate::problem::Problem;
use crate::run::LEAST_FOR_THREADS;
use std::{fmt, time::Duration};

/// A job of more nanoseconds than this, some thirty million years, is refused even in a dry run.
const LONGEST_ESTIMATE: f64 = 1e24;

/// The plan for a question and what it would take. It displays as `name: value` lines.
///
/// Times come from fixed costs and never from a clock. They leave out reading the input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// The name of the engine that would do the main work, as in [`Stats`](crate::Stats).
    pub engine: &'static str,
    /// Why that engine, and how the terms would be reduced.
    pub reason: String,
    /// The time if all of the solver's threads share the work evenly.
    pub time: Duration,
    /// The time on one core.
    pub core_time: Duration,
    /// The number of threads that the job would use.
    pub threads: usize,
    /// About the most bytes that one thread would need for partial sums and tables.
    pub bytes: usize,
    /// Whether the solver would start the job, and not refuse it as [too long](Solver::longest_job).
    pub is_in_reach: bool,
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [time, core_time] =
            [self.time, self.core_time].map(|time| in_words(time.as_nanos() as f64));
        writeln!(f, "engine: {}\nreason: {}", self.engine, self.reason)?;
        writeln!(
            f,
            "threads: {}\ntime: {time}\ntime on one core: {core_time}",
            self.threads
        )?;
        write!(
            f,
            "memory for each thread: {}",
            crate::error::bytes(self.bytes as f64)
        )
    }
}

impl Solver {
    /// What [`Solver::count`] would take. It sorts the lists and plans, but solves nothing.
    ///
    /// ```
    /// use threesum::{Problem, Solver, generate::Kind};
    /// let estimate = Solver::new().estimate(&Problem::new(Kind::Wide.values(100_000, 0)).terms(6))?;
    /// assert!(estimate.core_time.as_secs() > 86_400);
    /// # Ok::<(), threesum::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the problem or the settings are invalid, the named engine refuses, or no method could ever finish.
    pub fn estimate(&self, problem: &Problem) -> Result<Estimate, Error> {
        self.estimate_of(|dry| dry.count(problem).map(drop))
    }

    /// Like `estimate`, but for [`Solver::count_targets`].
    ///
    /// # Errors
    /// As for [`Solver::estimate`].
    pub fn estimate_targets(
        &self,
        problem: &Problem,
        targets: &[Number],
    ) -> Result<Estimate, Error> {
        self.estimate_of(|dry| dry.count_targets(problem, targets).map(drop))
    }

    /// Calls `ask` with a solver that only plans, and returns the estimate for the question that `ask` puts to it.
    pub(crate) fn estimate_of(
        &self,
        ask: impl FnOnce(&Solver) -> Result<(), Error>,
    ) -> Result<Estimate, Error> {
        let monitor = self.monitor.clone().unwrap_or_default();
        let mut dry = self.clone().monitor(&monitor);
        dry.is_dry = true;
        dry.settings.options.longest_job = LONGEST_ESTIMATE;
        ask(&dry)?;
        let stats = monitor.stats();
        let threads = match (stats.estimate.as_nanos() as f64) < LEAST_FOR_THREADS {
            true => 1,
            false => self.settings.threads().most(),
        };
        Ok(Estimate {
            engine: stats.engine,
            reason: stats.reason,
            time: stats.estimate / threads as u32,
            core_time: stats.estimate,
            threads,
            bytes: stats.bytes as usize,
            is_in_reach: stats.longest_overhead <= self.settings.options.longest_job,
        })
    }
}
