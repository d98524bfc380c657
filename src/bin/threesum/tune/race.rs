//! Times several settings in turn, round after round, so that a busy moment slows all of them alike. Each setting is
//! an *entrant* in this *race*, and one timing of it is a *lap*.

use crate::progress;
use anyhow::Result;
use std::time::Duration;
use threesum::commands::args::set;
use threesum::tables::Table;
use threesum::{Engine, Error, InstructionSet, Monitor, Problem, Solver, Stats};

/// The part of a run that must be done before its time is extrapolated.
const LEAST_PROGRESS: f64 = 1e-9;
/// After two rounds, a setting that takes so many times as long as the fastest is not timed again.
const OUT_OF_THE_RACE: f64 = 2.0;
/// Times that differ by less than this fraction are never told apart. The layout of memory alone can cause that.
const RESOLUTION: f64 = 0.05;

#[derive(Clone, Copy)]
pub struct Setting {
    pub table: &'static Table,
    pub tile: usize,
    /// The leaf size, or `None` for the default.
    pub leaf: Option<usize>,
}

/// One timing of one setting.
pub struct Lap {
    /// The time for the whole count, which is extrapolated if the lap was cut short.
    pub seconds: f64,
    pub is_extrapolated: bool,
    pub stats: Stats,
}

pub struct Entrant {
    pub setting: Setting,
    /// The setting's timings, the quickest first.
    pub laps: Vec<Lap>,
}

impl Entrant {
    /// The least time. Noise only ever adds to a time, so this is the nearest to the true one.
    pub fn seconds(&self) -> f64 {
        self.laps[0].seconds
    }

    /// By what fraction the median time exceeds the least.
    pub fn spread(&self) -> f64 {
        self.laps[self.laps.len() / 2].seconds / self.seconds() - 1.0
    }

    /// Whether the noise is too great to tell this entrant from the `fastest`. A setting that left the race is told
    /// apart.
    pub fn is_level_with(&self, fastest: &Entrant) -> bool {
        let margin = RESOLUTION + fastest.spread() + self.spread();
        self.seconds() <= fastest.seconds() * OUT_OF_THE_RACE.min(1.0 + margin)
    }
}

pub fn fastest(entrants: &[Entrant]) -> &Entrant {
    let by_time = |one: &&Entrant, other: &&Entrant| one.seconds().total_cmp(&other.seconds());
    entrants
        .iter()
        .min_by(by_time)
        .expect("a race has entrants")
}

pub struct Race {
    pub problem: Problem,
    pub instruction_set: InstructionSet,
    /// A lap that takes longer than this is cut short.
    pub budget: Duration,
    pub rounds: u32,
}

impl Race {
    pub fn run(&self, settings: impl Iterator<Item = Setting>) -> Result<Vec<Entrant>> {
        let mut entrants = Vec::from_iter(settings.map(|setting| Entrant {
            setting,
            laps: Vec::new(),
        }));
        for round in 0..self.rounds {
            let limit = (round >= 2).then(|| OUT_OF_THE_RACE * fastest(&entrants).seconds());
            for entrant in &mut entrants {
                if limit.is_none_or(|limit| entrant.seconds() <= limit) {
                    let lap = self.lap(entrant.setting)?;
                    let place = entrant
                        .laps
                        .partition_point(|other| other.seconds < lap.seconds);
                    entrant.laps.insert(place, lap);
                }
            }
        }
        Ok(entrants)
    }

    fn lap(&self, Setting { table, tile, leaf }: Setting) -> Result<Lap> {
        let monitor = Monitor::new();
        let solver = Solver::new()
            .engine(Engine::GoldSharir)
            .instruction_set(self.instruction_set)
            .threads(1)
            .monitor(&monitor)
            .box_size(table.box_size())
            .segment_size(table.segment_size())
            .tile_size(tile);
        let solver = set(solver, leaf, Solver::leaf_size);
        let cut_short = || {
            if monitor.progress() > LEAST_PROGRESS {
                monitor.cancel();
            }
        };
        let is_extrapolated =
            match progress::every(self.budget, cut_short, || solver.count(&self.problem)) {
                Err(Error::Cancelled) => true,
                counted => counted.map(|_| false)?,
            };
        let stats = monitor.stats();
        Ok(Lap {
            seconds: stats.solve_time.as_secs_f64() / monitor.progress(),
            is_extrapolated,
            stats,
        })
    }
}
