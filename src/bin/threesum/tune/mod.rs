//! The `tune` command. It times the Gold–Sharir engine on one thread, with each compiled lookup table and each tile
//! size, and then times the fastest of those with each leaf size.
//!
//! The engine searches *boxes* of g × g sums. A *tile* is the boxes that it puts in order together. It does so by
//! divide and conquer, which stops splitting at the *leaf size*.

mod race;
mod report;

use crate::terminal::TERMINAL;
use anyhow::{Result, ensure};
use race::{Race, Setting};
use report::Report;
use std::{io::Write, time::Duration};
use threesum::commands::{args::TuneArgs, load};
use threesum::{Problem, generate::Kind, tables};

const TILE_SIZES: [usize; 5] = [64, 128, 256, 512, 1024];
const LEAF_SIZES: [usize; 6] = [16, 32, 64, 128, 256, 512];

pub fn run(args: &TuneArgs, out: &mut impl Write) -> Result<()> {
    ensure!(
        !tables::compiled().is_empty(),
        "this build has no tables; turn on a Cargo feature such as g4"
    );
    let race = Race {
        problem: match &args.files[..] {
            [] => Problem::new(Kind::Wide.values(args.size, 0)),
            files => Problem::from_lists(load::lists(&load::read(TERMINAL, files, &args.input)?)),
        },
        instruction_set: args.instruction_set,
        budget: Duration::from_millis(args.budget.max(1)),
        rounds: args.rounds,
    };
    let with_tiles = |table| {
        TILE_SIZES.map(|tile| Setting {
            table,
            tile,
            leaf: None,
        })
    };
    let tiles = race.run(tables::compiled().iter().flat_map(with_tiles))?;
    let best = race::fastest(&tiles).setting;
    let leaves = LEAF_SIZES.into_iter().filter(|&leaf| leaf <= best.tile);
    let leaves = race.run(leaves.map(|leaf| Setting {
        leaf: Some(leaf),
        ..best
    }))?;
    let report = Report { tiles, leaves };
    match args.json {
        true => report.json(out)?,
        false => report.text(out)?,
    }
    args.svg.as_ref().map_or(Ok(()), |path| report.plot(path))
}
