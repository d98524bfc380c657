//! A plain merge sort that records which items its three-way comparisons find equal, so that no tie is tested again.

use std::cmp::Ordering;

/// Sorts `items`, keeping one of each run of equals. `tie(kept, dropped)` is called for each of the others.
pub(super) fn sort(
    items: &[u32],
    compare: &mut impl FnMut(u32, u32) -> Ordering,
    tie: &mut impl FnMut(u32, u32),
) -> Vec<u32> {
    if items.len() < 2 {
        return items.to_vec();
    }
    let (left, right) = items.split_at(items.len() / 2);
    let (left, right) = (sort(left, compare, tie), sort(right, compare, tie));
    let (mut left, mut right) = (&left[..], &right[..]);
    let mut merged = Vec::with_capacity(left.len() + right.len());
    while let (Some(&one), Some(&other)) = (left.first(), right.first()) {
        let order = compare(one, other);
        merged.push(if order.is_gt() { other } else { one });
        if order.is_eq() {
            tie(one, other);
        }
        left = &left[usize::from(order.is_le())..];
        right = &right[usize::from(order.is_ge())..];
    }
    merged.extend(left.iter().chain(right));
    merged
}

/// Each item's rank among the different values, from the `sorted` ones and the `ties` in the order that `sort`
/// reported them.
pub(super) fn ranks(sorted: &[u32], ties: &[(u32, u32)]) -> Vec<u32> {
    let mut ranks = vec![0; sorted.len() + ties.len()];
    for (&item, rank) in sorted.iter().zip(0..) {
        ranks[item as usize] = rank;
    }
    // An item that was kept may have been dropped later, so the last ties are resolved first.
    for &(kept, dropped) in ties.iter().rev() {
        ranks[dropped as usize] = ranks[kept as usize];
    }
    ranks
}
