//! What workbooks show and hide, where their table is, and their limits.

use crate::common::reading::{column, read, shown};
use crate::containers::{refusal, zip};
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};
use std::io::{Cursor, Write};
use threesum::input::{Input, Layout, Reader};

fn book(edit: impl FnOnce(&mut Workbook)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    edit(&mut workbook);
    workbook.save_to_buffer().unwrap()
}

/// Names, and beside them `amounts` in their formats, after `edit`.
fn ledger(amounts: &[(f64, &str)], edit: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    book(|workbook| {
        let sheet = workbook.add_worksheet();
        sheet.write_row(0, 0, ["Name", "Amount"]).unwrap();
        for (row, &(amount, format)) in (1..).zip(amounts) {
            sheet.write(row, 0, format!("item {row}")).unwrap();
            sheet
                .write_with_format(row, 1, amount, &Format::new().set_num_format(format))
                .unwrap();
        }
        edit(sheet);
    })
}

const PLAIN: [(f64, &str); 3] = [(1.0, "0"), (2.0, "0"), (4.0, "0")];

fn warnings(input: &Input) -> Vec<&String> {
    input
        .notes
        .iter()
        .filter(|note| note.starts_with("warning"))
        .collect()
}

#[test]
fn a_display_that_means_something_else_is_warned_of_once_and_can_be_followed() {
    const ACCOUNTING: &str = r#"_("$"* #,##0.00_);_("$"* \(#,##0.00\);_("$"* "-"??_);_(@_)"#;
    for (amounts, displayed, warning) in [
        (
            &[(1.5, "0.00"), (1234.567, "#,##0.00"), (-0.126, "0.00")][..],
            "1.5 1234.57 -0.13",
            "line 3: cells hold more digits",
        ),
        (&[(0.12345, "0.0%")], "0.123", "more digits"),
        (&[(12.5, r#"0.00" (€)""#)], "12.5", ""),
        (&[(12.5, r#""A-"0.0"#)], "12.5", ""),
        (
            &[(12.5, r#"-0.00 "EUR""#), (3.0, r#"\(0.00" EUR"\)"#)],
            "-12.5 -3",
            "holds the signs",
        ),
        (&[(12.5, r#"-0.00 "kg""#)], "-12.5", "holds the signs"),
        // Halves round away from zero in decimal, though each of these floats is a little less.
        (
            &[
                (1.005, "0.00"),
                (-10.075, "#,##0.00"),
                (0.285, "0%"),
                (1.45, "0.0E+0"),
                (1_005_000.0, "0.00,,"),
                (14_450.0, "##0.0E+0"),
            ],
            "1.01 -10.08 0.29 1.5 1.01 14500",
            "`1.01` is read as 1.005",
        ),
        (
            &[(0.3, "# ?/4"), (3.143, "# ?/?")],
            "0.25 22/7",
            "more digits",
        ),
        (
            &[
                (1200.0, r##"#,##0",-""##),
                (35.0, r#"0"/-""#),
                (8.0, r"0.\-"),
                (9.0, r#"0".--""#),
            ],
            "1200 35 8 9",
            "",
        ),
        (&[(5.0, r"0.00\-"), (6.0, r"\(0\)")], "-5 -6", "signs"),
        (&[(12.5, r#"0.0"%""#), (37.0, r"0\%")], "12.5 37", ""),
        (&[(1.26, r#""FY24 "0.0" m2""#)], "1.3", "more digits"),
        (
            &[
                (10.004, r##"[=0]"-";#,##0.00"##),
                (0.0, r##"[=0]"-";#,##0.00"##),
                (-1.26, "0.00;0.0"),
                (-1.26, "[>=1]0;0.0"),
                (100.6, "[>=100]0;[<0]0.0;0.00"),
                (9.126, "[>=100]0;[<0]0.0;0.00"),
            ],
            "10 0 -1.3 -1.3 101 9.13",
            "more digits",
        ),
        (
            &[(7.0, r#"0" Cr""#), (9.0, r#"0.00" Dr""#)],
            "7 -9",
            "line 3: the cells' format holds the signs",
        ),
        (
            &[
                (5.0, r#"0.00 "Dr";0.00 "Cr""#),
                (-6.0, r#"0.00 "Dr";0.00 "Cr""#),
            ],
            "-5 6",
            "signs",
        ),
        (
            &[(5.0, "[$€-407] 0.00"), (6.0, "0.00 MXN")],
            "5 6",
            "line 3: the cells show different currencies",
        ),
        (
            &[(1234.5, ACCOUNTING), (-6.0, ACCOUNTING), (0.0, ACCOUNTING)],
            "1234.5 -6 0",
            "",
        ),
        (
            &[(1.5, "#,##0.00 USD"), (-2.0, "#,##0.00 USD")],
            "1.5 -2",
            "",
        ),
        (
            &[
                (-3.0, "0;[Red]0"),
                (0.25, "0%"),
                (2.5, "# ?/?"),
                (1200.0, "0.0E+00"),
                (0.1 + 0.2, "0.00"),
            ],
            "-3 0.25 2.5 1200 0.3",
            "",
        ),
        (
            &[(8.0, r#"0.00;0.00" CR""#), (-5.0, r#"0.00;0.00" CR""#)],
            "8 -5",
            "",
        ),
        (
            &[(1.23456, r#"General" kg""#), (123_456_789.0, "000-00-0000")],
            "1.23456 123456789",
            "",
        ),
    ] {
        let bytes = ledger(amounts, |_| ());
        let input = read(&Reader::new(), "data", &bytes);
        let stored = input
            .list
            .iter()
            .zip(amounts)
            .all(|(value, (amount, _))| (value.to_f64() - amount).abs() < 1e-9);
        assert!(stored && input.list.len() == amounts.len(), "{amounts:?}");
        let warned = warnings(&input);
        assert!(
            warned.len() == usize::from(!warning.is_empty())
                && warned.iter().all(|note| note.contains(warning)),
            "{warned:?}"
        );
        assert_eq!(
            shown(&read(&Reader::new().as_shown(true), "data", &bytes)),
            displayed
        );
    }
}

#[test]
fn a_format_that_is_not_followed_is_warned_of() {
    let bytes = ledger(&[(0.0, r#"0;-0;"-""#), (1234.0, r#"0"."00"#)], |_| ());
    let input = read(&Reader::new().as_shown(true), "data", &bytes);
    assert!(shown(&input) == "0 1234" && warnings(&input)[0].contains("line 3: the cell's format"));
}

#[test]
fn hidden_rows_are_warned_of_or_skipped() {
    let bytes = ledger(&PLAIN, |sheet| drop(sheet.set_row_hidden(2)));
    assert!(warnings(&read(&Reader::new(), "data", &bytes))[0].contains("line 3"));
    let input = read(&Reader::new().skip_hidden(true), "data", &bytes);
    assert_eq!(
        (shown(&input), warnings(&input).len()),
        ("1 4".to_owned(), 0)
    );
}

#[test]
fn a_value_under_a_merge_is_warned_of_or_left_out() {
    let xlsx = parts(
        "",
        "<row><c><v>1</v></c></row><row><c><v>2</v></c></row><row><c><v>4</v></c></row>",
        "<mergeCell ref='A1:B2'/><mergeCell ref='B3:C9'/>",
    );
    let cell = |kind, more, value| ods_row("", &format!("<t:{kind} {more} o:value='{value}'/>"));
    let ods = ods(&(cell("table-cell", "t:number-rows-spanned='2'", 1)
        + &cell("covered-table-cell", "", 2)
        + &cell("table-cell", "", 4)));
    let number = |row: u8, value: f64| {
        (
            0x203,
            [&[row, 0, 0, 0, 0, 0][..], &value.to_le_bytes()].concat(),
        )
    };
    let xls = xls(
        &[],
        &[
            number(0, 1.0),
            number(1, 2.0),
            number(2, 4.0),
            (0xe5, vec![1, 0, 0, 0, 1, 0, 0, 0, 0, 0]),
        ],
    );
    for bytes in [xlsx, ods, xls] {
        let input = read(&Reader::new(), "data", &bytes);
        assert!(shown(&input) == "1 2 4" && warnings(&input)[0].contains("line 2: a merged cell"));
        let input = read(&Reader::new().as_shown(true), "data", &bytes);
        assert!(shown(&input) == "1 4" && warnings(&input).is_empty());
    }
}

/// An `.xlsx` file with these styles, these rows, and more after the rows.
fn parts(styles: &str, rows: &str, more: &str) -> Vec<u8> {
    zip(&[
        (
            "xl/workbook.xml",
            b"<workbook><sheet name='S' id='r'/></workbook>",
        ),
        (
            "xl/_rels/workbook.xml.rels",
            b"<Relationships><Relationship Id='r' Target='sheet.xml'/></Relationships>",
        ),
        (
            "xl/styles.xml",
            format!("<cellXfs>{styles}</cellXfs>").as_bytes(),
        ),
        (
            "xl/sheet.xml",
            format!("<w><sheetData>{rows}</sheetData>{more}</w>").as_bytes(),
        ),
    ])
}

#[test]
fn of_alternate_content_only_the_fallback_counts() {
    let either = |choice: &str, fallback: &str| {
        format!(
            "<mc:AlternateContent><mc:Choice>{choice}</mc:Choice><mc:Fallback>{fallback}</mc:Fallback></mc:AlternateContent>"
        )
    };
    let styles = either("<xf numFmtId='14'/>", "<xf numFmtId='14'/>") + "<xf numFmtId='2'/>";
    let rows = format!(
        "<row><c s='0'><v>46083</v></c>{}</row>",
        either("<c s='1'><v>7</v></c>", "<c s='1'><v>1200</v></c>")
    );
    let input = read(
        &Reader::new().label("1".parse().unwrap()),
        "data",
        parts(&styles, &rows, ""),
    );
    assert_eq!(
        (&*shown(&input), input.origins.label(0)),
        ("1200", Some("2026-03-02"))
    );
}

#[test]
fn an_open_document_has_failed_formulas_and_signs_that_are_only_text() {
    let cell = |value, text| {
        ods(&ods_row(
            "",
            &format!(
                "<t:table-cell t:formula='of:=x' o:value='{value}'><x:p>{text}</x:p></t:table-cell>"
            ),
        ))
    };
    for error in ["#DIV/0!", "#N/A", "Err:502"] {
        let bytes = ods(&(ods_row("", "<t:table-cell o:value='5'/>")
            + &ods_row(
                "",
                &format!(
                    "<t:table-cell t:formula='of:=x' o:value='0'><x:p>{error}</x:p></t:table-cell>"
                ),
            )));
        assert!(refusal(&Reader::new(), &bytes).contains(&format!("line 2: `{error}`")));
    }
    for (value, text, expected) in [
        ("7", "###", "7"),
        ("12.5", "12.5%", "12.5"),
        ("0.125", "12.5%", "0.125"),
        ("0.5", "1%", "1"),
        ("0.005", "1%", "0.01"),
        ("1200", "1.200,- €", "1200"),
    ] {
        assert_eq!(
            shown(&read(
                &Reader::new().as_shown(true),
                "data",
                cell(value, text)
            )),
            expected
        );
    }
}

#[test]
fn an_old_workbook_may_continue_its_texts_with_no_characters() {
    let table = |texts: &[u8]| (0xfc, [&[0; 8], texts].concat());
    let more = |bytes: &[u8]| (0x3c, bytes.to_vec());
    let cells = [0, 1].map(|row| (0xfd, vec![row, 0, 0, 0, 0, 0, row, 0, 0, 0]));
    for texts in [
        vec![
            table(b"\x02\0\x001"),
            more(b"\0"),
            more(b"\x012\0\x01\0\x007"),
        ],
        vec![table(b"\x02\0\x0012"), more(b"\0"), more(b"\x01\0\x007")],
        vec![table(b"\x02\0\x0012\x01\0\x007"), more(b"\x01")],
        vec![table(b"\x02\0\0"), more(b""), more(b"\x0012\x01\0\x007")],
    ] {
        assert_eq!(
            shown(&read(&Reader::new(), "data", xls(&texts, &cells))),
            "12 7"
        );
    }
}

#[test]
fn formulas_that_were_never_calculated_are_no_values() {
    let with = |row, column, name: &str, result: &str| {
        ledger(&PLAIN, |sheet| {
            sheet
                .write(row, 0, name)
                .unwrap()
                .write_formula(row, column, Formula::new("=B2*2").set_result(result))
                .unwrap();
        })
    };
    for bytes in [
        with(2, 1, "x", ""),
        with(4, 1, "x", ""),
        with(2, 2, "x", ""),
    ] {
        assert!(refusal(&Reader::new(), &bytes).contains("without being calculated"));
    }
    assert_eq!(
        shown(&read(&Reader::new(), "data", with(2, 1, "x", "9"))),
        "1 9 4"
    );
    assert_eq!(
        shown(&read(&Reader::new(), "data", with(4, 1, "Total", ""))),
        "1 2 4"
    );
    assert_eq!(
        shown(&read(&column("amount"), "data", with(2, 2, "x", ""))),
        "1 2 4"
    );
}

#[test]
fn the_table_is_found_by_its_column_its_cells_or_its_letter() {
    let sheets = book(|workbook| {
        workbook
            .add_worksheet()
            .write_column(0, 0, ["Read me", "first"])
            .unwrap();
        workbook
            .add_worksheet()
            .write(0, 0, "Paid")
            .unwrap()
            .write_column(1, 0, [5, 6])
            .unwrap();
        workbook
            .add_worksheet()
            .set_hidden(true)
            .write(0, 0, "Paid")
            .unwrap()
            .write(1, 0, 7)
            .unwrap();
    });
    assert_eq!(shown(&read(&column("paid"), "data", &sheets)), "5 6");
    assert!(refusal(&Reader::new(), &sheets).contains("Reader::sheet"));

    let stacked = ledger(&PLAIN, |sheet| {
        drop(
            sheet
                .write_row(6, 0, ["Payer", "Paid"])
                .unwrap()
                .write(7, 0, "x")
                .unwrap()
                .write(7, 1, 9),
        )
    });
    assert!(refusal(&column("Amount"), &stacked).contains("Reader::cells"));
    for (cells, expected) in [
        ("A1:B4", "1 2 4"),
        ("a7:$B$20", "9"),
        ("3:4", "2 4"),
        ("B2:B3", "1 2"),
    ] {
        assert_eq!(
            shown(&read(
                &Reader::new().cells(cells.parse().unwrap()),
                "data",
                &stacked
            )),
            expected
        );
    }

    let wide = ledger(&PLAIN, |sheet| {
        drop(
            sheet
                .write(2, 0, "E")
                .unwrap()
                .write(0, 4, "Tax")
                .unwrap()
                .write_column(1, 4, [7, 8, 9]),
        )
    });
    for (reader, expected) in [
        (column("E"), "7 8 9"),
        (column("5"), "7 8 9"),
        (Reader::new().layout(Layout::List), "1 7 2 8 4 9"),
    ] {
        assert_eq!(shown(&read(&reader, "data", &wide)), expected);
    }
}

#[test]
fn times_and_dates_are_labels() {
    let bytes = ledger(
        &[
            (9.5 / 24.0, "h:mm AM/PM"),
            (46_085.5, "d mmm yyyy"),
            (1.5, "[h]:mm"),
        ],
        |sheet| {
            drop(
                sheet
                    .write(0, 2, "N")
                    .unwrap()
                    .write_column(1, 2, [1, 2, 3]),
            )
        },
    );
    let input = read(
        &Reader::new().label("Amount".parse().unwrap()),
        "data",
        bytes,
    );
    assert_eq!(
        [0, 1, 2].map(|position| input.origins.label(position)),
        ["09:30", "2026-03-04", "1.5 days"].map(Some)
    );
}

fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        "<o:document-content><o:spreadsheet><t:table t:name='S'>{rows}</t:table></o:spreadsheet></o:document-content>"
    );
    zip(&[("content.xml", content.as_bytes())])
}

fn ods_row(attributes: &str, cells: &str) -> String {
    format!("<t:table-row {attributes}>{cells}</t:table-row>")
}

#[test]
fn an_open_document_says_what_it_shows() {
    let cell = |value, text| {
        format!(
            "<t:table-cell o:value='{value}'><o:annotation><x:p>7</x:p></o:annotation><x:p>{text}</x:p></t:table-cell>"
        )
    };
    let bytes = ods(&(ods_row("", &cell("1234.567", "1.234,57 €"))
        + &ods_row("t:visibility='filter'", &cell("-2", "-2,00 €"))));
    let input = read(&Reader::new(), "data", &bytes);
    assert_eq!(
        (shown(&input), warnings(&input).len()),
        ("1234.567 -2".to_owned(), 2)
    );
    assert_eq!(
        shown(&read(
            &Reader::new().as_shown(true).skip_hidden(true),
            "data",
            &bytes
        )),
        "1234.57"
    );
    assert!(
        refusal(
            &Reader::new(),
            &ods(&ods_row("", "<t:table-cell t:formula='of:=1'/>"))
        )
        .contains("calculated")
    );
}

/// An `.xls` file with these records for the whole book, and one sheet that has those.
fn xls(shared: &[(u16, Vec<u8>)], sheet: &[(u16, Vec<u8>)]) -> Vec<u8> {
    let bytes = |records: &[(u16, Vec<u8>)]| {
        Vec::from_iter(records.iter().flat_map(|(kind, data)| {
            [
                &kind.to_le_bytes()[..],
                &(data.len() as u16).to_le_bytes(),
                data,
            ]
            .concat()
        }))
    };
    let (beginning, end) = ((0x809, vec![0, 6, 0, 0]), (0x0a, vec![]));
    let start = 25 + bytes(shared).len() as u8;
    let listed = (0x85, vec![start, 0, 0, 0, 0, 0, 1, 0, b'S']);
    let globals = bytes(
        &[
            &[beginning.clone(), listed],
            shared,
            std::slice::from_ref(&end),
        ]
        .concat(),
    );
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook")
        .unwrap()
        .write_all(&[globals, bytes(&[beginning]), bytes(sheet), bytes(&[end])].concat())
        .unwrap();
    file.into_inner().into_inner()
}

#[test]
fn an_old_workbook_has_far_cells_hidden_rows_placeholders_and_passwords() {
    let cell = |kind, row: u16, column: u16, value: [u8; 8]| {
        (
            kind,
            [
                &row.to_le_bytes()[..],
                &column.to_le_bytes(),
                &[0, 0],
                &value,
            ]
            .concat(),
        )
    };
    let number = |row, column, value: f64| cell(0x203, row, column, value.to_le_bytes());
    let hidden = (
        0x208,
        vec![1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x20, 0, 0, 0],
    );
    let far = xls(
        &[],
        &[
            hidden,
            number(0, 0, 1.5),
            number(1, 0, 2.0),
            number(65535, 255, 3.0),
        ],
    );
    assert_eq!(
        shown(&read(
            &Reader::new().layout(Layout::List).skip_hidden(true),
            "data",
            far
        )),
        "1.5 3"
    );
    let placeholder = cell(0x06, 1, 0, [3, 0, 0, 0, 0, 0, 0xff, 0xff]);
    assert!(
        refusal(&Reader::new(), &xls(&[], &[number(0, 0, 1.0), placeholder]))
            .contains("line 2: the formulas")
    );
    assert!(refusal(&Reader::new(), &xls(&[(0x2f, vec![])], &[])).contains("password"));
}

#[test]
fn a_binary_workbook_is_read() {
    let text = |text: &str| {
        [
            (text.len() as u32).to_le_bytes().to_vec(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ]
        .concat()
    };
    let sheet = [vec![0; 8], text("r"), text("S")].concat();
    let workbook = [vec![0x9c, 1, sheet.len() as u8], sheet].concat();
    let row = |row: u8, value: f64| {
        [
            &[0, 4, row, 0, 0, 0, 5, 16][..],
            &[0; 8],
            &value.to_le_bytes(),
        ]
        .concat()
    };
    let links = b"<Relationships><Relationship Id='r' Target='sheets/s.bin'/></Relationships>";
    let bytes = zip(&[
        ("xl/workbook.bin", &workbook),
        ("xl/_rels/workbook.bin.rels", links),
        ("xl/sheets/s.bin", &[row(0, 2.5), row(1, -7.0)].concat()),
    ]);
    assert_eq!(shown(&read(&Reader::new(), "data", bytes)), "2.5 -7");
}

#[test]
fn small_files_that_stand_for_huge_sheets_are_read_or_refused_before_they_are_spelled_out() {
    let repeated = ods(&ods_row(
        "t:number-rows-repeated='1000000'",
        "<t:table-cell o:value='1' t:number-columns-repeated='900'/>",
    ));
    assert!(refusal(&Reader::new(), &repeated).contains("limit"));
    assert_eq!(
        shown(&read(
            &Reader::new().cells("B2:B3".parse().unwrap()),
            "data",
            repeated
        )),
        "1 1"
    );

    let long = format!(
        "<t:table-cell><x:p>{}</x:p></t:table-cell><t:table-cell o:value='1'/>",
        "a".repeat(30_000)
    );
    assert!(
        refusal(
            &Reader::new(),
            &ods(&ods_row("t:number-rows-repeated='100000'", &long))
        )
        .contains("Reader::cells")
    );

    let stray = book(|workbook| {
        drop(
            workbook
                .add_worksheet()
                .write_column(0, 0, 1..=4000)
                .unwrap()
                .write(0, 16_383, "x"),
        )
    });
    let input = read(&Reader::new(), "data", stray);
    assert_eq!((input.list.len(), input.columns.len()), (4000, 2));
}
