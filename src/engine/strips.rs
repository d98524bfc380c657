//! Cuts a sorted list into the strips that tiles are made of.
//!
//! All keys of a tile have one scale, which its widest block sets. So a strip ends where the blocks' width
//! changes much: an outlier, a long tail or a gap between clusters gets strips of its own, and slows only those.

use crate::number::Word;
use std::ops::Range;

/// A block's width is measured over at least this many values, so that chance hardly makes it wide.
const MEASURED: usize = 8;
/// A block is wide if its width has more than this many bits above its strip's median.
const WIDE_BITS: usize = 2;
/// Every strip costs a row and a column of tiles. So only this many end early, and one more for each full one.
const SPARE_STRIPS: usize = 32;

/// Strips of at most `most` blocks of `g` values.
pub(super) fn strips<W: Word>(values: &[W], g: usize, most: usize) -> Vec<Range<usize>> {
    let width = |first: usize| {
        let last = (first + MEASURED).min(values.len() - 1);
        values[last].minus(&values[first]).bits()
    };
    let widths: Vec<usize> = (0..values.len()).step_by(g).map(width).collect();
    let mut spare = SPARE_STRIPS + widths.len() / most;
    let mut strips = Vec::new();
    let mut start = 0;
    while start < widths.len() {
        let full = &widths[start..widths.len().min(start + most)];
        let length = if spare > 0 {
            even_prefix(full)
        } else {
            full.len()
        };
        spare -= usize::from(length < full.len());
        strips.push(start * g..values.len().min((start + length) * g));
        start += length;
    }
    strips
}

/// How many of the first blocks make a strip that has no wide one.
fn even_prefix(mut widths: &[usize]) -> usize {
    loop {
        let mut sorted = widths.to_vec();
        sorted.sort_unstable();
        let is_wide = |&width: &usize| width > sorted[sorted.len() / 2] + WIDE_BITS;
        let (front, back) = widths.split_at(widths.len() / 2);
        widths = match (
            front.iter().rposition(is_wide),
            back.iter().position(is_wide),
        ) {
            (Some(last), _) => &front[..=last],
            (None, Some(first)) => &widths[..front.len() + first],
            (None, None) => return widths.len(),
        };
    }
}
