//! The cost model: how many steps of each kind a method takes, times their `constants`.
//!
//! The engines on three lists are priced in `survey`.

use super::constants::*;
use crate::engine::convolution::Grid;
use crate::number::Word;
use crate::reduce::{SliceSizes, runs};
use crate::subproblem::{Subproblem, Term, admitted_tuples, tuples, tuples_with_repeats};
use std::ops::Add;

#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    /// Spent before the first solution can appear.
    pub setup: f64,
    pub search: f64,
}

impl Add<f64> for Cost {
    type Output = Cost;

    fn add(self, search: f64) -> Cost {
        Cost {
            search: self.search + search,
            ..self
        }
    }
}

/// How much slower arithmetic on this subproblem's sums is than on `i64`.
pub(super) fn slowdown<W: Word>(subproblem: &Subproblem<W>) -> f64 {
    match subproblem.bytes_per_sum() {
        ..=8 => 1.0,
        _ if W::IS_PRIMITIVE => 1.3,
        bytes => 4.0 + bytes as f64 / 25.0,
    }
}

pub(super) fn sorting<W: Word>(subproblem: &Subproblem<W>, sums: f64) -> f64 {
    SORTED_SUM * slowdown(subproblem) * sums
}

/// The ways to order each run of linked terms, were they all different.
fn orders<W>(terms: &[Term<W>]) -> f64 {
    let runs = terms.iter().scan(0.0, |run, term| {
        *run = if term.is_linked { *run + 1.0 } else { 1.0 };
        Some(*run)
    });
    runs.product()
}

/// Going through the tuples that two halves make, when `share` of them are in the window.
pub(super) fn pairing<W: Word>(
    subproblem: &Subproblem<W>,
    sizes: &SliceSizes,
    sums: f64,
    share: f64,
) -> f64 {
    let parts @ [left, middle, right] = sizes.parts(subproblem);
    let meetings = tuples(left) * tuples(middle) * tuples(right).min(sums);
    let pairs: f64 = parts.map(tuples).iter().product();
    let in_order = parts.map(orders).iter().product::<f64>() / orders(&subproblem.terms);
    TUPLE * share * (meetings + pairs * in_order)
}

/// Making and sorting the partial sums, on top of the engine's own cost.
pub(super) fn halves<W: Word>(
    subproblem: &Subproblem<W>,
    sizes: &SliceSizes,
    engine: Cost,
) -> Cost {
    let [left, _, right] = sizes.parts(subproblem);
    let slices = sizes.slices(left) as f64;
    // With no room for more cuts, slices outgrow a chunk, and each chunk needs its right sums again.
    let chunks = slices.max(tuples(left) / sizes.chunk as f64);
    // With a middle term, a left slice meets over half of the right slices.
    let (right_passes, right_starts) = if sizes.has_middle {
        let passes = 0.4 + 0.6 * chunks;
        (passes, passes * sizes.slices(right) as f64)
    } else {
        (chunks / slices, chunks)
    };
    let per_sum = if sizes.is_thinned {
        THINNED_SUM
    } else {
        SORTED_SUM
    };
    let making = per_sum * (tuples(left) + right_passes * tuples(right));
    let starting = RUN_START * (slices * runs(left) + right_starts * runs(right));
    let total = slowdown(subproblem) * (making + starting) + engine.setup * right_passes;
    Cost {
        setup: total / slices,
        search: total - total / slices + engine.search * chunks / slices,
    }
}

/// The prefixes of all terms but the last that are in order and within their copies.
fn prefixes<W: Word>(terms: &[Term<W>]) -> f64 {
    (1..terms.len())
        .map(|length| admitted_tuples(&terms[..length]))
        .sum()
}

pub(super) fn backtracking<W: Word>(subproblem: &Subproblem<W>, share: f64) -> Cost {
    let terms = &subproblem.terms;
    let last = &terms[terms.len() - 1];
    let lasts = (admitted_tuples(&terms[..terms.len() - 1]) * last.len() as f64).min(tuples(terms));
    Cost::default() + (PREFIX * slowdown(subproblem) * prefixes(terms) + TUPLE * share * lasts)
}

/// `count` transforms of `length` points.
pub(crate) fn transforms(length: usize, count: f64) -> f64 {
    TRANSFORM_SETUP
        + length as f64 * (TRANSFORM_POINT + TRANSFORM_LEVEL * count * f64::from(length.ilog2()))
}

fn values<W: Word>(terms: &[Term<W>]) -> f64 {
    terms.iter().map(|term| term.len() as f64).sum()
}

/// How much slower a product of `factors` is for needing 64-bit primes, and how many transforms it has.
pub(crate) fn product<W: Word>(factors: &[Term<W>]) -> (f64, f64) {
    let is_narrow = tuples(&factors[..factors.len().saturating_sub(1)]) < 1e8;
    let distinct = factors.iter().filter(|term| !term.is_linked).count() as f64;
    (if is_narrow { 1.0 } else { 3.0 }, distinct + 1.0)
}

pub(super) fn convolution_count<W: Word>(subproblem: &Subproblem<W>, grid: &Grid<W>) -> Cost {
    let terms = &subproblem.terms;
    let (widening, count) = product(&terms[..terms.len() - 1]);
    Cost {
        setup: widening * transforms(grid.count_length(), count)
            + 5.0 * slowdown(subproblem) * values(terms),
        search: 0.0,
    }
}

pub(super) fn convolution_descent<W: Word>(
    subproblem: &Subproblem<W>,
    grid: &Grid<W>,
    share: f64,
) -> Cost {
    let terms = &subproblem.terms;
    // The descent scans a term for each prefix that can be completed, perhaps only by a repeat.
    let completions = (share * tuples_with_repeats(terms)).max(1.0);
    let scans = (completions * terms.len() as f64).min(prefixes(&terms[..terms.len() - 1]) + 1.0);
    let extended = (completions * terms.len() as f64).min(prefixes(terms));
    Cost {
        setup: transforms(
            grid.support_length(),
            3.0 * terms.len().saturating_sub(2) as f64,
        ) + 5.0 * values(terms),
        search: scans * values(terms) / terms.len() as f64 + PREFIX * extended,
    }
}
