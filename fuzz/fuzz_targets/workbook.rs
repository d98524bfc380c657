//! The workbook readers on any parts. They are packed here, since a fuzzer cannot guess a checksum.
//! The first byte chooses the format, the second the options, and `@@` separates the parts.

#![no_main]

use libfuzzer_sys::fuzz_target;
use std::io::{Cursor, Write};
use threesum::input::{Column, Layout, Reader};
use zip::{ZipWriter, write::SimpleFileOptions};

const LINKS: &[u8] = b"<Relationships><Relationship Id='r' Target='sheet'/></Relationships>";

fn zipped(names: &[&str], mut bytes: &[u8]) -> Option<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, part: &[u8]| {
        zip.start_file(name, SimpleFileOptions::default()).ok()?;
        zip.write_all(part).ok()
    };
    add(
        &format!("xl/_rels/{}.rels", names[0].trim_start_matches("xl/")),
        LINKS,
    )?;
    for name in names {
        let end = bytes
            .windows(2)
            .position(|pair| pair == b"@@")
            .unwrap_or(bytes.len());
        add(name, &bytes[..end])?;
        bytes = bytes.get(end + 2..).unwrap_or_default();
    }
    Some(zip.finish().ok()?.into_inner())
}

fn compound(records: &[u8]) -> Option<Vec<u8>> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).ok()?;
    file.create_stream("Workbook")
        .ok()?
        .write_all(records)
        .ok()?;
    Some(file.into_inner().into_inner())
}

fuzz_target!(|data: &[u8]| {
    let &[format, options, ref parts @ ..] = data else {
        return;
    };
    let file = match format % 4 {
        0 => zipped(
            &[
                "xl/workbook.xml",
                "xl/sheet",
                "xl/styles.xml",
                "xl/sharedStrings.xml",
            ],
            parts,
        ),
        1 => zipped(
            &[
                "xl/workbook.bin",
                "xl/sheet",
                "xl/styles.bin",
                "xl/sharedStrings.bin",
            ],
            parts,
        ),
        2 => zipped(&["content.xml"], parts),
        _ => compound(parts),
    };
    // Within these cells, even a sheet of repeats is read quickly.
    let reader = Reader::new().cells("A1:Z200".parse().unwrap());
    let reader = reader
        .as_shown(options & 1 != 0)
        .skip_hidden(options & 2 != 0);
    let reader = match options / 4 % 4 {
        0 => reader.column(Column::Name("B".to_owned())),
        1 => reader.layout(Layout::List),
        2 => reader.label(Column::Number(1)).keep_rows(true),
        _ => reader,
    };
    if let Ok(input) = reader.read("a", &file.expect("writing to memory succeeds")[..]) {
        assert!(
            (0..input.list.len())
                .map(|position| input.origins.line(position))
                .is_sorted()
        );
    }
});
