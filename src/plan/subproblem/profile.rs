//! The *profile*: all that the planner knows of a subproblem. Its type is the same for every type of integer.
//!
//! A *subproblem* has a list of distinct integers for each term, and a *window* of accepted sums. A *tuple* picks one
//! value for each term. With up to three terms, the lists' values are called *rows*, *columns* and *pivots*. A *walk*
//! seeks one pivot among the sums of a row and a column, along a staircase called its *contour*.

use super::sample::Sample;
use crate::engine::convolution::Grid;
use crate::engine::fingerprint::Rounding;
use crate::engine::{Goal, ThreeLists};
use crate::number::Word;
use crate::plan::{DEFAULT_MEMORY_LIMIT, Request};
use crate::subproblem::{Extent, Shared, Subproblem, admitted_tuples, extents, extremes, tuples};
use dashu_int::IBig;
use dashu_ratio::RBig;

/// The most pivots whose contours are measured.
const SAMPLED_PIVOTS: usize = 16;

pub(super) struct Profile {
    pub(super) terms: Vec<Extent>,
    pub(super) is_exact: bool,
    /// Whether all terms are over the very same values.
    pub(super) is_symmetric: bool,
    /// Where the positive and the negative terms form two equal sides, these are the number of tuples whose sides take
    /// the same values, and about how many of them are solutions. The rates below do not account for them.
    pub(super) trivial_tuples: f64,
    pub(super) trivial_solutions: f64,
    pub(super) bytes_per_sum: usize,
    /// How many times slower arithmetic on the subproblem's sums is than on `i64`.
    pub(super) slowdown: f64,
    /// How many of the window's two ends cut through the sums.
    pub(super) ends: f64,
    /// The fraction of all tuples that is in the window; and in a window three times as wide.
    pub(super) hit_rate: f64,
    pub(super) near_rate: f64,
    /// The fraction of the partial sums, of each half of the terms, that could be part of a tuple in the window.
    pub(super) useful_fraction: f64,
    /// For up to three terms, the rows and columns that the pivots' walks pass: through the window, and
    /// along its two ends.
    pub(super) walked: f64,
    pub(super) walked_ends: f64,
    /// The ways in which the fingerprint engine can round the values, each with the fraction of all tuples that
    /// then seem to be in the window.
    pub(super) roundings: Vec<(Rounding, f64)>,
    /// The layout of a convolution, or the bytes that it would take at least.
    pub(super) grid: Result<GridLayout, f64>,
}

#[derive(Clone, Copy)]
pub(super) struct GridLayout {
    /// How many values the sum can take.
    pub sums: usize,
    pub bytes: usize,
    pub count_length: usize,
    pub support_length: usize,
}

impl Profile {
    /// The profile of a subproblem that has at least one term, and has been trimmed to the values that can
    /// reach its window.
    pub fn of<W: Word>(subproblem: &Subproblem<W>, request: Request) -> Profile {
        let Subproblem {
            terms, low, high, ..
        } = subproblem;
        let (least, most) = extremes(terms);
        let sums = Sample::of(subproblem);
        let sample = sums.in_window(low, high);
        let hit_rate = sample.hit_rate(&IBig::ZERO);
        let with_hit_rate = |rounding: Rounding| match rounding.shift {
            0 => (rounding, hit_rate),
            shift => (rounding, sample.hit_rate(&(IBig::ONE << shift))),
        };
        let memory = request.options.memory_limit.max(DEFAULT_MEMORY_LIMIT);
        let grid = Grid::new(subproblem, memory);
        let layout = |grid: Grid<W>| GridLayout {
            sums: grid.sums(),
            bytes: grid.bytes(),
            count_length: grid.count_length(),
            support_length: grid.support_length(),
        };
        let roundings = Rounding::for_window(low, high).into_iter();
        let bytes_per_sum = subproblem.bytes_per_sum();
        let side = &extents(terms)[..terms.len() / 2];
        let trivial_tuples = subproblem.equal_sides.map_or(0.0, |_| tuples(side));
        Profile {
            terms: extents(terms),
            trivial_tuples,
            trivial_solutions: match subproblem.equal_sides {
                Some(Shared::Duplicates) => {
                    trivial_tuples * side.iter().map(Extent::duplicated_part).product::<f64>()
                }
                Some(Shared::All) => trivial_tuples,
                _ => 0.0,
            },
            is_exact: subproblem.is_exact(),
            is_symmetric: subproblem.is_symmetric(),
            bytes_per_sum,
            slowdown: match bytes_per_sum {
                ..=8 => 1.0,
                _ if W::IS_PRIMITIVE => 1.3,
                bytes => 4.0 + bytes as f64 / 25.0,
            },
            ends: f64::from(u8::from(*low > least) + u8::from(*high < most)),
            hit_rate,
            near_rate: sample.hit_rate(&(high.to_big() - low.to_big())),
            useful_fraction: sums.useful_fraction(subproblem),
            walked: walked(subproblem, low, high),
            // Only a count by ranks, which counts the sums up to each end of the window, walks along the ends.
            walked_ends: match request.weighing().is_some() && !subproblem.is_exact() {
                true => walked(subproblem, low, low) + walked(subproblem, high, high),
                false => 0.0,
            },
            roundings: Vec::from_iter(roundings.map(with_hit_rate)),
            grid: grid.map(layout).map_err(|wide| wide.bytes),
        }
    }
}

/// Estimates how many rows and columns all walks pass for the sums `low..=high`, from a fixed sample of pivots.
fn walked<W: Word>(subproblem: &Subproblem<W>, low: &W, high: &W) -> f64 {
    if subproblem.terms.len() > 3 {
        return 0.0;
    }
    let zero = [W::ZERO];
    let goal = Goal::Window {
        low: low.clone(),
        high: high.clone(),
    };
    let three = ThreeLists::new(subproblem.as_three(&zero), subproblem.is_one_list(), goal);
    let [_, pivots, _] = three.sizes();
    let samples = pivots.min(SAMPLED_PIVOTS);
    let length = |sample: usize| {
        let pivot = (2 * sample + 1) as u64 * pivots as u64 / (2 * samples) as u64;
        let (rows, columns) = three.reach(pivot as usize, low, high);
        if rows.is_empty() || columns.is_empty() {
            0.0
        } else {
            (rows.len() + columns.len()) as f64
        }
    };
    (0..samples).map(length).sum::<f64>() * pivots as f64 / samples as f64
}

/// A distance from `centre` within which about `wanted` tuples should lie.
pub(crate) fn radius<W: Word>(subproblem: &Subproblem<W>, centre: &IBig, wanted: f64) -> RBig {
    let (least, most) = extremes(&subproblem.terms);
    let centre =
        W::from_big(centre.clamp(&least.to_big(), &most.to_big())).expect("it lies among the sums");
    let hit_rate = wanted / admitted_tuples(&extents(&subproblem.terms)).max(1.0);
    Sample::of(subproblem).radius(&centre, hit_rate.min(1.0))
}
