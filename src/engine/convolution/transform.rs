//! Exact polynomial products modulo a prime, on `tfhe-ntt`'s negacyclic transforms.
//!
//! Planning a transform costs several times as much as running it. So a long polynomial is dealt into
//! m strands, `p(x) = Σ xⁱ · pᵢ(y)` with `y = xᵐ`, which share one plan of a fraction of the length.

use crate::parallel::Pool;
use std::ops::ControlFlow;
use tfhe_ntt::{prime::largest_prime_in_arithmetic_progression64, prime32, prime64};

/// Three buffers of up to eight bytes an entry, and the plan.
pub(super) const BYTES_PER_POINT: usize = 32;
/// The shortest transform the library plans.
const SHORTEST: usize = 32;
/// A product takes m² multiplications of strands; beyond this they cost more than the plan saves.
const MAX_STRANDS: usize = 8;
/// Shorter plans are cheap enough as they are.
const SHORTEST_STRAND: usize = 1 << 12;

/// A shorter transform is over before threads have started.
const SHORTEST_THREADED: usize = 1 << 17;

pub(super) fn length_above(degree: usize) -> usize {
    (degree + 1).next_power_of_two().max(SHORTEST)
}

fn strand_length(length: usize) -> usize {
    length / (length / SHORTEST_STRAND).clamp(1, MAX_STRANDS)
}

/// `u32` or `u64`: the two sizes of residue that the library has kernels for.
pub(super) trait Residue: Copy + Default + Into<u64> + Send + Sync {
    type Plan: Sync;
    /// The library's fastest kernels need two spare bits.
    const PRIME_LIMIT: u64;

    fn from_u64(residue: u64) -> Self;
    fn plan(length: usize, prime: u64) -> Self::Plan;
    fn forward(plan: &Self::Plan, points: &mut [Self]);
    fn add_product(plan: &Self::Plan, total: &mut [Self], one: &[Self], other: &[Self]);
    fn inverse(plan: &Self::Plan, points: &mut [Self]);

    /// The primes above `length` that have a ring of that length, largest first.
    fn primes(length: usize) -> impl Iterator<Item = u64> {
        let step = 2 * strand_length(length) as u64;
        let below =
            move |limit: u64| largest_prime_in_arithmetic_progression64(step, 1, 2, limit - 1);
        std::iter::successors(below(Self::PRIME_LIMIT), move |&prime| below(prime))
            .take_while(move |&prime| prime > length as u64)
    }
}

macro_rules! residue {
    ($type:ident, $module:ident) => {
        impl Residue for $type {
            type Plan = $module::Plan;
            const PRIME_LIMIT: u64 = 1 << ($type::BITS - 2);

            fn from_u64(residue: u64) -> Self {
                residue as $type
            }
            fn plan(length: usize, prime: u64) -> Self::Plan {
                $module::Plan::try_new(length, prime as $type)
                    .expect("the prime was chosen for this length")
            }
            fn forward(plan: &Self::Plan, points: &mut [Self]) {
                plan.fwd(points);
            }
            fn add_product(plan: &Self::Plan, total: &mut [Self], one: &[Self], other: &[Self]) {
                plan.mul_accumulate(total, one, other);
            }
            fn inverse(plan: &Self::Plan, points: &mut [Self]) {
                plan.normalize(points);
                plan.inv(points);
            }
        }
    };
}

residue!(u32, prime32);
residue!(u64, prime64);

/// Polynomials modulo `x^length + 1` and a prime.
pub(super) struct Ring<R: Residue> {
    plan: R::Plan,
    strands: usize,
    /// Strands are independent, so threads take one each.
    pool: Pool,
    /// The transform of y.
    shift: Vec<R>,
}

/// A polynomial's transform, strand by strand.
pub(super) struct Transform<R>(Vec<Vec<R>>);

/// A polynomial's coefficients, strand by strand.
pub(super) struct Coefficients<R>(Vec<Vec<R>>);

impl<R: Residue> Coefficients<R> {
    /// Replaces each coefficient below `end` by the sum of those up to it, modulo `prime`.
    pub fn accumulate(&mut self, end: usize, prime: u64) {
        let (strands, mut total) = (self.0.len(), 0);
        for place in 0..end.div_ceil(strands).min(self.0[0].len()) {
            for strand in &mut self.0 {
                total += strand[place].into();
                total = total.min(total.wrapping_sub(prime));
                strand[place] = R::from_u64(total);
            }
        }
    }

    /// Zero past the ring's length.
    pub fn get(&self, degree: usize) -> u64 {
        let strand = &self.0[degree & (self.0.len() - 1)];
        strand
            .get(degree >> self.0.len().ilog2())
            .map_or(0, |&residue| residue.into())
    }
}

impl<R: Residue> Ring<R> {
    pub fn new(length: usize, prime: u64, mut pool: Pool) -> Self {
        if length < SHORTEST_THREADED {
            pool.threads = 1;
        }
        let mut shift = vec![R::default(); strand_length(length)];
        let plan = R::plan(shift.len(), prime);
        shift[1] = R::from_u64(1);
        R::forward(&plan, &mut shift);
        Ring {
            plan,
            pool,
            strands: length / shift.len(),
            shift,
        }
    }

    fn zero(&self) -> Vec<R> {
        vec![R::default(); self.shift.len()]
    }

    /// The polynomial with these (degree, residue) monomials, of different degrees below the length.
    pub fn transform(
        &self,
        monomials: impl Iterator<Item = (usize, u64)>,
    ) -> ControlFlow<(), Transform<R>> {
        let mut strands: Vec<Vec<R>> = (0..self.strands).map(|_| self.zero()).collect();
        for (degree, residue) in monomials {
            strands[degree & (self.strands - 1)][degree >> self.strands.ilog2()] =
                R::from_u64(residue);
        }
        self.pool
            .map(strands.iter_mut(), |strand| R::forward(&self.plan, strand))?;
        ControlFlow::Continue(Transform(strands))
    }

    pub fn multiply(
        &self,
        one: &Transform<R>,
        other: &Transform<R>,
    ) -> ControlFlow<(), Transform<R>> {
        let strand = |power: usize| {
            let (mut total, mut carried) = (self.zero(), self.zero());
            for (first, factor) in one.0.iter().enumerate() {
                // Powers of x that add up to m more than `power` carry a factor of y.
                let sum = if first <= power {
                    &mut total
                } else {
                    &mut carried
                };
                R::add_product(
                    &self.plan,
                    sum,
                    factor,
                    &other.0[(power + self.strands - first) % self.strands],
                );
            }
            R::add_product(&self.plan, &mut total, &carried, &self.shift);
            total
        };
        self.pool
            .map(0..self.strands, strand)
            .map_continue(Transform)
    }

    pub fn coefficients(
        &self,
        Transform(mut strands): Transform<R>,
    ) -> ControlFlow<(), Coefficients<R>> {
        self.pool
            .map(strands.iter_mut(), |strand| R::inverse(&self.plan, strand))?;
        ControlFlow::Continue(Coefficients(strands))
    }
}
