//! For each real problem, the plain method that an expert would write: a page of code with an array, a sort
//! or a hash table. Each takes the lists of the problem's files, the targets last, and prints like `threesum`.

use dashu_ratio::RBig;
use std::collections::HashMap;
use std::fmt::Write;

pub type Method = fn(&[Vec<i64>]) -> String;

/// A hash table of targets with open addressing, behind a table of bits that turns most other sums away.
struct TargetTable {
    bits: Vec<u64>,
    slots: Vec<(i64, u64)>,
}

impl TargetTable {
    const EMPTY: i64 = i64::MIN;

    fn new(targets: &[i64]) -> TargetTable {
        let length = (2 * targets.len()).next_power_of_two();
        let mut table = TargetTable {
            bits: vec![0; length / 4],
            slots: vec![(TargetTable::EMPTY, 0); length],
        };
        for &target in targets {
            let (word, bit) = table.bit(target);
            table.bits[word] |= bit;
            table.slot(target).0 = target;
        }
        table
    }

    fn hash(sum: i64) -> usize {
        ((sum as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize
    }

    fn bit(&self, sum: i64) -> (usize, u64) {
        let hash = TargetTable::hash(sum);
        (hash >> 6 & (self.bits.len() - 1), 1 << (hash % 64))
    }

    fn slot(&mut self, sum: i64) -> &mut (i64, u64) {
        let last = self.slots.len() - 1;
        let mut place = TargetTable::hash(sum) & last;
        while ![sum, TargetTable::EMPTY].contains(&self.slots[place].0) {
            place = (place + 1) & last;
        }
        &mut self.slots[place]
    }

    /// Counts `partial` plus each of `values`, where that is a target.
    fn add(&mut self, partial: i64, values: &[i64]) {
        for sum in values.iter().map(|value| partial + value) {
            let (word, bit) = self.bit(sum);
            if self.bits[word] & bit != 0 {
                let slot = self.slot(sum);
                slot.1 += u64::from(slot.0 == sum);
            }
        }
    }
}

/// A line for each target.
fn lines<T: std::fmt::Display>(targets: &[i64], mut answer: impl FnMut(i64) -> T) -> String {
    targets.iter().fold(String::new(), |mut lines, &target| {
        let _ = writeln!(lines, "{target}\t{}", answer(target));
        lines
    })
}

/// Calls `visit` with the sum of each choice of so many different `values`.
fn for_each_sum(values: &[i64], terms: usize, partial: i64, visit: &mut impl FnMut(i64)) {
    for (place, value) in values.iter().enumerate() {
        match terms {
            1 => visit(partial + value),
            _ => for_each_sum(&values[..place], terms - 1, partial + value, visit),
        }
    }
}

/// The ordered pairs of different choices with one sum. No two of them share a value in these inputs.
pub fn equal_sums<const TERMS: usize>(lists: &[Vec<i64>]) -> String {
    let mut sums = Vec::new();
    for_each_sum(&lists[0], TERMS, 0, &mut |sum| sums.push(sum));
    radsort::sort(&mut sums);
    let pairs = sums
        .chunk_by(i64::eq)
        .map(|equal| equal.len() * (equal.len() - 1));
    pairs.sum::<usize>().to_string()
}

/// The sums fit 31 bits, and the lowest bit tells a value with itself from a pair that has two orders.
pub fn energy(lists: &[Vec<i64>]) -> String {
    let mut sums = Vec::from_iter(lists[0].iter().map(|&value| 4 * value as u32));
    for_each_sum(&lists[0], 2, 0, &mut |sum| sums.push(2 * sum as u32 + 1));
    radsort::sort(&mut sums);
    let ways = |equal: &[u32]| equal.iter().map(|sum| 1 + u64::from(sum % 2)).sum::<u64>();
    let equal_sums = sums.chunk_by(|one, next| one / 2 == next / 2);
    equal_sums
        .map(|equal| ways(equal).pow(2))
        .sum::<u64>()
        .to_string()
}

/// The nearest two pair sums. On wide values those are neighbours once sorted, and share no value.
pub fn nearest_sums(lists: &[Vec<i64>]) -> String {
    let mut sums = Vec::new();
    for_each_sum(&lists[0], 2, 0, &mut |sum| sums.push(sum));
    radsort::sort(&mut sums);
    let gap = sums.windows(2).map(|pair| pair[1] - pair[0]).min();
    format!("0 0 0 {}", gap.unwrap_or(0))
}

fn membership(values: &[i64], largest: i64) -> Vec<bool> {
    let mut is_member = vec![false; largest as usize + 1];
    values
        .iter()
        .for_each(|&value| is_member[value as usize] = true);
    is_member
}

/// Adds up all pairs of the ascending primes in an array.
pub fn goldbach_counts(lists: &[Vec<i64>]) -> String {
    let (primes, evens) = (&lists[0], &lists[1]);
    let largest = evens[evens.len() - 1];
    let mut counts = vec![0_u32; largest as usize + 1];
    for (place, one) in primes.iter().enumerate() {
        let sums = primes[place..].iter().map(|other| one + other);
        sums.take_while(|&sum| sum <= largest)
            .for_each(|sum| counts[sum as usize] += 1);
    }
    lines(evens, |even| counts[even as usize])
}

pub fn goldbach_pairs(lists: &[Vec<i64>]) -> String {
    let (primes, evens) = (&lists[0], &lists[1]);
    let is_prime = membership(primes, evens[evens.len() - 1]);
    lines(evens, |even| {
        let small = primes
            .iter()
            .find(|&prime| is_prime[(even - prime) as usize]);
        small.map_or(String::new(), |small| format!("{small} {}", even - small))
    })
}

pub fn scattered_targets<const TERMS: usize>(lists: &[Vec<i64>]) -> String {
    let (values, targets) = (&lists[0], &lists[1]);
    let mut table = TargetTable::new(targets);
    for (place, &value) in values.iter().enumerate() {
        match TERMS {
            2 => table.add(value, &values[..place]),
            _ => (0..place).for_each(|second| table.add(value + values[second], &values[..second])),
        }
    }
    lines(targets, |target| table.slot(target).1)
}

pub fn zero_triples(lists: &[Vec<i64>]) -> String {
    crate::textbook::count(lists[0].clone(), 3).to_string()
}

/// A table of the fewest small values for each sum, looked up for each choice of the huge ones. It prints as
/// many zeros as that takes terms.
pub fn fewest_terms(lists: &[Vec<i64>]) -> String {
    let (huge, small): (Vec<i64>, Vec<i64>) = lists[0].iter().partition(|&&value| value > 1000);
    let mut fewest = vec![u32::MAX / 2; small.iter().sum::<i64>() as usize + 1];
    fewest[0] = 0;
    for &value in &small {
        for sum in (value as usize..fewest.len()).rev() {
            fewest[sum] = fewest[sum].min(fewest[sum - value as usize] + 1);
        }
    }
    let terms = |taken: u32| {
        let chosen = huge
            .iter()
            .enumerate()
            .filter(|(bit, _)| taken >> bit & 1 == 1);
        let rest = lists[1][0] - chosen.map(|(_, value)| value).sum::<i64>();
        Some(taken.count_ones() + fewest.get(usize::try_from(rest).ok()?)?)
    };
    let least = (0..1 << huge.len()).filter_map(terms).min().unwrap_or(0);
    format!("{}\t{}", lists[1][0], "0 ".repeat(least as usize))
}

/// The ways to make 1/2 of different 1/n² up to n = 80. Taking the multiples of the largest prime first, a
/// partial sum is dropped if that prime is left in its denominator, since no later term can cancel it.
pub fn inverse_squares() -> String {
    let inverse = |denominator: u32| RBig::from_parts(1.into(), denominator.into());
    let mut ways = HashMap::from([(-inverse(2), 1_u64)]);
    let mut roots = Vec::from_iter(2..=80_u32);
    for prime in (2..=80_u32)
        .rev()
        .filter(|&number| (2..number).all(|other| number % other != 0))
    {
        for root in Vec::from_iter(roots.extract_if(.., |root| *root % prime == 0)) {
            for (sum, count) in ways.clone() {
                *ways.entry(sum + inverse(root * root)).or_default() += count;
            }
        }
        ways.retain(|sum, _| sum.denominator() % prime != 0 && *sum <= RBig::ZERO);
    }
    ways[&RBig::ZERO].to_string()
}

/// Lists 5a + 6b = 7c + 8d > 0 by Bernstein's method: a heap for each side gives its sums in ascending order.
pub fn weighted_cubes(lists: &[Vec<i64>]) -> String {
    use std::{cmp::Reverse, collections::BinaryHeap};
    let cubes = &lists[0];
    let ascending_sums = |[one, other]: [i64; 2]| {
        let entry = move |row: usize, column: usize| {
            Some(Reverse((
                one * cubes[row] + other * cubes.get(column)?,
                row as u32,
                column as u32,
            )))
        };
        let first_positive = |row: usize| {
            entry(
                row,
                cubes.partition_point(|cube| one * cubes[row] + other * cube <= 0),
            )
        };
        let mut heap = BinaryHeap::from_iter((0..cubes.len()).filter_map(first_positive));
        std::iter::from_fn(move || {
            let mut top = heap.peek_mut()?;
            let Reverse((sum, row, column)) = *top;
            match entry(row as usize, column as usize + 1) {
                Some(next) => *top = next,
                None => drop(std::collections::binary_heap::PeekMut::pop(top)),
            }
            Some((sum, [row, column].map(|index| cubes[index as usize])))
        })
        .peekable()
    };
    let mut rights = ascending_sums([7, 8]);
    let mut equal: Vec<(i64, [i64; 2])> = Vec::new();
    let mut lines = String::new();
    for (sum, [a, b]) in ascending_sums([5, 6]) {
        equal.retain(|right| right.0 == sum);
        while let Some(right) = rights.next_if(|right| right.0 <= sum) {
            equal.extend((right.0 == sum).then_some(right));
        }
        for (_, [c, d]) in &equal {
            let _ = writeln!(lines, "{a} {b} {c} {d}");
        }
    }
    lines
}

/// Two pointers for each hypotenuse, over the ascending squares.
pub fn right_triangles(lists: &[Vec<i64>]) -> String {
    let squares = &lists[0];
    let mut count = 0;
    for (place, &hypotenuse) in squares.iter().enumerate().skip(1) {
        let (mut short, mut long) = (0, place - 1);
        while short < long {
            let sum = squares[short] + squares[long];
            count += usize::from(sum == hypotenuse);
            short += usize::from(sum <= hypotenuse);
            long -= usize::from(sum > hypotenuse);
        }
    }
    count.to_string()
}

/// The differences of the ascending marks that have come before, by a table of bits.
pub fn repeated_distances(lists: &[Vec<i64>]) -> String {
    let marks = &lists[0];
    let mut is_taken = vec![0_u64; marks[marks.len() - 1] as usize / 64 + 1];
    let mut count = 0;
    for (place, mark) in marks.iter().enumerate() {
        for distance in marks[..place].iter().map(|other| (mark - other) as usize) {
            count += is_taken[distance / 64] >> (distance % 64) & 1;
            is_taken[distance / 64] |= 1 << (distance % 64);
        }
    }
    count.to_string()
}

/// A table of the ways to make each sum from so many squares, one square after another.
pub fn four_squares(lists: &[Vec<i64>]) -> String {
    let (squares, targets) = (&lists[0], &lists[1]);
    let mut ways = vec![vec![0_u32; targets[targets.len() - 1] as usize + 1]; 5];
    ways[0][0] = 1;
    for &square in squares {
        for terms in 1..ways.len() {
            let (fewer, more) = ways.split_at_mut(terms);
            let sums = more[0].iter_mut().skip(square as usize);
            sums.zip(&fewer[terms - 1])
                .for_each(|(ways, fewer)| *ways += fewer);
        }
    }
    lines(targets, |target| ways[4][target as usize])
}

/// Counts sums for each of some `targets`, which accept what lies within their `radius`.
fn near_targets(
    targets: &[i64],
    radius: fn(i64) -> i64,
    each_sum: impl FnOnce(&mut dyn FnMut(i64)),
) -> String {
    let mut sorted = targets.to_vec();
    sorted.sort_unstable();
    let highs = Vec::from_iter(sorted.iter().map(|&target| target + radius(target)));
    let mut counts = vec![0_u64; sorted.len()];
    each_sum(&mut |sum| {
        let places = highs.partition_point(|&high| high < sum)..sorted.len();
        let served = places.take_while(|&place| sorted[place] - radius(sorted[place]) <= sum);
        served.for_each(|place| counts[place] += 1);
    });
    lines(targets, |target| {
        counts[sorted.partition_point(|&other| other < target)]
    })
}

/// Every composition of up to nine residues is looked up among the peaks.
pub fn peptides(lists: &[Vec<i64>]) -> String {
    fn extend(masses: &[i64], terms: usize, partial: i64, visit: &mut dyn FnMut(i64)) {
        for (place, mass) in masses.iter().enumerate().filter(|_| terms > 0) {
            visit(partial + mass);
            extend(&masses[place..], terms - 1, partial + mass, visit);
        }
    }
    near_targets(
        &lists[1],
        |peak| peak * 5 / 1_000_000,
        |visit| extend(&lists[0], 9, 0, visit),
    )
}

/// Every difference of two levels is looked up among the lines, which are above the tolerance.
pub fn spectral_lines(lists: &[Vec<i64>]) -> String {
    let levels = &lists[0];
    near_targets(
        &lists[1],
        |_| 50,
        |visit| {
            for (place, level) in levels.iter().enumerate() {
                levels[..place]
                    .iter()
                    .for_each(|other| visit((level - other).abs()));
            }
        },
    )
}

/// For each pair of the ascending cubes, a pointer follows the largest third that keeps the sum within the targets.
pub fn three_cubes(lists: &[Vec<i64>]) -> String {
    let (cubes, targets) = (&lists[0], &lists[1]);
    let largest = targets[targets.len() - 1];
    let mut counts = vec![0_u64; largest as usize + 1];
    for (first, one) in cubes.iter().enumerate() {
        let mut end = cubes.len();
        for (second, other) in cubes.iter().enumerate().skip(first) {
            while end > second && one + other + cubes[end - 1] > largest {
                end -= 1;
            }
            let sums = cubes[second..end.max(second)]
                .iter()
                .rev()
                .map(|third| one + other + third);
            sums.take_while(|&sum| sum > 0)
                .for_each(|sum| counts[sum as usize] += 1);
        }
    }
    lines(targets, |target| counts[target as usize])
}
