//! Lists the *tuples* (an index into each term's values) whose sums are in the *window* of accepted sums, by choosing
//! one term after another. A term is *linked* if it draws on the same values as the term before it. A *unit* is a
//! part of the job that one thread does.
//!
//! A value is tried only if the later terms can still bring the sum into the window, and only if the tuple
//! stays in order and uses no value more often than the list holds it. The last term is found by binary
//! search. That takes up to n^(k-1) steps, far more than meeting in the middle. But it forms no tuple twice
//! and needs no memory or preparation. So it wins on tiny problems, where the list is hardly longer than k,
//! and where most tuples are solutions.

use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Job, Sink, Worker};
use crate::subproblem::{Admits, Subproblem, Term, extents, tuples};

/// A unit fixes the first term. In a job of more tuples than this it fixes the second too, so that threads get even
/// shares, unless that would make more units than this same number.
const MOST_PAIRS: usize = 1 << 14;

pub(super) struct Backtracking<'a, W> {
    subproblem: &'a Subproblem<W>,
    admits: Admits<'a>,
    levels: Vec<Level<W>>,
    /// The units for each value of the first term: one, or one for each value of the second term.
    seconds: usize,
}

struct Level<W> {
    /// A term's *followers* are the later terms that are linked to it. Each follower's index is at least
    /// `stride` above the one before: 1 if no value may come twice, and otherwise 0.
    followers: usize,
    stride: usize,
    /// The least sum of the terms after the followers, and the largest sum of all later terms, followers
    /// included.
    least_of_others: W,
    most_of_later: W,
}

impl<'a, W: Word> Backtracking<'a, W> {
    pub fn new(subproblem: &'a Subproblem<W>, admits: Admits<'a>) -> Self {
        let terms = &subproblem.terms[..];
        let followers = |place: usize| {
            terms[place + 1..]
                .iter()
                .take_while(|term| term.is_linked)
                .count()
        };
        let strides: Vec<usize> = terms.iter().map(|term| term.is_strict().into()).collect();
        let largest = |place: usize| {
            let values = terms[place].values();
            &values[(values.len() - 1).saturating_sub(strides[place] * followers(place))]
        };
        let level = |place: usize| Level {
            followers: followers(place),
            stride: strides[place],
            least_of_others: (terms[place + 1 + followers(place)..].iter())
                .fold(W::ZERO, |sum, term| sum.plus(term.least())),
            most_of_later: (place + 1..terms.len())
                .fold(W::ZERO, |sum, later| sum.plus(largest(later))),
        };
        let seconds = terms.get(1).map_or(1, Term::len);
        let is_long = tuples(&extents(terms)) > MOST_PAIRS as f64;
        Backtracking {
            subproblem,
            admits,
            levels: (0..terms.len()).map(level).collect(),
            seconds: if is_long && terms[0].len() * seconds <= MOST_PAIRS {
                seconds
            } else {
                1
            },
        }
    }

    /// Tries each index of the next term that leaves the later terms a way into the window. `partial` is the sum
    /// of the `chosen` indices, and `fixed` has the offsets that the unit gives to the first terms.
    fn descend(
        &self,
        chosen: &mut Vec<u32>,
        partial: &W,
        fixed: &[usize],
        sink: &mut dyn Sink,
    ) -> Flow {
        let Subproblem {
            terms, low, high, ..
        } = self.subproblem;
        let term = &terms[chosen.len()];
        let level = &self.levels[chosen.len()];
        let least = low.minus(partial).minus(&level.most_of_later);
        let most = high.minus(partial).minus(&level.least_of_others);
        let mut start = term.live.start;
        let mut end = term.live.end.saturating_sub(level.followers * level.stride);
        if let Some(&previous) = chosen.last().filter(|_| term.is_linked) {
            start = start.max(previous as usize + level.stride);
        }
        if let Some(offset) = fixed.get(chosen.len()) {
            start = start.max(term.live.start + offset);
            end = end.min(term.live.start + offset + 1);
        }
        if start < end && term.all_values[start] < least {
            start += term.all_values[start..end].partition_point(|value| *value < least);
        }
        // A term's followers are at least as large, so they too must fit below `most`.
        let fits = |&index: &usize| {
            let values =
                (0..=level.followers).map(|later| &term.all_values[index + later * level.stride]);
            values.fold(W::ZERO, |sum, value| sum.plus(value)) <= most
        };

        for index in (start..end).take_while(fits) {
            sink.totals().counters.enumerated += 1;
            chosen.push(index as u32);
            if chosen.len() == terms.len() {
                sink.hit(chosen)?;
            } else if (self.admits)(chosen) {
                self.descend(chosen, &partial.plus(&term.all_values[index]), fixed, sink)?;
            }
            chosen.pop();
            sink.poll()?;
        }
        GO_ON
    }
}

impl<W: Word> Job for Backtracking<'_, W> {
    fn units(&self) -> usize {
        self.subproblem.terms[0].len() * self.seconds
    }

    fn worker(&self) -> Worker<'_> {
        let mut chosen = Vec::new();
        Box::new(move |unit, sink| {
            let fixed = [unit / self.seconds, unit % self.seconds];
            chosen.clear();
            self.descend(&mut chosen, &W::ZERO, &fixed[..self.seconds.min(2)], sink)
        })
    }
}
