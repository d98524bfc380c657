//! Lists cut into blocks, as both vector walks take them.

use std::ops::Range;

/// Each value's key, and then the last one's again until the last block is whole.
pub(super) fn padded_keys<W, K>(values: &[W], block: usize, key: impl Fn(&W) -> K) -> Vec<K> {
    let spare = values.len().next_multiple_of(block) - values.len();
    let padding = std::iter::repeat_n(&values[values.len() - 1], spare);
    values.iter().chain(padding).map(key).collect()
}

/// The blocks of `size` that hold any of these `places`.
pub(super) fn blocks_holding(places: &Range<usize>, size: usize) -> Range<usize> {
    places.start / size..places.end.div_ceil(size)
}
