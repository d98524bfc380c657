//! Reduces a subproblem of any number of terms to jobs for the *engines*, the algorithms that search lists for sums.
//! A *subproblem* is a list of distinct integers for each term, and a *window* of accepted sums. A *tuple* is an
//! index for each term, and a *hit* if its sum is in the window. Its *weight* is the number of solutions that it
//! stands for.
//!
//! An engine takes up to three terms as they are. More terms are split into two `halves`, with a middle
//! term between them if their number is odd. A *partial sum* adds one value for each term of a half, so a +
//! b + c + d = t becomes left + right = t over two lists of partial sums. Those lists are too long to hold,
//! and are made a slice at a time.
//!
//! | Module | How it finds the hits |
//! | --- | --- |
//! | `meeting` | It slices the partial sums by residue. This is the quickest, but needs a narrow window. |
//! | `slices` | It slices the partial sums by range, which serves any window and a middle term. |
//! | `backtracking` | It chooses one term after another, without partial sums. |
//! | `probing` | It finds just one hit for each of many windows. |
//!
//! Convolution is an engine that takes any number of terms, so it needs no reduction.
//!
//! A term is *linked* if it draws on the same values as the term before it, so that only ascending indices
//! need be tried. Its *live* values are those that can reach the window, and a subproblem is *trimmed* once
//! its terms know those.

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
use crate::engine::{Kernel, gold_sharir};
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

/// A half's total weight and its number of tuples must stay below this. That leaves three bits of an `i64`
/// for multiplying a weight by the number of orders of linked terms.
pub(crate) const MAX_HALF: f64 = (1_u64 << 59) as f64;

/// A job that is divided among machines (shards) should have this many parts (units) for each, so that their shares
/// come out even.
const UNITS_PER_SHARE: usize = 16;

#[derive(Clone)]
pub(crate) enum Method {
    Direct(EngineSetup),
    Meeting(MeetingLayout),
    Slices(EngineSetup, SliceLayout),
    Convolution,
    /// Backtracking lists tuples, and cannot add up their weights without doing so.
    Backtracking,
}

impl Method {
    /// How the method splits the terms into halves, if it does.
    pub fn halving(&self) -> Option<Halving> {
        match self {
            Method::Meeting(layout) => Some(layout.halving),
            Method::Slices(_, layout) => Some(layout.halving),
            _ => None,
        }
    }

    /// The parameters of its engine, if that orders boxes.
    pub fn boxes(&self) -> Option<&gold_sharir::Parameters> {
        match self {
            Method::Direct(engine) | Method::Slices(engine, _) => match &engine.kernel {
                Kernel::Boxes(parameters) => Some(parameters),
                _ => None,
            },
            _ => None,
        }
    }

    /// About the most memory for one thread, if the longest term has so many `values`, and a sum so many `bytes`.
    pub fn bytes(&self, values: usize, bytes: usize) -> usize {
        let sums = match self {
            Method::Meeting(layout) => layout.bytes,
            Method::Slices(_, layout) => layout.chunk * halves::matching_bytes(bytes),
            _ => values * halves::matching_bytes(bytes),
        };
        sums + self.boxes().map_or(0, gold_sharir::Parameters::tile_bytes)
    }

    /// The same method, laid out for another memory limit; `None` if that limit is too small. The layout
    /// changes how much is held at once, but never which tuples a shard gets.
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

/// Splits a subproblem in two if the total weight of a half could overflow. It returns the two, and a
/// shift.
///
/// A weight such as 1234 is 12 hundreds and 34 ones. In the first subproblem the heaviest term has the high
/// digits of its weights, and in the second the low digits, in base 2^shift. The total weight is then the
/// first one's total, shifted up, plus the second one's.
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
        // Linked terms must have equal weights, so this term loses its links to both neighbours.
        for term in terms.iter_mut().take(2) {
            term.is_linked = false;
        }
        subproblem
    };
    Some(([i64::div, i64::rem].map(with_digit), shift))
}
