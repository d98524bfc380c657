//! `explain`: one target's search through a small sum matrix, from the engine's own boxes.

mod canvas;
mod picture;
mod scene;

use crate::commands::Host;
use crate::commands::args::ExplainArgs;
use crate::commands::load;
use crate::{List, tables};
use anyhow::{Context, Result, bail, ensure};
use scene::Scene;
use std::{fs, io::Write};

/// More rows or columns would not be legible.
const MAX_SIDE: usize = 48;
/// Numbers larger than this would not be legible.
const MAX_MAGNITUDE: u64 = 999_999_999;

fn small_integers(list: &List) -> Result<Vec<i64>> {
    let integer = |value: crate::Number| {
        let small = value
            .to_i128()
            .filter(|integer| integer.unsigned_abs() <= MAX_MAGNITUDE.into());
        small
            .map(|integer| integer as i64)
            .with_context(|| format!("`explain` draws integers of up to nine digits, not {value}"))
    };
    let mut values = list.iter().map(integer).collect::<Result<Vec<i64>>>()?;
    values.sort_unstable();
    values.dedup();
    ensure!(
        !values.is_empty(),
        "`explain` needs at least one value in each list"
    );
    Ok(values)
}

/// The JSON that a web page needs to step through the search.
fn json(scene: &Scene, pivots: &[i64]) -> String {
    let name = |(row, column): scene::DrawnCell| format!("{},{}", row + 1, column + 1);
    let g = scene.table.box_size();
    // What the search finds in one box: its least and its largest sum, and the row and column of each hit.
    let step = |blocks: scene::DrawnCell| {
        let hits = scene
            .hits
            .iter()
            .filter(|(row, column)| (row / g, column / g) == blocks);
        serde_json::json!({
            "box": name(blocks),
            "least": scene.sum(blocks, (0, 0)),
            "most": scene.sum(blocks, (g - 1, g - 1)),
            "hits": Vec::from_iter(hits.map(|&(row, column)| [scene.rows[row], scene.columns[column]])),
        })
    };
    let [matrix, details] = picture::draw_apart(scene).map(|picture| picture.to_string());
    let object = serde_json::json!({
        "pivots": pivots,
        "pivot": scene.pivot,
        "path": Vec::from_iter(scene.path().into_iter().map(name)),
        "steps": Vec::from_iter(scene.path().into_iter().map(step)),
    "box": name(scene.focus),
        "matrix": matrix,
        "details": details,
    });
    object.to_string()
}

pub fn run(host: &dyn Host, args: &ExplainArgs, out: &mut impl Write) -> Result<()> {
    let lists = load::lists(&load::read(host, &args.files, &args.input)?)
        .iter()
        .map(small_integers)
        .collect::<Result<Vec<_>>>()?;
    let (rows, columns, mut pivots) = match &lists[..] {
        [list] => (list, list, list.clone()),
        [rows, columns, pivots] => (rows, columns, pivots.clone()),
        _ => bail!("expected one list or three, got {}", lists.len()),
    };
    let side = rows.len().max(columns.len());
    ensure!(
        side <= MAX_SIDE,
        "`explain` draws at most {MAX_SIDE} different values a side, and this input has {side}"
    );
    ensure!(
        args.target.unsigned_abs() <= 3 * MAX_MAGNITUDE,
        "the target is beyond every sum that `explain` can draw"
    );
    let all_pivots = pivots.clone();
    if let Some(pivot) = args.pivot {
        pivots.retain(|&value| value == pivot);
        ensure!(!pivots.is_empty(), "the pivot {pivot} is not in the list");
    }
    let mut scene = Scene::new(
        tables::get(args.box_size, args.segment_size)?,
        rows,
        columns,
        &pivots,
        args.target,
    )?;
    if let Some(focus) = args.focus {
        ensure!(
            scene.all_boxes().any(|blocks| blocks == focus),
            "the matrix has no such box"
        );
        scene.focus = focus;
    }
    let text = if args.json {
        json(&scene, &all_pivots)
    } else {
        picture::draw(&scene).to_string()
    } + "\n";
    match &args.output {
        Some(path) => fs::write(path, text).with_context(|| path.display().to_string()),
        None => Ok(out.write_all(text.as_bytes())?),
    }
}
