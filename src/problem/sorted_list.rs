//! A list as sorted distinct integers with multiplicities.
//!
//! Fractions with many denominators have no useful common one, so they are rounded down to multiples
//! of 2^-p. That loses nothing. A sum of k fractions with denominators below D is either equal to an
//! end of the window or about 1/D^k away from it. With 2^-p far below that, widening the window by
//! the rounding errors admits the same tuples as before.

use super::window::Window;
use crate::error::Error;
use crate::number::{
    Integers, List, Number, Scaled, Values, Word, common_denominator, denominator_bits,
    with_integers,
};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use once_cell::sync::OnceCell;
use std::{ops::Range, sync::Arc};

struct Sorted {
    list: List,
    by_position: Arc<Scaled>,
    is_rounded: bool,
    distinct: Integers,
    /// How many positions hold a smaller value than each, and then how many there are.
    starts: Vec<u32>,
    /// The positions by value. Counting never needs them.
    positions: OnceCell<Vec<u32>>,
}

/// All of a list's distinct values, or a stretch of them. A value is known by its place in that.
#[derive(Clone)]
pub(crate) struct SortedList {
    sorted: Arc<Sorted>,
    values: Range<usize>,
}

/// A problem's lists, each sorted once however many questions are asked about it.
pub(crate) struct Lists {
    given: Vec<List>,
    /// `None` for fractions, whose rounding depends on the question.
    sorted: Vec<Option<SortedList>>,
}

impl Lists {
    pub fn new(given: &[List]) -> Lists {
        let sort = |list: &List| match &list.0 {
            Values::Scaled(scaled) => Some(SortedList::new(list, Arc::clone(scaled), false)),
            Values::Fractions(_) => None,
        };
        Lists {
            sorted: given.iter().map(sort).collect(),
            given: given.to_vec(),
        }
    }

    pub fn has_fractions(&self) -> bool {
        self.sorted.iter().any(Option::is_none)
    }

    /// The lists as integers, precise enough for sums of `terms` terms with these different
    /// `coefficients`, against `windows` and, if `compares_sums`, against each other.
    pub fn integers(
        &self,
        (terms, coefficients): (usize, &[Number]),
        windows: &[&Window],
        compares_sums: bool,
    ) -> Result<Vec<SortedList>, Error> {
        let precision = OnceCell::new();
        let precision = || {
            *precision.get_or_init(|| {
                let own_bits = |list: &List| match &list.0 {
                    Values::Scaled(scaled) => scaled.denominator.as_ibig().bits(),
                    Values::Fractions(values) => denominator_bits(values),
                };
                let denominator = |number: &RBig| number.denominator().as_ibig().bits();
                let of_sum = self
                    .given
                    .iter()
                    .map(own_bits)
                    .cycle()
                    .take(terms)
                    .sum::<usize>()
                    + coefficients
                        .iter()
                        .map(|one| denominator(&one.0))
                        .sum::<usize>();
                let of_ends: usize = windows
                    .iter()
                    .flat_map(|window| window.ends())
                    .flatten()
                    .map(denominator)
                    .sum();
                let largest = coefficients
                    .iter()
                    .map(|one| one.0.numerator().bits())
                    .max();
                let of_error = largest.unwrap_or(1) + terms.ilog2() as usize + 1;
                of_sum * (1 + usize::from(compares_sums)) + of_ends + of_error + 2
            })
        };
        let of_list = |(list, sorted): (&List, &Option<SortedList>)| match (&list.0, sorted) {
            (_, Some(sorted)) => Ok(sorted.clone()),
            (Values::Fractions(values), None) => {
                // Two values' worth at least, so that different values stay different.
                let bits = precision().max(2 * denominator_bits(values) + 1);
                SortedList::of_fractions(list, values, bits)
            }
            (Values::Scaled(_), None) => unreachable!("scaled lists are sorted at once"),
        };
        self.given.iter().zip(&self.sorted).map(of_list).collect()
    }

    /// The lists over their true common denominators, for comparisons of any linear forms.
    pub fn unrounded(&self) -> Result<Vec<SortedList>, Error> {
        /// Longer integers would make every test slow.
        const MOST_BITS: usize = 16_384;
        let of_list = |(list, sorted): (&List, &Option<SortedList>)| match (&list.0, sorted) {
            (Values::Fractions(values), _) => SortedList::of_fractions(list, values, MOST_BITS)
                .ok()
                .filter(|sorted| !sorted.is_rounded()),
            (_, sorted) => sorted.clone(),
        };
        let lists: Option<Vec<_>> = self.given.iter().zip(&self.sorted).map(of_list).collect();
        lists.ok_or_else(|| {
            Error::TooLarge(format!(
                "a list's common denominator is past {MOST_BITS} bits"
            ))
        })
    }
}

fn merge_duplicates<W: Word>(values: &[W], starts: &mut Vec<u32>) -> Vec<W> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable();
    starts.push(0);
    starts.extend(sorted.chunk_by(W::eq).scan(0, |end, equal| {
        *end += equal.len() as u32;
        Some(*end)
    }));
    sorted.dedup();
    sorted.shrink_to_fit();
    sorted
}

fn positions_by_value<W: Word>(values: &[W]) -> Vec<u32> {
    let mut placed: Vec<(W, u32)> = values.iter().cloned().zip(0..).collect();
    placed.sort_unstable();
    placed.into_iter().map(|(_, position)| position).collect()
}

impl SortedList {
    fn new(list: &List, by_position: Arc<Scaled>, is_rounded: bool) -> SortedList {
        let mut starts = Vec::new();
        let distinct = match &by_position.numerators {
            Integers::Narrow(values) => Integers::Narrow(merge_duplicates(values, &mut starts)),
            Integers::Wide(values) => Integers::Wide(merge_duplicates(values, &mut starts)),
            Integers::Big(values) => Integers::Big(merge_duplicates(values, &mut starts)),
        };
        SortedList {
            values: 0..distinct.len(),
            sorted: Arc::new(Sorted {
                list: list.clone(),
                by_position,
                is_rounded,
                distinct,
                starts,
                positions: OnceCell::new(),
            }),
        }
    }

    /// Over the common denominator if that has at most `bits`, and otherwise rounded to as many.
    fn of_fractions(list: &List, values: &[RBig], bits: usize) -> Result<SortedList, Error> {
        let common = common_denominator(values, bits);
        let is_rounded = common.is_none();
        let scaled = Scaled::of(values, common.unwrap_or_else(|| UBig::ONE << bits))?;
        Ok(SortedList::new(list, Arc::new(scaled), is_rounded))
    }

    /// Only these of the values.
    pub(super) fn stretch(&self, values: Range<usize>) -> SortedList {
        SortedList {
            sorted: Arc::clone(&self.sorted),
            values: self.values.start + values.start..self.values.start + values.end,
        }
    }

    /// Where this stretch lies in `whole`, ascending or reversed; `None` if that is another list.
    pub(super) fn places_in(&self, whole: &SortedList, is_reversed: bool) -> Option<Range<usize>> {
        let Range { start, end } = self.values;
        Arc::ptr_eq(&self.sorted, &whole.sorted).then(|| match is_reversed {
            false => start - whole.values.start..end - whole.values.start,
            true => whole.values.end - end..whole.values.end - start,
        })
    }

    /// The number of distinct values.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// The number of positions that hold the values.
    pub fn total(&self) -> usize {
        (self.sorted.starts[self.values.end] - self.sorted.starts[self.values.start]) as usize
    }

    pub fn denominator(&self) -> &UBig {
        &self.sorted.by_position.denominator
    }

    /// Whether a numerator may be up to one below the true value times the denominator.
    pub fn is_rounded(&self) -> bool {
        self.sorted.is_rounded
    }

    pub fn multiplicity(&self, value: usize) -> u32 {
        let starts = &self.sorted.starts[self.values.start + value..];
        starts[1] - starts[0]
    }

    /// Zero past the last value.
    pub fn numerator(&self, value: usize) -> IBig {
        (self.sorted.distinct.get(self.values.start + value)).unwrap_or_default()
    }

    /// The smallest and the largest numerator; zeros if there is none.
    pub fn extremes(&self) -> [IBig; 2] {
        [0, self.len().saturating_sub(1)].map(|value| self.numerator(value))
    }

    pub fn number(&self, value: usize) -> Number {
        let position = || self.positions(value)[0] as usize;
        let given = self.is_rounded().then(|| self.sorted.list.get(position()));
        given.flatten().unwrap_or_else(|| {
            Number(RBig::from_parts(
                self.numerator(value),
                self.denominator().clone(),
            ))
        })
    }

    /// The ascending positions that hold a value.
    pub fn positions(&self, value: usize) -> &[u32] {
        let Sorted {
            by_position,
            positions,
            starts,
            ..
        } = &*self.sorted;
        let all = positions.get_or_init(
            || with_integers!(&by_position.numerators, values => positions_by_value(values)),
        );
        &all[starts[self.values.start + value] as usize..][..self.multiplicity(value) as usize]
    }

    /// The distinct numerators times `factor`, not zero, ascending.
    pub fn scaled<W: Word>(&self, factor: &IBig) -> Arc<[W]> {
        let (distinct, values) = (&self.sorted.distinct, self.values.clone());
        if *factor < IBig::ZERO {
            times(distinct, values.rev(), factor)
        } else {
            times(distinct, values, factor)
        }
    }

    /// Every position's numerator times `factor`.
    pub(super) fn scaled_by_position<W: Word>(&self, factor: &IBig) -> Vec<W> {
        let numerators = &self.sorted.by_position.numerators;
        times(numerators, 0..numerators.len(), factor)
    }
}

/// Some of `numerators`, each times `factor`. `W` must hold the products.
fn times<W: Word, C: FromIterator<W>>(
    numerators: &Integers,
    some: impl Iterator<Item = usize>,
    factor: &IBig,
) -> C {
    const FITS: &str = "the integer type was chosen to hold every term";
    if factor.is_zero() {
        return some.map(|_| W::ZERO).collect();
    }
    let multiplier = W::from_big(factor).expect(FITS);
    with_integers!(numerators, values => {
        some.map(|place| values[place].convert::<W>().expect(FITS).times(&multiplier)).collect()
    })
}
