//! Lays the scene out: the matrix on the left; one box, its order and its words on the right.

use super::canvas::{CHARACTER, Canvas, MARGIN, Point};
use super::scene::{DrawnCell, Scene};
use svg::Document;

const ROW: usize = 24;
const LINE: usize = 18;
const INK: &str = "#222";
const FAINT: &str = "#777";
const CONTOUR: &str = "#d55e00";
const FOCUS: &str = "#0072b2";
const VISITED: &str = "#fdf0d5";
const HIT: &str = "#7fd6a4";
const GRID: (&str, usize) = ("#ddd", 1);
/// Neighbouring segments take these in turn.
const SEGMENTS: [&str; 6] = [
    "#cfe5f7", "#fbd9c0", "#d9d2f0", "#f6eeb0", "#f5cfe0", "#d5ecd0",
];
/// Ranks on one line of the order.
const RANKS_PER_LINE: usize = 8;

struct Picture<'a> {
    scene: &'a Scene<'a>,
    canvas: Canvas,
    /// The width and height of a cell.
    cell: Point,
}

pub fn draw(scene: &Scene) -> Document {
    let ends = |list: &[i64]| [list[0], list[list.len() - 1]];
    let ([top, bottom], [left, right]) = (ends(scene.rows), ends(scene.columns));
    let digits =
        [top, bottom, left, right, top + left, bottom + right].map(|value| value.to_string().len());
    let width = CHARACTER * digits.into_iter().fold(3, usize::max) + 8;
    let mut picture = Picture {
        scene,
        canvas: Canvas::default(),
        cell: (width, ROW),
    };
    picture.matrix();
    let left = picture.canvas.right_edge() + 2 * MARGIN;
    let top = picture.focus_box((left, MARGIN));
    let top = picture.order((left, top));
    picture.words((left, top));
    picture.canvas.finish()
}

impl Picture<'_> {
    /// Writes a title and more lines, and returns the corner below them.
    fn heading(&mut self, (x, y): Point, lines: &[String]) -> Point {
        for (number, line) in lines.iter().enumerate() {
            self.canvas
                .caption((x, y + LINE * (number + 1)), line, number == 0);
        }
        (x, y + LINE * lines.len() + 12)
    }

    fn filled_cell(&mut self, corner: Point, size: Point, fill: &str, text: impl ToString) {
        self.canvas.rectangle(corner, size, fill, GRID);
        self.canvas.centred(corner, size, text, INK);
    }

    fn segment_colour(&self, rank: usize) -> &'static str {
        SEGMENTS[rank / self.scene.table.segment_size() % SEGMENTS.len()]
    }

    fn matrix(&mut self) {
        let (scene, size, g) = (self.scene, self.cell, self.scene.table.box_size());
        let (x, y) = self.heading(
            (MARGIN, MARGIN),
            &[
                format!("1. The sums of rows and columns, in boxes of {g} × {g}"),
                format!(
                    "With the pivot {}, the target {} needs a sum of {}.",
                    scene.pivot,
                    scene.target,
                    scene.wanted()
                ),
                "Its contour (orange) parts the smaller sums from the rest.".to_owned(),
                "Only the shaded boxes are searched. Green cells are hits.".to_owned(),
            ],
        );
        let at = |(row, column): DrawnCell| (x + size.0 * (column + 1), y + size.1 * (row + 1));
        for (column, value) in scene.columns.iter().enumerate() {
            self.canvas
                .centred((at((0, column)).0, y), size, value, FAINT);
        }
        for (row, value) in scene.rows.iter().enumerate() {
            self.canvas.centred((x, at((row, 0)).1), size, value, FAINT);
            for (column, other) in scene.columns.iter().enumerate() {
                let shade = if scene.is_visited((row / g, column / g)) {
                    VISITED
                } else {
                    "white"
                };
                self.filled_cell(
                    at((row, column)),
                    size,
                    if scene.hits.contains(&(row, column)) {
                        HIT
                    } else {
                        shade
                    },
                    value + other,
                );
            }
        }
        let outlines = scene
            .all_boxes()
            .map(|blocks| (blocks, (INK, 1)))
            .chain([(scene.focus, (FOCUS, 4))]);
        for ((row, column), stroke) in
            outlines.map(|((row, column), stroke)| ((row * g, column * g), stroke))
        {
            let extent = (
                size.0 * g.min(scene.columns.len() - column),
                size.1 * g.min(scene.rows.len() - row),
            );
            self.canvas
                .rectangle(at((row, column)), extent, "none", stroke);
        }
        let steps = scene
            .contour()
            .into_iter()
            .enumerate()
            .flat_map(|(row, length)| [at((row, length)), at((row + 1, length))]);
        self.canvas.line(steps.collect(), CONTOUR);
    }

    fn focus_order(&self) -> Vec<DrawnCell> {
        self.scene
            .boxes
            .order(self.scene.focus.0, self.scene.focus.1)
    }

    fn focus_box(&mut self, corner: Point) -> usize {
        let (scene, size, g) = (self.scene, self.cell, self.scene.table.box_size());
        let (x, y) = self.heading(
            corner,
            &[
                format!(
                    "2. The blue box, in segments of {}",
                    scene.table.segment_size()
                ),
                "Each colour is one certificate that the box passed.".to_owned(),
            ],
        );
        for (rank, (row, column)) in self.focus_order().into_iter().enumerate() {
            self.filled_cell(
                (x + size.0 * column, y + size.1 * row),
                size,
                self.segment_colour(rank),
                scene.sum(scene.focus, (row, column)),
            );
        }
        self.canvas
            .rectangle((x, y), (size.0 * g, size.1 * g), "none", (FOCUS, 3));
        y + size.1 * g + 8
    }

    fn order(&mut self, corner: Point) -> usize {
        let (scene, size) = (self.scene, (self.cell.0.max(44), ROW));
        let below = scene.rank(scene.focus);
        let (x, y) = self.heading(
            corner,
            &[
                "3. Its order: each sum over its row,column".to_owned(),
                format!(
                    "A search over segment ends, then inside one, finds {below} below {}.",
                    scene.wanted()
                ),
            ],
        );
        let order = self.focus_order();
        for (rank, &(row, column)) in order.iter().enumerate() {
            let (left, top) = (
                x + size.0 * (rank % RANKS_PER_LINE),
                y + 2 * ROW * (rank / RANKS_PER_LINE),
            );
            self.filled_cell(
                (left, top),
                size,
                self.segment_colour(rank),
                scene.sum(scene.focus, (row, column)),
            );
            self.canvas.centred(
                (left, top + ROW),
                (size.0, LINE),
                format!("{row},{column}"),
                FAINT,
            );
            if rank == below {
                self.canvas
                    .line(vec![(left, top - 3), (left, top + ROW + 3)], CONTOUR);
            }
        }
        y + 2 * ROW * order.len().div_ceil(RANKS_PER_LINE)
    }

    fn words(&mut self, corner: Point) {
        let boxes = &self.scene.boxes;
        let (bits, cells) = (boxes.field_bits(), self.scene.table.box_size().pow(2));
        let (x, y) = self.heading(
            corner,
            &[
                "4. The same order as the engine stores it, in u64 words".to_owned(),
                format!("{bits} bits a cell, the row above the column; the smallest is rightmost."),
            ],
        );
        let (fields, size) = (64 / bits, (bits / 4 * 22, ROW));
        for (number, word) in boxes
            .words(self.scene.focus.0, self.scene.focus.1)
            .iter()
            .enumerate()
        {
            let top = y + (ROW + 6) * number;
            self.canvas.centred((x, top), (22, ROW), "0x", FAINT);
            for field in 0..fields {
                let rank = number * fields + field;
                let digits = format!(
                    "{:0width$x}",
                    word >> (field * bits) & ((1 << bits) - 1),
                    width = bits / 4
                );
                let fill = if rank < cells {
                    self.segment_colour(rank)
                } else {
                    "white"
                };
                self.filled_cell(
                    (x + 22 + size.0 * (fields - 1 - field), top),
                    size,
                    fill,
                    digits,
                );
            }
        }
    }
}
