//! A solver's settings, and the checks on them.

use crate::boxes::MAX_TILE;
use crate::engine::Engine;
use crate::error::Error;
use crate::parallel::Shard;
use crate::simd::{Backend, InstructionSet};
use crate::tables::{self, Table};
use std::{cmp::Reverse, num::NonZero, thread};

/// Threads for each core beyond which more only use up the system's supply.
const MAX_THREADS_PER_CORE: usize = 8;

pub(crate) const DEFAULT_MEMORY_LIMIT: usize = 1 << 30;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub engine: Engine,
    pub box_size: Option<usize>,
    pub segment_size: Option<usize>,
    pub tile_size: Option<usize>,
    pub threads: Option<usize>,
    pub shard: Shard,
    pub memory_limit: usize,
    pub instruction_set: InstructionSet,
    /// The back end of `instruction_set`, once the settings are checked.
    pub backend: Backend,
    /// The instruction set whose speeds may sway a plan, where only a total shows.
    pub planned_for: InstructionSet,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            engine: Engine::Auto,
            box_size: None,
            segment_size: None,
            tile_size: None,
            threads: None,
            shard: Shard::WHOLE,
            memory_limit: DEFAULT_MEMORY_LIMIT,
            planned_for: InstructionSet::Avx2,
            instruction_set: InstructionSet::Auto,
            backend: Backend::PORTABLE,
        }
    }
}

impl Settings {
    /// These settings, checked, and with the back end and the thread count decided.
    pub fn checked(&self) -> Result<Settings, Error> {
        let invalid = |rule: String| Err(Error::InvalidSetting(rule));
        if self.threads == Some(0) {
            return invalid("the number of threads must be at least 1".to_owned());
        }
        if self
            .tile_size
            .is_some_and(|blocks| !(1..=MAX_TILE).contains(&blocks))
        {
            return invalid(format!("the tile size must be 1 to {MAX_TILE} blocks"));
        }
        let has_sizes = self
            .box_size
            .or(self.segment_size)
            .or(self.tile_size)
            .is_some();
        let engine = if has_sizes && self.engine == Engine::Auto {
            Engine::GoldSharir
        } else {
            self.engine
        };
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        let threads = self
            .threads
            .unwrap_or(cores)
            .min(MAX_THREADS_PER_CORE * cores);
        let Some(backend) = Backend::of(self.instruction_set) else {
            let set = self.instruction_set;
            return invalid(format!("this processor lacks the instruction set {set}"));
        };
        let checked = Settings {
            backend,
            planned_for: backend.instruction_set(),
            engine,
            threads: Some(threads),
            ..self.clone()
        };
        match engine {
            Engine::GoldSharir | Engine::GronlundPettie => checked.table(0).map(|_| checked),
            _ if has_sizes => {
                Err(engine.refuse("has no boxes, so it takes no box, segment or tile size"))
            }
            _ => Ok(checked),
        }
    }

    /// The same for the whole job.
    pub fn unsharded(&self) -> Settings {
        Settings {
            shard: Shard::WHOLE,
            ..self.clone()
        }
    }

    /// The same without what may differ between machines. Shards divide a job by these.
    pub fn machine_independent(&self) -> Settings {
        Settings {
            memory_limit: DEFAULT_MEMORY_LIMIT,
            planned_for: InstructionSet::Avx2,
            ..self.clone()
        }
    }

    /// Whether every job gets the plan that it would under [`Settings::machine_independent`].
    pub fn plan_as_usual(&self) -> bool {
        // The cost model knows no difference between these two.
        matches!(
            self.planned_for,
            InstructionSet::Avx2 | InstructionSet::Avx512
        ) && self.memory_limit == DEFAULT_MEMORY_LIMIT
    }

    /// The same, but leaving the choice of engine to the planner.
    pub fn automatic(&self) -> Settings {
        Settings {
            engine: Engine::Auto,
            ..self.clone()
        }
    }

    /// The compiled table nearest to the best one for lists of `n` values.
    pub fn table(&self, n: usize) -> Result<&'static Table, Error> {
        let whole_box = self.engine == Engine::GronlundPettie;
        // The paper's g = Θ(log n), up to where the tables' growth outweighs the shorter contours.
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
