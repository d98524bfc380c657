//! What the picture shows, worked out by the engine's box builder and search.

use crate::{boxes::Boxes, tables::Table};
use anyhow::Result;

/// A row and a column.
pub type DrawnCell = (usize, usize);

pub struct Scene<'a> {
    pub table: &'a Table,
    pub boxes: Boxes,
    pub rows: &'a [i64],
    pub columns: &'a [i64],
    pub target: i64,
    pub pivot: i64,
    /// The cells that hold `target - pivot`.
    pub hits: Vec<DrawnCell>,
    /// The box that is drawn in detail, as a row block and a column block.
    pub focus: DrawnCell,
}

impl<'a> Scene<'a> {
    /// Picks a pivot that has hits if any has, as near to the middle of `pivots` as can be.
    pub fn new(
        table: &'a Table,
        rows: &'a [i64],
        columns: &'a [i64],
        pivots: &[i64],
        target: i64,
    ) -> Result<Self> {
        let boxes = Boxes::build(table, rows, columns)?;
        let wanted: Vec<i64> = pivots.iter().rev().map(|pivot| target - pivot).collect();
        let mut hits: Vec<(usize, DrawnCell)> = Vec::new();
        boxes.search(&wanted, |row, column, place| {
            hits.push((place, (row, column)))
        })?;
        let middle = wanted.len() / 2;
        let chosen = hits
            .iter()
            .map(|&(place, _)| place)
            .min_by_key(|place| place.abs_diff(middle))
            .unwrap_or(middle);
        let hits = hits
            .into_iter()
            .filter(|&(place, _)| place == chosen)
            .map(|(_, cell)| cell)
            .collect();
        let mut scene = Scene {
            table,
            boxes,
            rows,
            columns,
            target,
            pivot: target - wanted[chosen],
            hits,
            focus: (0, 0),
        };
        let g = table.box_size();
        let hit_box = scene
            .hits
            .first()
            .map(|(row, column)| (row / g, column / g));
        scene.focus = hit_box
            .or(scene.all_boxes().find(|&blocks| scene.is_visited(blocks)))
            .unwrap_or_default();
        Ok(scene)
    }

    pub fn wanted(&self) -> i64 {
        self.target - self.pivot
    }

    pub fn all_boxes(&self) -> impl Iterator<Item = DrawnCell> + use<> {
        let (rows, columns) = self.boxes.blocks();
        (0..rows).flat_map(move |row| (0..columns).map(move |column| (row, column)))
    }

    /// The sum in a cell of a box. A short block repeats its last value.
    pub fn sum(&self, blocks: DrawnCell, cell: DrawnCell) -> i64 {
        let value = |list: &[i64], block: usize, place: usize| {
            list[(block * self.table.box_size() + place).min(list.len() - 1)]
        };
        value(self.rows, blocks.0, cell.0) + value(self.columns, blocks.1, cell.1)
    }

    /// How many cells of a box are below the wanted sum.
    pub fn rank(&self, (row, column): DrawnCell) -> usize {
        self.boxes.rank(row, column, self.wanted())
    }

    pub fn is_visited(&self, blocks: DrawnCell) -> bool {
        self.boxes.rank(blocks.0, blocks.1, self.wanted() + 1) > 0
            && self.rank(blocks) < self.table.box_size().pow(2)
    }

    /// The boxes that are searched, from the top right end of the contour, which is the staircase between the cells
    /// below the wanted sum and the rest.
    pub fn path(&self) -> Vec<DrawnCell> {
        let (rows, columns) = self.boxes.blocks();
        let boxes = (0..rows).flat_map(|row| (0..columns).rev().map(move |column| (row, column)));
        boxes.filter(|&blocks| self.is_visited(blocks)).collect()
    }

    /// For each row of the matrix, how many of its cells are below the wanted sum.
    pub fn contour(&self) -> Vec<usize> {
        let g = self.table.box_size();
        let mut lengths = vec![0; self.boxes.blocks().0 * g];
        for blocks in self.all_boxes() {
            for &(row, _) in &self.boxes.order(blocks.0, blocks.1)[..self.rank(blocks)] {
                lengths[blocks.0 * g + row] += 1;
            }
        }
        lengths[..self.rows.len()]
            .iter()
            .map(|&length| length.min(self.columns.len()))
            .collect()
    }
}
