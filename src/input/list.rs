//! Text in which every value counts: separated by blanks, commas, semicolons or line ends.

use super::body::{Body, Separators, heading_note};
use super::error::Result;
use super::options::{Layout, Reader};
use super::separators::{commas_separate, has_spaced_numbers};
use super::style;
use super::values::Input;
use crate::number::literal::is_digits;

pub(super) fn read(text: &str, reader: &Reader, notes: &mut Vec<String>) -> Result<Input> {
    let (body, headings) = Body::after_headings(text);
    notes.extend(
        headings
            .iter()
            .map(|&(text, line)| heading_note(text, line)),
    );
    let blanks = match reader.layout {
        Some(layout) => layout != Layout::Lines,
        None => !(body.text.contains(' ') && has_spaced_numbers(body, !headings.is_empty())?),
    };
    if !blanks && reader.layout.is_none() {
        notes.push("each line is read as one number, with the spaces in it; --layout list would split them".to_owned());
    }
    let separators = Separators {
        blanks,
        inner_commas: blanks && commas_separate(body, reader, !headings.is_empty(), notes)?,
    };
    let read = |reader: &Reader| {
        style::read(
            &|visit| body.for_each_cell(separators, visit),
            reader,
            body.text.contains(';'),
        )
    };
    let mut input = read(reader)?;
    let Some((count, line)) = body
        .lines()
        .next()
        .filter(|_| reader.has_count.is_none() && headings.is_empty())
    else {
        return Ok(input);
    };
    let later = input.list.len().saturating_sub(1);
    if later == 0 || !is_digits(count) || count.parse() != Ok(later) {
        return Ok(input);
    }
    let lines: Vec<u32> = (1..=later)
        .filter_map(|position| input.origins.line(position))
        .collect();
    let mut rows = lines
        .chunk_by(|one, other| one == other)
        .map(<[u32]>::len)
        .rev()
        .peekable();
    // The last line may be what was left over.
    if rows
        .next()
        .is_some_and(|last| last > 1 || rows.peek().is_some())
        && rows.all(|values| values > 1)
    {
        notes.push(format!("line {line}, `{count}`, is taken as the count of the values after it; --keep-count keeps it as a value"));
        return read(&reader.clone().has_count(true));
    }
    input.notes.push(format!("warning: line {line}, `{count}`, is kept as a value but looks like a count of the others; --skip-count skips it"));
    Ok(input)
}
