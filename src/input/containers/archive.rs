//! Compressed files, unpacked within a limit: gzip, and the ZIP archives that `.npz` files and most
//! workbooks are.

use super::decode;
use crate::error::excerpt;
use crate::input::columns::choose_sheet;
use crate::input::error::{Fault, Result};
use crate::input::options::Reader;
use crate::message::{Message, message};
use flate2::read::MultiGzDecoder;
use std::io::{Cursor, Read};
use zip::ZipArchive;

/// The most bytes that are unpacked. A small file can unpack to a thousand times its size.
const MAX_UNPACKED: u64 = 1 << 30;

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

pub(crate) fn gunzip(bytes: &[u8]) -> Result<Vec<u8>> {
    // The last four bytes are the unpacked size, unless the file is cut off. Gzip shrinks no file by more than a factor
    // of 1032.
    let announced = bytes
        .last_chunk()
        .map_or(0, |size| u32::from_le_bytes(*size).into());
    if announced > MAX_UNPACKED && announced / 1032 <= bytes.len() as u64 {
        return Err(Fault::new(format!(
            "the file is cut off, or unpacks to more than the limit of {} MiB",
            MAX_UNPACKED >> 20
        )));
    }
    within_limit(MultiGzDecoder::new(bytes))
}

fn within_limit(packed: impl Read) -> Result<Vec<u8>> {
    let unpacked = decode::bytes(packed.take(MAX_UNPACKED + 1), damaged)?;
    if unpacked.len() as u64 > MAX_UNPACKED {
        Err(too_large(MAX_UNPACKED))
    } else {
        Ok(unpacked)
    }
}

pub(crate) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    pub names: Vec<String>,
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut names = Vec::new();
        for place in 0..zip.len() {
            let part = zip.by_index_raw(place).map_err(damaged)?;
            if part.encrypted() {
                return Err(Fault::new(
                    "this archive is protected by a password; unpack it",
                ));
            }
            names.push(part.name().map_err(damaged)?.into_owned());
        }
        Ok(Archive { zip, names })
    }

    /// Unpacks the file at index `place`, unless its size and the bytes already `used` together exceed `limit`.
    pub fn unpack(&mut self, place: usize, used: u64, limit: u64) -> Result<Vec<u8>> {
        let part = self.zip.by_index(place).map_err(damaged)?;
        let room = limit - used;
        let mut bytes = Vec::new();
        // The size that the archive announces for the file may be false.
        if part.size() > room
            || part
                .take(room + 1)
                .read_to_end(&mut bytes)
                .map_err(damaged)? as u64
                > room
        {
            return Err(too_large(limit));
        }
        Ok(bytes)
    }

    /// The wanted array, if this is an `.npz` file.
    pub fn array(&mut self, reader: &Reader, notes: &mut Vec<Message>) -> Result<Option<Vec<u8>>> {
        let arrays: Option<Vec<&str>> = self
            .names
            .iter()
            .map(|name| name.strip_suffix(".npy"))
            .collect();
        let Some(arrays) = arrays.filter(|arrays| !arrays.is_empty()) else {
            return Ok(None);
        };
        let all = Vec::from_iter(0..arrays.len());
        let place = choose_sheet(&arrays, "array", reader, (&all, ""), notes)?;
        self.unpack(place, 0, MAX_UNPACKED).map(Some)
    }

    /// The name and the bytes of the archive's only file. Folders do not count, nor do the files that macOS adds.
    pub fn only_file(&mut self, notes: &mut Vec<Message>) -> Result<(String, Vec<u8>)> {
        let is_file = |name: &str| {
            !(name.ends_with('/') || name.starts_with("__MACOSX/") || name.ends_with(".DS_Store"))
        };
        let files =
            Vec::from_iter((0..self.names.len()).filter(|&place| is_file(&self.names[place])));
        if self
            .names
            .iter()
            .any(|name| name.ends_with("Index/Document.iwa"))
        {
            return Err(Fault::new(
                "this is a document of Apple's Numbers, which is not read; export it as Excel or CSV",
            ));
        }
        let [place] = files[..] else {
            let unless = if cfg!(feature = "workbooks") {
                ""
            } else {
                ", or a workbook, which needs the Cargo feature `workbooks`"
            };
            return Err(Fault::new(format!(
                "this is a zip archive of {} files{unless}; unpack the one to read",
                files.len()
            )));
        };
        let name = self.names[place].clone();
        notes.push(message![
            "reading `",
            excerpt(&name),
            "`, the only file in the archive"
        ]);
        let part = self.zip.by_index(place).map_err(damaged)?;
        if part.size() > MAX_UNPACKED {
            return Err(too_large(MAX_UNPACKED));
        }
        Ok((name, within_limit(part)?))
    }
}
