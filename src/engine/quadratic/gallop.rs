//! Moves an index back through a sorted list by doubling strides, so that a move takes time logarithmic in its
//! length.

use crate::number::Word;

/// The number of `values[..end]` that are at most `bound`. The time is logarithmic in the number that are above
/// `bound`.
#[inline(always)]
pub(super) fn retreat<W: Word>(values: &[W], end: usize, bound: &W) -> usize {
    // Most moves are short; counting avoids a branch that could not be predicted.
    if let Some(last) = values[..end].last_chunk::<4>() {
        let above = last.iter().filter(|value| *value > bound).count();
        if above < last.len() {
            return end - above;
        }
    }
    retreat_far(values, end, bound)
}

fn retreat_far<W: Word>(values: &[W], mut end: usize, bound: &W) -> usize {
    let mut stride = 8;
    while stride < end && values[end - stride] > *bound {
        end -= stride;
        stride *= 2;
    }
    let start = end.saturating_sub(stride);
    start + values[start..end].partition_point(|value| value <= bound)
}
