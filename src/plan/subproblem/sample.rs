//! Estimates what fraction of all tuples falls in a window, from a fixed random sample.
//!
//! A *tuple* picks one value for each term. A *window* is a range of accepted sums.
//!
//! Sums of the first half of the terms are paired with sums of the second half, so 128 draws of each
//! try 16,384 tuples. If too few of those tuples are in the window, the window is widened until it holds eight
//! more, and the fraction is scaled back by the ratio of the two widths.

use crate::number::{Word, common_divisor};
use crate::random::Draws;
use crate::subproblem::{Subproblem, Term, extremes};
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::ops::RangeInclusive;

/// Sums drawn for each half. A small job gets fewer, or its sample would take longer than its search.
const DRAWS: RangeInclusive<usize> = 16..=128;
const TUPLES_PER_SAMPLED: f64 = 64.0;
/// A window must hold this many sampled tuples for their number to be trusted.
const ENOUGH: usize = 8;

pub(super) struct Sample<W> {
    /// The sampled sums of the left and of the right half of the terms, each in ascending order.
    halves: [Vec<W>; 2],
    /// The sampled sums seem to differ only by multiples of this number.
    step: IBig,
}

pub(super) struct SampledWindow<W> {
    /// The number of all sampled tuples, and of those in the window.
    sampled: usize,
    inside: usize,
    /// For each left sum, the distances by which its nearest tuples below and above the window miss the window.
    misses: Vec<W>,
    width: IBig,
}

impl<W: Word> SampledWindow<W> {
    /// The fraction of all tuples in the window, with `margin` more on each side.
    pub fn hit_rate(&self, margin: &IBig) -> f64 {
        let narrow_margin = W::from_big(margin);
        let is_far = |miss: &&W| narrow_margin.as_ref().is_some_and(|margin| *miss > margin);
        let far = self.misses.iter().filter(is_far).count();
        let inside = self.inside + self.misses.len() - far;
        let of_all = |tuples: usize| tuples as f64 / self.sampled as f64;
        if inside >= ENOUGH || far < ENOUGH {
            return of_all(inside.max(1));
        }
        let mut far: Vec<&W> = self.misses.iter().filter(is_far).collect();
        let radius = far.select_nth_unstable(ENOUGH - 1).1.to_big();
        let scale = RBig::from_parts_signed(&self.width + 2 * margin, &self.width + 2 * radius);
        of_all(inside + ENOUGH) * scale.to_f64_fast()
    }
}

impl<W: Word> Sample<W> {
    pub fn of(subproblem: &Subproblem<W>) -> Self {
        let mut draws = Draws::new(0);
        let lengths = subproblem.terms.iter().map(|term| term.live.len() as f64);
        let wanted = (lengths.product::<f64>() / TUPLES_PER_SAMPLED).sqrt() as usize;
        let each = wanted.clamp(*DRAWS.start(), *DRAWS.end());
        let (left, right) = subproblem.terms.split_at(subproblem.terms.len() / 2);
        let halves = [left, right].map(|terms: &[Term<W>]| {
            let mut add = |sum: W, term: &Term<W>| sum.plus(draws.choose(term.values()));
            let draw = |_| terms.iter().fold(W::ZERO, &mut add);
            let mut sums: Vec<W> = (0..each).map(draw).collect();
            sums.sort_unstable();
            sums
        });
        let neighbours = halves.iter().flat_map(|sums| sums.windows(2));
        let step = common_divisor(neighbours.map(|pair| pair[1].minus(&pair[0]).to_big()));
        Sample { halves, step }
    }

    /// The fraction of the halves' sums that the other half could bring to the window at all.
    pub(super) fn useful_fraction(&self, subproblem: &Subproblem<W>) -> f64 {
        let (left, right) = subproblem.terms.split_at(subproblem.terms.len() / 2);
        let useful = |(sums, others): (&Vec<W>, &[Term<W>])| {
            let (least, most) = extremes(others);
            let range = subproblem.low.minus(&most)..=subproblem.high.minus(&least);
            sums.iter().filter(|&sum| range.contains(sum)).count()
        };
        let useful: usize = self.halves.iter().zip([right, left]).map(useful).sum();
        useful.max(1) as f64 / (2 * self.halves[0].len()) as f64
    }

    /// Counts the sampled tuples with a sum in `low..=high`, and records how narrowly the nearest others miss.
    pub(super) fn in_window(&self, low: &W, high: &W) -> SampledWindow<W> {
        let [lefts, rights] = &self.halves;
        let mut inside = 0;
        let mut misses = Vec::with_capacity(2 * lefts.len());
        let mut first = 0;
        // As the left sum falls, the right sums that bring it into the window move up.
        for left in lefts.iter().rev() {
            let least = low.minus(left);
            let most = high.minus(left);
            first += rights[first..].partition_point(|right| *right < least);
            let end = first + rights[first..].partition_point(|right| *right <= most);
            inside += end - first;
            misses.extend(rights[..first].last().map(|below| least.minus(below)));
            misses.extend(rights.get(end).map(|above| above.minus(&most)));
        }
        SampledWindow {
            sampled: lefts.len() * rights.len(),
            inside,
            misses,
            width: high.to_big() - low.to_big() + &self.step,
        }
    }

    /// A distance from `centre` within which about this fraction of the tuples lies.
    pub fn radius(&self, centre: &W, fraction: f64) -> RBig {
        let density = RBig::try_from(self.in_window(centre, centre).hit_rate(&IBig::ZERO)).ok();
        let density = density.filter(|density| !density.is_zero());
        let fraction = RBig::try_from(fraction / 2.0).ok();
        fraction
            .zip(density)
            .map_or(RBig::ZERO, |(fraction, density)| {
                fraction / density * &self.step
            })
    }
}
