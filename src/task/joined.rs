//! Many targets as one more list.
//!
//! Asking for a + b = t with each t of 10, 25 and 70 is asking for a + b − t = 0, where t is a third term
//! that draws on the list of the targets. One search of that *joined* equation serves all of them.

use super::bounds::Bounds;
use super::choice::Choice;
use super::equation::{Class, Equation};
use super::kinds::Task;
use super::list::SortedList;
use super::prepared::Prepared;
use super::sum_range::SumRange;
use dashu_int::IBig;

/// The number of the targets' list and family. It is above all others, so their use ends a choice.
const TARGETS: u8 = u8::MAX;

/// Ranges of sums, as the list of their low ends and the width of the widest.
pub(crate) struct TargetList {
    lows: SortedList,
    pub width: IBig,
}

impl TargetList {
    /// The ranges must ascend, with no low end twice.
    pub fn new(ranges: impl Iterator<Item = SumRange>) -> TargetList {
        let mut width = IBig::ZERO;
        let mut lows = Vec::new();
        for range in ranges {
            width = width.max(range.width());
            lows.push(range.low);
        }
        TargetList {
            lows: SortedList::of_distinct(&lows),
            width,
        }
    }

    /// For a choice of a joined equation, the place of its range and the choice of the problem's own terms.
    pub fn split(choice: &Choice) -> (usize, &Choice) {
        let (target, own) = choice.split_last().expect("it has the targets' term");
        (target.value as usize, own)
    }
}

impl Prepared {
    /// The equation of the problem's choices of this `size` that lie at most the targets' width above one of
    /// their low ends; `None` if there plainly are none.
    ///
    /// With a `thinning` above one, all of the problem's terms but one draw only on every so many values.
    /// That equation has a sample of the solutions, and may have some of them twice.
    pub fn joined(&self, targets: &TargetList, size: u128, thinning: usize) -> Option<Task> {
        let mut classes = self.classes();
        if let [only] = &mut classes[..] {
            only.count = size;
        }
        if thinning > 1 {
            classes = thinned(&classes, thinning);
        }
        classes.push(Class {
            list: targets.lows.clone(),
            family: TARGETS,
            source: TARGETS,
            factor: IBig::NEG_ONE,
            count: 1,
        });
        let window = SumRange {
            low: IBig::ZERO,
            high: targets.width.clone(),
        };
        let bounds = Bounds::new(window, &self.tasks);
        Equation::new(classes, bounds, self.rule, false).map(Task::Equation)
    }
}

/// A class for each term. The term with the longest list keeps it, so that every target stays in reach.
fn thinned(classes: &[Class], thinning: usize) -> Vec<Class> {
    let terms = |class: &Class| {
        vec![
            Class {
                count: 1,
                ..class.clone()
            };
            class.count as usize
        ]
    };
    let mut terms = Vec::from_iter(classes.iter().flat_map(terms));
    let usable = |place: &usize| (terms[*place].sign() != 0, terms[*place].list.len());
    let whole = (0..terms.len()).max_by_key(usable);
    for (place, Class { list, .. }) in terms.iter_mut().enumerate() {
        if Some(place) != whole && list.len() > 0 {
            // Each term, and each halving of the thinning, starts at another value and so tries new sums.
            let first = (thinning / 2 + place) % thinning.min(list.len());
            let indices = list.indices().skip(first).step_by(thinning);
            *list = list.pick(indices.map(|index| (index, list.copies(index))));
        }
    }
    terms
}
