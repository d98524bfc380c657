//! Learns a ledger's *habits*: the kinds of amounts that it favours, which sums hit more often by chance.
//!
//! If every amount is whole, a sum of 17.00 is hit a hundred times as often as its one cent suggests. So it
//! is with multiples of an hourly rate, with prices that end in .99, and with amounts that all lie between
//! 95 and 105.

use crate::matching::ledger::Ledger;
use crate::sorting::PlainSort;
use dashu_base::Gcd;

/// Habits are learnt from at most so many rows.
const SAMPLE: usize = 4096;
/// A habit needs more than this many different amounts, since a few may just be fees that recur. The same number of
/// neighbours is used to tell how densely the amounts lie around a given one.
const FEW: usize = 10;

/// An ending or a cluster counts if it makes an amount this much likelier. Less than that is noise.
const CLEAR_EXCESS: f64 = 1.5;

/// Last digits that are common: the amounts that leave this `remainder` by a power of ten.
struct Ending {
    modulus: u128,
    remainder: u128,
    /// How many times as common this ending is as chance would make it.
    weight: f64,
}

pub(super) struct Habits {
    /// What most amounts are multiples of, in units. Endings are those of the multiples, so a change of
    /// currency changes no luck.
    pub step: i128,
    /// The different amounts of the sample, ascending.
    amounts: Vec<i128>,
    /// Each ending comes after the shorter ones that it extends.
    endings: Vec<Ending>,
}

impl Habits {
    pub fn of(ledger: &Ledger) -> Habits {
        let mut all = ledger.units.clone();
        all.retain(|&amount| amount != 0);
        all.plain_sort();
        let mut amounts = Vec::from_iter(all.iter().copied().step_by(all.len() / SAMPLE + 1));
        let mut magnitudes = Vec::from_iter(amounts.iter().map(|amount| amount.unsigned_abs()));
        magnitudes.plain_sort();
        amounts.dedup();
        // Without a tolerance, the digits that were rounded away must agree too, and they have no step.
        let is_finer = !ledger.scale.is_exact && ledger.leeway(1, 0) == 0.0;
        let step = if is_finer {
            1
        } else {
            shared_step(&magnitudes)
        };
        magnitudes.retain(|magnitude| magnitude % step == 0);
        magnitudes
            .iter_mut()
            .for_each(|magnitude| *magnitude /= step);
        let mut habits = Habits {
            step: step as i128,
            amounts,
            endings: Vec::new(),
        };
        habits.learn_endings(&magnitudes, 10, 1.0, magnitudes.len());
        habits
    }

    /// Splits `magnitudes` by their next digit. They ascend, and share a shorter ending of this `weight`.
    fn learn_endings(&mut self, magnitudes: &[u128], modulus: u128, weight: f64, sampled: usize) {
        let mut by_digit: [Vec<u128>; 10] = Default::default();
        for &magnitude in magnitudes {
            by_digit[(magnitude / (modulus / 10) % 10) as usize].push(magnitude);
        }
        for alike in by_digit {
            let different = alike.chunk_by(u128::eq).count();
            if different > FEW {
                let fraction =
                    alike.len() as f64 / sampled as f64 * (1.0 - FEW as f64 / different as f64);
                let mut longer = fraction * modulus as f64;
                if longer > CLEAR_EXCESS * weight {
                    self.endings.push(Ending {
                        modulus,
                        remainder: alike[0] % modulus,
                        weight: longer,
                    });
                } else {
                    longer = weight;
                }
                self.learn_endings(&alike, 10 * modulus, longer, sampled);
            }
        }
    }

    /// For how many of its neighbours this amount stands: 1 if its ending is as common as any other.
    pub fn weight(&self, amount: i128) -> f64 {
        let steps = (amount / self.step).unsigned_abs();
        let fits = |ending: &&Ending| steps % ending.modulus == ending.remainder;
        match (amount % self.step, self.endings.iter().rfind(fits)) {
            (0, ending) => self.step as f64 * ending.map_or(1.0, |ending| ending.weight),
            _ => 1.0,
        }
    }

    /// Over how many units the ledger's amounts within `reach` of `centre` would be spread, if all lay as
    /// densely as those nearest to it. That is less than their range if `centre` is in a cluster.
    pub fn spread(&self, centre: i128, reach: i128) -> f64 {
        let place = |amount: i128| self.amounts.partition_point(|&other| other < amount);
        let inside = place(centre - reach)..place(centre + reach + 1);
        let around = place(centre).saturating_sub(FEW).max(inside.start)
            ..(place(centre) + FEW).min(inside.end);
        let furthest = |amounts: &&[i128]| (centre - amounts[0]).max(amounts[FEW - 1] - centre);
        let range = (2 * reach + 1) as f64;
        self.amounts[around]
            .windows(FEW)
            .min_by_key(furthest)
            .map_or(range, |nearest| {
                let gap = (nearest[FEW - 1] - nearest[0]) as f64 / (FEW - 1) as f64;

                range.min(CLEAR_EXCESS * gap * inside.len() as f64)
            })
    }
}

/// The most common of the greatest divisors that three neighbours among the ascending `magnitudes` share.
/// A few amounts that are no multiples of it do not hide it.
fn shared_step(magnitudes: &[u128]) -> u128 {
    let different = Vec::from_iter(magnitudes.chunk_by(u128::eq).map(|equal| equal[0]));
    let neighbours = different.windows(different.len().clamp(2, 3));
    let divisor = |some: &[u128]| some.iter().copied().fold(some[0], Gcd::gcd);
    let mut divisors = Vec::from_iter(neighbours.map(divisor));
    divisors.plain_sort();
    let by_divisor = divisors.chunk_by(u128::eq).rev();
    by_divisor
        .max_by_key(|all| all.len())
        .map_or(1, |all| all[0])
}
