//! Stores what a search that is shared by many targets has found out about one of them.
//!
//! A *choice* is the values of a solution, without their positions in the lists. A target is *open* while
//! nothing is known about it.

use crate::parallel::{Flow, GO_ON};
use crate::plan::Question;
use crate::task::{Choice, ChoiceVisitor, Use, tidy};
use dashu_int::IBig;
use smallvec::SmallVec;

/// A compact form of a [`Use`]. A value that is used more than 65,535 times is stored as several of these.
#[derive(Clone, Copy, Default)]
pub(super) struct StoredUse {
    value: u32,
    source: u8,
    family: u8,
    /// A record in which this is zero separates two choices.
    times: u16,
}

#[derive(Clone)]
pub(super) enum Known {
    Nothing,
    Count(IBig),
    /// The target's choices, one after another. For `find` that is at most one.
    Choices(SmallVec<[StoredUse; 2]>),
}

impl Known {
    /// The answer to this question for a target without a solution.
    pub fn none(question: Question) -> Known {
        match question {
            Question::Count(_) => Known::Count(IBig::ZERO),
            Question::Solutions { .. } => Known::Choices(SmallVec::new()),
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

    /// Visits the stored choices. Each is unpacked into `buffer` first.
    pub fn visit(&self, buffer: &mut Vec<Use>, visitor: ChoiceVisitor) -> Flow {
        let Known::Choices(uses) = self else {
            return GO_ON;
        };
        let mut choices = uses
            .split(|used| used.times == 0)
            .filter(|choice| !choice.is_empty());
        choices.try_for_each(|choice| {
            buffer.clear();
            buffer.extend(choice.iter().map(|used| Use {
                source: used.source,
                value: used.value,
                family: used.family,
                times: used.times.into(),
            }));
            tidy(buffer);
            visitor(buffer)
        })
    }

    /// Stores one more choice, and returns about how many bytes that has taken.
    pub fn add_choice(&mut self, choice: &Choice) -> usize {
        let mut uses = match std::mem::replace(self, Known::Nothing) {
            Known::Choices(uses) => uses,
            _ => SmallVec::new(),
        };
        let before = uses.capacity();
        if !uses.is_empty() {
            uses.push(StoredUse::default());
        }
        for &Use {
            source,
            value,
            family,
            mut times,
        } in choice
        {
            while times > 0 {
                let stored = u16::try_from(times).unwrap_or(u16::MAX);
                uses.push(StoredUse {
                    value,
                    source,
                    family,
                    times: stored,
                });
                times -= u128::from(stored);
            }
        }
        let bytes = (uses.capacity() - before) * size_of::<StoredUse>();
        *self = Known::Choices(uses);
        bytes
    }

    pub fn add_count(&mut self, more: &IBig) {
        match self {
            Known::Count(count) => *count += more,
            _ => *self = Known::Count(more.clone()),
        }
    }
}
