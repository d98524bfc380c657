//! NumPy's `.npy` files: vectors, and single columns of matrices.

use crate::error::excerpt;
use crate::input::error::{Fault, Result};
use crate::input::numbers::builder::{Builder, MAX_VALUES, too_many};
use crate::input::numbers::spelling::Value;
use crate::input::options::{Column, Reader};
use crate::input::values::{Input, Origins};
use crate::message::{Remedy, message};
use crate::number::List;
use crate::number::literal::is_digits;

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";
/// An array of plain numbers has a header of about a hundred bytes.
const MAX_HEADER: usize = 4096;

const NOT_PLAIN: &str = "only NumPy arrays of integers, float16, float32 or float64, in one or two dimensions, are read";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Signed,
    Unsigned,
    Float,
}

/// What a header says, as in `{'descr': '<f8', 'fortran_order': False, 'shape': (3, 2), }`.
struct Header {
    kind: Kind,
    /// Bytes in a value.
    size: usize,
    is_big_endian: bool,
    is_by_column: bool,
    shape: Vec<usize>,
}

/// The text after `'name':` in a header.
fn entry<'a>(header: &'a str, name: &str) -> Result<&'a str> {
    let after = |quote| {
        header
            .split_once(&format!("{quote}{name}{quote}"))?
            .1
            .trim_start()
            .strip_prefix(':')
    };
    let text = after('\'').or_else(|| after('"')).map(str::trim_start);
    text.ok_or_else(|| Fault::new(format!("damaged NumPy file: its header has no `{name}`")))
}

impl Header {
    /// The header, and the bytes of the values after it.
    fn of(bytes: &[u8]) -> Result<(Header, &[u8])> {
        let rest = bytes.strip_prefix(MAGIC).unwrap_or_default();
        let split = match *rest {
            [1, _, low, high, ref rest @ ..] => {
                rest.split_at_checked(u16::from_le_bytes([low, high]).into())
            }
            [2 | 3, _, a, b, c, d, ref rest @ ..] => {
                rest.split_at_checked(u32::from_le_bytes([a, b, c, d]) as usize)
            }
            _ => None,
        };
        let split = split.filter(|(header, _)| header.len() <= MAX_HEADER);
        let (text, data) =
            split.ok_or_else(|| Fault::new("the NumPy header is cut short or too long"))?;
        Ok((Header::parse(&String::from_utf8_lossy(text))?, data))
    }

    fn parse(text: &str) -> Result<Header> {
        let [b'\'' | b'"', order, kind, size, b'\'' | b'"', ..] = *entry(text, "descr")?.as_bytes()
        else {
            return Err(Fault::new(NOT_PLAIN));
        };
        let kind = match (kind, size) {
            (b'i', b'1' | b'2' | b'4' | b'8') => Kind::Signed,
            (b'u', b'1' | b'2' | b'4' | b'8') => Kind::Unsigned,
            (b'f', b'2' | b'4' | b'8') => Kind::Float,
            _ => return Err(Fault::new(NOT_PLAIN)),
        };
        let damaged = |what: &str| {
            Fault::new(format!(
                "damaged NumPy file: its header says `{}`",
                excerpt(what)
            ))
        };
        if !b"<>|=".contains(&order) {
            return Err(damaged(entry(text, "descr")?));
        }
        let is_by_column = match entry(text, "fortran_order")? {
            order if order.starts_with("True") => true,
            order if order.starts_with("False") => false,
            order => return Err(damaged(order)),
        };
        let shape = entry(text, "shape")?;
        let lengths = shape
            .strip_prefix('(')
            .and_then(|rest| rest.split_once(')'));
        let lengths = lengths
            .ok_or_else(|| damaged(shape))?
            .0
            .split_terminator(',');
        // Python 2 wrote an `L` after a long integer.
        let length = |digits: &str| match digits.trim().trim_end_matches('L') {
            digits if is_digits(digits) => digits.parse().map_err(|_| too_many()),
            _ => Err(damaged(shape)),
        };
        Ok(Header {
            kind,
            size: usize::from(size - b'0'),
            is_big_endian: order == b'>',
            is_by_column,
            shape: lengths
                .filter(|digits| !digits.trim().is_empty())
                .map(length)
                .collect::<Result<_>>()?,
        })
    }

    /// One value's bytes as an unsigned integer.
    fn bits(&self, item: &[u8]) -> u64 {
        let mut bytes = [0; 8];
        bytes[..item.len()].copy_from_slice(item);
        if self.is_big_endian {
            bytes[..item.len()].reverse();
        }
        u64::from_le_bytes(bytes)
    }

    fn integer(&self, bits: u64) -> i128 {
        let unused = 64 - 8 * self.size;
        match self.kind {
            Kind::Signed => ((bits << unused) as i64 >> unused).into(),
            _ => bits.into(),
        }
    }

    fn float(&self, bits: u64) -> f64 {
        match self.size {
            8 => f64::from_bits(bits),
            4 => f32::from_bits(bits as u32).into(),
            _ => {
                // Half precision has a sign, five bits of exponent and ten of fraction.
                let fraction = (bits & 0x3ff) as f64;
                let magnitude = match bits >> 10 & 0x1f {
                    0 => fraction / f64::from(1 << 24),
                    31 if fraction == 0.0 => f64::INFINITY,
                    31 => f64::NAN,
                    exponent => (1024.0 + fraction) * f64::from(1 << exponent) / f64::from(1 << 25),
                };
                if bits >> 15 == 1 {
                    -magnitude
                } else {
                    magnitude
                }
            }
        }
    }
}

pub(crate) fn read(bytes: &[u8], reader: &Reader) -> Result<Input> {
    let (header, data) = Header::of(bytes)?;
    if reader.further_columns().next().is_some() || reader.has_count == Some(true) {
        return Err(Fault::new(
            "a NumPy file has no labels, quantities, groups, dates, signs or count line beside its values",
        ));
    }
    let (rows, width) = match header.shape[..] {
        [] => (1, 1),
        [length] => (length, 1),
        [1, length] if reader.column.is_none() => (length, 1),
        [rows, width] => (rows, width),
        _ => return Err(Fault::new(NOT_PLAIN)),
    };
    if rows.max(width) > MAX_VALUES {
        return Err(too_many());
    }
    let column = match &reader.column {
        Some(Column::Number(number)) if (1..=width).contains(number) => number - 1,
        Some(_) => {
            return Err(Fault::new(format!(
                "there is no column with that name or number; the array has columns 1 to {width}"
            )));
        }
        None if width > 1 => {
            return Err(Fault::new(message![
                "the array has {width} columns; choose one with ",
                Remedy::Column
            ]));
        }
        None => 0,
    };
    let expected = rows as u64 * width as u64 * header.size as u64;
    if data.len() as u64 != expected {
        return Err(Fault::new(format!(
            "the NumPy header announces {expected} bytes of values, but {} follow",
            data.len()
        )));
    }
    let first = if header.is_by_column {
        column * rows
    } else {
        column
    };
    let step = if header.is_by_column { 1 } else { width.max(1) };
    let items = data
        .chunks_exact(header.size)
        .skip(first)
        .step_by(step)
        .take(rows);
    let items = items.map(|item| header.bits(item));
    let list = match header.kind {
        Kind::Float => floats(items.map(|bits| header.float(bits)).collect())?,
        _ => integers(items.map(|bits| header.integer(bits)))?,
    };
    let note = message![
        "floats are taken at their exact binary values, so 0.1 + 0.2 is not 0.3; ",
        Remedy::Tolerance,
        " allows for that"
    ];
    let messages = (header.kind == Kind::Float && list.iter().any(|value| !value.0.is_int()))
        .then_some(note)
        .into_iter()
        .collect();
    Ok(Input {
        messages,
        decimal_mark: reader.decimal_mark,
        ..Input::of(list, Origins::default())
    })
}

fn integers(items: impl Iterator<Item = i128>) -> Result<List> {
    let mut builder = Builder::default();
    for item in items {
        builder.push(i64::try_from(item).map_or_else(
            |_| Value::Long(item.into()),
            |mantissa| Value::Short {
                mantissa,
                places: 0,
            },
        ))?;
    }
    builder.finish()
}

fn floats(floats: Vec<f64>) -> Result<List> {
    List::from_floats(&floats).map_err(|error| {
        let index = floats.iter().take_while(|float| float.is_finite()).count();
        let place = if index < floats.len() {
            format!("at index {index}, ")
        } else {
            String::new()
        };
        Fault::new(format!("{place}{error}"))
    })
}
