//! What the reductions and engines solve: a list of integers for each term, and a window.
//!
//! A subproblem knows nothing of positions or coefficients. A tuple is one index into each term's
//! values, and it is a hit if those values add up to a sum in the window.

use crate::number::Word;
use std::{ops::Range, sync::Arc};

/// The most terms of a subproblem. Beyond it, even tiny lists make too many partial sums.
pub(crate) const MAX_TERMS: usize = 12;

/// Rounds of trimming. The first removes outliers; later ones rarely remove much.
const TRIM_ROUNDS: usize = 4;

/// Says whether the last of some leading indices may follow the others.
pub(crate) type Admits<'a> = &'a (dyn Fn(&[u32]) -> bool + Sync);

/// What is wanted of a subproblem.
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
    /// How often tuples may use each value. `None` sets no limit.
    pub copies: Option<Copies>,
}

#[derive(Clone)]
pub(crate) struct Copies {
    /// The copies of the values before each index.
    earlier: Arc<[u32]>,
    /// Copies that earlier terms with other coefficients have used up.
    taken: usize,
}

impl Copies {
    pub fn new(each: impl Iterator<Item = u32>, taken: usize) -> Copies {
        let totals = each.scan(0, |total, copies| {
            *total += copies;
            Some(*total)
        });
        Copies {
            earlier: std::iter::once(0).chain(totals).collect(),
            taken,
        }
    }

    pub fn within(&self, indices: Range<usize>) -> usize {
        (self.earlier[indices.end] - self.earlier[indices.start]) as usize
    }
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

    /// Whether linked terms must take different indices.
    pub fn is_strict(&self) -> bool {
        (self.copies.as_ref()).is_some_and(|copies| copies.within(self.live.clone()) == self.len())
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

/// How many tuples `terms` make, given each term's choices once so many linked ones precede it.
fn ordered_tuples<W>(terms: &[Term<W>], choices: impl Fn(&Term<W>, usize) -> usize) -> f64 {
    let mut run = 0;
    terms.iter().fold(1.0, |tuples, term| {
        run = if term.is_linked { run + 1 } else { 1 };
        tuples * choices(term, run - 1) as f64 / run as f64
    })
}

/// The tuples of `terms` with linked terms in order, however often they use a value.
pub(crate) fn tuples_with_repeats<W: Word>(terms: &[Term<W>]) -> f64 {
    ordered_tuples(terms, |term, earlier| term.len() + earlier)
}

/// A bound on the tuples in which linked terms are in order and within their values' copies.
pub(crate) fn tuples<W: Word>(terms: &[Term<W>]) -> f64 {
    let within_copies = ordered_tuples(terms, |term, earlier| match &term.copies {
        Some(copies) => copies.within(term.live.clone()).saturating_sub(earlier),
        None => term.len() + earlier,
    });
    within_copies.min(tuples_with_repeats(terms)).max(1.0)
}

/// A bound on the tuples that are within the copies, also across different coefficients.
pub(crate) fn admitted_tuples<W: Word>(terms: &[Term<W>]) -> f64 {
    let untaken = ordered_tuples(terms, |term, earlier| match &term.copies {
        Some(copies) => {
            (copies.within(0..term.all_values.len())).saturating_sub(copies.taken + earlier)
        }
        None => term.len() + earlier,
    });
    untaken.min(tuples(terms))
}

#[derive(Clone)]
pub(crate) struct Subproblem<W> {
    pub terms: Vec<Term<W>>,
    pub low: W,
    pub high: W,
}

impl<W: Word> Subproblem<W> {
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

    /// Ever larger parts of this trimmed subproblem, trimmed too. Each takes a stretch of every term around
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

    /// The memory that a sum of terms takes, with its part on the heap.
    pub fn bytes_per_sum(&self) -> usize {
        let (least, most) = extremes(&self.terms);
        // The big integers keep two words inline, and allocate a little more than they need.
        match least.bits().max(most.bits()).div_ceil(8) {
            bytes if !W::IS_PRIMITIVE && bytes > 16 => size_of::<W>() + bytes + bytes / 8 + 48,
            _ => size_of::<W>(),
        }
    }

    pub fn is_exact(&self) -> bool {
        self.low == self.high
    }

    /// Whether this is three terms over the very same values.
    pub fn is_one_list(&self) -> bool {
        let repeats_first = |term: &Term<W>| term.is_linked && term.live == self.terms[0].live;
        self.terms.len() == 3 && self.terms[1..].iter().all(repeats_first)
    }

    /// Three lists for a subproblem of up to three terms: `zero`, the list of one zero, fills in.
    pub fn as_three<'a>(&'a self, zero: &'a [W; 1]) -> [&'a [W]; 3] {
        std::array::from_fn(|place| self.terms.get(place).map_or(&zero[..], Term::values))
    }
}
