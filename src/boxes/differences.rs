//! Turns each block into a point whose coordinates are the differences of its values (Fredman's trick).
//!
//! A *block* is g neighbouring values of the sorted rows `a` or the sorted columns `b`. A *box* holds the sums
//! of a row block and a column block, its *cells*. A *tile* is the boxes that are put in order together.
//!
//! `a[r] + b[c'] ≤ a[r'] + b[c]` exactly when `b[c'] - b[c] ≤ a[r'] - a[r]`. So comparing two cells of a box is
//! comparing a difference of its row block with one of its column block. All differences of a tile are sorted
//! once, a column's before a row's among equals, and each is replaced by its *rank*, its place in that order.
//! That orders tied cells by row and then column, and makes every coordinate a small integer, whatever the
//! number type.

use crate::dominance::Points;
use crate::number::Word;
use crate::sorting::PlainSort;
use crate::tables::layout::pairs;

/// The low bits of a sort key, which hold the index of its difference. A tile has at most 2^15 differences.
const PLACE_BITS: usize = 15;
/// The radix sort ignores this many low bits of a key, since the 24 above them nearly always decide the order.
const UNSORTED_BITS: usize = 40;

/// Returns the points of the row blocks (called red) and then those of the column blocks (called blue). Both
/// slices must consist of whole blocks.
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
    // Each sort key is one word, which sorts fastest: a difference's leading bits, followed by its index. The
    // differences themselves are compared only where their leading bits tie.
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
