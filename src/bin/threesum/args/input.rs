//! Flags that say how to read the files.

use super::{named, set};
use clap::Args;
use threesum::input::{Column, DecimalMark, Layout, Reader};

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// Which column of a table to read
    #[arg(long, value_name = "NAME|NUMBER")]
    column: Option<Column>,
    /// A column to show beside each value, such as an invoice number
    #[arg(long, value_name = "NAME|NUMBER")]
    pub label: Option<Column>,
    /// Numbers are written 1,234.5
    #[arg(long, conflicts_with = "decimal_comma")]
    decimal_point: bool,
    /// Numbers are written 1.234,5
    #[arg(long)]
    decimal_comma: bool,
    /// Every separator splits values (list), each line is one (lines), or there are columns (table)
    #[arg(long, value_parser = named(&[Layout::List, Layout::Lines, Layout::Table], layout_name))]
    layout: Option<Layout>,
    /// A table's delimiter: one character, `tab` or `space`
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<u8>,
    /// The text's encoding, if it is not UTF-8, UTF-16 or Windows-1252
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// Ignore the first N lines
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    skip_lines: usize,
    /// The first value is the count of the others: check it and skip it
    #[arg(long, conflicts_with = "keep_count")]
    skip_count: bool,
    /// The first value is a value, even if it looks like a count
    #[arg(long)]
    keep_count: bool,
    /// `#` starts no comment
    #[arg(long)]
    no_comments: bool,
}

fn layout_name(layout: Layout) -> &'static str {
    match layout {
        Layout::List => "list",
        Layout::Lines => "lines",
        _ => "table",
    }
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[byte] => Ok(byte),
        _ => Err("expected one ASCII character, `tab` or `space`"),
    }
}

impl InputArgs {
    pub fn reader(&self) -> Reader {
        let mark = (self.decimal_point.then_some(DecimalMark::Point))
            .or(self.decimal_comma.then_some(DecimalMark::Comma));
        let reader = Reader::new()
            .skip_lines(self.skip_lines)
            .comments(!self.no_comments);
        let reader = set(reader, self.column.clone(), Reader::column);
        let reader = set(reader, self.label.clone(), Reader::label);
        let reader = set(reader, mark, Reader::decimal_mark);
        let reader = set(reader, self.layout, Reader::layout);
        let reader = set(reader, self.delimiter, Reader::delimiter);
        let reader = set(reader, self.encoding.as_deref(), Reader::encoding);
        set(
            reader,
            (self.skip_count || self.keep_count).then_some(self.skip_count),
            Reader::has_count,
        )
    }
}
