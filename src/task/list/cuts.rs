//! Finds where to cut a list in two so that its parts are more regular.
//!
//! Bounds on sums prove most about a *regular* list: one whose values are evenly spread and lie on one *lattice*, which
//! means that they differ by multiples of one *step*, as the multiples of 5 do. Prices that are all whole but for the
//! *exception* 12.34, or that come near 1, 3 and 7 million, are irregular. Cut apart, they are regular.
//!
//! A *stretch* is a range of neighbouring values of a list, and its *span* is its largest value minus its least.

use super::SortedList;
use super::memo::Memo;
use crate::number::{Word, gcd, log2, with_integers};
use crate::sorting::PlainSort;
use dashu_base::RemEuclid;
use dashu_int::IBig;
use once_cell::sync::OnceCell;
use std::ops::Range;

/// A lattice is sought in about `BLOCKS` blocks of `BLOCK` neighbouring values. The values of one block share a step by
/// chance about once in a hundred times.
const BLOCKS: usize = 16;
const BLOCK: usize = 8;
/// At most one value in this many is an exception to a lattice.
const RARE: usize = 8;
/// The number of values that a lattice is tried on before it is tried on the whole list.
const SAMPLE: usize = 64;
/// A gap is wide if it is at least `WIDE_GAPS` average gaps, which chance hardly ever gives, or at least the span
/// divided by `WIDE_PART`.
const WIDE_GAPS: usize = 32;
const WIDE_PART: usize = 4;
/// A list is lopsided, crowded at one end and sparse at the other, if `bits_told_by_cut` reaches this for some cut.
const LOPSIDED_BITS: f64 = 0.5;
/// The best such cut is sought among this many places, then among as many around the best, and so on.
const PLACES: usize = 16;

/// What is known of a whole list.
#[derive(Default)]
pub(super) struct Structure {
    /// The step and the lopsided cut of each stretch that was asked about, keyed by the stretch's indices.
    steps: Memo<Range<usize>, IBig>,
    lopsided_cuts: Memo<Range<usize>, Option<usize>>,
    /// Set if this list holds the exceptions to another list's lattice. Such a list is halved until each value is
    /// alone.
    are_exceptions: OnceCell<()>,
    /// The values on a lattice, and the few off it.
    exceptions: OnceCell<Option<[SortedList; 2]>>,
}

/// A list, and the two lists that it is cut into.
pub(in crate::task) struct Cut {
    pub whole: SortedList,
    pub parts: [SortedList; 2],
}

/// How to cut one of `lists` so that they become more regular. If they are regular already, `halves`
/// says whether to cut the longest in the middle.
pub(in crate::task) fn where_to_cut(mut lists: Vec<&SortedList>, halves: bool) -> Option<Cut> {
    // The list with the widest span loosens the bounds most, so it is cut first.
    lists.retain(|list| list.len() > 1);
    lists.plain_sort_by_key(|list| -list.extremes().width());
    let divisible = || lists.iter().copied();
    let cut = |list: &SortedList, parts| Cut {
        whole: list.clone(),
        parts,
    };
    let halve = |list: &SortedList| cut(list, list.cut_before(list.indices.start + list.len() / 2));
    let widest = *lists.first()?;
    (divisible().find_map(|list| Some(cut(list, list.without_exceptions()?))))
        .or_else(|| {
            divisible()
                .find(|list| list.all.structure.are_exceptions.get().is_some())
                .map(halve)
        })
        .or_else(|| {
            divisible().find_map(|list| Some(cut(list, list.cut_before(list.lopsided_cut()?))))
        })
        .or_else(|| Some(cut(widest, widest.cut_before(widest.after_wide_gap()?))))
        .or_else(|| {
            divisible()
                .filter(|_| halves)
                .max_by_key(|list| list.len())
                .map(halve)
        })
}

/// The greatest common divisor of the gaps between `values`, which is known to be a multiple of `least`.
fn common_gap<W: Word>(values: &[W], least: &IBig) -> IBig {
    let (mut step, mut narrow) = (IBig::ZERO, None);
    for pair in values.windows(2) {
        // Where the signs differ, a gap may not fit the type.
        let fits = (pair[0] < W::ZERO) == (pair[1] < W::ZERO);
        let divides = |step| fits && pair[1].minus(&pair[0]).divided(step).1 == W::ZERO;
        if !narrow.as_ref().is_some_and(divides) {
            step = gcd(&step, &(pair[1].to_big() - pair[0].to_big()));
            narrow = W::from_big(&step);
        }
        if step == *least {
            break;
        }
    }
    step
}

impl SortedList {
    /// Any two values differ by a multiple of this. It is zero for a single value.
    pub fn step(&self) -> IBig {
        self.all.structure.steps.get(self.indices(), || {
            let whole = Some(self.whole()).filter(|whole| !self.is_same(whole));
            let least = whole.map_or(IBig::ONE, |whole| whole.step());
            with_integers!(&self.all.values, all => common_gap(&all[self.indices()], &least))
        })
    }

    fn whole(&self) -> SortedList {
        self.stretch(0..self.all.values.len())
    }

    fn cut_before(&self, index: usize) -> [SortedList; 2] {
        [self.indices.start..index, index..self.indices.end].map(|indices| self.stretch(indices))
    }

    fn gap_before(&self, index: usize) -> IBig {
        self.value(index) - self.value(index - 1)
    }

    /// The index that best divides crowded values from sparse ones, such as outliers, if there are both.
    fn lopsided_cut(&self) -> Option<usize> {
        self.all.structure.lopsided_cuts.get(self.indices(), || {
            let mut open = self.indices.start + 1..self.indices.end;
            loop {
                let stride = open.len().div_ceil(PLACES);
                let places = open.clone().step_by(stride).chain([open.end - 1]);
                let gains = places.map(|index| (self.bits_told_by_cut(index), index));
                let (bits, best) = gains.max_by(|one, other| one.0.total_cmp(&other.0))?;
                if stride == 1 {
                    return (bits >= LOPSIDED_BITS).then_some(best);
                }
                open = open.start.max(best.saturating_sub(stride))..open.end.min(best + stride);
            }
        })
    }

    /// Measures how unevenly a cut before `index` divides the values. It is the average gain, in bits for each value,
    /// in the values' likelihood if each part is taken as evenly spread, rather than the whole.
    fn bits_told_by_cut(&self, index: usize) -> f64 {
        let span = self.extremes().width();
        let of_part = |part: SortedList| {
            // One average gap is added to the part's span, since a single value would otherwise have infinite density.
            let part_span = part.extremes().width() * self.len() + &span;
            part.len() as f64 * (log2(&(&span * part.len())) - log2(&part_span))
        };
        self.cut_before(index).map(of_part).iter().sum::<f64>() / self.len() as f64
    }

    /// Whether there is a wide gap among the middle half of the values. A list that thins out smoothly has its
    /// wide gaps only at the ends.
    pub(in crate::task) fn has_clusters(&self) -> bool {
        let quarter = self.len() / 4;
        let middle = self.stretch(self.indices.start + quarter..self.indices.end - quarter);
        middle.len() > 1 && middle.after_wide_gap().is_some()
    }

    /// The index of the value after a wide gap. It is sought in the widest of a few runs of values, then in
    /// the widest run of that, and so on.
    fn after_wide_gap(&self) -> Option<usize> {
        let (mut first, mut last) = (self.indices.start, self.indices.end - 1);
        while last - first > 1 {
            let stride = (last - first).div_ceil(PLACES);
            let runs = (first..last)
                .step_by(stride)
                .map(|start| (start, last.min(start + stride)));
            (first, last) = runs.max_by_key(|&(start, end)| self.value(end) - self.value(start))?;
        }
        let gap = self.gap_before(last);
        let span = self.extremes().width();
        (&gap * WIDE_PART >= span || gap * self.len() >= span * WIDE_GAPS).then_some(last)
    }

    /// The values on a lattice that nearly all share, and the others, if there are both.
    fn without_exceptions(&self) -> Option<[SortedList; 2]> {
        let of_whole = &self.all.structure.exceptions;
        let parts = of_whole
            .get_or_init(|| self.whole().find_exceptions())
            .as_ref()?;
        let parts = parts.each_ref().map(|part| {
            let [_, within, _] = part.split_around(&self.extremes());
            within
        });
        parts.iter().all(|part| part.len() > 0).then_some(parts)
    }

    fn find_exceptions(&self) -> Option<[SortedList; 2]> {
        let length = self.len();
        let stride = (length / BLOCKS).max(BLOCK);
        let starts = (0..length.checked_sub(BLOCK)?).step_by(stride);
        let lattice_from = |start: usize| {
            let step = self.stretch(start..start + BLOCK).step();
            (self.value(start).rem_euclid(&step), step)
        };
        let mut lattices: Vec<_> = starts.map(lattice_from).collect();
        let common = self.step();
        lattices.retain(|(_, step)| *step > common);
        lattices.plain_sort_by(|(_, one), (_, other)| other.cmp(one));
        lattices.dedup();
        lattices.into_iter().find_map(|(residue, step)| {
            let is_off = |&index: &usize| self.value(index).rem_euclid(&step) != residue;
            // A sample rules out most lattices, and saves a pass over the list.
            let sample = (0..length).step_by(length.div_ceil(SAMPLE));
            if sample.filter(is_off).count() > 3 * SAMPLE / RARE {
                return None;
            }
            let most = length / RARE;
            let off: Vec<usize> = (0..length).filter(is_off).take(most + 1).collect();
            let with_copies = |index: usize| (index, self.copies(index));
            (off.len() <= most).then(|| {
                let on = (0..length).filter(|index| off.binary_search(index).is_err());
                let exceptions = self.pick(off.iter().copied().map(with_copies));
                exceptions.all.structure.are_exceptions.get_or_init(|| ());
                [self.pick(on.map(with_copies)), exceptions]
            })
        })
    }
}
