//! Looks ahead for a solution with more terms, once, before a search's first long wait.
//!
//! A *size* is a number of terms. A *core* is a small part of a problem that is likely to hold solutions.
//!
//! A target may have no solution with 8 terms, which takes an hour to prove, and countless with 12. So
//! before that hour the search tries cores of larger sizes. If the caller takes any solution, as with
//! `--first`, a solution from such a core is the answer. Otherwise a note tells the user that a quick answer exists.

use super::context::{Context, Outcome};
use super::visit::visit;
use crate::error::with_first;
use crate::message::{Remedy, message};
use crate::parallel::Flow;
use crate::plan::constants::{AT_ONCE, UNNOTICED};
use crate::plan::sizes::Sizes;
use crate::plan::{Plan, Question, in_words};
use crate::task::size_of_choice;

/// Values that all differ by multiples of one number can rule out most sizes. So from each size that is picked,
/// up to this many sizes are gone through to find one that may have a solution.
const NEARBY_SIZES: u128 = 64;

#[derive(Default)]
pub(super) struct Ahead {
    /// The estimated time to the first solution when the look ahead started. It is zero before that.
    wait: f64,
    /// Cores of larger sizes are tried until the search has spent this time.
    pub until: f64,
    /// The number of terms in the solution that such a core has found.
    found: Option<u128>,
}

/// The sizes to look ahead at: about 1, 2, 4, 8, … above the size that the search has reached.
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
    /// Whether the look ahead starts now. The search has `spent` some time without a solution, and its next
    /// step would add `wait`.
    pub fn starts(&mut self, spent: f64, wait: f64, context: &Context) -> bool {
        // If any solution is the answer, looking ahead starts early and has no end. If the solution only
        // goes into a note, it starts before a wait of a second, and gets a second.
        let (long, time) = match context.takes_any_order {
            true => (UNNOTICED, f64::INFINITY),
            // A run that only plans finds no solution to note.
            false if context.is_dry => return false,
            false => (AT_ONCE, AT_ONCE),
        };
        let starts = self.wait == 0.0 && spent + wait > long;
        if starts {
            self.wait = spent + wait;
            self.until = spent + time;
        }
        starts
    }

    /// The words to add to a refusal, if a solution with more terms is known.
    pub fn for_a_refusal(&self) -> String {
        self.found.map_or(String::new(), |terms| {
            format!("; a solution with {terms} terms is in hand{}", with_first())
        })
    }

    /// Runs a core of a larger size up to its first solution, which is noted but not handed on.
    pub fn run(&mut self, plan: &Plan, context: &mut Context) -> Outcome {
        let outcome = visit(plan, &mut context.for_a_core(), &mut |choice| {
            self.found = Some(size_of_choice(choice));
            Flow::Break(())
        });
        let Some(terms) = self.found else {
            return outcome;
        };
        self.until = 0.0;
        // If the wait is endless, the search is about to be refused, and the refusal has the same advice.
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
