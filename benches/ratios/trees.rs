//! The decision trees' sign tests, on three lists of 2^12 values with no solution.

use crate::Result;
use crate::race::{Lab, THREESUM, peak};
use crate::table::{header, ratio, row, time};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use std::process::Command;
use threesum::decision_tree::{DecisionTree, ProblemOracle, Tree};
use threesum::{Problem, generate::Kind};

const N: u32 = 1 << 12;
const BOX_TREES: [Tree; 2] = [Tree::GronlundPettie, Tree::GoldSharir];

type Draw = fn(&mut Xoshiro256PlusPlus) -> f64;

const DISTRIBUTIONS: [(&str, Draw); 7] = [
    ("uniform", |rng| rng.random_range(-1.0..1.0)),
    ("normal", |rng| rng.sample(StandardNormal)),
    ("log-normal, σ = 1", |rng| {
        rng.sample::<f64, _>(StandardNormal).exp()
    }),
    ("log-normal, σ = 2", |rng| {
        (2.0 * rng.sample::<f64, _>(StandardNormal)).exp()
    }),
    ("log-normal, σ = 3", |rng| {
        (3.0 * rng.sample::<f64, _>(StandardNormal)).exp()
    }),
    ("Cauchy", |rng| {
        rng.sample::<f64, _>(StandardNormal) / rng.sample::<f64, _>(StandardNormal)
    }),
    ("8 narrow clusters", |rng| {
        f64::from(rng.random_range(-4..4)) + 1e-4 * rng.sample::<f64, _>(StandardNormal)
    }),
];

pub fn trees(lab: &Lab) -> Result {
    let lists = [0, 1, 2].map(|seed| Kind::NoSolution.values(N, seed));
    let files = lists
        .iter()
        .map(|list| lab.file(list))
        .collect::<Result<Vec<_>>>()?;
    header(
        "One run of `threesum comparisons`",
        &["tree", "time", "peak memory"],
    );
    for tree in Tree::ALL {
        let (seconds, mebibytes) = peak(
            Command::new(THREESUM)
                .args(["comparisons", "--tree", tree.name()])
                .args(&files),
        )?;
        row([
            tree.name().to_owned(),
            time(seconds),
            format!("{mebibytes:.0} MiB"),
        ]);
    }
    per_visit(&mut ProblemOracle::new(&Problem::from_lists(lists))?)?;
    per_difference()
}

fn per_visit(oracle: &mut ProblemOracle) -> Result {
    header(
        "Search tests for each box visit",
        &["g", "gronlund-pettie", "gold-sharir"],
    );
    for g in [2, 4, 8, 16, 32, 64, 128] {
        let mut cells = vec![g.to_string()];
        for tree in BOX_TREES {
            let outcome = DecisionTree::new(tree)
                .box_size(g)
                .predict(false)
                .run(oracle)?;
            cells.push(format!(
                "{:.2}",
                outcome.comparisons.search as f64 / outcome.box_visits as f64
            ));
        }
        row(cells);
    }
    Ok(())
}

fn per_difference() -> Result {
    header(
        "Tests for each difference, and against merge sort",
        &["values", "gronlund-pettie", "gold-sharir"],
    );
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    for (name, draw) in DISTRIBUTIONS {
        // Odd values, so that no three sum to zero.
        let lists = [(); 3].map(|()| {
            (0..N)
                .map(|_| (draw(&mut rng) * 1e12) as i64 | 1)
                .collect::<Vec<i64>>()
        });
        let oracle = &mut ProblemOracle::new(&Problem::from_lists(lists))?;
        let mut cells = vec![name.to_owned()];
        for tree in BOX_TREES {
            let [predicted, plain] =
                [true, false].map(|predicts| DecisionTree::new(tree).predict(predicts).run(oracle));
            let (predicted, plain) = (predicted?, plain?.comparisons.sort_differences as f64);
            let tests = predicted.comparisons.sort_differences as f64;
            cells.push(format!(
                "{:.1} ({})",
                tests / predicted.differences as f64,
                ratio(tests, plain)
            ));
        }
        row(cells);
    }
    Ok(())
}
