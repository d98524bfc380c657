//! The cost model, in rough nanoseconds on one AVX2 core.
//!
//! The constants are fixed, and the same on every machine, so that plans are too. They were fitted
//! to the `ratios` benchmark; only their ratios matter, except for what is called hopeless.

use crate::engine::{Goal, Instance, convolution::Grid, fingerprint, quadratic};
use crate::join::{Join, extremes, tuples};
use crate::number::Word;
use crate::reduce::{Slicing, runs};
use dashu_ratio::RBig;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

/// Pivots whose walks are measured, and pairs tried with each.
const SAMPLED_PIVOTS: usize = 64;
const PAIRS_PER_PIVOT: usize = 32;

/// Three lists, as far as the engines' costs depend on them.
pub(super) struct Shape {
    rows: f64,
    pivots: f64,
    columns: f64,
    /// The part of all (pivot, row) pairs that an engine must consider.
    symmetry: f64,
    /// Rows and columns along all the pivots' contours.
    walked: f64,
    pub hits: f64,
    is_exact: bool,
}

impl Shape {
    /// Measures a fixed sample of the contours of a join of up to three terms.
    pub fn survey<W: Word>(join: &Join<W>) -> Shape {
        let zero = [W::ZERO];
        let goal = Goal::Window {
            low: join.low.clone(),
            high: join.high.clone(),
        };
        let instance = Instance::new(join.as_three(&zero), join.is_one_list(), goal);
        let [rows, pivots, columns] = instance.sizes();
        let samples = pivots.min(SAMPLED_PIVOTS);
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let (mut walked, mut hits) = (0.0, 0.0);
        for sample in 0..samples {
            let pivot =
                rng.random_range(sample * pivots / samples..(sample + 1) * pivots / samples);
            let (rows, columns) = instance.reach(pivot, &join.low, &join.high);
            if rows.is_empty() || columns.is_empty() {
                continue;
            }
            walked += (rows.len() + columns.len()) as f64;
            let tries = PAIRS_PER_PIVOT.min(rows.len());
            let completions = |_| {
                instance.completions(
                    rng.random_range(rows.clone()),
                    pivot,
                    columns.clone(),
                    [&join.low, &join.high],
                )
            };
            hits += (0..tries).map(completions).sum::<usize>() as f64 * rows.len() as f64
                / tries as f64;
        }
        let scale = pivots as f64 / samples as f64;
        Shape {
            rows: rows as f64,
            pivots: pivots as f64,
            columns: columns as f64,
            symmetry: if join.is_one_list() { 1.0 / 6.0 } else { 1.0 },
            walked: walked * scale,
            hits: hits * scale,
            is_exact: join.is_exact(),
        }
    }

    /// Two halves and a middle term, whose sums take at most `sums` different values.
    pub fn of_halves<W: Word>(join: &Join<W>, slicing: &Slicing, sums: f64) -> Shape {
        let [left, middle, right] = slicing.parts(join).map(|part| tuples(part).min(sums));
        let mut sizes = [left, middle, right];
        sizes.sort_by(f64::total_cmp);
        let [pivots, rows, columns] = sizes;
        let hits = pivots
            * rows
            * columns
            * if sums.is_finite() {
                1.0 / sums
            } else {
                chance(join)
            };
        Shape {
            rows,
            pivots,
            columns,
            symmetry: 1.0,
            walked: pivots * (rows + columns),
            hits,
            is_exact: join.is_exact(),
        }
    }

    /// Whether the hits are so few that visiting each adds little to the search.
    pub fn has_few_hits(&self) -> bool {
        self.hits <= self.walked / 16.0
    }

    pub fn longest(&self) -> usize {
        self.columns as usize
    }

    fn values(&self) -> f64 {
        if self.symmetry < 1.0 {
            self.rows
        } else {
            self.rows + self.pivots + self.columns
        }
    }

    pub fn quadratic(&self) -> Cost {
        let gaps = self.columns / self.rows;
        let walking = if gaps >= quadratic::GALLOP_RATIO as f64 {
            self.pivots * self.rows * 7.0 * f64::from((gaps as u64).ilog2())
        } else {
            self.walked * if self.is_exact { 0.33 } else { 2.5 }
        };
        Cost {
            setup: 2.0 * self.values(),
            search: walking
                + 100.0 * self.pivots
                + if self.is_exact { 60.0 * self.hits } else { 0.0 },
        }
    }

    pub fn fingerprint(&self, is_portable: bool) -> Cost {
        let (buckets, passes) = fingerprint::buckets_and_passes(self.rows, self.columns);
        // Without byte shuffles the sieve slows down far more than the other engines do.
        let per_pivot = if is_portable { 30.0 } else { 3.0 };
        // Scattered pivots miss the cache, and more often the more buckets there are.
        let misses = if 4.0 * self.pivots < buckets {
            (buckets / 4000.0).min(70.0)
        } else {
            0.0
        };
        let pass =
            self.symmetry * (per_pivot * self.pivots + (12.0 + misses) * self.pivots.min(buckets));
        Cost {
            setup: 10_000.0 + 35.0 * self.values(),
            search: passes * (600.0 + pass) + 22.0 * self.hits,
        }
    }

    /// A guess that serves to size the job: these engines are never chosen, only named.
    pub fn boxes(&self) -> Cost {
        Cost {
            setup: 0.0,
            search: 1.5 * self.walked + 0.5 * (self.rows * self.columns).min(64.0 * self.walked),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cost {
    /// Spent before the first solution can appear.
    pub setup: f64,
    pub search: f64,
}

/// The chance that a tuple falls in the window, if the terms' values are spread evenly.
fn chance<W: Word>(join: &Join<W>) -> f64 {
    let (least, most) = extremes(&join.terms);
    let width = |low: &W, high: &W| high.to_big() - low.to_big() + 1;
    let share = RBig::from_parts_signed(width(&join.low, &join.high), width(&least, &most));
    (share.to_f64().value() * (join.terms.len() as f64).sqrt()).min(1.0)
}

/// Going through the tuples that two halves make, most of them out of order, if sums are few.
pub(super) fn listing<W: Word>(join: &Join<W>, slicing: &Slicing, sums: f64) -> f64 {
    slicing.parts(join).map(tuples).iter().product::<f64>() / sums * 60.0
}

/// Making and sorting the partial sums, on top of the engine's own cost.
pub(super) fn halves<W: Word>(join: &Join<W>, slicing: &Slicing, engine: Cost) -> Cost {
    let [left, _, right] = slicing.parts(join);
    let slices = slicing.slices(left);
    // With a middle term, a left slice meets over half of the right slices.
    let (right_passes, right_slices) = if slicing.has_middle {
        (0.4 + 0.6 * slices, slicing.slices(right))
    } else {
        (1.0, slices)
    };
    let per_sum = if slicing.is_thinned { 6.0 } else { 40.0 };
    let making = per_sum * (tuples(left) + right_passes * tuples(right));
    let starting = 40.0 * (slices * runs(left) + right_passes * right_slices * runs(right));
    let total = making + starting + engine.setup * right_passes;
    Cost {
        setup: total / slices,
        search: total - total / slices + engine.search,
    }
}

pub(super) fn convolution<W: Word>(join: &Join<W>, grid: &Grid<W>, wants_tuples: bool) -> Cost {
    let terms = join.terms.len() as f64;
    let values: f64 = join.terms.iter().map(|term| term.len() as f64).sum();
    let transforms = |length: usize, count: f64| {
        20_000.0 + length as f64 * (10.0 + 0.3 * count * f64::from(length.ilog2()))
    };
    if wants_tuples {
        // The descent scans a term for each prefix that can be completed.
        let solutions = tuples(&join.terms) / grid.sums() as f64;
        let scans = solutions.min(tuples(&join.terms[..join.terms.len().saturating_sub(2)]));
        let setup = transforms(grid.support_length(), 3.0 * (terms - 2.0).max(0.0)) + 5.0 * values;
        return Cost {
            setup,
            search: scans * values / terms + 60.0 * solutions,
        };
    }
    let distinct = join.terms.iter().filter(|term| !term.is_linked).count() as f64;
    let wide = if tuples(&join.terms[..join.terms.len().saturating_sub(2)]) < 1e8 {
        1.0
    } else {
        3.0
    };
    Cost {
        setup: wide * transforms(grid.count_length(), distinct + 1.0) + 5.0 * values,
        search: 0.0,
    }
}
