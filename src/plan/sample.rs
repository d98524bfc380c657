//! Estimates what share of all tuples falls in a window, from a fixed random sample.
//!
//! Sums of the first half of the terms are paired with sums of the second half, so 2 × 128 draws
//! try 16,384 tuples. If too few of those are in the window, it is widened until it holds eight,
//! and the share is scaled back by the widths.

use crate::number::{Word, gcd};
use crate::random::Draws;
use crate::subproblem::{Subproblem, Term};
use dashu_int::IBig;
use dashu_ratio::RBig;

/// Sums drawn for each half.
const DRAWS: usize = 128;
/// Tuples that a window must hold for their number to be trusted.
const ENOUGH: usize = 8;

pub(crate) struct Sample<W> {
    /// Both ascending.
    halves: [Vec<W>; 2],
    /// The spacing of the lattice that the sums seem to lie on.
    step: IBig,
}

impl<W: Word> Sample<W> {
    pub fn of(subproblem: &Subproblem<W>) -> Self {
        let mut draws = Draws::new(0);
        let (left, right) = subproblem.terms.split_at(subproblem.terms.len() / 2);
        let halves = [left, right].map(|terms: &[Term<W>]| {
            let draw = |_| {
                let values = terms
                    .iter()
                    .map(|term| draws.choose(&term.all_values[term.live.clone()]));
                values.fold(W::ZERO, |sum, value| sum.plus(value))
            };
            let mut sums: Vec<W> = (0..DRAWS).map(draw).collect();
            sums.sort_unstable();
            sums
        });
        let mut step = IBig::ZERO;
        for pair in halves.iter().flat_map(|sums| sums.windows(2)) {
            if step != IBig::ONE {
                step = gcd(&step, &pair[1].minus(&pair[0]).to_big());
            }
        }
        Sample {
            halves,
            step: step.max(IBig::ONE),
        }
    }

    /// The share of tuples in `low..=high`, with `margin` more on each side.
    pub fn share(&self, low: &W, high: &W, margin: &IBig) -> f64 {
        let ([lefts, rights], mut inside) = (&self.halves, 0);
        // How far each left sum's nearest partners outside the window are from it.
        let mut misses = Vec::with_capacity(2 * DRAWS);
        for left in lefts {
            let (least, most) = (low.minus(left), high.minus(left));
            let first = rights.partition_point(|right| *right < least);
            let end = first + rights[first..].partition_point(|right| *right <= most);
            inside += end - first;
            misses.extend(
                first
                    .checked_sub(1)
                    .map(|below| least.minus(&rights[below])),
            );
            misses.extend(rights.get(end).map(|above| above.minus(&most)));
        }
        let wide_margin = W::from_big(margin);
        let is_near = |miss: &W| wide_margin.as_ref().is_none_or(|margin| miss <= margin);
        let before = misses.len();
        misses.retain(|miss| !is_near(miss));
        inside += before - misses.len();
        let of_all = |tuples: usize| tuples as f64 / (DRAWS * DRAWS) as f64;
        if inside >= ENOUGH || misses.len() < ENOUGH {
            return of_all(inside.max(1));
        }
        let radius = misses.select_nth_unstable(ENOUGH - 1).1.to_big();
        let width = high.to_big() - low.to_big() + &self.step;
        let scale = RBig::from_parts_signed(&width + 2 * margin, width + 2 * radius);
        of_all(inside + ENOUGH) * scale.to_f64_fast()
    }

    /// A distance from `centre` within which about this share of the tuples lies.
    pub fn radius(&self, centre: &W, share: f64) -> RBig {
        let density = RBig::try_from(self.share(centre, centre, &IBig::ZERO)).ok();
        let (share, density) = (
            RBig::try_from(share / 2.0).ok(),
            density.filter(|density| !density.is_zero()),
        );
        share
            .zip(density)
            .map_or(RBig::ZERO, |(share, density)| share / density * &self.step)
    }
}
