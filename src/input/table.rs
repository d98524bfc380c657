//! One column of a delimited text, below its title and header.

use super::body::heading_note;
use super::columns::{Census, Columns};
use super::comments::Doubtful;
use super::error::{Fault, Result};
use super::header::{find_header, may_be_numbered_header};
use super::number_style::{self, TextCell};
use super::options::{Column, Reader, Totals};
use super::records::{Records, Row};
use super::signs::{self, SignSearch, SignedCell};
use super::spelling::{is_blank, is_number};
use super::strays::{Strays, overflow, shown};
use super::totals::{self, Suspect};
use super::values::Input;
use crate::error::excerpt;
use std::collections::BTreeMap;

pub(super) struct CellTable<'a> {
    pub records: Records<'a>,
    pub sample: Vec<Row>,
    /// The most common number of cells in a row.
    pub usual_width: usize,
    /// Its place in the sample.
    pub header: Option<usize>,
}

impl<'a> CellTable<'a> {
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
        CellTable {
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
        let has_semicolons = self.records.delimiter() == b';';
        if self.header.is_none()
            && self.sample.len() == 1
            && reader.column.is_none()
            && reader.label.is_none()
            && reader.other_column().is_none()
        {
            let row = &self.sample[0];
            return number_style::read(
                &|visit| {
                    self.for_each_row(|_| {
                        (0..row.width()).try_for_each(|column| visit(cell(row, column)))
                    })
                },
                reader,
                has_semicolons,
            );
        }
        let find = |wanted: Option<&Column>| wanted.map(|wanted| columns.find(wanted)).transpose();
        let (label, other) = (find(reader.label.as_ref())?, find(reader.other_column())?);
        let column = match find(reader.column.as_ref())? {
            Some(column) => column,
            None => self.only_numeric(&columns, [label, other], comments, notes)?,
        };
        self.check_comments(comments, Some(column))?;
        let (header, width) = (
            self.header.map(|header| &self.sample[header]),
            columns.0.len(),
        );
        let amounts = [
            Some(column),
            other.filter(|_| reader.minus_column.is_some()),
        ];
        let mut strays = Strays::new(header, width, amounts.into_iter().flatten().collect());
        let (mut suspects, mut sign_search) = (Vec::new(), SignSearch::default());
        self.for_each_row(|row| {
            if reader.totals != Some(Totals::Keep) {
                suspects.extend(Suspect::of(row, width));
            }
            sign_search.add(row.line, row.cells().enumerate());
            strays.add(row)
        })?;
        let skipped = strays.finish(notes);
        let entries = |visit: &mut dyn FnMut(SignedCell) -> Result| {
            self.for_each_row(|row| match skipped.binary_search(&row.line) {
                Ok(_) => Ok(()),
                Err(_) => visit(SignedCell {
                    amount: TextCell {
                        label: label.map(|label| row.get(label).unwrap_or_default()),
                        ..cell(row, column)
                    },
                    other: other.map(|other| match reader.sign_column {
                        // A total has no sign of its own, and a dash here is a minus.
                        Some(_)
                            if row.get(other) == Some("")
                                && suspects
                                    .binary_search_by_key(&row.line, Suspect::line)
                                    .is_ok() =>
                        {
                            TextCell::new("+", row.line)
                        }
                        Some(_) => TextCell::new(row.get(other).unwrap_or_default(), row.line),
                        None => cell(row, other),
                    }),
                }),
            })
        };
        let mut input = totals::settle(
            signs::read(&entries, reader, has_semicolons)?,
            &suspects,
            reader.totals,
        )?;
        input
            .notes
            .extend(sign_search.warning(&input, reader, |column| columns.describe([column])));
        if let (None, [first, below @ ..]) = (header, &self.sample[..])
            && may_be_numbered_header(first, below, column)
        {
            let (line, text) = (first.line, shown(first));
            input.notes.push(format!(
                "warning: line {line}, `{text}`, is read as data but may be a header that pandas wrote; Reader::skip_lines {line} skips it"
            ));
        }
        Ok(input)
    }

    fn only_numeric(
        &self,
        columns: &Columns,
        others: [Option<usize>; 2],
        comments: &[Doubtful],
        notes: &mut Vec<String>,
    ) -> Result<usize> {
        let mut census = Census::default();
        self.for_each_row(|row| {
            census.add(row.cells().enumerate());
            // Shifted cells would make nonsense of the census.
            overflow(row, columns.0.len())
                .filter(|_| row.filled().any(is_number))
                .map_or(Ok(()), Err)
        })?;
        (columns.only_numeric(&census, others, notes))
            .or_else(|fault| self.check_comments(comments, None).and(Err(fault)))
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
            Records::Text {
                text: &comment.text,
                delimiter: self.records.delimiter(),
            }
            .sample()
            .iter()
            .any(has_value)
        };
        comments.iter().find(is_row).map_or(Ok(()), |comment| {
            let advice = "put a space after the # of a comment, or pass Reader::comments(false)";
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

fn cell(row: &Row, column: usize) -> TextCell<'_> {
    TextCell {
        is_literal: row.is_literal(column),
        ..TextCell::new(
            row.get(column)
                .filter(|text| !is_blank(text))
                .unwrap_or_default(),
            row.line,
        )
    }
}
