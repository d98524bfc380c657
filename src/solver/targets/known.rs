//! What a shared search has found out about one target.

use crate::plan::Question;
use crate::task::{Choice, Use};
use dashu_int::IBig;

/// Stands between two stored choices. No choice has a value zero times.
const SEPARATOR: Use = Use::plain(0, 0);

#[derive(Clone)]
pub(super) enum Known {
    Nothing,
    Count(IBig),
    /// The target's choices, one after another. For `find` that is at most one.
    Choices(Vec<Use>),
}

impl Known {
    /// The answer to this question for a target without a solution.
    pub fn none(question: Question) -> Known {
        match question {
            Question::Count(_) => Known::Count(IBig::ZERO),
            Question::Solutions { .. } => Known::Choices(Vec::new()),
        }
    }

    pub fn is_open(&self) -> bool {
        matches!(self, Known::Nothing)
    }

    pub fn count(&self) -> IBig {
        match self {
            Known::Count(count) => count.clone(),
            _ => unreachable!("a count has an answer for every target"),
        }
    }

    pub fn choices(&self) -> impl Iterator<Item = &Choice> {
        let uses = match self {
            Known::Choices(uses) => &uses[..],
            _ => &[],
        };
        let choices = uses.split(|used| *used == SEPARATOR);
        choices.filter(|choice| !choice.is_empty())
    }

    /// Stores one more choice, and returns about how many bytes that has taken.
    pub fn add_choice(&mut self, choice: &Choice) -> usize {
        let Known::Choices(uses) = self else {
            *self = Known::Choices(choice.to_vec());
            return size_of_val(choice);
        };
        let before = uses.capacity();
        uses.push(SEPARATOR);
        uses.extend_from_slice(choice);
        (uses.capacity() - before) * size_of::<Use>()
    }

    pub fn add_count(&mut self, more: &IBig) {
        match self {
            Known::Count(count) => *count += more,
            _ => *self = Known::Count(more.clone()),
        }
    }
}
