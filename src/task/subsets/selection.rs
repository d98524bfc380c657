//! A fixed number of terms from one list, or from each of several parts of it.

use crate::number::gcd;
use crate::subproblem::MAX_TERMS;
use crate::task::bounds::{Bounds, Group};
use crate::task::choice::{Choice, Use, size_of_choice};
use crate::task::equation::{Class, Equation};
use crate::task::list::{Cut, SortedList};
use crate::task::rule::{Rule, log2_binomial};
use crate::task::sum_range::{SumRange, first_after};
use dashu_int::IBig;

/// How often the groups are narrowed, at most.
const ROUNDS_PER_TERM: u128 = 8;

#[derive(Clone)]
pub(crate) struct Selection {
    /// The terms that are not forced.
    pub groups: Vec<Group>,
    pub bounds: Bounds,
    pub rule: Rule,
}

impl Selection {
    /// `None` if there plainly is no solution.
    pub(super) fn new(groups: Vec<Group>, bounds: Bounds, rule: Rule) -> Option<Selection> {
        let mut selection = Selection {
            groups,
            bounds,
            rule,
        };
        selection.settle_groups()?;
        // Two terms could go on until the list is used up, which an engine does far sooner.
        let rounds = selection.size().saturating_mul(ROUNDS_PER_TERM);
        for _ in 0..rounds {
            if !selection.narrow_a_group()? {
                break;
            }
            selection.settle_groups()?;
        }
        Some(selection)
    }

    /// Forces the groups that can make only one sum, and fits the window to the others.
    fn settle_groups(&mut self) -> Option<()> {
        let mut extremes = SumRange::exactly(IBig::ZERO);
        let mut step = IBig::ZERO;
        for group in std::mem::take(&mut self.groups) {
            let sums = group.list.sums_of(group.count, self.rule.repeat)?;
            if sums.low == sums.high {
                self.bounds.force(group);
            } else {
                extremes = extremes.plus(&sums);
                step = gcd(&step, &group.list.step());
                self.groups.push(group);
            }
        }
        self.bounds.fit(extremes, step)
    }

    /// Says whether the window has made a group shorter; `None` if it forces more values than may be taken.
    fn narrow_a_group(&mut self) -> Option<bool> {
        let repeat = self.rule.repeat;
        for Group { list, count } in &mut self.groups {
            let at = |rank: u128| list.value(list.index_at(rank));
            let from_both_ends = |rank: u128| [at(rank), at(list.total() - 1 - rank)];
            // With repeats the smallest choice has only the first value, and the largest only the last.
            let last_taken = from_both_ends(if repeat { 0 } else { *count - 1 });
            let first_left = (!repeat).then(|| from_both_ends(*count));
            let (length, forced) = (list.len(), self.bounds.forced_terms);
            *list = self.bounds.narrow(list, last_taken, first_left);
            *count = count.checked_sub(self.bounds.forced_terms - forced)?;
            if list.len() < length {
                return Some(true);
            }
        }
        Some(false)
    }

    /// The terms of a solution.
    pub fn size(&self) -> u128 {
        self.bounds.forced_terms + self.groups.iter().map(|group| group.count).sum::<u128>()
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

    /// Whether repeats or quantities can make a solution longer than the input.
    pub fn has_more_terms_than_positions(&self) -> bool {
        let mut groups = self.groups.iter().chain(self.bounds.forced_groups());
        self.rule.repeat || groups.any(|group| group.list.has_quantities())
    }

    pub(in crate::task) fn lists(&self) -> Vec<&SortedList> {
        self.groups.iter().map(|group| &group.list).collect()
    }

    /// Whether fewer terms are left out than taken, so that an equation should be about those.
    pub fn leaves_out_fewer(&self) -> bool {
        let left_out: u128 = self
            .groups
            .iter()
            .map(|group| group.list.total().saturating_sub(group.count))
            .sum();
        !self.rule.repeat && left_out < self.size() - self.bounds.forced_terms
    }

    /// How many terms that equation has on a group's list.
    fn equation_count(&self, group: &Group) -> u128 {
        match self.leaves_out_fewer() {
            true => group.list.total() - group.count,
            false => group.count,
        }
    }

    /// Whether it has few enough terms in all.
    pub fn has_equation(&self) -> bool {
        let counts = self.groups.iter().map(|group| self.equation_count(group));
        counts.sum::<u128>() <= MAX_TERMS as u128
    }

    /// That equation, if it has one; `None` if there plainly is no solution.
    pub fn equation(&self) -> Option<Equation> {
        let class = |group: &Group| Class {
            list: group.list.clone(),
            source: 0,
            family: 0,
            factor: IBig::ONE,
            count: self.equation_count(group) as usize,
        };
        let mut window = self.bounds.window.clone();
        if self.leaves_out_fewer() {
            let totals = self
                .lists()
                .into_iter()
                .map(|list| list.sum(0..list.total()));
            window = window.less(&totals.sum()).times(&IBig::NEG_ONE);
        }
        Equation::new(self.groups.iter().map(class).collect(), self.rule, window)
    }

    /// The uses that remain when `left_out` is taken from every copy of the groups' values.
    pub fn complement(&self, left_out: &Choice) -> Vec<Use> {
        let mut uses = Vec::new();
        for list in self.lists() {
            uses.extend(list.indices().map(|index| {
                let value = list.origin(index);
                let missing = left_out.iter().find(|used| used.value == value);
                Use::plain(
                    value,
                    list.copies(index) - missing.map_or(0, |used| used.times),
                )
            }));
        }
        uses
    }

    /// A selection for each number of terms that the first part of the list can give; `None` if more
    /// than `most` numbers would have to be tried.
    pub(in crate::task) fn pieces(&self, cut: &Cut, most: usize) -> Option<Vec<Selection>> {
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
            let least = uncut.high - self.bounds.below_largest();
            let most = uncut.low + self.bounds.above_least();
            let with = |in_first: u128| sums(first, in_first).plus(&sums(second, count - in_first));
            counts = first_after(counts.clone(), |in_first| with(in_first).low > most)
                ..first_after(counts, |in_first| with(in_first).high >= least);
        }
        if counts.end.saturating_sub(counts.start) > most as u128 {
            return None;
        }
        let piece = |in_first: u128| {
            let mut groups = self.groups.clone();
            groups[place] = Group {
                list: first.clone(),
                count: in_first,
            };
            groups.push(Group {
                list: second.clone(),
                count: count - in_first,
            });
            Selection::new(groups, self.bounds.clone(), self.rule)
        };
        Some(counts.filter_map(piece).collect())
    }

    /// Whether `choice`, which solves the whole problem, belongs to this part of it.
    pub(in crate::task) fn holds(&self, choice: &Choice) -> bool {
        let mut free = choice.to_vec();
        for forced in self.bounds.forced_uses() {
            match free.binary_search_by_key(&forced.value, |used| used.value) {
                Ok(place) if free[place].times >= forced.times => free[place].times -= forced.times,
                _ => return false,
            }
        }
        let is_full = |Group { list, count }: &Group| {
            let usable = |used: &Use| {
                let copies = list.copies(list.index_of(used.value)?);
                Some(if self.rule.repeat {
                    used.times
                } else {
                    used.times.min(copies)
                })
            };
            free.iter().filter_map(usable).sum::<u128>() == *count
        };
        size_of_choice(choice) == self.size() && self.groups.iter().all(is_full)
    }
}
