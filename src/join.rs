//! The problem as the reductions and engines see it: integer terms, and a window for their sum.

use crate::number::Word;
use std::{ops::Range, sync::Arc};

/// The most terms. Beyond it, even tiny lists make too many partial sums.
pub(crate) const MAX_TERMS: usize = 12;

/// Rounds of trimming. The first removes outliers; later ones rarely remove much.
const TRIM_ROUNDS: usize = 4;

/// Says whether the last of some leading indices may follow the others.
pub(crate) type Admits<'a> = &'a (dyn Fn(&[u32]) -> bool + Sync);

/// What is wanted of a join.
#[derive(Clone, Copy)]
pub(crate) enum Want<'a> {
    /// The total, over all tuples in the window, of the product of their weights.
    Weight,
    /// The tuples in the window. Those that break a link or that `Admits` refuses may be left out.
    Tuples(Admits<'a>),
}

#[derive(Clone)]
pub(crate) struct Term<W> {
    /// Ascending and duplicate-free, with the coefficient applied.
    pub all_values: Arc<[W]>,
    pub all_weights: Arc<[i64]>,
    /// The indices that take part.
    pub live: Range<usize>,
    /// It has the values of the term before, and only tuples with an index no smaller need be
    /// visited. For [`Want::Weight`] it also has that term's weights and live range.
    pub is_linked: bool,
}

impl<W: Word> Term<W> {
    pub fn values(&self) -> &[W] {
        &self.all_values[self.live.clone()]
    }

    pub fn weights(&self) -> &[i64] {
        &self.all_weights[self.live.clone()]
    }

    pub fn len(&self) -> usize {
        self.live.len()
    }

    pub fn least(&self) -> &W {
        &self.all_values[self.live.start]
    }

    pub fn most(&self) -> &W {
        &self.all_values[self.live.end - 1]
    }

    /// The total magnitude of the weights.
    pub fn mass(&self) -> u128 {
        self.weights()
            .iter()
            .map(|weight| u128::from(weight.unsigned_abs()))
            .sum()
    }

    pub fn heaviest(&self) -> u64 {
        self.weights()
            .iter()
            .map(|weight| weight.unsigned_abs())
            .max()
            .unwrap_or(0)
    }

    /// The live indices with values in `low..=high`.
    pub fn between(&self, low: &W, high: &W) -> Range<usize> {
        let values = self.values();
        let start = values.partition_point(|value| value < low);
        let length = values[start..].partition_point(|value| value <= high);
        self.live.start + start..self.live.start + start + length
    }
}

/// The smallest and the largest sum of `terms`, none of them empty.
pub(crate) fn extremes<W: Word>(terms: &[Term<W>]) -> (W, W) {
    terms
        .iter()
        .fold((W::ZERO, W::ZERO), |(least, most), term| {
            (least.plus(term.least()), most.plus(term.most()))
        })
}

/// About how many tuples `terms` make, with linked terms in order.
pub(crate) fn tuples<W: Word>(terms: &[Term<W>]) -> f64 {
    let mut run = 0.0;
    terms.iter().fold(1.0, |tuples, term| {
        run = if term.is_linked { run + 1.0 } else { 1.0 };
        tuples * (term.len() as f64 + run - 1.0) / run
    })
}

#[derive(Clone)]
pub(crate) struct Join<W> {
    pub terms: Vec<Term<W>>,
    pub low: W,
    pub high: W,
}

impl<W: Word> Join<W> {
    /// Drops the values that cannot reach the window; `None` if no sum can. No term is left empty.
    pub fn trimmed(mut self) -> Option<Self> {
        for round in 0..=TRIM_ROUNDS {
            if self.terms.iter().any(|term| term.live.is_empty()) {
                return None;
            }
            let (least, most) = extremes(&self.terms);
            if self.low > self.high || self.low > most || self.high < least {
                return None;
            }
            for term in self.terms.iter_mut().filter(|_| round < TRIM_ROUNDS) {
                term.live = term.between(
                    &self.low.minus(&most.minus(term.most())),
                    &self.high.minus(&least.minus(term.least())),
                );
            }
        }
        Some(self)
    }

    /// Ever larger parts of this trimmed join, trimmed too. Each takes a stretch of every term around
    /// the quantile at which the terms meet the window, where their sums crowd most.
    pub fn central_parts(&self) -> impl Iterator<Item = Self> {
        let longest = self.terms.iter().map(Term::len).max().unwrap_or(1);
        let at = move |term: &Term<W>, quantile: usize| {
            (quantile as u64 * term.len() as u64 / longest as u64) as usize
        };
        let sum_at = |quantile| {
            self.terms.iter().fold(W::ZERO, |sum, term| {
                sum.plus(&term.values()[at(term, quantile)])
            })
        };
        let quantile = (0..=longest.ilog2()).rev().fold(0, |quantile, bit| {
            let further = quantile + (1 << bit);
            if further < longest && sum_at(further) <= self.low {
                further
            } else {
                quantile
            }
        });
        let widths = (4..)
            .map(|power| 1_usize << power)
            .take_while(move |&width| width < longest);
        widths.filter_map(move |width| {
            let mut part = self.clone();
            for term in &mut part.terms {
                let skipped = at(term, quantile)
                    .saturating_sub(width / 2)
                    .min(term.len().saturating_sub(width));
                let start = term.live.start + skipped;
                term.live = start..term.live.end.min(start + width);
            }
            part.trimmed()
        })
    }

    pub fn is_exact(&self) -> bool {
        self.low == self.high
    }

    /// Whether this is three terms over the very same values.
    pub fn is_one_list(&self) -> bool {
        let repeats_first = |term: &Term<W>| term.is_linked && term.live == self.terms[0].live;
        self.terms.len() == 3 && self.terms[1..].iter().all(repeats_first)
    }

    /// Three lists for a join of up to three terms: `zero`, the list of one zero, fills in.
    pub fn as_three<'a>(&'a self, zero: &'a [W; 1]) -> [&'a [W]; 3] {
        std::array::from_fn(|place| self.terms.get(place).map_or(&zero[..], Term::values))
    }
}
