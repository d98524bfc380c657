//! Visits solutions from fewer terms to more, as a search and a list must.
//!
//! Both go size by size, unless one pass over all sizes is quicker. A pass over the quarters gathers
//! the solutions and sorts them. A pass by a table finds the fewest terms, and so rules out smaller sizes.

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
const STOPPED: Answer = Ok(ControlFlow::Break(()));

/// The whole answer, or the place among the sizes from which to go on.
type AfterPass = ControlFlow<Answer, usize>;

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

    /// Runs `pass` over the sizes from `place` on.
    fn take_pass(
        &self,
        pass: &Priced,
        place: usize,
        question: Question,
        context: &mut Context,
        visit: SolutionVisitor,
    ) -> AfterPass {
        if pass.route == Route::Quarters {
            let gathered = self.gather(place, question, context, visit);
            return gathered.map_or(ControlFlow::Continue(place), ControlFlow::Break);
        }
        if let Err(refusal) = self.start_table(pass, context) {
            return ControlFlow::Break(Err(refusal));
        }
        let line = SumLine::new(&self.items, &self.window[1]).expect("the route was priced");
        let fewest = context.in_span([0.0, f64::from(question == Question::Find)], |context| {
            line.fewest(
                &self.items,
                &self.window,
                context.settings.backend,
                &progress(context),
            )
        });
        match fewest {
            ControlFlow::Break(()) => ControlFlow::Break(STOPPED),
            ControlFlow::Continue(None) => ControlFlow::Break(DONE),
            ControlFlow::Continue(Some(fewest)) => {
                ControlFlow::Continue(place.max(self.sizes.partition_point(|&size| size < fewest)))
            }
        }
    }

    /// A search goes size by size. Once that has cost a fair part of one pass, it tries the pass.
    pub(super) fn find_fewest(&self, context: &mut Context, visit: SolutionVisitor) -> Answer {
        let (question, settings) = (Question::Find, context.settings.clone());
        let (mut pass, mut place, mut spent) = (self.one_pass(question, &settings), 0, 0.0);
        while let Some(&size) = self.sizes.get(place) {
            let priced = self.for_size(size, question, &settings);
            let cost = match &priced {
                Ok(priced) if priced.check(&settings).is_ok() => priced.cost,
                _ => f64::INFINITY,
            };
            // A search cannot know where it will end, so each of its steps fills the progress anew.
            if context.span == (0.0..1.0) {
                context.monitor.start();
            }
            if let Some(pass) = pass.take_if(|pass| spent + cost > PATIENCE * pass.cost) {
                match self.take_pass(&pass, place, question, context, visit) {
                    ControlFlow::Break(answer) => return answer,
                    ControlFlow::Continue(next) => place = next,
                }
                continue;
            }
            let priced = priced?;
            let outcome = self.run_size(size, &priced, question, context, visit);
            if outcome
                .map_err(|error| self.beyond(place, error, "have no solution"))?
                .is_break()
            {
                return STOPPED;
            }
            (place, spent) = (place + 1, spent + priced.cost);
        }
        DONE
    }

    /// A list does every size, so it is known beforehand whether the pass pays.
    pub(super) fn list_by_size(&self, context: &mut Context, visit: SolutionVisitor) -> Answer {
        let (question, settings) = (Question::List, context.settings.clone());
        let pass = self.one_pass(question, &settings);
        let gathering = pass.as_ref().filter(|pass| pass.route == Route::Quarters);
        let planned = self.priced_sizes(
            question,
            &settings,
            gathering.map_or(HOPELESS, |pass| pass.cost),
        )?;
        // Sums dense enough for a table have countless solutions long before the table outgrows
        // the memory, so such a list starts, and is refused only if it gets that far.
        let is_table = |priced: &Priced| matches!(priced.route, Route::BySize { .. });
        if gathering.is_none() && !planned[1..].last().is_some_and(is_table) {
            self.check(&planned, &settings)?;
        }
        let total: f64 = planned.iter().map(|priced| priced.cost).sum();
        let pays = |pass: &Priced| pass.cost < total || planned.len() < self.sizes.len();
        let first = match pass
            .filter(pays)
            .map(|pass| self.take_pass(&pass, 0, question, context, visit))
        {
            Some(ControlFlow::Break(answer)) => return answer,
            Some(ControlFlow::Continue(first)) => first,
            None => 0,
        };
        let cost = |place: usize| planned.get(place).map_or(0.0, |priced| priced.cost);
        let costs: Vec<f64> = (first..self.sizes.len()).map(cost).collect();
        context.in_steps(&costs, |context, step| {
            let (place, size) = (first + step, self.sizes[first + step]);
            let priced = match planned.get(place) {
                Some(priced) => priced.clone(),
                None => self.for_size(size, question, &settings)?,
            };
            let outcome = self.run_size(size, &priced, question, context, visit);
            outcome.map_err(|error| self.beyond(place, error, "are listed"))
        })
    }
}
