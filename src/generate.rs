//! Seeded inputs for tests and benchmarks.
//!
//! ```
//! use threesum::{Problem, Solver, generate::Kind};
//! let values = Kind::NoSolution.values(1000, 7);
//! assert_eq!(Solver::new().count(&Problem::new(values))?, 0);
//! # Ok::<(), threesum::Error>(())
//! ```

use crate::random::Draws;
use std::collections::HashSet;

/// The magnitude of wide values. Sums of seven of them still fit an `i64` twice over.
const WIDE: i64 = 1 << 59;
/// Solutions planted in [`Kind::Wide`].
const FEW_SOLUTIONS: usize = 4;

/// A family of inputs. Solutions here are three values that sum to zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Distinct uniform values in ±2^59, with four planted solutions.
    Wide,
    /// Distinct uniform values in ±n.
    Dense,
    /// Like `Wide`, with one planted solution.
    Planted,
    /// Distinct odd values in ±2^59: no odd number of them sums to zero.
    NoSolution,
    /// Like `Wide`, but multiples of 2^24.
    PowerMultiples,
    /// Like `Wide`, but multiples of every prime up to 19.
    PrimeMultiples,
    /// An arithmetic progression around zero, with a large step.
    Progression,
    /// Sixteen narrow clusters, far apart, whose centres have solutions.
    Clusters,
    /// The first n squares, every third one negated: solutions are Pythagorean triples.
    Squares,
    /// Like `Dense`, with one value near 2^59.
    Outlier,
    /// Copies of n/64 wide values.
    Duplicates,
    /// Uniform values in ±2^58, and eight that are up to twice as large.
    Stragglers,
    /// Normal values with σ = 2^55.
    Normal,
    /// Log-normal values of either sign, with σ = 2 and a median magnitude of 2^42.
    LogNormal,
    /// The same with σ = 3 and a median magnitude of 2^38.
    WideLogNormal,
    /// Cauchy values with a median magnitude of 2^38.
    Cauchy,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Kind] = &[
        Kind::Wide,
        Kind::Dense,
        Kind::Planted,
        Kind::NoSolution,
        Kind::PowerMultiples,
        Kind::PrimeMultiples,
        Kind::Progression,
        Kind::Clusters,
        Kind::Squares,
        Kind::Outlier,
        Kind::Duplicates,
        Kind::Stragglers,
        Kind::Normal,
        Kind::LogNormal,
        Kind::WideLogNormal,
        Kind::Cauchy,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Wide => "wide",
            Kind::Dense => "dense",
            Kind::Planted => "planted",
            Kind::NoSolution => "no-solution",
            Kind::PowerMultiples => "power-multiples",
            Kind::PrimeMultiples => "prime-multiples",
            Kind::Progression => "progression",
            Kind::Clusters => "clusters",
            Kind::Squares => "squares",
            Kind::Outlier => "outlier",
            Kind::Duplicates => "duplicates",
            Kind::Stragglers => "stragglers",
            Kind::Normal => "normal",
            Kind::LogNormal => "log-normal",
            Kind::WideLogNormal => "wide-log-normal",
            Kind::Cauchy => "cauchy",
        }
    }

    /// `n` values in random order, the same for the same seed.
    pub fn values(self, n: u32, seed: u64) -> Vec<i64> {
        let draws = &mut Draws::new(seed);
        let (count, size) = (n as usize, i64::from(n));
        let mut values = match self {
            Kind::Wide => planted(count, FEW_SOLUTIONS, 1, draws),
            Kind::Planted => planted(count, 1, 1, draws),
            Kind::Dense => distinct(Vec::new(), count, || draws.between(-size, size)),
            Kind::Outlier => distinct(vec![WIDE - 1], count, || draws.between(-size, size)),
            Kind::NoSolution => distinct(Vec::new(), count, || draws.between(-WIDE, WIDE - 1) | 1),
            Kind::PowerMultiples => planted(count, FEW_SOLUTIONS, 1 << 24, draws),
            Kind::PrimeMultiples => planted(count, FEW_SOLUTIONS, 9_699_690, draws),
            Kind::Progression => (0..size)
                .map(|place| (place - size / 2) * 1_000_000_007)
                .collect(),
            Kind::Squares => (0..size)
                .map(|root| root.saturating_mul(root) * if root % 3 == 2 { -1 } else { 1 })
                .collect(),
            Kind::Clusters => {
                let centres = planted(16, FEW_SOLUTIONS, 1, draws);
                distinct(Vec::new(), count, || {
                    centres[draws.index(16)] + draws.between(-size, size)
                })
            }
            Kind::Stragglers => {
                let large = |side: i64| [-1, 1][side as usize % 2] * draws.between(WIDE / 2, WIDE);
                distinct((0..8).map(large).collect(), count, || {
                    draws.between(-WIDE / 2, WIDE / 2)
                })
            }
            Kind::Normal => scaled(count, 55, || draws.normal()),
            Kind::LogNormal => scaled(count, 42, || log_normal(2.0, draws)),
            Kind::WideLogNormal => scaled(count, 38, || log_normal(3.0, draws)),
            Kind::Cauchy => scaled(count, 38, || draws.normal() / draws.normal()),
            Kind::Duplicates => {
                let originals = planted(count.div_ceil(64), FEW_SOLUTIONS, 1, draws);
                (0..count).map(|_| *draws.choose(&originals)).collect()
            }
        };
        draws.shuffle(&mut values);
        values
    }
}

/// The `given` values, then drawn ones, until `count` are distinct.
fn distinct(given: Vec<i64>, count: usize, draw: impl FnMut() -> i64) -> Vec<i64> {
    let mut seen = HashSet::with_capacity(count);
    given
        .into_iter()
        .chain(std::iter::repeat_with(draw))
        .filter(|&value| seen.insert(value))
        .take(count)
        .collect()
}

/// Distinct draws times 2^`bits`, rounded, and at most [`WIDE`] in magnitude.
fn scaled(count: usize, bits: i32, mut draw: impl FnMut() -> f64) -> Vec<i64> {
    distinct(Vec::new(), count, || {
        (libm::ldexp(draw(), bits) as i64).clamp(-WIDE, WIDE)
    })
}

fn log_normal(sigma: f64, draws: &mut Draws) -> f64 {
    draws.choose(&[-1.0, 1.0]) * libm::exp(sigma * draws.normal())
}

/// Distinct wide multiples of `step`, with solutions among them.
fn planted(count: usize, solutions: usize, step: i64, draws: &mut Draws) -> Vec<i64> {
    let most = WIDE / step;
    let solution = |_| {
        let [a, b] = [(); 2].map(|()| step * draws.between(-most / 2, most / 2));
        [a, b, -a - b]
    };
    let given = (0..solutions.min(count / 3)).flat_map(solution).collect();
    distinct(given, count, || step * draws.between(-most, most))
}
