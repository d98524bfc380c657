//! Keeps counts of any size in tables of 32-bit residues. A table is filled once for each of enough primes, and the
//! Chinese remainder theorem puts the counts together.

use crate::number::{add_residues, chinese_remainder};
use crate::parallel::{Pool, Progress};
use crate::simd::{Backend, Simd, with_simd};
use dashu_int::IBig;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use tfhe_ntt::prime::is_prime64;

/// Two residues below 2^30 add up within a signed element.
const PRIME_BITS: u32 = 30;

/// The primes needed for a count of so many bits.
pub(crate) fn primes_for(bits: f64) -> usize {
    (bits / f64::from(PRIME_BITS - 1)) as usize + 1
}

#[derive(Clone, Copy)]
pub(crate) struct Residues {
    backend: Backend,
    pub prime: u32,
}

impl Residues {
    /// Adds each of `from` to its place in `into`, as far as both go.
    pub fn add(self, into: &mut [u32], from: &[u32]) {
        let length = into.len().min(from.len());
        with_simd!(self.backend, simd => self.add_by(simd, &mut into[..length], &from[..length]));
    }

    pub fn subtract(self, into: &mut [u32], from: &[u32]) {
        for (into, from) in into.iter_mut().zip(from) {
            *into = add_residues(*into, self.prime - from, self.prime);
        }
    }

    /// Adds to each cell, from the lowest up, what the cell `distance` below it now holds.
    pub fn accumulate(self, table: &mut [u32], distance: usize) {
        /// Shorter stretches do not repay a call of the vector kernel.
        const SHORTEST: usize = 16;
        if distance < SHORTEST {
            for place in distance..table.len() {
                table[place] = add_residues(table[place], table[place - distance], self.prime);
            }
            return;
        }
        for start in (distance..table.len()).step_by(distance) {
            let (lower, upper) = table.split_at_mut(start);
            self.add(upper, &lower[start - distance..]);
        }
    }

    #[inline(always)]
    fn add_by<S: Simd>(self, simd: S, into: &mut [u32], from: &[u32]) {
        let prime = simd.splat32(self.prime);
        let largest = simd.splat32(self.prime - 1);
        let mut intos = into.chunks_exact_mut(S::BYTES / 4);
        let mut froms = from.chunks_exact(S::BYTES / 4);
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
        let total: u64 = residues.iter().copied().map(u64::from).sum();
        (total % u64::from(self.prime)) as i64
    }
}

/// Runs `pass` for each of so many `primes`, on the pool's threads, and puts its counts together.
pub(crate) fn by_primes(
    primes: usize,
    backend: Backend,
    pool: &Pool,
    progress: &Progress,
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
        let fraction = (done.fetch_add(1, Relaxed) + 1) as f64 / primes.len() as f64;
        let _ = progress.reach(fraction);
        counts.into_iter().map(IBig::from).collect()
    })?;
    ControlFlow::Continue(chinese_remainder(&remainders, &primes))
}
