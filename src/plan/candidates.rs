//! Every way to do a subproblem that the settings allow, each with its estimate.

use super::constants::{SOLUTION, TUPLE};
use super::cost::{self, Cost};
use super::sample::{Sample, SampledWindow};
use super::survey::Survey;
use super::{Approach, Plan, Question, size};
use crate::boxes::Certificates;
use crate::engine::convolution::Grid;
use crate::engine::fingerprint::{self, Rounding};
use crate::engine::{Engine, Kernel, NarrowingWindow, gold_sharir};
use crate::error::Error;
use crate::number::Word;
use crate::reduce::{EngineChoice, Method, SliceSizes};
use crate::settings::{DEFAULT_MEMORY_LIMIT, Settings};
use crate::simd::InstructionSet;
use crate::subproblem::{Subproblem, admitted_tuples, tuples};
use dashu_int::IBig;
use std::sync::Arc;

/// Nobody reads a list of more solutions than this to its end, so what counts is the time for its
/// first lines.
const ENDLESS: f64 = 1e10;
const FIRST_LINES: f64 = 1e3;

pub(super) struct Candidates<'a, W> {
    subproblem: &'a Subproblem<W>,
    question: Question,
    settings: &'a Settings,
    /// With it, the one engine is the walk for the closest sum.
    pub narrowing: Option<&'a Arc<NarrowingWindow>>,
    sample: SampledWindow<W>,
    /// The share of all tuples that is in the window.
    share: f64,
    /// The lattice of the sums, or the bytes that it would take.
    grid: Result<Grid<W>, f64>,
    /// How many values the sum can take, if they are few.
    sums: f64,
}

/// One engine's way through three lists.
struct Offer {
    engine: Engine,
    choice: EngineChoice,
    cost: Cost,
}

impl<'a, W: Word> Candidates<'a, W> {
    pub fn new(subproblem: &'a Subproblem<W>, question: Question, settings: &'a Settings) -> Self {
        let sample = Sample::of(subproblem).in_window(&subproblem.low, &subproblem.high);
        let grid = Grid::new(subproblem, settings.memory_limit.max(DEFAULT_MEMORY_LIMIT))
            .map_err(|wide| wide.bytes);
        // Only what every machine sees alike may sway the choice among the other methods.
        let usual = grid
            .iter()
            .find(|grid| grid.bytes() <= DEFAULT_MEMORY_LIMIT);
        Candidates {
            subproblem,
            question,
            settings,
            narrowing: None,
            share: sample.share(&IBig::ZERO),
            sums: usual.map_or(f64::INFINITY, |grid| grid.sums() as f64),
            sample,
            grid,
        }
    }

    /// The plans that fit in `memory`. A named engine that cannot do the job refuses.
    pub fn within(&self, memory: usize) -> Result<Vec<Plan<W>>, Error> {
        let (named, terms) = (self.settings.engine, self.subproblem.terms.len());
        let is_auto = named == Engine::Auto && self.narrowing.is_none();
        let mut plans = Vec::new();
        match self.grid.as_ref().map_or_else(
            |&bytes| Err(bytes),
            |grid| {
                Some(grid)
                    .filter(|grid| grid.bytes() <= memory)
                    .ok_or(grid.bytes() as f64)
            },
        ) {
            Ok(grid) if is_auto || named == Engine::Convolution => {
                plans.push(self.convolution(grid))
            }
            Err(bytes) if named == Engine::Convolution => {
                return Err(named.refuse(size::too_wide(bytes, memory)));
            }
            _ => {}
        }
        if named == Engine::Convolution {
            return Ok(plans);
        }
        if terms <= 3 {
            for offer in self.offers(&Survey::of_terms(self.subproblem))? {
                let cost = offer.cost
                    + self.for_tuples(TUPLE * self.share * tuples(&self.subproblem.terms));
                plans.push(self.plan(Method::Direct(offer.choice), offer.engine, cost));
            }
            return Ok(plans);
        }
        // Unequal halves have the same exponent as a middle term, and suffer less from a tight limit.
        let middles = [true, false]
            .into_iter()
            .filter(|&has_middle| match has_middle {
                true => terms % 2 == 1,
                false => terms % 2 == 0 || named == Engine::Auto,
            });
        for has_middle in middles {
            if let Some(sizes) = SliceSizes::new(
                self.subproblem,
                has_middle,
                memory,
                self.settings.shard.count(),
            ) {
                self.add_halves(&sizes, &mut plans)?;
            }
        }
        if is_auto && self.question != Question::Weight {
            plans.push(self.plan(
                Method::Backtracking,
                Engine::Auto,
                cost::backtracking(self.subproblem, self.share),
            ));
        }
        Ok(plans)
    }

    fn for_tuples(&self, cost: f64) -> f64 {
        if self.question == Question::Weight || self.narrowing.is_some() {
            0.0
        } else {
            cost
        }
    }

    fn add_halves(&self, sizes: &SliceSizes, plans: &mut Vec<Plan<W>>) -> Result<(), Error> {
        let (subproblem, survey) = (
            self.subproblem,
            Survey::of_halves(self.subproblem, sizes, self.sums),
        );
        let pairing = self.for_tuples(cost::pairing(subproblem, sizes, self.sums, self.share));
        let is_auto = self.settings.engine == Engine::Auto && self.narrowing.is_none();
        for offer in self.offers(&survey)? {
            let is_walk = offer.engine == Engine::Quadratic;
            if is_auto && is_walk && !sizes.has_middle && !offer.choice.by_ranks {
                // What the filter lets through is sorted after all.
                let [left, _, right] = sizes.parts(subproblem).map(tuples);
                let partnered = (4.0 * self.share * left * right).min(left + right);
                let rest = survey.hits_only(self.share) + cost::sorting(subproblem, partnered);
                let sizes = SliceSizes::thinned(sizes);
                let cost = cost::halves(subproblem, &sizes, Cost::default() + rest) + pairing;
                plans.push(self.plan(
                    Method::Halves(offer.choice.clone(), sizes),
                    offer.engine,
                    cost,
                ));
            }
            if sizes.has_middle || is_walk || !is_auto {
                let cost = cost::halves(subproblem, sizes, offer.cost) + pairing;
                plans.push(self.plan(
                    Method::Halves(offer.choice, sizes.clone()),
                    offer.engine,
                    cost,
                ));
            }
        }
        Ok(())
    }

    fn offers(&self, survey: &Survey) -> Result<Vec<Offer>, Error> {
        let Candidates {
            subproblem,
            settings,
            ..
        } = *self;
        let offer = |engine, kernel, by_ranks, cost| Offer {
            engine,
            choice: EngineChoice { kernel, by_ranks },
            cost,
        };
        if let Some(window) = self.narrowing {
            return Ok(vec![offer(
                Engine::Quadratic,
                Kernel::Nearest(Arc::clone(window)),
                false,
                survey.nearest(),
            )]);
        }
        let hits = self.share * survey.triples();
        let may_rank = self.question == Question::Weight && !subproblem.is_exact();
        let allows = |engine| [engine, Engine::Auto].contains(&settings.engine);
        let mut offers = Vec::new();
        if allows(Engine::Quadratic) {
            let cost = survey.quadratic(subproblem.is_exact(), hits);
            offers.push(offer(Engine::Quadratic, Kernel::Quadratic, false, cost));
            offers.extend(may_rank.then(|| {
                offer(
                    Engine::Quadratic,
                    Kernel::Quadratic,
                    true,
                    survey.quadratic_ranks(),
                )
            }));
        }
        if allows(Engine::Fingerprint) {
            let (parameters, cost) = self.fingerprint(survey);
            offers.push(offer(
                Engine::Fingerprint,
                Kernel::Fingerprint(parameters),
                false,
                cost,
            ));
        }
        if matches!(settings.engine, Engine::GoldSharir | Engine::GronlundPettie) {
            let table = settings.table(survey.columns as usize)?;
            let kernel = Kernel::Boxes(gold_sharir::Parameters {
                table,
                certificates: Arc::new(Certificates::of(table)),
                tile: settings.tile_size,
                shards: settings.shard.count(),
            });
            offers.push(offer(
                settings.engine,
                kernel.clone(),
                false,
                survey.boxes(Some(hits)),
            ));
            offers
                .extend(may_rank.then(|| offer(settings.engine, kernel, true, survey.boxes(None))));
        }
        Ok(offers)
    }

    /// The cheapest rounding.
    fn fingerprint(&self, survey: &Survey) -> (fingerprint::Parameters, Cost) {
        let Subproblem { low, high, .. } = self.subproblem;
        let is_ordered = self.question != Question::Weight;
        let set = if is_ordered {
            InstructionSet::Avx2
        } else {
            self.settings.planned_for
        };
        let costed = |rounding: Rounding| {
            let share = match rounding.shift {
                0 => self.share,
                shift => self.sample.share(&(IBig::ONE << shift)),
            };
            let cost = survey.fingerprint(rounding, share * survey.triples(), set);
            (
                fingerprint::Parameters {
                    rounding,
                    is_ordered,
                },
                cost,
            )
        };
        let all = Rounding::choices(low, high).into_iter().map(costed);
        all.min_by(|(_, one), (_, other)| {
            (one.setup + one.search).total_cmp(&(other.setup + other.search))
        })
        .expect("every window has a rounding")
    }

    fn convolution(&self, grid: &Grid<W>) -> Plan<W> {
        let cost = match self.question {
            Question::Weight => cost::convolution_count(self.subproblem, grid),
            _ => cost::convolution_descent(self.subproblem, grid, self.share),
        };
        self.plan(Method::Convolution(grid.clone()), Engine::Convolution, cost)
    }

    fn plan(&self, method: Method<W>, engine: Engine, Cost { setup, search }: Cost) -> Plan<W> {
        let solutions = self.share * admitted_tuples(&self.subproblem.terms);
        let (cost, overhead) = match self.question {
            _ if self.narrowing.is_some() => (search, search),
            Question::Find => (search / (1.0 + solutions), search / (1.0 + solutions)),
            Question::List => (search, (search - SOLUTION * solutions).max(0.0)),
            Question::Count | Question::Weight => (search, search),
        };
        let is_endless = self.question == Question::List && solutions > ENDLESS;
        Plan {
            wait: setup
                + if is_endless {
                    cost * FIRST_LINES / solutions
                } else {
                    cost
                },
            approach: Approach::of(&method, engine),
            method,
            cost: setup + cost,
            setup,
            overhead: setup + overhead,
            solutions,
            reason: String::new(),
        }
    }
}
