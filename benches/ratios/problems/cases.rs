//! The real problems, each with its inputs, its command and its plain method.

use super::answers::{self, Digest};
use super::plain::{self, Method};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::IndexedRandom, seq::index};
use threesum::generate::Kind;

/// The masses of the amino acid residues, in millionths of a dalton. Leucine stands for isoleucine too.
const RESIDUES: [i64; 19] = [
    57_021_464,
    71_037_114,
    87_032_028,
    97_052_764,
    99_068_414,
    101_047_679,
    103_009_185,
    113_084_064,
    114_042_927,
    115_026_943,
    128_058_578,
    128_094_963,
    129_042_593,
    131_040_485,
    137_058_912,
    147_068_414,
    156_101_111,
    163_063_329,
    186_079_313,
];
const EQUAL_PAIRS: &str = "count --coefficients 1,1,-1,-1 A";

type Rng = Xoshiro256PlusPlus;

pub struct Case {
    pub name: &'static str,
    /// The arguments of `threesum`. `A` and `B` stand for the files of the first and the second list.
    pub command: &'static str,
    lists: fn(&mut Rng) -> Vec<Vec<i64>>,
    pub plain: Method,
    pub digest: Digest,
    /// The first line of the digest, where it is published or does not depend on the seed.
    pub known: Option<&'static str>,
}

impl Case {
    pub fn lists(&self, seed: u64) -> Vec<Vec<i64>> {
        (self.lists)(&mut Rng::seed_from_u64(seed))
    }
}

fn powers(roots: std::ops::RangeInclusive<i64>, power: u32) -> Vec<i64> {
    roots.map(|root| root.pow(power)).collect()
}

fn drawn(rng: &mut Rng, count: usize, range: std::ops::Range<i64>) -> Vec<i64> {
    let offsets = index::sample(rng, (range.end - range.start) as usize, count);
    offsets
        .into_iter()
        .map(|offset| range.start + offset as i64)
        .collect()
}

fn wide(rng: &mut Rng, count: usize) -> Vec<i64> {
    drawn(rng, count, -(1 << 56)..1 << 56)
}

/// Wide values, and targets of which half are a sum of so many `terms` and half are one more.
fn with_targets(rng: &mut Rng, values: usize, terms: usize, targets: usize) -> Vec<Vec<i64>> {
    let values = wide(rng, values);
    let target = |_| values.sample(rng, terms).sum::<i64>() + rng.random_range(0..2);
    let targets = (0..targets).map(target).collect();
    vec![values, targets]
}

fn primes_and_evens(_: &mut Rng) -> Vec<Vec<i64>> {
    let is_prime = |&number: &i64| (2..=number.isqrt()).all(|divisor| number % divisor != 0);
    vec![
        (2..1_000_000).filter(is_prime).collect(),
        (4..=1_000_000).step_by(2).collect(),
    ]
}

pub const CASES: [Case; 17] = [
    Case {
        name: "a⁴ + b⁴ = c⁴ + d⁴ up to 4000",
        command: EQUAL_PAIRS,
        lists: |_| vec![powers(1..=4000, 4)],
        plain: plain::equal_sums::<2>,
        digest: answers::count,
        known: Some("172"),
    },
    Case {
        name: "three sixth powers a side, up to 400",
        command: "count --coefficients 1,1,1,-1,-1,-1 A",
        lists: |_| vec![powers(1..=400, 6)],
        plain: plain::equal_sums::<3>,
        digest: answers::count,
        known: Some("112"),
    },
    Case {
        name: "additive energy of 4000 values below 10⁹",
        command: "count --coefficients 1,1,-1,-1 A A A A",
        lists: |rng| vec![drawn(rng, 4000, 0..1_000_000_000)],
        plain: plain::energy,
        digest: answers::count,
        known: None,
    },
    Case {
        name: "the nearest two pair sums of 1000 values",
        command: "find --closest --coefficients 1,1,-1,-1 A",
        lists: |rng| vec![wide(rng, 1000)],
        plain: plain::nearest_sums,
        digest: answers::difference,
        known: None,
    },
    Case {
        name: "Goldbach: count, for each even number up to 10⁶",
        command: "count -k 2 --repeat A --targets B",
        lists: primes_and_evens,
        plain: plain::goldbach_counts,
        digest: answers::counts,
        known: None,
    },
    Case {
        name: "Goldbach: find",
        command: "find -k 2 --repeat A --targets B",
        lists: primes_and_evens,
        plain: plain::goldbach_pairs,
        digest: answers::sums_found,
        known: Some("499999 found"),
    },
    Case {
        name: "pairs of 10,000 values for 100,000 targets",
        command: "count -k 2 A --targets B",
        lists: |rng| with_targets(rng, 10_000, 2, 100_000),
        plain: plain::scattered_targets::<2>,
        digest: answers::counts,
        known: None,
    },
    Case {
        name: "triples of 1000 values for 10,000 targets",
        command: "count A --targets B",
        lists: |rng| with_targets(rng, 1000, 3, 10_000),
        plain: plain::scattered_targets::<3>,
        digest: answers::counts,
        known: None,
    },
    Case {
        name: "triples of 2^15 values in clusters",
        command: "count A",
        lists: |rng| vec![Kind::Clusters.values(1 << 15, rng.random())],
        plain: plain::zero_triples,
        digest: answers::count,
        known: None,
    },
    Case {
        name: "the fewest of 50 small and 11 huge values",
        command: "find -k any A --targets B",
        lists: |rng| {
            let values = [drawn(rng, 50, 1..100), drawn(rng, 11, 1 << 40..1 << 41)].concat();
            let target = values[25..55].iter().sum();
            vec![values, vec![target]]
        },
        plain: plain::fewest_terms,
        digest: answers::terms,
        known: None,
    },
    Case {
        name: "5a³ + 6b³ = 7c³ + 8d³ within ±10,000",
        command: "list --coefficients 5,6,-7,-8 A A A A",
        lists: |_| vec![powers(-10_000..=10_000, 3)],
        plain: plain::weighted_cubes,
        digest: answers::primitive,
        known: Some("14519"),
    },
    Case {
        name: "right triangles with sides up to 30,000",
        command: "count --coefficients 1,1,-1 A",
        lists: |_| vec![powers(1..=30_000, 2)],
        plain: plain::right_triangles,
        digest: answers::count,
        known: None,
    },
    Case {
        name: "Erdős and Turán's Golomb ruler of 10,007 marks",
        command: "count --coefficients 1,1,-1,-1 --repeat --nontrivial A",
        lists: |_| {
            vec![
                (0..10_007)
                    .map(|mark| 2 * 10_007 * mark + mark * mark % 10_007)
                    .collect(),
            ]
        },
        plain: plain::repeated_distances,
        digest: answers::count,
        known: Some("0"),
    },
    Case {
        name: "four squares, for each number up to 10⁵",
        command: "count -k 4 --repeat A --targets B",
        lists: |_| vec![powers(0..=316, 2), powers(1..=100_000, 1)],
        plain: plain::four_squares,
        digest: answers::counts,
        known: None,
    },
    Case {
        name: "three cubes within ±20,000, for each number up to 1000",
        command: "count --repeat A --targets B",
        lists: |_| vec![powers(-20_000..=20_000, 3), powers(1..=1000, 1)],
        plain: plain::three_cubes,
        digest: answers::counts,
        known: None,
    },
    Case {
        name: "peptides of up to 9 residues for 1000 masses",
        command: "count -k ..9 --repeat --tolerance 5ppm A --targets B",
        lists: |rng| {
            let mass = |peak: usize| {
                (0..4 + peak % 6)
                    .map(|_| RESIDUES[rng.random_range(0..19)])
                    .sum()
            };
            vec![RESIDUES.to_vec(), (0..1000).map(mass).collect()]
        },
        plain: plain::peptides,
        digest: answers::counts,
        known: None,
    },
    Case {
        name: "50,000 spectral lines among 3000 energy levels",
        command: "count --coefficients 1,-1 --tolerance 50 A --targets B",
        lists: |rng| {
            let levels = drawn(rng, 3000, 0..10_000_000_000);
            let line = |_| {
                levels
                    .sample(rng, 2)
                    .fold(0, |line, level| (line - level).abs())
                    .max(200)
                    + rng.random_range(-50..=50)
            };
            let lines = (0..50_000).map(line).collect();
            vec![levels, lines]
        },
        plain: plain::spectral_lines,
        digest: answers::counts,
        known: None,
    },
];
