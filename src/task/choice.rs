//! A choice: the values of a solution, without their positions.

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

/// Uses in ascending order, none twice and none zero times.
pub(crate) type Choice = [Use];

pub(crate) type ChoiceVisitor<'a> = &'a mut dyn FnMut(&Choice) -> Flow;

/// Its number of terms.
pub(crate) fn size_of_choice(choice: &Choice) -> u128 {
    choice.iter().map(|used| used.times).sum()
}

/// Makes a choice out of any uses.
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
