//! The `comparisons` command. It runs one decision tree on the input, and prints how many sign tests (comparisons of
//! sums of the values) the tree made in each phase.

use crate::terminal::TERMINAL;
use anyhow::Result;
use serde_json::json;
use std::io::Write;
use threesum::commands::args::ComparisonsArgs;
use threesum::commands::{load, problem};
use threesum::decision_tree::{Outcome, ProblemOracle};

pub fn run(args: &ComparisonsArgs, out: &mut impl Write) -> Result<()> {
    let problem = problem::equation(
        TERMINAL,
        &args.equation,
        &load::read(TERMINAL, &args.equation.files, &args.input)?,
    )?;
    let outcome = args
        .decision_tree()
        .run(&mut ProblemOracle::new(&problem)?)?;
    let Outcome {
        witness,
        g,
        max_terms,
        differences,
        box_visits,
        comparisons: tests,
        ..
    } = outcome;
    if args.json {
        let comparisons = json!({
            "total": tests.total(),
            "sort_input": tests.sort_input,
            "sort_differences": tests.sort_differences,
            "search": tests.search,
        });
        let report = json!({
            "found": witness.is_some(),
            "g": g,
            "max_terms": max_terms,
            "differences": differences,
            "comparisons": comparisons,
        });
        return Ok(writeln!(out, "{report}")?);
    }
    writeln!(
        out,
        "tree: {}\nfound: {}",
        args.tree.name(),
        witness.is_some()
    )?;
    if let Some(positions) = witness {
        let values = problem
            .lists()
            .iter()
            .cycle()
            .zip(positions)
            .filter_map(|(list, position)| list.get(position));
        writeln!(
            out,
            "witness: {}",
            values
                .map(|value| value.to_string())
                .collect::<Vec<_>>()
                .join(" ")
        )?;
    }
    writeln!(
        out,
        "g: {g}\nmax terms: {max_terms}\ndifferences: {differences}\nbox visits: {box_visits}"
    )?;
    writeln!(
        out,
        "sort input: {}\nsort differences: {}",
        tests.sort_input, tests.sort_differences
    )?;
    Ok(writeln!(
        out,
        "search: {}\ntotal: {}",
        tests.search,
        tests.total()
    )?)
}
