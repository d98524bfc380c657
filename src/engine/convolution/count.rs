//! Counts solutions by reading the coefficients of a product of polynomials.
//!
//! Each term of the sum is a polynomial. A value's *offset*, its number of grid steps above the term's least value,
//! is a degree, and the value's *weight* is the coefficient there. A *window* is a range of accepted sums, and a
//! *stretch* is a run of consecutive coefficients.
//!
//! For one window, all terms but the last are multiplied. Each value of the last term then needs the sum of the
//! stretch that brings it into the window, which is a difference of two running totals. Products are taken modulo a
//! prime. One prime is enough when it exceeds twice the sum of any stretch that is read. Otherwise the answer is put
//! together from several primes by the Chinese remainder theorem.

use super::grid::Grid;
use super::transform::{Coefficients, Residue, Ring};
use crate::number::{Tally, Word, chinese_remainder};
use crate::parallel::{Flow, GO_ON, Pool, Scheduler, Stage};
use crate::subproblem::{Subproblem, Term};
use dashu_int::IBig;
use std::ops::ControlFlow;

/// The number of the last term's offsets that a thread takes at a time.
const READ_AT_ONCE: usize = 1 << 18;

/// Adds the total weight of the subproblem's solutions to the scheduler's tally.
pub(crate) fn weigh<W: Word>(
    subproblem: &Subproblem<W>,
    grid: &Grid<W>,
    scheduler: &mut Scheduler,
) -> Flow {
    let (Some([low, high]), Some((last, factors))) = (grid.window, subproblem.terms.split_last())
    else {
        return GO_ON;
    };
    let product = Product {
        factors,
        grid,
        length: grid.count_length(),
        reach: high,
        is_accumulated: low < high,
    };
    let end = 1 + high.min(grid.extents[factors.len()]);
    let pool = scheduler.pool();
    let read = |stretch: Stretch| {
        let parts = pool.map((0..end).step_by(READ_AT_ONCE), |start| {
            let mut total = Tally::default();
            for (offset, weight) in grid.monomials(last, start..end.min(start + READ_AT_ONCE)) {
                let completing = [low.saturating_sub(offset), high - offset];
                total.add_product(stretch(completing).into(), weight);
            }
            total.total()
        })?;
        ControlFlow::Continue(vec![parts.into_iter().sum()])
    };
    let totals = product.read(high - low + 1, last.mass().into(), scheduler, &read)?;
    totals.into_iter().for_each(|total| scheduler.add(total));
    GO_ON
}

/// The total weight of the solutions in each of `windows`, from one product of all the terms.
pub(crate) fn weigh_windows<W: Word>(
    subproblem: &Subproblem<W>,
    grid: &Grid<W>,
    windows: &[[W; 2]],
    scheduler: &mut Scheduler,
) -> ControlFlow<(), Vec<IBig>> {
    let product = Product {
        factors: &subproblem.terms,
        grid,
        length: grid.histogram_length(),
        reach: grid.sums() - 1,
        is_accumulated: true,
    };
    let stretches = || windows.iter().map(|[low, high]| grid.sums_in(low, high));
    let widest = stretches()
        .flatten()
        .map(|[low, high]| high - low + 1)
        .fold(1, usize::max);
    let read = |stretch: Stretch| {
        ControlFlow::Continue((stretches().map(|sums| sums.map_or(0, stretch).into())).collect())
    };
    product.read(widest, IBig::ONE, scheduler, &read)
}

/// A function that gives the sum of a stretch, from its first and last degree.
type Stretch<'a> = &'a (dyn Fn([usize; 2]) -> i64 + Sync);
/// A function that computes the wanted totals from the sums of stretches.
type Read<'a> = &'a dyn Fn(Stretch) -> ControlFlow<(), Vec<IBig>>;

struct Product<'a, W> {
    factors: &'a [Term<W>],
    grid: &'a Grid<W>,
    length: usize,
    /// The highest degree that is read.
    reach: usize,
    /// Whether any stretch that is read has more than one coefficient.
    is_accumulated: bool,
}

impl<W: Word> Product<'_, W> {
    /// An upper bound on the magnitude of the sum of `width` consecutive coefficients. Once all terms but one have a
    /// value, at most `width` values of the remaining term put the sum in the stretch.
    fn largest_stretch(&self, width: usize) -> IBig {
        let masses: Vec<IBig> = self
            .factors
            .iter()
            .map(|term| term.mass().max(1).into())
            .collect();
        let all: IBig = masses.iter().product();
        let bounds = self
            .factors
            .iter()
            .zip(&masses)
            .map(|(term, mass)| &all / mass * term.heaviest() * width);
        bounds.fold(all.clone(), IBig::min)
    }

    /// Runs `read` modulo as many primes as are needed, and returns its exact totals. No stretch that `read` takes
    /// may be longer than `width`. In each total, the magnitudes of the stretches' multipliers add up to at most
    /// `mass`.
    fn read(
        &self,
        width: usize,
        mass: IBig,
        scheduler: &mut Scheduler,
        read: Read,
    ) -> ControlFlow<(), Vec<IBig>> {
        let span = 2 * self.largest_stretch(width);
        if let Some(prime) = u32::primes(self.length)
            .next()
            .filter(|&prime| IBig::from(prime) > span)
        {
            return self.read_modulo::<u32>(prime, scheduler.pool(), read);
        }
        let (mut primes, mut modulus, total_span) = (Vec::new(), IBig::ONE, &span * mass);
        for prime in u64::primes(self.length) {
            if primes.is_empty() && IBig::from(prime) > span {
                return self.read_modulo::<u64>(prime, scheduler.pool(), read);
            }
            primes.push(prime);
            modulus *= prime;
            if modulus > total_span {
                break;
            }
        }
        let (mut residues, pool) = (Vec::new(), scheduler.pool());
        scheduler.in_parts(primes.len(), &mut |_, index| {
            residues.push(self.read_modulo::<u64>(primes[index], pool.clone(), read)?);
            GO_ON
        })?;
        let signed = |value: IBig| {
            if 2 * &value > modulus {
                value - &modulus
            } else {
                value
            }
        };
        ControlFlow::Continue(
            chinese_remainder(&residues, &primes)
                .into_iter()
                .map(signed)
                .collect(),
        )
    }

    /// Runs `read` on the product modulo `prime`. The results are always congruent to the true totals, and equal to
    /// them if the sum of every stretch is below half of `prime` in magnitude.
    fn read_modulo<R: Residue>(
        &self,
        prime: u64,
        pool: Pool,
        read: Read,
    ) -> ControlFlow<(), Vec<IBig>> {
        let mut entries = self.coefficients::<R>(prime, pool)?;
        let last = self.reach.min(self.length - 1);
        if self.is_accumulated {
            entries.accumulate(last + 1, prime);
        }
        read(&|[low, high]| {
            let residue = match (self.is_accumulated, low.checked_sub(1)) {
                (false, _) => entries.get(high),
                (true, None) => entries.get(high.min(last)),
                (true, Some(before)) => {
                    let difference = entries
                        .get(high.min(last))
                        .wrapping_sub(entries.get(before.min(last)));
                    difference.min(difference.wrapping_add(prime))
                }
            };
            residue as i64 - if residue > prime / 2 { prime as i64 } else { 0 }
        })
    }

    fn coefficients<R: Residue>(&self, prime: u64, pool: Pool) -> ControlFlow<(), Coefficients<R>> {
        let ring = Ring::<R>::new(self.length, prime, pool);
        let reach = self.reach.min(self.length - 1);
        let transform = |term: &Term<W>| {
            let residue = |weight: i64| match weight {
                0.. if (weight as u64) < prime => weight as u64,
                _ => weight.rem_euclid(prime as i64) as u64,
            };
            ring.transform(|degrees| {
                let read = degrees.start..degrees.end.min(reach + 1);
                (self.grid.monomials(term, read)).map(|(offset, weight)| (offset, residue(weight)))
            })
        };
        let mut product = match self.factors.first() {
            Some(first) => transform(first)?,
            None => ring.transform(|degrees| degrees.contains(&0).then_some((0, 1)).into_iter())?,
        };
        // A square needs no second transform, nor a copy of the first.
        let is_copied = self.factors.len() > 2 && self.factors[1].is_linked;
        let mut factor = is_copied.then(|| product.clone());
        for term in self.factors.iter().skip(1) {
            if !term.is_linked {
                drop(factor.take());
                factor = Some(transform(term)?);
            }
            ring.multiply(&mut product, factor.as_ref())?;
        }
        ring.coefficients(product)
    }
}
