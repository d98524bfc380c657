//! Takes the sizes one by one, or all in one pass, whichever is cheaper.

use super::Subsets;
use super::routes::{Priced, Route, best};
use crate::engine::Engine;
use crate::error::Error;
use crate::parallel::{GO_ON, Shard};
use crate::plan::Question;
use crate::plan::constants::HOPELESS;
use crate::problem::Window;
use crate::settings::Settings;
use crate::work::{Answer, Context, SolutionVisitor};
use dashu_int::IBig;
use std::ops::ControlFlow;

enum Schedule {
    OnePass(Priced),
    BySize(Vec<Priced>),
}

impl Subsets<'_> {
    pub(super) fn most(&self) -> usize {
        self.sizes[self.sizes.len() - 1]
    }

    /// The best route that takes all sizes at once.
    pub(super) fn one_pass(&self, question: Question, settings: &Settings) -> Option<Priced> {
        if settings.engine != Engine::Auto || self.sizes.len() == 1 {
            return None;
        }
        let mut routes = Vec::new();
        if question == Question::Weight {
            routes.extend(self.by_size(&self.sizes, question));
        }
        if question != Question::Weight || self.has_every_size {
            routes.extend(
                self.by_sum(question)
                    .into_iter()
                    .chain(self.quarters(self.most())),
            );
        }
        best(routes, settings.memory_limit)
            .filter(|best| best.bytes <= settings.memory_limit as f64 && best.cost <= HOPELESS)
    }

    /// Prices the sizes in turn, but no further than `budget` or the first that is out of reach.
    pub(super) fn priced_sizes(
        &self,
        question: Question,
        settings: &Settings,
        budget: f64,
    ) -> Result<Vec<Priced>, Error> {
        let (mut all, mut total) = (Vec::new(), 0.0);
        for &size in &self.sizes {
            let priced = self.for_size(size, question, settings)?;
            total += if priced.bytes > settings.memory_limit as f64 {
                f64::INFINITY
            } else {
                priced.cost
            };
            all.push(priced);
            if total > budget {
                break;
            }
        }
        Ok(all)
    }

    fn schedule_count(&self, settings: &Settings) -> Result<Schedule, Error> {
        let pass = self.one_pass(Question::Weight, settings);
        let budget = pass
            .as_ref()
            .map_or(HOPELESS * settings.shard.count() as f64, |pass| pass.cost);
        let each = self.priced_sizes(Question::Weight, &settings.unsharded(), budget);
        let is_affordable = |each: &[Priced]| {
            each.iter().map(|priced| priced.cost).sum::<f64>() <= budget
                && each
                    .iter()
                    .all(|priced| priced.bytes <= settings.memory_limit as f64)
        };
        match pass {
            Some(pass) if !each.as_deref().is_ok_and(is_affordable) => Ok(Schedule::OnePass(pass)),
            _ => each.map(Schedule::BySize),
        }
    }

    /// Refuses at once if any of the `priced` sizes is out of reach, and says which are not.
    pub(super) fn check(&self, priced: &[Priced], settings: &Settings) -> Result<(), Error> {
        let mut total = 0.0;
        for (place, own) in priced.iter().enumerate() {
            total += own.cost;
            let so_far = Priced {
                cost: total,
                ..own.clone()
            };
            so_far
                .check(settings)
                .map_err(|error| self.beyond(place, error, "are in reach"))?;
        }
        Ok(())
    }

    /// Adds to a refusal of the size at `place` how far the smaller ones go.
    pub(super) fn beyond(&self, place: usize, error: Error, smaller: &str) -> Error {
        let size = self.sizes[place];
        let extend = |job: String| match place {
            0 => format!("for {size} terms, {job}"),
            _ => format!(
                "for {size} terms, {job} (up to {} terms {smaller})",
                size - 1
            ),
        };
        match error {
            Error::TooLarge(job) => Error::TooLarge(extend(job)),
            Error::MemoryLimit { limit, least, job } => Error::MemoryLimit {
                limit,
                least,
                job: extend(job),
            },
            error => error,
        }
    }

    /// The estimate for a count, in nanoseconds.
    pub fn count_cost(&self, settings: &Settings) -> Result<f64, Error> {
        Ok(match self.schedule_count(settings)? {
            Schedule::OnePass(pass) => pass.cost,
            Schedule::BySize(each) => each.iter().map(|priced| priced.cost).sum(),
        })
    }

    /// The count in each of `windows`, which lie in this problem's own, from one table. `None` if
    /// that would take more than `budget` nanoseconds.
    pub fn count_each(
        &self,
        windows: &[Window],
        budget: f64,
        context: &mut Context,
    ) -> Option<ControlFlow<(), Vec<IBig>>> {
        let (settings, weight) = (&context.settings, Question::Weight);
        let by_sum = self.by_sum(weight).filter(|_| self.has_every_size);
        let table = best(
            self.by_size(&self.sizes, weight).chain(by_sum),
            settings.memory_limit,
        )
        .filter(|table| table.cost <= budget && settings.engine == Engine::Auto)?;
        let windows: Vec<_> = windows
            .iter()
            .map(|window| self.items.in_integers(window))
            .collect();
        self.count_windows(&self.sizes, &windows, &table, context)
            .ok()
    }

    /// Answers the question, of which [`Question::Weight`] is the count.
    pub fn run(&self, question: Question, context: &mut Context, visit: SolutionVisitor) -> Answer {
        let settings = context.settings.clone();
        match (question, settings.shard) {
            (Question::Find, Shard::WHOLE) => return self.find_fewest(context, visit),
            (Question::List, Shard::WHOLE) => return self.list_by_size(context, visit),
            _ => {}
        }
        // Shards follow the count's schedule whatever the question, so that they divide alike.
        let usual = if settings.shard == Shard::WHOLE {
            settings.clone()
        } else {
            settings.machine_independent()
        };
        let each = match (self.schedule_count(&usual)?, question) {
            (Schedule::OnePass(pass), Question::Weight) if pass.route == Route::Quarters => {
                pass.check(&settings)?;
                return self.search_quarters(self.most(), false, question, context, &mut |_| GO_ON);
            }
            (Schedule::OnePass(pass), Question::Weight) => {
                return self.count_by_table(&self.sizes, &pass, context);
            }
            (Schedule::OnePass(pass), _) if pass.route == Route::Quarters => {
                pass.check(&settings)?;
                return self.list_shard_of_quarters(context, visit);
            }
            (Schedule::OnePass(pass), _) => {
                let is_mirrored = pass.route == Route::BySize { is_mirrored: true };
                self.sizes
                    .iter()
                    .map(|&size| self.listing_table(size, is_mirrored))
                    .collect()
            }
            (Schedule::BySize(each), Question::Weight) => each,
            (Schedule::BySize(each), _) => {
                let for_list = |(priced, &size): (Priced, &usize)| match priced.route {
                    Route::BySize { is_mirrored } => self.listing_table(size, is_mirrored),
                    _ => priced,
                };
                each.into_iter().zip(&self.sizes).map(for_list).collect()
            }
        };
        if question != Question::Find || each.len() < self.sizes.len() {
            self.check(&each, &settings)?;
        }
        let costs: Vec<f64> = each.iter().map(|priced| priced.cost).collect();
        context.in_steps(&costs, |context, place| {
            self.run_size(self.sizes[place], &each[place], question, context, visit)
        })
    }

    fn listing_table(&self, size: usize, is_mirrored: bool) -> Priced {
        let route = Route::BySize { is_mirrored };
        let table = self
            .by_size(&[size], Question::List)
            .find(|priced| priced.route == route);
        table.expect("a table that counts a size is wide enough to list it")
    }
}
