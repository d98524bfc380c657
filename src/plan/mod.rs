//! The planner: picks an engine and a reduction from sizes, range and the question, never timings.

mod cost;
mod size;

pub(crate) use size::check_feasible;

use crate::boxes::Queries;
use crate::engine::convolution::Grid;
use crate::engine::{Engine, Kernel, gold_sharir};
use crate::error::Error;
use crate::join::{Join, tuples};
use crate::number::Word;
use crate::reduce::{Method, Slicing};
use crate::settings::Settings;
use crate::simd::Isa;
use crate::tables::Table;
use cost::{Cost, Shape};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Question {
    Find,
    /// A count whose units shards divide, so that its plan must be the same on every machine.
    Count,
    /// A total weight. Only the total shows, so its plan may suit the instruction set.
    Weight,
    List,
}

pub(crate) struct Plan<W> {
    pub method: Method<W>,
    pub engine: Engine,
    pub table: Option<&'static Table>,
    /// Estimated nanoseconds on one core.
    pub cost: f64,
    /// The part of that which is not spent on writing out solutions, and so is not the user's choice.
    pub overhead: f64,
    /// Whether counting by enumeration costs about the same as counting by weight.
    pub can_enumerate: bool,
    pub reason: String,
}

impl<W> Plan<W> {
    fn name(&self) -> &'static str {
        match &self.method {
            Method::Halves(_, slicing) if !slicing.has_middle => "meeting in the middle",
            _ => self.engine.name(),
        }
    }
}

/// The cheapest plan that the settings allow for a trimmed join with at least one term.
pub(crate) fn choose<W: Word>(
    join: &Join<W>,
    question: Question,
    settings: &Settings,
) -> Result<Plan<W>, Error> {
    let named = settings.engine;
    let grid = join
        .is_exact()
        .then(|| Grid::new(join, settings.memory_limit));
    let sums = grid
        .iter()
        .flatten()
        .map(|grid| grid.sums() as f64)
        .next()
        .unwrap_or(f64::INFINITY);
    let planner = Planner {
        join,
        question,
        settings,
        sums,
    };
    let mut plans = match named {
        Engine::Convolution => Vec::new(),
        _ => planner.three_list_plans()?,
    };
    match grid {
        Some(Ok(grid)) if matches!(named, Engine::Auto | Engine::Convolution) => {
            plans.push(planner.convolution(grid))
        }
        Some(Err(wide)) if named == Engine::Convolution => {
            return Err(named.refuse(size::too_wide(wide.bytes, settings.memory_limit)));
        }
        _ => {}
    }
    let is_hopeless = |plan: &Plan<W>| plan.overhead > size::HOPELESS;
    plans.sort_by(|one, other| {
        is_hopeless(one)
            .cmp(&is_hopeless(other))
            .then(one.cost.total_cmp(&other.cost))
    });
    let estimates: Vec<String> = plans
        .iter()
        .map(|plan| format!("{} {}", plan.name(), size::time(plan.cost)))
        .collect();
    let mut best = plans.swap_remove(0);
    let choice = match named {
        Engine::Auto => format!("lowest estimate of: {}", estimates.join(", ")),
        _ => "named by the caller".to_owned(),
    };
    best.reason = format!("{}; {choice}", best.reason);
    Ok(best)
}

struct Planner<'a, W> {
    join: &'a Join<W>,
    question: Question,
    settings: &'a Settings,
    /// How many values the sum can take, if they are few.
    sums: f64,
}

impl<W: Word> Planner<'_, W> {
    /// `find` stops at the first of the expected `hits`.
    fn total(&self, cost: Cost, hits: f64) -> f64 {
        cost.setup
            + if self.question == Question::Find {
                cost.search / (1.0 + hits)
            } else {
                cost.search
            }
    }

    fn convolution(&self, grid: Grid<W>) -> Plan<W> {
        let cost = cost::convolution(
            self.join,
            &grid,
            matches!(self.question, Question::Find | Question::List),
        );
        Plan {
            reason: format!(
                "the sums take {} values after shifting and dividing by the gcd",
                grid.sums()
            ),
            method: Method::Convolution(grid),
            engine: Engine::Convolution,
            table: None,
            cost: self.total(cost, tuples(&self.join.terms) / self.sums),
            overhead: cost.setup,
            can_enumerate: false,
        }
    }

    fn three_list_plans(&self) -> Result<Vec<Plan<W>>, Error> {
        let Planner { join, settings, .. } = *self;
        let is_auto = settings.engine == Engine::Auto;
        let engines: &[Engine] = match settings.engine {
            Engine::Auto if join.is_exact() => &[Engine::Quadratic, Engine::Fingerprint],
            Engine::Auto => &[Engine::Quadratic],
            _ => std::slice::from_ref(&settings.engine),
        };
        if join.terms.len() <= 3 {
            let shape = Shape::survey(join);
            return engines
                .iter()
                .map(|&engine| self.three_lists(engine, &shape, None))
                .collect();
        }
        let mut choices = Vec::new();
        let is_odd = join.terms.len() % 2 == 1;
        if is_odd {
            let slicing = Slicing::with_middle(join, settings.memory_limit);
            choices.extend(engines.iter().map(|&engine| (engine, slicing.clone())));
        }
        // Unequal halves have the same exponent as a middle term, and suffer less from a tight limit.
        if is_auto || !is_odd {
            let is_thinned = is_auto && join.is_exact();
            choices.push((
                engines[0],
                Slicing::meeting(
                    join,
                    settings.memory_limit,
                    settings.shard.count(),
                    is_thinned,
                ),
            ));
        }
        let plan = |(engine, slicing)| {
            self.three_lists(
                engine,
                &Shape::of_halves(join, &slicing, self.sums),
                Some(slicing),
            )
        };
        choices.into_iter().map(plan).collect()
    }

    fn three_lists(
        &self,
        engine: Engine,
        shape: &Shape,
        slicing: Option<Slicing>,
    ) -> Result<Plan<W>, Error> {
        let Planner { join, settings, .. } = *self;
        let mut table = None;
        let (kernel, mut cost) = match engine {
            Engine::Quadratic => (Kernel::Quadratic, shape.quadratic()),
            Engine::Fingerprint => (
                Kernel::Fingerprint,
                shape.fingerprint(
                    self.question == Question::Weight && settings.isa == Isa::Portable,
                ),
            ),
            _ => {
                let queries = Arc::new(Queries::of(table.insert(settings.table(shape.longest())?)));
                let parameters = gold_sharir::Parameters {
                    queries,
                    tile: settings.tile_size,
                    shards: settings.shard.count(),
                };
                (Kernel::Boxes(parameters), shape.boxes())
            }
        };
        let mut reason = size::describe(join, slicing.as_ref());
        let listing = slicing
            .as_ref()
            .filter(|_| self.question == Question::List)
            .map_or(0.0, |slicing| cost::listing(join, slicing, self.sums));
        let method = match slicing {
            Some(slicing) => {
                cost = cost::halves(
                    join,
                    &slicing,
                    if slicing.is_thinned {
                        Cost {
                            setup: 0.0,
                            search: 100.0 * shape.hits,
                        }
                    } else {
                        cost
                    },
                );
                Method::Halves(kernel, slicing)
            }
            None => Method::Direct(kernel),
        };
        if !join.is_exact() {
            reason.push_str(", with a tolerance");
        }
        let total = self.total(cost, shape.hits);
        Ok(Plan {
            method,
            engine,
            table,
            cost: total + listing,
            overhead: total,
            can_enumerate: join.is_exact() || shape.has_few_hits(),
            reason,
        })
    }
}
