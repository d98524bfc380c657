//! Searches for many targets at once, by making them one more list of the equation.
//!
//! Asking for a + b = t with each t of 10, 25 and 70 is asking for a + b − t = 0, where t is a third term
//! that draws on the list of the targets. One search of that *joined* equation serves all of them.
//!
//! A *choice* is the values that the terms take, and its *size* is its number of terms. A *class* or *family* is a
//! group of interchangeable terms.

use super::bounds::Bounds;
use super::choice::Choice;
use super::equation::{Class, Equation};
use super::kinds::Task;
use super::list::SortedList;
use super::prepared::Prepared;
use super::sum_range::SumRange;
use dashu_int::IBig;

/// The list number and the family number of the targets' term. It is above all others, so the target comes last in a
/// sorted choice.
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
    /// The joined equation for the problem's choices of this `size`. It accepts a sum that is at most `targets.width`
    /// above the low end of some target's range. It is `None` if the bounds rule out every solution.
    pub fn joined(&self, targets: &TargetList, size: u128) -> Option<Task> {
        let mut classes = self.classes_of_size(size);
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
        self.equation(classes, window).map(Task::Equation)
    }

    /// The equation of the choices of this `size` with these `sums`. Unlike the equation from `Subsets::of_size`, it
    /// keeps all its terms, even if some value must be in every solution.
    pub fn unforced(&self, size: u128, sums: SumRange) -> Option<Equation> {
        self.equation(self.classes_of_size(size), sums)
    }

    fn classes_of_size(&self, size: u128) -> Vec<Class> {
        let mut classes = self.classes();
        // A problem with a range of sizes has one class, which gets this size. Any other problem has only one size, so
        // its classes stay as they are.
        if let [only] = &mut classes[..] {
            only.count = size;
        }
        classes
    }

    fn equation(&self, classes: Vec<Class>, sums: SumRange) -> Option<Equation> {
        Equation::new(classes, Bounds::new(sums, &self.tasks), self.rule, false)
    }
}
