//! Compressed files, unpacked within a limit: gzip, and the ZIP archives that `.npz` files and most
//! workbooks are.

use super::columns::choose_sheet;
use super::error::{Fault, Result};
use super::options::Reader;
use super::values::Input;
use super::{decode, npy};
use flate2::read::MultiGzDecoder;
use std::io::{self, Cursor, Read};
use zip::ZipArchive;

/// A small file can unpack to a thousand times its size.
const MAX_UNPACKED: u64 = 1 << 30;
/// A workbook's cells take several times the memory of their text.
const MAX_WORKBOOK: u64 = 256 << 20;

fn too_large(limit: u64) -> Fault {
    Fault::new(format!(
        "the file unpacks to more than the limit of {} MiB",
        limit >> 20
    ))
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!(
        "the compressed file is damaged or cut off: {error}"
    ))
}

pub(super) fn gunzip(bytes: &[u8]) -> Result<Vec<u8>> {
    // The last four bytes are the size, unless the file is cut off. No file shrinks more than this.
    let announced = bytes
        .last_chunk()
        .map_or(0, |size| u32::from_le_bytes(*size).into());
    if announced > MAX_UNPACKED && announced / 1032 <= bytes.len() as u64 {
        return Err(Fault::new(format!(
            "the file is cut off, or unpacks to more than the limit of {} MiB",
            MAX_UNPACKED >> 20
        )));
    }
    let unpacked = decode::bytes(MultiGzDecoder::new(bytes).take(MAX_UNPACKED + 1), damaged)?;
    if unpacked.len() as u64 > MAX_UNPACKED {
        Err(too_large(MAX_UNPACKED))
    } else {
        Ok(unpacked)
    }
}

/// The array of an `.npz` file; `None` for a workbook that is within the limit.
pub(super) fn read_zip(
    bytes: &[u8],
    reader: &Reader,
    notes: &mut Vec<String>,
) -> Result<Option<Input>> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut names = Vec::new();
    for place in 0..zip.len() {
        names.push(
            zip.by_index_raw(place)
                .map_err(damaged)?
                .name()
                .map_err(damaged)?
                .into_owned(),
        );
    }
    let arrays: Option<Vec<&str>> = names.iter().map(|name| name.strip_suffix(".npy")).collect();
    let Some(arrays) = arrays.filter(|arrays| !arrays.is_empty()) else {
        // The announced sizes may lie, so each part is unpacked once to be measured.
        let mut room = MAX_WORKBOOK;
        for place in 0..zip.len() {
            let part = zip.by_index(place).map_err(damaged)?;
            let size = if part.size() > room {
                part.size()
            } else {
                io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?
            };
            room = room
                .checked_sub(size)
                .ok_or_else(|| too_large(MAX_WORKBOOK))?;
        }
        return Ok(None);
    };
    let array = zip
        .by_index(choose_sheet(&arrays, "array", reader, &|_| true, notes)?)
        .map_err(damaged)?;
    let mut unpacked = Vec::new();
    if array.size() > MAX_UNPACKED
        || array
            .take(MAX_UNPACKED + 1)
            .read_to_end(&mut unpacked)
            .map_err(damaged)? as u64
            > MAX_UNPACKED
    {
        return Err(too_large(MAX_UNPACKED));
    }
    npy::read(&unpacked, reader).map(Some)
}
