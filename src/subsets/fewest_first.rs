//! Visits solutions from fewer terms to more, as a search and a list must.
//!
//! It starts size by size. Once that has cost a fair part of one pass over all sizes, it tries the pass.

use super::Subsets;
use super::by_sum::SumLine;
use super::execute::progress;
use super::items::ValueUses;
use super::routes::{Priced, Route};
use crate::parallel::GO_ON;
use crate::plan::Question;
use crate::plan::constants::HOPELESS;
use crate::work::{Answer, Context, SolutionVisitor};
use dashu_int::IBig;
use std::ops::ControlFlow;

/// A search goes size by size for at most this share of the cost of one pass.
const PATIENCE: f64 = 1.0 / 8.0;
/// Choices that one pass over the quarters may gather, to put them in order of size.
const MOST_GATHERED: usize = 1 << 14;

fn size_of(uses: &ValueUses) -> usize {
    uses.iter().map(|&(_, uses)| uses).sum()
}

const DONE: Answer = Ok(ControlFlow::Continue(IBig::ZERO));

impl Subsets<'_> {
    /// One pass if its choices are few enough to gather, and otherwise one for each size.
    pub(super) fn list_shard_of_quarters(
        &self,
        context: &mut Context,
        visit: SolutionVisitor,
    ) -> Answer {
        if let Some(outcome) = self.gather(0, Question::List, context, visit) {
            return outcome;
        }
        context.in_steps(&vec![1.0; self.sizes.len()], |context, place| {
            self.search_quarters(self.most(), false, Question::List, context, &mut |uses| {
                if size_of(uses) == self.sizes[place] {
                    self.items.expand(uses, visit)
                } else {
                    GO_ON
                }
            })
        })
    }

    /// Visits the sizes from `place` on after one pass over the quarters. `None` if the pass finds
    /// too many choices to put in order.
    fn gather(
        &self,
        place: usize,
        question: Question,
        context: &mut Context,
        visit: SolutionVisitor,
    ) -> Option<Answer> {
        let (sizes, mut gathered, mut seen) = (&self.sizes[place..], Vec::new(), 0);
        let pass = self.search_quarters(self.most(), false, Question::List, context, &mut |uses| {
            seen += 1;
            match sizes.binary_search(&size_of(uses)) {
                _ if seen > MOST_GATHERED => return ControlFlow::Break(()),
                // No solution has fewer terms than this one.
                Ok(0) if question == Question::Find => return self.items.expand(uses, visit),
                Ok(_) => gathered.push(uses.to_vec()),
                Err(_) => {}
            }
            GO_ON
        });
        if !matches!(pass, Ok(ControlFlow::Continue(_))) {
            return (seen <= MOST_GATHERED).then_some(pass);
        }
        gathered.sort_by_cached_key(|uses| (size_of(uses), uses.clone()));
        Some(Ok(gathered
            .iter()
            .try_for_each(|uses| self.items.expand(uses, visit))
            .map_continue(|()| IBig::ZERO)))
    }

    pub(super) fn visit_in_order(
        &self,
        question: Question,
        context: &mut Context,
        visit: SolutionVisitor,
    ) -> Answer {
        let settings = context.settings.clone();
        let (mut pass, mut planned) = (self.one_pass(question, &settings), Vec::new());
        let mut patience = pass
            .as_ref()
            .map_or(f64::INFINITY, |pass| PATIENCE * pass.cost);
        if question == Question::List {
            let gathers = pass.as_ref().filter(|pass| pass.route == Route::Quarters);
            planned = self.priced_sizes(
                question,
                &settings,
                gathers.map_or(HOPELESS, |pass| pass.cost),
            )?;
            let total: f64 = planned.iter().map(|priced| priced.cost).sum();
            // Sums dense enough for a table have countless solutions long before the table outgrows
            // the memory, so such a list starts, and is refused only if it gets that far.
            let ends_in_table = matches!(
                planned[..],
                [
                    _,
                    ..,
                    Priced {
                        route: Route::BySize { .. },
                        ..
                    }
                ]
            );
            if gathers.is_none() && !ends_in_table {
                self.check(&planned, &settings)?;
            }
            // A list does every size, so it is known beforehand whether the pass pays.
            patience = if pass
                .as_ref()
                .is_some_and(|pass| pass.cost < total || planned.len() < self.sizes.len())
            {
                0.0
            } else {
                f64::INFINITY
            };
        }
        let total = planned.iter().map(|priced| priced.cost + 1.0).sum::<f64>();
        let (mut place, mut spent) = (0, 0.0);
        while let Some(&size) = self.sizes.get(place) {
            let priced = planned
                .get(place)
                .cloned()
                .map_or_else(|| self.for_size(size, question, &settings), Ok);
            let next_cost = priced
                .iter()
                .filter(|priced| priced.check(&settings).is_ok())
                .map(|priced| priced.cost)
                .next();
            // A search cannot know where it will end, so each of its steps fills the progress anew.
            if question == Question::Find && context.span == (0.0..1.0) {
                context.monitor.start();
            }
            match pass.take_if(|_| spent + next_cost.unwrap_or(f64::INFINITY) > patience) {
                Some(pass) if pass.route == Route::Quarters => {
                    match self.gather(place, question, context, visit) {
                        Some(outcome) => return outcome,
                        None => continue,
                    }
                }
                Some(pass) => {
                    self.start_table(&pass, context)?;
                    let line =
                        SumLine::new(&self.items, &self.window[1]).expect("the route was priced");
                    let fewest = |context: &mut Context| {
                        line.fewest(
                            &self.items,
                            &self.window,
                            settings.backend,
                            &progress(context),
                        )
                    };
                    match context.in_span([0.0, f64::from(question == Question::Find)], fewest) {
                        ControlFlow::Break(()) => return Ok(ControlFlow::Break(())),
                        ControlFlow::Continue(None) => return DONE,
                        ControlFlow::Continue(Some(fewest)) => {
                            place = place.max(self.sizes.partition_point(|&size| size < fewest))
                        }
                    }
                    continue;
                }
                None => {}
            }
            let priced = priced?;
            let span = if planned.is_empty() {
                [0.0, 1.0]
            } else {
                [spent / total, (spent + priced.cost) / total]
            };
            let outcome = context.in_span(span, |context| {
                self.run_size(size, &priced, question, context, visit)
            });
            let smaller = if question == Question::Find {
                "have no solution"
            } else {
                "are listed"
            };
            if outcome
                .map_err(|error| self.beyond(place, error, smaller))?
                .is_break()
            {
                return Ok(ControlFlow::Break(()));
            }
            (place, spent) = (place + 1, spent + priced.cost);
        }
        DONE
    }
}
