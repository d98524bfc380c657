//! Exact polynomial products modulo a prime, on `tfhe-ntt`'s negacyclic transforms. A transform turns coefficients
//! into as many *points*, and polynomials are multiplied point by point.
//!
//! A transform needs a *plan*, the library's precomputed tables, and making a plan costs several times as much as
//! running it. So a long polynomial is dealt into m *strands*, of which strand i has every mth coefficient from
//! degree i on: `p(x) = Σ xⁱ · pᵢ(y)` with `y = xᵐ`. The strands share one plan, for an mth of the length.

use super::strands::{Stranding, Strands, Turn};
use crate::parallel::{Flow, Pool};
use std::ops::{ControlFlow, Range};
use tfhe_ntt::{prime::largest_prime_in_arithmetic_progression64, prime32, prime64};

/// The memory for each point of a transform: three buffers of up to eight bytes an entry, and the plan.
pub(super) const BYTES_PER_POINT: usize = 32;
/// The shortest transform the library plans.
const SHORTEST: usize = 32;
/// A product takes m² multiplications of strands. With more strands than this, the multiplications cost more than the
/// shorter plan saves.
const MAX_STRANDS: usize = 16;
/// Polynomials are not dealt into strands shorter than this, because a plan of this length is cheap enough.
const SHORTEST_STRAND: usize = 1 << 12;

/// The number of points of each strand that are multiplied at a time, so that they stay in the L1 cache.
const BLOCK: usize = 512;
/// A transform shorter than this runs on one thread, because it would be over before other threads had started.
const SHORTEST_THREADED: usize = 1 << 17;

pub(super) fn length_above(degree: usize) -> usize {
    let least = SHORTEST.max(degree + 1);
    least.next_multiple_of(strand_length(least))
}

fn strand_length(length: usize) -> usize {
    let power = length.next_power_of_two();
    power / (power / SHORTEST_STRAND).clamp(1, MAX_STRANDS)
}

/// `u32` or `u64`: the two sizes of residue that the library has kernels for.
pub(super) trait Residue: Copy + Default + Into<u64> + Send + Sync {
    type Plan: Sync;
    /// Primes stay below this limit, because the library's fastest kernels need two spare bits.
    const PRIME_LIMIT: u64;

    fn from_u64(residue: u64) -> Self;
    fn plan(length: usize, prime: u64) -> Self::Plan;
    fn forward(plan: &Self::Plan, points: &mut [Self]);
    fn add_product(plan: &Self::Plan, total: &mut [Self], one: &[Self], other: &[Self]);
    fn inverse(plan: &Self::Plan, points: &mut [Self]);

    /// The primes above `length` for which the library can transform the strands of a polynomial of that length,
    /// largest first.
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
    stranding: Stranding,
    /// Strands are independent, so threads take one each.
    pool: Pool,
    /// The transform of the polynomial y. Multiplying a strand by it raises each of the strand's degrees by one.
    shift: Vec<R>,
}

/// A polynomial's transform, strand by strand.
#[derive(Clone)]
pub(super) struct Transform<R>(Strands<R>);

/// A polynomial's coefficients, strand by strand.
pub(super) struct Coefficients<R>(Strands<R>);

impl<R: Residue> Coefficients<R> {
    /// Replaces each coefficient below `end` by the sum of those up to it, modulo `prime`.
    pub fn accumulate(&mut self, end: usize, prime: u64) {
        let mut total = 0;
        for degree in 0..end.min(self.0.degrees()) {
            let coefficient = self.0.get_mut(degree);
            total += (*coefficient).into();
            total = total.min(total.wrapping_sub(prime));
            *coefficient = R::from_u64(total);
        }
    }

    /// The coefficient at `degree`, or zero past the ring's length.
    #[inline(always)]
    pub fn get(&self, degree: usize) -> u64 {
        self.0.get(degree).into()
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
            stranding: Stranding::new(length / shift.len()),
            shift,
        }
    }

    /// Transforms a polynomial. Given a range of degrees, `monomials` yields the polynomial's (degree, residue) pairs
    /// in that range.
    pub fn transform<Monomials: Iterator<Item = (usize, u64)>>(
        &self,
        monomials: impl Fn(Range<usize>) -> Monomials + Sync,
    ) -> ControlFlow<(), Transform<R>> {
        let count = self.stranding.strands;
        let mut strands = Strands::zeros(self.stranding, self.shift.len());
        self.pool.map(strands.turns(), |mut turn| {
            // Writing the zeros first is quicker. If fresh memory is read before it is written, the operating system
            // maps it twice, and stops all threads to do so.
            for points in &mut turn.strands {
                points.fill(std::hint::black_box(R::default()));
            }
            let end = turn.start + turn.strands[0].len();
            for (degree, residue) in monomials(turn.start * count..end * count) {
                let (strand, place) = self.stranding.locate(degree);
                turn.strands[strand][place - turn.start] = R::from_u64(residue);
            }
        })?;
        self.pool
            .map(strands.iter_mut(), |strand| R::forward(&self.plan, strand))?;
        ControlFlow::Continue(Transform(strands))
    }

    /// Multiplies `product` by `factor`, or squares `product` if there is no factor.
    pub fn multiply(&self, product: &mut Transform<R>, factor: Option<&Transform<R>>) -> Flow {
        self.pool
            .map(product.0.turns(), |turn| self.multiply_in(turn, factor))
            .map_continue(drop)
    }

    fn multiply_in(&self, turn: Turn<R>, factor: Option<&Transform<R>>) {
        let Turn {
            start,
            strands: mut left,
        } = turn;
        let block = BLOCK.min(self.shift.len());
        let mut powers = vec![vec![R::default(); block]; 2 * self.stranding.strands];
        let twos = vec![R::from_u64(2); block];
        let mut doubled = vec![R::default(); block];
        for first in (0..left[0].len()).step_by(block) {
            let here = first..first + block;
            let there = start + first..start + first + block;
            for (power, one) in left.iter().enumerate() {
                let one = &one[here.clone()];
                let sums = &mut powers[power..];
                if let Some(factor) = factor {
                    for (other, sum) in factor.0.iter().zip(sums) {
                        R::add_product(&self.plan, sum, one, &other[there.clone()]);
                    }
                    continue;
                }
                // A square has each product of two different strands twice.
                doubled.fill(R::default());
                R::add_product(&self.plan, &mut doubled, one, &twos);
                for (other, sum) in left[..power].iter().zip(&mut *sums) {
                    R::add_product(&self.plan, sum, &doubled, &other[here.clone()]);
                }
                R::add_product(&self.plan, &mut sums[power], one, one);
            }
            // Powers of x from m up carry a factor of y.
            let (low, high) = powers.split_at_mut(self.stranding.strands);
            for ((strand, sum), carried) in left.iter_mut().zip(low).zip(high) {
                R::add_product(&self.plan, sum, carried, &self.shift[there.clone()]);
                strand[here.clone()].copy_from_slice(sum);
                sum.fill(R::default());
                carried.fill(R::default());
            }
        }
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
