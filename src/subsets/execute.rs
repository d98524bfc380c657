//! Runs one route.

use super::by_sum::SumLine;
use super::items::ValueUses;
use super::ladder::Ladder;
use super::quarter_search::QuarterSearch;
use super::quarters::Quarters;
use super::reachable::Reachable;
use super::residues::by_primes;
use super::routes::{Priced, Route};
use super::{Subsets, by_size};
use crate::error::Error;
use crate::number::Number;
use crate::parallel::{Flow, Pool, Shard, within};
use crate::plan::Question;
use crate::plan::constants::HOPELESS;
use crate::problem::{Equation, Solution, Window};
use crate::settings::Settings;
use crate::work::{self, Answer, Context, SolutionVisitor, Work};
use dashu_int::IBig;
use dashu_ratio::RBig;
use std::ops::ControlFlow;

const ENGINE: &str = "table";
const UNDIVIDED: &str =
    "shards cannot divide a table over sums: each fills all of it, and only a list gets shorter";

/// Reports this share of the work in hand as done, and notices a cancellation.
pub(super) fn progress<'a>(context: &Context<'a>) -> impl Fn(f64) -> Flow + use<'a> {
    let (monitor, span) = (context.monitor, context.span.clone());
    move |share| {
        monitor.reach(within(&span, 0.0, share).end);
        monitor.poll()
    }
}

impl Priced {
    /// Refuses a route that is hopeless or lacks memory.
    pub(super) fn check(&self, settings: &Settings) -> Result<(), Error> {
        let shards = if matches!(self.route, Route::BySize { .. } | Route::BySum) {
            1
        } else {
            settings.shard.count()
        };
        if self.cost.is_infinite() {
            return Err(Error::TooLarge(self.size.clone()));
        }
        Work::check(self.cost / shards as f64, &self.size)?;
        if self.bytes > settings.memory_limit as f64 {
            return Err(Error::MemoryLimit {
                limit: settings.memory_limit,
                least: self.bytes.ceil() as usize,
                job: self.size.clone(),
            });
        }
        Ok(())
    }
}

impl Subsets<'_> {
    /// The equation of a solution's terms, or of the terms that it leaves out.
    pub(super) fn reduction(
        &self,
        route: Route,
        size: usize,
        question: Question,
        settings: &Settings,
    ) -> Result<Work, Error> {
        let (items, mut window, mut terms) = (&self.items, self.exact_window.clone(), size);
        if route == Route::Complement {
            let own = |value: usize| {
                items.list.number(value).0 * IBig::from(items.list.multiplicity(value))
            };
            let total = (0..items.values.len())
                .map(own)
                .fold(RBig::ZERO, |total, own| total + own);
            (window, terms) = (window.taken_from(&total), items.list.total() - size);
        }
        if terms == 0 {
            return Ok(whole_list(&window, question, settings));
        }
        let ones = vec![Number::from(1); terms];
        let lists = self
            .lists
            .integers((terms, &ones[..1]), &[&window], false)?;
        work::plan(
            Equation::new(lists, &ones, items.rule, &window),
            question,
            settings,
        )
    }

    /// Answers for one number of terms.
    pub(super) fn run_size(
        &self,
        size: usize,
        priced: &Priced,
        question: Question,
        context: &mut Context,
        visit: SolutionVisitor,
    ) -> Answer {
        let items = &self.items;
        match priced.route {
            Route::Reduction => self
                .reduction(priced.route, size, question, &context.settings)?
                .run(context, visit),
            Route::Complement => {
                let work = self.reduction(priced.route, size, question, &context.settings)?;
                work.run(context, &mut |left_out| {
                    visit(&items.complement(left_out.positions()))
                })
            }
            Route::Quarters => {
                priced.check(&context.settings)?;
                self.search_quarters(size, true, question, context, &mut |uses| {
                    items.expand(uses, visit)
                })
            }
            Route::BySize { .. } | Route::BySum if question == Question::Weight => {
                self.count_by_table(&[size], priced, context)
            }
            Route::BySum => unreachable!("a table by sum alone lists nothing"),
            Route::BySize { is_mirrored } => {
                self.start_table(priced, context)?;
                let (ladder, shard) = (
                    Ladder::new(items, &self.goals(&[size]), is_mirrored),
                    context.settings.shard,
                );
                let Some(goal) = ladder.goals[0] else {
                    return Ok(ControlFlow::Continue(IBig::ZERO));
                };
                let stops_early =
                    question == Question::Find && shard == Shard::WHOLE && self.wants_only_one;
                let list = |visit: SolutionVisitor| {
                    let table = Reachable::fill(
                        &ladder,
                        goal,
                        items.rule.repeat,
                        stops_early,
                        &progress(context),
                    )?;
                    table.list(shard, context.monitor, &mut |uses| {
                        items.expand(uses, visit)
                    })
                };
                Ok(list(visit).map_continue(|()| IBig::ZERO))
            }
        }
    }

    pub(super) fn search_quarters(
        &self,
        most: usize,
        is_exact_size: bool,
        question: Question,
        context: &mut Context,
        visit: &mut dyn FnMut(&ValueUses) -> Flow,
    ) -> Answer {
        let search = QuarterSearch {
            items: &self.items,
            quarters: &Quarters::new(&self.items, most).expect("the route was priced"),
            window: &self.window,
            is_exact_size,
        };
        search.run(question, context, visit)
    }

    pub(super) fn start_table(&self, priced: &Priced, context: &mut Context) -> Result<(), Error> {
        priced.check(&context.settings)?;
        context.record(ENGINE, &priced.size, priced.cost.min(HOPELESS));
        if context.settings.shard != Shard::WHOLE {
            context.note(UNDIVIDED);
        }
        Ok(())
    }

    pub(super) fn count_by_table(
        &self,
        sizes: &[usize],
        priced: &Priced,
        context: &mut Context,
    ) -> Answer {
        let counts =
            self.count_windows(sizes, std::slice::from_ref(&self.window), priced, context)?;
        Ok(counts.map_continue(|counts| counts.into_iter().sum()))
    }

    /// The count in each of `windows`, which lie in this problem's own, from one table.
    pub(super) fn count_windows(
        &self,
        sizes: &[usize],
        windows: &[[IBig; 2]],
        priced: &Priced,
        context: &mut Context,
    ) -> Result<ControlFlow<(), Vec<IBig>>, Error> {
        self.start_table(priced, context)?;
        let (
            items,
            Settings {
                shard,
                backend,
                memory_limit,
                ..
            },
        ) = (&self.items, context.settings.clone());
        let pool = Pool {
            threads: context
                .threads_for(priced.cost)
                .min((memory_limit as f64 / priced.bytes) as usize),
            monitor: context.monitor.clone(),
        };
        let (primes, progress) = ((self.primes(sizes), backend), (&pool, &context.span));
        let Route::BySize { is_mirrored } = priced.route else {
            let line = SumLine::new(items, &self.window[1]).expect("the route was priced");
            return Ok(by_primes(primes, progress, |residues| {
                line.count(items, windows, shard, residues, &pool.monitor)
            }));
        };
        let goals = windows
            .iter()
            .flat_map(|window| sizes.iter().map(|&size| (size, window.clone())));
        let ladder = Ladder::new(items, &Vec::from_iter(goals), is_mirrored);
        Ok(by_primes(primes, progress, |residues| {
            let counts = by_size::count(items, &ladder, shard, residues, &pool.monitor);
            counts
                .chunks(sizes.len())
                .map(|own| own.iter().sum())
                .collect()
        }))
    }
}

/// The one choice that leaves nothing out, if `window` holds the sum of nothing.
fn whole_list(window: &Window, question: Question, settings: &Settings) -> Work {
    let is_found = window.contains(&RBig::ZERO) && settings.shard.first_unit(0) == 0;
    Work::new([0.0; 2], String::new(), move |_, visit| {
        let nothing = Solution {
            values: Vec::new(),
            positions: Vec::new(),
        };
        Ok(match question {
            Question::Weight => ControlFlow::Continue(u8::from(is_found).into()),
            _ if is_found => visit(&nothing).map_continue(|()| IBig::ZERO),
            _ => ControlFlow::Continue(IBig::ZERO),
        })
    })
}
