//! Cuts a sorted list into *strips*, which are runs of neighbouring blocks. A *block* is a few neighbouring values,
//! and its *width* is how far they spread. The sums of a strip of one list and a strip of another make a *tile*.
//!
//! A tile is searched on *keys*, 16 bits of each value. All keys of a tile have one scale, so its widest block makes
//! them all coarse. A strip therefore ends where the blocks' width changes much: an outlier, a long tail or a gap
//! between clusters gets strips of its own, and slows only the tiles of those strips.

use crate::number::Word;
use std::ops::Range;

/// A block's width is measured over at least this many values, so that chance hardly makes it wide.
const MEASURED: usize = 8;
/// A block is wide if its width has more than this many bits above its strip's median.
const WIDE_BITS: usize = 2;
/// Every strip adds a row or a column of tiles. So only this many strips may end early, plus one for each full-length
/// strip that the list could fill.
const SPARE_STRIPS: usize = 32;

/// Cuts `values` into strips of at most `most` blocks of `g` values, and returns each strip's range of indices.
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

/// How many of the first blocks make a strip without a wide block, given the blocks' `widths` in bits.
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
