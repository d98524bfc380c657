//! The cost model: how many steps of each kind a method takes, times their `constants`.
//!
//! The engines that search three lists are priced in `survey`.
//!
//! A *tuple* picks one value for each term. A *window* is a range of accepted sums. The terms are split into a left and
//! a right *half*, perhaps around a *middle* term. A half's partial sums are made one *slice* at a time, and a *chunk*
//! is as many as are held at once. A sum's *partner* is a sum of the other half that brings it into the window, and a
//! *key* is a few bits that stand for a sum. A *linked* term draws on the same values as the term before it. A tuple is
//! *trivial* if its positive and its negative terms, the two *sides*, take the same values.

use super::profile::{GridLayout, Profile};
use crate::engine::convolution::Grid;
use crate::method::reduce::{Halving, MeetingLayout, SliceLayout, runs};
use crate::number::Word;
use crate::plan::Estimate;
use crate::plan::constants::*;
use crate::subproblem::{
    Extent, Subproblem, admitted_tuples, extents, tuples, tuples_with_repeats,
};

/// The number of ways to reorder the terms within each run of linked terms, if their values all differ.
fn orders(terms: &[Extent]) -> f64 {
    let runs = terms.iter().scan(0.0, |run, term| {
        *run = if term.is_linked { *run + 1.0 } else { 1.0 };
        Some(*run)
    });
    runs.product()
}

/// The time to go through the tuples in the window that the two halves make. The right half's sums take at most
/// `sums` different values.
pub(super) fn pairing(profile: &Profile, halving: Halving, sums: f64) -> f64 {
    let parts @ [left, middle, right] = halving.parts(&profile.terms);
    let meetings = tuples(left) * tuples(middle) * tuples(right).min(sums);
    let pairs: f64 = parts.map(tuples).iter().product();
    let in_order = parts.map(orders).iter().product::<f64>() / orders(&profile.terms);
    TUPLE * profile.hit_rate * (meetings + pairs * in_order)
}

/// The time that trivial tuples cost a method that cannot tell them from others, and so sorts and matches every sum.
pub(super) fn trivial_hits(profile: &Profile) -> f64 {
    profile.trivial_tuples * profile.slowdown * (2.0 * SORTED_SUM + WALK_HIT)
}

/// The estimate for meeting in the middle: making and filtering the keys, and sorting the sums that have a partner.
pub(super) fn meeting(profile: &Profile, layout: &MeetingLayout) -> Estimate {
    let [left, _, right] = layout.halving.parts(&profile.terms).map(tuples);
    let slices = f64::from(layout.slices);
    let are_alike =
        profile.is_exact && profile.is_symmetric && profile.terms.len().is_multiple_of(2);
    // Halves that are alike need half of the slices, and equal sides need the keys of only one half.
    let made = if are_alike || profile.trivial_tuples > 0.0 {
        0.5
    } else {
        1.0
    };
    // If one half's sums in a slice do not fit in one chunk, the other half is gone over again for each chunk.
    let chunks = |sums: f64, held: usize| (sums / slices / held as f64).max(1.0);
    let filtered = left * chunks(right, layout.keys) + right * chunks(left, layout.keys);
    let each = if profile.is_exact {
        MET_SUM
    } else {
        1.5 * MET_SUM
    };
    let partnered = (2.0 * profile.near_rate * left * right).min(filtered);
    let matching = (MET_PARTNER + SORTED_SUM * profile.slowdown)
        * partnered
        * chunks(partnered / 2.0, layout.chunk);
    let search = made * (each * filtered + MET_RUN * layout.outer_sums * slices + matching);
    Estimate::of_setup(MET_SETUP + MET_PART * profile.slowdown * layout.part_sums + search / slices)
        .searching(search)
}

/// The estimate for the method of slices: making and sorting the partial sums, on top of what the `engine` takes.
pub(super) fn slices(profile: &Profile, layout: &SliceLayout, engine: Estimate) -> Estimate {
    let [left, _, right] = layout.halving.parts(&profile.terms);
    let slices = layout.slices(left) as f64;
    // If memory allows no more slices, a slice outgrows a chunk, and the right sums are made again for each chunk.
    let chunks = slices.max(tuples(left) / layout.chunk as f64);
    // With a middle term, a left slice meets over half of the right slices.
    let has_middle = layout.halving.has_middle;
    let right_passes = if has_middle {
        0.4 + 0.6 * chunks
    } else {
        chunks / slices
    };
    let right_starts = if has_middle {
        right_passes * layout.slices(right) as f64
    } else {
        chunks
    };
    let sums = tuples(left) + right_passes * tuples(right);
    // Where sums are filtered, only those with a partner are sorted and reach the engine.
    let (filtering, sorted) = if profile.is_exact && !has_middle {
        (
            FILTERED_SUM,
            (2.0 * profile.hit_rate * tuples(left) * tuples(right) / sums).min(1.0),
        )
    } else {
        (0.0, 1.0)
    };
    let making = sums * (filtering + sorted * SORTED_SUM);
    let starting = RUN_START * (slices * runs(left) + right_starts * runs(right));
    let all = profile.slowdown * (making + starting) + sorted * engine.setup * right_passes;
    // Only the sums that can reach the window are made. Their fraction has been sampled only for equal halves.
    let useful = if left.len() == right.len() && !has_middle {
        profile.useful_fraction
    } else {
        1.0
    };
    let first = (all / slices).min(useful * all);
    Estimate::of_setup(first)
        .searching(useful * (all + sorted * engine.search * chunks / slices) - first)
}

/// The number of partial tuples, short of the last term, that are in order and use no value more often than allowed.
fn prefixes(terms: &[Extent]) -> f64 {
    (1..terms.len())
        .map(|length| admitted_tuples(&terms[..length]))
        .sum()
}

pub(super) fn backtracking(profile: &Profile) -> Estimate {
    let terms = &profile.terms;
    let last = &terms[terms.len() - 1];
    let lasts =
        (admitted_tuples(&terms[..terms.len() - 1]) * last.values as f64).min(tuples(terms));
    Estimate::default()
        .searching(PREFIX * profile.slowdown * prefixes(terms) + TUPLE * profile.hit_rate * lasts)
}

/// The time for `count` transforms of `length` points.
fn transforms(length: usize, count: f64) -> f64 {
    TRANSFORM_SETUP
        + length as f64 * (TRANSFORM_POINT + TRANSFORM_LEVEL * count * f64::from(length.ilog2()))
}

fn values(terms: &[Extent]) -> f64 {
    terms.iter().map(|term| term.values as f64).sum()
}

/// The time to convolve `factors` in `length` points. Large coefficients need 64-bit primes, which are slower.
fn product(factors: &[Extent], length: usize) -> f64 {
    let is_narrow = tuples(&factors[..factors.len().saturating_sub(1)]) < 1e8;
    let distinct = factors.iter().filter(|term| !term.is_linked).count() as f64;
    transforms(length, distinct + 1.0) * if is_narrow { 1.0 } else { 3.0 }
}

pub(super) fn convolution_count(profile: &Profile, grid: GridLayout) -> Estimate {
    let terms = &profile.terms;
    let product = product(&terms[..terms.len() - 1], grid.count_length);
    Estimate::of_setup(product + TRANSFORM_VALUE * profile.slowdown * values(terms))
}

pub(super) fn convolution_descent(profile: &Profile, grid: GridLayout) -> Estimate {
    let terms = &profile.terms;
    let k = terms.len() as f64;
    // The descent picks a value for one term after another. It scans a term's values for each partial tuple
    // that can be completed, even if only by repeating a value.
    let completions = (profile.hit_rate * tuples_with_repeats(terms)).max(1.0);
    let scans = (completions * k).min(prefixes(&terms[..terms.len() - 1]) + 1.0);
    let extended = (completions * k).min(prefixes(terms));
    let setup =
        transforms(grid.support_length, 3.0 * (k - 2.0).max(0.0)) + TRANSFORM_VALUE * values(terms);
    Estimate::of_setup(setup).searching(scans * values(terms) / k + PREFIX * extended)
}

/// The time to convolve all terms once, and read the counts of so many `windows` from the result. `None` if the
/// convolution does not fit in `memory`.
pub(crate) fn product_cost<W: Word>(
    subproblem: &Subproblem<W>,
    windows: usize,
    memory: usize,
) -> Option<f64> {
    let grid = Grid::new(subproblem, memory)
        .ok()
        .filter(|grid| grid.histogram_bytes() <= memory)?;
    Some(
        product(&extents(&subproblem.terms), grid.histogram_length())
            + PRODUCT_WINDOW * windows as f64,
    )
}
