//! The `sweep` command. It measures how the number of sign tests (comparisons of sums of the values) that each
//! decision tree makes grows with n, and writes the counts as CSV and, on request, as an SVG chart.
//!
//! The size n doubles from `--from` up to `--to`. For each n, all trees get the same three generated lists of n
//! values. The lists have no solution, so no tree can stop early.

use crate::plot::{self, Axis, Curve};
use anyhow::{Result, ensure};
use std::io::Write;
use threesum::commands::args::SweepArgs;
use threesum::decision_tree::{DecisionTree, Outcome, ProblemOracle, Tree};
use threesum::{Problem, generate::Kind};

pub fn run(args: &SweepArgs, out: &mut impl Write) -> Result<()> {
    ensure!(args.from <= args.to, "--from must be at most --to");
    writeln!(
        out,
        "tree,n,g,total,sort_input,sort_differences,search,differences,box_visits,total_per_n15"
    )?;
    let mut curves = Vec::from_iter(Tree::ALL.iter().map(|tree| Curve {
        name: tree.name().to_owned(),
        points: Vec::new(),
    }));
    for n in std::iter::successors(Some(args.from), |n| Some(2 * n)).take_while(|&n| n <= args.to) {
        let lists = [0, 1, 2].map(|list| {
            let values = args
                .distribution
                .values(n, args.seed.wrapping_mul(3).wrapping_add(list));
            // All values are made odd, since three odd values never sum to zero. Mapping x to 2x + 1 keeps different
            // values different.
            let is_odd = values.iter().all(|value| value % 2 != 0);
            Vec::from_iter(
                values
                    .into_iter()
                    .map(|value| if is_odd { value } else { 2 * value + 1 }),
            )
        });
        let mut oracle = ProblemOracle::new(&Problem::from_lists(lists))?;
        for (&tree, curve) in Tree::ALL.iter().zip(&mut curves) {
            let Outcome {
                g,
                differences,
                box_visits,
                comparisons: tests,
                ..
            } = DecisionTree::new(tree).seed(args.seed).run(&mut oracle)?;
            let scaled = tests.total() as f64 / f64::from(n).powf(1.5);
            let phases = format!(
                "{},{},{}",
                tests.sort_input, tests.sort_differences, tests.search
            );
            writeln!(
                out,
                "{},{n},{g},{},{phases},{differences},{box_visits},{scaled:.2}",
                tree.name(),
                tests.total()
            )?;
            out.flush()?;
            curve.points.push((f64::from(n).log2(), scaled));
        }
    }
    let Some(path) = &args.svg else { return Ok(()) };
    let name = match args.distribution {
        Kind::NoSolution => "wide",
        kind => kind.name(),
    };
    let axes = [
        Axis {
            name: "n",
            label: |power| format!("{:.0}", power.exp2()),
        },
        Axis {
            name: "tests / n^1.5",
            label: |scaled| format!("{scaled:.0}"),
        },
    ];
    plot::write(
        path,
        &format!("Sign tests on three {name} lists with no solution"),
        axes,
        &curves,
    )
}
