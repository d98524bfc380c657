//! A *subproblem* is what the search algorithms solve: a list of integers for each term, and a *window*, the range of
//! sums that are accepted.
//!
//! A subproblem knows nothing of positions or coefficients. A tuple is one index into each term's
//! values, and it is a hit if those values add up to a sum in the window.
//!
//! A value's *copies* say how often a tuple may use it, and its *weight* is what it counts for in a total. A term is
//! *linked* if it has the same values as the term before it, so that their indices can be taken in order. *Trimming*
//! drops the values that cannot reach the window, and the values that remain are *live*.

use crate::number::Word;
use std::{ops::Range, sync::Arc};

/// The most terms of a subproblem. Beyond it, even tiny lists make too many partial sums.
pub(crate) const MAX_TERMS: usize = 12;

/// The number of rounds of trimming. The first removes outliers; later ones rarely remove much.
const TRIM_ROUNDS: usize = 4;

/// Given the first few indices of a tuple, says whether the last of them may follow the others.
pub(crate) type Admits<'a> = &'a (dyn Fn(&[u32]) -> bool + Sync);

/// What is wanted of a subproblem.
#[derive(Clone, Copy)]
pub(crate) enum Want<'a> {
    /// The total, over all tuples in the window, of the product of their weights.
    Weight,
    /// The tuples in the window. A tuple may be left out if its linked terms are out of order, or if `Admits` refuses
    /// it.
    Tuples(Admits<'a>),
}

#[derive(Clone)]
pub(crate) struct Term<W> {
    /// Ascending and duplicate-free, with the coefficient applied.
    pub all_values: Arc<Vec<W>>,
    pub all_weights: Arc<[i64]>,
    /// The indices that take part.
    pub live: Range<usize>,
    /// Whether this term has the values of the term before it, so that only tuples in which its index is no smaller
    /// than that term's need be visited. For [`Want::Weight`] it also has that term's weights and live range.
    pub is_linked: bool,
    /// How often tuples may use each value. `None` sets no limit.
    pub copies: Option<Copies>,
}

#[derive(Clone)]
pub(crate) struct Copies {
    /// For each index, the total copies of the values before it; `None` if every value has one copy.
    earlier: Option<Arc<[u32]>>,
    /// How many copies in the term's list are left after earlier terms with other coefficients have taken theirs.
    untaken: usize,
}

impl Copies {
    pub fn running_totals(each: impl Iterator<Item = u32>) -> Arc<[u32]> {
        let totals = each.scan(0_u32, |total, copies| {
            *total = total.wrapping_add(copies);
            Some(*total)
        });
        std::iter::once(0).chain(totals).collect()
    }

    /// The copies for a term that draws on these `indices`. Earlier terms have already used `taken` of those copies.
    pub fn new(earlier: Option<Arc<[u32]>>, indices: Range<usize>, taken: usize) -> Copies {
        let mut copies = Copies {
            earlier,
            untaken: 0,
        };
        copies.untaken = copies.within(indices).saturating_sub(taken);
        copies
    }

    pub fn within(&self, indices: Range<usize>) -> usize {
        self.earlier.as_ref().map_or(indices.len(), |earlier| {
            earlier[indices.end].wrapping_sub(earlier[indices.start]) as usize
        })
    }
}

/// A term without its values: all that the number of tuples depends on.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub values: usize,
    pub is_linked: bool,
    /// The copies of those values, and the copies that earlier terms have left, if they are limited.
    copies: Option<usize>,
    untaken: Option<usize>,
}

impl Extent {
    /// An upper bound on the fraction of the term's values that have more than one copy.
    pub fn duplicated_part(&self) -> f64 {
        self.copies.map_or(1.0, |copies| {
            (copies as f64 / self.values as f64 - 1.0).min(1.0)
        })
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

/// How many tuples `terms` make with linked terms in order. `copies` gives the number of copies that a term may draw
/// on, or `None` for no limit.
fn ordered_tuples(terms: &[Extent], copies: impl Fn(&Extent) -> Option<usize>) -> f64 {
    let mut run = 0;
    terms.iter().fold(1.0, |tuples, term| {
        run = if term.is_linked { run + 1 } else { 1 };
        let choices = copies(term).map_or(term.values + run - 1, |copies| {
            copies.saturating_sub(run - 1)
        });
        tuples * choices as f64 / run as f64
    })
}

/// The tuples of `terms` with linked terms in order, however often they use a value.
pub(crate) fn tuples_with_repeats(terms: &[Extent]) -> f64 {
    ordered_tuples(terms, |_| None)
}

/// A bound on the tuples in which linked terms are in order and within their values' copies.
pub(crate) fn tuples(terms: &[Extent]) -> f64 {
    let within_copies = ordered_tuples(terms, |term| term.copies);
    within_copies.min(tuples_with_repeats(terms)).max(1.0)
}

/// A bound on the tuples that use no value more often than it has copies, where the uses by terms with different
/// coefficients count together.
pub(crate) fn admitted_tuples(terms: &[Extent]) -> f64 {
    ordered_tuples(terms, |term| term.untaken).min(tuples(terms))
}

pub(crate) fn extents<W: Word>(terms: &[Term<W>]) -> Vec<Extent> {
    let extent = |term: &Term<W>| Extent {
        values: term.len(),
        is_linked: term.is_linked,
        copies: term
            .copies
            .as_ref()
            .map(|copies| copies.within(term.live.clone())),
        untaken: term.copies.as_ref().map(|copies| copies.untaken),
    };
    terms.iter().map(extent).collect()
}

#[derive(Clone)]
pub(crate) struct Subproblem<W> {
    pub terms: Vec<Term<W>>,
    pub low: W,
    pub high: W,
    /// This is set if the window holds zero and the later half of four or more terms is the earlier half negated, term
    /// by term and with the same terms linked. The halves are the equation's two *sides*. Any values for the earlier
    /// half then make a hit, together with their negatives in the later half.
    pub equal_sides: Option<Shared>,
}

/// Which values a solution may have on both sides of its equation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shared {
    None,
    /// Those that the list holds more than once.
    Duplicates,
    All,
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

    /// The memory that a sum of terms takes, with its part on the heap.
    pub fn bytes_per_sum(&self) -> usize {
        let (least, most) = extremes(&self.terms);
        // The big integers keep two words inline, and allocate a little more than they need.
        match least.bits().max(most.bits()).div_ceil(8) {
            bytes if !W::IS_PRIMITIVE && bytes > 16 => size_of::<W>() + bytes + bytes / 8 + 48,
            _ => size_of::<W>(),
        }
    }

    /// Whether every tuple is a hit.
    pub fn has_every_sum(&self) -> bool {
        let (least, most) = extremes(&self.terms);
        self.low <= least && most <= self.high
    }

    pub fn is_exact(&self) -> bool {
        self.low == self.high
    }

    /// Whether all terms are over the very same values.
    pub fn is_symmetric(&self) -> bool {
        let repeats_first = |term: &Term<W>| term.is_linked && term.live == self.terms[0].live;
        self.terms.iter().skip(1).all(repeats_first)
    }

    /// Whether there are exactly three terms, all over the very same values.
    pub fn is_one_list(&self) -> bool {
        self.terms.len() == 3 && self.is_symmetric()
    }

    /// The values of a subproblem of up to three terms, as three lists. `zero`, a list of one zero, stands in for each
    /// missing term.
    pub fn as_three<'a>(&'a self, zero: &'a [W; 1]) -> [&'a [W]; 3] {
        std::array::from_fn(|place| self.terms.get(place).map_or(&zero[..], Term::values))
    }
}
