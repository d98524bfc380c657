//! Flags that name a column, perhaps one for the values and another for the targets.

use crate::input::{Column, Reader};

/// What a flag's column is for. A sheet is named in the same way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Amount,
    /// A further column that must make its own sum. It is read by itself.
    Further,
    Minus,
    Sign,
    Label,
    Quantity,
    Group,
    Date,
    Reference,
    Memo,
    Sheet,
}

impl Role {
    pub fn apply(self, reader: Reader, column: Option<Column>) -> Reader {
        let Some(column) = column else {
            return reader;
        };
        match self {
            Role::Amount | Role::Further => reader.column(column),
            Role::Minus => reader.minus_column(column),
            Role::Sign => reader.sign_column(column),
            Role::Label => reader.label(column),
            Role::Quantity => reader.quantity(column),
            Role::Group => reader.group(column),
            Role::Date => reader.date(column),
            Role::Reference => reader.reference(column),
            Role::Memo => reader.memo(column),
            Role::Sheet => reader.sheet(column),
        }
    }

    pub fn flags<'a>(
        self,
        texts: impl IntoIterator<Item = &'a String>,
    ) -> impl Iterator<Item = ColumnFlag> {
        texts.into_iter().map(move |text| {
            let mut flag = ColumnFlag {
                role: self,
                text: text.clone(),
                of_targets: None,
            };
            if text.starts_with('=') {
                flag.split();
            }
            flag
        })
    }
}

pub struct ColumnFlag {
    pub role: Role,
    pub text: String,
    /// The targets' column. It is set once a text `A=B` has been split, and `text` then holds only the values' column.
    of_targets: Option<String>,
}

impl ColumnFlag {
    /// Makes a flag that already has one column for the values and one for the targets.
    pub fn pair(role: Role, of_values: &str, of_targets: &str) -> ColumnFlag {
        ColumnFlag {
            role,
            text: of_values.to_owned(),
            of_targets: Some(of_targets.to_owned()),
        }
    }

    /// One side of an `=` may be empty, and then the flag does not apply to that file.
    fn column(&self, text: &str) -> Option<Column> {
        text.parse()
            .ok()
            .filter(|_| self.of_targets.is_none() || !text.is_empty())
    }

    pub fn of_values(&self) -> Option<Column> {
        self.column(&self.text)
    }

    pub fn of_targets(&self) -> Option<Column> {
        self.column(self.of_targets.as_ref().unwrap_or(&self.text))
    }

    /// The same flag for the targets, when they are read as a file of values is.
    pub fn for_targets_alone(&self) -> ColumnFlag {
        ColumnFlag::pair(
            self.role,
            self.of_targets.as_ref().unwrap_or(&self.text),
            "",
        )
    }

    /// Whether the flag could still be split at an `=`. A header may hold an `=` too, so the caller splits a flag only
    /// when its whole text names no column.
    pub fn may_split(&self) -> bool {
        self.of_targets.is_none() && self.text.contains('=')
    }

    pub fn split(&mut self) {
        if let Some((values, targets)) = self.text.split_once('=') {
            (self.text, self.of_targets) = (values.to_owned(), Some(targets.to_owned()));
        }
    }

    /// Whether it is an error if the targets lack the column.
    pub fn is_required(&self) -> bool {
        self.of_targets.is_some() || matches!(self.role, Role::Group | Role::Date)
    }
}
