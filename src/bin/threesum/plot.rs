//! Draws curves as an SVG line chart, for the `sweep` and `tune` commands.

use anyhow::{Context, Result};
use plotters::prelude::*;
use std::{fs, path::Path};

/// Colours that readers with any colour blindness can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(110, 110, 110),
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
];

pub struct Curve {
    pub name: String,
    /// The points in ascending order of x, which is a whole number.
    pub points: Vec<(f64, f64)>,
}

pub struct Axis {
    pub name: &'static str,
    /// The text for a coordinate.
    pub label: fn(&f64) -> String,
}

/// Writes a chart of `curves` to `path`. Its y axis includes zero.
pub fn write(path: &Path, title: &str, [x, y]: [Axis; 2], curves: &[Curve]) -> Result<()> {
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let first = points().map(|point| point.0).fold(f64::MAX, f64::min);
    let last = points().map(|point| point.0).fold(first, f64::max);
    let highest = points().map(|point| point.1).fold(1.0, f64::max);
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (720, 440)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(title, ("sans-serif", 22))
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(60)
        .build_cartesian_2d(first - 0.25..last + 0.25, 0.0..1.05 * highest)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .x_labels((last - first) as usize + 2)
        .x_label_formatter(&x.label)
        .y_label_formatter(&y.label)
        .label_style(("sans-serif", 16))
        .x_desc(x.name)
        .y_desc(y.name)
        .draw()?;
    for (curve, &colour) in curves.iter().zip(COLOURS.iter().cycle()) {
        let style = colour.filled().stroke_width(2);
        let series = LineSeries::new(curve.points.iter().copied(), style).point_size(3);
        let key = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2));
        chart.draw_series(series)?.label(&curve.name).legend(key);
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .border_style(BLACK)
        .draw()?;
    area.present()?;
    drop(chart);
    drop(area);
    fs::write(path, svg).with_context(|| path.display().to_string())
}
