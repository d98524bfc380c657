//! Decides how many slices meeting in the middle uses, and how much of one is held at a time.
//!
//! A *slice* is the sums of each half of the terms that have given residues. Each such sum is an *outer* sum plus an
//! *inner* sum, from the half's two parts, and is held as a 31-bit *key*.

use crate::method::reduce::halves::{Halving, matching_bytes};
use crate::method::reduce::slice_layout::{LARGEST_CHUNK, SMALLEST_CHUNK};
use crate::subproblem::{Extent, tuples};

/// A slice has this many residues if a range of sums (a window) is sought. To allow for rounding, up to five more are
/// added at each end, which is then a small part of the slice.
pub(super) const WINDOW_SLICE: u32 = 32;
/// A slice has at least this many keys in both halves together. That many still fit the L2 cache.
const SMALLEST_SLICE: f64 = 100_000.0;
/// The usual length of a run: the inner sums that bring one outer sum into a slice. With nine on average,
/// nearly all runs fit the sixteen keys that are made in one step.
const RUN: f64 = 9.0;
/// A slice with more keys than this outgrows every cache. Runs are then kept short, which makes each key
/// slower to make but far quicker to filter.
const LARGEST_SLICE: f64 = 5e6;
const SHORT_RUN: f64 = 1.5;
/// The residues of all slices together must fit 32 bits, also for a window.
const MOST_SLICES: f64 = (1 << 25) as f64;
/// The memory for each outer or inner sum while a side is built, and for each key of a half's slice.
const PART_BYTES: f64 = 48.0;
const KEY_BYTES: usize = 32;

#[derive(Clone)]
pub(crate) struct MeetingLayout {
    pub halving: Halving,
    /// The number of slices is the first prime, from this number up, that spreads the values evenly. This
    /// number does not depend on the memory limit.
    pub slices: u32,
    /// The number of runs in one slice, over both halves. Each outer sum that takes part starts one.
    pub outer_sums: f64,
    /// The number of outer and inner sums in both halves.
    pub part_sums: f64,
    /// The most keys of one half that are held at once, and the most sums that are matched at once.
    pub keys: usize,
    pub chunk: usize,
    /// The memory for the tables and one worker.
    pub bytes: usize,
    pub(super) max_workers: usize,
}

/// The place in a half where its second part starts. A half of three terms has parts of one and of two.
pub(super) fn second_part(half: &[Extent]) -> usize {
    half.len() / 2
}

impl MeetingLayout {
    /// The layout for sums of so many `bytes`; `None` if the limit has no room for it.
    pub fn new(
        terms: &[Extent],
        bytes: usize,
        is_exact: bool,
        memory_limit: usize,
    ) -> Option<MeetingLayout> {
        let halving = Halving::new(terms.len(), false);
        let [left, _, right] = halving.parts(terms);
        let mut outer_sums = 0.0;
        let mut part_sums = 0.0;
        let mut pairs = 0.0;
        for half in [left, right] {
            let (first, second) = half.split_at(second_part(half));
            // Two terms of one list are made in one order only, so a slice needs half of the outer sums.
            let share = if half.len() == 2 && half[1].is_linked {
                0.5
            } else {
                1.0
            };
            outer_sums += share * tuples(first).min(tuples(second));
            part_sums += tuples(first) + tuples(second);
            pairs += share * tuples(first) * tuples(second);
        }
        let sums = tuples(left) + tuples(right);
        let run = match RUN * outer_sums * sums / pairs > LARGEST_SLICE {
            true => SHORT_RUN,
            false => RUN,
        };
        let slices = (pairs / (run * outer_sums))
            .min(sums / SMALLEST_SLICE)
            .clamp(1.0, MOST_SLICES);
        let residues = slices * if is_exact { 1.0 } else { WINDOW_SLICE.into() };
        let tables = PART_BYTES * part_sums + 8.0 * residues;
        let room = memory_limit
            .checked_sub(tables as usize)
            .filter(|_| part_sums < LARGEST_CHUNK as f64)?
            / 2;
        let usual = (1.5 * tuples(left).max(tuples(right)) / slices) as usize + SMALLEST_CHUNK;
        let keys = usual.min(room / KEY_BYTES).min(LARGEST_CHUNK);
        let chunk = keys.min(room / matching_bytes(bytes));
        let each = KEY_BYTES * keys + matching_bytes(bytes) * chunk + 4 * outer_sums as usize;
        (chunk >= SMALLEST_CHUNK).then(|| MeetingLayout {
            halving,
            slices: slices as u32,
            outer_sums,
            part_sums,
            keys,
            chunk,
            bytes: tables as usize + each,
            max_workers: (2 * room / each).max(1),
        })
    }
}
