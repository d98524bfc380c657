//! Groups an equation's terms into *classes* of interchangeable terms, and orders the classes for the search.
//!
//! A *family* is all of the problem's terms with the same list and coefficient. A *factor* is a coefficient scaled to
//! an integer. A *meeting in the middle* matches the sums of the left half of the terms against those of the right
//! half.

use super::sides::order_for_meeting;
use crate::sorting::PlainSort;
use crate::task::list::SortedList;
use dashu_base::Abs;
use dashu_int::IBig;
use std::cmp::Reverse;

/// Interchangeable terms that draw on the same values. Until a list is cut into parts, a class is a whole family.
#[derive(Clone)]
pub(crate) struct Class {
    pub list: SortedList,
    /// The family that the terms belong to, and the number of the problem's list that the family draws on (`source`).
    pub family: u8,
    pub source: u8,
    /// The integer that multiplies the values.
    pub factor: IBig,
    pub count: u128,
}

impl Class {
    /// A class of `count` terms from `list`, with the factor one.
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

    /// Whether both classes take their terms from the same positions. Two equal lists of the problem share their sorted
    /// values but not their positions, so `source` is compared too.
    pub fn shares_positions(&self, other: &Class) -> bool {
        self.source == other.source && self.list.is_same(&other.list)
    }
}

/// A bound on the magnitude of any sum of these classes, taken over their whole, uncut lists.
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

/// Orders classes of one term each so that both halves have about as many sums. With an odd number of classes, the
/// shortest list goes between the halves.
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
