//! Flags that name a column, perhaps one for the values and another for the targets.

use threesum::input::{Column, Reader};

/// What a flag's column is for. A sheet is named in the same way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Amount,
    Minus,
    Sign,
    Label,
    Quantity,
    Group,
    Date,
    Sheet,
}

impl Role {
    pub fn apply(self, reader: Reader, column: Column) -> Reader {
        match self {
            Role::Amount => reader.column(column),
            Role::Minus => reader.minus_column(column),
            Role::Sign => reader.sign_column(column),
            Role::Label => reader.label(column),
            Role::Quantity => reader.quantity(column),
            Role::Group => reader.group(column),
            Role::Date => reader.date(column),
            Role::Sheet => reader.sheet(column),
        }
    }

    pub fn flags<'a>(
        self,
        texts: impl IntoIterator<Item = &'a String>,
    ) -> impl Iterator<Item = ColumnFlag> {
        texts.into_iter().map(move |text| ColumnFlag {
            role: self,
            text: text.clone(),
            of_targets: None,
        })
    }
}

pub struct ColumnFlag {
    pub role: Role,
    pub text: String,
    /// Set once the text has been split.
    of_targets: Option<String>,
}

fn column(text: &str) -> Column {
    let Ok(column) = text.parse();
    column
}

impl ColumnFlag {
    pub fn of_values(&self) -> Column {
        column(&self.text)
    }

    pub fn of_targets(&self) -> Column {
        column(self.of_targets.as_ref().unwrap_or(&self.text))
    }

    /// A header may hold an `=` too, so a flag is split only when its whole text names nothing.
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
