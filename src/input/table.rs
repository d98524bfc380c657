//! One column of a delimited text, below its title and header.

use super::body::heading_note;
use super::cell::{is_number, is_word};
use super::columns::{Census, Columns, is_same_name};
use super::comments::Doubtful;
use super::error::{Fault, Result};
use super::options::{Column, Reader};
use super::records::{Records, Row};
use super::style::{self, Cell};
use super::values::Input;
use crate::error::excerpt;
use std::collections::BTreeMap;

/// Words that mark a row as the sum of others.
const TOTALS: [&str; 7] = [
    "total",
    "totals",
    "subtotal",
    "grand total",
    "sum",
    "summe",
    "gesamt",
];

pub(super) struct Table<'a> {
    pub records: Records<'a>,
    pub sample: Vec<Row>,
    /// The most common number of cells in a row.
    pub usual_width: usize,
    /// Its place in the sample.
    pub header: Option<usize>,
}

impl<'a> Table<'a> {
    pub fn new(records: Records<'a>, reader: &Reader) -> Self {
        let sample = records.sample();
        let mut widths: BTreeMap<usize, usize> = BTreeMap::new();
        sample
            .iter()
            .for_each(|row| *widths.entry(row.width()).or_default() += 1);
        let usual_width = widths
            .into_iter()
            .max_by_key(|&(_, rows)| rows)
            .map_or(1, |(width, _)| width);
        let header = find_header(&sample, usual_width, reader);
        Table {
            records,
            sample,
            usual_width,
            header,
        }
    }

    /// The sample's rows below the header.
    pub fn sampled_rows(&self) -> &[Row] {
        &self.sample[self.header.map_or(0, |header| header + 1)..]
    }

    fn for_each_row(&self, mut visit: impl FnMut(&Row) -> Result) -> Result {
        let header_line = self.header.map_or(0, |header| self.sample[header].line);
        self.records.for_each(|row| {
            if row.line > header_line {
                visit(row)
            } else {
                Ok(())
            }
        })
    }

    pub fn read(
        &self,
        reader: &Reader,
        comments: &[Doubtful],
        notes: &mut Vec<String>,
    ) -> Result<Input> {
        let columns = Columns(match self.header {
            Some(header) => self.sample[header].cells().map(str::to_owned).collect(),
            None => vec![String::new(); self.usual_width],
        });
        self.note_headings(reader, notes);
        let has_semicolons = self.records.delimiter == b';';
        if self.header.is_none()
            && self.sample.len() == 1
            && reader.column.is_none()
            && reader.label.is_none()
        {
            let row = &self.sample[0];
            return style::read(
                &|visit| {
                    self.for_each_row(|_| {
                        row.cells()
                            .try_for_each(|text| visit(Cell::new(text, row.line)))
                    })
                },
                reader,
                has_semicolons,
            );
        }
        let label = reader
            .label
            .as_ref()
            .map(|label| columns.find(label))
            .transpose()?;
        let width = columns.0.len();
        let (mut census, mut total) = (Census::default(), None);
        self.for_each_row(|row| {
            if row.cells().skip(width).any(|cell| !cell.is_empty()) {
                return Err(misfit(
                    row,
                    width,
                    "a value that holds the delimiter needs quotes",
                ));
            }
            if reader.column.is_none() {
                census.add(row.cells().enumerate());
            }
            let is_total = |cell: &str| {
                TOTALS
                    .iter()
                    .any(|word| cell.trim_end_matches(':').eq_ignore_ascii_case(word))
            };
            total = total.or_else(|| row.cells().any(is_total).then_some(row.line));
            Ok(())
        })?;
        let column = match &reader.column {
            Some(wanted) => columns.find(wanted)?,
            None => columns
                .only_numeric(&census, label, notes)
                .or_else(|fault| self.check_comments(comments, None).and(Err(fault)))?,
        };
        self.check_comments(comments, Some(column))?;
        notes.extend(total.map(|line| {
            format!("warning: line {line} looks like a total, and is read like any other row")
        }));
        let cells = |visit: style::Visit| {
            self.for_each_row(|row| {
                let text = row
                    .get(column)
                    .ok_or_else(|| misfit(row, width, "the column to read is missing"))?;
                visit(Cell {
                    label: label.map(|label| row.get(label).unwrap_or_default()),
                    ..Cell::new(text, row.line)
                })
            })
        };
        style::read(&cells, reader, has_semicolons)
    }

    fn note_headings(&self, reader: &Reader, notes: &mut Vec<String>) {
        let Some(header) = self.header else { return };
        let is_named = matches!(reader.column, Some(Column::Name(_)));
        for row in &self.sample[..header + usize::from(!is_named)] {
            let text = row.filled().collect::<Vec<_>>().join(" ");
            notes.extend((!text.is_empty()).then(|| heading_note(&text, row.line)));
        }
    }

    /// Refuses a comment that would also do as a row.
    fn check_comments(&self, comments: &[Doubtful], column: Option<usize>) -> Result {
        let has_value = |row: &Row| {
            row.cells()
                .enumerate()
                .any(|(place, cell)| column.is_none_or(|column| column == place) && is_number(cell))
        };
        let is_row = |comment: &&Doubtful| {
            Records {
                text: &comment.text,
                ..self.records
            }
            .sample()
            .iter()
            .any(has_value)
        };
        comments.iter().find(is_row).map_or(Ok(()), |comment| {
            let advice = "put a space after the # of a comment, or pass --no-comments";
            Err(Fault::at(
                comment.line,
                format!(
                    "`{}` may be a comment or a row; {advice}",
                    excerpt(&comment.text)
                ),
            ))
        })
    }
}

fn misfit(row: &Row, width: usize, advice: &str) -> Fault {
    let text = excerpt(&row.cells().collect::<Vec<_>>().join(" | "));
    Fault::at(
        row.line,
        format!(
            "the row `{text}` has {} cell(s), but the table has {width}; {advice}",
            row.width()
        ),
    )
}

/// The header is the row that holds the wanted name, or else the fullest row of words above the data.
fn find_header(sample: &[Row], usual_width: usize, reader: &Reader) -> Option<usize> {
    let fullest = |rows: &mut dyn Iterator<Item = (usize, &Row)>| {
        let rank = |(place, row): &(usize, &Row)| {
            (
                row.filled().count(),
                if usual_width == 1 {
                    0
                } else {
                    usize::MAX - place
                },
            )
        };
        rows.max_by_key(rank).map(|(place, _)| place)
    };
    let is_full = |row: &Row| row.filled().count() >= usual_width.min(2);
    let holds =
        |row: &Row, name: &str| is_full(row) && row.cells().any(|cell| is_same_name(cell, name));
    let named = [&reader.column, &reader.label]
        .into_iter()
        .flatten()
        .find_map(|column| match column {
            Column::Name(name) => sample.iter().position(|row| holds(row, name)),
            // Any row of data may hold a number, so it names a column only beside words in the first row.
            Column::Number(number) => sample.iter().position(is_full).filter(|&first| {
                let row = &sample[first];
                *number > usual_width
                    && holds(row, &number.to_string())
                    && row.filled().any(is_word)
            }),
        });
    if named.is_some() {
        return named;
    }
    // A comma taken for a delimiter can cut one number, such as `(CHF 0,01)`, into words.
    let is_cut_number =
        |row: &Row| row.width() > 1 && is_number(&row.cells().collect::<Vec<_>>().join(","));
    let is_data = |row: &Row| {
        (row.width() >= usual_width && row.filled().any(is_number)) || is_cut_number(row)
    };
    let is_words = |(_, row): &(usize, &Row)| {
        row.filled().any(is_word)
            && !row.filled().any(is_number)
            && (row.width() > 1 || row.filled().all(is_word))
    };
    fullest(
        &mut sample
            .iter()
            .enumerate()
            .take_while(|(_, row)| !is_data(row))
            .filter(is_words),
    )
}
