//! Files as people save them: each form with its right values, or its refusal.

use crate::common::reading::{assert_reads, assert_refuses, column, read, readers, shown};
use proptest::{collection::vec, prelude::*};
use std::io::Read;
use threesum::Number;
use threesum::input::{Column, DecimalMark, Layout, Reader};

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
            ("amount,name\n5,\"a;1\"\n6,\"b\t2;\"\n", "5 6"),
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
            ("[[1, 2], [3, 4]]", None, "Reader::column"),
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

#[test]
fn ambiguity_is_refused_and_flags_settle_it() {
    assert_refuses(
        &Reader::new(),
        "data",
        &[
            ("1,234", Some(1), "DecimalMark::Comma"),
            ("7\n1,234\n5,678\n", Some(2), "DecimalMark::Point"),
            ("name,amount\na,\"1,234\"\n", Some(2), "DecimalMark::Comma"),
            ("name;amount\na;1.234\nb;5\n", Some(2), "DecimalMark::Point"),
            ("1,5\n2,5\n", Some(1), "Layout::List"),
            ("Amount\n123 456\n789 123\n", Some(2), "Layout::Lines"),
            ("123 456.50\n-789 123.25\n", Some(1), "Layout::Lines"),
            ("1 234\n-567\n", Some(1), "Layout::Lines"),
            ("100,200,300\n400,500\n", Some(1), "Layout::List"),
            ("$1,234\n$5,678\n", Some(1), "DecimalMark::Point"),
            ("1,000,2,000", Some(1), "Layout::List"),
            ("1 234\n-567\n12 345\n", Some(1), "Layout::Lines"),
            ("name;amount\na;1,5\nb;2.5\n", Some(3), "mixed"),
            ("id,amount\n1,10\n2,20\n", None, "Reader::column"),
            ("id amount\n1 10\n2 20\n", None, "Reader::column"),
            ("id,amount\n1,10\n2,x\n3,y\n", None, "Reader::column"),
            (
                "name,amount\na,1\n#1042,12.50\n",
                Some(3),
                "Reader::comments(false)",
            ),
        ],
    );
    assert_refuses(
        &Reader::new(),
        "data.CSV",
        &[("1,10,-5\n2,20,-6\n", None, "Reader::column")],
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
            ("name,amount\na,1\n\"b,2\nc,3\n", Some(3), "not closed"),
        ],
    );
    assert_refuses(
        &column("amount"),
        "data",
        &[
            ("", None, "no header row"),
            ("1,3\n2,7\n", None, "no header row"),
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
        &column("amount"),
        "data",
        &[("name,note,amount\na,x,1\nb,2\nc,y,3\n", Some(3), "missing")],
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
fn quotes_lose_no_row() {
    assert_reads(
        &Reader::new(),
        &[
            (
                "size,note,amount\n5\" nail,\"a\nb\",3\n2\" nut,c,4\n",
                "3 4",
            ),
            ("name, amount\na, \"1,234.5\"\nb, 2\n", "1234.5 2"),
            ("name;amount\n \"a;b\" ; \"2,5\" \n", "2.5"),
            ("name,amount\na\u{2028}7,1\nb\u{85}8,2\n", "1 2"),
            ("[{\"name\": \"a\u{2028}b\u{85}\", \"v\": 1}]", "1"),
            ("{\"v\":1}\n", "1"),
        ],
    );
    assert_refuses(
        &Reader::new(),
        "data",
        &[
            ("name,amount\na,\"12\"3\n", Some(2), "quote"),
            ("name,amount\na,1\nb,\"12", Some(3), "not closed"),
        ],
    );
    for ditto in [
        "name,amount\nbolt,1\n\",2\n\",3\nnut,4",
        "name;amount\r\nbolt;1\r\n\";2\r\n\";3\r\nnut;4\r\n",
    ] {
        match Reader::new().read("data", ditto.as_bytes()) {
            Ok(input) => assert_eq!(shown(&input), "1 2 3 4"),
            Err(error) => assert_eq!(error.line(), Some(3), "{error}"),
        }
    }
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
        (
            Reader::new(),
            "2\n7\n9\n",
            "2 7 9",
            "Reader::has_count(true)",
        ),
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
            "1",
            "line 3, `Total 1`, is skipped",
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
    assert_eq!(read(&Reader::new(), "data", reciprocals).list.len(), 19_999);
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

proptest! {
    #![proptest_config(crate::common::seeded(3000))]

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
    fn tables_with_awkward_cells_give_every_value_back(
        rows in vec(("[a-c\"',; \t\n\r#é\u{85}\u{2028}]{0,6}", -99_999..99_999_i64), 1..8),
        delimiter in prop::sample::select(&b",;\t|"[..]),
        style in prop::sample::select(vec![csv::QuoteStyle::Necessary, csv::QuoteStyle::Always, csv::QuoteStyle::NonNumeric]),
        terminator in prop::sample::select(vec![csv::Terminator::CRLF, csv::Terminator::Any(b'\n')]),
        is_amount_first: bool,
    ) {
        let mut writer = csv::WriterBuilder::new().delimiter(delimiter).quote_style(style).terminator(terminator).from_writer(Vec::new());
        let cells = rows.iter().map(|(name, cents)| [name.clone(), formatted(*cents, (",", "."), 0, "")]);
        for mut record in [["name".to_owned(), "amount".to_owned()]].into_iter().chain(cells) {
            record.rotate_left(is_amount_first.into());
            writer.write_record(record)?;
        }
        let text = writer.into_inner()?;
        let expected: Vec<Number> = rows.iter().map(|(_, cents)| format!("{cents}e-2").parse().unwrap()).collect();
        let input = read(&column("amount").comments(false), "data.csv", &text);
        prop_assert_eq!(input.list.iter().collect::<Vec<_>>(), expected, "{:?}", String::from_utf8_lossy(&text));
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
}
