//! One side of a matching.

use crate::List;

/// Amounts, each perhaps with a group and a date.
#[derive(Clone, Debug)]
#[must_use]
pub struct Entries {
    pub(super) amounts: List,
    /// Trimmed, and in lower case.
    pub(super) groups: Option<Vec<String>>,
    pub(super) dates: Option<Vec<Option<i32>>>,
}

impl Entries {
    /// Amounts without groups or dates.
    pub fn new(amounts: impl Into<List>) -> Entries {
        Entries {
            amounts: amounts.into(),
            groups: None,
            dates: None,
        }
    }

    /// Gives each amount a group. All rows of a match have the same, but for letter case and surrounding
    /// blanks. An empty text is no group.
    pub fn groups<T: AsRef<str>>(self, groups: impl IntoIterator<Item = T>) -> Entries {
        let groups = groups
            .into_iter()
            .map(|group| group.as_ref().trim().to_lowercase());
        Entries {
            groups: Some(groups.collect()),
            ..self
        }
    }

    /// Gives each amount a date, as the number of days since some day that both sides share.
    pub fn dates(self, dates: impl IntoIterator<Item = Option<i32>>) -> Entries {
        Entries {
            dates: Some(dates.into_iter().collect()),
            ..self
        }
    }

    /// The positions that lack a group or a date where others have them. They are in no match.
    pub fn incomplete(&self) -> Vec<usize> {
        (0..self.amounts.len())
            .filter(|&position| self.key(position).is_none())
            .collect()
    }

    /// A position's group and date. Without any, all have the same.
    pub(super) fn key(&self, position: usize) -> Option<(&str, i32)> {
        let group = match &self.groups {
            Some(groups) => groups.get(position).filter(|group| !group.is_empty())?,
            None => "",
        };
        Some((
            group,
            self.dates
                .as_ref()
                .map_or(Some(0), |dates| *dates.get(position)?)?,
        ))
    }
}
