//! Which row of a table is its header.

use super::records::Row;
use crate::input::columns::is_same_name;
use crate::input::numbers::spelling::{is_number, is_word};
use crate::input::options::{Column, Reader};

/// The header is the row that holds the wanted name, or else the fullest row of words above the data.
/// `last_number` is that of the table's last column.
pub(crate) fn find_header(
    sample: &[Row],
    usual_width: usize,
    last_number: usize,
    reader: &Reader,
) -> Option<usize> {
    let fullest = |rows: &mut dyn Iterator<Item = (usize, &Row)>| {
        let rank = |(place, row): &(usize, &Row)| {
            (
                row.filled().count(),
                if usual_width == 1 {
                    0
                } else {
                    usize::MAX - place
                },
            )
        };
        rows.max_by_key(rank).map(|(place, _)| place)
    };
    let is_full = |row: &Row| row.filled().count() >= usual_width.min(2);
    let holds =
        |row: &Row, name: &str| is_full(row) && row.cells().any(|cell| is_same_name(cell, name));
    // A row with numbers, below one that is as full, is data that happens to hold the name. Only numbers
    // under the name show otherwise.
    let is_header = |place: usize, name: &str| {
        let row = &sample[place];
        let column = row.cells().position(|cell| is_same_name(cell, name));
        !row.filled().any(is_number)
            || sample[..place]
                .iter()
                .all(|above| above.filled().count() < row.filled().count())
            || sample[place + 1..].iter().any(|below| {
                column
                    .and_then(|column| below.get(column))
                    .is_some_and(is_number)
            })
    };
    let named = reader
        .column
        .iter()
        .chain(reader.further_columns())
        .find_map(|column| match column {
            Column::Name(name) => (0..sample.len())
                .find(|&place| holds(&sample[place], name) && is_header(place, name)),
            // Any row of data may hold a number, so it names a column only beside words in the first row.
            Column::Number(number) => sample.iter().position(is_full).filter(|&first| {
                let row = &sample[first];
                *number > last_number
                    && holds(row, &number.to_string())
                    && row.filled().any(is_word)
            }),
        });
    if named.is_some() {
        return named;
    }
    // A comma taken for a delimiter can cut one number, such as `(CHF 0,01)`, into words.
    let is_cut_number =
        |row: &Row| row.width() > 1 && is_number(&row.cells().collect::<Vec<_>>().join(","));
    let is_data = |row: &Row| {
        (row.width() >= usual_width && row.filled().any(is_number)) || is_cut_number(row)
    };
    let is_words = |(_, row): &(usize, &Row)| {
        row.filled().any(is_word)
            && !row.filled().any(is_number)
            && (row.width() > 1 || row.filled().all(is_word))
    };
    fullest(
        &mut sample
            .iter()
            .enumerate()
            .take_while(|(_, row)| !is_data(row))
            .filter(is_words),
    )
}

/// Whether the `first` row may be the column numbers 0, 1, 2 that pandas writes for unnamed columns. Such a row must
/// also start with an empty cell, or the rows `below` must all have decimals in `column`.
pub(crate) fn may_be_numbered_header(first: &Row, below: &[Row], column: usize) -> bool {
    let is_numbering = first
        .filled()
        .zip(0_usize..)
        .all(|(cell, place)| cell == place.to_string());
    let has_decimals = |row: &Row| row.get(column).is_some_and(|cell| cell.contains('.'));
    is_numbering && below.len() > 1 && (first.get(0) == Some("") || below.iter().all(has_decimals))
}
