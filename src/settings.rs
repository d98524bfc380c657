//! A solver's settings, and the checks on them.

use crate::boxes::MAX_TILE;
use crate::engine::Engine;
use crate::error::Error;
use crate::plan::Options;
use crate::simd::{Backend, InstructionSet};
use std::{cell::OnceCell, num::NonZero, thread};

/// Threads for each core beyond which more only use up the system's supply.
const MAX_THREADS_PER_CORE: usize = 8;

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub options: Options,
    pub threads: Option<usize>,
    pub instruction_set: InstructionSet,
}

/// What a run has to work with. No plan sees it.
#[derive(Clone, Copy)]
pub(crate) struct Machine {
    pub backend: Backend,
    pub memory_limit: usize,
}

/// The most threads for one run. Counting the cores takes system calls, so it waits until some work needs threads.
pub(crate) struct Threads {
    asked: Option<usize>,
    most: OnceCell<usize>,
}

impl Threads {
    pub fn most(&self) -> usize {
        *self.most.get_or_init(|| {
            let cores = thread::available_parallelism().map_or(1, NonZero::get);
            self.asked
                .unwrap_or(cores)
                .min(MAX_THREADS_PER_CORE * cores)
        })
    }

    /// The same if it is known without counting the cores, and otherwise one.
    pub fn known(&self) -> usize {
        self.most.get().copied().unwrap_or(1)
    }
}

fn invalid<T>(rule: impl Into<String>) -> Result<T, Error> {
    Err(Error::InvalidSetting(rule.into()))
}

impl Settings {
    pub fn machine(&self) -> Result<Machine, Error> {
        if self.threads == Some(0) {
            return invalid("the number of threads must be at least 1");
        }
        let backend = Backend::required(self.instruction_set)?;
        Ok(Machine {
            backend,
            memory_limit: self.options.memory_limit,
        })
    }

    pub fn threads(&self) -> Threads {
        let on_any_machine = self.threads.filter(|&asked| asked <= MAX_THREADS_PER_CORE);
        Threads {
            asked: self.threads,
            most: on_any_machine.map_or_else(OnceCell::new, OnceCell::from),
        }
    }

    /// The options, checked. A size for boxes names the engine that has them.
    pub fn checked_options(&self) -> Result<Options, Error> {
        let mut options = self.options;
        for (name, blocks) in [("tile", options.tile_size), ("leaf", options.leaf_size)] {
            if blocks.is_some_and(|blocks| !(1..=MAX_TILE).contains(&blocks)) {
                return invalid(format!("the {name} size must be 1 to {MAX_TILE} blocks"));
            }
        }
        let sizes = [
            options.box_size,
            options.segment_size,
            options.tile_size,
            options.leaf_size,
        ];
        let has_sizes = sizes.iter().any(Option::is_some);
        if has_sizes && options.engine == Engine::Auto {
            options.engine = Engine::GoldSharir;
        }
        match options.engine {
            Engine::GoldSharir | Engine::GronlundPettie => options.table(0).map(|_| options),
            engine if has_sizes => {
                Err(engine.refuse("has no boxes, so it takes no box, segment, tile or leaf size"))
            }
            _ => Ok(options),
        }
    }
}
