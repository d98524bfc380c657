//! Lists every way to do a subproblem that the request allows, each with its estimate.
//!
//! A *subproblem* has a list of distinct integers for each term, and a range of accepted sums. A *tuple* picks
//! one value for each term. A *hit* is a tuple whose sum is in that range, and its *weight* is the number of
//! solutions that it stands for. An *engine* finds the hits of three lists. More terms are split into a left
//! and a right *half*, perhaps around a *middle* term, and the halves' partial sums serve as lists. *Units* are
//! numbered parts of the work, which can be divided among machines.

use super::profile::Profile;
use super::survey::Survey;
use super::{cost, description};
use crate::boxes::Certificates;
use crate::engine::fingerprint;
use crate::engine::{Engine, Kernel, gold_sharir};
use crate::error::{Error, bytes};
use crate::method::reduce::{EngineSetup, Halving, MAX_HALF, MeetingLayout, Method, SliceLayout};
use crate::plan::constants::TUPLE;
use crate::plan::{DEFAULT_MEMORY_LIMIT, Estimate, Plan, Request, Speeds};
use crate::sorting::PlainSort;
use crate::subproblem::{admitted_tuples, tuples};
use std::sync::Arc;

pub(super) struct Candidates<'a> {
    pub profile: &'a Profile,
    /// If only the total weight is wanted, and no tuple, this is the instruction set to estimate for.
    pub weighing: Option<Speeds>,
    pub request: Request,
}

/// One engine's way to search three lists, with its estimate.
struct Offer {
    engine: Engine,
    setup: EngineSetup,
    estimate: Estimate,
}

impl Candidates<'_> {
    /// The candidates that fit the memory limit. Fails if the caller has named an engine that cannot do the job.
    pub fn all(&self) -> Result<Vec<Plan<Method>>, Error> {
        let mut plans = Vec::from_iter(self.convolution()?);
        let terms = &self.profile.terms;
        if self.request.options.engine == Engine::Convolution {
            return Ok(plans);
        }
        if terms.len() <= 3 {
            let visits = self.for_tuples(TUPLE * self.profile.hit_rate * tuples(terms));
            for offer in self.offers(&Survey::of_terms(self.profile))? {
                let estimate = offer.estimate.searching(visits);
                plans.push(self.plan(Method::Direct(offer.setup), offer.engine.name(), estimate));
            }
            // With two short lists and a long one, meeting in the middle can be less work than an engine's search.
            if terms.len() == 3 {
                plans.extend(self.meeting());
            }
            return Ok(plans);
        }
        self.add_slices(&mut plans)?;
        plans.extend(self.meeting());
        if self.request.is_automatic() && self.weighing.is_none() {
            let estimate = cost::backtracking(self.profile);
            plans.push(self.plan(Method::Backtracking, "backtracking", estimate));
        }
        Ok(plans)
    }

    /// Returns `cost` if every hit is visited, and zero if only the total weight is wanted.
    fn for_tuples(&self, cost: f64) -> f64 {
        if self.weighing.is_some() { 0.0 } else { cost }
    }

    fn convolution(&self) -> Result<Option<Plan<Method>>, Error> {
        let options = self.request.options;
        let is_named = options.engine == Engine::Convolution;
        // Machines must agree on the units whatever their memory limits, and a convolution fits only some limits.
        let is_wanted = is_named || (self.request.is_automatic() && !options.needs_units);
        match self.profile.grid {
            Ok(grid) if is_wanted && grid.bytes <= options.memory_limit => {
                let estimate = match self.weighing {
                    Some(_) => cost::convolution_count(self.profile, grid),
                    None => cost::convolution_descent(self.profile, grid),
                };
                let name = Engine::Convolution.name();
                Ok(Some(self.plan(Method::Convolution, name, estimate)))
            }
            grid if is_named => {
                let needed = bytes(grid.map_or_else(|least| least, |grid| grid.bytes as f64));
                let limit = bytes(options.memory_limit as f64);
                Err(options.engine.refuse(format!(
                    "needs at least {needed} for this range of values, past the memory limit of {limit}"
                )))
            }
            _ => Ok(None),
        }
    }

    /// How many values the sum can take, or infinity if they are too many for a convolution. The answer must
    /// not depend on the caller's memory limit, so the default limit is used.
    fn possible_sums(&self) -> f64 {
        match self.profile.grid {
            Ok(grid) if grid.bytes <= DEFAULT_MEMORY_LIMIT => grid.sums as f64,
            _ => f64::INFINITY,
        }
    }

    fn pairing(&self, halving: Halving) -> f64 {
        self.for_tuples(cost::pairing(self.profile, halving, self.possible_sums()))
    }

    fn add_slices(&self, plans: &mut Vec<Plan<Method>>) -> Result<(), Error> {
        let (profile, memory) = (self.profile, self.request.options.memory_limit);
        let (terms, bytes_per_sum) = (&profile.terms, profile.bytes_per_sum);
        let is_odd = terms.len() % 2 == 1;
        // For an odd number of terms, unequal halves have the same asymptotic time as a middle term, and suffer
        // less from a tight memory limit. A middle term is not used with units, since every machine would then
        // make the same sums of the right half.
        let halvings = [
            (true, is_odd && !self.request.options.needs_units),
            (false, !is_odd || self.request.is_automatic()),
        ];
        for (has_middle, _) in halvings.into_iter().filter(|&(_, is_allowed)| is_allowed) {
            let halving = Halving::new(terms.len(), has_middle);
            let Some(layout) = SliceLayout::new(terms, halving, bytes_per_sum, memory) else {
                continue;
            };
            let survey = Survey::of_halves(self.profile, halving, self.possible_sums());
            for offer in self.offers(&survey)? {
                if has_middle || offer.engine == Engine::Quadratic || !self.request.is_automatic() {
                    let estimate = cost::slices(profile, &layout, offer.estimate);
                    let estimate =
                        estimate.searching(self.pairing(halving) + cost::trivial_hits(profile));
                    let method = Method::Slices(offer.setup, layout.clone());
                    plans.push(self.plan(method, offer.engine.name(), estimate));
                }
            }
        }
        Ok(())
    }

    fn meeting(&self) -> Option<Plan<Method>> {
        let profile = self.profile;
        let memory = self.request.options.memory_limit;
        let layout = MeetingLayout::new(
            &profile.terms,
            profile.bytes_per_sum,
            profile.is_exact,
            memory,
        )
        .filter(|_| self.request.is_automatic())?;
        let survey = Survey::of_halves(profile, layout.halving, self.possible_sums());
        let hits = survey.hits_only(profile.hit_rate) + self.pairing(layout.halving);
        let trivial = self.for_tuples(TUPLE * profile.trivial_solutions);
        let estimate = cost::meeting(profile, &layout).searching(hits + trivial);
        Some(self.plan(Method::Meeting(layout), "meeting", estimate))
    }

    fn offers(&self, survey: &Survey) -> Result<Vec<Offer>, Error> {
        let options = &self.request.options;
        let hits = self.profile.hit_rate * survey.triples();
        let may_rank = self.weighing.is_some() && !self.profile.is_exact;
        let speeds = self.weighing.unwrap_or(Speeds::USUAL);
        let allows = |engine| [engine, Engine::Auto].contains(&options.engine);
        let mut offers = Vec::new();
        let mut offer = |engine, kernel, by_ranks: bool, estimate| {
            if may_rank || !by_ranks {
                let setup = EngineSetup { kernel, by_ranks };
                offers.push(Offer {
                    engine,
                    setup,
                    estimate,
                });
            }
        };
        if allows(Engine::Quadratic) {
            let by_hits = survey.quadratic(self.profile.is_exact, hits);
            offer(Engine::Quadratic, Kernel::Quadratic, false, by_hits);
            offer(
                Engine::Quadratic,
                Kernel::Quadratic,
                true,
                survey.quadratic_ranks(),
            );
        }
        if allows(Engine::Fingerprint) {
            let is_ordered = self.weighing.is_none();
            for &(rounding, rate) in &self.profile.roundings {
                let kernel = Kernel::Fingerprint(fingerprint::Parameters {
                    rounding,
                    is_ordered,
                });
                let estimate = survey.fingerprint(rounding, rate * survey.triples(), speeds);
                offer(Engine::Fingerprint, kernel, false, estimate);
            }
        }
        if matches!(options.engine, Engine::GoldSharir | Engine::GronlundPettie) {
            let table = options.table(survey.columns as usize)?;
            let kernel = Kernel::Boxes(gold_sharir::Parameters {
                table,
                certificates: Arc::new(Certificates::of(table)),
                tile: options.tile_size,
                leaf: options.leaf_size,
                fillable: (survey.columns as usize).div_ceil(table.box_size()),
                memory_limit: options.memory_limit,
            });
            offer(
                options.engine,
                kernel.clone(),
                false,
                survey.boxes(hits, speeds),
            );
            offer(options.engine, kernel, true, survey.box_ranks(speeds));
        }
        Ok(offers)
    }

    fn plan(&self, method: Method, engine: &'static str, mut estimate: Estimate) -> Plan<Method> {
        let terms = &self.profile.terms;
        estimate.solutions =
            self.profile.hit_rate * admitted_tuples(terms) + self.profile.trivial_solutions;
        // A half's tuples are numbered in an `i64`. A half with more could never be finished anyway, so the
        // plan is given a time that gets it refused.
        let mut lengths: Vec<f64> = terms.iter().map(|term| term.values as f64).collect();
        lengths.plain_sort_by(f64::total_cmp);
        if method.halving().is_some()
            && lengths[lengths.len() / 2..].iter().product::<f64>() >= MAX_HALF
        {
            estimate.setup = estimate.total().max(2.0 * self.request.options.longest_job);
            estimate.search = 0.0;
        }
        estimate.held = match (&method, self.profile.grid) {
            (Method::Convolution, Ok(grid)) => grid.bytes as f64,
            _ => method.bytes(
                lengths[lengths.len() - 1] as usize,
                self.profile.bytes_per_sum,
            ) as f64,
        };
        let description = description::describe(self.profile, Some(&method));
        Plan::new(method, engine, estimate, description)
    }
}
