//! One run, in one integer type: plans the joins of an equation and has them worked off.
//!
//! Shards divide an engine's units, and then count by enumerating, so that each shard's count is the
//! length of its list. Where counting must not enumerate (convolution, a wide tolerance, a
//! zero coefficient) they divide the values of the first term instead: the anchors.

use crate::error::Error;
use crate::join::{Join, extremes};
use crate::number::{Tally, Word};
use crate::plan::{self, Plan, Question};
use crate::problem::{Case, Equation, cases};
use crate::run::{Consumer, Flow, GO_ON, Monitor, Runner, Shard};
use crate::settings::Settings;
use crate::stats::Stats;
use dashu_int::IBig;
use std::ops::{ControlFlow, Range};

/// `find` looks in small parts of the lists first, for at most this part of the whole job's cost.
const PROBE_SHARE: f64 = 1.0 / 64.0;
/// Nor for longer than this many nanoseconds at a time, so that a refusal still comes at once.
const LONGEST_PROBE: f64 = 2e8;

pub(crate) struct Run<'a> {
    pub equation: &'a Equation<'a>,
    pub settings: &'a Settings,
    pub monitor: &'a Monitor,
    pub stats: &'a mut Stats,
}

/// This shard's part of the work.
enum Share<W> {
    Nothing,
    /// Its units of the whole join's plan.
    Units(Join<W>, Plan<W>),
    /// All units of the solutions with these anchors, or with any.
    Anchors(Option<Range<usize>>),
}

impl Run<'_> {
    pub fn count<W: Word>(&mut self) -> Result<IBig, Error> {
        let equation = self.equation;
        let (join, plan, shard) = match self.share::<W>()? {
            Share::Nothing => return Ok(IBig::ZERO),
            Share::Units(join, plan) => (join, plan, self.settings.shard),
            Share::Anchors(anchors) => {
                if let Some((cases, orders)) = cases::<W>(equation, anchors.clone()) {
                    return Ok(self.weigh(&cases)? / orders);
                }
                // So many partitions take different coefficients, so the join has a term.
                let Some(join) = self.anchored_join::<W>(anchors) else {
                    return Ok(IBig::ZERO);
                };
                let plan = plan::choose(&join, Question::List, self.settings)?;
                (join, plan, Shard::WHOLE)
            }
        };
        let weigh = |tuple: &[u32], tally: &mut Tally| {
            if equation.admits(tuple) {
                let _ = equation.complete(&mut tuple.to_vec(), &mut |tuple| {
                    tally.add_big(equation.weight(tuple));
                    GO_ON
                });
            }
        };
        match self.enumerate(&join, &plan, shard, Consumer::Tally(&weigh))? {
            ControlFlow::Continue(count) => Ok(count),
            ControlFlow::Break(()) => Err(Error::Cancelled),
        }
    }

    /// Visits every full, admitted tuple, until `visit` or a cancellation breaks.
    pub fn tuples<W: Word>(
        &mut self,
        question: Question,
        mut visit: &mut dyn FnMut(&[u32]) -> Flow,
    ) -> Result<Flow, Error> {
        let equation = self.equation;
        let mut buffer = Vec::new();
        let mut complete = |tuple: &[u32]| {
            tuple.clone_into(&mut buffer);
            equation.complete(&mut buffer, &mut visit)
        };
        let (join, plan, shard) = match self.share::<W>()? {
            Share::Nothing => return Ok(GO_ON),
            Share::Units(join, plan) => (join, plan, self.settings.shard),
            Share::Anchors(anchors) => {
                let Some(join) = self.anchored_join::<W>(anchors) else {
                    return Ok(GO_ON);
                };
                if join.terms.is_empty() {
                    return Ok(complete(&[]));
                }
                let plan = plan::choose(&join, question, self.settings)?;
                if question == Question::Find
                    && self.probe(&join, plan.cost, &mut complete)?.is_break()
                {
                    return Ok(Flow::Break(()));
                }
                (join, plan, Shard::WHOLE)
            }
        };
        self.stream(&join, &plan, shard, &mut complete)
    }

    fn share<W: Word>(&self) -> Result<Share<W>, Error> {
        let shard = self.settings.shard;
        if shard == Shard::WHOLE {
            return Ok(Share::Anchors(None));
        }
        let Some(join) = self.equation.join::<W>().trimmed() else {
            return Ok(Share::Nothing);
        };
        if join.terms.is_empty() {
            return Ok(if shard.first_unit(0) == 0 {
                Share::Anchors(None)
            } else {
                Share::Nothing
            });
        }
        // The same plan whatever the question, so that counts and lists agree.
        let plan = plan::choose(&join, Question::Count, self.settings)?;
        if plan.can_enumerate && !self.equation.has_idle_terms() {
            return Ok(Share::Units(join, plan));
        }
        let (class, others) = join.terms.split_at(self.equation.first_class_size());
        let room = join.high.minus(&extremes(others).0);
        let can_be_least = |value: &W| class.iter().fold(W::ZERO, |sum, _| sum.plus(value)) <= room;
        let first = class[0].live.start;
        Ok(Share::Anchors(Some(shard.part_of(
            first..first + class[0].values().partition_point(can_be_least),
        ))))
    }

    fn anchored_join<W: Word>(&self, anchors: Option<Range<usize>>) -> Option<Join<W>> {
        let mut join = self.equation.join();
        if let Some(anchors) = anchors {
            join.terms[0].live = anchors;
        }
        join.trimmed()
    }

    fn runner<'r>(&self, shard: Shard, consumer: Consumer<'r>) -> Runner<'r> {
        Runner::new(
            self.settings.threads.unwrap_or(1),
            shard,
            self.monitor.clone(),
            consumer,
        )
    }

    fn record<W>(&mut self, plan: &Plan<W>) {
        self.stats.engine = plan.engine.name();
        self.stats.reason.clone_from(&plan.reason);
        self.stats.table = plan
            .table
            .map(|table| (table.box_size(), table.segment_size()));
    }

    /// The named engine does the main cases. The corrections are smaller, and left to the planner.
    fn weigh<W: Word>(&mut self, cases: &[Case<W>]) -> Result<IBig, Error> {
        let (constants, cases): (Vec<_>, Vec<_>) =
            cases.iter().partition(|case| case.join.terms.is_empty());
        let automatic = self.settings.automatic();
        let plan = |case: &&Case<W>| {
            plan::choose(
                &case.join,
                Question::Weight,
                if case.is_main {
                    self.settings
                } else {
                    &automatic
                },
            )
        };
        let plans: Vec<Plan<W>> = cases.iter().map(plan).collect::<Result<_, _>>()?;
        let costs: Vec<f64> = plans.iter().map(|plan| plan.cost).collect();
        // Main cases first, so that a refusal gives their size.
        let mut planned: Vec<(&Case<W>, &Plan<W>)> = cases.iter().copied().zip(&plans).collect();
        planned.sort_by_key(|(case, _)| !case.is_main);
        let whole_cost = costs.iter().sum();
        for (case, plan) in &planned {
            plan::check_feasible(&case.join, &plan.method, whole_cost)?;
        }
        if let Some((_, plan)) = planned.first() {
            self.record(plan);
        }
        let mut total: IBig = constants.iter().map(|case| &case.multiplier).sum();
        let mut runner = self.runner(Shard::WHOLE, Consumer::Tally(&|_, _| ()));
        let flow = runner.in_steps(&costs, |runner, index| {
            total += &cases[index].multiplier
                * plans[index]
                    .method
                    .weigh(&cases[index].join, self.settings.isa, runner)?;
            GO_ON
        });
        self.stats.counters += runner.totals.counters;
        if flow.is_break() {
            Err(Error::Cancelled)
        } else {
            Ok(total)
        }
    }

    fn enumerate<W: Word>(
        &mut self,
        join: &Join<W>,
        plan: &Plan<W>,
        shard: Shard,
        consumer: Consumer,
    ) -> Result<ControlFlow<(), IBig>, Error> {
        plan::check_feasible(join, &plan.method, plan.overhead / shard.count() as f64)?;
        self.record(plan);
        let equation = self.equation;
        let mut runner = self.runner(shard, consumer);
        let flow = plan.method.enumerate(
            join,
            &|prefix| equation.admits_last(prefix),
            self.settings.isa,
            &mut runner,
        );
        self.stats.counters += runner.totals.counters;
        Ok(flow.map_continue(|()| runner.totals.tally.total()))
    }

    fn stream<W: Word>(
        &mut self,
        join: &Join<W>,
        plan: &Plan<W>,
        shard: Shard,
        visit: &mut dyn FnMut(&[u32]) -> Flow,
    ) -> Result<Flow, Error> {
        let equation = self.equation;
        let consumer = Consumer::Stream {
            keep: &|tuple| equation.admits(tuple),
            visit,
        };
        Ok(self
            .enumerate(join, plan, shard, consumer)?
            .map_continue(drop))
    }

    /// Searches the join's central parts: where solutions are many, a small one has some.
    fn probe<W: Word>(
        &mut self,
        join: &Join<W>,
        whole_cost: f64,
        visit: &mut dyn FnMut(&[u32]) -> Flow,
    ) -> Result<Flow, Error> {
        for part in join.central_parts() {
            let plan = plan::choose(&part, Question::Find, self.settings).ok();
            let Some(plan) =
                plan.filter(|plan| plan.cost <= (whole_cost * PROBE_SHARE).min(LONGEST_PROBE))
            else {
                break;
            };
            if self.stream(&part, &plan, Shard::WHOLE, visit)?.is_break() {
                return Ok(Flow::Break(()));
            }
            self.monitor.start();
        }
        Ok(GO_ON)
    }
}
