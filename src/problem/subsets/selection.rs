//! A fixed number of terms from one list, or from each of several parts of it.

use super::first_after;
use crate::number::gcd;
use crate::problem::choice::{Choice, Use, tidy};
use crate::problem::equation::{Class, Equation};
use crate::problem::list::{Cut, SortedList};
use crate::problem::rule::{Rule, log2_binomial};
use crate::problem::sum_range::SumRange;
use crate::subproblem::MAX_TERMS;
use dashu_int::IBig;
use std::sync::Arc;

/// So many terms from these values.
#[derive(Clone)]
pub(crate) struct Group {
    pub list: SortedList,
    pub count: u128,
}

impl Group {
    pub(super) fn all_of(list: SortedList) -> Group {
        Group {
            count: list.total(),
            list,
        }
    }

    /// Its uses, if it leaves no choice: it has one value, or takes every copy.
    fn uses(&self) -> impl Iterator<Item = Use> {
        let list = &self.list;
        let times = move |index| {
            if list.len() == 1 {
                self.count
            } else {
                list.copies(index)
            }
        };
        list.indices()
            .map(move |index| Use::plain(list.origin(index), times(index)))
    }
}

/// The groups that leave no choice. Pieces share those that they had before they were cut.
#[derive(Clone, Default)]
pub(super) struct Taken {
    last: Option<Arc<(Group, Taken)>>,
    pub terms: u128,
    pub sum: IBig,
}

impl Taken {
    /// Returns the group's sum.
    pub fn add(&mut self, group: Group) -> IBig {
        let sum = match group.list.len() {
            _ if group.count == 0 => return IBig::ZERO,
            1 => group.list.extremes().low * group.count,
            _ => group.list.sum(0..group.count),
        };
        *self = Taken {
            terms: self.terms + group.count,
            sum: &self.sum + &sum,
            last: Some(Arc::new((group, self.clone()))),
        };
        sum
    }

    fn groups(&self) -> impl Iterator<Item = &Group> {
        std::iter::successors(self.last.as_deref(), |(_, earlier)| earlier.last.as_deref())
            .map(|(group, _)| group)
    }

    pub fn uses(&self) -> Vec<Use> {
        let mut uses = self.groups().flat_map(Group::uses).collect();
        tidy(&mut uses);
        uses
    }
}

impl Drop for Taken {
    /// In a loop, since a long chain would overflow the stack.
    fn drop(&mut self) {
        let mut next = self.last.take();
        while let Some((_, mut earlier)) = next.and_then(Arc::into_inner) {
            next = earlier.last.take();
        }
    }
}

/// How often the groups are narrowed, at most.
const ROUNDS_PER_TERM: u128 = 8;

#[derive(Clone)]
pub(crate) struct Selection {
    /// Each leaves a choice.
    pub groups: Vec<Group>,
    /// The sums that they must make, bounds on those that they can, and the step between them.
    pub window: SumRange,
    pub extremes: SumRange,
    pub step: IBig,
    pub(super) taken: Taken,
    pub rule: Rule,
}

impl Selection {
    /// `None` if there plainly is no solution.
    pub(super) fn new(
        groups: Vec<Group>,
        taken: Taken,
        window: SumRange,
        rule: Rule,
    ) -> Option<Selection> {
        let mut selection = Selection {
            groups,
            extremes: window.clone(),
            window,
            step: IBig::ZERO,
            taken,
            rule,
        };
        selection.settle_groups()?;
        // Two terms could go on until the list is used up, which an engine does far sooner.
        let rounds = selection.size().saturating_mul(ROUNDS_PER_TERM);
        for _ in 0..rounds {
            if !selection.force_values() {
                break;
            }
            selection.settle_groups()?;
        }
        Some(selection)
    }

    /// Takes the groups that leave no choice, and fits the window to the others.
    fn settle_groups(&mut self) -> Option<()> {
        self.extremes = SumRange::exactly(IBig::ZERO);
        self.step = IBig::ZERO;
        for group in std::mem::take(&mut self.groups) {
            let sums = group.list.sums_of(group.count, self.rule.repeat)?;
            if sums.low == sums.high {
                self.window = self.window.less(&self.taken.add(group));
            } else {
                self.extremes = self.extremes.plus(&sums);
                self.step = gcd(&self.step, &group.list.step());
                self.groups.push(group);
            }
        }
        self.window = self.window.on_lattice(&self.extremes, &self.step)?;
        Some(())
    }

    /// Narrows one group, if the window forces any of its values in or out.
    ///
    /// Say that the three largest of 1, 5, 8, 9, 20 are 3 too much. Changing 8 for 1 would lose 7, so
    /// 1 is out. Changing 9 or 20 for 5 would lose 4 or more, so they are in.
    fn force_values(&mut self) -> bool {
        let above_least = &self.window.high - &self.extremes.low;
        let below_largest = &self.extremes.high - &self.window.low;
        for group in &mut self.groups {
            let Group { list, count } = group.clone();
            let at = |rank: u128| list.value(list.index_at(rank));
            // With repeats the smallest choice has only the first value, and the largest only the last.
            let used = if self.rule.repeat { 1 } else { count };
            let [_, kept] = list.split_at(&(at(list.total() - used) - &below_largest));
            let [kept, _] = kept.split_at(&(at(used - 1) + &above_least + 1));
            group.list = kept;
            if group.list.len() == list.len() && !self.rule.repeat {
                let [needed_low, kept] = list.split_at(&(at(count) - &above_least));
                let [kept, needed_high] =
                    kept.split_at(&(at(list.total() - count - 1) + &below_largest + 1));
                // If more are needed than may be taken, nothing is left to take them from.
                let left = count.checked_sub(needed_low.total() + needed_high.total());
                group.count = left.unwrap_or(u128::MAX);
                group.list = kept;
                for needed in [needed_low, needed_high] {
                    self.window = self.window.less(&self.taken.add(Group::all_of(needed)));
                }
            }
            if group.list.len() < list.len() {
                return true;
            }
        }
        false
    }

    /// The terms of a solution.
    pub fn size(&self) -> u128 {
        self.taken.terms + self.groups.iter().map(|group| group.count).sum::<u128>()
    }

    /// The distinct values that are left to choose from.
    pub fn values(&self) -> usize {
        self.groups.iter().map(|group| group.list.len()).sum()
    }

    /// About the binary logarithm of its choices, whatever the window.
    pub fn log2_choices(&self) -> f64 {
        let of_group = |group: &Group| {
            let count = group.count as f64;
            let with_repeats = log2_binomial(group.list.len() as f64 + count - 1.0, count);
            match self.rule.repeat {
                true => with_repeats,
                false => with_repeats.min(log2_binomial(group.list.total() as f64, count)),
            }
        };
        self.groups.iter().map(of_group).sum()
    }

    /// A bound on the binary logarithm of its solutions, whatever the window.
    pub fn log2_solutions(&self) -> f64 {
        let of_group = |group: &Group| {
            let spare = if self.rule.repeat { group.count } else { 0 };
            log2_binomial((group.list.total() + spare) as f64, group.count as f64)
        };
        1.0 + if self.rule.unique {
            self.log2_choices()
        } else {
            self.groups.iter().map(of_group).sum()
        }
    }

    /// Whether repeats or quantities can make a solution longer than the input.
    pub fn has_more_terms_than_positions(&self) -> bool {
        let mut groups = self.groups.iter().chain(self.taken.groups());
        self.rule.repeat || groups.any(|group| group.list.has_quantities())
    }

    pub fn forced_uses(&self) -> Vec<Use> {
        self.taken.uses()
    }

    /// The ways to give positions to the values that are forced in.
    pub fn forced_ways(&self) -> IBig {
        let single = self.taken.groups().filter(|group| group.list.len() == 1);
        single
            .map(|group| self.rule.ways(group.list.total(), group.count))
            .product()
    }

    /// The ways to give positions to a choice of the values that are not forced.
    pub fn ways(&self, choice: &Choice) -> IBig {
        let of_use = |own: &Use| {
            let copies = |group: &Group| Some(group.list.copies(group.list.index_of(own.value)?));
            self.rule
                .ways(self.groups.iter().find_map(copies).unwrap_or(0), own.times)
        };
        choice.iter().map(of_use).product()
    }

    pub(in crate::problem) fn whole_window(&self) -> SumRange {
        self.window.less(&-&self.taken.sum)
    }

    pub(in crate::problem) fn lists(&self) -> Vec<&SortedList> {
        self.groups.iter().map(|group| &group.list).collect()
    }

    /// Whether fewer terms are left out than taken, so that an equation should be about those.
    pub fn leaves_out_fewer(&self) -> bool {
        let left_out: u128 = self
            .groups
            .iter()
            .map(|group| group.list.total().saturating_sub(group.count))
            .sum();
        !self.rule.repeat && left_out < self.size() - self.taken.terms
    }

    /// How many terms that equation has.
    pub fn equation_terms(&self) -> u128 {
        let is_complement = self.leaves_out_fewer();
        let terms = |group: &Group| {
            if is_complement {
                group.list.total() - group.count
            } else {
                group.count
            }
        };
        self.groups.iter().map(terms).sum()
    }

    /// The equation of the terms that are not forced, or of those left out; `None` if they are too many.
    pub fn equation(&self) -> Option<Equation> {
        if self.equation_terms() > MAX_TERMS as u128 {
            return None;
        }
        let is_complement = self.leaves_out_fewer();
        let mut window = self.window.clone();
        let mut classes = Vec::new();
        for Group { list, count } in &self.groups {
            if is_complement {
                window = window.less(&list.sum(0..list.total()));
            }
            classes.push(Class {
                list: list.clone(),
                source: 0,
                family: 0,
                factor: IBig::ONE,
                count: if is_complement {
                    list.total() - count
                } else {
                    *count
                } as usize,
            });
        }
        let sign = if is_complement {
            IBig::NEG_ONE
        } else {
            IBig::ONE
        };
        Equation::new(classes, self.rule, &window.times(&sign))
    }

    /// The uses that remain when `left_out` is taken from every copy of the groups' values.
    pub fn complement(&self, left_out: &Choice) -> Vec<Use> {
        let mut uses = Vec::new();
        for list in self.lists() {
            uses.extend(list.indices().map(|index| {
                let value = list.origin(index);
                let missing = left_out.iter().find(|own| own.value == value);
                Use::plain(
                    value,
                    list.copies(index) - missing.map_or(0, |own| own.times),
                )
            }));
        }
        uses
    }

    /// A selection for each number of terms that the first part of the list can give; `None` if more
    /// than `most` numbers would have to be tried.
    pub(in crate::problem) fn pieces(&self, cut: &Cut, most: usize) -> Option<Vec<Selection>> {
        let place = self
            .groups
            .iter()
            .position(|group| group.list.is_same(&cut.whole))?;
        let count = self.groups[place].count;
        let [first, second] = &cut.parts;
        let room = |part: &SortedList| {
            if self.rule.repeat {
                count
            } else {
                count.min(part.total())
            }
        };
        let mut counts = count - room(second)..room(first) + 1;
        // Where the first part lies below the second, each term that it gives lowers the sums.
        if first.extremes().high < second.extremes().low {
            let sums = |list: &SortedList, count| {
                list.sums_of(count, self.rule.repeat)
                    .expect("it has that many")
            };
            let uncut = sums(&cut.whole, count);
            let least = &self.window.low - &self.extremes.high + uncut.high;
            let most = &self.window.high - &self.extremes.low + uncut.low;
            let with = |own: u128| sums(first, own).plus(&sums(second, count - own));
            let all = counts.start..=counts.end - 1;
            counts = first_after(all.clone(), |own| with(own).low > most)
                ..first_after(all, |own| with(own).high >= least);
        }
        if counts.end.saturating_sub(counts.start) > most as u128 {
            return None;
        }
        let piece = |own: u128| {
            let mut groups = self.groups.clone();
            groups[place] = Group {
                list: first.clone(),
                count: own,
            };
            groups.push(Group {
                list: second.clone(),
                count: count - own,
            });
            Selection::new(groups, self.taken.clone(), self.window.clone(), self.rule)
        };
        Some(counts.filter_map(piece).collect())
    }

    /// Whether `choice`, which solves the whole problem, belongs to this part of it.
    pub(in crate::problem) fn holds(&self, choice: &Choice) -> bool {
        let mut free = choice.to_vec();
        for forced in self.taken.groups().flat_map(Group::uses) {
            match free.binary_search_by_key(&forced.value, |own| own.value) {
                Ok(place) if free[place].times >= forced.times => free[place].times -= forced.times,
                _ => return false,
            }
        }
        self.groups.iter().all(|Group { list, count }| {
            let usable = |own: &Use| {
                let copies = list.copies(list.index_of(own.value)?);
                Some(if self.rule.repeat {
                    own.times
                } else {
                    own.times.min(copies)
                })
            };
            free.iter().filter_map(usable).sum::<u128>() == *count
        })
    }
}
