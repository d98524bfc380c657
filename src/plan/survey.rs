//! What each engine would take on three lists, from their lengths and a few of their contours.

use super::constants::*;
use super::cost::{Cost, slowdown};
use crate::engine::fingerprint::{self, Rounding};
use crate::engine::{Goal, ThreeLists, quadratic};
use crate::number::Word;
use crate::reduce::SliceSizes;
use crate::simd::InstructionSet;
use crate::subproblem::{Subproblem, extremes, tuples};

/// Pivots whose contours are measured.
const SAMPLED_PIVOTS: usize = 32;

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
        // Rows that overflow their bucket add about a tenth.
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
