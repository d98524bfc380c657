//! Tells JSON, tables and lists apart.

use super::columns::{Census, is_same_name};
use super::containers::decode::has_byte;
use super::error::{Fault, Result};
use super::lists::body::Body;
use super::lists::comments;
use super::lists::first_line;
use super::lists::free_list;
use super::lists::pasted;
use super::numbers::spelling::{Bare, is_mixed_fraction, is_number};
use super::options::{Column, DecimalMark, Layout, Reader};
use super::tables::json;
use super::tables::records::{BLANKS, Records, Row, unquoted_delimiters};
use super::tables::table::CellTable;
use super::values::Input;
use super::values::NONE;
use crate::message::{Message, Remedy, message};
use crate::number::literal::is_digits;
use crate::sorting::PlainSort;

/// The delimiters in order of preference: a file that has the earlier ones may have the later ones inside cells.
const DELIMITERS: [u8; 4] = [b'\t', b';', b'|', b','];
/// Delimiters are sought in this many bytes at the start of a text.
const SAMPLED_BYTES: usize = 1 << 18;

pub(super) fn read(
    text: String,
    reader: &Reader,
    is_named_table: bool,
    notes: &mut Vec<Message>,
) -> Result<Input> {
    let is_list = matches!(reader.layout, Some(Layout::List | Layout::Lines));
    if is_list && reader.wants_table() {
        return Err(Fault::new(message![
            "columns and a delimiter are for tables, but ",
            Remedy::Layout,
            " says that this is none"
        ]));
    }
    if reader
        .delimiter
        .is_some_and(|delimiter| !delimiter.is_ascii() || b"\"\n\r".contains(&delimiter))
    {
        return Err(Fault::new(message![
            Remedy::Delimiter,
            " must be an ASCII character, and no quote or line end"
        ]));
    }
    let mut text = pasted::strip_margins(text);
    let announced = take_announced_delimiter(&mut text);
    let (mut text, doubtful) = if reader.ignores_comments {
        (text, Vec::new())
    } else {
        comments::blank(text)
    };
    // `doubtful` holds the comments that have a digit. If no other line has one, those comments are likely the rows.
    // They are refused here, since no table is left to check them against.
    if let Some(comment) = doubtful.iter().find(|comment| !comment.is_spaced())
        && !text.contains(|c: char| c.is_ascii_digit())
    {
        return Err(comment.refusal());
    }
    if reader.layout.is_none() && reader.delimiter.is_none() {
        let is_bracketed = text.trim_start().starts_with(['[', '{']);
        if !(is_bracketed && json::is_valid(&text))
            && let Some(json) = pasted::as_json(&text, notes)?
        {
            return json::read(&json, reader, notes);
        }
        if is_bracketed {
            return json::read(&text, reader, notes);
        }
    }
    if reader.wants_table() {
        first_line::take_row_count(&mut text, reader, notes);
    }
    let has_comments = !reader.ignores_comments && has_byte(&text, b'#');
    let bare = has_comments.then(|| comments::blank_trailing(&text));
    let table = match reader.delimiter.or(announced) {
        _ if is_list => None,
        Some(delimiter) => Some(CellTable::new(
            Records::Text {
                text: &text,
                delimiter,
            },
            reader,
        )),
        None => find_table(
            &text,
            bare.as_deref().unwrap_or(&text),
            reader,
            is_named_table,
            notes,
        ),
    };
    match table {
        Some(table) => table.read(reader, &doubtful, notes),
        None => free_list::read(bare.as_deref().unwrap_or(&text), reader, notes),
    }
}

/// Removes Excel's `sep=;` line, and gives its delimiter.
fn take_announced_delimiter(text: &mut String) -> Option<u8> {
    let start = text.len() - text.trim_start_matches('\n').len();
    let line = text[start..].lines().next()?;
    let (key, rest) = line.trim_start_matches('"').split_at_checked(4)?;
    let delimiter = rest
        .bytes()
        .next()
        .filter(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric() && *byte != b'"')?;
    let is_announcement = key.eq_ignore_ascii_case("sep=")
        && rest
            .bytes()
            .all(|byte| [delimiter, b'"', b' '].contains(&byte));
    let end = start + line.len();
    is_announcement
        .then(|| text.replace_range(start..end, ""))
        .map(|()| delimiter)
}

/// Returns the text as a table, or `None` if it is a list. `bare` is the text without the comments that a list may have
/// after its values.
fn find_table<'a>(
    text: &'a str,
    bare: &'a str,
    reader: &Reader,
    is_named_table: bool,
    notes: &mut Vec<Message>,
) -> Option<CellTable<'a>> {
    let table = |text, delimiter| CellTable::new(Records::Text { text, delimiter }, reader);
    let (body, headings) = Body::after_headings(bare);
    let first_lines: Vec<&str> = body.lines().map(|(line, _)| line).take(200).collect();
    let is_one_column = first_lines.iter().all(|line| is_number(line));
    let mut delimiters = unquoted_delimiters(
        &text.as_bytes()[..text.len().min(SAMPLED_BYTES)],
        &DELIMITERS,
    );
    if let Some(Column::Name(name)) = &reader.column {
        // A delimiter is tried first if it splits some row into several cells, of which one is the wanted name.
        delimiters.plain_sort_by_key(|&delimiter| {
            let sample = Records::Text { text, delimiter }.sample();
            !sample
                .iter()
                .any(|row| row.width() > 1 && row.cells().any(|cell| is_same_name(cell, name)))
        });
    }
    for delimiter in delimiters {
        let table = table(text, delimiter);
        let has_wide_header = table
            .header
            .is_some_and(|header| table.sample[header].width() > 1);
        // Commas inside the numbers of a single column are no delimiters.
        let is_told_otherwise = reader.column.is_some()
            && headings.is_empty()
            && reader.decimal_mark != Some(DecimalMark::Comma);
        if table.usual_width == 1 || (is_one_column && !has_wide_header && !is_told_otherwise) {
            continue;
        }
        let rows = table.sampled_rows();
        let mut census = Census::default();
        rows.iter()
            .for_each(|row| census.add(row.cells().enumerate()));
        let is_grid = rows.len() > 1
            && rows
                .iter()
                .all(|row| row.width() == table.usual_width && row.filled().count() > 0);
        let is_list_text = || {
            first_lines
                .iter()
                .flat_map(|line| line.split([' ', '\t', ',', ';']))
                .all(|piece| piece.is_empty() || is_number(piece))
        };
        let has_columns = rows.iter().any(|row| row.filled().count() > 1);
        if reader.wants_table()
            || (has_wide_header && (is_named_table || !rows.is_empty()))
            || (census.has_text_column() && !is_list_text())
            || (is_grid && has_columns && (is_named_table || !headings.is_empty()))
            || has_byte(bare, b'"')
            || delimiter == b'|'
        {
            return Some(table);
        }
        return (is_grid && is_told_by_columns(rows, notes)).then_some(table);
    }
    let widths: Vec<usize> = first_lines
        .iter()
        .map(|line| line.split_ascii_whitespace().count())
        .collect();
    let is_aligned = widths.first().is_some_and(|&width| width > 1)
        && widths.iter().all(|&width| width == widths[0]);
    let header_fits = headings.last().is_some_and(|(header, _)| {
        Some(&header.split_ascii_whitespace().count()) == widths.first()
    });
    let is_told = reader.wants_table() && headings.is_empty();
    let is_spaced_table = is_aligned
        && (header_fits || is_told || (!is_one_column && !headings.is_empty() && widths.len() > 1));
    let is_clear_column = is_one_column
        && first_lines.iter().any(|line| {
            !line.split(' ').all(is_number) || (is_mixed_fraction(line) && !reader.wants_table())
        });
    if is_spaced_table && !is_clear_column && !has_byte(bare, b'"') {
        return Some(table(bare, BLANKS));
    }
    if is_aligned && !is_one_column && !reader.wants_table() && !has_byte(bare, b'"') {
        let spaced = table(bare, BLANKS);
        if is_told_by_columns(spaced.sampled_rows(), notes) {
            return Some(spaced);
        }
    }
    (reader.wants_table() || has_byte(body.text, b'"')).then(|| table(text, NONE))
}

/// Whether equally long `rows` of numbers without a header are a table. They are if one column has nothing but digits,
/// as invoice numbers do, and another has a currency. If the other column has decimals but no currency, the rows stay a
/// list, with a warning.
fn is_told_by_columns(rows: &[Row], notes: &mut Vec<Message>) -> bool {
    let [first, _, ..] = rows else { return false };
    let has_column = |least: usize, fits: fn(&str) -> bool| {
        let fitting = |column| {
            rows.iter()
                .filter_map(|row| row.get(column))
                .filter(|cell| fits(cell))
                .count()
        };
        (0..first.width()).any(|column| fitting(column) >= least)
    };
    if !has_column(rows.len(), is_digits) || !rows.iter().all(|row| row.filled().all(is_number)) {
        return false;
    }
    let half = rows.len().div_ceil(2).max(2);
    let has_money = has_column(half, |cell| Bare::of(cell).currency.is_some());
    if !has_money && has_column(half, |cell| cell.contains(['.', ','])) {
        let line = first.line;
        notes.push(message![
            "line {line}: every value is read, but one column has whole numbers and another decimals; ",
            Remedy::Column, " reads only one, and ", Remedy::ListLayout, " all"
        ].warning());
    }
    has_money
}
