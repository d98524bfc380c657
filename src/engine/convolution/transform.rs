//! Exact polynomial products modulo a prime, on `tfhe-ntt`'s negacyclic transforms.

use tfhe_ntt::{prime::largest_prime_in_arithmetic_progression64, prime32, prime64};

/// Three buffers and four tables of twiddle factors, of up to eight bytes an entry.
pub(super) const BYTES_PER_POINT: usize = 56;
/// The shortest transform the library plans.
const SHORTEST: usize = 32;

pub(super) fn length_above(degree: usize) -> usize {
    (degree + 1).next_power_of_two().max(SHORTEST)
}

/// Polynomials modulo `x^length + 1` and a prime. `u32` and `u64` are the two sizes of residue.
pub(super) trait Residue: Copy + Default + Into<u64> {
    type Plan;
    /// The library's fastest kernels need two spare bits.
    const PRIME_LIMIT: u64;

    fn from_u64(residue: u64) -> Self;
    fn plan(length: usize, prime: u64) -> Self::Plan;
    fn forward(plan: &Self::Plan, points: &mut [Self]);
    /// Multiplies two transforms. The last product before [`Residue::inverse`] must say so.
    fn multiply(plan: &Self::Plan, product: &mut Vec<Self>, factor: &[Self], is_last: bool);
    fn inverse(plan: &Self::Plan, points: &mut [Self]);

    /// The primes that have a transform of this length, largest first.
    fn primes(length: usize) -> impl Iterator<Item = u64> {
        let below = move |limit: u64| {
            largest_prime_in_arithmetic_progression64(2 * length as u64, 1, 2, limit - 1)
        };
        std::iter::successors(below(Self::PRIME_LIMIT), move |&prime| below(prime))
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
            fn multiply(
                plan: &Self::Plan,
                product: &mut Vec<Self>,
                factor: &[Self],
                is_last: bool,
            ) {
                if is_last {
                    plan.mul_assign_normalize(product, factor);
                } else {
                    let before = std::mem::replace(product, vec![0; factor.len()]);
                    plan.mul_accumulate(product, &before, factor);
                }
            }
            fn inverse(plan: &Self::Plan, points: &mut [Self]) {
                plan.inv(points);
            }
        }
    };
}

residue!(u32, prime32);
residue!(u64, prime64);

/// The transform of the polynomial with these (degree, residue) monomials.
pub(super) fn transform<R: Residue>(
    plan: &R::Plan,
    length: usize,
    monomials: impl Iterator<Item = (usize, u64)>,
) -> Vec<R> {
    let mut points = vec![R::default(); length];
    for (degree, residue) in monomials {
        points[degree] = R::from_u64(residue);
    }
    R::forward(plan, &mut points);
    points
}
