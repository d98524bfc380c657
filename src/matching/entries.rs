//! The input for one side of a matching: the values, such as invoices, or the targets, such as payments.

use crate::List;

/// Amounts, each perhaps with a group, a date and a reference or a memo.
#[derive(Clone, Debug)]
#[must_use]
pub struct Entries {
    pub(super) amounts: List,
    pub(super) dates: Option<Vec<Option<i32>>>,
    /// The groups, references and memos are kept in their [`plain`] forms.
    pub(super) groups: Option<Vec<String>>,
    pub(super) references: Option<Vec<String>>,
    pub(super) memos: Option<Vec<String>>,
}

/// Each text trimmed and in lower case. A whole number loses the `.0` that it gets in a column of floats.
fn plain<T: AsRef<str>>(texts: impl IntoIterator<Item = T>) -> Option<Vec<String>> {
    let plain = |text: &str| {
        let whole = text
            .strip_suffix(".0")
            .filter(|digits| digits.parse::<u64>().is_ok());
        whole.unwrap_or(text).to_lowercase()
    };
    let texts = texts.into_iter();
    Some(texts.map(|text| plain(text.as_ref().trim())).collect())
}

impl Entries {
    /// Amounts without groups or dates.
    pub fn new(amounts: impl Into<List>) -> Entries {
        Entries {
            amounts: amounts.into(),
            groups: None,
            dates: None,
            references: None,
            memos: None,
        }
    }

    /// Gives each amount a group. All rows of a match have the same group, apart from letter case and surrounding
    /// blanks; `101.0` is `101`. An empty text is no group.
    pub fn groups<T: AsRef<str>>(mut self, groups: impl IntoIterator<Item = T>) -> Entries {
        self.groups = plain(groups);
        self
    }

    /// Gives each value a reference, such as an invoice's number. Values whose reference stands as a whole
    /// word in a target's [memo](Entries::memos), in any letter case, are tried for that target first.
    pub fn references<T: AsRef<str>>(mut self, references: impl IntoIterator<Item = T>) -> Entries {
        self.references = plain(references);
        self
    }

    /// Gives each target a text that may name [references](Entries::references).
    pub fn memos<T: AsRef<str>>(mut self, memos: impl IntoIterator<Item = T>) -> Entries {
        self.memos = plain(memos);
        self
    }

    /// Gives each amount a date, as the number of days since some day that both sides share.
    pub fn dates(mut self, dates: impl IntoIterator<Item = Option<i32>>) -> Entries {
        self.dates = Some(dates.into_iter().collect());
        self
    }

    /// The positions that lack a group or a date where others have them. They are in no match.
    pub fn incomplete(&self) -> Vec<usize> {
        (0..self.amounts.len())
            .filter(|&position| self.key(position).is_none())
            .collect()
    }

    /// The first position of each group that the `other` side lacks.
    #[cfg(feature = "_commands")]
    pub(crate) fn groups_not_in(&self, other: &Entries) -> Vec<usize> {
        let mut seen = std::collections::BTreeSet::from_iter(other.groups.iter().flatten());
        let groups = self.groups.iter().flatten().enumerate();
        let new = groups.filter(|(_, group)| !group.is_empty() && seen.insert(group));
        new.map(|(position, _)| position).collect()
    }

    /// Whether some column is not as long as the amounts.
    pub(super) fn is_ragged(&self) -> bool {
        let texts = [&self.groups, &self.references, &self.memos];
        let lengths = texts.into_iter().flatten().map(Vec::len);
        lengths
            .chain(self.dates.as_ref().map(Vec::len))
            .any(|length| length != self.amounts.len())
    }

    /// A position's group and date. If no groups or no dates were given, all positions share one.
    pub(super) fn key(&self, position: usize) -> Option<(&str, i32)> {
        let group = match &self.groups {
            Some(groups) => groups.get(position).filter(|group| !group.is_empty())?,
            None => "",
        };
        let date = self
            .dates
            .as_ref()
            .map_or(Some(0), |dates| *dates.get(position)?);
        Some((group, date?))
    }
}
