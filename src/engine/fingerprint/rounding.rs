//! Turns a narrow *window*, a range of accepted sums, into an exact question about rounded values.
//!
//! A triple has a *pivot*, a *row* and a *column*, one from each list. Every value is divided by the *unit*, 2^shift,
//! and rounded down, which gives its *quotient*. The quotients of a pivot and a row add up to the quotient of their
//! sum, or to one less. So only a few sums of two quotients can complete a column; they are the column's *requests*.
//!
//! With a unit of 8, the window 100..=103 and the column 30, the pivot and the row must make 70..=73. These sums have
//! the quotients 8 and 9, so the column requests 7, 8 and 9. Without rounding, a column requests each sum that it
//! needs, which is one sum for an exact target.

use crate::number::Word;

#[derive(Clone, Copy)]
pub(crate) struct Rounding {
    pub shift: usize,
    /// How many requests a column makes, on average.
    pub requests: f64,
}

/// A window of more sums than this is always rounded.
const MOST_UNROUNDED: u64 = 4;

impl Rounding {
    /// The roundings worth considering for the window `low..=high`. A larger unit makes fewer requests, but more
    /// triples from just outside the window match those requests.
    pub fn for_window<W: Word>(low: &W, high: &W) -> Vec<Rounding> {
        let width = high.minus(low);
        let dropped = width.bits().saturating_sub(32);
        let sums = width.coarse(dropped) + 1;
        let unrounded = Rounding {
            shift: 0,
            requests: sums as f64,
        };
        if sums <= 2 {
            return vec![unrounded];
        }
        let rounded = (width.bits() - 1..width.bits() + 4).map(|shift| {
            let unit = f64::from(2).powi((shift - dropped) as i32);
            Rounding {
                shift,
                requests: 2.0 + (sums - 1) as f64 / unit,
            }
        });
        rounded
            .chain((sums <= MOST_UNROUNDED).then_some(unrounded))
            .collect()
    }

    pub(super) fn quotient<W: Word>(self, value: &W) -> W {
        value.shifted_down(self.shift)
    }

    /// The least sum of two quotients that two values with a sum in `low..=high` can have, and how
    /// many such sums there are.
    pub(super) fn requested<W: Word>(self, low: &W, high: &W) -> (W, u32) {
        let (mut first, last) = (self.quotient(low), self.quotient(high));
        if self.shift > 0 {
            first = first.minus(&W::ONE);
        }
        let count = last.minus(&first).coarse(0) as u32 + 1;
        (first, count)
    }
}
