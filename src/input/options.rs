//! What a user can settle about an input.

use super::cells::Cells;
use std::{convert::Infallible, str::FromStr};

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// By its header, in any letter case.
    Name(String),
    /// By its place, from 1. A number past the last column is tried as a name in the first row.
    Number(usize),
}

impl FromStr for Column {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Column, Infallible> {
        Ok(text
            .parse()
            .map_or_else(|_| Column::Name(text.to_owned()), Column::Number))
    }
}

/// The mark before a number's decimals. The other one may then separate thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// How the values of a text are arranged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Spaces, commas, semicolons and line ends all separate values.
    List,
    /// Each line is one value, whatever spaces and commas it holds.
    Lines,
    /// Rows and columns, of which one column is read.
    Table,
}

/// What becomes of rows that are named like a total or a balance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Totals {
    /// They are left out.
    Skip,
    /// They are values like any other.
    Keep,
}

/// A kind of text that is kept beside each value. `Row` is the value's whole row, and each other kind is one column.
#[derive(Clone, Copy)]
pub(super) enum Side {
    Label,
    Quantity,
    Group,
    Date,
    Reference,
    Memo,
    Row,
}

pub(super) const SIDE_COLUMNS: usize = Side::Row as usize;
pub(super) const SIDES: usize = SIDE_COLUMNS + 1;

/// Reads inputs. By default it works out the format, and refuses where that would be a guess.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    pub(super) column: Option<Column>,
    pub(super) minus_column: Option<Column>,
    pub(super) sign_column: Option<Column>,
    pub(super) sheet: Option<Column>,
    pub(super) totals: Option<Totals>,
    pub(super) sides: [Option<Column>; SIDE_COLUMNS],
    pub(super) keeps_rows: bool,
    pub(super) cells: Cells,
    pub(super) is_as_shown: bool,
    #[cfg_attr(not(feature = "workbooks"), expect(dead_code))]
    pub(super) skips_hidden: bool,
    pub(super) decimal_mark: Option<DecimalMark>,
    pub(super) layout: Option<Layout>,
    pub(super) delimiter: Option<u8>,
    pub(super) encoding: Option<String>,
    pub(super) skip_lines: usize,
    pub(super) has_count: Option<bool>,
    pub(super) ignores_comments: bool,
}

impl Reader {
    /// Makes a reader with no options set.
    pub fn new() -> Reader {
        Reader::default()
    }

    /// Reads this column of a table.
    pub fn column(self, column: Column) -> Reader {
        Reader {
            column: Some(column),
            ..self
        }
    }

    /// Subtracts this column from the one that is read. An empty cell is 0, unless both are empty.
    pub fn minus_column(self, column: Column) -> Reader {
        Reader {
            minus_column: Some(column),
            ..self
        }
    }

    /// Takes the signs from this column: a debit is negative, and a credit positive.
    pub fn sign_column(self, column: Column) -> Reader {
        Reader {
            sign_column: Some(column),
            ..self
        }
    }

    /// Reads this sheet of a workbook, or this array of an `.npz` file, by its name or place.
    pub fn sheet(self, sheet: Column) -> Reader {
        Reader {
            sheet: Some(sheet),
            ..self
        }
    }

    /// Settles rows that are named like a total or a balance. By default a total is skipped if it
    /// is the sum of other rows, and the rest are kept with a warning.
    pub fn totals(self, totals: Totals) -> Reader {
        Reader {
            totals: Some(totals),
            ..self
        }
    }

    /// Keeps this column's text as each value's label.
    pub fn label(self, column: Column) -> Reader {
        self.with_side(Side::Label, column)
    }

    /// Reads from this column how many copies each row stands for, into [`Input::quantities`](super::Input::quantities).
    pub fn quantity(self, column: Column) -> Reader {
        self.with_side(Side::Quantity, column)
    }

    /// Keeps this column's text as each value's group.
    pub fn group(self, column: Column) -> Reader {
        self.with_side(Side::Group, column)
    }

    /// Keeps this column's text as each value's date, for [`read_dates`](super::read_dates).
    pub fn date(self, column: Column) -> Reader {
        self.with_side(Side::Date, column)
    }

    /// Keeps this column's text as each value's reference, such as an invoice's number.
    pub fn reference(self, column: Column) -> Reader {
        self.with_side(Side::Reference, column)
    }

    /// Keeps this column's text as each value's memo, which may name references.
    pub fn memo(self, column: Column) -> Reader {
        self.with_side(Side::Memo, column)
    }

    /// Keeps all cells of each value's row, to show the table again.
    pub fn keep_rows(self, keeps_rows: bool) -> Reader {
        Reader { keeps_rows, ..self }
    }

    /// Reads only this part of a sheet. Columns are then numbered from its first.
    pub fn cells(self, cells: Cells) -> Reader {
        Reader { cells, ..self }
    }

    /// Reads a workbook's numbers as they are displayed: rounded, and with the signs of their formats.
    pub fn as_shown(self, is_as_shown: bool) -> Reader {
        Reader {
            is_as_shown,
            ..self
        }
    }

    /// Leaves out a workbook's hidden and filtered rows.
    pub fn skip_hidden(self, skips_hidden: bool) -> Reader {
        Reader {
            skips_hidden,
            ..self
        }
    }

    fn with_side(mut self, side: Side, column: Column) -> Reader {
        self.sides[side as usize] = Some(column);
        self
    }

    pub(super) fn side(&self, side: Side) -> Option<&Column> {
        self.sides[side as usize].as_ref()
    }

    /// The columns that go with the one to read.
    pub(super) fn further_columns(&self) -> impl Iterator<Item = &Column> {
        self.sides.iter().flatten().chain(self.other_column())
    }

    #[cfg(feature = "workbooks")]
    pub(super) fn replace_column(&mut self, old: &Column, new: &Column) {
        let amounts = [
            &mut self.column,
            &mut self.minus_column,
            &mut self.sign_column,
        ];
        for column in amounts
            .into_iter()
            .chain(&mut self.sides)
            .flatten()
            .filter(|column| *column == old)
        {
            column.clone_from(new);
        }
    }

    /// Settles the number style.
    pub fn decimal_mark(self, mark: DecimalMark) -> Reader {
        Reader {
            decimal_mark: Some(mark),
            ..self
        }
    }

    /// Settles how a text's values are arranged.
    pub fn layout(self, layout: Layout) -> Reader {
        Reader {
            layout: Some(layout),
            ..self
        }
    }

    /// Reads a text as a table with this ASCII delimiter. A space stands for any run of blanks.
    pub fn delimiter(self, delimiter: u8) -> Reader {
        Reader {
            delimiter: Some(delimiter),
            ..self
        }
    }

    /// Names a text's encoding by its WHATWG label, such as `shift_jis`.
    pub fn encoding(self, label: &str) -> Reader {
        Reader {
            encoding: Some(label.to_owned()),
            ..self
        }
    }

    /// Ignores a text's first lines.
    pub fn skip_lines(self, lines: usize) -> Reader {
        Reader {
            skip_lines: lines,
            ..self
        }
    }

    /// Says whether the first value is the number of the others, to be checked and skipped.
    pub fn has_count(self, has_count: bool) -> Reader {
        Reader {
            has_count: Some(has_count),
            ..self
        }
    }

    /// With `false`, `#` starts no comment.
    pub fn comments(self, comments: bool) -> Reader {
        Reader {
            ignores_comments: !comments,
            ..self
        }
    }

    /// The column that goes with the values to give their signs.
    pub(super) fn other_column(&self) -> Option<&Column> {
        self.minus_column.as_ref().or(self.sign_column.as_ref())
    }

    /// Whether the options say that the input is a table.
    pub(super) fn wants_table(&self) -> bool {
        self.column.is_some()
            || self.further_columns().next().is_some()
            || self.delimiter.is_some()
            || self.layout == Some(Layout::Table)
    }
}
