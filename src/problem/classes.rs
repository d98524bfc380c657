//! Classes of interchangeable terms, in the order that the reductions want them.

use super::source::Source;
use dashu_int::IBig;
use std::cmp::Reverse;

/// Terms over the same list with the same coefficient.
pub(super) struct Class {
    pub source: usize,
    pub factor: IBig,
    /// Their places in the problem.
    pub terms: Vec<usize>,
}

/// Orders separate lists so that both halves have about as many sums, with the shortest between.
fn balance(mut classes: Vec<Class>, sources: &[Source]) -> Vec<Class> {
    classes.sort_by_key(|class| Reverse(sources[class.source].len()));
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
                .map(|class| sources[class.source].len() as f64)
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
pub(super) fn classes(factors: Vec<IBig>, sources: &[Source]) -> Vec<Class> {
    let mut classes: Vec<Class> = Vec::new();
    for (term, factor) in factors.into_iter().enumerate() {
        let source = term % sources.len();
        match classes
            .iter_mut()
            .find(|class| class.source == source && class.factor == factor)
        {
            Some(class) => class.terms.push(term),
            None => classes.push(Class {
                source,
                factor,
                terms: vec![term],
            }),
        }
    }
    let (idle, active): (Vec<Class>, Vec<Class>) = classes
        .into_iter()
        .partition(|class| class.factor.is_zero());
    let active = if sources.len() > 3 {
        balance(active, sources)
    } else {
        active
    };
    active.into_iter().chain(idle).collect()
}
