//! The plan that finds one solution in each of many windows, by probing a table of partial sums.
//!
//! A *window* is a range of accepted sums. A *tuple* picks one value for each term. Tuples are drawn for the
//! left and the right half of the terms, and the right sums go into a table. A *probe* seeks there a right sum
//! that brings one left sum into the window.

use super::constants::{HANDED_OUT, PROBE, PROBED_SUM};
use super::{Estimate, Plan, Request};
use crate::method::reduce::ProbingLayout;
use crate::subproblem::{extents, tuples};
use crate::task::{Equation, with_width};

/// A window gets this many times the probes that it should need. Only one window in nine million then fails by chance.
const PATIENCE: f64 = 16.0;
/// Windows with fewer solutions are better served by a search that finds them all.
const FEWEST_SOLUTIONS: f64 = 4.0;
/// Memory for each drawn tuple, beside two copies of its sum.
const TUPLE_BYTES: usize = 100;

/// The plan for a number of `windows` that lie within the equation's window and each have about so many
/// `solutions`. `None` if probing does not suit them.
pub(crate) fn probing(
    equation: &Equation,
    windows: usize,
    solutions: f64,
    request: Request,
) -> Option<Plan<ProbingLayout>> {
    let (terms, bytes_per_sum) = with_width!(equation.width(), W => {
        let subproblem = equation.subproblem::<W>()?;
        (extents(&subproblem.terms), subproblem.bytes_per_sum())
    });
    let solutions = solutions / equation.idle_choices();
    if !request.is_automatic() || terms.is_empty() || solutions < FEWEST_SOLUTIONS {
        return None;
    }
    let windows = windows as f64;
    let (left, right) = terms.split_at(terms.len() / 2);
    // For a given window, one in `rarity` pairs of a left and a right tuple is a solution.
    let rarity = (tuples(&terms) / solutions).max(1.0);
    let room = (request.options.memory_limit / 4 / (TUPLE_BYTES + 2 * bytes_per_sum))
        .clamp(1, 1 << 28) as f64;
    // A larger table takes longer to fill and saves probes. With `balanced` sums, filling and probing take
    // equally long.
    let balanced = (windows * rarity * PROBE / PROBED_SUM).sqrt();
    let sums = |half: &[_], wanted: f64| match half.len() {
        1 => tuples(half),
        _ => wanted.min(room).min(tuples(half)).ceil(),
    };
    let right_sums = sums(right, balanced.max(windows));
    let probes = (rarity / right_sums).max(1.0);
    let left_sums = sums(left, (PATIENCE * probes).max(windows));
    let layout = ProbingLayout {
        draws: [left_sums, right_sums].map(|sums| sums as usize),
        most_probes: (PATIENCE * probes) as usize,
    };
    let slowdown = bytes_per_sum as f64 / 8.0;
    let estimate = Estimate::of_setup(slowdown * PROBED_SUM * (left_sums + right_sums))
        .searching(windows * (slowdown * PROBE * probes + HANDED_OUT));
    let description =
        format!("each target tries about {probes:.0} partial sums in a table of {right_sums}");
    (left_sums >= probes).then(|| Plan::new(layout, "probing", estimate, description))
}
