//! Rewrites a problem that asks for a sum modulo m as a problem with a few ordinary targets.
//!
//! Each value is replaced by its residue. Three residues modulo 7 add up to at most 18, so their sum is a multiple of 7
//! exactly when it is 0, 7 or 14.

use super::checks::{Terms, invalid};
use super::definition::{Problem, TermCount};
use super::window::Window;
use crate::error::Error;
use crate::number::{List, Number};
use dashu_base::{Abs, RemEuclid};
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::collections::HashMap;

/// More targets would not fit in memory.
const MOST_TARGETS: usize = 1 << 24;

fn integer(number: &Number) -> Result<IBig, Error> {
    match number.0.is_int() {
        true => Ok(number.0.numerator().clone()),
        false => invalid(format!("a modulus is for integers, and {number} is none")),
    }
}

/// Gives each integer a small one with the same residue, and keeps different integers different.
#[derive(Default)]
struct Representatives {
    of_integer: HashMap<IBig, IBig>,
    /// For each residue, the next small integer to give out.
    next: HashMap<IBig, IBig>,
}

impl Representatives {
    /// The small integer that stands for `integer`. It is always positive.
    fn of(&mut self, integer: IBig, modulus: &IBig) -> IBig {
        let least = IBig::from((&integer - IBig::ONE).rem_euclid(modulus)) + IBig::ONE;
        let next = self.next.entry(least.clone()).or_insert(least);
        let take = || std::mem::replace(next, &*next + modulus);
        self.of_integer.entry(integer).or_insert_with(take).clone()
    }
}

/// A problem on residues, which has no modulus any more.
pub(crate) struct Residues {
    pub problem: Problem,
    pub terms: Terms,
    modulus: IBig,
}

impl Problem {
    pub(crate) fn check_modulus(&self, modulus: &Number) -> Result<(), Error> {
        let is_any_size = matches!(self.terms, Some(TermCount::Range(_, None)));
        let excluded = [
            (self.closest, "the closest sum"),
            (
                self.window_at(&1.into()) != Window::exactly(&RBig::ONE),
                "a tolerance, a minimum or a maximum",
            ),
            (self.unique, "unique solutions"),
            (self.quantities.is_some(), "quantities"),
            (!self.further.is_empty(), "sums in further columns"),
            (self.repeat && is_any_size, "repeats in any number of terms"),
        ];
        match excluded.iter().find(|(is_given, _)| *is_given) {
            Some((_, what)) => invalid(format!("a modulus does not go with {what}")),
            None if modulus.0 < RBig::ONE => {
                invalid(format!("expected a modulus of at least 1, got {modulus}"))
            }
            None => Ok(()),
        }
    }

    pub(crate) fn residues(&self, modulus: &Number) -> Result<Residues, Error> {
        self.check_modulus(modulus)?;
        let modulus = integer(modulus)?;
        let mut terms = self.checked_terms(&[])?;
        // Coefficients are reduced too, since small ones make fewer targets. Equal or opposite coefficients must stay
        // so, and others must not become so, because that decides which solutions count as the same.
        let (mut factors, mut magnitudes) = (
            vec![IBig::ONE; self.lists.len()],
            Representatives::default(),
        );
        if let Terms::Equation(coefficients) = &mut terms {
            for (term, coefficient) in coefficients.iter_mut().enumerate() {
                let given = integer(coefficient)?;
                coefficient.0 = match self.lists.len() {
                    1 if given.is_zero() => RBig::ZERO,
                    1 => (given.sign() * magnitudes.of(given.abs(), &modulus)).into(),
                    // With a list for each term, the coefficient is multiplied into the list's values.
                    _ => {
                        factors[term] = given;
                        RBig::ONE
                    }
                };
            }
        }
        // A nontrivial solution has no value on both sides of its equation, so different values must stay different.
        let mut values = Representatives::default();
        let mut residues = |(list, factor): (&List, IBig)| {
            let residue = |value: Number| {
                let value = integer(&value)? * &factor;
                Ok(Number(match self.nontrivial {
                    true => values.of(value, &modulus).into(),
                    false => value.rem_euclid(&modulus).into(),
                }))
            };
            List::from_numbers(
                list.iter()
                    .map(residue)
                    .collect::<Result<Vec<_>, Error>>()?,
            )
        };
        let lists = self
            .lists
            .iter()
            .zip(factors)
            .map(&mut residues)
            .collect::<Result<_, _>>()?;
        let mut problem = self.with_lists(lists, &terms);
        if let (Terms::Equation(coefficients), Some(given)) = (&terms, &mut problem.coefficients) {
            given.clone_from(coefficients);
        }
        Ok(Residues {
            problem,
            terms,
            modulus,
        })
    }
}

impl Residues {
    /// The sums that residues in so many `terms` can make, and that differ from `target` by a multiple of the modulus.
    pub fn targets(&self, target: &Number, terms: &Terms) -> Result<Vec<Number>, Error> {
        let (target, modulus) = (integer(target)?, &self.modulus);
        let [mut low, high] = self
            .problem
            .sum_range(&self.problem.lists, terms)
            .map(|end| end.floor());
        // Exchanging the positive and the negative terms turns each solution with a negative sum into one with a
        // positive sum. The two count once, so negative sums are skipped.
        if self.problem.has_sides_to_exchange() && ((&target + &target) % modulus).is_zero() {
            low = IBig::ZERO;
        }
        let first = &low + (target - &low).rem_euclid(modulus);
        if (&high - &first) / modulus > MOST_TARGETS.into() {
            return Err(Error::TooLarge(format!(
                "over {MOST_TARGETS} different sums leave the target's residue"
            )));
        }
        let sums = std::iter::successors(Some(first), |sum| Some(sum + modulus));
        Ok(sums
            .take_while(|sum| *sum <= high)
            .map(|sum| Number(sum.into()))
            .collect())
    }
}
