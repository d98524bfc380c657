//! `tune`: times the Gold–Sharir engine with each compiled table and tile size, on one thread, and then
//! the best of those with each leaf size.

use crate::{progress, terminal::TERMINAL};
use anyhow::{Context, Result};
use std::{io::Write, time::Duration};
use threesum::commands::args::{TuneArgs, set};
use threesum::commands::load;
use threesum::tables::{self, Table};
use threesum::{Engine, Error, Monitor, Problem, Solver, generate::Kind};

const TILE_SIZES: [usize; 5] = [64, 128, 256, 512, 1024];
const LEAF_SIZES: [usize; 6] = [16, 32, 64, 128, 256, 512];
/// The part of a run that must be done before its time is extrapolated.
const LEAST_PROGRESS: f64 = 1e-9;

struct Measurement {
    table: &'static Table,
    tile_size: usize,
    /// `None` for the default.
    leaf_size: Option<usize>,
    splits: u64,
    /// Nanoseconds for each box built.
    dominance: f64,
    search: f64,
    /// Seconds for the whole count.
    total: f64,
    is_extrapolated: bool,
}

fn measure(
    problem: &Problem,
    table: &'static Table,
    tile_size: usize,
    leaf_size: Option<usize>,
    budget: Duration,
) -> Result<Measurement> {
    let monitor = Monitor::new();
    let solver = Solver::new()
        .engine(Engine::GoldSharir)
        .threads(1)
        .monitor(&monitor);
    let solver = solver
        .box_size(table.box_size())
        .segment_size(table.segment_size())
        .tile_size(tile_size);
    let solver = set(solver, leaf_size, Solver::leaf_size);
    let cut_short = || {
        if monitor.progress() > LEAST_PROGRESS {
            monitor.cancel();
        }
    };
    let is_extrapolated = match progress::every(budget, cut_short, || solver.count(problem)) {
        Err(Error::Cancelled) => true,
        counted => counted.map(|_| false)?,
    };
    let stats = monitor.stats();
    let per_box =
        |time: Duration| time.as_nanos() as f64 / stats.counters.boxes_built.max(1) as f64;
    Ok(Measurement {
        table,
        tile_size,
        leaf_size,
        splits: stats.counters.splits,
        dominance: per_box(stats.counters.dominance_time),
        search: per_box(stats.counters.search_time),
        total: stats.solve_time.as_secs_f64() / monitor.progress(),
        is_extrapolated,
    })
}

impl Measurement {
    /// The columns that both tables end with.
    fn times(&self) -> String {
        let mark = if self.is_extrapolated { "~" } else { "" };
        let total = format!("{mark}{:.4}", self.total);
        format!("{:>17.1} {:>14.1} {total:>11}", self.dominance, self.search)
    }
}

fn fastest(all: &[Measurement]) -> Result<&Measurement> {
    let best = all
        .iter()
        .min_by(|one, other| one.total.total_cmp(&other.total));
    best.context("this build has no tables; turn on a Cargo feature such as g4")
}

/// The Cargo features that compile this table and as few others as can be.
fn features(table: &Table) -> String {
    let (g, s) = (table.box_size(), table.segment_size());
    if s == 2 || table.segments() == 1 {
        format!("cli,g{g}")
    } else {
        format!("cli,g{g},s{s}")
    }
}

pub fn run(args: &TuneArgs, out: &mut impl Write) -> Result<()> {
    let problem = match &args.files[..] {
        [] => Problem::new(Kind::Wide.values(args.size, 0)),
        files => Problem::from_lists(load::lists(&load::read(TERMINAL, files, &args.input)?)),
    };
    let budget = Duration::from_millis(args.budget.max(1));
    let mut all = Vec::new();
    writeln!(
        out,
        " g   s  tile  table bytes  dominance ns/box  search ns/box     total s"
    )?;
    for table in tables::compiled() {
        for tile_size in TILE_SIZES {
            let measured = measure(&problem, table, tile_size, None, budget)?;
            let (g, s, bytes) = (table.box_size(), table.segment_size(), table.bytes());
            writeln!(
                out,
                "{g:>2} {s:>3} {tile_size:>5} {bytes:>12} {}",
                measured.times()
            )?;
            out.flush()?;
            all.push(measured);
        }
    }
    let &Measurement {
        table, tile_size, ..
    } = fastest(&all)?;
    writeln!(
        out,
        "\n        leaf       splits  dominance ns/box  search ns/box     total s"
    )?;
    for leaf_size in LEAF_SIZES.into_iter().filter(|&size| size <= tile_size) {
        let measured = measure(&problem, table, tile_size, Some(leaf_size), budget)?;
        writeln!(
            out,
            "{leaf_size:>12} {:>12} {}",
            measured.splits,
            measured.times()
        )?;
        out.flush()?;
        all.push(measured);
    }
    // A leaf that never splits is the default's equal, and needs no flag.
    let best = fastest(&all)?;
    let leaf = best.leaf_size.filter(|_| best.splits > 0);
    let leaf = leaf
        .map(|size| format!(" --leaf-size {size}"))
        .unwrap_or_default();
    if all.iter().any(|measured| measured.is_extrapolated) {
        writeln!(
            out,
            "~ extrapolated from part of the run; a larger --budget is more exact"
        )?;
    }
    let (g, s) = (table.box_size(), table.segment_size());
    writeln!(
        out,
        "\nflags: --engine gold-sharir --box-size {g} --segment-size {s} --tile-size {tile_size}{leaf}"
    )?;
    Ok(writeln!(
        out,
        "Cargo features: --no-default-features --features {}",
        features(table)
    )?)
}
