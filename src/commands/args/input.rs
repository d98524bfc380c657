//! Flags that say how to read the files.

use super::{ColumnFlag, Role, named, set};
use crate::input::{Cells, DecimalMark, Layout, Reader, Totals};
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// Which column of a table to read; given k times, a list for each term
    #[arg(long, value_name = "NAME|NUMBER")]
    pub column: Vec<String>,
    /// Subtract this column from --column; an empty cell is 0 unless both are empty
    #[arg(long, value_name = "NAME|NUMBER", conflicts_with = "sign_column")]
    minus_column: Option<String>,
    /// This column says debit (negative) or credit (positive)
    #[arg(long, value_name = "NAME|NUMBER")]
    sign_column: Option<String>,
    /// Which sheet of a workbook, or array of an .npz file
    #[arg(long, value_name = "NAME|NUMBER")]
    sheet: Option<String>,
    /// Read only this part of a sheet
    #[arg(long, value_name = "A3:D20")]
    cells: Option<Cells>,
    /// Read a workbook's cells as they are displayed: rounded, and with the signs of their formats
    #[arg(long)]
    as_shown: bool,
    /// Leave out a workbook's hidden and filtered rows
    #[arg(long)]
    skip_hidden: bool,
    /// Skip the rows that are named like a total or a balance
    #[arg(long, conflicts_with = "keep_totals")]
    skip_totals: bool,
    /// Read those rows like any other
    #[arg(long)]
    keep_totals: bool,
    /// A column to show beside each value, such as an invoice number
    #[arg(long, value_name = "NAME|NUMBER")]
    pub label: Option<String>,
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
    pub fn column_flags(&self) -> Vec<ColumnFlag> {
        (Role::Amount.flags(&self.column))
            .chain(Role::Minus.flags(&self.minus_column))
            .chain(Role::Sign.flags(&self.sign_column))
            .chain(Role::Label.flags(&self.label))
            .chain(Role::Sheet.flags(&self.sheet))
            .collect()
    }

    /// The flags that say what rows mean apply to the targets too. Those about one file's layout do not.
    pub fn reader_of_targets(&self) -> Reader {
        self.meanings().has_count(false)
    }

    fn meanings(&self) -> Reader {
        let totals =
            (self.skip_totals.then_some(Totals::Skip)).or(self.keep_totals.then_some(Totals::Keep));
        let reader = Reader::new()
            .as_shown(self.as_shown)
            .skip_hidden(self.skip_hidden);
        set(reader, totals, Reader::totals)
    }

    /// A reader of values, without the [`InputArgs::column_flags`].
    pub fn reader(&self) -> Reader {
        let mark = (self.decimal_point.then_some(DecimalMark::Point))
            .or(self.decimal_comma.then_some(DecimalMark::Comma));
        let reader = self
            .meanings()
            .skip_lines(self.skip_lines)
            .comments(!self.no_comments);
        let reader = set(reader, self.cells.clone(), Reader::cells);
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
