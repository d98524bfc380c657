//! Excel's XML workbooks, as ECMA-376 describes them.

use super::book::{Book, Content};
use super::faults::damaged;
use super::package::Package;
use super::xml::{Node, Tag, walk};
use crate::input::cells::cell_of_name;
use crate::input::error::Result;

pub(super) fn load(package: &mut Package, main: &str, book: &mut Book) -> Result {
    let links = package.links(main)?;
    styles(&package.optional(&links, "styles", "xml")?, book)?;
    let mut text = RichText::default();
    walk(
        &package.optional(&links, "sharedStrings", "xml")?,
        &mut |node| match node {
            Node::Close("si") => book.add_text(&text.take()).map(drop),
            node => {
                text.add(&node);
                Ok(())
            }
        },
    )?;
    let shared = book.text_count();
    walk(&package.part(main)?, &mut |node| {
        match node {
            Node::Open("workbookPr", tag) => {
                book.formats.counts_from_1904 |= tag.is_set("date1904")
            }
            Node::Open("calcPr", tag) => book.is_stale = tag.is_set("fullCalcOnLoad"),
            Node::Open("sheet", tag) => {
                let is_wanted = book.start_sheet(
                    &tag.get("name").unwrap_or_default(),
                    tag.is("state", &["hidden", "veryHidden"]),
                )?;
                if let Some(part) = tag
                    .get("id")
                    .and_then(|id| links.get(&id))
                    .filter(|_| is_wanted)
                {
                    sheet(&package.part(part)?, shared, book)?;
                }
            }
            _ => {}
        }
        Ok(())
    })
}

fn styles(bytes: &[u8], book: &mut Book) -> Result {
    // Only the entries in `numFmts` and `cellXfs` count. Other lists, which no cell names, use the same tags.
    let mut is_in_list = false;
    walk(bytes, &mut |node| {
        let id = |tag: &Tag| {
            tag.get("numFmtId")
                .and_then(|id| id.parse().ok())
                .unwrap_or(0)
        };
        match node {
            Node::Open("numFmts" | "cellXfs", _) => is_in_list = true,
            Node::Close("numFmts" | "cellXfs") => is_in_list = false,
            Node::Open("numFmt", tag) if is_in_list => book
                .formats
                .define(id(&tag), &tag.get("formatCode").unwrap_or_default()),
            Node::Open("xf", tag) if is_in_list => book.formats.add_style(id(&tag)),
            _ => {}
        }
        Ok(())
    })
}

/// Gathers the text of a value, or of a string's runs.
#[derive(Default)]
struct RichText {
    text: String,
    is_open: bool,
    /// A guide to pronunciation is not part of the text.
    is_in_guide: bool,
}

impl RichText {
    fn add(&mut self, node: &Node) {
        match node {
            Node::Open("t" | "v", _) => self.is_open = true,
            Node::Close("t" | "v") => self.is_open = false,
            Node::Open("is", _) => self.text.clear(),
            Node::Open("rPh", _) => self.is_in_guide = true,
            Node::Close("rPh") => self.is_in_guide = false,
            Node::Text(text) if self.is_open && !self.is_in_guide => self.text.push_str(text),
            _ => {}
        }
    }

    /// The text, with escapes such as `_x000D_` undone.
    fn take(&mut self) -> String {
        let mut units: Vec<u16> = Vec::new();
        let mut rest = &self.text[..];
        while let Some((before, after)) = rest.split_once("_x") {
            units.extend(before.encode_utf16());
            let digits = after.get(..5).and_then(|code| code.strip_suffix('_'));
            match digits.and_then(|digits| u16::from_str_radix(digits, 16).ok()) {
                Some(unit) => {
                    units.push(unit);
                    rest = &after[5..];
                }
                None => {
                    units.extend("_x".encode_utf16());
                    rest = after;
                }
            }
        }
        let text = String::from_utf16_lossy(&units) + rest;
        self.text.clear();
        text
    }
}

/// The cell that is being read.
#[derive(Default)]
struct OpenCell {
    row: u32,
    column: u32,
    kind: String,
    style: u32,
    is_formula: bool,
}

impl OpenCell {
    fn content(&self, text: &str, shared: u32, book: &mut Book) -> Result<Option<Content>> {
        let value = text.trim();
        let is_text = ["str", "inlineStr"].contains(&&*self.kind);
        if value.is_empty() && !(is_text && (self.is_formula || !text.is_empty())) {
            return Ok(self.is_formula.then_some(Content::Uncalculated));
        }
        Ok(Some(match (&*self.kind, value.parse::<f64>()) {
            ("s", _) => Book::shared_text(value.parse().map_err(damaged)?, shared)?,
            ("" | "n", Ok(number)) => Content::Styled(number, self.style),
            ("b", _) => Content::Text(book.add_text(if ["0", "false"].contains(&value) {
                "false"
            } else {
                "true"
            })?),
            _ => Content::Text(book.add_text(text)?),
        }))
    }
}

fn sheet(bytes: &[u8], shared: u32, book: &mut Book) -> Result {
    let mut cell = OpenCell::default();
    let mut text = RichText::default();
    let mut next_row = 0;
    let mut is_in_data = false;
    walk(bytes, &mut |node| {
        match node {
            Node::Open("sheetData", _) => is_in_data = true,
            Node::Close("sheetData") => is_in_data = false,
            Node::Open("mergeCell", tag) => {
                let name = tag.get("ref").unwrap_or_default();
                if let Some((first, last)) = name
                    .split_once(':')
                    .and_then(|(first, last)| cell_of_name(first).zip(cell_of_name(last)))
                {
                    book.merge(first.0..=last.0, first.1..=last.1);
                }
            }
            _ if !is_in_data => {}
            Node::Open("row", tag) => {
                cell.row = tag
                    .number("r")?
                    .map_or(next_row, |line| line.saturating_sub(1));
                cell.column = 0;
                next_row = cell.row.saturating_add(1);
                if tag.is_set("hidden") || tag.is("ht", &["0"]) {
                    book.hide_rows(cell.row..next_row);
                }
            }
            Node::Open("c", tag) => {
                if let Some(name) = tag.get("r") {
                    (cell.row, cell.column) =
                        cell_of_name(&name).ok_or_else(|| damaged("a cell has no proper name"))?;
                }
                cell.kind
                    .replace_range(.., &tag.get("t").unwrap_or_default());
                cell.style = tag.number("s").unwrap_or_default().unwrap_or(0);
                cell.is_formula = false;
            }
            Node::Open("f", _) => cell.is_formula = true,
            Node::Close("c") => {
                if let Some(content) = cell.content(&text.take(), shared, book)? {
                    book.add(cell.row, cell.column, content, cell.is_formula)?;
                }
                cell.column = cell.column.saturating_add(1);
            }
            // In a cell with an inline string, the `v` element only repeats that string.
            Node::Open("v", _) if cell.kind == "inlineStr" => {}
            node => text.add(&node),
        }
        Ok(())
    })
}
