//! Answers a question for many targets at once.
//!
//! Before any target is asked by itself, the `ways` to share the work are estimated, and `sharing` runs the
//! best. The targets that are still *open*, which means unanswered, are then asked one by one.
//!
//! A *choice* is the values of a solution, without their positions in the lists. A *shard* is one machine's
//! part of the work.

mod groups;
mod known;
mod sharing;
mod ways;

use super::answers::Answers;
use crate::parallel::{Flow, GO_ON};
use crate::plan::{Question, constants::SHARED_TARGET};
use crate::run::{Context, Outcome, go_on};
use crate::shard::Shard;
use crate::task::Choice;
use dashu_int::IBig;
use known::Known;
use sharing::Sharing;
use std::time::Duration;

/// When solutions are listed, the first target is asked alone, and each next batch of targets is this many
/// times as long. So a list that is not read to its end costs little more than what was read.
const BATCH_GROWTH: usize = 16;
/// An estimate plans at most so many targets one by one.
const SAMPLED_TARGETS: usize = 8;

pub(super) struct Targets<'a> {
    answers: &'a Answers<'a>,
    /// This machine's shard of each target that it answers.
    shard: Shard,
    known: Vec<Known>,
    /// Memory left for choices that wait for their target's turn.
    room: usize,
    /// No target that is still open has a solution with fewer terms.
    least_size: u128,
}

impl<'a> Targets<'a> {
    pub fn new(answers: &'a Answers, shard: Shard, context: &Context) -> Self {
        let (given, shard) = shard.of_targets(answers.targets.len());
        let mut known = vec![Known::none(context.request.question); answers.targets.len()];
        known[given].fill(Known::Nothing);
        Targets {
            answers,
            shard,
            known,
            room: context.machine.memory_limit / 2,
            least_size: 0,
        }
    }

    /// The count for each target, in the order in which they were asked.
    pub fn count(&mut self, context: &mut Context) -> Outcome<Vec<IBig>> {
        let asked = &self.answers.asked;
        if context.is_dry {
            return self
                .estimate(context)
                .map(|()| vec![IBig::ZERO; asked.len()]);
        }
        self.share(asked, context)?;
        let is_open = |target: &usize| self.known[*target].is_open();
        let open = Vec::from_iter((0..self.known.len()).filter(is_open));
        context.in_steps(vec![1.0; open.len()], |context, place| {
            let count = self.answers.count(open[place], self.shard, context)?;
            self.known[open[place]] = Known::Count(count);
            Ok(())
        })?;
        Ok(Vec::from_iter(
            asked.iter().map(|&target| self.known[target].count()),
        ))
    }

    /// Visits each target's choices in turn, with the target's index among those asked. If `finds` is set, only
    /// the first choice of each target is visited.
    pub fn visit(
        &mut self,
        finds: bool,
        context: &mut Context,
        visitor: &mut dyn FnMut(usize, &Choice) -> Flow,
    ) -> Outcome {
        if context.is_dry {
            return self.estimate(context);
        }
        let asked = &self.answers.asked;
        let mut buffer = Vec::new();
        let mut batch_end = 0;
        if finds {
            self.share(asked, context)?;
            batch_end = asked.len();
        }
        for (place, &target) in asked.iter().enumerate() {
            let part = |context: &Context, places: usize| {
                let [start, end] =
                    [place, place + places].map(|done| done as f64 / asked.len() as f64);
                context.progress.part(start..end)
            };
            if place == batch_end {
                batch_end = asked.len().min(1 + BATCH_GROWTH * place);
                let batch = &asked[place..batch_end];
                let mut context = context.covering(part(context, batch.len()));
                self.share(batch, &mut context.asking(Question::ALL))?;
            }
            if !self.known[target].is_open() {
                go_on(self.known[target].visit(&mut buffer, &mut |choice| visitor(place, choice)))?;
                continue;
            }
            let mut is_found = false;
            let mut pass_on = |choice: &Choice| {
                visitor(place, choice)?;
                is_found = finds;
                if finds { Flow::Break(()) } else { GO_ON }
            };
            let context = &mut context.covering(part(context, 1));
            let outcome =
                self.answers
                    .visit(target, self.least_size, self.shard, context, &mut pass_on);
            if !is_found {
                outcome?;
            }
            go_on(context.progress.reach(1.0))?;
        }
        Ok(())
    }

    /// Adds the estimated time to the statistics, for a run that only plans. Planning every target that is
    /// asked by itself could take long, so a sample stands for those targets.
    fn estimate(&mut self, context: &mut Context) -> Outcome {
        self.share(&self.answers.asked, context)?;
        let open =
            Vec::from_iter((0..self.known.len()).filter(|&target| self.known[target].is_open()));
        let sample = open.iter().step_by(open.len() / SAMPLED_TARGETS + 1);
        let (shared, each) = (
            std::mem::take(&mut context.stats.estimate),
            open.len() as f64 / sample.len().max(1) as f64,
        );
        for &target in sample {
            match context.request.question.is_count() {
                true => drop(self.answers.count(target, self.shard, context)?),
                false => {
                    self.answers
                        .visit(target, self.least_size, self.shard, context, &mut |_| GO_ON)?
                }
            }
        }
        let seconds = shared.as_secs_f64() + each * context.stats.estimate.as_secs_f64();
        context.stats.estimate = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        Ok(())
    }

    /// Answers those targets of the `batch` that gain from sharing their work.
    fn share(&mut self, batch: &[usize], context: &mut Context) -> Outcome {
        if batch.len() < 2 || self.answers.problem.closest || self.shard != Shard::WHOLE {
            return Ok(());
        }
        let mut targets = batch.to_vec();
        targets.retain(|&target| self.known[target].is_open());
        if !targets.is_sorted() {
            radsort::sort(&mut targets);
        }
        targets.dedup();
        let mut sharing = Sharing {
            prepared: &self.answers.prepared,
            known: &mut self.known,
            room: &mut self.room,
        };
        let windows = targets
            .into_iter()
            .map(|target| (target, self.answers.window(target)));
        context.stats.estimate +=
            Duration::from_nanos((SHARED_TARGET * windows.len() as f64) as u64);
        self.least_size = sharing.answer(windows, context)?;
        // The targets that are left start the progress anew.
        if batch.iter().any(|&target| self.known[target].is_open()) {
            context.progress.restart();
        }
        Ok(())
    }
}
