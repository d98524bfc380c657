//! A list as sorted distinct integers, each with its number of copies.
//!
//! A value's *copies* are the times that it occurs, or its quantity if quantities are given. A *stretch* is a range of
//! neighbouring values, and shares the whole list's storage. A value's *origin* is its index among the distinct values
//! of the problem's list.

mod cuts;
mod memo;
mod source;
mod terms;

pub(super) use cuts::{Cut, where_to_cut};
pub(super) use source::{Precision, Source, Sources};

use super::sum_range::SumRange;
use crate::number::{Integers, Word, with_integers};
use crate::subproblem::MAX_TERMS;
use dashu_base::Abs;
use dashu_int::IBig;
use once_cell::sync::OnceCell;
use std::ops::Range;
use std::sync::Arc;

/// For each value, the number of copies of all smaller values. A last entry holds the number of all copies.
#[derive(PartialEq)]
enum Ranks {
    Positions(Vec<u32>),
    Quantities(Vec<u128>),
}

/// What all stretches of one list share.
struct Distinct {
    values: Integers,
    ranks: Ranks,
    /// If the values were picked from one of the problem's lists, their places there.
    origins: Option<Vec<u32>>,
    /// For each value, the sum of all copies of the smaller values. A last entry holds the sum of all copies.
    sums: OnceCell<Vec<IBig>>,
    structure: cuts::Structure,
    terms: terms::Cache,
}

/// All of a list's distinct values, or a stretch of neighbouring ones. A value is known by its index
/// in the whole list, and a copy by its rank: the number of copies before it in the stretch.
#[derive(Clone)]
pub(crate) struct SortedList {
    all: Arc<Distinct>,
    indices: Range<usize>,
}

impl SortedList {
    fn new(values: Integers, ranks: Ranks, origins: Option<Vec<u32>>) -> Self {
        SortedList {
            indices: 0..values.len(),
            all: Arc::new(Distinct {
                values,
                ranks,
                origins,
                sums: OnceCell::new(),
                structure: Default::default(),
                terms: Default::default(),
            }),
        }
    }

    /// A list of these ascending, distinct values, each with one copy.
    pub(super) fn of_distinct(values: &[IBig]) -> SortedList {
        let ranks = Ranks::Positions((0..=values.len() as u32).collect());
        SortedList::new(Integers::narrowest(values), ranks, None)
    }

    /// Makes a separate list from pairs of an index and a number of copies. The indices must ascend, and a value with
    /// no copies is left out.
    pub(super) fn pick(&self, copies: impl IntoIterator<Item = (usize, u128)>) -> SortedList {
        let (mut indices, mut ranks) = (Vec::new(), vec![0]);
        for (index, copies) in copies.into_iter().filter(|&(_, copies)| copies > 0) {
            ranks.push(ranks[indices.len()] + copies);
            indices.push(index);
        }
        let values = with_integers!(&self.all.values, all => {
            Integers::narrowest(&Vec::from_iter(indices.iter().map(|&index| Clone::clone(&all[index]))))
        });
        let origins = indices.iter().map(|&index| self.origin(index)).collect();
        SortedList::new(values, Ranks::Quantities(ranks), Some(origins))
    }

    /// Only the values at these indices.
    pub(super) fn stretch(&self, indices: Range<usize>) -> SortedList {
        SortedList {
            all: Arc::clone(&self.all),
            indices,
        }
    }

    /// The values below `bound`, and the others.
    pub(super) fn split_at(&self, bound: &IBig) -> [SortedList; 2] {
        let Range { start, end } = self.indices;
        let below = with_integers!(&self.all.values, all => {
            all[start..end].partition_point(|value| value.to_big() < *bound)
        });
        [start..start + below, start + below..end].map(|indices| self.stretch(indices))
    }

    /// The values below `range`, those in it, and those above.
    pub(super) fn split_around(&self, range: &SumRange) -> [SortedList; 3] {
        let [below, others] = self.split_at(&range.low);
        let [within, above] = others.split_at(&(&range.high + 1));
        [below, within, above]
    }

    pub(super) fn is_same(&self, other: &SortedList) -> bool {
        Arc::ptr_eq(&self.all, &other.all) && self.indices == other.indices
    }

    /// Whether `other` is a stretch of this list.
    pub(super) fn covers(&self, other: &SortedList) -> bool {
        Arc::ptr_eq(&self.all, &other.all)
            && self.indices.start <= other.indices.start
            && other.indices.end <= self.indices.end
    }

    pub fn indices(&self) -> Range<usize> {
        self.indices.clone()
    }

    /// The number of distinct values.
    pub fn len(&self) -> usize {
        self.indices.len()
    }

    #[inline(always)]
    pub fn value(&self, index: usize) -> IBig {
        with_integers!(&self.all.values, all => all[index].to_big())
    }

    /// The value's index in the problem's list.
    pub fn origin(&self, index: usize) -> u32 {
        let origins = self.all.origins.as_ref();
        origins.map_or(index as u32, |origins| origins[index])
    }

    /// The index of the value with this origin, if it is in the stretch.
    pub(super) fn index_of(&self, origin: u32) -> Option<usize> {
        let index = match &self.all.origins {
            Some(origins) => origins.binary_search(&origin).ok()?,
            None => origin as usize,
        };
        self.indices.contains(&index).then_some(index)
    }

    fn copies_before(&self, index: usize) -> u128 {
        match &self.all.ranks {
            Ranks::Positions(ranks) => ranks[index].into(),
            Ranks::Quantities(ranks) => ranks[index],
        }
    }

    pub fn copies(&self, index: usize) -> u128 {
        self.copies_before(index + 1) - self.copies_before(index)
    }

    pub(super) fn has_quantities(&self) -> bool {
        matches!(self.all.ranks, Ranks::Quantities(_))
    }

    /// The total number of copies in the stretch.
    pub fn total(&self) -> u128 {
        self.copies_before(self.indices.end) - self.copies_before(self.indices.start)
    }

    /// The index of the value that has the copy of this rank.
    pub(super) fn index_at(&self, rank: u128) -> usize {
        let rank = self.copies_before(self.indices.start) + rank;
        let after = match &self.all.ranks {
            Ranks::Positions(ranks) => ranks.partition_point(|&before| u128::from(before) <= rank),
            Ranks::Quantities(ranks) => ranks.partition_point(|&before| before <= rank),
        };
        after - 1
    }

    /// The least and the largest value of a list that is not empty.
    pub fn extremes(&self) -> SumRange {
        SumRange {
            low: self.value(self.indices.start),
            high: self.value(self.indices.end - 1),
        }
    }

    /// The largest magnitude in the whole list, and at least one.
    pub(super) fn reach(&self) -> IBig {
        let all = &self.all.values;
        let ends = [0, all.len().saturating_sub(1)].map(|index| all.get(index));
        ends.into_iter()
            .flatten()
            .map(Abs::abs)
            .fold(IBig::ONE, IBig::max)
    }

    /// The sum of the copies with these ranks.
    pub(super) fn sum(&self, ranks: Range<u128>) -> IBig {
        // A few copies are added directly, so that three terms never pay for the running sums of a long list.
        if ranks.end - ranks.start <= MAX_TERMS as u128 {
            return ranks.map(|rank| self.value(self.index_at(rank))).sum();
        }
        let sums = self.all.sums.get_or_init(|| {
            let mut sums = vec![IBig::ZERO];
            for index in 0..self.all.values.len() {
                sums.push(&sums[index] + self.value(index) * self.copies(index));
            }
            sums
        });
        let up_to = |rank: u128| {
            let index = self.index_at(rank).min(self.indices.end - 1);
            let copies = self.copies_before(self.indices.start) + rank - self.copies_before(index);
            &sums[index] + self.value(index) * copies
        };
        up_to(ranks.end) - up_to(ranks.start)
    }

    /// The least and the largest sum of `count` terms; `None` if the list has too few copies.
    pub fn sums_of(&self, count: u128, repeat: bool) -> Option<SumRange> {
        let total = self.total();
        match count {
            0 => Some(SumRange::exactly(IBig::ZERO)),
            _ if repeat => (total > 0).then(|| self.extremes().times(&count.into())),
            _ => Some(SumRange {
                high: self.sum(total.checked_sub(count)?..total),
                low: self.sum(0..count),
            }),
        }
    }
}
