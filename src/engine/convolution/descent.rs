//! Lists solutions with the help of convolutions, which first find the sums that each suffix of the terms can make.
//! The *descent* then picks a value for one term after another, and takes only values that the later terms can
//! complete.
//!
//! Values are handled as *offsets*, their numbers of grid steps above their term's least value. The *window* is the
//! range of accepted sums. A term is *linked* if it draws on the same values as the term before it, and its index may
//! then not be smaller than that term's.

use super::grid::Grid;
use super::transform::{Residue, Ring};
use crate::number::Word;
use crate::parallel::{Flow, GO_ON, Job, Scheduler, Sink, Stage, Worker};
use crate::subproblem::{Admits, Subproblem, Term};
use bitvec::prelude::*;
use std::ops::Range;

/// The most values of the first term in one work unit. Units are shorter if there would otherwise be fewer than
/// [`LEAST_UNITS`].
const LONGEST_UNIT: usize = 16;
const LEAST_UNITS: usize = 512;

struct Level {
    offsets: Vec<usize>,
    first_index: usize,
    is_linked: bool,
    /// A bit for each amount up to the target (the window's high end). The bit is set if the later terms can make
    /// that amount, or fall short of it by no more than the window allows.
    later: BitVec,
    /// For each later term that is linked to this one, how many steps its least value is above this term's least
    /// value.
    followers: Vec<usize>,
}

struct Descent<'a> {
    levels: Vec<Level>,
    target: usize,
    admits: Admits<'a>,
}

/// Reports the subproblem's solutions, each as one index into each term's values.
pub(crate) fn enumerate<W: Word>(
    subproblem: &Subproblem<W>,
    grid: &Grid<W>,
    admits: Admits,
    scheduler: &mut Scheduler,
) -> Flow {
    let Some([low, target]) = grid.window else {
        return GO_ON;
    };
    let level = |(place, term): (usize, &Term<W>)| {
        let followers = subproblem.terms[place + 1..]
            .iter()
            .take_while(|later| later.is_linked);
        Level {
            offsets: grid.offsets(term).collect(),
            first_index: term.live.start,
            is_linked: term.is_linked,
            // A sum may fall short of the window's high end by up to the window's width. That shortfall counts as one
            // more term.
            later: bitvec![1; target - low + 1],
            followers: followers
                .map(|later| grid.steps(term.least(), later.least().max(term.least())))
                .collect(),
        }
    };
    let mut descent = Descent {
        levels: subproblem.terms.iter().enumerate().map(level).collect(),
        target,
        admits,
    };
    let length = grid.support_length();
    scheduler.in_steps(vec![1.0, 9.0], |scheduler, step| {
        match (step, u32::primes(length).next()) {
            (0, Some(prime)) => descent.find_sums::<u32>(length, prime, scheduler),
            (0, None) => descent.find_sums::<u64>(
                length,
                u64::primes(length).next().expect("62 bits have room"),
                scheduler,
            ),
            _ => scheduler.run(&descent),
        }
    })
}

impl Descent<'_> {
    fn unit_length(&self) -> usize {
        (self.levels[0].offsets.len() / LEAST_UNITS).clamp(1, LONGEST_UNIT)
    }

    /// Fills in each level's `later`, last term first. A coefficient of a product is below `length`, and thus below
    /// the prime, so it is zero modulo the prime only if it is truly zero.
    fn find_sums<R: Residue>(
        &mut self,
        length: usize,
        prime: u64,
        scheduler: &mut Scheduler,
    ) -> Flow {
        let ring = Ring::<R>::new(length, prime, scheduler.pool());
        let last = self.levels.len() - 1;
        scheduler.in_parts(last, &mut |_, step| {
            let Level { offsets, later, .. } = &self.levels[last - step];
            let mut sums =
                bitvec![0; (offsets[offsets.len() - 1] + later.len()).min(self.target + 1)];
            let reach = sums.len();
            if step == 0 {
                let mut filled = 0;
                for &offset in offsets.iter().filter(|&&offset| offset < reach) {
                    let end = reach.min(offset + later.len());
                    sums[filled.max(offset)..end].fill(true);
                    filled = end;
                }
            } else {
                let mut spectrum = ring.transform(|degrees| {
                    let first = offsets.partition_point(|&offset| offset < degrees.start);
                    let within = offsets[first..]
                        .iter()
                        .take_while(move |&&offset| offset < degrees.end);
                    within.map(|&offset| (offset, 1))
                })?;
                let after = ring.transform(|degrees| {
                    let [start, end] = [degrees.start, degrees.end].map(|sum| sum.min(later.len()));
                    later[start..end]
                        .iter_ones()
                        .map(move |sum| (start + sum, 1))
                })?;
                ring.multiply(&mut spectrum, Some(&after))?;
                let product = ring.coefficients(spectrum)?;
                (0..reach)
                    .filter(|&sum| product.get(sum) != 0)
                    .for_each(|sum| sums.set(sum, true));
            }
            self.levels[last - step - 1].later = sums;
            GO_ON
        })
    }

    /// Tries the next term's values at `places`, given that it and the later terms must make `rest`.
    fn descend(
        &self,
        chosen: &mut Vec<u32>,
        rest: usize,
        places: Range<usize>,
        sink: &mut dyn Sink,
    ) -> Flow {
        let level = &self.levels[chosen.len()];
        let mut start = places.start.max(
            level
                .offsets
                .partition_point(|offset| offset + level.later.len() <= rest),
        );
        if let Some(&previous) = chosen.last().filter(|_| level.is_linked) {
            start = start.max((previous as usize).saturating_sub(level.first_index));
        }
        let with_followers = |offset: usize| {
            offset
                + level
                    .followers
                    .iter()
                    .map(|lead| offset.saturating_sub(*lead))
                    .sum::<usize>()
        };
        let end = places.end.min(
            level
                .offsets
                .partition_point(|&offset| with_followers(offset) <= rest),
        );
        for place in (start..end).filter(|&place| level.later[rest - level.offsets[place]]) {
            sink.totals().counters.enumerated += 1;
            chosen.push((level.first_index + place) as u32);
            if (self.admits)(chosen) {
                if chosen.len() == self.levels.len() {
                    sink.hit(chosen)?;
                } else {
                    self.descend(chosen, rest - level.offsets[place], 0..usize::MAX, sink)?;
                }
            }
            chosen.pop();
        }
        sink.poll()
    }
}

impl Job for Descent<'_> {
    fn units(&self) -> usize {
        self.levels[0].offsets.len().div_ceil(self.unit_length())
    }

    fn worker(&self) -> Worker<'_> {
        Box::new(|unit, sink| {
            self.descend(
                &mut Vec::new(),
                self.target,
                unit * self.unit_length()..(unit + 1) * self.unit_length(),
                sink,
            )
        })
    }
}
