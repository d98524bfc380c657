//! Lists each quarter's choices with their sums, and solves the four lists as one subproblem.
//!
//! To ask for a fixed number of terms, each sum also carries its number of terms, as a digit above
//! all others.

use super::items::{Items, ValueUses};
use super::quarters::Quarters;
use crate::error::Error;
use crate::number::{Tally, Word};
use crate::parallel::{Consumer, Flow, GO_ON, Scheduler, Shard};
use crate::plan::{self, Approach, Question};
use crate::problem::Width;
use crate::subproblem::{Subproblem, Term};
use crate::work::{Answer, Context, Work, with_width};
use dashu_int::IBig;
use std::ops::ControlFlow;

/// A choice from one quarter: an earlier choice with one more value.
#[derive(Clone, Copy)]
struct Choice {
    parent: u32,
    value: u32,
    uses: u32,
    size: u32,
}

/// A quarter's choices, and which of them make each of its distinct sums.
struct Listed {
    choices: Vec<Choice>,
    by_sum: Vec<u32>,
    starts: Vec<u32>,
}

/// What is wanted of the quarters: any number of terms up to their most, or exactly that many.
pub(super) struct QuarterSearch<'a> {
    pub items: &'a Items,
    pub quarters: &'a Quarters,
    pub window: &'a [IBig; 2],
    pub is_exact_size: bool,
}

impl QuarterSearch<'_> {
    /// Counts, for [`Question::Weight`], or else visits. The empty choice is left out.
    pub fn run(
        &self,
        question: Question,
        context: &mut Context,
        visit: &mut dyn FnMut(&ValueUses) -> Flow,
    ) -> Answer {
        let digit = if self.is_exact_size {
            8 * &self.items.reach + 1
        } else {
            IBig::ZERO
        };
        let reach = 4 * (&self.items.reach + &digit * self.quarters.most);
        with_width!(Width::of(&reach), W => self.run_in::<W>(&digit, question, context, visit))
    }

    fn list<W: Word>(&self, values: &[usize], digit: &IBig) -> (Listed, Term<W>, bool) {
        let (items, narrow) = (self.items, |sum: &IBig| {
            W::from_big(sum).expect("the width holds every sum")
        });
        let mut choices = vec![Choice {
            parent: 0,
            value: 0,
            uses: 0,
            size: 0,
        }];
        let (mut sums, mut weights) = (vec![W::ZERO], vec![Some(1_i64)]);
        for &value in values {
            let earlier = choices.len();
            let mut small_ways = items
                .ways(value)
                .skip(1)
                .map_while(|ways| i64::try_from(ways).ok())
                .fuse();
            for uses in 1..=items.copies(value).min(self.quarters.most) {
                let term = narrow(&((&items.values[value] + digit) * uses));
                let ways = small_ways.next();
                for parent in 0..earlier {
                    let size = choices[parent].size + uses as u32;
                    if size as usize <= self.quarters.most {
                        choices.push(Choice {
                            parent: parent as u32,
                            value: value as u32,
                            uses: uses as u32,
                            size,
                        });
                        sums.push(sums[parent].plus(&term));
                        weights.push(
                            weights[parent]
                                .zip(ways)
                                .and_then(|(weight, ways)| weight.checked_mul(ways)),
                        );
                    }
                }
            }
        }
        let total = weights
            .iter()
            .try_fold(0_i64, |total, weight| total.checked_add((*weight)?));
        let is_weighable = total.is_some_and(|total| total < 1 << 59);
        let mut by_sum: Vec<u32> = (0..choices.len() as u32).collect();
        by_sum.sort_by_key(|&choice| &sums[choice as usize]);
        let (mut starts, mut all_values, mut all_weights) = (vec![0], Vec::new(), Vec::new());
        for equal in by_sum.chunk_by(|&one, &other| sums[one as usize] == sums[other as usize]) {
            starts.push(starts[starts.len() - 1] + equal.len() as u32);
            all_values.push(sums[equal[0] as usize].clone());
            all_weights.push(
                equal
                    .iter()
                    .filter_map(|&choice| weights[choice as usize].filter(|_| is_weighable))
                    .sum(),
            );
        }
        let term = Term {
            live: 0..all_values.len(),
            all_values: all_values.into(),
            all_weights: all_weights.into(),
            is_linked: false,
            copies: None,
        };
        (
            Listed {
                choices,
                by_sum,
                starts,
            },
            term,
            is_weighable,
        )
    }

    fn run_in<W: Word>(
        &self,
        digit: &IBig,
        question: Question,
        context: &mut Context,
        visit: &mut dyn FnMut(&ValueUses) -> Flow,
    ) -> Answer {
        let (mut listed, mut terms, mut is_weighable) = (Vec::new(), Vec::new(), true);
        for values in &self.quarters.values {
            let (quarter, term, fits) = self.list::<W>(values, digit);
            listed.push(quarter);
            terms.push(term);
            is_weighable &= fits;
        }
        let [low, high] = (self.window.each_ref())
            .map(|end| W::from_big(&(end + digit * self.quarters.most)).expect("it was clamped"));
        let has_empty = low <= W::ZERO && W::ZERO <= high;
        let Some(subproblem) = (Subproblem { terms, low, high }).trimmed() else {
            return Ok(ControlFlow::Continue(IBig::ZERO));
        };
        let question = if question == Question::Weight && !is_weighable {
            Question::Count
        } else {
            question
        };
        let (mut settings, shard) = (context.settings.clone(), context.settings.shard);
        let own_bytes = self.quarters.bytes(self.items) as usize / 2;
        settings.memory_limit = settings.memory_limit.saturating_sub(own_bytes);
        let wanted = |approach| shard == Shard::WHOLE || matches!(approach, Approach::Meeting(_));
        let plan =
            plan::choose_among(&subproblem, question, &settings, &wanted).map_err(|error| {
                match error {
                    Error::MemoryLimit { limit, least, job } => Error::MemoryLimit {
                        limit: limit + own_bytes,
                        least: least + own_bytes,
                        job,
                    },
                    error => error,
                }
            })?;
        let reason = format!("the choices of four quarters are {}", plan.reason);
        Work::check(
            plan.overhead / shard.count() as f64,
            &plan::describe(&subproblem, Some(&plan.method)),
        )?;
        context.record(
            "quarters",
            &reason,
            plan.overhead / shard.count() as f64 + self.quarters.cost(),
        );
        context.stats.integer_type = W::NAME;
        let ways_of = |value: usize| -> Vec<IBig> {
            let most = self.items.copies(value).min(self.quarters.most);
            self.items.ways(value).take(most + 1).collect()
        };
        let ways: Vec<_> = (0..self.items.values.len())
            .filter(|_| question == Question::Count)
            .map(ways_of)
            .collect();
        let count = |tuple: &[u32], tally: &mut Tally| {
            let _ = self.expand(&listed, tuple, &mut Vec::new(), &mut |uses| {
                tally.add_big(
                    uses.iter()
                        .map(|&(value, uses)| &ways[value][uses])
                        .product(),
                );
                GO_ON
            });
        };
        let consumer = match question {
            Question::Weight | Question::Count => Consumer::Tally(&count),
            _ => Consumer::Stream {
                keep: &|_| true,
                visit: &mut |tuple| self.expand(&listed, tuple, &mut Vec::new(), visit),
            },
        };
        let work = |scheduler: &mut Scheduler| {
            if question != Question::Weight {
                plan.method
                    .enumerate(&subproblem, &|_| true, settings.backend, scheduler)?;
                return ControlFlow::Continue(std::mem::take(&mut scheduler.totals.tally).total());
            }
            let owns_empty = has_empty
                && (shard == Shard::WHOLE || plan.method.gives_to(shard, &subproblem, &W::ZERO));
            plan.method
                .weigh(&subproblem, settings.backend, scheduler)
                .map_continue(|weight| weight - u8::from(owns_empty))
        };
        Ok(context.schedule(plan.cost, shard, consumer, work))
    }

    /// Visits each way to make the sums of `tuple`, with the values already in `uses`.
    fn expand(
        &self,
        listed: &[Listed],
        tuple: &[u32],
        uses: &mut Vec<(usize, usize)>,
        visit: &mut dyn FnMut(&ValueUses) -> Flow,
    ) -> Flow {
        let Some((quarter, later)) = listed.split_first() else {
            let mut ascending = uses.clone();
            ascending.sort_unstable();
            return if uses.is_empty() {
                GO_ON
            } else {
                visit(&ascending)
            };
        };
        let (sum, earlier) = (tuple[0] as usize, uses.len());
        for &first in
            &quarter.by_sum[quarter.starts[sum] as usize..quarter.starts[sum + 1] as usize]
        {
            let chain = std::iter::successors(Some(quarter.choices[first as usize]), |choice| {
                Some(quarter.choices[choice.parent as usize])
            });
            uses.extend(
                chain
                    .take_while(|choice| choice.uses > 0)
                    .map(|choice| (choice.value as usize, choice.uses as usize)),
            );
            self.expand(later, &tuple[1..], uses, visit)?;
            uses.truncate(earlier);
        }
        GO_ON
    }
}
