//! Arithmetic on residues, the remainders of a division: adding two of them, rebuilding a large integer from its
//! residues modulo several primes, and choosing a prime that spreads a list's residues evenly.

use super::Word;
use dashu_base::{ExtendedGcd, RemEuclid};
use dashu_int::IBig;
use tfhe_ntt::prime::is_prime64;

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
        // Adding a multiple of the earlier primes' product corrects the remainder for this prime, and leaves the
        // remainders for the earlier primes as they are.
        for (value, remainder) in values.iter_mut().zip(remainders) {
            *value += &modulus * ((remainder - &*value % &prime) * &inverse).rem_euclid(&prime);
        }
        modulus *= prime;
    }
    values
}

/// The number of pairs of values with the same residue, divided by the number that random values would give.
pub(crate) fn crowding<'a, W: Word>(values: impl Iterator<Item = &'a W>, modulus: u32) -> f64 {
    let mut loads = vec![0_u32; modulus as usize];
    let mut pairs = 0_u64;
    let mut count = 0.0;
    for value in values {
        let load = &mut loads[value.residue(modulus) as usize];
        pairs += u64::from(*load);
        count += 1.0;
        *load += 1;
    }
    pairs as f64 * f64::from(modulus) / (count * count / 2.0)
}

/// The first prime from `least` on that spreads the residues of `values` about as evenly as chance, or else the best of
/// the few primes tried. Multiples of one prime, or an arithmetic progression, crowd into few residues for some moduli,
/// but not for the next prime.
pub(crate) fn spreading_prime<W: Word>(values: &[W], least: u32) -> u32 {
    const ATTEMPTS: usize = 8;
    let mut best = least;
    let mut least_crowding = f64::INFINITY;
    for prime in (least..)
        .filter(|&candidate| is_prime64(candidate.into()))
        .take(ATTEMPTS)
    {
        let crowding = crowding(values.iter(), prime);
        if crowding < least_crowding {
            best = prime;
            least_crowding = crowding;
        }
        if crowding < 1.25 {
            break;
        }
    }
    best
}
