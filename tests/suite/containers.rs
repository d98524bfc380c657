//! Binary files: NumPy arrays, compressed files and workbooks.

use crate::common::reading::{column, read, readers, shown};
use flate2::{Compression, write::GzEncoder};
use proptest::{collection::vec, prelude::*};
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};
use std::io::{Cursor, Write};
use threesum::input::Reader;
use zip::{ZipWriter, write::SimpleFileOptions};

#[track_caller]
pub fn refusal(reader: &Reader, bytes: &[u8]) -> String {
    reader
        .read("data", bytes)
        .map(|input| shown(&input))
        .unwrap_err()
        .to_string()
}

fn sheet(name: &str) -> Reader {
    Reader::new().sheet(name.parse().unwrap())
}

fn npy(descr: &str, fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '{descr}', 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
    [
        b"\x93NUMPY\x01\x00",
        &(header.len() as u16).to_le_bytes()[..],
        header.as_bytes(),
        data,
    ]
    .concat()
}

#[test]
fn numpy_arrays() {
    let plain = Reader::new();
    for (reader, bytes, expected) in [
        (
            &plain,
            npy(
                "<i8",
                "False",
                "(2,)",
                [i64::MIN, 5].map(i64::to_le_bytes).as_flattened(),
            ),
            "-9223372036854775808 5",
        ),
        (
            &plain,
            npy(">i2", "False", "(1, 2)", &[255, 254, 1, 0]),
            "-2 256",
        ),
        (
            &plain,
            npy("<u8", "False", "(1,)", &[255; 8]),
            "18446744073709551615",
        ),
        (
            &plain,
            npy("<f4", "False", "(1,)", &0.1_f32.to_le_bytes()),
            "0.100000001490116119384765625",
        ),
        (
            &plain,
            npy("<f8", "False", "()", &(-0.5_f64).to_le_bytes()),
            "-0.5",
        ),
        (
            &plain,
            npy("<f2", "False", "(2,)", &[0x00, 0x3e, 0x01, 0x80]),
            "1.5 -0.000000059604644775390625",
        ),
        (&plain, npy("|u1", "False", "(3L,)", &[1, 2, 3]), "1 2 3"),
        (&column("5"), npy("|u1", "False", "(0, 5)", &[]), ""),
        (
            &column("2"),
            npy("|u1", "False", "(2, 2)", &[1, 2, 3, 4]),
            "2 4",
        ),
        (
            &column("2"),
            npy("|u1", "True", "(2, 2)", &[1, 2, 3, 4]),
            "3 4",
        ),
    ] {
        assert_eq!(shown(&read(reader, "data", bytes)), expected);
    }
    for (bytes, cause) in [
        (
            npy("<f8", "False", "(1,)", &f64::NAN.to_le_bytes()),
            "index 0",
        ),
        (npy("|u1", "False", "(3,)", &[1, 2]), "announces 3 bytes"),
        (
            npy("|u1", "False", "(2, 2)", &[1, 2, 3, 4]),
            "Reader::column",
        ),
        (npy("<c16", "False", "(1,)", &[0; 16]), "only NumPy arrays"),
        (
            npy("<i8", "False", "(99999999999, 99999999999)", &[]),
            "limit",
        ),
    ] {
        let error = plain.read("data", &bytes[..]).unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn zip(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn gzip_holds_any_other_format() {
    let (plain, table) = (Reader::new(), gzip(b"name;amount\na;1,50\nb;-2\n"));
    assert_eq!(shown(&read(&plain, "data.csv.gz", &table)), "1.5 -2");
    assert_eq!(
        shown(&read(&plain, "data", [gzip(b"7\n"), gzip(b"8\n")].concat())),
        "7 8"
    );
    assert_eq!(
        shown(&read(
            &plain,
            "data",
            gzip(&npy("|u1", "False", "(2,)", &[4, 5]))
        )),
        "4 5"
    );
    assert!(refusal(&plain, &table[..table.len() - 9]).contains("cut off"));
    assert!(refusal(&plain, &gzip(b"1\nx\n")).contains("line 2"));
}

#[test]
fn npz_arrays_are_chosen_by_name_or_number() {
    let [a, b] = [[1, 2], [3, 4]].map(|values| npy("|u1", "False", "(2,)", &values));
    assert_eq!(
        shown(&read(&Reader::new(), "data", zip(&[("arr_0.npy", &a)]))),
        "1 2"
    );
    let both = zip(&[("a.npy", &a), ("b.npy", &b)]);
    for name in ["b", "2"] {
        assert_eq!(shown(&read(&sheet(name), "data", &both)), "3 4");
    }
    assert!(refusal(&Reader::new(), &both).contains("Reader::sheet"));
    assert!(refusal(&sheet("c"), &both).contains("`b`"));
}

#[test]
fn announced_sizes_past_the_limits_are_refused_unread() {
    let mut archive = zip(&[("a.npy", &[0; 100])]);
    let entry = archive
        .windows(4)
        .position(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    archive[entry + 24..entry + 28].copy_from_slice(&(3_u32 << 30).to_le_bytes());
    assert!(refusal(&Reader::new(), &archive).contains("limit of 1024 MiB"));
    let name = archive[entry..]
        .windows(5)
        .position(|bytes| bytes == b"a.npy")
        .unwrap();
    archive[entry + name..][..5].copy_from_slice(b"a.csv");
    assert!(refusal(&Reader::new(), &archive).contains("limit of 1024 MiB"));
    assert!(refusal(&Reader::new(), b"PK\x03\x04").contains("damaged"));
}

/// A ledger of dates, names and amounts, after `edit`.
fn xlsx(edit: impl FnOnce(&mut Worksheet)) -> Workbook {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("Ledger").unwrap();
    sheet.write_row(1, 1, ["Date", "Name", "Amount"]).unwrap();
    for (row, amount) in (2..).zip([89.99, 0.1 + 0.2, -1250.0]) {
        let date = ExcelDateTime::from_ymd(2026, 3, row as u8).unwrap();
        sheet
            .write_with_format(row, 1, &date, &Format::new().set_num_format("yyyy-mm-dd"))
            .unwrap();
        sheet
            .write(row, 2, format!("item {row}"))
            .unwrap()
            .write(row, 3, amount)
            .unwrap();
    }
    edit(sheet);
    workbook
}

#[test]
fn a_workbook_number_has_fifteen_digits() {
    let ledger = xlsx(|sheet| drop(sheet.write(5, 3, "1,000.50")))
        .save_to_buffer()
        .unwrap();
    let input = read(
        &Reader::new().label("date".parse().unwrap()),
        "data",
        &ledger,
    );
    assert_eq!(shown(&input), "89.99 0.3 -1250 1000.5");
    assert_eq!(
        (input.origins.line(0), input.origins.label(0)),
        (Some(3), Some("2026-03-02"))
    );
    assert!(refusal(&column("Date"), &ledger).contains("line 3"));
}

#[test]
fn an_error_cell_is_an_error() {
    let broken =
        xlsx(|sheet| drop(sheet.write_formula(3, 3, Formula::new("=1/0").set_result("#DIV/0!"))))
            .save_to_buffer();
    let refusal = refusal(&Reader::new(), &broken.unwrap());
    assert!(
        refusal.contains("line 4") && refusal.contains("#DIV/0!"),
        "{refusal}"
    );
}

#[test]
fn several_sheets_need_a_choice() {
    let mut workbook = xlsx(|_| ());
    workbook.add_worksheet();
    assert_eq!(
        read(&Reader::new(), "data", workbook.save_to_buffer().unwrap())
            .list
            .len(),
        3
    );
    workbook
        .add_worksheet()
        .set_name("More")
        .unwrap()
        .write_column(0, 0, [5, 6])
        .unwrap();
    let bytes = workbook.save_to_buffer().unwrap();
    assert!(refusal(&Reader::new(), &bytes).contains("Reader::sheet"));
    for name in ["more", "3"] {
        assert_eq!(shown(&read(&sheet(name), "data", &bytes)), "5 6");
    }
}

#[test]
fn older_and_open_workbooks_read_the_same() {
    // The same ledger as `xlsx`, saved by the Python packages xlwt and odfpy.
    for bytes in [
        &include_bytes!("../data/ledger.xls")[..],
        include_bytes!("../data/ledger.ods"),
    ] {
        assert_eq!(
            shown(&read(&Reader::new(), "data", bytes)),
            "89.99 0.3 -1250"
        );
        assert!(refusal(&Reader::new(), &bytes[..bytes.len() / 2]).starts_with("data: "));
    }
}

proptest! {
    #![proptest_config(crate::common::seeded(3000))]

    #[test]
    fn a_damaged_numpy_file_gives_no_more_values_than_it_holds(reader in readers(), edits in vec((6..90_usize, any::<u8>()), 1..3), length in 6..200_usize) {
        let mut bytes = npy("<i4", "False", "(3, 2)", &[7; 24]);
        for (place, byte) in edits {
            bytes[place] = if byte > 127 { b"0123456789(), 'ufUSV"[usize::from(byte) % 20] } else { byte };
        }
        bytes.truncate(length);
        prop_assert!(reader.read("data", &bytes[..]).map_or(0, |input| input.list.len()) <= 24);
    }
}

#[test]
fn a_zip_of_one_file_is_that_file() {
    let workbook = xlsx(|_| ()).save_to_buffer().unwrap();
    for (parts, expected) in [
        (
            &[
                ("data/a.csv", &b"x,y\nk,1.5\nl,2\n"[..]),
                ("__MACOSX/data/._a.csv", b"\0"),
            ][..],
            "1.5 2",
        ),
        (&[("a.xlsx", &workbook[..])], "89.99 0.3 -1250"),
    ] {
        assert_eq!(shown(&read(&Reader::new(), "data", zip(parts))), expected);
    }
    assert!(refusal(&Reader::new(), &zip(&[("a", b"1"), ("b", b"2")])).contains("2 files"));
    let numbers = zip(&[("Index/Document.iwa", b"1"), ("preview.jpg", b"2")]);
    assert!(refusal(&Reader::new(), &numbers).contains("Numbers, which is not read; export"));
    let nested = (0..5).fold(b"1".to_vec(), |inner, _| zip(&[("a", &inner)]));
    assert!(refusal(&Reader::new(), &nested).contains("too many times"));
}

#[test]
fn what_is_not_read_is_named_and_never_printed() {
    let tar = [&[b'a'; 257][..], b"ustar\0", &[0; 250]].concat();
    let html: Vec<u8> = "\u{feff}<HTML><table><tr><td>1"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let noise: Vec<u8> = (0..300_u32)
        .map(|place| (place * place * 37 % 251) as u8)
        .collect();
    for (bytes, name) in [
        (&b"PAR1\x15\x04 12"[..], "Parquet"),
        (b"ARROW1\0\0", "Arrow"),
        (b"MATLAB 5.0 MAT-file, Platform", "MATLAB"),
        (b"BZh91AY&SY 1", "bzip2"),
        (b"\xfd7zXZ\0", "xz"),
        (b"\x28\xb5\x2f\xfd", "zstd"),
        (&tar, "tar"),
        (b"%PDF-1.7", "PDF"),
        (b"\x09\0\x04\0\x02\0\x10\0", "BIFF2"),
        (b"\x09\x02\x06\0\0\0\x10\0", "BIFF3"),
        (b"\x09\x04\x06\0\0\0\x10\0", "BIFF4"),
        (b"\r\n<table border=1><tr><td>1</td>", "HTML"),
        (&html, "HTML"),
        (b"OFXHEADER:100\nDATA:OFXSGML", "OFX"),
        (b"<?xml version='1.0'?><?OFX ?>", "OFX"),
        (b"<rows><a>1</a></rows>", "XML"),
        (
            &zip(&[
                ("content.xml", b"x"),
                ("META-INF/manifest.xml", b"<encryption-data/>"),
            ]),
            "password",
        ),
        (&[0; 64], "binary"),
        (b"#\0\x01\x02\x03", "binary"),
        (&noise, "binary"),
    ] {
        for bytes in [bytes.to_vec(), gzip(bytes)] {
            let refusal = refusal(&Reader::new(), &bytes);
            assert!(
                refusal.contains(name) && !refusal.contains('`'),
                "{refusal}"
            );
        }
    }
    assert_eq!(shown(&read(&column("PAR1"), "data", "PAR1,x\n4,5\n")), "4");
}
