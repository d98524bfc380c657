//! Assertions on the reader.

use proptest::prelude::*;
use threesum::input::{Column, Input, Layout, Reader};

pub fn shown(input: &Input) -> String {
    input
        .list
        .iter()
        .map(|value| value.to_string())
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
pub fn read(reader: &Reader, name: &str, bytes: impl AsRef<[u8]>) -> Input {
    let bytes = bytes.as_ref();
    reader
        .read(name, bytes)
        .unwrap_or_else(|error| panic!("{:?}: {error}", String::from_utf8_lossy(bytes)))
}

#[track_caller]
pub fn assert_reads(reader: &Reader, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(shown(&read(reader, "data", text)), *expected, "{text:?}");
    }
}

#[track_caller]
pub fn assert_refuses(reader: &Reader, name: &str, cases: &[(&str, Option<u32>, &str)]) {
    for (text, line, cause) in cases {
        let error = reader
            .read(name, text.as_bytes())
            .map(|input| shown(&input))
            .expect_err(text);
        assert!(
            error.line() == *line
                && error.cause().contains(cause)
                && error.to_string().starts_with(name),
            "{text:?}: {error}"
        );
    }
}

pub fn column(text: &str) -> Reader {
    Reader::new().column(text.parse().unwrap())
}

pub fn readers() -> impl Strategy<Value = Reader> {
    prop::sample::select(vec![
        Reader::new(),
        column("2"),
        column("a").label(Column::Number(1)),
        Reader::new().layout(Layout::Lines).has_count(true),
    ])
}

/// Each text gives these values and a note with these words; with no words, only routine notes.
#[track_caller]
pub fn assert_notes(reader: &Reader, cases: &[(&str, &str, &str)]) {
    for (text, values, note) in cases {
        let input = read(reader, "data", text);
        assert_eq!(shown(&input), *values, "{text:?}");
        let is_routine = |note: &&str| {
            ["as a heading", "only numeric", "in the style"]
                .iter()
                .any(|words| note.contains(words))
        };
        let notes = input
            .notes
            .iter()
            .map(String::as_str)
            .filter(|note| !is_routine(note))
            .collect::<Vec<_>>()
            .join("\n");
        assert!(
            notes.contains(note) && notes.is_empty() == note.is_empty(),
            "{text:?}: {notes}"
        );
    }
}
