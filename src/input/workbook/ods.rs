//! OpenDocument spreadsheets. A number comes with the text that it shows.

use super::book::{Book, Content};
use super::faults::{damaged, protected};
use super::formats::time_of_day;
use super::package::Package;
use super::xml::{Node, Tag, walk};
use crate::input::error::Result;
use std::collections::HashSet;
use std::ops::Range;

pub(super) const CONTENT: &str = "content.xml";
const MANIFEST: &str = "meta-inf/manifest.xml";
/// A longer run of spaces is cut to this.
const MOST_SPACES: u32 = 256;
const LONGEST_TEXT: usize = 1 << 20;

pub(super) fn load(package: &mut Package, book: &mut Book) -> Result {
    if package.has(MANIFEST)
        && memchr::memmem::find(&package.part(MANIFEST)?, b"encryption-data").is_some()
    {
        return Err(protected());
    }
    let mut document = Document::default();
    walk(&package.part(CONTENT)?, &mut |node| {
        document.add(node, book)
    })
}

/// What a cell's own tag says that it holds.
enum Value {
    Number(f64),
    Text(String),
    /// The tag states no value, so only the cell's paragraphs of text can give one.
    Unstated,
}

struct OpenCell {
    value: Value,
    is_formula: bool,
    /// `None` until the first paragraph.
    text: Option<String>,
}

#[derive(Default)]
struct Document {
    /// The last style's name, and those of the styles that hide a sheet.
    style: String,
    hiding_styles: HashSet<String>,
    is_in_sheet: bool,
    /// How many tags deep the parser is in an element that holds no cell's value, such as a comment.
    ignored: usize,
    is_in_paragraph: bool,
    rows: Range<u32>,
    columns: Range<u32>,
    cell: Option<OpenCell>,
}

/// The rows or columns that a tag stands for, after the `last` ones.
fn after(last: &Range<u32>, tag: &Tag, repeats: &str) -> Result<Range<u32>> {
    Ok(last.end..last.end.saturating_add(tag.number(repeats)?.unwrap_or(1)))
}

/// `PT09H30M00S` as `09:30`.
fn time(duration: &str) -> Option<String> {
    let mut parts = duration
        .strip_prefix("PT")?
        .split(['H', 'M', 'S', '.'])
        .map(str::parse);
    Some(time_of_day(
        parts.next()?.ok()?,
        parts.next()?.ok()?,
        parts.next()?.ok()?,
    ))
}

/// Whether this is a text such as `#DIV/0!`, `#N/A` or `Err:502`. A column that is too narrow shows `###`.
fn is_error(text: &str) -> bool {
    text.starts_with("Err:")
        || text
            .strip_prefix('#')
            .is_some_and(|name| name.starts_with(char::is_alphabetic))
}

impl OpenCell {
    fn of(tag: &Tag) -> Result<OpenCell> {
        let stated = ["string-value", "date-value", "boolean-value"]
            .into_iter()
            .find_map(|name| tag.get(name));
        let value = match (tag.get("value"), tag.get("time-value"), stated) {
            (Some(number), ..) => Value::Number(number.trim().parse().map_err(damaged)?),
            (_, Some(duration), _) => Value::Text(time(&duration).unwrap_or(duration.into_owned())),
            (.., Some(text)) if !text.is_empty() => Value::Text(text.into_owned()),
            _ => Value::Unstated,
        };
        Ok(OpenCell {
            value,
            is_formula: tag.get("formula").is_some() && !tag.is("value-type", &["string"]),
            text: None,
        })
    }

    fn content(self, book: &mut Book) -> Result<Option<Content>> {
        Ok(Some(match (self.value, self.text) {
            // A formula that failed may have a number too, which means nothing.
            (Value::Number(_), Some(text)) if self.is_formula && is_error(&text) => {
                Content::Text(book.add_text(&text)?)
            }
            (Value::Number(number), text) => {
                Content::Captioned(number, book.add_text(&text.unwrap_or_default())?)
            }
            (Value::Text(text), _) | (Value::Unstated, Some(text)) => {
                Content::Text(book.add_text(&text)?)
            }
            (Value::Unstated, None) if self.is_formula => Content::Uncalculated,
            (Value::Unstated, None) => return Ok(None),
        }))
    }
}

impl Document {
    fn write(&mut self, more: &str) -> Result {
        let text = self.cell.as_mut().and_then(|cell| cell.text.as_mut());
        match text {
            Some(text) if text.len() > LONGEST_TEXT => {
                return Err(damaged("a cell has over 1 MiB of text"));
            }
            Some(text) => text.push_str(more),
            None => {}
        }
        Ok(())
    }

    fn add(&mut self, node: Node, book: &mut Book) -> Result {
        match node {
            Node::Open(..) if self.ignored > 0 => self.ignored += 1,
            Node::Close(_) if self.ignored > 0 => self.ignored -= 1,
            Node::Text(text) if self.ignored == 0 && self.is_in_paragraph => self.write(text)?,
            Node::Open(name, tag) if self.cell.is_some() => self.open_in_cell(name, &tag)?,
            Node::Open(name, tag) => self.open(name, &tag, book)?,
            Node::Close("p" | "h") => self.is_in_paragraph = false,
            Node::Close("table") => self.is_in_sheet = false,
            Node::Close("table-cell" | "covered-table-cell") => {
                if let Some(content) = self
                    .cell
                    .take()
                    .map(|cell| cell.content(book))
                    .transpose()?
                    .flatten()
                {
                    book.fill(self.rows.clone(), self.columns.clone(), content, false)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn open_in_cell(&mut self, name: &str, tag: &Tag) -> Result {
        match name {
            "p" | "h" => {
                self.write("\n")?;
                self.cell
                    .iter_mut()
                    .for_each(|cell| _ = cell.text.get_or_insert_default());
                self.is_in_paragraph = true;
            }
            "s" => {
                self.write(&" ".repeat(tag.number("c")?.unwrap_or(1).min(MOST_SPACES) as usize))?
            }
            "tab" => self.write("\t")?,
            "line-break" => self.write("\n")?,
            _ if self.is_in_paragraph && name != "annotation" => {}
            _ => self.ignored = 1,
        }
        Ok(())
    }

    fn open(&mut self, name: &str, tag: &Tag, book: &mut Book) -> Result {
        match name {
            "style" => self.style = tag.get("name").unwrap_or_default().into_owned(),
            "table-properties" if tag.is("display", &["false"]) => {
                _ = self.hiding_styles.insert(self.style.clone())
            }
            "dde-links" | "shapes" | "tracked-changes" => self.ignored = 1,
            "table" => {
                let is_hidden = tag
                    .get("style-name")
                    .is_some_and(|style| self.hiding_styles.contains(&*style));
                self.is_in_sheet =
                    book.start_sheet(&tag.get("name").unwrap_or_default(), is_hidden)?;
                self.rows = 0..0;
            }
            "table-row" if self.is_in_sheet => {
                self.rows = after(&self.rows, tag, "number-rows-repeated")?;
                self.columns = 0..0;
                if tag.is("visibility", &["collapse", "filter"]) {
                    book.hide_rows(self.rows.clone());
                }
            }
            "table-cell" | "covered-table-cell" if self.is_in_sheet => {
                self.columns = after(&self.columns, tag, "number-columns-repeated")?;
                self.cell = Some(OpenCell::of(tag)?);
                let spans = [
                    tag.number("number-rows-spanned")?,
                    tag.number("number-columns-spanned")?,
                ];
                if spans != [None; 2] {
                    let from = |first: u32, span: Option<u32>| {
                        first..=first.saturating_add(span.unwrap_or(1).saturating_sub(1))
                    };
                    book.merge(
                        from(self.rows.start, spans[0]),
                        from(self.columns.start, spans[1]),
                    );
                }
            }
            _ => {}
        }
        Ok(())
    }
}
