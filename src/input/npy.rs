//! NumPy's `.npy` files: vectors, and single columns of matrices.

use super::cell::Value;
use super::columns::Columns;
use super::error::{Fault, Result};
use super::options::Reader;
use super::values::{Builder, Input, MAX_VALUES, Origins, too_many};
use crate::error::{Error, excerpt};
use crate::number::Number;
use npyz::{DType, NpyFile, NpyHeader, Order, TypeChar};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// An array of plain numbers has a header of about a hundred bytes, with two pairs of brackets.
const MAX_HEADER: usize = 4096;
const MAX_BRACKETS: usize = 2;

const NOT_PLAIN: &str =
    "only NumPy arrays of integers, float32 or float64, in one or two dimensions, are read";

/// The parser recurses and multiplies without limits, so it sees only small, flat headers.
fn check_header(bytes: &[u8]) -> Result {
    let (length, start) = match bytes[MAGIC.len()..] {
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
    if digits > 18 { Err(too_many()) } else { Ok(()) }
}

pub(super) fn read(bytes: &[u8], reader: &Reader) -> Result<Input> {
    check_header(bytes)?;
    let damaged = |error: std::io::Error| {
        Fault::new(format!(
            "damaged NumPy file: {}",
            excerpt(&error.to_string())
        ))
    };
    let mut data = bytes;
    let header = NpyHeader::from_reader(&mut data).map_err(damaged)?;
    let (DType::Plain(kind), [] | [_] | [_, _]) = (header.dtype(), header.shape()) else {
        return Err(Fault::new(NOT_PLAIN));
    };
    if reader.label.is_some() || reader.has_count == Some(true) {
        return Err(Fault::new("a NumPy file has no labels and no count line"));
    }
    let (rows, width) = match *header.shape() {
        [rows, width] if rows != 1 || reader.column.is_some() => (rows as usize, width as usize),
        _ => (header.len() as usize, 1),
    };
    if rows.max(width) > MAX_VALUES {
        return Err(too_many());
    }
    let column = match &reader.column {
        Some(wanted) => Columns(vec![String::new(); width.min(data.len() + 1)]).find(wanted)?,
        None if width > 1 => {
            return Err(Fault::new(format!(
                "the array has {width} columns; choose one with --column"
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
            let mut builder = Builder::default();
            let items = NpyFile::with_header(header, data)
                .data::<$type>()
                .map_err(|_| Fault::new(NOT_PLAIN))?;
            for (index, item) in items.skip(first).step_by(step).take(rows).enumerate() {
                let value = $convert(item.map_err(damaged)?.into());
                builder.push(
                    value.map_err(|error| Fault::new(format!("at index {index}, {error}")))?,
                )?;
            }
            builder.finish()?
        }};
    }
    let list = match (kind.type_char(), kind.size_field()) {
        (TypeChar::Int, 1) => values!(i8, integer),
        (TypeChar::Int, 2) => values!(i16, integer),
        (TypeChar::Int, 4) => values!(i32, integer),
        (TypeChar::Int, 8) => values!(i64, integer),
        (TypeChar::Uint, 1) => values!(u8, integer),
        (TypeChar::Uint, 2) => values!(u16, integer),
        (TypeChar::Uint, 4) => values!(u32, integer),
        (TypeChar::Uint, 8) => values!(u64, integer),
        (TypeChar::Float, 4) => values!(f32, float),
        (TypeChar::Float, 8) => values!(f64, float),
        _ => return Err(Fault::new(NOT_PLAIN)),
    };
    let note = "floats are taken at their exact binary values, so 0.1 + 0.2 is not 0.3; --tolerance allows for that";
    let notes = (!list.denominator.is_one())
        .then(|| note.to_owned())
        .into_iter()
        .collect();
    Ok(Input {
        list,
        origins: Origins::default(),
        notes,
    })
}

fn integer(value: i128) -> std::result::Result<Value, Error> {
    Ok(i64::try_from(value).map_or_else(
        |_| Value::Long(value.into()),
        |mantissa| Value::Short {
            mantissa,
            places: 0,
        },
    ))
}

fn float(value: f64) -> std::result::Result<Value, Error> {
    Number::try_from(value).map(Value::Long)
}
