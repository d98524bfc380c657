//! Lays the scene out. The matrix of sums is on the left. On the right are one box (a square of the matrix), its sums
//! in sorted order, and the `u64` words that store that order.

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
/// Neighbouring segments (runs of consecutive sums in a box's sorted order) take these colours in turn.
const SEGMENTS: [&str; 6] = [
    "#cfe5f7", "#fbd9c0", "#d9d2f0", "#f6eeb0", "#f5cfe0", "#d5ecd0",
];
/// How many sums are drawn on one line of a box's sorted order.
const RANKS_PER_LINE: usize = 8;
const TESTS_PER_LINE: usize = 3;

struct Picture<'a> {
    scene: &'a Scene<'a>,
    canvas: Canvas,
    /// The width and height of a cell.
    cell: Point,
}

/// The matrix, and beside it the box in focus.
pub fn draw(scene: &Scene) -> Document {
    let mut picture = Picture::new(scene);
    picture.matrix();
    picture.details(picture.canvas.right_edge() + 2 * MARGIN);
    picture.canvas.finish()
}

/// Draws the matrix and the box in focus as two separate pictures. The matrix's boxes can be clicked.
pub fn draw_apart(scene: &Scene) -> [Document; 2] {
    let mut matrix = Picture::new(scene);
    for (blocks, corner, size) in matrix.matrix() {
        matrix
            .canvas
            .handle(corner, size, format!("{},{}", blocks.0 + 1, blocks.1 + 1));
    }
    let mut details = Picture::new(scene);
    details.details(MARGIN);
    [matrix, details].map(|picture| picture.canvas.finish())
}

impl<'a> Picture<'a> {
    fn new(scene: &'a Scene) -> Self {
        let ends = |list: &[i64]| [list[0], list[list.len() - 1]];
        let ([top, bottom], [left, right]) = (ends(scene.rows), ends(scene.columns));
        let digits = [top, bottom, left, right, top + left, bottom + right]
            .map(|value| value.to_string().len());
        let width = CHARACTER * digits.into_iter().fold(3, usize::max) + 8;
        Picture {
            scene,
            canvas: Canvas::default(),
            cell: (width, ROW),
        }
    }

    fn details(&mut self, left: usize) {
        let top = self.focus_box((left, MARGIN));
        let top = self.order((left, top));
        let top = self.words((left, top));
        self.certificates((left, top));
    }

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

    /// Draws the matrix, and returns each box with its corner and size.
    fn matrix(&mut self) -> Vec<(DrawnCell, Point, Point)> {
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
        let place = |blocks: DrawnCell| {
            let (row, column) = (blocks.0 * g, blocks.1 * g);
            let extent = (
                size.0 * g.min(scene.columns.len() - column),
                size.1 * g.min(scene.rows.len() - row),
            );
            (blocks, at((row, column)), extent)
        };
        let outlines = scene.all_boxes().map(|blocks| (blocks, (INK, 1)));
        for (blocks, stroke) in outlines.chain([(scene.focus, (FOCUS, 4))]) {
            let (_, corner, extent) = place(blocks);
            self.canvas.rectangle(corner, extent, "none", stroke);
        }
        let steps = scene
            .contour()
            .into_iter()
            .enumerate()
            .flat_map(|(row, length)| [at((row, length)), at((row + 1, length))]);
        self.canvas.line(steps.collect(), CONTOUR);
        scene.all_boxes().map(place).collect()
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

    fn words(&mut self, corner: Point) -> usize {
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
        y + (ROW + 6) * (cells * bits).div_ceil(64) + 8
    }

    fn certificates(&mut self, corner: Point) {
        let (x, y) = self.heading(
            corner,
            &[
                "5. Certificates compare differences, never sums".to_owned(),
                "r and c are the box's rows and columns. Each line orders one segment;".to_owned(),
                "its certificate has further tests that set it apart from the rest.".to_owned(),
            ],
        );
        let size = self.scene.table.segment_size();
        let mut top = y;
        for (number, segment) in self.focus_order().chunks(size).enumerate() {
            let tests: Vec<String> = segment
                .windows(2)
                .filter_map(|pair| test(pair[0], pair[1]))
                .collect();
            let lines = tests.chunks(TESTS_PER_LINE).map(|tests| tests.join(",  "));
            for line in lines.chain(
                tests
                    .is_empty()
                    .then(|| "in order, as its rows and columns are".to_owned()),
            ) {
                self.canvas.rectangle(
                    (x, top),
                    (ROW, LINE),
                    self.segment_colour(number * size),
                    GRID,
                );
                self.canvas
                    .caption((x + ROW + 8, top + LINE - 4), &line, false);
                top += LINE + 4;
            }
        }
    }
}

/// Fredman's trick: the test that puts one cell before the next, unless the order of the lists does.
fn test(one: DrawnCell, next: DrawnCell) -> Option<String> {
    if one.0 < next.0 && one.1 > next.1 {
        Some(format!(
            "c{} − c{} ≤ r{} − r{}",
            one.1, next.1, next.0, one.0
        ))
    } else {
        (one.0 > next.0).then(|| format!("r{} − r{} < c{} − c{}", one.0, next.0, next.1, one.1))
    }
}
