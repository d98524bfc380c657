//! Classes of interchangeable terms, in the order that the reductions want them.

use super::sorted_list::SortedList;
use crate::number::Number;
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::cmp::Reverse;

/// Terms over the same list with the same coefficient.
#[derive(Clone)]
pub(super) struct Class {
    pub list: usize,
    /// The coefficient as given, and as the integer that multiplies the numerators.
    pub coefficient: RBig,
    pub factor: IBig,
    /// Their places in the problem.
    pub terms: Vec<usize>,
}

/// Orders separate lists so that both halves have about as many sums, with the shortest between.
fn balance(mut classes: Vec<Class>, lists: &[SortedList]) -> Vec<Class> {
    classes.sort_by_key(|class| Reverse(lists[class.list].len()));
    let middle = if classes.len() % 2 == 1 {
        classes.pop()
    } else {
        None
    };
    let places = classes.len() / 2;
    let mut halves: [Vec<Class>; 2] = Default::default();
    for class in classes {
        let sums = |half: &[Class]| {
            half.iter()
                .map(|class| lists[class.list].len() as f64)
                .product::<f64>()
        };
        let goes_right = halves[0].len() == places
            || (halves[1].len() < places && sums(&halves[1]) < sums(&halves[0]));
        halves[usize::from(goes_right)].push(class);
    }
    let [left, right] = halves;
    left.into_iter().chain(middle).chain(right).collect()
}

/// Groups the terms by list and factor, with zero factors last.
pub(super) fn classes(
    factors: Vec<IBig>,
    coefficients: &[Number],
    lists: &[SortedList],
) -> Vec<Class> {
    let mut classes: Vec<Class> = Vec::new();
    for (term, factor) in factors.into_iter().enumerate() {
        let list = term % lists.len();
        match classes
            .iter_mut()
            .find(|class| class.list == list && class.factor == factor)
        {
            Some(class) => class.terms.push(term),
            None => classes.push(Class {
                list,
                coefficient: coefficients[term].0.clone(),
                factor,
                terms: vec![term],
            }),
        }
    }
    let (idle, active): (Vec<Class>, Vec<Class>) = classes
        .into_iter()
        .partition(|class| class.factor.is_zero());
    let active = if lists.len() > 3 {
        balance(active, lists)
    } else {
        active
    };
    active.into_iter().chain(idle).collect()
}
