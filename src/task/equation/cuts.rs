//! Cuts one of an equation's lists in two, which splits the equation into *pieces*: smaller equations that have no
//! solution in common and together have all.
//!
//! A *class* is a group of interchangeable terms. A *plain* equation is one number of terms of a subset-sum problem: it
//! has no coefficients.

use super::{Class, Equation};
use crate::task::list::{Cut, SortedList, where_to_cut};
use crate::task::sum_range::first_after;
use std::ops::Range;

/// A plain equation with at most this many values takes less time to search than to cut.
const FEW_VALUES: usize = 12;

impl Equation {
    pub(in crate::task) fn where_to_cut(&self, halves: bool) -> Option<Cut> {
        let is_worth_it = halves || !self.is_plain || self.values() > FEW_VALUES;
        let lists = self.classes.iter().map(|class| &class.list);
        where_to_cut(lists.filter(|_| is_worth_it).collect(), halves)
    }

    /// Makes a piece for each way to divide the terms that draw on the cut list between its two parts; `None` if a
    /// class has more than `most` ways. Three interchangeable terms on a low part L and a high part H make LLL, LLH,
    /// LHH and HHH.
    pub(in crate::task) fn pieces(&self, cut: &Cut, most: usize) -> Option<Vec<Equation>> {
        let mut pieces: Vec<Vec<Class>> = vec![Vec::new()];
        for class in &self.classes {
            if !class.list.is_same(&cut.whole) {
                pieces
                    .iter_mut()
                    .for_each(|piece| piece.push(class.clone()));
                continue;
            }
            let counts = self.counts_in_first(class.count, cut);
            if counts.end.saturating_sub(counts.start) > most as u128 {
                return None;
            }
            for earlier in std::mem::take(&mut pieces) {
                for in_first in counts.clone().rev() {
                    let mut piece = earlier.clone();
                    let parts = cut.parts.clone().into_iter();
                    for (list, count) in parts.zip([in_first, class.count - in_first]) {
                        piece.extend((count > 0).then(|| Class {
                            list,
                            count,
                            ..class.clone()
                        }));
                    }
                    pieces.push(piece);
                }
            }
        }
        let piece = |classes| Equation::new(classes, self.bounds.clone(), self.rule, self.is_plain);
        Some(pieces.into_iter().filter_map(piece).collect())
    }

    /// How many of `count` terms may take their values from the first part of the cut.
    fn counts_in_first(&self, count: u128, cut: &Cut) -> Range<u128> {
        let [first, second] = &cut.parts;
        let repeat = self.rule.repeat;
        let room = |part: &SortedList| count.min(if repeat { count } else { part.total() });
        let counts = count - room(second)..room(first) + 1;
        if !self.is_plain || first.extremes().high >= second.extremes().low {
            return counts;
        }
        // The first part lies below the second, so each term that moves to the first part lowers the sums.
        let sums = |list: &SortedList, count| list.sums_of(count, repeat).expect("it has them");
        let least = sums(&cut.whole, count).high - self.bounds.below_largest();
        let most = sums(&cut.whole, count).low + self.bounds.above_least();
        let with = |in_first: u128| sums(first, in_first).plus(&sums(second, count - in_first));
        let start = first_after(counts.clone(), |in_first| with(in_first).low > most);
        start..first_after(counts, |in_first| with(in_first).high >= least)
    }
}
