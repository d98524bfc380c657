//! Fredman's trick: blocks as points whose coordinates are their differences.
//!
//! `a[r] + b[c'] ≤ a[r'] + b[c]` exactly when `b[c'] - b[c] ≤ a[r'] - a[r]`. So comparing two cells
//! of a box is comparing a difference of its row block with one of its column block. All
//! differences of a tile are sorted once, a column's before a row's among equals, and replaced by
//! their ranks. That orders tied cells by row and then column, and makes every coordinate a small
//! integer, whatever the number type.

use crate::dominance::Points;
use crate::number::Word;
use crate::sorting::PlainSort;
use crate::tables::layout::pairs;

/// Bits that hold a difference's place while it is sorted. A tile has at most 2^15 differences.
const PLACE_BITS: usize = 15;
/// A radix sort leaves these low bits of a key alone: the 24 above them nearly always decide.
const UNSORTED_BITS: usize = 40;

/// The row blocks as red points and the column blocks as blue ones. Both slices are whole blocks.
pub(super) fn points<W: Word>(g: usize, rows: &[W], columns: &[W]) -> [Points; 2] {
    let pairs =
        Vec::from_iter(pairs(g as u8).map(|(low, high)| (usize::from(low), usize::from(high))));
    let mut differences: Vec<W> =
        Vec::with_capacity((rows.len() + columns.len()) / g * pairs.len());
    for block in columns.chunks_exact(g).chain(rows.chunks_exact(g)) {
        differences.extend(
            pairs
                .iter()
                .map(|&(low, high)| block[high].minus(&block[low])),
        );
    }
    // Leading bits and place in one word sort fastest. Only ties need the differences themselves.
    let widest = differences.iter().max().map_or(0, Word::bits);
    let (shift, spare) = (
        widest.saturating_sub(64 - PLACE_BITS),
        (64 - PLACE_BITS).saturating_sub(widest.max(1)),
    );
    let keyed =
        |(difference, place): (&W, u64)| difference.coarse(shift) << (PLACE_BITS + spare) | place;
    let place = |key: &u64| *key as usize % (1 << PLACE_BITS);
    let mut sorted: Vec<u64> = differences.iter().zip(0..).map(keyed).collect();
    radsort::sort_by_key(&mut sorted, |key| (key >> UNSORTED_BITS) as u32);
    let are_close = |one: &u64, other: &u64| (one ^ other) >> UNSORTED_BITS == 0;
    let mut done = 0;
    while let Some(apart) = sorted[done..]
        .windows(2)
        .position(|two| are_close(&two[0], &two[1]))
    {
        let rest = &mut sorted[done + apart..];
        let length = rest
            .iter()
            .take_while(|key| are_close(key, &rest[0]))
            .count();
        let close = &mut rest[..length];
        close.sort_unstable();
        for tied in close.chunk_by_mut(|one, other| (one ^ other) >> PLACE_BITS == 0) {
            if tied.len() > 1 && shift > 0 {
                tied.plain_sort_by_key(|key| &differences[place(key)]);
            }
        }
        done += apart + length;
    }
    let mut ranks = vec![0; sorted.len()];
    for (rank, key) in (0..).zip(&sorted) {
        ranks[place(key)] = rank;
    }
    let dimension = pairs.len();
    let row_ranks = ranks.split_off(columns.len() / g * dimension);
    [row_ranks, ranks].map(|ranks| Points { dimension, ranks })
}
