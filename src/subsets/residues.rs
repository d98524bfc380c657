//! Counts of any size, as tables of 32-bit residues: one pass for each of enough primes.

use crate::number::{add_residues, chinese_remainder};
use crate::parallel::{Pool, within};
use crate::simd::{Backend, Simd, with_simd};
use dashu_int::IBig;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use tfhe_ntt::prime::is_prime64;

/// Two residues below 2^30 add up within a signed element.
const PRIME_BITS: u32 = 30;

/// The primes needed for a count with this natural logarithm.
pub(super) fn primes_for(log_count: f64) -> usize {
    (log_count / f64::from(PRIME_BITS - 1) / std::f64::consts::LN_2) as usize + 1
}

#[derive(Clone, Copy)]
pub(super) struct Residues {
    backend: Backend,
    pub prime: u32,
}

impl Residues {
    /// Adds each of `from` to its place in `into`, as far as both go.
    pub fn add(self, into: &mut [u32], from: &[u32]) {
        let length = into.len().min(from.len());
        let (into, from) = (&mut into[..length], &from[..length]);
        with_simd!(self.backend, simd => self.add_by(simd, into, from));
    }

    #[inline(always)]
    fn add_by<S: Simd>(self, simd: S, into: &mut [u32], from: &[u32]) {
        let (prime, largest) = (simd.splat32(self.prime), simd.splat32(self.prime - 1));
        let (mut intos, mut froms) = (
            into.chunks_exact_mut(S::BYTES / 4),
            from.chunks_exact(S::BYTES / 4),
        );
        for (into, from) in intos.by_ref().zip(froms.by_ref()) {
            let sum = simd.add32(simd.load(into), simd.load(from));
            simd.store(
                simd.sub32(sum, simd.and(simd.greater32(sum, largest), prime)),
                into,
            );
        }
        for (into, from) in intos.into_remainder().iter_mut().zip(froms.remainder()) {
            *into = add_residues(*into, *from, self.prime);
        }
    }

    pub fn total(self, residues: &[u32]) -> i64 {
        (residues
            .iter()
            .map(|&residue| u64::from(residue))
            .sum::<u64>()
            % u64::from(self.prime)) as i64
    }
}

/// Runs `pass` for each of so many `primes`, on the pool's threads, and puts its counts together.
pub(super) fn by_primes(
    (primes, backend): (usize, Backend),
    (pool, span): (&Pool, &Range<f64>),
    pass: impl Fn(Residues) -> Vec<i64> + Sync,
) -> ControlFlow<(), Vec<IBig>> {
    let primes: Vec<u64> = (2..1 << PRIME_BITS)
        .rev()
        .filter(|&odd| is_prime64(odd))
        .take(primes)
        .collect();
    let done = AtomicUsize::new(0);
    let remainders = pool.map(primes.iter(), |&prime| {
        let counts = pass(Residues {
            backend,
            prime: prime as u32,
        });
        let share = (done.fetch_add(1, Relaxed) + 1) as f64 / primes.len() as f64;
        pool.monitor.reach(within(span, 0.0, share).end);
        counts.into_iter().map(IBig::from).collect()
    })?;
    ControlFlow::Continue(chinese_remainder(&remainders, &primes))
}
