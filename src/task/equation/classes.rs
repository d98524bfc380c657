//! Classes of terms, in the order that the reductions want them.

use super::sides::order_for_meeting;
use crate::sorting::PlainSort;
use crate::task::list::SortedList;
use dashu_base::Abs;
use dashu_int::IBig;
use std::cmp::Reverse;

/// Interchangeable terms that draw on the same values. In a whole problem that is all of a family.
#[derive(Clone)]
pub(crate) struct Class {
    pub list: SortedList,
    /// Which of the problem's families the terms belong to, and which of its lists that draws on.
    pub family: u8,
    pub source: u8,
    /// The integer that multiplies the values.
    pub factor: IBig,
    pub count: u128,
}

impl Class {
    /// So many terms without a coefficient.
    pub fn plain(list: SortedList, count: u128) -> Class {
        Class {
            list,
            family: 0,
            source: 0,
            factor: IBig::ONE,
            count,
        }
    }

    /// 1 on the equation's positive side, -1 on its negative side, and 0 for a zero factor.
    pub fn sign(&self) -> i8 {
        self.factor.cmp(&IBig::ZERO) as i8
    }

    /// Whether both classes take their terms from the same positions. Equal lists share their values, but not those.
    pub fn shares_positions(&self, other: &Class) -> bool {
        self.source == other.source && self.list.is_same(&other.list)
    }
}

/// No sum of these classes' whole lists is larger in magnitude.
pub(in crate::task) fn reach(classes: &[Class]) -> IBig {
    let of_class = |class: &Class| (&class.factor).abs() * class.list.reach() * class.count;
    classes.iter().map(of_class).sum()
}

/// Puts the classes with a zero factor last. Three or more other terms are ordered for a meeting in the middle.
pub(super) fn in_order(classes: Vec<Class>) -> Vec<Class> {
    let is_idle = |class: &Class| class.factor.is_zero();
    let (idle, mut active): (Vec<Class>, Vec<Class>) = classes.into_iter().partition(is_idle);
    if let Some(order) = order_for_meeting(&active) {
        active = order.iter().map(|&place| active[place].clone()).collect();
    } else if active.len() > 3 && active.iter().all(|class| class.count == 1) {
        active = balance(active);
    } else if active.iter().map(|class| class.count).sum::<u128>() == 3 {
        // The first two terms make the left half, so the longest list goes last.
        active.plain_sort_by_key(|class| class.list.len());
    }
    active.extend(idle);
    active
}

/// Gives both halves about as many sums, with the shortest list between them.
fn balance(mut classes: Vec<Class>) -> Vec<Class> {
    classes.plain_sort_by_key(|class| Reverse(class.list.len()));
    let places = classes.len() / 2;
    let middle = classes.split_off(2 * places);
    let length = |class: &Class| class.list.len() as f64;
    let sums = |half: &[Class]| half.iter().map(length).product::<f64>();
    let (mut left, mut right) = (Vec::new(), Vec::new());
    for class in classes {
        if left.len() == places || (right.len() < places && sums(&right) < sums(&left)) {
            right.push(class);
        } else {
            left.push(class);
        }
    }
    [left, middle, right].concat()
}
