//! Remainders: their sums, and large integers from those modulo several primes.

use dashu_base::{ExtendedGcd, RemEuclid};
use dashu_int::IBig;

/// The sum of two residues.
#[inline(always)]
pub(crate) fn add_residues(one: u32, other: u32, modulus: u32) -> u32 {
    (one + other).min((one + other).wrapping_sub(modulus))
}

/// For each place, the least non-negative integer with `remainders[i][place]` modulo `primes[i]`.
pub(crate) fn chinese_remainder(remainders: &[Vec<IBig>], primes: &[u64]) -> Vec<IBig> {
    let mut values = vec![IBig::ZERO; remainders.first().map_or(0, Vec::len)];
    let mut modulus = IBig::ONE;
    for (remainders, &prime) in remainders.iter().zip(primes) {
        let prime = IBig::from(prime);
        let (_, inverse, _) = (&modulus % &prime).gcd_ext(&prime);
        // Adding a multiple of the earlier primes mends this remainder and keeps theirs.
        for (value, remainder) in values.iter_mut().zip(remainders) {
            *value += &modulus * ((remainder - &*value % &prime) * &inverse).rem_euclid(&prime);
        }
        modulus *= prime;
    }
    values
}
