//! A choice: the values of a solution, without their positions.
//!
//! Terms with the same list and coefficient are interchangeable, and form a *family*. A choice is made of *uses*, each
//! of which says how many terms of one family take one value.

use crate::parallel::Flow;

/// One value that some interchangeable terms take.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Use {
    /// Which of the problem's lists, and the value's place among that list's distinct values.
    pub source: u8,
    pub value: u32,
    /// Which of the problem's families of interchangeable terms.
    pub family: u8,
    pub times: u128,
}

impl Use {
    /// A use in a problem of one list and no coefficients.
    pub const fn plain(value: u32, times: u128) -> Use {
        Use {
            source: 0,
            value,
            family: 0,
            times,
        }
    }
}

/// Uses in ascending order. No two have the same list, value and family, and none has `times` zero.
pub(crate) type Choice = [Use];

pub(crate) type ChoiceVisitor<'a> = &'a mut dyn FnMut(&Choice) -> Flow;

/// The number of terms in a choice.
pub(crate) fn size_of_choice(choice: &Choice) -> u128 {
    choice.iter().map(|used| used.times).sum()
}

/// Turns any uses into a choice: sorts them, merges those of the same value and family, and drops the empty ones.
pub(crate) fn tidy(uses: &mut Vec<Use>) {
    let what = |used: &Use| (used.source, used.value, used.family);
    if !uses.is_sorted_by(|one, next| what(one) < what(next)) {
        uses.sort_unstable_by_key(what);
        for place in 1..uses.len() {
            if what(&uses[place]) == what(&uses[place - 1]) {
                uses[place].times += std::mem::take(&mut uses[place - 1].times);
            }
        }
    }
    uses.retain(|used| used.times > 0);
}
