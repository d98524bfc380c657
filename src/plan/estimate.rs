//! The time, memory and number of solutions that are expected of some work.
//!
//! Work is *in reach* if it fits both the limit on a job's time and the memory limit. Other work is refused.

use super::constants::{SOLUTION, WRITTEN_SOLUTION};
use super::request::Request;
use crate::error::Error;

/// What some work is expected to take. Times are nanoseconds on one processor core.
#[derive(Clone, Copy, Default)]
pub(crate) struct Estimate {
    /// The time spent before the first solution can appear.
    pub setup: f64,
    /// The rest of the time, over which the solutions are taken to be spread evenly.
    pub search: f64,
    /// About how many choices of values are solutions.
    pub solutions: f64,
    /// The least memory that the work can run in.
    pub bytes: f64,
    /// About the most memory that one thread takes, where that is more than `bytes`.
    pub held: f64,
}

impl Estimate {
    /// Work that no method can do.
    pub const IMPOSSIBLE: Estimate = Estimate::of_setup(f64::INFINITY);

    pub const fn of_setup(setup: f64) -> Estimate {
        Estimate {
            setup,
            search: 0.0,
            solutions: 0.0,
            bytes: 0.0,
            held: 0.0,
        }
    }

    pub fn searching(mut self, more: f64) -> Estimate {
        self.search += more;
        self
    }

    /// The estimate for doing this work and then the `other`.
    pub fn then(mut self, other: Estimate) -> Estimate {
        if self.solutions >= 1.0 {
            self.search += other.total();
        } else {
            self.setup = self.total() + other.setup;
            self.search = other.search;
        }
        self.solutions += other.solutions;
        self.bytes = self.bytes.max(other.bytes);
        self.held = self.held.max(other.held);
        self
    }

    pub fn total(&self) -> f64 {
        self.setup + self.search
    }

    /// The time until `wanted` solutions have been found, or the search has ended.
    pub fn time_for(&self, wanted: f64) -> f64 {
        self.setup + self.search * (wanted / (1.0 + self.solutions)).min(1.0)
    }

    /// The time for this request, less an allowance for handing on each solution. The user has asked for that
    /// output, so its time is no reason to refuse the work.
    pub fn overhead(&self, request: Request) -> f64 {
        let allowance = SOLUTION * self.handed_on(request);
        (self.time_for(request.question.wanted()) - allowance).max(self.setup)
    }

    /// The time for this request, with that of writing out each solution.
    pub fn with_output(&self, request: Request) -> f64 {
        self.time_for(request.question.wanted()) + WRITTEN_SOLUTION * self.handed_on(request)
    }

    /// The number of solutions that the caller is expected to get.
    fn handed_on(&self, request: Request) -> f64 {
        match request.question.is_count() {
            true => 0.0,
            false => self.solutions.min(request.question.wanted()),
        }
    }

    /// The time until the request is answered; infinite if that is out of reach.
    pub fn time(&self, request: Request) -> f64 {
        match self.is_in_reach(request) {
            true => self.time_for(request.question.wanted()),
            false => f64::INFINITY,
        }
    }

    pub fn is_in_reach(&self, request: Request) -> bool {
        self.overhead(request) <= request.options.longest_job
            && self.bytes <= request.options.memory_limit as f64
    }

    /// Refuses work that is out of reach, with its `description`.
    pub fn check(&self, request: Request, description: &str) -> Result<(), Error> {
        let overhead = self.overhead(request);
        if overhead.is_infinite() {
            Err(Error::TooLarge(description.to_owned()))
        } else if overhead > request.options.longest_job {
            Err(Error::TooLarge(format!(
                "{description}: an estimated {} on one core",
                in_words(overhead)
            )))
        } else if self.is_in_reach(request) {
            Ok(())
        } else {
            Err(Error::MemoryLimit {
                limit: request.options.memory_limit,
                least: self.bytes.ceil() as usize,
                job: description.to_owned(),
            })
        }
    }
}

/// Writes an estimated time with its unit and about two digits, since no estimate is more exact.
pub(crate) fn in_words(nanoseconds: f64) -> String {
    let units = [
        (3.156e16, "years"),
        (8.64e13, "days"),
        (3.6e12, "hours"),
        (6e10, "minutes"),
        (1e9, "s"),
        (1e6, "ms"),
    ];
    let (length, unit) = units
        .into_iter()
        .find(|&(length, _)| nanoseconds >= length)
        .unwrap_or((1e3, "µs"));
    match nanoseconds / length {
        amount @ ..10.0 => format!("{amount:.1} {unit}"),
        amount @ ..100.0 => format!("{amount:.0} {unit}"),
        amount @ ..1000.0 => format!("{:.0}0 {unit}", amount / 10.0),
        amount => format!("{:.1e} {unit}", amount.min(f64::MAX)),
    }
}
