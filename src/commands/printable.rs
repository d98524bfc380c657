//! Text from a file, made safe to show.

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
