//! Messages on standard error, in the words of the command line.

use crate::host;

/// The library names its own options. These are the flags that set them.
const FLAGS: &[(&str, &str)] = &[
    ("DecimalMark::Point", "--decimal-point"),
    ("DecimalMark::Comma", "--decimal-comma"),
    ("Layout::List", "--layout list"),
    ("Layout::Lines", "--layout lines"),
    ("Reader::has_count(true)", "--skip-count"),
    ("Reader::has_count(false)", "--keep-count"),
    ("Reader::comments(false)", "--no-comments"),
    ("Totals::Skip", "--skip-totals"),
    ("Totals::Keep", "--keep-totals"),
    ("Reader::minus_column", "--minus-column"),
    ("Reader::sign_column", "--sign-column"),
    ("Reader::skip_lines", "--skip-lines"),
    ("Reader::column", "--column"),
    ("Reader::layout", "--layout"),
    ("Reader::delimiter", "--delimiter"),
    ("Reader::encoding", "--encoding"),
    ("Reader::sheet", "--sheet"),
    ("Reader::cells", "--cells"),
    ("Reader::as_shown", "--as-shown"),
    ("Reader::skip_hidden", "--skip-hidden"),
    ("DateOrder::DayFirst", "--day-first"),
    ("DateOrder::MonthFirst", "--month-first"),
    ("Problem::tolerance", "--tolerance"),
    ("Problem::target", "--target"),
    ("Solver::first", "--first"),
];

/// `text` with the characters escaped that could steer a terminal or reorder what it shows.
pub fn printable(text: &str, escape: fn(char) -> String) -> String {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| {
            if is_unsafe(c) {
                escape(c)
            } else {
                c.to_string()
            }
        })
        .collect()
}

pub fn for_terminal(text: &str) -> String {
    printable(text, |c| c.escape_default().to_string())
}

/// Writes a message to standard error.
pub fn tell(message: &str) {
    let message = FLAGS
        .iter()
        .fold(message.to_owned(), |message, (option, flag)| {
            message.replace(option, flag)
        });
    for line in message.split('\n') {
        host::show_message(&for_terminal(line));
    }
}
