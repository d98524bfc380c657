//! The number, table, JSON and pasted-array readers on any bytes. The first two choose the options.

#![no_main]

use libfuzzer_sys::fuzz_target;
use threesum::Number;
use threesum::input::{
    Column, DateOrder, DecimalMark, Layout, Reader, Totals, read_dates, read_number,
};

fn with_option(reader: Reader, choice: u8) -> Reader {
    let column = Column::Number(usize::from(choice / 16 % 3) + 1);
    match choice % 16 {
        0 => reader.column(column),
        1 => reader.column(Column::Name("a".to_owned())),
        2 => reader.label(column),
        3 => reader.minus_column(column),
        4 => reader.sign_column(column),
        5 => reader.decimal_mark(DecimalMark::Comma),
        6 => reader.decimal_mark(DecimalMark::Point),
        7 => reader
            .layout([Layout::List, Layout::Lines, Layout::Table][usize::from(choice / 16 % 3)]),
        8 => reader.delimiter(b",;\t |"[usize::from(choice / 16 % 5)]),
        9 => reader.totals(Totals::Skip),
        10 => reader.has_count(choice > 127),
        11 => reader.skip_lines(1).comments(false),
        12 => reader.quantity(column),
        13 => reader.date(column).keep_rows(true),
        _ => reader,
    }
}

fuzz_target!(|data: &[u8]| {
    let [first, second, bytes @ ..] = data else {
        return;
    };
    let text = String::from_utf8_lossy(bytes);
    if let Ok(number) = text.parse::<Number>() {
        assert_eq!(read_number("number", &text, &[]), Ok(number));
    }
    let _ = read_number("number", &text, &[]);
    let reader = with_option(with_option(Reader::new(), *first), *second);
    let Ok(input) = reader.read(if first % 2 == 0 { "a.csv" } else { "a" }, bytes) else {
        return;
    };
    for order in [None, Some(DateOrder::YearFirst)] {
        let _ = read_dates("a", &input, order);
    }
    // Values keep the order of their lines, and printed one to a line they read back the same.
    assert!(
        (0..input.list.len())
            .map(|position| input.origins.line(position))
            .is_sorted()
    );
    let printed: String = input
        .list
        .iter()
        .map(|value| format!("{value}\n"))
        .collect();
    if printed.lines().all(|line| line.len() < 2000) {
        let again = Reader::new()
            .has_count(false)
            .read("printed", printed.as_bytes());
        assert!(
            again.is_ok_and(|again| again.list.iter().eq(input.list.iter())),
            "{printed}"
        );
    }
});
