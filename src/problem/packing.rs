//! Rewrites a problem that asks for a sum in each of several columns as a problem with one sum.
//!
//! The *main column* is the problem's own lists, and a *row* is one position's values in all columns. The columns of a
//! row become the digits of one number, with the main column lowest. Say that sums of the main column lie in 0..=99.
//! The row with 30 there and 4 in a further column then becomes 430, and the sums 50 and 4 become the one sum 450.
//! Each digit is wide enough that a carry from the lower digits cannot make up for a wrong sum in a higher one.

use super::checks::invalid;
use super::definition::{Problem, Shift};
use crate::error::Error;
use crate::number::{List, Number, gcd};
use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;

/// The least positive integer that turns all of `numbers` into integers when they are multiplied by it.
fn common_denominator(numbers: impl Iterator<Item = Number>) -> IBig {
    numbers.fold(IBig::ONE, |multiple, number| {
        let denominator = number.0.denominator().as_ibig();
        &multiple / gcd(&multiple, denominator) * denominator
    })
}

impl Problem {
    /// The same problem with its further columns packed into its lists. `targets` are the targets that will be asked
    /// about.
    pub(crate) fn packed(&self, targets: &[Number]) -> Result<Problem, Error> {
        let outermost = targets.iter().min().into_iter().chain(targets.iter().max());
        let terms = self.checked_terms(&Vec::from_iter(
            outermost.map(|target| self.window_at(target)),
        ))?;
        let mut rows = Vec::from_iter(self.lists.iter().map(|list| Vec::from_iter(list.iter())));
        let reach = self.sum_range(&self.lists, &terms);
        let mut offset = RBig::ZERO;
        // `miss` bounds how far the packed sum of the columns so far can be from the packed sum that is wanted.
        let mut miss = &reach[1] - &reach[0];
        let of_coefficients = common_denominator(self.coefficients.iter().flatten().cloned());
        for (lists, sum) in &self.further {
            if !lists
                .iter()
                .map(List::len)
                .eq(self.lists.iter().map(List::len))
            {
                return invalid(
                    "a further column needs a list for each of the problem's, with as many values",
                );
            }
            // If this column misses its sum at all, it misses by at least one over `fineness`.
            let numbers = lists.iter().flat_map(List::iter).chain([sum.clone()]);
            let fineness = common_denominator(numbers) * &of_coefficients;
            let place = Number(RBig::from((miss.floor() + IBig::ONE) * fineness));
            for (rows, list) in rows.iter_mut().zip(lists) {
                for (row, value) in rows.iter_mut().zip(list.iter()) {
                    *row = &*row + &(&place * &value);
                }
            }
            let [below, above] = self
                .sum_range(lists, &terms)
                .map(|end| (end - &sum.0).abs());
            miss += below.max(above) * &place.0;
            offset += &sum.0 * place.0;
        }
        let lists = rows
            .into_iter()
            .map(List::from_numbers)
            .collect::<Result<_, _>>()?;
        Ok(Problem {
            shift: Some(Shift { reach, offset }),
            ..self.with_lists(lists, &terms)
        })
    }
}
