//! A part of a sheet, by the names of its corners.

use std::ops::Range;

/// A rectangle of a sheet, parsed from a text such as `A3:D20`, `B:B` or `3:20`. The default is all of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cells {
    /// Rows and columns both count from zero.
    pub(super) rows: Range<u32>,
    pub(super) columns: Range<u32>,
}

impl Default for Cells {
    fn default() -> Cells {
        Cells {
            rows: 0..u32::MAX,
            columns: 0..u32::MAX,
        }
    }
}

/// `A` is 0, and `AA` is 26.
pub(super) fn column_of_letters(letters: &str) -> Option<u32> {
    let are_letters =
        (1..=3).contains(&letters.len()) && letters.bytes().all(|byte| byte.is_ascii_alphabetic());
    let add = |number: u32, letter: u8| 26 * number + u32::from(letter % 32);
    are_letters.then(|| letters.bytes().fold(0, add) - 1)
}

/// Parses a corner such as `A3` into its row and column. The name may omit either, as `B` and `3` do.
pub(super) fn corner(name: &str) -> Option<[Option<u32>; 2]> {
    let (letters, digits) = name.split_at(
        name.find(|c: char| c.is_ascii_digit())
            .unwrap_or(name.len()),
    );
    let letters = letters.trim_matches('$');
    let row = if digits.is_empty() {
        None
    } else {
        Some(digits.parse::<u32>().ok()?.checked_sub(1)?)
    };
    let column = if letters.is_empty() {
        None
    } else {
        Some(column_of_letters(letters)?)
    };
    row.or(column).map(|_| [row, column])
}

#[cfg(feature = "workbooks")]
pub(super) fn cell_of_name(name: &str) -> Option<(u32, u32)> {
    let [row, column] = corner(name)?;
    row.zip(column)
}

#[cfg(feature = "workbooks")]
impl Cells {
    /// Narrows these rows and columns to the ones within this rectangle.
    pub(super) fn clip(&self, rows: Range<u32>, columns: Range<u32>) -> (Range<u32>, Range<u32>) {
        let common = |one: Range<u32>, other: &Range<u32>| {
            one.start.max(other.start)..one.end.min(other.end)
        };
        (common(rows, &self.rows), common(columns, &self.columns))
    }
}
