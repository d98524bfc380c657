//! Reduces a subproblem of any number of terms to jobs for the engines.
//!
//! Up to three terms go to an engine as they are. More are split into two `halves` of partial sums, with
//! a middle term between them if their number is odd. The halves' sums are made by residue in a
//! `meeting`, or by range in `slices`, and a `filter` drops those without a partner. `backtracking` lists
//! tuples without partial sums. Convolution takes any number of terms.

mod backtracking;
mod chunk;
mod engine_call;
mod equal_sides;
mod filter;
mod halves;
mod meeting;
mod partial_sums;
mod probing;
mod slice_layout;
mod slices;

pub(crate) use chunk::Chunk;
pub(crate) use engine_call::EngineSetup;
pub(crate) use halves::Halving;
pub(crate) use meeting::MeetingLayout;
pub(crate) use probing::{Probing, ProbingLayout};
pub(crate) use slice_layout::{SliceLayout, runs};

use crate::engine::convolution::{self, Grid};
use crate::number::Word;
use crate::parallel::{Flow, Scheduler, Share, Stage};
use crate::simd::Backend;
use crate::sorting::PlainSort;
use crate::subproblem::{Admits, Subproblem, Term, Want, extents};
use backtracking::Backtracking;
use dashu_int::IBig;
use engine_call::{EngineCall, window_of};
use halves::Halves;
use std::{mem, ops::ControlFlow, ops::Div, ops::Rem};

/// The bound on a half's total weight, and on its number of tuples. It leaves three bits of an
/// `i64` for counting the orders of linked terms.
pub(crate) const MAX_HALF: f64 = (1_u64 << 59) as f64;

/// Units that a job with tiles should have for each share of it, so that the shares come out even.
const UNITS_PER_SHARE: usize = 16;

#[derive(Clone)]
pub(crate) enum Method {
    Direct(EngineSetup),
    Meeting(MeetingLayout),
    Slices(EngineSetup, SliceLayout),
    Convolution,
    /// Only for tuples.
    Backtracking,
}

impl Method {
    /// How it splits the terms, if it does.
    pub fn halving(&self) -> Option<Halving> {
        match self {
            Method::Meeting(layout) => Some(layout.halving),
            Method::Slices(_, layout) => Some(layout.halving),
            _ => None,
        }
    }

    /// The same method laid out for another memory limit; `None` if that is too small. Each share of its
    /// units has the same tuples as before.
    pub fn within<W: Word>(&self, subproblem: &Subproblem<W>, limit: usize) -> Option<Method> {
        let (terms, bytes) = (extents(&subproblem.terms), subproblem.bytes_per_sum());
        Some(match self {
            Method::Meeting(_) => Method::Meeting(MeetingLayout::new(
                &terms,
                bytes,
                subproblem.is_exact(),
                limit,
            )?),
            Method::Slices(engine, layout) => Method::Slices(
                engine.clone(),
                SliceLayout::new(&terms, layout.halving, bytes, limit)?,
            ),
            _ => self.clone(),
        })
    }

    /// Streams the tuples of `subproblem`, which is trimmed, to the scheduler's consumer.
    pub fn enumerate<W: Word>(
        &self,
        subproblem: &Subproblem<W>,
        admits: Admits,
        backend: Backend,
        scheduler: &mut Scheduler,
    ) -> Flow {
        self.run(subproblem, Want::Tuples(admits), backend, scheduler)
    }

    /// The total weight of `subproblem`, which is trimmed.
    pub fn weigh<W: Word>(
        &self,
        subproblem: &Subproblem<W>,
        backend: Backend,
        scheduler: &mut Scheduler,
    ) -> ControlFlow<(), IBig> {
        if subproblem.has_every_sum() && scheduler.share() == Share::ALL {
            let total = |term: &Term<W>| term.weights().iter().map(|&one| IBig::from(one)).sum();
            let totals = subproblem.terms.iter().map::<IBig, _>(total);
            return ControlFlow::Continue(totals.product());
        }
        if !matches!(self, Method::Convolution)
            && let Some((digits, shift)) = split_heavy_weights(subproblem)
        {
            let mut total = IBig::ZERO;
            scheduler.in_steps(vec![1.0; 2], |scheduler, digit| {
                total = (&total << shift) + self.weigh(&digits[digit], backend, scheduler)?;
                Flow::Continue(())
            })?;
            return ControlFlow::Continue(total);
        }
        self.run(subproblem, Want::Weight, backend, scheduler)?;
        ControlFlow::Continue(mem::take(&mut scheduler.totals.tally).total())
    }

    fn run<W: Word>(
        &self,
        subproblem: &Subproblem<W>,
        want: Want,
        backend: Backend,
        scheduler: &mut Scheduler,
    ) -> Flow {
        match (self, want) {
            (Method::Direct(engine), _) => direct(subproblem, engine, want, backend, scheduler),
            (Method::Backtracking, Want::Tuples(admits)) => {
                scheduler.run(&Backtracking::new(subproblem, admits))
            }
            (Method::Backtracking, Want::Weight) => {
                unreachable!("the planner never weighs by backtracking")
            }
            (Method::Meeting(layout), _) => {
                meeting::run(subproblem, layout, want, backend, scheduler)
            }
            (Method::Slices(engine, layout), _) => {
                let halves = Halves::new(subproblem, layout.halving, engine, want, backend);
                scheduler
                    .lending_share(|scheduler, share| slices::run(halves, layout, share, scheduler))
            }
            (Method::Convolution, _) => {
                let grid = Grid::new(subproblem, usize::MAX)
                    .ok()
                    .expect("the plan has measured it");
                match want {
                    Want::Weight => convolution::weigh(subproblem, &grid, scheduler),
                    Want::Tuples(admits) => {
                        convolution::enumerate(subproblem, &grid, admits, scheduler)
                    }
                }
            }
        }
    }
}

fn direct<W: Word>(
    subproblem: &Subproblem<W>,
    engine: &EngineSetup,
    want: Want,
    backend: Backend,
    scheduler: &mut Scheduler,
) -> Flow {
    let least_units = match scheduler.share().step {
        1 => 0,
        shares => shares.saturating_mul(UNITS_PER_SHARE),
    };
    let zero = [W::ZERO];
    let weights =
        std::array::from_fn(|place| subproblem.terms.get(place).map_or(&[1][..], Term::weights));
    let three = EngineCall {
        engine,
        window: window_of(subproblem),
        backend,
        lists: subproblem.as_three(&zero),
        is_one_list: subproblem.is_one_list(),
        least_units,
    };
    match want {
        Want::Weight => three.weigh(weights, scheduler),
        Want::Tuples(_) => three.report(scheduler, |hits, sink| {
            hits.iter().try_for_each(|hit| {
                let mut tuple = [0; 3];
                for ((index, term), place) in tuple.iter_mut().zip(&subproblem.terms).zip(hit) {
                    *index = term.live.start as u32 + place;
                }
                sink.hit(&tuple[..subproblem.terms.len()])
            })
        }),
    }
}

/// If a half's weights could overflow, the subproblem with the heaviest term's high and low digits, and
/// the bits between them. Weight is linear in each term.
fn split_heavy_weights<W: Word>(subproblem: &Subproblem<W>) -> Option<([Subproblem<W>; 2], usize)> {
    let mut masses = Vec::from_iter(subproblem.terms.iter().map(Term::mass));
    masses.plain_sort();
    let heavier_half = masses[masses.len() / 2..].iter();
    let bound: f64 = heavier_half.map(|&mass| mass.max(1) as f64).product();
    let terms = subproblem.terms.iter().filter(|_| bound >= MAX_HALF);
    let heaviest = terms.map(Term::heaviest).zip(0..).max();
    let (weight, place) = heaviest.filter(|&(weight, _)| weight > 1)?;
    let shift = weight.ilog2().div_ceil(2) as usize;
    let with_digit = |digit: fn(i64, i64) -> i64| {
        let mut subproblem = subproblem.clone();
        subproblem.equal_sides = None;
        let terms = &mut subproblem.terms[place..];
        let weights = terms[0].all_weights.iter();
        terms[0].all_weights = weights.map(|&weight| digit(weight, 1 << shift)).collect();
        // The term no longer has the weights of its neighbours.
        for term in terms.iter_mut().take(2) {
            term.is_linked = false;
        }
        subproblem
    };
    Some(([i64::div, i64::rem].map(with_digit), shift))
}
