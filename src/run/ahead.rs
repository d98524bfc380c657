//! The look for a solution of a larger size, which a search makes once, before its first long wait.
//!
//! Solutions with the fewest terms may be rare, while those with a few more are countless. If any order
//! will do, one of those is the answer. Otherwise the user is told of it.

use super::context::{Context, Outcome};
use super::visit::visit;
use crate::error::with_first;
use crate::message::{Remedy, message};
use crate::parallel::Flow;
use crate::plan::constants::{AT_ONCE, UNNOTICED};
use crate::plan::sizes::Sizes;
use crate::plan::{Plan, Question, in_words};
use crate::task::size_of_choice;

/// Sizes that are tried from each sampled one on, since a lattice may rule out most.
const NEARBY_SIZES: u128 = 64;

#[derive(Default)]
pub(super) struct Ahead {
    /// The wait that has set it off, or zero.
    wait: f64,
    /// Cores of larger sizes take part until the search has spent this time.
    pub until: f64,
    /// The terms of the solution that one of them had.
    found: Option<u128>,
}

/// The sizes 1, 2, 4, 8, … above the one in hand.
pub(super) fn sizes_to_try(sizes: &Sizes) -> Vec<u128> {
    let mut sampled = Vec::new();
    let mut next = sizes.first + 1;
    while next <= sizes.last {
        let has_tasks = |&size: &u128| sizes.of_size(size).next().is_some();
        next = (next..next + NEARBY_SIZES).find(has_tasks).unwrap_or(next);
        sampled.push(next);
        next += next - sizes.first;
    }
    sampled
}

impl Ahead {
    /// Whether the look starts now, where the next step would add `wait` to the time `spent` in vain.
    pub fn starts(&mut self, spent: f64, wait: f64, context: &Context) -> bool {
        // A solution that only serves a note is worth no more than a moment.
        let (long, time) = match context.takes_any_order {
            true => (UNNOTICED, f64::INFINITY),
            false => (AT_ONCE, AT_ONCE),
        };
        let starts = self.wait == 0.0 && spent + wait > long;
        if starts {
            self.wait = spent + wait;
            self.until = spent + time;
        }
        starts
    }

    /// What a refusal should add.
    pub fn for_a_refusal(&self) -> String {
        self.found.map_or(String::new(), |terms| {
            format!("; a solution with {terms} terms is in hand{}", with_first())
        })
    }

    /// Runs a core whose solutions are not due yet, up to the first.
    pub fn run(&mut self, plan: &Plan, context: &mut Context) -> Outcome {
        let outcome = visit(plan, &mut context.for_a_core(), &mut |choice| {
            self.found = Some(size_of_choice(choice));
            Flow::Break(())
        });
        let Some(terms) = self.found else {
            return outcome;
        };
        self.until = 0.0;
        // An endless wait ends in a refusal, which says the same.
        if self.wait.is_finite() && context.request.question == Question::ONE {
            let wait = in_words(self.wait);
            context.note(message![
                "a solution with {terms} terms is in hand, ",
                "but finding the fewest may take {wait} or more; ",
                Remedy::First,
                " gives a solution at once"
            ]);
        }
        Ok(())
    }
}
