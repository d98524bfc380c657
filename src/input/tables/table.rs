//! One column of a delimited text, below its title and header.

use super::header::{find_header, may_be_numbered_header};
use super::records::{Records, Row, joined};
use super::signs::{self, SignSearch, SignedCell};
use super::strays::{Strays, overflow, shift, shown};
use super::totals::{self, Suspect};

use crate::input::columns::{Census, Columns, Further};
use crate::input::error::{Choice, Fault, Result};
use crate::input::lists::body::heading_note;
use crate::input::lists::comments::Comment;
use crate::input::notes::Examples;
use crate::input::numbers::number_style::{self, TextCell};
use crate::input::numbers::spelling::{UNCALCULATED, is_blank, is_number};
use crate::input::options::{Column, Layout, Reader, SIDES, Side, Totals};
use crate::input::values::{Input, Sides};
use crate::message::{Message, Remedy, message};
use crate::number::literal::is_digits;
use std::collections::BTreeMap;

pub(crate) struct CellTable<'a> {
    pub records: Records<'a>,
    pub sample: Vec<Row>,
    /// The most common number of cells in a row.
    pub usual_width: usize,
    /// The header row's index in `sample`.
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
        let header = find_header(
            &sample,
            usual_width,
            records.number(usual_width.max(1) - 1),
            reader,
        );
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
        let mut census = Census::default();
        let usual = self
            .sampled_rows()
            .iter()
            .filter(|row| row.width() == self.usual_width);
        usual.for_each(|row| census.add(row.cells().enumerate()));
        let width = self
            .usual_width
            .max(self.header.map_or(0, |header| self.sample[header].width()));
        let has_shifts = matches!(self.records, Records::Text { .. }) && self.sample.len() > 2;
        self.records.for_each(|row| match row.line > header_line {
            true => shift(row, width, &census)
                .filter(|_| has_shifts)
                .map_or_else(|| visit(row), Err),
            false => Ok(()),
        })
    }

    pub fn read(
        &self,
        reader: &Reader,
        comments: &[Comment],
        notes: &mut Vec<Message>,
    ) -> Result<Input> {
        let names = match self.header {
            Some(header) => self.sample[header].cells().map(str::to_owned).collect(),
            None => vec![String::new(); self.usual_width],
        };
        let columns = Columns(
            (0..)
                .map(|place| self.records.number(place))
                .zip(names)
                .collect(),
        );
        self.note_headings(reader, notes);
        let has_semicolons = self.records.delimiter() == b';';
        if self.header.is_none()
            && self.sample.len() == 1
            && reader.column.is_none()
            && reader.further_columns().next().is_none()
        {
            return self.read_as_list(Vec::from_iter(0..self.sample[0].width()), reader);
        }
        let further = columns.further(reader)?;
        let other = further.other;
        let column = match &reader.column {
            Some(wanted) => columns.find(wanted)?,
            None => {
                let numeric = self.numeric(&columns, &further)?;
                let may_be_list = further.other.is_none() && further.sides == [None; _];
                if numeric.len() > 1 && may_be_list && reader.layout == Some(Layout::List) {
                    return self.read_as_list(numeric, reader);
                }
                // A text is read as a list only if it holds nothing but values below its headings.
                let is_sheet = matches!(self.records, Records::Sheet { .. });
                let may_be_list = may_be_list && (is_sheet || numeric.len() == columns.0.len());
                (columns.only_numeric(numeric, may_be_list, notes))
                    .or_else(|fault| self.check_comments(comments, None, notes).and(Err(fault)))?
            }
        };
        self.check_comments(comments, Some(column), notes)?;
        let (header, width) = (
            self.header.map(|header| &self.sample[header]),
            columns.0.len(),
        );
        let amounts = [
            Some(column),
            other.filter(|_| reader.minus_column.is_some()),
        ];
        let amounts: Vec<usize> = amounts.into_iter().flatten().collect();
        let mut strays = Strays::new(header, width, amounts.clone());
        let (mut suspects, mut sign_search) = (Vec::new(), SignSearch::default());
        self.for_each_row(|row| {
            let suspect = (reader.totals != Some(Totals::Keep))
                .then(|| Suspect::of(row, width))
                .flatten();
            if suspect.as_ref().is_some_and(Suspect::is_plain_total)
                && row.get(column) == Some(UNCALCULATED)
            {
                strays.skip(row, "a total that was never calculated");
                return Ok(());
            }
            suspects.extend(suspect);
            sign_search.add(row.line, row.cells().enumerate());
            strays.add(row)
        })?;
        let skipped = strays.finish(notes);
        let entries = |visit: &mut dyn FnMut(SignedCell) -> Result| {
            self.for_each_row(|row| {
                if skipped.binary_search(&row.line).is_ok() {
                    return Ok(());
                }
                let mut sides: Sides = [None; SIDES];
                for (text, side) in sides.iter_mut().zip(further.sides) {
                    *text = side.map(|side| row.get(side).unwrap_or_default());
                }
                let whole_row = reader.keeps_rows.then(|| joined(&mut row.cells()));
                sides[Side::Row as usize] = whole_row.as_deref();
                visit(SignedCell {
                    amount: TextCell {
                        sides: Some(&sides),
                        ..cell(row, column)
                    },
                    other: other.map(|other| match reader.sign_column {
                        // A total has no sign of its own, and a dash here is a minus.
                        Some(_)
                            if row.get(other) == Some("")
                                && suspects
                                    .binary_search_by_key(&row.line, Suspect::line)
                                    .is_ok_and(|place| {
                                        row.filled().count() == 1 || suspects[place].is_named()
                                    }) =>
                        {
                            TextCell::new("+", row.line)
                        }
                        Some(_) => TextCell::new(row.get(other).unwrap_or_default(), row.line),
                        None => cell(row, other),
                    }),
                })
            })
        };
        let mut input = totals::settle(
            signs::read(&entries, reader, has_semicolons)?,
            &suspects,
            width > 1,
            reader.totals,
        )?;
        input
            .messages
            .extend(sign_search.warning(&input, reader, |column| columns.describe([column])));
        if let (None, [first, below @ ..]) = (header, &self.sample[..])
            && may_be_numbered_header(first, below, column)
        {
            let (line, text) = (first.line, shown(first));
            let doubt = message![
                "line {line}, `{text}`, is read as data but may be a header that pandas wrote; ",
                Remedy::SkipLines,
                " {line} skips it"
            ];
            input.messages.push(doubt.warning());
        }
        Ok(Input {
            columns: columns.0,
            amount_columns: amounts,
            ..input
        })
    }

    /// Every value in these columns, row by row.
    fn read_as_list(&self, columns: Vec<usize>, reader: &Reader) -> Result<Input> {
        let mut suspects = Vec::new();
        self.for_each_row(|row| {
            suspects.extend(Suspect::of(row, 1));
            Ok(())
        })?;
        let cells = |visit: number_style::CellVisitor| {
            self.for_each_row(|row| {
                columns
                    .iter()
                    .try_for_each(|&column| visit(cell(row, column)))
            })
        };
        let input = number_style::read(&cells, reader, self.records.delimiter() == b';')?;
        let is_sheet = matches!(self.records, Records::Sheet { .. });
        let amount_columns = if is_sheet { columns } else { Vec::new() };
        totals::settle(
            Input {
                amount_columns,
                ..input
            },
            &suspects,
            false,
            reader.totals,
        )
    }

    fn numeric(&self, columns: &Columns, further: &Further) -> Result<Vec<usize>> {
        let mut census = Census::default();
        let mut first_uncalculated = None;
        self.for_each_row(|row| {
            let place = first_uncalculated
                .is_none()
                .then(|| row.cells().position(|cell| cell == UNCALCULATED));
            first_uncalculated =
                first_uncalculated.or(place.flatten().map(|column| (row.line, column)));
            census.add(row.cells().enumerate());
            // A row with too many cells is refused, since its cells would be counted in the wrong columns.
            overflow(row, columns.0.len())
                .filter(|_| row.filled().any(is_number))
                .map_or(Ok(()), Err)
        })?;
        let numeric = census.numeric(further);
        match first_uncalculated {
            Some((line, column)) if numeric.len() > 1 && numeric.contains(&column) => {
                let column = columns.describe([column]);
                let cause = message![
                    format!(
                        "in column {column}, {}; or choose another with ",
                        number_style::NOT_CALCULATED
                    ),
                    Remedy::Column
                ];
                Err(Fault::at(line, cause).offering(Choice::Column(columns.0.clone())))
            }
            _ => Ok(numeric),
        }
    }

    fn note_headings(&self, reader: &Reader, notes: &mut Vec<Message>) {
        let Some(header) = self.header else { return };
        let is_named = matches!(reader.column, Some(Column::Name(_)));
        for row in &self.sample[..header + usize::from(!is_named)] {
            let text = row.filled().collect::<Vec<_>>().join(" ");
            notes.extend((!text.is_empty()).then(|| heading_note(&text, row.line)));
        }
    }

    /// Refuses a comment that would also do as a row, or only warns if it is more likely a row that was commented out.
    fn check_comments(
        &self,
        comments: &[Comment],
        column: Option<usize>,
        notes: &mut Vec<Message>,
    ) -> Result {
        let has_value = |row: &Row| {
            row.cells()
                .enumerate()
                .any(|(place, cell)| column.is_none_or(|column| column == place) && is_number(cell))
        };
        let header_line = self.header.map_or(0, |header| self.sample[header].line);
        let mut warnings = Examples::default();
        for comment in comments {
            let rows = Records::Text {
                text: &comment.text,
                delimiter: self.records.delimiter(),
            }
            .sample();
            let Some(row) = rows.iter().find(|row| has_value(row)) else {
                continue;
            };
            let is_in_place = row.width() == self.usual_width && comment.line > header_line;
            let is_numbered = row
                .get(0)
                .is_some_and(|first| is_digits(first.trim_start_matches(['#', ' '])));
            if !comment.is_spaced() || (is_in_place && is_numbered) {
                return Err(comment.refusal());
            } else if is_in_place {
                warnings.add(|| comment.note());
            }
        }
        notes.extend(
            warnings
                .notes("comments look like rows")
                .map(Message::warning),
        );
        Ok(())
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
