//! From a stream to text with `\n` line ends, within the limits on size.

use super::foreign;
use super::npy;
use crate::input::error::{Fault, Result, line_after};
use crate::input::options::Reader;
use crate::message::{Message, Remedy, message};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{self, Read};

const MAX_BYTES: usize = 2 << 30;
/// The input is read in pieces of this size, and each must hold a separator.
const PIECE: usize = 1 << 20;

/// Line ends that few programs write. In a table or in JSON they may as well be part of a text.
pub(crate) const RARE_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

/// Leading bytes of the binary formats that are read.
pub(crate) const GZIP: &[u8] = b"\x1f\x8b";
pub(crate) const ZIP: &[u8] = b"PK\x03\x04";
pub(crate) const OLD_WORKBOOK: &[u8] = b"\xd0\xcf\x11\xe0";

/// Like `str::contains`, but several times faster over a whole file.
pub(crate) fn has_byte(text: &str, ascii: u8) -> bool {
    memchr::memchr(ascii, text.as_bytes()).is_some()
}

pub(crate) fn bytes(mut source: impl Read, failed: fn(io::Error) -> Fault) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    loop {
        let start = bytes.len();
        let length = source
            .by_ref()
            .take(PIECE as u64)
            .read_to_end(&mut bytes)
            .map_err(failed)?;
        foreign::check_signature(&bytes)?;
        if bytes.len() > MAX_BYTES {
            return Err(Fault::new("the input is larger than the limit of 2 GiB"));
        }
        if length < PIECE {
            return Ok(bytes);
        }
        if ![npy::MAGIC, GZIP, ZIP, OLD_WORKBOOK]
            .iter()
            .any(|magic| bytes.starts_with(magic))
            && !bytes[start..]
                .iter()
                .any(|byte| b"\n\r\t ,;|".contains(byte))
        {
            foreign::check_text(&String::from_utf8_lossy(&bytes[..PIECE]), true)?;
            return Err(Fault::at(
                line_after(&bytes),
                "more than 1 MiB without a separator is past the limit for one value",
            ));
        }
    }
}

/// UTF-16 without a byte-order mark shows in its digits, whose every other byte is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = &bytes.as_chunks::<2>().0[..(bytes.len() / 2).min(512)];
    let is_mostly_zero =
        |half: usize| 2 * units.iter().filter(|unit| unit[half] == 0).count() > units.len();
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, half)| is_mostly_zero(half))
        .map(|(encoding, _)| encoding)
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<String> {
    let (text, has_errors) = encoding.decode_with_bom_removal(bytes);
    if has_errors {
        foreign::check_text(&text, false)?;
        let before = text.split('\u{fffd}').next().unwrap_or_default();
        let cause = message![
            format!(
                "the text is not valid {}; name its encoding with ",
                encoding.name()
            ),
            Remedy::Encoding
        ];
        return Err(Fault::at(line_after(before.as_bytes()), cause));
    }
    Ok(text.into_owned())
}

pub(crate) fn decode(bytes: Vec<u8>, reader: &Reader, notes: &mut Vec<Message>) -> Result<String> {
    let unknown = |label: &String| {
        Fault::new(message![
            Remedy::Encoding,
            format!(": `{}` is no known encoding", label.escape_debug())
        ])
    };
    let named = reader
        .encoding
        .as_ref()
        .map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label)));
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let mut is_unicode = true;
    let mut text = match marked
        .or(named.transpose()?)
        .or_else(|| unmarked_utf16(&bytes))
    {
        Some(encoding) => decode_as(encoding, &bytes)?,
        None => String::from_utf8(bytes).or_else(|invalid| {
            is_unicode = false;
            notes.push(message![
                "the text is not UTF-8, so it is read as Windows-1252; ",
                Remedy::Encoding,
                " names another"
            ]);
            decode_as(WINDOWS_1252, invalid.as_bytes())
        })?,
    };
    if has_byte(&text, b'\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if !text.is_ascii() {
        if !text.trim_end().contains('\n') && !text.trim_start().starts_with(['[', '{']) {
            text = text.replace(RARE_LINE_ENDS, "\n");
        }
        // Joined files carry byte-order marks at the starts of lines.
        text = text.replace("\n\u{feff}", "\n");
    }
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    let skipped: Vec<&str> = text.split_inclusive('\n').take(reader.skip_lines).collect();
    let (length, blank) = (
        skipped.iter().map(|line| line.len()).sum::<usize>(),
        "\n".repeat(skipped.len()),
    );
    text.replace_range(..length, &blank);
    foreign::check_text(&text, is_unicode)?;
    Ok(text)
}
