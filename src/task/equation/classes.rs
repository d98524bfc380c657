//! Classes of terms, in the order that the reductions want them.

use crate::sorting::PlainSort;
use crate::task::list::SortedList;
use dashu_int::IBig;
use std::cmp::Reverse;

/// Interchangeable terms that draw on the same values. In a whole problem that is all of a family.
#[derive(Clone)]
pub(in crate::task) struct Class {
    pub list: SortedList,
    /// Which of the problem's lists the values come from, and which family the terms belong to.
    pub source: u8,
    pub family: u8,
    /// The integer that multiplies the values.
    pub factor: IBig,
    pub count: usize,
}

/// Puts the classes with a zero factor last, and orders more than three separate lists.
pub(super) fn in_order(classes: Vec<Class>) -> Vec<Class> {
    let (idle, mut active): (Vec<Class>, Vec<Class>) = classes
        .into_iter()
        .partition(|class| class.factor.is_zero());
    if active.len() > 3 && active.iter().all(|class| class.count == 1) {
        active = balance(active);
    }
    active.extend(idle);
    active
}

/// Gives both halves about as many sums, with the shortest list between them.
fn balance(mut classes: Vec<Class>) -> Vec<Class> {
    classes.plain_sort_by_key(|class| Reverse(class.list.len()));
    let middle = if classes.len() % 2 == 1 {
        classes.pop()
    } else {
        None
    };
    let places = classes.len() / 2;
    let sums = |half: &[Class]| {
        half.iter()
            .map(|class| class.list.len() as f64)
            .product::<f64>()
    };
    let mut left = Vec::new();
    let mut right = Vec::new();
    for class in classes {
        if left.len() == places || (right.len() < places && sums(&right) < sums(&left)) {
            right.push(class);
        } else {
            left.push(class);
        }
    }
    left.into_iter().chain(middle).chain(right).collect()
}
