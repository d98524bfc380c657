//! A first line that describes the rest: a count, a count and a target, a shape, or a header of numbers.

use super::body::Body;
use crate::error::excerpt;
use crate::input::numbers::spelling::is_number;
use crate::input::options::Reader;
use crate::input::values::Input;
use crate::message::{Message, Remedy, message};
use crate::number::literal::is_digits;

/// What the first line of a list is.
pub(crate) enum FirstLine {
    Values,
    /// The line is proved to be the count of the values after it. The note says so.
    Count(Message),
    /// The line may describe the rest, but is kept as values. The warning says what it looks like.
    Doubtful(Message),
}

/// Decides what the first line of `body` is. `input` holds every value of `body`, those of the first line too.
pub(crate) fn judge(body: Body, input: &Input) -> FirstLine {
    let Some((text, line)) = body.lines().next() else {
        return FirstLine::Values;
    };
    let words: Vec<&str> = text
        .split([' ', '\t', ',', ';'])
        .filter(|word| !word.is_empty())
        .take(3)
        .collect();
    let counts: Vec<Option<usize>> = words
        .iter()
        .map(|word| word.parse().ok().filter(|_| is_digits(word)))
        .collect();
    let later = input.list.len().saturating_sub(words.len());
    let is_whole = input.origins.line(words.len().saturating_sub(1)) == Some(line)
        && input.origins.line(words.len()) != Some(line);
    if later == 0
        || words.len() > 2
        || !is_whole
        || !counts.iter().flatten().any(|&count| count <= later)
    {
        return FirstLine::Values;
    }
    let lines = &input.origins.lines[words.len()..];
    let lengths = || lines.chunk_by(|one, other| one == other).map(<[u32]>::len);
    let rows = 1 + lines
        .iter()
        .zip(&lines[1..])
        .filter(|(one, next)| one != next)
        .count();
    let width = (lengths().next())
        .filter(|&width| rows == later || lengths().all(|length| length == width));
    let about = format!("line {line}, `{}`,", excerpt(text));
    let doubtful = |looks: Message| FirstLine::Doubtful(message!["{about} ", looks].warning());
    let skip = || message![Remedy::SkipLines, " {line} skips it"];
    match counts[..] {
        // Every later line must hold several values, except the last, which may hold a single leftover one.
        [Some(count)]
            if count == later && later > 1 && lengths().rev().skip(1).all(|length| length > 1) =>
        {
            FirstLine::Count(message![
                "{about} is taken as the count of the values after it; ",
                Remedy::KeepCount,
                " keeps it as a value"
            ])
        }
        [Some(count)] if count == later => doubtful(message![
            "is kept as a value but looks like a count of the others; ",
            Remedy::SkipCount,
            " skips it"
        ]),
        [Some(count)] if count == rows && width > Some(1) => doubtful(message![
            "is kept as a value but looks like a count of the rows below; ",
            skip(),
            ", and ",
            Remedy::Column,
            ", once for each term, reads columns as lists"
        ]),
        [Some(0)]
            if width == Some(1)
                && later > 1
                && body
                    .lines()
                    .skip(1)
                    .all(|(text, _)| text.contains(['.', 'e'])) =>
        {
            doubtful(message![
                "is kept as a value, but a lone integer above decimals may be a header that pandas wrote; ",
                skip()
            ])
        }
        [Some(one), Some(other)]
            if width > Some(1)
                && [[one, other], [other, one]].contains(&[rows, width.unwrap_or(0)]) =>
        {
            doubtful(message![
                "is kept as values but looks like the shape of the rows below; ",
                skip()
            ])
        }
        [first, second] if width != Some(2) && [first, second].contains(&Some(later)) => {
            let target = words[usize::from(first == Some(later))];
            doubtful(message![
                "is kept as values but looks like a count and a target; ",
                skip(),
                ", and ",
                Remedy::Target,
                " {target} sets the target"
            ])
        }
        [Some(count), _] if count == rows && width > Some(2) => doubtful(message![
            "is kept as values but looks like a count of the rows below and a target; ",
            skip()
        ]),
        _ => FirstLine::Values,
    }
}

/// Blanks a table's first line if it is narrower than the rows below and starts with their number.
pub(crate) fn take_row_count(text: &mut String, reader: &Reader, notes: &mut Vec<Message>) {
    let mut lines = text
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty());
    let (Some((first, line)), Some((second, _)), None) =
        (lines.next(), lines.next(), reader.has_count)
    else {
        return;
    };
    let words =
        |line| str::split(line, [' ', '\t', ',', ';', '|']).filter(|word: &&str| !word.is_empty());
    let count = words(first)
        .next()
        .filter(|_| words(first).all(is_number))
        .and_then(|count| count.parse::<usize>().ok());
    let is_narrower =
        words(first).count() < words(second).count().min(3) && !is_number(second.trim());
    if is_narrower && count == Some(lines.count() + 1) {
        let (start, shown) = (
            first.as_ptr().addr() - text.as_ptr().addr(),
            excerpt(first.trim()),
        );
        notes.push(message![
            "line {line}, `{shown}`, is skipped as the count of the rows below; ",
            Remedy::KeepCount,
            " keeps it"
        ]);
        text.replace_range(start..start + first.len(), "");
    }
}
