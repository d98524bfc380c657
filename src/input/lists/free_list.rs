//! Text in which every value counts: separated by blanks, commas, semicolons or line ends.

use super::body::{Body, Separators, heading_note};
use super::first_line::{self, FirstLine};
use super::mixed;
use super::separators::{commas_separate, has_spaced_numbers};
use crate::input::containers::decode::{RARE_LINE_ENDS, has_byte};
use crate::input::error::Result;
use crate::input::numbers::number_style;
use crate::input::options::{Layout, Reader};
use crate::input::values::Input;
use crate::message::{Message, Remedy, message};

pub(crate) fn read(text: &str, reader: &Reader, notes: &mut Vec<Message>) -> Result<Input> {
    let unified = (!text.is_ascii()).then(|| text.replace(RARE_LINE_ENDS, "\n"));
    let text = unified.as_deref().unwrap_or(text);
    let (body, headings) = Body::after_headings(text);
    notes.extend(
        headings
            .iter()
            .map(|&(text, line)| heading_note(text, line)),
    );
    let joined = reader
        .layout
        .is_none()
        .then(|| mixed::joined(body, !headings.is_empty(), notes))
        .flatten();
    let body = Body {
        text: joined.as_deref().unwrap_or(body.text),
        ..body
    };
    let blanks = match reader.layout {
        Some(layout) => layout != Layout::Lines,
        None => !(has_byte(body.text, b' ') && has_spaced_numbers(body, !headings.is_empty())?),
    };
    if !blanks && reader.layout.is_none() {
        notes.push(message![
            "each line is read as one number, with the spaces in it; ",
            Remedy::ListLayout,
            " would split them"
        ]);
    }
    let separators = Separators {
        blanks,
        inner_commas: blanks && commas_separate(body, reader, !headings.is_empty(), notes)?,
    };
    let read = |reader: &Reader| {
        number_style::read(
            &|visit| body.for_each_cell(separators, visit),
            reader,
            has_byte(body.text, b';'),
        )
    };
    let mut input = read(reader)?;
    if reader.has_count.is_none() && headings.is_empty() {
        match first_line::judge(body, &input) {
            FirstLine::Count(note) => {
                notes.push(note);
                return read(&reader.clone().has_count(true));
            }
            FirstLine::Doubtful(warning) => input.messages.push(warning),
            FirstLine::Values => {}
        }
    }
    Ok(input)
}
