//! Estimates the time that each engine would take to search three lists.
//!
//! The values of the shortest list are *pivots*, and those of the other two are *rows* and *columns*. A *walk*
//! seeks one pivot among the sums of a row and a column, along a staircase called its *contour*. A *hit* is a
//! triple whose sum is in the *window*, the range of accepted sums. A *key* is a few bits that stand for a
//! value. A *block* is a few neighbouring rows or columns, and a *box* holds the sums of two blocks.

use super::profile::Profile;
use crate::engine::fingerprint::{self, Rounding};
use crate::engine::{gold_sharir, quadratic};
use crate::method::reduce::Halving;
use crate::plan::constants::*;
use crate::plan::{Estimate, Speeds};
use crate::simd::InstructionSet;
use crate::sorting::PlainSort;
use crate::subproblem::tuples;

/// Three lists, as far as the engines' costs depend on them.
pub(super) struct Survey {
    rows: f64,
    pivots: f64,
    pub columns: f64,
    /// The part of all (pivot, row) pairs that an engine must consider.
    symmetry: f64,
    /// Rows and columns that the pivots' walks pass: through the window, and along its two ends.
    walked: f64,
    walked_ends: f64,
    /// How many of the window's two ends cut through the sums.
    ends: f64,
    slowdown: f64,
}

impl Survey {
    fn new(profile: &Profile, mut lengths: [f64; 3]) -> Survey {
        lengths.plain_sort_by(f64::total_cmp);
        let [pivots, rows, columns] = lengths;
        Survey {
            rows,
            pivots,
            columns,
            symmetry: 1.0,
            ends: profile.ends,
            walked: pivots * (rows + columns),
            walked_ends: profile.ends * pivots * (rows + columns),
            slowdown: profile.slowdown,
        }
    }

    /// The survey for up to three terms, whose own lists are searched.
    pub fn of_terms(profile: &Profile) -> Survey {
        let length = |place: usize| {
            profile
                .terms
                .get(place)
                .map_or(1.0, |term| term.values as f64)
        };
        let is_one_list = profile.is_symmetric && profile.terms.len() == 3;
        Survey {
            symmetry: if is_one_list { 1.0 / 6.0 } else { 1.0 },
            walked: profile.walked,
            walked_ends: profile.walked_ends,
            ..Survey::new(profile, [0, 1, 2].map(length))
        }
    }

    /// The survey whose lists are the sums of the left half of the terms, of a middle term, and of the right
    /// half. Each list has at most `sums` different values.
    pub fn of_halves(profile: &Profile, halving: Halving, sums: f64) -> Survey {
        Survey::new(
            profile,
            halving
                .parts(&profile.terms)
                .map(|part| tuples(part).min(sums)),
        )
    }

    /// The triples that an engine would report if all were hits.
    pub fn triples(&self) -> f64 {
        self.symmetry * self.rows * self.pivots * self.columns
    }

    /// The time to handle the hits, without the time to find them.
    pub fn hits_only(&self, hit_rate: f64) -> f64 {
        TUPLE / 4.0 * self.slowdown * hit_rate * self.triples()
    }

    fn values(&self) -> f64 {
        if self.symmetry < 1.0 {
            self.rows
        } else {
            self.rows + self.pivots + self.columns
        }
    }

    fn walk(&self, per_value: f64) -> Estimate {
        let gaps = self.columns / self.rows;
        let walking = if gaps >= quadratic::GALLOP_RATIO {
            self.pivots * self.rows * GALLOP * self.slowdown * f64::from((gaps as u64).ilog2())
        } else {
            self.walked * per_value
        };
        let starting = WALK_START * self.slowdown * self.pivots;
        Estimate::of_setup(WALK_VALUE * self.slowdown * self.values()).searching(walking + starting)
    }

    /// The cost of a walk's step. It is based on `with_keys` if the engine makes keys for lists of these lengths.
    fn step(&self, with_keys: f64) -> f64 {
        if !quadratic::is_swept([self.rows, self.pivots, self.columns]) {
            EXACT_WALK * self.slowdown
        } else if 4.0 * self.pivots < self.rows {
            FLAT_BOXES * with_keys
        } else {
            with_keys
        }
    }

    pub fn quadratic(&self, is_exact: bool, hits: f64) -> Estimate {
        // A hit has its block checked value by value, but no block is checked twice.
        let checks = (WALK_HIT * hits).min(EXACT_WALK * self.walked + TUPLE / 4.0 * hits);
        let per_value = if is_exact {
            self.step(HASHED_WALK)
        } else {
            self.step(LEADING_WALK)
        };
        self.walk(per_value).searching(self.slowdown * checks)
    }

    /// The survey for a count by ranks, whose walks follow one end of the window and do not cross its inside.
    fn along_an_end(&self) -> Survey {
        Survey {
            walked: self.walked_ends / self.ends.max(1.0),
            ..*self
        }
    }

    pub fn quadratic_ranks(&self) -> Estimate {
        let Estimate { setup, search, .. } = self.along_an_end().walk(self.step(LEADING_WALK));
        let each_end = search + 3.0 * WALK_START * self.slowdown * self.pivots;
        Estimate::of_setup(2.0 * setup).searching(self.ends * each_end)
    }

    pub fn fingerprint(&self, rounding: Rounding, matches: f64, speeds: Speeds) -> Estimate {
        let shape = fingerprint::Shape::usual(rounding);
        let buckets = (self.columns / shape.load).max(2.0);
        // Rows that overflow their bucket add about a tenth.
        let passes = (self.rows.min(1.1 * buckets) / shape.groups_per_pass() as f64).ceil();
        let handicap = match speeds.0 {
            InstructionSet::Portable => PORTABLE_SIEVE,
            InstructionSet::Ssse3 | InstructionSet::Neon | InstructionSet::Simd128 => NARROW_SIEVE,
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
        Estimate::of_setup(FINGERPRINT_SETUP + FINGERPRINT_VALUE * self.slowdown * prints)
            .searching(passes * (SIEVE_PASS + pass) + each_match * self.slowdown * matches)
    }

    /// The time to order the boxes and search them once. It matters only if the caller names an engine with
    /// boxes, since `auto` never picks one.
    fn box_pass(&self, speeds: Speeds) -> f64 {
        if gold_sharir::has_lone_contours(
            [self.rows, self.pivots, self.columns].map(|length| length as usize),
        ) {
            return LONE_CONTOUR * self.walked;
        }
        // The engine makes its boxes of the two shorter lists, and has a contour for each value of the longest.
        let in_reach = self.walked / (self.pivots * (self.rows + self.columns));
        let usual = BOX_WALK * in_reach * self.columns * (self.pivots + self.rows)
            + BOX_CELL * self.symmetry * self.pivots * self.rows;
        match speeds.0 {
            InstructionSet::Portable => PORTABLE_BOXES * usual,
            _ => usual,
        }
    }

    pub fn boxes(&self, hits: f64, speeds: Speeds) -> Estimate {
        Estimate::default().searching(self.box_pass(speeds) + WALK_HIT * self.slowdown * hits)
    }

    pub fn box_ranks(&self, speeds: Speeds) -> Estimate {
        Estimate::default().searching(1.5 * self.ends * self.along_an_end().box_pass(speeds))
    }
}
