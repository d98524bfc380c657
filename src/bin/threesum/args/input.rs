//! Flags that say how to read the files.

use super::{named, set};
use clap::Args;
use threesum::input::{Column, DecimalMark, Layout, Reader, Totals};

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// Which column of a table to read; given k times, a list for each term
    #[arg(long, value_name = "NAME|NUMBER")]
    column: Vec<Column>,
    /// Subtract this column from --column; an empty cell is 0 unless both are empty
    #[arg(long, value_name = "NAME|NUMBER", conflicts_with = "sign_column")]
    minus_column: Option<Column>,
    /// This column says debit (negative) or credit (positive)
    #[arg(long, value_name = "NAME|NUMBER")]
    sign_column: Option<Column>,
    /// Which sheet of a workbook, or array of an .npz file
    #[arg(long, value_name = "NAME|NUMBER")]
    sheet: Option<Column>,
    /// Skip the rows that are named like a total or a balance
    #[arg(long, conflicts_with = "keep_totals")]
    skip_totals: bool,
    /// Read those rows like any other
    #[arg(long)]
    keep_totals: bool,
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
    /// A reader for each column that is named, or else one.
    pub fn readers(&self) -> Vec<Reader> {
        match &self.column[..] {
            [] => vec![self.reader()],
            columns => columns
                .iter()
                .map(|column| self.reader().column(column.clone()))
                .collect(),
        }
    }

    fn reader(&self) -> Reader {
        let mark = (self.decimal_point.then_some(DecimalMark::Point))
            .or(self.decimal_comma.then_some(DecimalMark::Comma));
        let reader = Reader::new()
            .skip_lines(self.skip_lines)
            .comments(!self.no_comments);
        let totals =
            (self.skip_totals.then_some(Totals::Skip)).or(self.keep_totals.then_some(Totals::Keep));
        let reader = set(reader, totals, Reader::totals);
        let reader = set(reader, self.minus_column.clone(), Reader::minus_column);
        let reader = set(reader, self.sign_column.clone(), Reader::sign_column);
        let reader = set(reader, self.sheet.clone(), Reader::sheet);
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
