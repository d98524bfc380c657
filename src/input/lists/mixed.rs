//! Mixed fractions such as `23 1/2`, as cut lists and recipes write them.

use super::body::Body;
use crate::error::excerpt;
use crate::input::containers::decode::has_byte;
use crate::input::numbers::spelling::{is_mixed_fraction, is_number};
use crate::message::{Message, Remedy, message};

/// A no-break space joins the two parts of a mixed fraction, since lists are not split at it.
const NO_BREAK: &str = "\u{a0}";

/// Returns the list's text with the two parts of each mixed fraction joined, if line ends, commas or semicolons already
/// separate all values. Otherwise returns `None`, with a warning if the list still seems to hold mixed fractions.
pub(crate) fn joined(body: Body, has_heading: bool, notes: &mut Vec<Message>) -> Option<String> {
    if !has_byte(body.text, b'/') {
        return None;
    }
    let pieces = || {
        body.lines()
            .flat_map(|(text, line)| {
                text.split([',', ';'])
                    .map(move |piece| (piece.trim(), line))
            })
            .filter(|(piece, _)| !piece.is_empty())
    };
    // A `2` above a line such as `1 1/2` is a count and two values, so that line is no mixed fraction.
    let is_counted_pair =
        pieces().count() == 2 && pieces().next().is_some_and(|(first, _)| first == "2");
    let are_several = has_heading || (pieces().nth(1).is_some() && !is_counted_pair);
    let first = pieces().find(|(piece, _)| piece.contains(' ') && is_mixed_fraction(piece));
    if let Some((text, line)) =
        first.filter(|_| are_several && pieces().all(|(piece, _)| is_number(piece)))
    {
        notes.push(message![
            format!(
                "line {line}: `{}` is read as one number, a mixed fraction; ",
                excerpt(text)
            ),
            Remedy::ListLayout,
            " splits it"
        ]);
        let join = |piece: &str| match piece.trim_matches([',', ';', '\n', ' ', '\t']) {
            trimmed if is_mixed_fraction(trimmed) => {
                piece.replace(trimmed, &trimmed.replace(' ', NO_BREAK))
            }
            _ => piece.to_owned(),
        };
        return Some(
            body.text
                .split_inclusive([',', ';', '\n'])
                .map(join)
                .collect(),
        );
    }
    notes.extend(warning(body));
    None
}

/// The warning for a list in which every fraction could belong to the whole number before it.
fn warning(body: Body) -> Option<Message> {
    let mut first = None;
    for (text, line) in body.lines() {
        let mut before = "";
        for word in text.split_ascii_whitespace() {
            if word.contains('/') {
                let pair = format!("{before} {}", word.trim_end_matches([',', ';']));
                first.get_or_insert((is_mixed_fraction(&pair).then_some(pair)?, line));
            }
            before = word;
        }
    }
    first.map(|(pair, line)| {
        let pair = excerpt(&pair);
        message![
            "line {line}: `{pair}` is read as two numbers; ",
            "if it is a mixed fraction, put each value on its own line, and use ",
            Remedy::LinesLayout
        ]
        .warning()
    })
}
