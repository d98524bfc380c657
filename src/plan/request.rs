//! The *request*: the question and the settings, which are all that a plan may depend on beside the problem itself.
//!
//! The order of solutions must be the same on every machine. So a request says nothing about threads. It describes the
//! processor only inside [`Question::Count`], because a count is the same whichever plan computes it.

use super::constants::LONGEST_JOB;
use crate::engine::Engine;
use crate::error::Error;
use crate::simd::{Backend, InstructionSet};
use crate::tables::{self, Table};
use std::cmp::Reverse;

pub(crate) const DEFAULT_MEMORY_LIMIT: usize = 1 << 30;

/// The instruction set whose speed the estimates assume. The engines' relative speeds depend on it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Speeds(pub(in crate::plan) InstructionSet);

impl Speeds {
    /// The instruction set that the cost constants were measured on.
    pub const USUAL: Speeds = Speeds(InstructionSet::Avx2);

    pub fn of(backend: Backend) -> Speeds {
        Speeds(backend.instruction_set())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Question {
    Count(Speeds),
    /// At most so many solutions are wanted: one for `find`, and infinitely many for a whole list.
    Solutions {
        wanted: f64,
    },
}

impl Question {
    pub const ONE: Question = Question::Solutions { wanted: 1.0 };
    pub const ALL: Question = Question::Solutions {
        wanted: f64::INFINITY,
    };

    pub fn is_count(self) -> bool {
        matches!(self, Question::Count(_))
    }

    /// How many solutions must be found before the question is answered.
    pub fn wanted(self) -> f64 {
        match self {
            Question::Count(_) => f64::INFINITY,
            Question::Solutions { wanted } => wanted,
        }
    }
}

/// The caller's settings, as far as they bear on plans.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub engine: Engine,
    pub box_size: Option<usize>,
    pub segment_size: Option<usize>,
    pub tile_size: Option<usize>,
    pub leaf_size: Option<usize>,
    pub memory_limit: usize,
    /// Work that is estimated at more nanoseconds than this is refused.
    pub longest_job: f64,
    /// Whether the plan must visit every solution, and consist of *units*: numbered parts of the work that can
    /// be divided among machines.
    pub needs_units: bool,
    /// For tests: the method to use wherever possible, by the name that the statistics give it.
    pub favourite: Option<&'static str>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            engine: Engine::Auto,
            box_size: None,
            segment_size: None,
            tile_size: None,
            leaf_size: None,
            memory_limit: DEFAULT_MEMORY_LIMIT,
            longest_job: LONGEST_JOB,
            needs_units: false,
            favourite: None,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Request {
    pub question: Question,
    pub options: Options,
}

impl Request {
    pub fn asking(self, question: Question) -> Request {
        Request { question, ..self }
    }

    /// This request, changed to ask for all solutions if it asks for only some. A count stays a count.
    pub fn for_everything(self) -> Request {
        match self.question {
            Question::Count(_) => self,
            Question::Solutions { .. } => self.asking(Question::ALL),
        }
    }

    /// Says whether the answer may be found by *weighing*: adding up how many solutions there are without
    /// visiting each one. If so, returns the instruction set to estimate for. Returns `None` if the solutions
    /// must be visited, because the question asks for them or because `needs_units` is set.
    pub fn weighing(self) -> Option<Speeds> {
        match self.question {
            Question::Count(speeds) if !self.options.needs_units => Some(speeds),
            _ => None,
        }
    }

    pub fn favours(self, method: &str) -> bool {
        self.options.favourite == Some(method)
    }

    pub fn is_automatic(self) -> bool {
        self.options.engine == Engine::Auto
    }
}

impl Options {
    /// The compiled decision table for the engines that sort boxes of g × g sums. Of the tables that the
    /// settings allow, it is the nearest to the best one for lists of `n` values.
    pub fn table(&self, n: usize) -> Result<&'static Table, Error> {
        let whole_box = self.engine == Engine::GronlundPettie;
        // The box size g grows as Θ(log n), as in the paper. It is capped where larger tables would cost more
        // than the shorter searches save.
        let best_g = (n.max(1).ilog2() as usize / 4 + 1).clamp(2, if whole_box { 3 } else { 4 });
        let is_allowed = |table: &&Table| {
            self.box_size.is_none_or(|g| g == table.box_size())
                && self.segment_size.is_none_or(|s| s == table.segment_size())
                && (!whole_box || table.segments() == 1)
        };
        let distance = |table: &&Table| {
            (
                table.box_size().abs_diff(best_g),
                table.segment_size().abs_diff(2),
                Reverse(table.segment_size()),
            )
        };
        tables::compiled()
            .iter()
            .filter(is_allowed)
            .min_by_key(distance)
            .ok_or_else(|| {
                let size =
                    |size: Option<usize>| size.map_or("any".to_owned(), |size| size.to_string());
                let kind = if whole_box {
                    " with whole boxes (s = g², g ≤ 4)"
                } else {
                    ""
                };
                tables::missing(format!(
                    "g = {}, s = {}{kind}",
                    size(self.box_size),
                    size(self.segment_size)
                ))
            })
    }
}
