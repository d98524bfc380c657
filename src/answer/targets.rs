//! Many targets at once.
//!
//! Targets that lie close together share one search: the window from the first to the last is listed
//! once, and each solution goes to the targets that its sum serves. If that would visit more
//! solutions than separate searches cost, the group is halved at its widest gap. Where every target
//! has many solutions, one convolution or one table counts them all.

use super::Prepared;
use crate::engine::Engine;
use crate::error::Error;
use crate::number::Number;
use crate::parallel::{Flow, GO_ON, Shard};
use crate::plan::Question;
use crate::plan::constants::{PLANNING, SOLUTION};
use crate::problem::{Sizes, Solution, Window};
use crate::subsets::Subsets;
use crate::work::{self, Context, with_width};
use dashu_int::IBig;
use std::ops::{Bound::Included, ControlFlow, Range};

/// With this many targets for each shard, shards take whole targets and not a part of each.
const TARGETS_PER_SHARD: usize = 8;
/// Memory for a solution that waits for its target's turn, beside that for each of its terms.
const SOLUTION_BYTES: (usize, usize) = (96, 64);

/// What is known of one target after the shared searches.
#[derive(Clone)]
enum Known {
    Nothing,
    Count(IBig),
    Solutions(Vec<Solution>),
}

/// Takes a target's place, and one of its solutions.
pub(crate) type VisitEach<'a> = &'a mut dyn FnMut(usize, &Solution) -> Flow;

struct Sharing<'a> {
    prepared: &'a Prepared<'a>,
    question: Question,
    /// The windows of the distinct targets, ascending at both ends, and what is known of each.
    windows: Vec<Window>,
    known: Vec<Known>,
    /// Memory left for solutions that wait.
    room: usize,
}

impl Prepared<'_> {
    /// Answers for each target in turn. For [`Question::Weight`] it returns their counts.
    pub fn answer_each(
        &self,
        targets: &[Number],
        question: Question,
        context: &mut Context,
        visit: VisitEach,
    ) -> Result<ControlFlow<(), Vec<IBig>>, Error> {
        let mut distinct: Vec<&Number> = targets.iter().collect();
        distinct.sort();
        distinct.dedup();
        let windows = distinct
            .iter()
            .map(|target| self.problem.window_at(Some(target)));
        let mut sharing = Sharing {
            prepared: self,
            question,
            windows: windows.collect::<Result<_, _>>()?,
            known: vec![Known::Nothing; distinct.len()],
            room: context.settings.memory_limit / 2,
        };
        let (shard, count) = (context.settings.shard, distinct.len());
        let mut own = 0..count;
        if count / TARGETS_PER_SHARD >= shard.count() {
            let cut = |part: usize| count * part / shard.count();
            own = cut(shard.first_unit(0))..cut(shard.first_unit(0) + 1);
            context.settings = context.settings.unsharded();
        }
        let ascends = |pair: &[Window]| {
            pair[0].ends() <= pair[1].ends() && pair[0].ends()[1] <= pair[1].ends()[1]
        };
        let shares = !self.problem.closest
            && context.settings.shard == Shard::WHOLE
            && sharing.windows.windows(2).all(ascends);
        if shares
            && context
                .in_span([0.0, 0.5], |context| sharing.share(own.clone(), context))?
                .is_break()
        {
            return Ok(ControlFlow::Break(()));
        }
        let mut counts = Vec::new();
        let flow = context.in_span([0.5 * f64::from(shares), 1.0], |context| {
            context.in_steps(&vec![1.0; targets.len()], |context, place| {
                let number = distinct.partition_point(|other| *other < &targets[place]);
                let (mut is_stopped, known) = (false, &mut sharing.known[number]);
                let mut pass_on = |solution: &Solution| {
                    is_stopped = visit(place, solution).is_break();
                    if is_stopped || question == Question::Find {
                        ControlFlow::Break(())
                    } else {
                        GO_ON
                    }
                };
                let flow = match known {
                    _ if !own.contains(&number) => ControlFlow::Continue(IBig::ZERO),
                    Known::Count(count) => ControlFlow::Continue(count.clone()),
                    Known::Solutions(solutions) => solutions
                        .iter()
                        .try_for_each(pass_on)
                        .map_continue(|()| IBig::ZERO),
                    Known::Nothing => {
                        self.answer(Some(&targets[place]), question, context, &mut pass_on)?
                    }
                };
                if let (ControlFlow::Continue(count), Question::Weight) = (flow, question) {
                    *known = Known::Count(count.clone());
                    counts.push(count);
                }
                Ok(if is_stopped {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(IBig::ZERO)
                })
            })
        })?;
        Ok(flow.map_continue(|_| counts))
    }

    /// The estimate for one window, in nanoseconds; infinite if it is refused.
    fn estimate(&self, window: &Window, question: Question, context: &Context) -> f64 {
        let (rule, settings) = (self.problem.rule(), &context.settings);
        let values: usize = self.problem.lists().iter().map(|list| list.len()).sum();
        let cost = match &self.sizes {
            Sizes::Equation(coefficients) => (self.equation(coefficients, rule, window))
                .and_then(|equation| work::plan(equation, question, settings))
                .map(|work| work.cost),
            Sizes::Subsets(sizes) => Subsets::new(&self.lists, sizes.clone(), rule, window)
                .and_then(|subsets| {
                    subsets.map_or(Ok(0.0), |subsets| subsets.count_cost(settings))
                }),
        };
        cost.map_or(f64::INFINITY, |cost| {
            cost + 2.0 * PLANNING + 10.0 * values as f64
        })
    }
}

impl Sharing<'_> {
    fn share(&mut self, group: Range<usize>, context: &mut Context) -> Result<Flow, Error> {
        if group.len() < 2 {
            return Ok(GO_ON);
        }
        let (prepared, windows) = (self.prepared, &self.windows[group.clone()]);
        let hull = Window {
            low: windows[0].low.clone(),
            high: windows[windows.len() - 1].high.clone(),
        };
        let each = prepared.estimate(&windows[windows.len() / 2], self.question, context);
        let apart = each * group.len() as f64;
        let together = prepared.estimate(&hull, Question::List, context);
        if self.question == Question::Weight
            && let Some(counts) =
                self.count_all(&hull, group.clone(), apart.min(20.0 * together), context)?
        {
            return Ok(counts);
        }
        if together < apart / 2.0 {
            match self.list_all(&hull, group.clone(), apart / 2.0, context) {
                Ok(true) => return Ok(GO_ON),
                _ if context.monitor.poll().is_break() => return Ok(ControlFlow::Break(())),
                // Whatever refused the wide window may still take the narrow ones.
                _ => self.known[group.clone()].fill(Known::Nothing),
            }
        }
        let gap = |&place: &usize| match (&self.windows[place - 1].high, &self.windows[place].low) {
            (Included(high), Included(low)) => Some(low - high),
            _ => None,
        };
        // Near the middle, so that the groups halve in number too.
        let middle = group.start + group.len().div_ceil(4)..group.end - group.len() / 4;
        let cut = middle.max_by_key(gap).unwrap_or(group.start + 1);
        let share = (cut - group.start) as f64 / group.len() as f64;
        if context
            .in_span([0.0, share], |context| {
                self.share(group.start..cut, context)
            })?
            .is_break()
        {
            return Ok(ControlFlow::Break(()));
        }
        context.in_span([share, 1.0], |context| self.share(cut..group.end, context))
    }

    /// Counts the whole group at once, if some method can within `budget` nanoseconds.
    fn count_all(
        &mut self,
        hull: &Window,
        group: Range<usize>,
        budget: f64,
        context: &mut Context,
    ) -> Result<Option<Flow>, Error> {
        let (prepared, windows) = (self.prepared, &self.windows[group.clone()]);
        // Rounded fractions are precise enough only for the window that they were rounded for.
        if prepared.lists.has_fractions() {
            return Ok(None);
        }
        let counts = match &prepared.sizes {
            Sizes::Equation(coefficients) => {
                let equation = prepared.equation(coefficients, prepared.problem.rule(), hull)?;
                matches!(context.settings.engine, Engine::Auto | Engine::Convolution)
                    .then(|| with_width!(equation.width(), W => work::weigh_windows::<W>(&equation, windows, budget, context)))
            }
            Sizes::Subsets(sizes) => Subsets::new(
                &prepared.lists,
                sizes.clone(),
                prepared.problem.rule(),
                hull,
            )?
            .map(|subsets| subsets.count_each(windows, budget, context)),
        };
        Ok(counts.flatten().map(|counts| {
            for (known, count) in self.known[group].iter_mut().zip(counts?) {
                *known = Known::Count(count);
            }
            GO_ON
        }))
    }

    /// Lists `hull` and hands each solution to its targets. Gives up, with `false`, once that has
    /// taken `budget` nanoseconds or too much memory.
    fn list_all(
        &mut self,
        hull: &Window,
        group: Range<usize>,
        mut budget: f64,
        context: &mut Context,
    ) -> Result<bool, Error> {
        let (prepared, question, mut room) = (self.prepared, self.question, self.room);
        let (windows, known) = (&self.windows[group.clone()], &mut self.known[group]);
        known.fill(match question {
            Question::Weight => Known::Count(IBig::ZERO),
            _ => Known::Solutions(Vec::new()),
        });
        let mut hand_out = |solution: &Solution| {
            let sum = prepared.sum(solution);
            let first =
                windows.partition_point(|window| window.ends()[1].is_some_and(|high| *high < sum));
            budget -= SOLUTION;
            for (_, known) in windows[first..]
                .iter()
                .zip(&mut known[first..])
                .take_while(|(window, _)| window.contains(&sum))
            {
                budget -= SOLUTION / 20.0;
                match known {
                    Known::Count(count) => *count += 1,
                    Known::Solutions(solutions)
                        if question == Question::List || solutions.is_empty() =>
                    {
                        room = room.saturating_sub(
                            SOLUTION_BYTES.0 + SOLUTION_BYTES.1 * solution.values().len(),
                        );
                        solutions.push(solution.clone());
                    }
                    _ => {}
                }
            }
            if budget > 0.0 && room > 0 {
                GO_ON
            } else {
                ControlFlow::Break(())
            }
        };
        let is_done = prepared
            .ask(
                prepared.asking(hull, Question::List),
                context,
                &mut hand_out,
            )?
            .is_continue();
        if is_done {
            self.room = room;
        }
        Ok(is_done)
    }
}
