//! Solutions as text or JSON, and messages on standard error.

use crate::load::Source;
use serde_json::{Value, json};
use std::io::{self, Write};
use threesum::Solution;

/// `text` with the characters escaped that could steer a terminal or reorder what it shows.
fn printable(text: &str, escape: fn(char) -> String) -> String {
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

fn for_terminal(text: &str) -> String {
    printable(text, |c| c.escape_default().to_string())
}

/// Writes a message to standard error. A closed one is no reason to fail.
pub fn tell(message: &str) {
    for line in message.split('\n') {
        let _ = writeln!(io::stderr(), "{}", for_terminal(line));
    }
}

pub struct Printer<'a> {
    pub sources: &'a [Source],
    pub json: bool,
    pub has_labels: bool,
}

impl Printer<'_> {
    pub fn print(&self, solution: &Solution, out: &mut impl Write) -> io::Result<()> {
        let places = || self.sources.iter().cycle().zip(solution.positions());
        let labels = || {
            places().map(|(source, &position)| source.origins.label(position).unwrap_or_default())
        };
        if !self.json {
            write!(out, "{solution}")?;
            labels()
                .filter(|_| self.has_labels)
                .try_for_each(|label| write!(out, "\t{}", for_terminal(label)))?;
            return writeln!(out);
        }
        // Values are strings: most JSON readers would round a long number.
        let mut object = json!({
            "values": solution.values().iter().map(ToString::to_string).collect::<Value>(),
            "positions": solution.positions().iter().map(|position| position + 1).collect::<Value>(),
            "files": places().map(|(source, _)| &source.name[..]).collect::<Value>(),
            "lines": places().map(|(source, &position)| source.origins.line(position)).collect::<Value>(),
        });
        if !self.has_labels {
            return writeln!(out, "{object}");
        }
        object["labels"] = labels().collect();
        writeln!(
            out,
            "{}",
            printable(&object.to_string(), |c| format!("\\u{:04x}", u32::from(c)))
        )
    }
}
