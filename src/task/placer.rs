//! Turns a *choice*, the values that the terms take, into every solution that has those values at some positions.
//!
//! A value that occurs several times has several *copies*, and each term takes one of them. A *family* is a group of
//! interchangeable terms.

use super::choice::Choice;
use super::prepared::Prepared;
use super::rule::Rule;
use crate::parallel::{Flow, GO_ON};
use crate::problem::Solution;
use crate::subproblem::MAX_TERMS;

/// One term of a solution, and the copy of its value that it has taken.
struct Seat {
    source: usize,
    value: usize,
    /// The term's place in the solution.
    term: usize,
    /// The numbers of earlier seats with the same value: `kin` in the same family, and `rivals` in earlier families.
    kin: usize,
    rivals: usize,
    copy: u128,
    /// The copies from this one on must be left to later seats.
    end: u128,
}

/// Gives positions to choices, and reuses its buffers from one to the next.
pub(crate) struct Placer<'a> {
    prepared: &'a Prepared,
    seats: Vec<Seat>,
    solution: Solution,
}

impl<'a> Placer<'a> {
    pub fn new(prepared: &'a Prepared) -> Self {
        Placer {
            prepared,
            seats: Vec::new(),
            solution: Solution::in_lists(
                prepared
                    .sources()
                    .iter()
                    .map(|source| source.given.clone())
                    .collect(),
            ),
        }
    }

    /// Visits the solutions that `choice` stands for. The seats move on like the digits of an odometer.
    pub fn place(&mut self, choice: &Choice, visit: &mut dyn FnMut(&Solution) -> Flow) -> Flow {
        if self.place_single(choice).is_some() {
            return visit(&self.solution);
        }
        let Rule { repeat, unique, .. } = self.prepared.rule;
        self.seat(choice);
        let mut next = 0;
        let mut least = 0;
        loop {
            if next == self.seats.len() {
                visit(&self.solution)?;
                if unique {
                    return GO_ON;
                }
            } else if let Some(copy) = self.free_copy(next, least) {
                let seat = &mut self.seats[next];
                seat.copy = copy;
                let source = &self.prepared.sources()[seat.source];
                self.solution.positions_mut()[seat.term] = source.position(seat.value, copy);
                next += 1;
                least = match self.seats.get(next) {
                    Some(later) if later.kin > 0 => copy + u128::from(!repeat),
                    _ => 0,
                };
                continue;
            }
            let Some(previous) = next.checked_sub(1) else {
                return GO_ON;
            };
            next = previous;
            least = self.seats[next].copy + 1;
        }
    }

    /// Writes the only solution of a choice whose values each have one copy and are used once; `None` for other
    /// choices.
    #[inline]
    fn place_single(&mut self, choice: &Choice) -> Option<()> {
        if choice.iter().any(|used| used.times > 1) {
            return None;
        }
        self.solution.start(choice.len());
        let positions = self.solution.positions_mut();
        let mut seated = [0; MAX_TERMS];
        for used in choice {
            let source = &self.prepared.sources()[usize::from(used.source)];
            let family = usize::from(used.family);
            let term = self.prepared.term(family, seated[family]);
            seated[family] += 1;
            positions[term] = source.only_position(used.value as usize)?;
        }
        Some(())
    }

    /// Makes a seat for each term of `choice`.
    fn seat(&mut self, choice: &Choice) {
        let terms = choice.iter().map(|used| used.times as usize).sum();
        self.solution.start(terms);
        self.seats.clear();
        let mut seated = [0; MAX_TERMS];
        for used in choice {
            let source = usize::from(used.source);
            let value = used.value as usize;
            let family = usize::from(used.family);
            let is_rival = |seat: &&Seat| seat.source == source && seat.value == value;
            let rivals = self.seats.iter().rev().take_while(is_rival).count();
            let copies = self.prepared.sources()[source].sorted.copies(value);
            for kin in 0..used.times as usize {
                let later = if self.prepared.rule.repeat {
                    0
                } else {
                    used.times - 1 - kin as u128
                };
                let term = self.prepared.term(family, seated[family]);
                seated[family] += 1;
                self.seats.push(Seat {
                    source,
                    value,
                    term,
                    kin,
                    rivals,
                    copy: 0,
                    end: copies - later,
                });
            }
        }
    }

    /// The first copy from `least` on that the seat at `place` can take.
    fn free_copy(&self, place: usize, least: u128) -> Option<u128> {
        let seat = &self.seats[place];
        let rivals = &self.seats[place - seat.kin - seat.rivals..][..seat.rivals];
        let is_free = |copy: &u128| {
            self.prepared.rule.repeat || rivals.iter().all(|rival| rival.copy != *copy)
        };
        (least..seat.end).find(is_free)
    }
}
