//! A few SVG shapes, on a page that grows to hold them.

use svg::node::element::{Group, Polyline, Rectangle, Text};
use svg::{Document, Node};

pub const MARGIN: usize = 20;
/// The width of a character of the 12-pixel monospace font, rounded up.
pub const CHARACTER: usize = 8;

/// Pixels from the left and from the top.
pub type Point = (usize, usize);

#[derive(Default)]
pub struct Canvas {
    shapes: Group,
    extent: Point,
}

impl Canvas {
    fn add(&mut self, shape: impl Into<Box<dyn Node>>, far_corner: Point) {
        self.shapes.append(shape);
        self.extent = (
            self.extent.0.max(far_corner.0),
            self.extent.1.max(far_corner.1),
        );
    }

    pub fn rectangle(
        &mut self,
        (x, y): Point,
        (width, height): Point,
        fill: &str,
        (stroke, thickness): (&str, usize),
    ) {
        let shape = outline((x, y), (width, height));
        self.add(
            shape
                .set("fill", fill)
                .set("stroke", stroke)
                .set("stroke-width", thickness),
            (x + width, y + height),
        );
    }

    /// Adds an invisible rectangle that a web page can use as a button.
    pub fn handle(&mut self, (x, y): Point, (width, height): Point, name: String) {
        let shape = outline((x, y), (width, height));
        self.add(
            shape.set("fill", "transparent").set("data-box", name),
            (x, y),
        );
    }

    pub fn line(&mut self, points: Vec<Point>, colour: &str) {
        let shape = Polyline::new()
            .set("points", points)
            .set("fill", "none")
            .set("stroke", colour)
            .set("stroke-width", 3);
        self.add(shape, (0, 0));
    }

    /// Text centred in the rectangle at `corner`.
    pub fn centred(
        &mut self,
        corner: Point,
        (width, height): Point,
        text: impl ToString,
        colour: &str,
    ) {
        let shape = Text::new(text.to_string())
            .set("x", corner.0 + width / 2)
            .set("y", corner.1 + height / 2 + 4);
        self.add(
            shape.set("text-anchor", "middle").set("fill", colour),
            (corner.0 + width, corner.1 + height),
        );
    }

    /// A line of prose with its baseline at `start`.
    pub fn caption(&mut self, start: Point, text: &str, is_bold: bool) {
        let shape = Text::new(text)
            .set("x", start.0)
            .set("y", start.1)
            .set("font-family", "sans-serif")
            .set("font-size", 13);
        self.add(
            shape.set("font-weight", if is_bold { "bold" } else { "normal" }),
            (start.0 + 7 * text.chars().count(), start.1),
        );
    }

    pub fn right_edge(&self) -> usize {
        self.extent.0
    }

    pub fn finish(self) -> Document {
        let (width, height) = (self.extent.0 + MARGIN, self.extent.1 + MARGIN);
        let page = Rectangle::new()
            .set("width", width)
            .set("height", height)
            .set("fill", "white");
        let document = Document::new()
            .set("viewBox", (0, 0, width, height))
            .set("width", width)
            .set("height", height);
        document
            .set("font-family", "monospace")
            .set("font-size", 12)
            .add(page)
            .add(self.shapes)
    }
}

/// Makes a rectangle with no fill or stroke set yet.
fn outline((x, y): Point, (width, height): Point) -> Rectangle {
    Rectangle::new()
        .set("x", x)
        .set("y", y)
        .set("width", width)
        .set("height", height)
}
