//! Names the kinds of file that are not read, and says what to save them as.

use crate::input::error::{Fault, Result};

const AS_CSV: &str = "save the table as CSV";
const AS_NPY: &str = "save the values as CSV or .npy";
const UNPACK: &str = "unpack it, or pack it with gzip or zip";
const AS_WORKBOOK: &str = "open it in a spreadsheet program and save it as .xlsx or CSV";

/// Each entry has an offset, the bytes at that offset, the kind of file that they identify, and advice for the user.
const SIGNATURES: &[(usize, &[u8], &str, &str)] = &[
    (0, b"PAR1\x15", "a Parquet file", AS_CSV),
    (0, b"ARROW1\0", "an Arrow or Feather file", AS_CSV),
    (0, b"FEA1\0", "an Arrow or Feather file", AS_CSV),
    (
        0,
        b"\xff\xff\xff\xff",
        "an Arrow stream, or other binary data",
        AS_CSV,
    ),
    (0, b"SQLite format 3\0", "an SQLite database", AS_CSV),
    (0, b"MATLAB 5.0 MAT", "a MATLAB file", AS_NPY),
    (0, b"MATLAB 7.3 MAT", "a MATLAB file", AS_NPY),
    (0, b"\x89HDF", "an HDF5 file", AS_NPY),
    (4, b"1AY&SY", "compressed with bzip2", UNPACK),
    (0, b"\xfd7zXZ\0", "compressed with xz", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (0, b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (0, b"Rar!\x1a", "a RAR archive", UNPACK),
    (257, b"ustar\0", "a tar archive", "unpack it"),
    (257, b"ustar  \0", "a tar archive", "unpack it"),
    (
        0,
        b"\x09\0\x04\0",
        "an Excel 2 file in raw BIFF2",
        AS_WORKBOOK,
    ),
    (
        0,
        b"\x09\0\x06\0",
        "an Excel 2 file in raw BIFF2",
        AS_WORKBOOK,
    ),
    (
        0,
        b"\x09\x02\x06\0",
        "an Excel 3 file in raw BIFF3",
        AS_WORKBOOK,
    ),
    (
        0,
        b"\x09\x04\x06\0",
        "an Excel 4 file in raw BIFF4",
        AS_WORKBOOK,
    ),
    (
        0,
        b"\x09\x08\x08\0",
        "an Excel 5 file in raw BIFF5",
        AS_WORKBOOK,
    ),
    (
        0,
        b"\x09\x08\x10\0",
        "an Excel 97 file in raw BIFF8",
        AS_WORKBOOK,
    ),
    (0, b"%PDF", "a PDF", "save the values as text or CSV"),
    (0, b"{\\rtf", "rich text", "save it as plain text"),
    (0, b"\xff\xfe\0\0", "UTF-32", "save it as UTF-8"),
    (0, b"\0\0\xfe\xff", "UTF-32", "save it as UTF-8"),
];

/// How many bytes at the start of a text are examined.
const HEAD: usize = 4096;

fn refusal(kind: &str, advice: &str) -> Fault {
    Fault::new(format!("this is {kind}, which is not read; {advice}"))
}

pub(crate) fn check_signature(bytes: &[u8]) -> Result {
    let is_there = |(start, signature, ..): &&(usize, &[u8], &str, &str)| {
        bytes
            .get(*start..)
            .is_some_and(|rest| rest.starts_with(signature))
    };
    SIGNATURES
        .iter()
        .find(is_there)
        .map_or(Ok(()), |(.., kind, advice)| Err(refusal(kind, advice)))
}

/// Refuses markup and binary data. `is_unicode` is false if the bytes were not UTF-8 and were read as Windows-1252 for
/// that reason.
pub(crate) fn check_text(text: &str, is_unicode: bool) -> Result {
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let head = text[..text.floor_char_boundary(HEAD)].to_lowercase();
    // A label may hold a stray control character or two. The escape character is not counted, since terminal colours
    // use it.
    let controls = head
        .bytes()
        .filter(|byte| matches!(byte, 0..=8 | 14..=26 | 28..=30))
        .count();
    let is_suspect = !is_unicode || head.contains('\0');
    if controls * if is_suspect { 100 } else { 4 } > head.len() {
        return Err(refusal(
            "binary data",
            "save the values as text, CSV or .npy",
        ));
    }
    let starts = |starts: &[&str]| starts.iter().any(|start| head.starts_with(start));
    let has_tag =
        |tags: &[&str]| head.starts_with('<') && tags.iter().any(|tag| head.contains(tag));
    if starts(&["ofxheader"]) || has_tag(&["<?ofx", "<ofx>"]) {
        Err(refusal("an OFX statement", "download the statement as CSV"))
    } else if has_tag(&["<workbook", "mso-application"]) {
        Err(refusal("an XML spreadsheet workbook", AS_WORKBOOK))
    } else if starts(&["mime-version:"])
        || has_tag(&["<html", "<!doctype html", "<table>", "<table "])
    {
        Err(refusal("HTML, whatever its name says", AS_WORKBOOK))
    } else if starts(&["<?xml"]) || (head.starts_with('<') && head.contains("</")) {
        Err(refusal("XML, perhaps a spreadsheet workbook", AS_CSV))
    } else {
        Ok(())
    }
}
