//! Reduces a join of any number of terms to jobs for the engines.
//!
//! Up to three terms go to an engine as they are. More are split into two halves of partial sums,
//! with a middle term between them if their number is odd: unbalanced 3SUM, a slice at a time.

mod half;
mod slices;
mod slicing;
mod span;
mod sums;
mod three;

pub(crate) use slicing::{Slicing, runs};

use crate::engine::Kernel;
use crate::engine::convolution::{self, Grid};
use crate::join::{Admits, Join, MAX_TERMS, Term, Want};
use crate::number::Word;
use crate::run::{Flow, Runner};
use crate::simd::Isa;
use dashu_int::IBig;
use std::{mem, ops::ControlFlow};
use three::Three;

/// The bound on a half's total weight, and on its number of tuples. It leaves three bits of an
/// `i64` for counting the orders of linked terms.
pub(crate) const MAX_HALF: f64 = (1_u64 << 59) as f64;

pub(crate) enum Method<W> {
    Direct(Kernel),
    Halves(Kernel, Slicing),
    Convolution(Grid<W>),
}

impl<W: Word> Method<W> {
    /// Streams the tuples of `join`, trimmed and with a term, to the runner's consumer.
    pub fn enumerate(&self, join: &Join<W>, admits: Admits, isa: Isa, runner: &mut Runner) -> Flow {
        self.run(join, Want::Tuples(admits), isa, runner)
    }

    /// The total weight of `join`, trimmed and with a term.
    pub fn weigh(&self, join: &Join<W>, isa: Isa, runner: &mut Runner) -> ControlFlow<(), IBig> {
        if !matches!(self, Method::Convolution(_))
            && let Some((digits, shift)) = split_heavy_weights(join)
        {
            let mut total = IBig::ZERO;
            runner.in_steps(&[1.0; 2], |runner, digit| {
                total = (&total << shift) + self.weigh(&digits[digit], isa, runner)?;
                Flow::Continue(())
            })?;
            return ControlFlow::Continue(total);
        }
        self.run(join, Want::Weight, isa, runner)?;
        ControlFlow::Continue(mem::take(&mut runner.totals.tally).total())
    }

    fn run(&self, join: &Join<W>, want: Want, isa: Isa, runner: &mut Runner) -> Flow {
        match (self, want) {
            (Method::Direct(kernel), _) => direct(join, kernel, want, isa, runner),
            (Method::Halves(kernel, slicing), _) => {
                slices::run(join, kernel, slicing, want, isa, runner)
            }
            (Method::Convolution(grid), Want::Weight) => convolution::weigh(join, grid, runner),
            (Method::Convolution(grid), Want::Tuples(admits)) => {
                convolution::enumerate(join, grid, admits, runner)
            }
        }
    }
}

fn direct<W: Word>(
    join: &Join<W>,
    kernel: &Kernel,
    want: Want,
    isa: Isa,
    runner: &mut Runner,
) -> Flow {
    let zero = [W::ZERO];
    let weights =
        std::array::from_fn(|place| join.terms.get(place).map_or(&[1][..], Term::weights));
    let three = Three {
        join,
        kernel,
        isa,
        lists: join.as_three(&zero),
        is_one_list: join.is_one_list(),
    };
    match want {
        Want::Weight => three.weigh(weights, runner),
        Want::Tuples(_) => three.report(runner, |hit, sink| {
            let mut tuple = [0; MAX_TERMS];
            for ((index, term), place) in tuple.iter_mut().zip(&join.terms).zip(hit) {
                *index = term.live.start as u32 + place;
            }
            sink.hit(&tuple[..join.terms.len()])
        }),
    }
}

/// If a half's weights could overflow, the join with the heaviest term's high and low digits, and
/// the bits between them. Weight is linear in each term.
fn split_heavy_weights<W: Word>(join: &Join<W>) -> Option<([Join<W>; 2], usize)> {
    let mut masses: Vec<u128> = join.terms.iter().map(Term::mass).collect();
    masses.sort_unstable();
    if masses[masses.len() / 2..]
        .iter()
        .map(|&mass| mass.max(1) as f64)
        .product::<f64>()
        < MAX_HALF
    {
        return None;
    }
    let (place, heaviest) = join
        .terms
        .iter()
        .map(Term::heaviest)
        .enumerate()
        .max_by_key(|&(_, weight)| weight)?;
    let shift = heaviest.ilog2().div_ceil(2);
    let with_digit = |digit: fn(i64, i64) -> i64| {
        let mut join = join.clone();
        let term = &mut join.terms[place];
        term.all_weights = term
            .all_weights
            .iter()
            .map(|&weight| digit(weight, 1 << shift))
            .collect();
        join.terms
            .iter_mut()
            .skip(place)
            .take(2)
            .for_each(|term| term.is_linked = false);
        join
    };
    (shift > 0).then(|| {
        (
            [
                with_digit(|weight, base| weight / base),
                with_digit(|weight, base| weight % base),
            ],
            shift as usize,
        )
    })
}
