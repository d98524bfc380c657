//! The yardstick: what one would write from a textbook. It counts among distinct values.

/// Sort; fix one value, as long as it can be the smallest; recurse; finish with two pointers.
///
/// For three terms that is the familiar loop over each value up to zero.
pub fn count(mut values: Vec<i64>, k: usize) -> u64 {
    values.sort_unstable();
    recurse(&values, k, 0)
}

fn recurse(sorted: &[i64], k: usize, target: i64) -> u64 {
    if k == 2 {
        return two_pointers(sorted, target);
    }
    let firsts = (0..sorted.len()).take_while(|&first| sorted[first] * k as i64 <= target);
    firsts
        .map(|first| recurse(&sorted[first + 1..], k - 1, target - sorted[first]))
        .sum()
}

fn two_pointers(sorted: &[i64], target: i64) -> u64 {
    let (mut low, mut high, mut count) = (0, sorted.len().saturating_sub(1), 0);
    while low < high {
        let sum = sorted[low] + sorted[high];
        if sum == target {
            count += 1;
            low += 1;
            high -= 1;
        } else if sum < target {
            low += 1;
        } else {
            high -= 1;
        }
    }
    count
}
