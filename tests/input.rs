//! Files as people save them: each form with its right values, or its refusal.

#![cfg(feature = "input")]

mod common;

use proptest::{collection::vec, prelude::*};
use std::io::Read;
use threesum::Number;
use threesum::input::{Column, DecimalMark, Input, Layout, Reader};

fn shown(input: &Input) -> String {
    input
        .list
        .iter()
        .map(|value| value.to_string())
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn read(reader: &Reader, name: &str, bytes: impl AsRef<[u8]>) -> Input {
    let bytes = bytes.as_ref();
    reader
        .read(name, bytes)
        .unwrap_or_else(|error| panic!("{:?}: {error}", String::from_utf8_lossy(bytes)))
}

#[track_caller]
fn assert_reads(reader: &Reader, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(shown(&read(reader, "data", text)), *expected, "{text:?}");
    }
}

#[track_caller]
fn assert_refuses(reader: &Reader, name: &str, cases: &[(&str, Option<u32>, &str)]) {
    for (text, line, cause) in cases {
        let error = reader
            .read(name, text.as_bytes())
            .map(|input| shown(&input))
            .expect_err(text);
        assert!(
            error.line() == *line
                && error.cause().contains(cause)
                && error.to_string().starts_with(name),
            "{text:?}: {error}"
        );
    }
}

fn column(text: &str) -> Reader {
    Reader::new().column(text.parse().unwrap())
}

#[test]
fn lists() {
    assert_reads(
        &Reader::new(),
        &[
            ("1 -2\t3\n\n  4  \n", "1 -2 3 4"),
            ("1,2,-3", "1 2 -3"),
            ("1,2", "1 2"),
            ("100,200,300", "100 200 300"),
            ("100 200 300", "100 200 300"),
            ("1, 2, 3,\n4, 5\n", "1 2 3 4 5"),
            ("1.5,2.5\n-4,7", "1.5 2.5 -4 7"),
            ("1;2;3", "1 2 3"),
            ("1,5; 2,5; -4", "1.5 2.5 -4"),
            ("\"1\",\"2\",\"-3\"", "1 2 -3"),
            ("1\r2\r\n3\r4\u{1a}", "1 2 3 4"),
            ("# note, \"one\n1 2 # more\n  # 7\n#8\n3 4", "1 2 3 4"),
            ("Values\n1\n2\n", "1 2"),
            ("Report 2024\n\nValue\n5\n2\n", "5 2"),
            ("My numbers below\n1 2 3 4\n5\n", "1 2 3 4 5"),
            ("", ""),
        ],
    );
}

#[test]
fn numbers() {
    assert_reads(
        &Reader::new(),
        &[
            (
                "0.1 .25 3. 1e3 -2.5E-2 1/3 -4/8",
                "0.1 0.25 3 1000 -0.025 1/3 -0.5",
            ),
            ("1.234 5.678", "1.234 5.678"),
            (
                "-9223372036854775808 9223372036854775807 0.5",
                "-9223372036854775808 9223372036854775807 0.5",
            ),
            ("999999999999999999 0.001 7", "999999999999999999 0.001 7"),
            (
                "1234567890123456789012345678901234567890123",
                "1234567890123456789012345678901234567890123",
            ),
            ("+5 −6 7- (12.50) –1", "5 -6 -7 -12.5 -1"),
            ("$1.50 -$2 $-3 ($4) $(5) 6$ US$7", "1.5 -2 -3 -4 -5 6 7"),
            ("12,50 €\n-3,25 €\n", "12.5 -3.25"),
            ("EUR 5\nEUR -7.25\n", "5 -7.25"),
            ("1,234.50\n-12\n1,000,000\n", "1234.5 -12 1000000"),
            ("1.234,5\n7\n2,25\n", "1234.5 7 2.25"),
            ("0,05\n1,25\n", "0.05 1.25"),
            (
                "Amount\n(CHF 1,994.89)\nCHF 8,000,000.00\n",
                "-1994.89 8000000",
            ),
            ("Amount\n-37 574 803.13\n", "-37574803.13"),
            ("1,234.50\n-2,345.75\n", "1234.5 -2345.75"),
            ("1.234,50\n2.345,75\n", "1234.5 2345.75"),
            ("1,234,567\n-2,345,678\n", "1234567 -2345678"),
            ("1,50€\n2,25€\n", "1.5 2.25"),
            ("Amount\n1,5\n2,5\n", "1.5 2.5"),
            ("Amount\n1,234.50\n2,345.75\n", "1234.5 2345.75"),
            ("\"1,234.50\"\n\"12,34,567\"\n", "1234.5 1234567"),
            (
                "1'234.5 1_000 1\u{a0}234 2\u{202f}000",
                "1234.5 1000 1234 2000",
            ),
            ("1 234,50\n-17\n", "1234.5 -17"),
            ("1 000\n2 500\n", "1000 2500"),
        ],
    );
}

#[test]
fn tables() {
    assert_reads(
        &Reader::new(),
        &[
            ("name,amount\na,1\n\"b, \"\"x\"\"\nc\",-2.5\n", "1 -2.5"),
            ("name\tamount\na b\t1,5\nc\t2\n", "1.5 2"),
            ("a,1\nb,2\n", "1 2"),
            (
                "Ledger 2024\n\nName;Betrag\na;1.234,50\nb;-2\n",
                "1234.5 -2",
            ),
            (
                "Ledger,,\nAccount,17\n,,\nDate,Name,Amount\n2024-01-05,a,1\n05.01.2024,b,2\n",
                "1 2",
            ),
            ("sep=|\nname|amount\na|1,5\n", "1.5"),
            ("name amount\na 1\nb 2\n", "1 2"),
            ("# export\nname,amount\na,1\n# b,5\nc,2\n", "1 2"),
            ("name,amount\norder #5,1\nb,2\n", "1 2"),
        ],
    );
    assert_reads(
        &column("AMOUNT"),
        &[
            ("id,Amount\n1,10\n2,20\n", "10 20"),
            ("Amount\nid, amount \n1, 10\n", "10"),
            ("#,amount\n1,10\n", "10"),
            ("amount\n1,234.5\n", "1234.5"),
            ("id   amount\n1    100\n2    200\n", "100 200"),
            ("id,amount\n", ""),
        ],
    );
    assert_reads(
        &column("2"),
        &[
            ("1,10\n2,20\n", "10 20"),
            ("id;x\n1;10\n", "10"),
            ("1 10\n2 20\n", "10 20"),
        ],
    );
    assert_reads(&column("2024"), &[("name,2023,2024\na,1,2\n", "2")]);
    assert_reads(&column("1"), &[("5\n6\n", "5 6"), ("x\n5\n6\n", "5 6")]);
}

#[test]
fn json() {
    assert_reads(
        &Reader::new(),
        &[
            (
                "[0.1, -2, 1e2, 123456789012345678901234567890.5]",
                "0.1 -2 100 123456789012345678901234567890.5",
            ),
            ("[\"1/3\", null, \"$2.50\"]", "1/3 2.5"),
            ("{\"name\": \"x\", \"values\": [1, 2]}", "1 2"),
            ("{\"rows\": [{\"a\": \"x\", \"b\": 1}, {\"b\": 2}]}", "1 2"),
            ("{\"a\": 1}\n{\"a\": 2}\n", "1 2"),
            ("[]", ""),
        ],
    );
    assert_reads(
        &column("b"),
        &[
            ("[{\"a\": 1, \"B\": 2}, {\"a\": 3}]", "2"),
            ("{\"a\": [1], \"b\": [2, 3]}", "2 3"),
        ],
    );
    assert_reads(&column("2"), &[("[[1, 2], [3, 4]]", "2 4")]);
    assert_reads(
        &Reader::new().decimal_mark(DecimalMark::Comma),
        &[("[1.234, \"1.234\"]", "1.234 1234")],
    );
    assert_refuses(
        &Reader::new(),
        "data",
        &[
            ("[1,\n true]", Some(2), "`true`"),
            ("[1,\n 2", Some(2), "invalid JSON"),
            ("[1, [2, 3]]", Some(1), "`[2, 3]`"),
            ("[[1, 2], [3, 4]]", None, "--column"),
            ("[{\"a\": 1, \"a\": 2}]", Some(1), "same name"),
        ],
    );
}

#[test]
fn encodings() {
    let text = "Café;Preis\r\né;1,50 €\r\nü;–2 €\r\n";
    let utf16 = |bom: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{bom}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect::<Vec<u8>>()
    };
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        b"Caf\xe9;Preis\r\n\xe9;1,50 \x80\r\n\xfc;\x962 \x80\r\n".to_vec(),
    ] {
        let input = read(
            &Reader::new().label(Column::Name("CAFÉ".to_owned())),
            "data",
            bytes,
        );
        assert_eq!(
            (
                &shown(&input)[..],
                input.origins.label(1),
                input.origins.line(1)
            ),
            ("1.5 -2", Some("ü"), Some(3))
        );
    }
    assert_eq!(
        shown(&read(
            &Reader::new().encoding("latin2"),
            "data",
            b"5 z\xb3\n"
        )),
        "5"
    );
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
        (npy("|u1", "False", "(2, 2)", &[1, 2, 3, 4]), "--column"),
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

#[test]
fn ambiguity_is_refused_and_flags_settle_it() {
    assert_refuses(
        &Reader::new(),
        "data",
        &[
            ("1,234", Some(1), "--decimal-comma"),
            ("7\n1,234\n5,678\n", Some(2), "--decimal-point"),
            ("name,amount\na,\"1,234\"\n", Some(2), "--decimal-comma"),
            ("name;amount\na;1.234\nb;5\n", Some(2), "--decimal-point"),
            ("1,5\n2,5\n", Some(1), "--layout list"),
            ("Amount\n123 456\n789 123\n", Some(2), "--layout lines"),
            ("123 456.50\n-789 123.25\n", Some(1), "--layout lines"),
            ("1 234\n-567\n", Some(1), "--layout lines"),
            ("100,200,300\n400,500\n", Some(1), "--layout list"),
            ("$1,234\n$5,678\n", Some(1), "--decimal-point"),
            ("1,000,2,000", Some(1), "--layout list"),
            ("1 234\n-567\n12 345\n", Some(1), "--layout lines"),
            ("name;amount\na;1,5\nb;2.5\n", Some(3), "mixed"),
            ("id,amount\n1,10\n2,20\n", None, "--column"),
            ("id amount\n1 10\n2 20\n", None, "--column"),
            ("id,amount\n1,10\n2,x\n3,y\n", None, "--column"),
            ("name,amount\na,1\n#1042,12.50\n", Some(3), "--no-comments"),
        ],
    );
    assert_refuses(
        &Reader::new(),
        "data.CSV",
        &[("1,10,-5\n2,20,-6\n", None, "--column")],
    );
    assert_reads(
        &Reader::new().decimal_mark(DecimalMark::Point),
        &[("1,234\n5,678", "1234 5678")],
    );
    assert_reads(
        &Reader::new().decimal_mark(DecimalMark::Comma),
        &[("1,234\n5.678", "1.234 5678")],
    );
    assert_reads(
        &Reader::new().layout(Layout::List),
        &[("1,234\n5 678", "1 234 5 678")],
    );
    assert_reads(
        &Reader::new().layout(Layout::Lines),
        &[("1 234\n-567", "1234 -567")],
    );
    assert_reads(
        &Reader::new().comments(false),
        &[("name,amount\na,1\n#1042,12.50\n", "1 12.5")],
    );
    assert_reads(
        &Reader::new().skip_lines(1).delimiter(b':'),
        &[("2024 ledger\na:1\nb:2\n", "1 2")],
    );
}

#[test]
fn faults_name_their_line_and_text() {
    assert_refuses(
        &Reader::new(),
        "data",
        &[
            ("1 2\n3 x4\n", Some(2), "`x4` is not a number"),
            ("abc", Some(1), "`abc`"),
            ("x 1 2\n3 4\n", Some(1), "`x`"),
            ("12x\n1\n2\n", Some(1), "`12x`"),
            ("NaN\n1\n2\n", Some(1), "`NaN`"),
            ("1\n#N/A\n2\n", Some(2), "`#N/A`"),
            ("1,2,x,4\n", Some(1), "`x`"),
            ("1\n2\nabc\n", Some(3), "`abc`"),
            ("(-5)", Some(1), "`(-5)`"),
            ("1\n5%\n", Some(2), "`5%`"),
            ("1\n1/0\n", Some(2), "divides by zero"),
            ("1\n\u{1b}[2J\n", Some(2), "`\\u{1b}[2J`"),
            ("name,amount\r\na,1\r\n\r\nb,n/a\r\n", Some(4), "`n/a`"),
            ("name,amount\na,1\nb,1,234.50\nc,2\n", Some(3), "3 cell(s)"),
            ("name,amount\na,1\nb,2\nend\n", Some(4), "missing"),
            ("name,amount\na,1\n\"b,2\nc,3\n", Some(3), "not closed"),
            ("PK\x03\x04", None, "save the sheet as CSV"),
        ],
    );
    assert_refuses(
        &column("3"),
        "data",
        &[
            ("id,amount\n1,10\n2,3\n4,7\n", None, "no column `3`"),
            ("name,amount\na,3\nb,7\n", None, "no column `3`"),
            ("1,3\n2,7\n", None, "no column `3`"),
        ],
    );
    assert_refuses(
        &column("price"),
        "data",
        &[
            ("id,amount\n1,2\n", None, "1 `id`, 2 `amount`"),
            ("price,Price\n1,2\n", None, "several"),
        ],
    );
}

#[test]
fn what_is_skipped_or_doubtful_is_noted() {
    for (reader, text, values, note) in [
        (
            Reader::new(),
            "4\n1 2\n3 5\n",
            "1 2 3 5",
            "taken as the count",
        ),
        (
            Reader::new(),
            "3\n100 200 300\n",
            "100 200 300",
            "taken as the count",
        ),
        (Reader::new(), "2\n7\n9\n", "2 7 9", "--skip-count"),
        (
            Reader::new(),
            "name,amount\na,\nb,1\nc, \n",
            "1",
            "2 empty cells",
        ),
        (Reader::new(), "1,,2", "1 2", "1 empty cell"),
        (
            Reader::new(),
            "name,amount\na,1\nTotal,1\n",
            "1 1",
            "line 3 looks like a total",
        ),
        (Reader::new(), "$1 €2", "1 2", "different currencies"),
        (Reader::new().has_count(true), "2\n7\n9\n", "7 9", ""),
        (Reader::new().has_count(false), "2\n7 9\n", "2 7 9", ""),
        (Reader::new(), "3\n7 9\n", "3 7 9", ""),
    ] {
        let input = read(&reader, "data", text);
        assert_eq!(shown(&input), values);
        assert!(
            input.notes.concat().contains(note) && input.notes.is_empty() == note.is_empty(),
            "{text:?}: {:?}",
            input.notes
        );
    }
    assert_refuses(
        &Reader::new().has_count(true),
        "data",
        &[("3\n7 9\n", Some(1), "not the number of values")],
    );
}

#[test]
fn limits_are_refused_quickly() {
    let reciprocals: String = (1..20_000)
        .map(|denominator| format!("1/{denominator}\n"))
        .collect();
    assert_refuses(
        &Reader::new(),
        "data",
        &[
            ("1\n1e999999999", Some(2), "exponent"),
            (&"9".repeat(2001), Some(1), "digits"),
            (&"[".repeat(100_000), Some(1), "nested"),
        ],
    );
    assert!(
        Reader::new()
            .read("data", reciprocals.as_bytes())
            .unwrap_err()
            .cause()
            .contains("common denominator")
    );
    let endless = Reader::new()
        .read("data", b"1\n".chain(std::io::repeat(b'7')))
        .unwrap_err();
    assert!(
        endless.line() == Some(2) && endless.cause().contains("without a separator"),
        "{endless}"
    );
}

/// Cents, as a ledger in this style would write them.
fn formatted(cents: i64, (group, point): (&str, &str), sign: usize, currency: &str) -> String {
    let digits = (cents.unsigned_abs() / 100).to_string().into_bytes();
    let groups: Vec<&str> = digits
        .rchunks(3)
        .rev()
        .map(|group| std::str::from_utf8(group).unwrap())
        .collect();
    let amount = format!(
        "{currency}{}{point}{:02}",
        groups.join(group),
        cents.unsigned_abs() % 100
    );
    if cents >= 0 {
        amount
    } else {
        [
            format!("-{amount}"),
            format!("−{amount}"),
            format!("{amount}-"),
            format!("({amount})"),
        ][sign]
            .clone()
    }
}

fn readers() -> impl Strategy<Value = Reader> {
    prop::sample::select(vec![
        Reader::new(),
        column("2"),
        column("a").label(Column::Number(1)),
        Reader::new().layout(Layout::Lines).has_count(true),
    ])
}

proptest! {
    #![proptest_config(common::seeded(3000))]

    #[test]
    fn formatted_numbers_read_back_exactly(
        cents in vec((any::<i64>(), 0..64_u32).prop_map(|(cents, shift)| cents >> shift), 1..8),
        marks in prop::sample::select(vec![("", "."), (",", "."), ("'", "."), (" ", "."), ("", ","), (".", ","), (" ", ","), ("\u{a0}", ",")]),
        sign in 0..4_usize,
        currency in prop::sample::select(vec!["", "$", "€ ", "CHF "]),
        row in prop::sample::select(vec!["{}", "\"{}\"", "x;{}", "x\t{}", "\"{}\",x"]),
    ) {
        let cells = ["Amount".to_owned()].into_iter().chain(cents.iter().map(|&cents| formatted(cents, marks, sign, currency)));
        let text: String = cells.map(|cell| row.replace("{}", &cell) + "\n").collect();
        let expected: Vec<Number> = cents.iter().map(|cents| format!("{cents}e-2").parse().unwrap()).collect();
        prop_assert_eq!(read(&Reader::new(), "data", &text).list.iter().collect::<Vec<_>>(), expected, "{:?}", text);
    }

    #[test]
    fn any_bytes_give_values_with_lines_or_an_error(
        reader in readers(),
        bytes in prop_oneof![
            vec(any::<u8>(), 0..60),
            "([0-9]{1,4}|[-+.,;|/ \t\n\r\"#()$€−\u{a0}\u{feff}aeE\\[\\]{}:]|sep=|null){0,30}".prop_map(String::into_bytes),
        ],
    ) {
        match reader.read("data.csv", &bytes[..]) {
            Ok(input) => prop_assert!((0..input.list.len()).all(|position| input.origins.line(position).is_some())),
            Err(error) => prop_assert!(!error.cause().is_empty() && !error.cause().contains(char::is_control), "{}", error),
        }
    }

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
