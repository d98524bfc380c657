//! From cells to numbers. The cells of one column decide their `number_style` together. Each is then read by its
//! `spelling`, and a `builder` gathers them.

pub(super) mod builder;
pub(super) mod number_style;
pub(super) mod spelling;
pub(super) mod words;
