//! Files that look like something else: each is read rightly, or with a warning, or not at all.

use crate::common::reading::{assert_notes, assert_reads, assert_refuses, column, read};
use chrono::NaiveDate;
use threesum::input::{Layout, Reader, Totals, read_dates};

#[test]
fn numbers_beside_amounts_are_not_added_up_in_silence() {
    let several = "several columns are numeric";
    assert_refuses(
        &Reader::new(),
        "data",
        &[
            ("71\t$1,250.00\n72\t$3.40\n", None, several),
            ("71 $12.00\n72 $3.40\n", None, several),
            ("3,40 €;71\n5 €;72\n", None, several),
        ],
    );
    let warning = "line 1: every value is read";
    assert_notes(
        &Reader::new(),
        &[
            ("71\t12.50\n72\t3.40\n", "71 12.5 72 3.4", warning),
            ("71 12.50\n72 3.40\n73 5\n", "71 12.5 72 3.4 73 5", warning),
            ("7.1 12.50\n72 3.40\n", "7.1 12.5 72 3.4", ""),
        ],
    );
    assert_notes(
        &Reader::new().layout(Layout::List),
        &[("71 12.50\n72 3.40\n", "71 12.5 72 3.4", "")],
    );
    assert_reads(&column("2"), &[("71\t$1,250.00\n72\t$3.40\n", "1250 3.4")]);
}

#[test]
fn a_total_by_any_name_gets_a_warning() {
    for name in ["", "Amount due", "Te betalen"] {
        let text = &format!("item,qty,net\na,2,10.10\nb,5,4.05\n{name},7,14.15\n");
        assert_notes(
            &column("net"),
            &[(text, "10.1 4.05 14.15", "looks like a total")],
        );
        assert_reads(&column("net").totals(Totals::Skip), &[(text, "10.1 4.05")]);
        assert_notes(
            &column("net").totals(Totals::Keep),
            &[(text, "10.1 4.05 14.15", "")],
        );
    }
    let with_subtotal = "item,qty,net\na,2,10\nb,5,4\n,7,14\nc,1,3\nd,1,9\n";
    assert_reads(
        &column("net").totals(Totals::Skip),
        &[(with_subtotal, "10 4 3 9")],
    );
    assert_notes(
        &column("net"),
        &[("item,net\na,1\nb,2\nc,3\n", "1 2 3", "")],
    );
}

#[test]
fn a_shifted_row_is_refused_even_if_its_last_cell_is_empty() {
    let table = |row: &str| format!("memo,qty,amount,note\nink,8,3.50,\npen,9,4.50,paid\n{row}\n");
    for row in ["Bell, Sons,7,2.50,", "desk,1,1,234.50,"] {
        assert_refuses(
            &column("amount"),
            "data",
            &[(&table(row), Some(4), "needs quotes")],
        );
    }
    assert_reads(
        &column("amount"),
        &[(&table("desk,1,2.50,late,"), "3.5 4.5 2.5")],
    );
}

#[test]
fn quotes_swallow_no_rows_and_memos_may_have_lines() {
    assert_refuses(
        &column("amount"),
        "data",
        &[
            (
                "memo\tamount\n\"Sale\t1.5\npaper\t2.5\nrule 12\"\t3.5\nink\t4.5\n",
                Some(2),
                "join the next rows",
            ),
            (
                "amount,memo\n1.5,\"Sale\n3.5,rule 12\"\n4.5,ink\n",
                Some(2),
                "join the next rows",
            ),
        ],
    );
    assert_reads(
        &column("amount"),
        &[
            (
                "date,amount,memo\n2026-01-01,1.5,\"\nBills 7, 8, 9\"\n2026-01-02,2.5,b\n",
                "1.5 2.5",
            ),
            ("amount,memo\n1.5,\"for\n7, 8\"\n2.5,b\n", "1.5 2.5"),
        ],
    );
}

#[test]
fn a_row_that_starts_with_a_number_sign_is_not_dropped_unsaid() {
    let doubt = "may be a comment or a row";
    assert_refuses(
        &Reader::new(),
        "data",
        &[
            ("Bill\tAmount\n#71\t$1.25\n#72\t$3.40\n", Some(2), doubt),
            ("#71 1.25\n#72 3.40\n", Some(1), doubt),
            ("bill,amount\na,2.50\n# 72,1.50\nb,3\n", Some(3), doubt),
        ],
    );
    assert_notes(
        &column("amount"),
        &[
            (
                "bill,amount\na,2.50\n# pen,1.50\nb,3\n",
                "2.5 3",
                "line 3, `# pen,1.50`, is skipped",
            ),
            (
                "# year,2026\nbill,amount\na,2.50\n# checked on the 3rd\nb,3\n",
                "2.5 3",
                "",
            ),
        ],
    );
}

#[test]
fn a_long_line_of_values_is_no_long_number() {
    for separator in [", ", "; ", ";", ",", " ", "\t"] {
        for (first, count) in [(1, 600), (1, 1000), (100, 900), (5000, 3000)] {
            let values = Vec::from_iter((first..first + count).map(|value| value.to_string()));
            if (first, separator) != (100, ",") {
                assert_reads(
                    &Reader::new(),
                    &[(&values.join(separator), &values.join(" "))],
                );
            }
        }
    }
}

#[test]
fn odd_dates_give_the_right_day_or_an_error() {
    let days = |dates: &[&str]| {
        let text = String::from_iter(dates.iter().map(|date| format!("{date}\t1\n")));
        let input = read(&column("2").date("1".parse().unwrap()), "data", text);
        let day = |day: Option<i32>| {
            NaiveDate::from_num_days_from_ce_opt(day.unwrap())
                .unwrap()
                .to_string()
        };
        read_dates("data", &input, None)
            .ok()
            .map(|days| day(days[0]))
    };
    for (dates, first) in [
        (&["2026. jan. 14., Sze"][..], Some("2026-01-14")),
        (&["mar. 14 janv. 2026"], Some("2026-01-14")),
        (&["14.1.2026 9.30"], Some("2026-01-14")),
        (&["14 Jan 2026 21.30.05"], Some("2026-01-14")),
        (&["14. 1.2026"], Some("2026-01-14")),
        (&["20260314T093000+0100"], Some("2026-03-14")),
        (&["Sat Mar 14 09:30:00 UTC 2026"], Some("2026-03-14")),
        (&["Sat Mar 14 09:30:00 2026 +0100"], Some("2026-03-14")),
        (&["14 lis 2026", "2 stu 2026"], Some("2026-10-14")),
        (&["14 lis 2026", "2 gru 2026"], Some("2026-11-14")),
        (&["14 lis 2026"], None),
        (&["2026-W11-6"], None),
    ] {
        assert_eq!(days(dates).as_deref(), first, "{dates:?}");
    }
}
