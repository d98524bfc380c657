//! `#` comments. They are blanked, so that lines keep their numbers.

use crate::error::excerpt;
use crate::input::containers::decode::has_byte;
use crate::input::error::Fault;
use crate::message::{Message, Remedy, message};

/// A spreadsheet's failed formulas. They stand for values, so they are errors and not comments.
const FORMULA_ERRORS: [&str; 10] = [
    "#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#NV", "#WERT!",
];

/// A comment line with a digit. It might be a row of a table, such as `#1042,12.50`.
pub(crate) struct Comment {
    pub line: u32,
    pub text: String,
}

impl Comment {
    pub fn is_spaced(&self) -> bool {
        self.text.starts_with("# ")
    }

    pub fn refusal(&self) -> Fault {
        let advice = message![
            "start a comment with `# ` and a word, or use ",
            Remedy::NoComments
        ];
        Fault::at(
            self.line,
            message![
                "`",
                excerpt(&self.text),
                "` may be a comment or a row; ",
                advice
            ],
        )
    }

    pub fn note(&self) -> Message {
        let (line, text) = (self.line, excerpt(&self.text));
        message![
            "line {line}, `{text}`, is skipped as a comment but looks like a row; ",
            Remedy::NoComments,
            " reads it"
        ]
    }
}

fn starts_comment(text: &str) -> bool {
    let is_column_name = text.len() > 1 && text[1..].starts_with([',', ';', '|']);
    !is_column_name && !FORMULA_ERRORS.iter().any(|error| text.starts_with(error))
}

/// Whether a quoted cell is open at the end of `line`. Only a quote at the start of a cell opens
/// one, so the inch mark in `5" nail` does not.
fn ends_in_quotes(line: &str, mut is_in_quotes: bool) -> bool {
    // Right after a closing quote, another is the second half of a doubled one.
    let mut may_open = true;
    for byte in line.bytes().filter(|byte| *byte != b' ') {
        let is_quote = byte == b'"' && (is_in_quotes || may_open);
        is_in_quotes ^= is_quote;
        may_open = is_quote || b",;|\t=".contains(&byte);
    }
    is_in_quotes
}

/// Blanks the lines that start with `#`, outside quotes. Also returns those that have a digit, and so may be rows.
pub(crate) fn blank(text: String) -> (String, Vec<Comment>) {
    if !has_byte(&text, b'#') {
        return (text, Vec::new());
    }
    let (mut kept, mut doubtful) = (String::with_capacity(text.len()), Vec::new());
    let mut is_in_quotes = false;
    for (content, line) in text.lines().zip(1..) {
        let trimmed = content.trim_start_matches(' ');
        if !is_in_quotes && trimmed.starts_with('#') && starts_comment(trimmed) {
            if trimmed.contains(|c: char| c.is_ascii_digit()) {
                doubtful.push(Comment {
                    line,
                    text: trimmed.to_owned(),
                });
            }
        } else {
            is_in_quotes = ends_in_quotes(content, is_in_quotes);
            kept.push_str(content);
        }
        kept.push('\n');
    }
    (kept, doubtful)
}

/// Removes comments after the values of a list. In a table, `#` there is part of a cell.
pub(crate) fn blank_trailing(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for line in text.lines() {
        let is_comment = |&(place, _): &(usize, &str)| {
            line[..place].ends_with([' ', '\t']) && starts_comment(&line[place..])
        };
        kept.push_str(
            line.match_indices('#')
                .find(is_comment)
                .map_or(line, |(place, _)| &line[..place]),
        );
        kept.push('\n');
    }
    kept
}
