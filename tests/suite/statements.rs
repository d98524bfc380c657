//! Text that holds more than values: totals, footers, signs, first lines and pasted code.

use crate::common::reading::{assert_notes, assert_reads, assert_refuses, column, read};
use threesum::input::{Reader, Totals, read_number};

#[test]
fn a_total_is_skipped_only_where_the_sum_proves_it() {
    assert_notes(
        &Reader::new(),
        &[
            (
                "item,cost\na,3\nb,4\nGRAND TOTAL,7\n",
                "3 4",
                "line 4, `GRAND TOTAL 7`, is skipped",
            ),
            (
                "Posten;Betrag\na;1,50\nb;2\nZwischensumme;3,50\nc;5\nGesamt;8,50\n",
                "1.5 2 5",
                "line 6",
            ),
            (
                "poste\tmontant\nTotal général\t9\na\t4\nb\t5\n",
                "4 5",
                "line 2",
            ),
            ("品名,金額\na,3\nb,4\n合計,7\n", "3 4", "is skipped"),
            (
                "item,cost\na,3\nb,4\nTotal:,8\n",
                "3 4 8",
                "warning: line 4",
            ),
            (
                "item,cost\na,3\nb,4\nc,5\n,12\n",
                "3 4 5 12",
                "Totals::Skip",
            ),
            ("shop,cost\na,3\nTotal Wine,4\nb,5\n", "3 4 5", ""),
            ("item,cost\na,3\nb,4\nc,7\n", "3 4 7", ""),
        ],
    );
}

#[test]
fn balances_are_kept_with_a_warning_until_settled() {
    let text = "Text;Betrag\nAnfangssaldo;100,00\na;-20,00\nb;5,00\nBalance c/f;85,00\n";
    assert_notes(
        &Reader::new(),
        &[
            (text, "100 -20 5 85", "warning: line 2"),
            (text, "100 -20 5 85", "warning: line 5"),
        ],
    );
    assert_notes(
        &Reader::new().totals(Totals::Skip),
        &[(text, "-20 5", "skipped as a balance")],
    );
    assert_notes(
        &Reader::new().totals(Totals::Keep),
        &[
            (text, "100 -20 5 85", ""),
            ("a,b\nx,1\nTotal,1\n", "1 1", ""),
        ],
    );
}

#[test]
fn rows_without_a_value_are_skipped_with_a_note() {
    assert_notes(
        &Reader::new(),
        &[
            (
                "name;sum\na;1\nNAME;SUM\nb;2\n",
                "1 2",
                "line 3, `NAME SUM`, is skipped as a repeat",
            ),
            (
                "day,name,amount\nx,a,1\ncontinued text\ny,b,2\n",
                "1 2",
                "line 3",
            ),
            ("name,amount\na,1\nb,2\nSeite 1 von 2\n", "1 2", "line 4"),
            (
                "name,amount\na,1\nb,2\n\nPrinted by,the office\n",
                "1 2",
                "footer",
            ),
            (
                "name,amount\na,1\nGrocer 30.00\nb,2\n",
                "1 2",
                "warning: line 3",
            ),
        ],
    );
    assert_refuses(
        &Reader::new(),
        "data",
        &[
            ("name,amount\na,1\nb,2\nc,pending\n", Some(4), "`pending`"),
            ("name,amount\na,1\n\nb,pending\nc,2\n", Some(4), "`pending`"),
        ],
    );
}

#[test]
fn signs_kept_elsewhere() {
    assert_notes(
        &Reader::new(),
        &[
            (
                "name,amount\na,12.50 Dr\nb,3.00CR\nc,\"1,000.00 dr\"\n",
                "-12.5 3 -1000",
                "negative",
            ),
            (
                "Betrag;S/H\n10,00;S\n4,00;H\n",
                "10 4",
                "Reader::sign_column",
            ),
            (
                "type,amount\nDEBIT,1\nCredit,2\n",
                "1 2",
                "Reader::sign_column",
            ),
            ("name,amount\na,1\nb,–\nc,2\n", "1 2", "1 empty cell"),
        ],
    );
    let signed = Reader::new().sign_column("kind".parse().unwrap());
    assert_reads(
        &signed,
        &[
            ("kind;x\nAf;1,5\nBij;2\n", "-1.5 2"),
            ("x,kind\n1,-\n2,+\n3,withdrawal\n", "-1 2 -3"),
        ],
    );
    assert_refuses(
        &signed,
        "data",
        &[("kind,x\ndebit,1\nmaybe,2\n", Some(3), "`maybe`")],
    );
    let difference = column("in").minus_column("out".parse().unwrap());
    assert_reads(
        &difference,
        &[
            ("in,out\n5,\n,2.50\n-,-\n7,1\n", "5 -2.5 6"),
            ("out;in\n1.000;\n;2,50\n", "-1000 2.5"),
        ],
    );
    assert_refuses(
        &difference,
        "data",
        &[("in,out\n5,\n6,x\n", Some(3), "`x`")],
    );
}

#[test]
fn a_first_line_that_describes_the_rest_is_pointed_out() {
    assert_notes(
        &Reader::new(),
        &[
            ("3 10\n2 3 5\n", "3 10 2 3 5", "a count and a target"),
            ("-7 4\n1\n2\n3\n5\n", "-7 4 1 2 3 5", "a count and a target"),
            ("3 2\n1 2 9\n4 5 6\n", "3 2 1 2 9 4 5 6", "shape"),
            ("2\n1 2 9\n4 5 6\n", "2 1 2 9 4 5 6", "a count of the rows"),
            ("0\n1.5\n-2.25\n", "0 1.5 -2.25", "pandas"),
            ("0\n15\n-2\n", "0 15 -2", ""),
            ("1 2\n3 4\n5 6\n", "1 2 3 4 5 6", ""),
        ],
    );
    assert_notes(
        &column("2"),
        &[("2\n1 2 9\n4 5 6\n", "2 5", "count of the rows")],
    );
}

#[test]
fn pasted_arrays() {
    for text in [
        "xs = [1, -2.5, 30,]",
        "xs: list[float] = (1, -2.5, 30)  # prices",
        "array([ 1. , -2.5,\n       30. ], dtype=float32)",
        "[ 1.  -2.5 30. ]",
        "[np.float64(1.0), np.float64(-2.5), np.int64(30)]",
        "[Decimal('1'), Decimal('-2.5'), Decimal('30')]",
        "x <- c(1L, -2.5, 30)",
        "[1]  1.0 -2.5\n[3] 30.0\n",
        "v = [1; -2.5; 30];",
        "double[] a = new double[] {1d, -2.5f, 30L};",
        "static const double a[3] = { 1, -2.5, 30 }; // three",
        "```python\nxs = [1, -2.5, 30]\n```\n",
        "~~~\n1 -2.5 30\n~~~",
        "amount\n=\"1\"\n=\"-2.50\"\n\"=\"\"30\"\"\"\n",
    ] {
        assert_reads(&Reader::new(), &[(text, "1 -2.5 30")]);
    }
    for text in [
        "array([0, 1, 2, ..., 997, 998, 999])",
        "xs = range(1, 9)",
        "xs = [1, 2 + 3]",
        "a = [1]\nb = [2]\n",
        "int a[] = {010, 2};",
    ] {
        assert!(
            Reader::new().read("data", text.as_bytes()).is_err(),
            "{text}"
        );
    }
}

#[test]
fn an_argument_is_read_in_the_style_of_the_file() {
    let [points, commas, plain] =
        ["1.50 2", "a;b\nx;1,50\n", "1 2"].map(|text| read(&Reader::new(), "data", text));
    for (text, input, expected) in [
        ("$1,290.15", &points, Some("1290.15")),
        ("(1'000.50)", &points, Some("-1000.5")),
        ("1,234", &points, Some("1234")),
        ("12,5", &points, None),
        ("1,234", &commas, Some("1.234")),
        ("1.234", &commas, Some("1234")),
        ("−1 234,50 €", &commas, Some("-1234.5")),
        ("12.5", &commas, Some("12.5")),
        ("1,234", &plain, None),
        ("1.234", &plain, Some("1.234")),
        ("1/3", &plain, Some("1/3")),
    ] {
        let number = read_number("target", text, &[input]).ok();
        assert_eq!(
            number.map(|number| number.to_string()).as_deref(),
            expected,
            "{text}"
        );
    }
}

#[test]
fn mixed_fractions_are_one_number_where_the_lines_show_it() {
    crate::common::reading::assert_notes(
        &Reader::new(),
        &[
            ("23 1/2\n11 3/4\n", "23.5 11.75", "mixed fraction"),
            (
                "Cut length\n12\n-1 1/8\n7/8\n",
                "12 -1.125 0.875",
                "mixed fraction",
            ),
            ("1 1/2, 2 1/4, 3", "1.5 2.25 3", "mixed fraction"),
            ("part,cups\nflour,2 1/2\nmilk,3/4\n", "2.5 0.75", ""),
            ("23 1/2 11 3/4", "23 0.5 11 0.75", "read as two numbers"),
            ("1 1/2 -3/2\n4 5/4\n", "1 0.5 -1.5 4 1.25", ""),
        ],
    );
}

#[test]
fn dates_are_read_in_the_order_that_their_column_shows() {
    use threesum::input::{DateOrder, read_dates};
    let days = |cells: &[&str], order| {
        let rows: String = cells.iter().map(|cell| format!("{cell};1\n")).collect();
        let input = Reader::new()
            .date("day".parse().unwrap())
            .read("data", format!("day;amount\n{rows}").as_bytes())
            .unwrap();
        // From the last day of 2025.
        read_dates("data", &input, order)
            .map(|days| Vec::from_iter(days.iter().map(|day| day.map(|day| day - 739_616))))
    };
    for (cells, expected) in [
        (
            &[
                "2026-02-01",
                "2026/2/1 08:00",
                "20260201",
                "1 Feb 2026",
                "01-Feb-26",
                "February 1, 2026",
            ][..],
            &[32; 6][..],
        ),
        (&["01/02/2026", "13.01.26"], &[32, 13]),
        (&["02/01/2026 9:30 PM", "1-13-2026"], &[32, 13]),
        (&["01/01/2026"], &[1]),
        (
            &["14/03/26", "15/03/26", "16/03/26", "31/12/25"],
            &[73, 74, 75, 0],
        ),
        (&["03/14/26"], &[73]),
        (
            &[
                "14 Sept 2026",
                "14SEP2026:09:30:00",
                "14. September 2026",
                "14 sept. 2026",
                "14 wrz 26",
            ],
            &[257; 5],
        ),
        (
            &[
                "14MAR2026",
                "14th March 2026",
                "Saturday, March 14, 2026",
                "14. März 2026",
                "2026年3月14日",
                "14\u{a0}mars\u{202f}2026",
                "sáb., 14 de marzo de 2026",
                "14 mrt 2026",
                "14 марта 2026 г.",
                "2026. március 14.",
                "March 14th, 2026 9:30 PM",
            ],
            &[73; 11],
        ),
        (
            &[
                "mar. 14 avril 2026",
                "1er juin 2026",
                "1. červen 2026",
                "1. červenec 2026",
            ],
            &[104, 152, 152, 182],
        ),
    ] {
        assert_eq!(
            days(cells, None).unwrap(),
            Vec::from_iter(expected.iter().copied().map(Some))
        );
    }
    assert_eq!(
        days(&["01/02/2026", ""], Some(DateOrder::MonthFirst)).unwrap(),
        [Some(2), None]
    );
    for cells in [
        &["26/03/02", "26/03/14", "26/03/20"][..],
        &["26/03/14"],
        &["25/12/30", "26/01/14"],
    ] {
        let remedies = Vec::from_iter(days(cells, None).unwrap_err().message().remedies());
        assert_eq!(
            remedies,
            [threesum::Remedy::DayFirst, threesum::Remedy::YearFirst]
        );
    }
    assert_eq!(
        days(
            &["26/03/14", "26-Mar-14", "2026-03-14"],
            Some(DateOrder::YearFirst)
        )
        .unwrap(),
        [Some(73); 3]
    );
    for (cells, line) in [
        (&["01/01/2026", "01/02/2026"][..], 3),
        (&["13/01/2026", "01/13/2026"], 3),
        (&["2026-02-30"], 2),
        (&["soon"], 2),
        (&["14 jui 2026"], 2),
        (&["平成30年3月14日"], 2),
    ] {
        assert_eq!(days(cells, None).unwrap_err().line(), Some(line));
    }
}
