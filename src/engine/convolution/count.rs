//! The target's coefficient: all terms but the last are convolved, and the last reads the result.
//!
//! One prime is enough when it exceeds twice every entry of that product. Otherwise the answer is
//! put together from several by the Chinese remainder theorem.

use super::grid::Grid;
use super::transform::{Residue, Ring};
use crate::join::{Join, Term};
use crate::number::{Tally, Word};
use crate::run::{Flow, GO_ON, Runner, Stage};
use dashu_base::{ExtendedGcd, RemEuclid};
use dashu_int::IBig;
use std::{mem, ops::ControlFlow};

/// Adds the join's total weight to the runner's tally.
pub(crate) fn weigh<W: Word>(join: &Join<W>, grid: &Grid<W>, runner: &mut Runner) -> Flow {
    let Some(target) = grid.target else {
        return GO_ON;
    };
    let product = Product {
        terms: &join.terms,
        grid,
        target,
        length: grid.count_length(),
    };
    let entry_span = 2 * largest_entry(&join.terms[..join.terms.len() - 1]);
    if let Some(prime) = u32::primes(product.length)
        .next()
        .filter(|&prime| IBig::from(prime) > entry_span)
    {
        return product.add_to::<u32>(&[prime], runner);
    }
    let (mut primes, mut modulus) = (Vec::new(), IBig::ONE);
    let total_span = &entry_span * IBig::from(join.terms[join.terms.len() - 1].mass());
    for prime in u64::primes(product.length) {
        primes.push(prime);
        modulus *= prime;
        if modulus > total_span || IBig::from(primes[0]) > entry_span {
            break;
        }
    }
    product.add_to::<u64>(&primes, runner)
}

/// Bounds the entries of a product: once all terms but one have a value, so has that one.
fn largest_entry<W: Word>(terms: &[Term<W>]) -> IBig {
    let masses: Vec<IBig> = terms.iter().map(|term| term.mass().max(1).into()).collect();
    let all: IBig = masses.iter().product();
    terms
        .iter()
        .zip(&masses)
        .map(|(term, mass)| &all / mass * term.heaviest())
        .min()
        .unwrap_or(IBig::ONE)
}

struct Product<'a, W> {
    terms: &'a [Term<W>],
    grid: &'a Grid<W>,
    target: usize,
    length: usize,
}

impl<W: Word> Product<'_, W> {
    fn add_to<R: Residue>(&self, primes: &[u64], runner: &mut Runner) -> Flow {
        let mut totals = Vec::new();
        runner.in_parts(primes.len(), &mut |stage, index| {
            totals.push(self.total::<R>(primes[index], stage)?);
            GO_ON
        })?;
        runner.add(if primes.len() == 1 {
            totals.remove(0)
        } else {
            chinese_remainder(&totals, primes)
        });
        GO_ON
    }

    /// The answer if the product's entries are below half of `prime`; always congruent to it.
    fn total<R: Residue>(&self, prime: u64, stage: &mut dyn Stage) -> ControlFlow<(), IBig> {
        let (last, factors) = self.terms.split_last().expect("a planned join has a term");
        let ring = Ring::<R>::new(self.length, prime);
        let reach = self.target.min(self.length - 1);
        let transform = |term: &Term<W>| {
            let residues = term
                .weights()
                .iter()
                .map(|&weight| i64::rem_euclid(weight, prime as i64) as u64);
            ring.transform(
                self.grid
                    .offsets(term)
                    .zip(residues)
                    .take_while(|&(offset, _)| offset <= reach),
            )
        };
        let mut factor = factors
            .first()
            .map_or_else(|| ring.transform([(0, 1)].into_iter()), transform);
        let mut product = None;
        stage.in_parts(factors.len().saturating_sub(1), &mut |_, done| {
            let term = &factors[done + 1];
            if !term.is_linked {
                product.get_or_insert(mem::replace(&mut factor, transform(term)));
            }
            product = Some(ring.multiply(product.as_ref().unwrap_or(&factor), &factor));
            GO_ON
        })?;
        let entries = ring.coefficients(product.unwrap_or(factor));
        let mut total = Tally::default();
        for (offset, &weight) in self.grid.offsets(last).zip(last.weights()) {
            let entry = self
                .target
                .checked_sub(offset)
                .map_or(0, |degree| entries.get(degree));
            total.add_product(
                i128::from(entry) - if entry > prime / 2 { prime.into() } else { 0 },
                weight,
            );
        }
        ControlFlow::Continue(total.total())
    }
}

/// The value of least magnitude with these remainders.
fn chinese_remainder(remainders: &[IBig], primes: &[u64]) -> IBig {
    let modulus: IBig = primes.iter().map(|&prime| IBig::from(prime)).product();
    let part = |(remainder, &prime): (&IBig, &u64)| {
        let others = &modulus / prime;
        let (_, inverse, _) = (&others).gcd_ext(IBig::from(prime));
        remainder * others * inverse
    };
    let value = IBig::from(
        remainders
            .iter()
            .zip(primes)
            .map(part)
            .sum::<IBig>()
            .rem_euclid(&modulus),
    );
    if 2 * &value > modulus {
        value - modulus
    } else {
        value
    }
}
