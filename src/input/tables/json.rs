//! JSON: an array of numbers, an array or a stream of rows, or an object of columns.
//!
//! Numbers are taken as their text, so none is rounded.

use super::records::joined;
use super::signs::{self, SignSearch, SignedCell};
use crate::input::columns::{Census, Columns, is_same_name};
use crate::input::error::{Fault, Result};
use crate::input::numbers::builder::{MAX_VALUES, too_many};
use crate::input::numbers::number_style::TextCell;
use crate::input::options::{Column, Reader, SIDES, Side};
use crate::input::values::{Input, Sides};
use crate::message::Message;
use serde::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::{borrow::Cow, collections::HashMap, fmt};

/// The deepest nesting of brackets that is allowed. Values lie two deep at most; cells that are not read may go deeper.
const MAX_NESTING: usize = 64;

/// An object's members in order. A map would drop all but one with the same name.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

struct Document<'a> {
    text: &'a str,
    line_ends: Vec<usize>,
}

/// Each column's name and its cells, by row. A row that lacks the column has no cell in it.
#[derive(Default)]
struct JsonTable<'a> {
    names: Vec<String>,
    cells: Vec<Vec<(usize, &'a RawValue)>>,
    rows: usize,
}

impl<'a> Document<'a> {
    fn line_at(&self, offset: usize) -> u32 {
        self.line_ends.partition_point(|&end| end < offset) as u32 + 1
    }

    fn line(&self, value: &RawValue) -> u32 {
        self.line_at(value.get().as_ptr().addr() - self.text.as_ptr().addr())
    }

    fn parse<T: Deserialize<'a>>(&self, value: &'a RawValue) -> Result<T> {
        serde_json::from_str(value.get())
            .map_err(|error| Fault::at(self.line(value), format!("unexpected JSON: {error}")))
    }

    fn check_limits(&self) -> Result {
        let (mut depth, mut is_in_string, mut is_escaped) = (0_usize, false, false);
        let mut commas = 0;
        for (offset, byte) in self.text.bytes().enumerate() {
            match byte {
                _ if is_escaped => is_escaped = false,
                b'\\' => is_escaped = true,
                b'"' => is_in_string = !is_in_string,
                b'[' | b'{' if !is_in_string => depth += 1,
                b']' | b'}' if !is_in_string => depth = depth.saturating_sub(1),
                b',' if !is_in_string => commas += 1,
                _ => {}
            }
            if commas >= MAX_VALUES {
                return Err(too_many().on(self.line_at(offset)));
            }
            if depth > MAX_NESTING {
                return Err(Fault::at(
                    self.line_at(offset),
                    format!("JSON nested deeper than the limit of {MAX_NESTING}"),
                ));
            }
        }
        Ok(())
    }

    /// A string's content, nothing for `null`, and anything else as it stands.
    fn content(&self, value: &'a RawValue) -> Result<Cow<'a, str>> {
        Ok(match value.get() {
            "null" => "".into(),
            text if text.starts_with('"') => self.parse::<String>(value)?.trim().to_owned().into(),
            text => text.into(),
        })
    }

    fn grid(&self, top: Vec<&'a RawValue>, reader: &Reader) -> Result<JsonTable<'a>> {
        let starts = |value: &RawValue, bracket: char| value.get().starts_with(bracket);
        let rows = match top[..] {
            [array] if starts(array, '[') => self.parse(array)?,
            [object] => {
                let mut members = self.parse::<Members>(object)?.0;
                let is_wanted = |name: &str| matches!(&reader.column, Some(Column::Name(wanted)) if is_same_name(wanted, name));
                let wants_scalar = members
                    .iter()
                    .any(|(name, value)| is_wanted(name) && !starts(value, '['));
                members.retain(|(_, value)| starts(value, '[') && !wants_scalar);
                match members[..] {
                    // JSON Lines with one row.
                    [] => top,
                    [(_, rows)] if rows.get()[1..].trim_start().starts_with(['{', '[']) => {
                        self.parse(rows)?
                    }
                    _ => return self.grid_of_columns(members),
                }
            }
            _ => top,
        };
        if rows
            .first()
            .is_some_and(|row| starts(row, '[') || starts(row, '{'))
        {
            return self.grid_of_rows(&rows);
        }
        Ok(JsonTable {
            names: vec![String::new()],
            rows: rows.len(),
            cells: vec![rows.into_iter().enumerate().collect()],
        })
    }

    fn grid_of_columns(&self, members: Vec<(String, &'a RawValue)>) -> Result<JsonTable<'a>> {
        let mut grid = JsonTable::default();
        for (name, array) in members {
            grid.names.push(name);
            grid.cells.push(
                self.parse::<Vec<&RawValue>>(array)?
                    .into_iter()
                    .enumerate()
                    .collect(),
            );
        }
        Ok(grid)
    }

    fn grid_of_rows(&self, rows: &[&'a RawValue]) -> Result<JsonTable<'a>> {
        let mut grid = JsonTable {
            rows: rows.len(),
            ..JsonTable::default()
        };
        let mut places: HashMap<(String, usize), usize> = HashMap::new();
        for (row, &value) in rows.iter().enumerate() {
            let cells: Vec<((String, usize), &RawValue)> = if rows[0].get().starts_with('[') {
                self.parse::<Vec<&RawValue>>(value)?
                    .into_iter()
                    .zip(0..)
                    .map(|(cell, place)| ((String::new(), place), cell))
                    .collect()
            } else {
                self.parse::<Members>(value)?
                    .0
                    .into_iter()
                    .map(|(name, cell)| ((name, 0), cell))
                    .collect()
            };
            for (key, cell) in cells {
                let column = *places.entry(key).or_insert_with_key(|(name, _)| {
                    grid.names.push(name.clone());
                    grid.cells.push(Vec::new());
                    grid.names.len() - 1
                });
                if grid.cells[column]
                    .last()
                    .is_some_and(|&(last, _)| last == row)
                {
                    return Err(Fault::at(
                        self.line(cell),
                        "a JSON object has two members with the same name",
                    ));
                }
                grid.cells[column].push((row, cell));
            }
        }
        Ok(grid)
    }
}

pub(crate) fn read(text: &str, reader: &Reader, notes: &mut Vec<Message>) -> Result<Input> {
    let document = Document {
        text,
        line_ends: memchr::memchr_iter(b'\n', text.as_bytes()).collect(),
    };
    document.check_limits()?;
    let top = serde_json::Deserializer::from_str(text)
        .into_iter()
        .collect::<serde_json::Result<_>>();
    let grid = document.grid(
        top.map_err(|error| Fault::at(error.line() as u32, format!("invalid JSON: {error}")))?,
        reader,
    )?;
    let columns = Columns::named(grid.names);
    let further = columns.further(reader)?;
    let other = further.other;
    let column = match &reader.column {
        Some(wanted) => columns.find(wanted)?,
        None => {
            let mut census = Census::default();
            for (column, cells) in grid
                .cells
                .iter()
                .enumerate()
                .filter(|_| grid.cells.len() > 1)
            {
                cells.iter().try_for_each(|&(_, cell)| {
                    document
                        .content(cell)
                        .map(|text| census.add([(column, &*text)].into_iter()))
                })?;
            }
            columns.only_numeric(census.numeric(&further), false, notes)?
        }
    };
    let at = |column: Option<usize>, row: usize| {
        let cells = grid.cells.get(column?)?;
        let guess = cells.get(row).filter(|cell| cell.0 == row);
        guess
            .or_else(|| cells.get(cells.binary_search_by_key(&row, |cell| cell.0).ok()?))
            .map(|cell| cell.1)
    };
    let rows = grid
        .cells
        .get(column)
        .map_or(0, Vec::len)
        .max(grid.rows)
        .max(other.map_or(0, |other| grid.cells[other].len()));
    let entries = |visit: &mut dyn FnMut(SignedCell) -> Result| {
        for row in 0..rows {
            let text_in = |column: Option<usize>| {
                at(column, row).map_or(Ok("".into()), |value| document.content(value))
            };
            let (text, other_text) = (text_in(Some(column))?, text_in(other)?);
            let mut kept: [Option<Cow<str>>; SIDES] = Default::default();
            for (text, side) in kept.iter_mut().zip(further.sides) {
                *text = side.map(|_| text_in(side)).transpose()?;
            }
            if reader.keeps_rows {
                let cells = (0..grid.cells.len())
                    .map(|column| text_in(Some(column)))
                    .collect::<Result<Vec<_>>>()?;
                kept[Side::Row as usize] =
                    Some(joined(&mut cells.iter().map(|cell| &**cell)).into());
            }
            let sides: Sides = kept.each_ref().map(Option::as_deref);
            let [value, other] = [Some(column), other].map(|column| at(column, row));
            let line = value.or(other).map_or(1, |value| document.line(value));
            let is_literal = |value: Option<&RawValue>| {
                value.is_some_and(|value| {
                    value
                        .get()
                        .starts_with(|first: char| first == '-' || first.is_ascii_digit())
                })
            };
            visit(SignedCell {
                amount: TextCell {
                    text: &text,
                    line,
                    sides: Some(&sides),
                    is_literal: is_literal(value),
                },
                other: Some(TextCell {
                    is_literal: is_literal(other),
                    ..TextCell::new(&other_text, line)
                }),
            })?;
        }
        Ok(())
    };
    let mut input = signs::read(&entries, reader, false)?;
    let mut sign_search = SignSearch::default();
    for (place, cells) in grid
        .cells
        .iter()
        .enumerate()
        .filter(|&(place, _)| place != column)
    {
        for &(_, cell) in cells {
            sign_search.add(
                document.line(cell),
                [(place, cell.get().trim_matches('"'))].into_iter(),
            );
        }
    }
    input
        .messages
        .extend(sign_search.warning(&input, reader, |column| columns.describe([column])));
    if columns.0.iter().any(|(_, name)| !name.is_empty()) || columns.0.len() > 1 {
        input.amount_columns = vec![column];
        input.columns = columns.0;
    }
    Ok(input)
}

pub(crate) fn is_valid(text: &str) -> bool {
    serde_json::Deserializer::from_str(text)
        .into_iter::<IgnoredAny>()
        .all(|value| value.is_ok())
}
