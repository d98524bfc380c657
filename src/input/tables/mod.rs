//! From rows to the cells of one column. A `table` is `records` below a `header`, or is `json`. Rows that are no
//! data are set aside (`strays`, `totals`). Other columns may give `signs`, `quantities` and `dates`.

pub(super) mod dates;
mod header;
pub(super) mod json;
mod months;
pub(super) mod quantities;
pub(super) mod records;
mod signs;
mod strays;
pub(super) mod table;
mod totals;
