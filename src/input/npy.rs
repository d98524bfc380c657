//! NumPy's `.npy` files: vectors, and single columns of matrices.

use super::error::{Fault, Result};
use super::options::{Column, Reader};
use super::spelling::Value;
use super::values::{Builder, Input, MAX_VALUES, Origins, too_many};
use crate::error::excerpt;
use crate::number::List;
use npyz::{DType, NpyFile, NpyHeader, Order, TypeChar};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// An array of plain numbers has a header of about a hundred bytes, with two pairs of brackets.
const MAX_HEADER: usize = 4096;
const MAX_BRACKETS: usize = 2;

const NOT_PLAIN: &str = "only NumPy arrays of integers, float16, float32 or float64, in one or two dimensions, are read";

/// The parser recurses and multiplies without limits, so it sees only small, flat headers.
/// Returns the file up to its values, without the `L` that Python 2 wrote after a long integer.
fn checked_header(bytes: &[u8]) -> Result<Vec<u8>> {
    let (length, start) = match *bytes.strip_prefix(MAGIC).unwrap_or_default() {
        [1, _, low, high, ..] => (u16::from_le_bytes([low, high]).into(), 10),
        [_, _, a, b, c, d, ..] => (u32::from_le_bytes([a, b, c, d]) as usize, 12),
        _ => (0, usize::MAX),
    };
    let header = bytes
        .get(start..)
        .and_then(|rest| rest.get(..length))
        .filter(|header| header.len() <= MAX_HEADER);
    let header = header.ok_or_else(|| Fault::new("the NumPy header is cut short or too long"))?;
    if header.iter().filter(|byte| b"([{".contains(byte)).count() > MAX_BRACKETS {
        return Err(Fault::new(NOT_PLAIN));
    }
    let digits = header.iter().filter(|byte| byte.is_ascii_digit()).count();
    if digits > 18 {
        return Err(too_many());
    }
    let mut cleaned = bytes[..start + length].to_vec();
    for place in (start + 1..cleaned.len())
        .filter(|&place| bytes[place] == b'L' && bytes[place - 1].is_ascii_digit())
    {
        cleaned[place] = b' ';
    }
    Ok(cleaned)
}

pub(super) fn read(bytes: &[u8], reader: &Reader) -> Result<Input> {
    let cleaned = checked_header(bytes)?;
    let damaged = |error: std::io::Error| {
        Fault::new(format!(
            "damaged NumPy file: {}",
            excerpt(&error.to_string())
        ))
    };
    let data = &bytes[cleaned.len()..];
    let header = NpyHeader::from_reader(&cleaned[..]).map_err(damaged)?;
    let (DType::Plain(kind), [] | [_] | [_, _]) = (header.dtype(), header.shape()) else {
        return Err(Fault::new(NOT_PLAIN));
    };
    if reader.label.is_some() || reader.other_column().is_some() || reader.has_count == Some(true) {
        return Err(Fault::new(
            "a NumPy file has no labels, no second column of signs and no count line",
        ));
    }
    let (rows, width) = match *header.shape() {
        [rows, width] if rows != 1 || reader.column.is_some() => (rows as usize, width as usize),
        _ => (header.len() as usize, 1),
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
            return Err(Fault::new(format!(
                "the array has {width} columns; choose one with Reader::column"
            )));
        }
        None => 0,
    };
    let (first, step) = if header.order() == Order::C {
        (column, width.max(1))
    } else {
        (column * rows, 1)
    };
    let expected = header.len().saturating_mul(kind.size_field());
    macro_rules! values {
        ($type:ty, $convert:expr) => {{
            if data.len() as u64 != expected {
                return Err(Fault::new(format!(
                    "the NumPy header announces {expected} bytes of values, but {} follow",
                    data.len()
                )));
            }
            let items = NpyFile::with_header(header, data)
                .data::<$type>()
                .map_err(|_| Fault::new(NOT_PLAIN))?;
            let items = items.skip(first).step_by(step).take(rows);
            $convert(items.map(|item| item.map(Into::into).map_err(damaged)))?
        }};
    }
    let list = match (kind.type_char(), kind.size_field()) {
        (TypeChar::Int, 1) => values!(i8, integers),
        (TypeChar::Int, 2) => values!(i16, integers),
        (TypeChar::Int, 4) => values!(i32, integers),
        (TypeChar::Int, 8) => values!(i64, integers),
        (TypeChar::Uint, 1) => values!(u8, integers),
        (TypeChar::Uint, 2) => values!(u16, integers),
        (TypeChar::Uint, 4) => values!(u32, integers),
        (TypeChar::Uint, 8) => values!(u64, integers),
        (TypeChar::Float, 2) => values!(half::f16, floats),
        (TypeChar::Float, 4) => values!(f32, floats),
        (TypeChar::Float, 8) => values!(f64, floats),
        _ => return Err(Fault::new(NOT_PLAIN)),
    };
    let note = "floats are taken at their exact binary values, so 0.1 + 0.2 is not 0.3; Problem::tolerance allows for that";
    let notes = (kind.type_char() == TypeChar::Float && list.iter().any(|value| !value.0.is_int()))
        .then(|| note.to_owned())
        .into_iter()
        .collect();
    Ok(Input {
        list,
        origins: Origins::default(),
        notes,
        decimal_mark: reader.decimal_mark,
    })
}

fn integers(items: impl Iterator<Item = Result<i128>>) -> Result<List> {
    let mut builder = Builder::default();
    for item in items {
        let item = item?;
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

fn floats(items: impl Iterator<Item = Result<f64>>) -> Result<List> {
    let floats: Vec<f64> = items.collect::<Result<_>>()?;
    List::from_floats(&floats).map_err(|error| {
        let index = floats.iter().take_while(|float| float.is_finite()).count();
        Fault::new(format!("at index {index}, {error}"))
    })
}
