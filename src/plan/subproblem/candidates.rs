//! Every way to do a subproblem that the request allows, each with its estimate.

use super::profile::Profile;
use super::survey::Survey;
use super::{Goal, cost, size};
use crate::boxes::Certificates;
use crate::engine::fingerprint;
use crate::engine::{Engine, Kernel, gold_sharir};
use crate::error::Error;
use crate::method::reduce::{EngineChoice, Halving, MAX_HALF, MeetingSizes, Method, SliceSizes};
use crate::plan::constants::TUPLE;
use crate::plan::{DEFAULT_MEMORY_LIMIT, Estimate, Plan, Request, Speeds};
use crate::sorting::PlainSort;
use crate::subproblem::{admitted_tuples, tuples};
use std::sync::Arc;

pub(super) struct Candidates<'a> {
    pub profile: &'a Profile,
    pub goal: Goal<'a>,
    pub request: Request,
}

/// One engine's way through three lists.
struct Offer {
    engine: Engine,
    choice: EngineChoice,
    estimate: Estimate,
}

impl Offer {
    fn new(engine: Engine, kernel: Kernel, estimate: Estimate) -> Offer {
        let choice = EngineChoice {
            kernel,
            by_ranks: false,
        };
        Offer {
            engine,
            choice,
            estimate,
        }
    }

    fn by_ranks(mut self) -> Offer {
        self.choice.by_ranks = true;
        self
    }
}

impl Candidates<'_> {
    /// Those that fit the memory limit. A named engine that cannot do the job refuses.
    pub fn all(&self) -> Result<Vec<Plan<Method>>, Error> {
        let mut plans = Vec::from_iter(self.convolution()?);
        let terms = &self.profile.terms;
        if self.request.options.engine == Engine::Convolution {
            return Ok(plans);
        }
        if terms.len() <= 3 {
            let visits = self.for_tuples(TUPLE * self.profile.share * tuples(terms));
            for offer in self.offers(&Survey::of_terms(self.profile))? {
                let estimate = offer.estimate.searching(visits);
                plans.push(self.plan(Method::Direct(offer.choice), offer.engine.name(), estimate));
            }
        } else {
            self.add_halves(&mut plans)?;
            if self.is_free() && !self.is_weighed() {
                plans.push(self.plan(
                    Method::Backtracking,
                    "backtracking",
                    cost::backtracking(self.profile),
                ));
            }
        }
        if let Goal::TuplesLike(method) = self.goal {
            plans.retain(|plan| plan.how.is_like(method));
        }
        Ok(plans)
    }

    fn is_weighed(&self) -> bool {
        matches!(self.goal, Goal::Weight(_))
    }

    fn speeds(&self) -> Speeds {
        match self.goal {
            Goal::Weight(speeds) => speeds,
            _ => Speeds::USUAL,
        }
    }

    /// Whether the methods that are no engine may be used too.
    fn is_free(&self) -> bool {
        self.request.is_automatic() && !matches!(self.goal, Goal::Nearest(_))
    }

    /// `cost`, if every hit is visited.
    fn for_tuples(&self, cost: f64) -> f64 {
        if matches!(self.goal, Goal::Weight(_) | Goal::Nearest(_)) {
            0.0
        } else {
            cost
        }
    }

    fn convolution(&self) -> Result<Option<Plan<Method>>, Error> {
        let options = self.request.options;
        let is_named = options.engine == Engine::Convolution;
        // Units must be dealt alike under every memory limit, and a convolution fits only some.
        let is_wanted = is_named || (self.is_free() && !options.needs_units);
        let bytes = self
            .profile
            .grid
            .map_or_else(|bytes| bytes, |grid| grid.bytes as f64);
        match self.profile.grid {
            Ok(grid) if is_wanted && grid.bytes <= options.memory_limit => {
                let estimate = match self.goal {
                    Goal::Weight(_) => cost::convolution_count(self.profile, grid),
                    _ => cost::convolution_descent(self.profile, grid),
                };
                Ok(Some(self.plan(
                    Method::Convolution,
                    Engine::Convolution.name(),
                    estimate,
                )))
            }
            _ if is_named => Err(options
                .engine
                .refuse(size::too_wide(bytes, options.memory_limit))),
            _ => Ok(None),
        }
    }

    fn add_halves(&self, plans: &mut Vec<Plan<Method>>) -> Result<(), Error> {
        let Profile {
            ref terms,
            bytes_per_sum,
            is_exact,
            ..
        } = *self.profile;
        let memory = self.request.options.memory_limit;
        // How many values the sum can take, if they are few. That must not depend on the memory limit.
        let grid = self
            .profile
            .grid
            .ok()
            .filter(|grid| grid.bytes <= DEFAULT_MEMORY_LIMIT);
        let sums = grid.map_or(f64::INFINITY, |grid| grid.sums as f64);
        let pairing = |halving| self.for_tuples(cost::pairing(self.profile, halving, sums));
        let is_odd = terms.len() % 2 == 1;
        // Unequal halves have the same exponent as a middle term, and suffer less from a tight limit.
        let halvings = [
            (true, is_odd),
            (false, !is_odd || self.request.is_automatic()),
        ];
        for (has_middle, _) in halvings.into_iter().filter(|&(_, is_allowed)| is_allowed) {
            let halving = Halving::new(terms.len(), has_middle);
            let Some(sizes) = SliceSizes::new(terms, halving, bytes_per_sum, memory) else {
                continue;
            };
            let survey = Survey::of_halves(self.profile, halving, sums);
            for offer in self.offers(&survey)? {
                if has_middle || offer.engine == Engine::Quadratic || !self.is_free() {
                    let estimate = cost::slices(self.profile, &sizes, offer.estimate)
                        .searching(pairing(halving));
                    plans.push(self.plan(
                        Method::Slices(offer.choice, sizes.clone()),
                        offer.engine.name(),
                        estimate,
                    ));
                }
            }
        }
        if let Some(sizes) =
            MeetingSizes::new(terms, bytes_per_sum, is_exact, memory).filter(|_| self.is_free())
        {
            let hits =
                Survey::of_halves(self.profile, sizes.halving, sums).hits_only(self.profile.share);
            let estimate =
                cost::meeting(self.profile, &sizes).searching(hits + pairing(sizes.halving));
            plans.push(self.plan(Method::Meeting(sizes), "meeting", estimate));
        }
        Ok(())
    }

    fn offers(&self, survey: &Survey) -> Result<Vec<Offer>, Error> {
        if let Goal::Nearest(window) = self.goal {
            return Ok(vec![Offer::new(
                Engine::Quadratic,
                Kernel::Nearest(Arc::clone(window)),
                survey.nearest(),
            )]);
        }
        let options = &self.request.options;
        let hits = self.profile.share * survey.triples();
        let may_rank = self.is_weighed() && !self.profile.is_exact;
        let allows = |engine| [engine, Engine::Auto].contains(&options.engine);
        let mut offers = Vec::new();
        if allows(Engine::Quadratic) {
            let walk = |estimate| Offer::new(Engine::Quadratic, Kernel::Quadratic, estimate);
            offers.push(walk(survey.quadratic(self.profile.is_exact, hits)));
            offers.extend(may_rank.then(|| walk(survey.quadratic_ranks()).by_ranks()));
        }
        if allows(Engine::Fingerprint) {
            offers.extend(self.fingerprints(survey));
        }
        if matches!(options.engine, Engine::GoldSharir | Engine::GronlundPettie) {
            let table = options.table(survey.columns as usize)?;
            let kernel = Kernel::Boxes(gold_sharir::Parameters {
                table,
                certificates: Arc::new(Certificates::of(table)),
                tile: options.tile_size,
                leaf: options.leaf_size,
            });
            let boxes = |estimate| Offer::new(options.engine, kernel.clone(), estimate);
            offers.push(boxes(survey.boxes(hits)));
            offers.extend(may_rank.then(|| boxes(survey.box_ranks()).by_ranks()));
        }
        Ok(offers)
    }

    /// The fingerprint engine with its cheapest rounding.
    fn fingerprints(&self, survey: &Survey) -> Option<Offer> {
        let offers = self.profile.roundings.iter().map(|&(rounding, share)| {
            let parameters = fingerprint::Parameters {
                rounding,
                is_ordered: !self.is_weighed(),
            };
            let estimate = survey.fingerprint(rounding, share * survey.triples(), self.speeds());
            Offer::new(
                Engine::Fingerprint,
                Kernel::Fingerprint(parameters),
                estimate,
            )
        });
        offers.min_by(|one, other| one.estimate.total().total_cmp(&other.estimate.total()))
    }

    fn plan(&self, method: Method, engine: &'static str, mut estimate: Estimate) -> Plan<Method> {
        let terms = &self.profile.terms;
        if !matches!(self.goal, Goal::Nearest(_)) {
            estimate.solutions = self.profile.share * admitted_tuples(terms);
        }
        // A half's tuples are numbered in an `i64`. With more, it could never finish either.
        let mut lengths: Vec<f64> = terms.iter().map(|term| term.values as f64).collect();
        lengths.plain_sort_by(f64::total_cmp);
        if method.halving().is_some()
            && lengths[lengths.len() / 2..].iter().product::<f64>() >= MAX_HALF
        {
            estimate.setup = estimate.total().max(2.0 * self.request.options.longest_job);
            estimate.search = 0.0;
        }
        let size = size::describe(self.profile, Some(&method));
        Plan::new(method, engine, estimate, size)
    }
}
