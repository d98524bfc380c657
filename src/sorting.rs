//! Sorting for the places where its speed does not matter.
//!
//! The standard sorts are compiled anew for every type and comparison, which adds up to a tenth of the
//! build. These share one.

use std::cmp::Ordering;

/// Stable sorts that add little code.
pub(crate) trait PlainSort<T> {
    fn plain_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);
    /// Makes each key once.
    fn plain_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
    fn plain_sort(&mut self)
    where
        T: Ord,
    {
        self.plain_sort_by(T::cmp);
    }
}

impl<T> PlainSort<T> for [T] {
    fn plain_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let swaps = swaps(self.len(), &|one, other| compare(&self[one], &self[other]));
        apply(self, swaps);
    }

    fn plain_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        apply(
            self,
            swaps(keys.len(), &|one, other| keys[one].cmp(&keys[other])),
        );
    }
}

fn apply<T>(items: &mut [T], swaps: Vec<usize>) {
    for (place, other) in swaps.into_iter().enumerate() {
        items.swap(place, other);
    }
}

/// For each place in turn, the place to swap it with.
#[inline(never)]
fn swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&one, &other| compare(one, other));
    for place in 0..length {
        // An item from an earlier place has been swapped away by now.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_sorts_as_the_standard_stable_sort_does() {
        for length in 0..200_usize {
            let mut items: Vec<(usize, usize)> = (0..length)
                .map(|place| (place * place * 31 % 23, place))
                .collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            items.plain_sort_by_key(|item| item.0);
            assert_eq!(items, expected);
        }
    }
}
