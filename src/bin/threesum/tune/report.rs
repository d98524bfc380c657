//! Writes what the `tune` command has measured, as text, JSON or a chart.
//!
//! An *entrant* is one setting with its timings (*laps*). A setting's lookup table is for *boxes* of g × g sums,
//! whose order it finds s ranks at a time. A *tile* is the boxes that are ordered together. That is done by
//! *dominance reporting*, a divide and conquer that stops splitting at the *leaf size*.

use super::race::{Entrant, Setting, fastest};
use crate::plot::{self, Axis, Curve};
use anyhow::Result;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

pub struct Report {
    /// The timings of each table with each tile size.
    pub tiles: Vec<Entrant>,
    /// The timings of the fastest table and tile size with each leaf size.
    pub leaves: Vec<Entrant>,
}

/// A setting's g, s and tile size.
fn sizes(Setting { table, tile, .. }: Setting) -> [usize; 3] {
    [table.box_size(), table.segment_size(), tile]
}

/// The nanoseconds for each box in dominance reporting and in search, in the quickest lap.
fn per_box(entrant: &Entrant) -> [f64; 2] {
    let counters = entrant.laps[0].stats.counters;
    [counters.dominance_time, counters.search_time]
        .map(|time| time.as_nanos() as f64 / counters.boxes_built.max(1) as f64)
}

/// The columns that both tables of the text report end with.
fn times(entrant: &Entrant) -> String {
    let ([dominance, search], spread) = (per_box(entrant), 100.0 * entrant.spread());
    let mark = if entrant.laps[0].is_extrapolated {
        "~"
    } else {
        ""
    };
    let total = format!("{mark}{:.4}", entrant.seconds());
    format!("{dominance:>17.1} {search:>14.1} {total:>11} {spread:>6.0}%")
}

fn runs(entrants: &[Entrant]) -> Vec<Value> {
    let run = |entrant: &Entrant| {
        let ([g, s, tile], [dominance, search]) = (sizes(entrant.setting), per_box(entrant));
        json!({
            "g": g,
            "s": s,
            "tile": tile,
            "leaf": entrant.setting.leaf,
            "seconds": entrant.seconds(),
            "spread": entrant.spread(),
            "is_among_fastest": entrant.is_level_with(fastest(entrants)),
            "is_extrapolated": entrant.laps[0].is_extrapolated,
            "rounds": entrant.laps.len(),
            "table_bytes": entrant.setting.table.bytes(),
            "splits": entrant.laps[0].stats.counters.splits,
            "dominance_ns_per_box": dominance,
            "search_ns_per_box": search,
        })
    };
    entrants.iter().map(run).collect()
}

impl Report {
    fn instruction_set(&self) -> &'static str {
        self.tiles[0].laps[0].stats.instruction_set
    }

    /// The flags of the fastest setting. They have a leaf size only if splitting is clearly faster.
    fn flags(&self) -> String {
        let (best, [g, s, tile]) = (fastest(&self.leaves), sizes(fastest(&self.tiles).setting));
        let is_as_good = |entrant: &Entrant| {
            entrant.laps[0].stats.counters.splits == 0 && entrant.is_level_with(best)
        };
        let leaf = best
            .setting
            .leaf
            .filter(|_| !self.leaves.iter().any(is_as_good));
        let leaf = leaf.map_or(String::new(), |leaf| format!(" --leaf-size {leaf}"));
        format!("--engine gold-sharir --box-size {g} --segment-size {s} --tile-size {tile}{leaf}")
    }

    /// The Cargo features that compile the fastest table and as few others as can be.
    fn features(&self) -> String {
        match sizes(fastest(&self.tiles).setting) {
            [g, s, _] if s == 2 || s == g * g => format!("cli,g{g}"),
            [g, s, _] => format!("cli,g{g},s{s}"),
        }
    }

    pub fn json(&self, out: &mut impl Write) -> io::Result<()> {
        let whole = json!({
            "instruction_set": self.instruction_set(),
            "flags": self.flags(),
            "features": self.features(),
            "runs": runs(&self.tiles),
            "leaves": runs(&self.leaves),
        });
        writeln!(out, "{whole}")
    }

    pub fn text(&self, out: &mut impl Write) -> io::Result<()> {
        let best = fastest(&self.tiles);
        let described = |entrant: &Entrant| {
            let ([g, s, tile], seconds) = (sizes(entrant.setting), entrant.seconds());
            format!(
                "g = {g}, s = {s}, tile {tile}: {seconds:.4} s, spread {:.0}%",
                100.0 * entrant.spread()
            )
        };
        writeln!(
            out,
            "fastest on {}: {}",
            self.instruction_set(),
            described(best)
        )?;
        for other in &self.tiles {
            if other.is_level_with(best) && !std::ptr::eq(other, best) {
                writeln!(out, "not told apart from it: {}", described(other))?;
            }
        }
        let columns = "dominance ns/box  search ns/box     total s  spread";
        writeln!(out, "\n g   s  tile  table bytes  {columns}")?;
        for entrant in &self.tiles {
            let ([g, s, tile], bytes) = (sizes(entrant.setting), entrant.setting.table.bytes());
            writeln!(
                out,
                "{g:>2} {s:>3} {tile:>5} {bytes:>12} {}",
                times(entrant)
            )?;
        }
        writeln!(out, "\n        leaf       splits  {columns}")?;
        for entrant in &self.leaves {
            let leaf = entrant.setting.leaf.unwrap_or_default();
            let splits = entrant.laps[0].stats.counters.splits;
            writeln!(out, "{leaf:>12} {splits:>12} {}", times(entrant))?;
        }
        if self
            .tiles
            .iter()
            .chain(&self.leaves)
            .any(|entrant| entrant.laps[0].is_extrapolated)
        {
            writeln!(
                out,
                "~ extrapolated from part of the run; a larger --budget is more exact"
            )?;
        }
        writeln!(out, "\nflags: {}", self.flags())?;
        writeln!(
            out,
            "Cargo features: --no-default-features --features {}",
            self.features()
        )
    }

    /// Draws time against g, with a curve for each segment size. Each table has its best tile size.
    pub fn plot(&self, path: &Path) -> Result<()> {
        let least = fastest(&self.tiles).seconds();
        let mut curves: BTreeMap<String, Vec<(f64, f64)>> = BTreeMap::new();
        let is_same_table =
            |one: &Entrant, other: &Entrant| std::ptr::eq(one.setting.table, other.setting.table);
        for best in self.tiles.chunk_by(is_same_table).map(fastest) {
            let [g, s, _] = sizes(best.setting);
            let name = if s == g * g {
                "s = g²".to_owned()
            } else {
                format!("s = {s}")
            };
            curves
                .entry(name)
                .or_default()
                .push((g as f64, (best.seconds() / least).log2()));
        }
        let axes = [
            Axis {
                name: "g",
                label: |g| format!("{g:.0}"),
            },
            Axis {
                name: "time over the fastest",
                label: |power| format!("{:.1}", power.exp2()),
            },
        ];
        let curves = Vec::from_iter(
            curves
                .into_iter()
                .map(|(name, points)| Curve { name, points }),
        );
        let title = format!(
            "Gold–Sharir on {}: the fastest takes {least:.3} s",
            self.instruction_set()
        );
        plot::write(path, &title, axes, &curves)
    }
}
