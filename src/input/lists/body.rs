//! The lines and cells of a list, after its headings.

use crate::Message;
use crate::error::excerpt;
use crate::input::error::Result;
use crate::input::numbers::number_style::{CellVisitor, TextCell};
use crate::input::numbers::spelling::{is_number, is_word};

/// The most lines of title and header that a list may have.
const MAX_HEADINGS: usize = 8;

/// What separates values, beside line ends.
#[derive(Clone, Copy)]
pub(crate) struct Separators {
    pub blanks: bool,
    /// Whether a comma within a word, as in `1,2`, separates values. A comma before a blank always does.
    pub inner_commas: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Body<'a> {
    pub text: &'a str,
    pub first_line: u32,
}

impl<'a> Body<'a> {
    /// The lines that are not blank, trimmed, with their numbers.
    pub fn lines(self) -> impl Iterator<Item = (&'a str, u32)> {
        self.text
            .lines()
            .map(str::trim)
            .zip(self.first_line..)
            .filter(|(line, _)| !line.is_empty())
    }

    /// The text after its leading lines of words, and those lines.
    pub fn after_headings(text: &'a str) -> (Body<'a>, Vec<(&'a str, u32)>) {
        let whole = Body {
            text,
            first_line: 1,
        };
        let words = |line: &'a str| line.split([' ', '\t', ',', ';']);
        let is_title = |(line, _): &(&'a str, u32)| {
            line.contains(char::is_alphabetic)
                && words(line).next().is_some_and(is_word)
                && !is_number(line)
        };
        let mut headings: Vec<(&str, u32)> = whole
            .lines()
            .take(MAX_HEADINGS)
            .take_while(is_title)
            .collect();
        // A title may hold a number, but only above a header that holds none.
        headings.truncate(
            headings
                .iter()
                .rposition(|(line, _)| words(line).all(is_word))
                .map_or(0, |header| header + 1),
        );
        let skipped = headings.last().map_or(0, |&(_, line)| line);
        let length = text
            .split_inclusive('\n')
            .take(skipped as usize)
            .map(str::len)
            .sum::<usize>();
        let body = Body {
            text: &text[length..],
            first_line: skipped + 1,
        };
        if body.lines().next().is_some() {
            (body, headings)
        } else {
            (whole, Vec::new())
        }
    }

    pub fn for_each_cell(self, separators: Separators, visit: CellVisitor) -> Result {
        if !separators.blanks {
            return self.lines().try_for_each(|(text, line)| {
                visit(TextCell::new(text.trim_end_matches([',', ';']), line))
            });
        }
        let bytes = self.text.as_bytes();
        let is_blank = |place: usize| bytes.get(place).is_none_or(u8::is_ascii_whitespace);
        let ends_cell = |place: usize| match bytes[place] {
            b',' => separators.inner_commas || is_blank(place + 1),
            byte => byte == b';' || byte.is_ascii_whitespace(),
        };
        let (mut place, mut line, mut awaits_cell) = (0, self.first_line, true);
        while place < bytes.len() {
            if ends_cell(place) {
                if matches!(bytes[place], b',' | b';') && std::mem::replace(&mut awaits_cell, true)
                {
                    visit(TextCell::new("", line))?;
                }
                line += u32::from(bytes[place] == b'\n');
                place += 1;
                continue;
            }
            let mut end = place;
            while let Some(&eight) = bytes[end..].first_chunk() {
                let passed = bytes_before_separators(eight);
                end += passed;
                if passed < eight.len() {
                    break;
                }
            }
            let end = (end..bytes.len())
                .find(|&place| ends_cell(place))
                .unwrap_or(bytes.len());
            let mut text = &self.text[place..end];
            // Only blanks beyond ASCII's usual ones can be left, and looking for them is slow.
            if !(bytes[place].is_ascii_graphic() && bytes[end - 1].is_ascii_graphic()) {
                text = text.trim();
            }
            visit(TextCell::new(text, line))?;
            (place, awaits_cell) = (end, false);
        }
        Ok(())
    }
}

/// How many of eight bytes come before the first that may be a separator: one below `-`, or `;`.
#[inline]
fn bytes_before_separators(eight: [u8; 8]) -> usize {
    const EACH: u64 = 0x0101_0101_0101_0101;
    // A subtraction sets the top bit of each byte below the limit. Its borrow spoils only later bytes.
    let below = |word: u64, limit: u8| word.wrapping_sub(EACH * u64::from(limit)) & !word;
    let word = u64::from_le_bytes(eight);
    let found = below(word, b'-') | below(word ^ (EACH * u64::from(b';')), 1);
    (found & (EACH << 7)).trailing_zeros() as usize / 8
}

/// The note for a line that is skipped as a title or header.
pub(crate) fn heading_note(text: &str, line: u32) -> Message {
    format!("line {line}, `{}`, is taken as a heading", excerpt(text)).into()
}
