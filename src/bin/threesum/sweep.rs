//! `sweep`: the trees on three lists with no solution, for doubling n.

use anyhow::{Context, Result, ensure};
use plotters::prelude::*;
use std::{fs, io::Write};
use threesum::commands::args::SweepArgs;
use threesum::decision_tree::{DecisionTree, Outcome, ProblemOracle, Tree};
use threesum::{Problem, generate::Kind};

const COLOURS: [RGBColor; 3] = [
    RGBColor(110, 110, 110),
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
];

/// log₂ n, and tests / n^1.5.
type Point = (f64, f64);

pub fn run(args: &SweepArgs, out: &mut impl Write) -> Result<()> {
    ensure!(args.from <= args.to, "--from must be at most --to");
    writeln!(
        out,
        "tree,n,g,total,sort_input,sort_differences,search,differences,box_visits,total_per_n15"
    )?;
    let mut curves: Vec<Vec<Point>> = vec![Vec::new(); Tree::ALL.len()];
    for n in std::iter::successors(Some(args.from), |n| Some(2 * n)).take_while(|&n| n <= args.to) {
        let lists = [0, 1, 2].map(|list| {
            let values = args
                .distribution
                .values(n, args.seed.wrapping_mul(3).wrapping_add(list));
            // Three odd values never sum to zero. Doubling first keeps different values different.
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
            curve.push((f64::from(n).log2(), scaled));
        }
    }
    if let Some(path) = &args.svg {
        fs::write(path, plot(&curves, args.distribution)?)
            .with_context(|| path.display().to_string())?;
    }
    Ok(())
}

fn plot(curves: &[Vec<Point>], kind: Kind) -> Result<String> {
    let name = if kind == Kind::NoSolution {
        "wide"
    } else {
        kind.name()
    };
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (720, 440)).into_drawing_area();
    area.fill(&WHITE)?;
    let (first, last) = (curves[0][0].0, curves[0][curves[0].len() - 1].0);
    let highest = curves
        .iter()
        .flatten()
        .map(|point| point.1)
        .fold(1.0, f64::max);
    let mut chart = ChartBuilder::on(&area)
        .caption(
            format!("Sign tests on three {name} lists with no solution"),
            ("sans-serif", 22),
        )
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(60)
        .build_cartesian_2d(first - 0.25..last + 0.25, 0.0..1.05 * highest)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .x_labels(curves[0].len() + 1)
        .x_label_formatter(&|power| format!("{:.0}", power.exp2()))
        .y_label_formatter(&|scaled| format!("{scaled:.0}"))
        .label_style(("sans-serif", 16))
        .x_desc("n")
        .y_desc("tests / n^1.5")
        .draw()?;
    for ((tree, curve), colour) in Tree::ALL.iter().zip(curves).zip(COLOURS) {
        let series =
            LineSeries::new(curve.iter().copied(), colour.filled().stroke_width(2)).point_size(3);
        let key = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2));
        chart.draw_series(series)?.label(tree.name()).legend(key);
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .border_style(BLACK)
        .draw()?;
    area.present()?;
    drop(chart);
    drop(area);
    Ok(svg)
}
