//! The cost model: how many steps of each kind a method takes, times their `constants`.

use super::constants::*;
use crate::engine::fingerprint::{self, Rounding};
use crate::engine::{Goal, ThreeLists, convolution::Grid, quadratic};
use crate::number::Word;
use crate::reduce::{SliceSizes, runs};
use crate::simd::InstructionSet;
use crate::subproblem::{Subproblem, Term, admitted_tuples, extremes, tuples, tuples_with_repeats};
use std::ops::Add;

/// Pivots whose contours are measured.
const SAMPLED_PIVOTS: usize = 32;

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

/// Three lists, as far as the engines' costs depend on them.
pub(super) struct Survey {
    rows: f64,
    pivots: f64,
    pub columns: f64,
    /// The part of all (pivot, row) pairs that an engine must consider.
    symmetry: f64,
    /// Rows and columns along all the pivots' contours.
    walked: f64,
    /// How many of the window's two ends cut through the sums.
    ends: f64,
    slowdown: f64,
}

fn ends<W: Word>(subproblem: &Subproblem<W>) -> f64 {
    let (least, most) = extremes(&subproblem.terms);
    f64::from(u8::from(subproblem.low > least) + u8::from(subproblem.high < most))
}

impl Survey {
    /// Measures a fixed sample of the contours of a subproblem of up to three terms.
    pub fn of_terms<W: Word>(subproblem: &Subproblem<W>) -> Survey {
        let (zero, Subproblem { low, high, .. }) = ([W::ZERO], subproblem);
        let goal = Goal::Window {
            low: low.clone(),
            high: high.clone(),
        };
        let three = ThreeLists::new(subproblem.as_three(&zero), subproblem.is_one_list(), goal);
        let [rows, pivots, columns] = three.sizes();
        let samples = pivots.min(SAMPLED_PIVOTS);
        let length = |sample: usize| {
            let (rows, columns) = three.reach((2 * sample + 1) * pivots / (2 * samples), low, high);
            (rows.len() + columns.len()) * usize::from(!rows.is_empty() && !columns.is_empty())
        };
        Survey {
            rows: rows as f64,
            pivots: pivots as f64,
            columns: columns as f64,
            symmetry: if subproblem.is_one_list() {
                1.0 / 6.0
            } else {
                1.0
            },
            ends: ends(subproblem),
            walked: (0..samples).map(length).sum::<usize>() as f64 * pivots as f64 / samples as f64,
            slowdown: slowdown(subproblem),
        }
    }

    /// Two halves and a middle term, whose sums take at most `sums` different values.
    pub fn of_halves<W: Word>(subproblem: &Subproblem<W>, sizes: &SliceSizes, sums: f64) -> Survey {
        let mut lengths = sizes.parts(subproblem).map(|part| tuples(part).min(sums));
        lengths.sort_by(f64::total_cmp);
        let [pivots, rows, columns] = lengths;
        Survey {
            rows,
            pivots,
            columns,
            symmetry: 1.0,
            ends: ends(subproblem),
            walked: pivots * (rows + columns),
            slowdown: slowdown(subproblem),
        }
    }

    /// The triples that an engine would report if all were hits.
    pub fn triples(&self) -> f64 {
        self.symmetry * self.rows * self.pivots * self.columns
    }

    /// Handling the hits, when finding them is free.
    pub fn hits_only(&self, share: f64) -> f64 {
        TUPLE / 4.0 * self.slowdown * share * self.triples()
    }

    fn values(&self) -> f64 {
        if self.symmetry < 1.0 {
            self.rows
        } else {
            self.rows + self.pivots + self.columns
        }
    }

    fn walk(&self, per_value: f64) -> Cost {
        let gaps = self.columns / self.rows;
        let walking = if gaps >= quadratic::GALLOP_RATIO as f64 {
            self.pivots * self.rows * GALLOP * self.slowdown * f64::from((gaps as u64).ilog2())
        } else {
            self.walked * per_value
        };
        Cost {
            setup: 2.0 * self.slowdown * self.values(),
            search: walking + WALK_START * self.slowdown * self.pivots,
        }
    }

    fn window_walk(&self) -> f64 {
        if self.pivots < quadratic::LEAST_PIVOTS_FOR_KEYS as f64 {
            NEAREST_WALK * self.slowdown
        } else {
            LEADING_WALK
        }
    }

    pub fn quadratic(&self, is_exact: bool, hits: f64) -> Cost {
        // A hit has its block checked value by value, but no block is checked twice.
        let checks = (WALK_HIT * hits).min(NEAREST_WALK * self.walked + TUPLE / 4.0 * hits);
        self.walk(if is_exact {
            HASHED_WALK
        } else {
            self.window_walk()
        }) + self.slowdown * checks
    }

    pub fn quadratic_ranks(&self) -> Cost {
        let Cost { setup, search } = self.walk(self.window_walk());
        Cost {
            setup: 2.0 * setup,
            search: self.ends * (search + 3.0 * WALK_START * self.slowdown * self.pivots),
        }
    }

    pub fn nearest(&self) -> Cost {
        self.walk(NEAREST_WALK * self.slowdown)
    }

    pub fn fingerprint(&self, rounding: Rounding, matches: f64, set: InstructionSet) -> Cost {
        let shape = fingerprint::Shape::usual(rounding);
        let buckets = (self.columns / shape.load).max(2.0);
        // A tenth of full buckets overflow into a second group.
        let passes = (self.rows.min(1.1 * buckets) / shape.groups_per_pass() as f64).ceil();
        // Beside the walks, the sieve loses more on narrow vectors, and far more without look-ups.
        let handicap = match set {
            InstructionSet::Portable => 15.0,
            InstructionSet::Ssse3 | InstructionSet::Neon => 1.4,
            _ => 1.0,
        };
        // Scattered pivots miss the cache, and more often the more buckets there are.
        let misses = if 4.0 * self.pivots < buckets {
            (buckets / 4000.0).min(70.0)
        } else {
            0.0
        };
        let sieving = handicap * SIEVE_FIELD * shape.fields as f64 * self.pivots;
        let pass = self.symmetry * (sieving + (SIEVE_BUCKET + misses) * self.pivots.min(buckets));
        let each_match = if rounding.shift == 0 {
            SIEVE_MATCH
        } else {
            ROUNDED_MATCH
        };
        let prints = self.values() + self.columns * rounding.requests / 2.0;
        Cost {
            setup: FINGERPRINT_SETUP + FINGERPRINT_VALUE * self.slowdown * prints,
            search: passes * (SIEVE_PASS + pass) + each_match * self.slowdown * matches,
        }
    }

    /// A guess that serves to size the job: these engines are never chosen, only named.
    pub fn boxes(&self, hits: Option<f64>) -> Cost {
        let cells = (self.symmetry * self.rows * self.columns).min(64.0 * self.walked);
        let once = BOX_WALK * self.walked + BOX_CELL * cells;
        // Ranks make no use of the symmetry, and are taken at both ends of the window.
        Cost::default()
            + hits.map_or(2.0 * once / self.symmetry, |hits| {
                once + WALK_HIT * self.slowdown * hits
            })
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
