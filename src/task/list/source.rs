//! A *source* is one of the problem's lists as sorted integers, with the way back to its given values and positions. A
//! value's *copies* are the times that it occurs, or its quantity if quantities are given.
//!
//! Fractions with many denominators have no useful common one, so they are rounded down to multiples of 2^-p. That
//! loses nothing. A sum of k fractions with denominators below D is either equal to an end of the *window*, the range
//! of accepted sums, or at least about 1/D^k away from it. With 2^-p far below that distance, widening the window by
//! the rounding errors accepts the same solutions as before.

use super::{Ranks, SortedList};
use crate::error::Error;
use crate::number::{
    Integers, List, Number, Scaled, Values, Word, common_denominator, denominator_bits,
    with_integers,
};
use crate::problem::Problem;
use dashu_int::{IBig, UBig};
use once_cell::sync::OnceCell;
use std::sync::Arc;

pub(in crate::task) struct Source {
    pub sorted: SortedList,
    pub given: List,
    /// The numerators in the order of their positions.
    pub by_position: Arc<Scaled>,
    /// Whether a numerator may be up to one below the true value times the denominator.
    pub is_rounded: bool,
    quantities: Option<Arc<[u64]>>,
    /// The positions in the order of their values. Counting never needs them.
    positions: OnceCell<Vec<u32>>,
    /// With quantities, the copies before each of those positions.
    copies_before: Vec<u128>,
}

/// All of a problem's lists. The problem keeps them from one question to the next.
pub(in crate::task) struct Sources {
    pub lists: Vec<Source>,
    /// The precision that the lists were made with, if any of them has fractions that may need rounding.
    bits: Option<usize>,
}

impl Sources {
    /// Sorts the problem's lists, or reuses the sorted lists that it has kept. `bits` gives the precision that
    /// [`Source::new`] takes.
    pub fn of(problem: &Problem, bits: &dyn Fn() -> usize) -> Result<Arc<Sources>, Error> {
        let has_fractions = |list: &List| matches!(list.0, Values::Fractions(_));
        let bits = problem.lists().iter().any(has_fractions).then(bits);
        let make = || {
            let mut lists: Vec<Source> = Vec::new();
            for list in problem.lists() {
                let mut source = Source::new(list, problem.quantities.as_ref(), bits.unwrap_or(0))?;
                // Equal lists share their sorted values, so that later steps can tell by a pointer that they are equal.
                let all = &source.sorted.all;
                let is_equal = |other: &&Source| {
                    other.sorted.all.values == all.values && other.sorted.all.ranks == all.ranks
                };
                if let Some(equal) = lists.iter().find(is_equal) {
                    source.sorted = equal.sorted.clone();
                }
                lists.push(source);
            }
            Ok(Sources { lists, bits })
        };
        problem
            .kept
            .get_or_make(|kept: &Sources| kept.bits == bits, make)
    }
}

/// What decides how finely fractions must be rounded.
pub(in crate::task) struct Precision<'a> {
    pub lists: &'a [List],
    /// One coefficient for each term, or a single one for all terms.
    pub coefficients: &'a [Number],
    pub most_terms: u128,
    /// The bits in the longest denominator of any window's end.
    pub end_bits: usize,
    /// Whether sums are also compared with each other.
    pub compares_sums: bool,
}

impl Precision<'_> {
    /// The bits to keep after the point.
    pub fn bits(&self) -> usize {
        let list_bits = |list: &List| match &list.0 {
            Values::Scaled(scaled) => scaled.denominator.as_ibig().bits(),
            Values::Fractions(values) => denominator_bits(values),
        };
        // A value that is used again brings no new denominator.
        let values: usize = self.lists.iter().map(List::len).sum();
        let terms = self.most_terms.min(values.max(self.lists.len()) as u128) as usize;
        let of_lists: Vec<usize> = self.lists.iter().map(list_bits).collect();
        let of_values: usize = of_lists.iter().cycle().take(terms).sum();
        let ratios = || self.coefficients.iter().map(|coefficient| &coefficient.0);
        let denominators = ratios().map(|ratio| ratio.denominator().as_ibig().bits());
        let of_coefficients: usize = denominators.sum();
        let largest = ratios().map(|ratio| ratio.numerator().bits()).max();
        let of_error = largest.unwrap_or(1) + self.most_terms.max(1).ilog2() as usize + 1;
        let sums = 1 + usize::from(self.compares_sums);
        sums * (of_values + of_coefficients) + 2 * self.end_bits + of_error + 2
    }
}

/// Returns the distinct values in order and, for each, how many of `values` are smaller. A last entry holds the number
/// of all `values`.
fn merge_duplicates<W: Word>(values: &[W]) -> (Integers, Vec<u32>) {
    let mut sorted = values.to_vec();
    sorted.sort_unstable();
    let mut ranks = Vec::with_capacity(sorted.len() + 1);
    ranks.push(0);
    ranks.extend(sorted.chunk_by(W::eq).scan(0, |end, equal| {
        *end += equal.len() as u32;
        Some(*end)
    }));
    ranks.shrink_to_fit();
    sorted.dedup();
    sorted.shrink_to_fit();
    (W::into_integers(sorted), ranks)
}

fn positions_by_value<W: Word>(values: &[W]) -> Vec<u32> {
    let mut placed: Vec<(W, u32)> = values.iter().cloned().zip(0..).collect();
    placed.sort_unstable();
    placed.into_iter().map(|(_, position)| position).collect()
}

impl Source {
    /// Sorts a list. Fractions are put over their common denominator if that has at most `bits` bits, and are otherwise
    /// rounded to that many bits after the point.
    fn new(list: &List, quantities: Option<&Arc<[u64]>>, bits: usize) -> Result<Source, Error> {
        let mut is_rounded = false;
        let by_position = match &list.0 {
            Values::Scaled(scaled) => Arc::clone(scaled),
            Values::Fractions(values) => {
                // Two fractions differ by at least one over the product of their denominators.
                let bits = bits.max(2 * denominator_bits(values) + 1);
                let common = common_denominator(values, bits);
                is_rounded = common.is_none();
                Arc::new(Scaled::of(
                    values,
                    common.unwrap_or_else(|| UBig::ONE << bits),
                )?)
            }
        };
        let (values, ranks) = with_integers!(&by_position.numerators, all => merge_duplicates(all));
        let source = Source {
            sorted: SortedList::new(values, Ranks::Positions(ranks), None),
            given: list.clone(),
            by_position,
            is_rounded,
            quantities: quantities.cloned(),
            positions: OnceCell::new(),
            copies_before: Vec::new(),
        };
        Ok(source.with_quantities())
    }

    /// Sets each value's copies to the total quantity of its positions, and drops a value whose total is zero.
    fn with_quantities(mut self) -> Source {
        let Some(quantities) = &self.quantities else {
            return self;
        };
        let mut copies_before = vec![0];
        for &position in self.positions() {
            let quantity = u128::from(quantities[position as usize]);
            copies_before.push(copies_before[copies_before.len() - 1] + quantity);
        }
        let before = |index| copies_before[self.sorted.copies_before(index) as usize];
        let copies = |index| (index, before(index + 1) - before(index));
        let stocked = self.sorted.pick(self.sorted.indices().map(copies));
        let ranks = (0..=stocked.len()).map(|index| stocked.copies_before(index));
        let values = stocked.all.values.clone();
        self.sorted = SortedList::new(values, Ranks::Quantities(ranks.collect()), None);
        self.copies_before = copies_before;
        self
    }

    fn positions(&self) -> &[u32] {
        let numerators = &self.by_position.numerators;
        self.positions
            .get_or_init(|| with_integers!(numerators, all => positions_by_value(all)))
    }

    /// The position that holds this copy of a value. A later copy never has an earlier position.
    pub fn position(&self, index: usize, copy: u128) -> usize {
        let rank = self.sorted.copies_before(index) + copy;
        let place = match self.quantities {
            Some(_) => self.copies_before.partition_point(|&before| before <= rank) - 1,
            None => rank as usize,
        };
        self.positions()[place] as usize
    }

    /// The position of a value that has one copy.
    #[inline]
    pub fn only_position(&self, index: usize) -> Option<usize> {
        let positions = self.positions();
        if positions.len() == self.sorted.len() && self.quantities.is_none() {
            return Some(positions[index] as usize);
        }
        (self.sorted.copies(index) == 1).then(|| self.position(index, 0))
    }

    /// The value as it was given.
    pub fn number(&self, index: usize) -> Number {
        let given = self.given.get(self.position(index, 0));
        given.expect("it is a position in this list")
    }

    /// Every position's numerator times `factor`. `W` must hold the products.
    pub fn scaled_by_position<W: Word>(&self, factor: &IBig) -> Vec<W> {
        let numerators = &self.by_position.numerators;
        let product = |position| W::from_big(&(numerators.get(position)? * factor));
        let products: Option<Vec<W>> = (0..numerators.len()).map(product).collect();
        products.expect("the integer type was chosen to hold every term")
    }
}
