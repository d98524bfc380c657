//! Many targets at once.
//!
//! Targets that lie close together may share one search: the window from the first to the last is listed
//! once, and each solution goes to the targets that its sum serves. They do so only if that is estimated
//! to beat asking them one by one, for as many solutions as are wanted of each. If not, the group is
//! halved at its widest gap. Where every target has many solutions, one product or table counts them all.

use super::answers::Answers;
use crate::parallel::{Flow, GO_ON};
use crate::plan::constants::{DEALT_VALUE, PLANNING, SOLUTION};
use crate::plan::{self, Question, Request};
use crate::problem::Window;
use crate::run::{self, Context, Outcome, Stop, go_on};
use crate::shard::Shard;
use crate::task::{Choice, Task, Use};
use dashu_int::IBig;
use dashu_ratio::RBig;

/// A shared search must promise to take at most this part of the time, and is given up after as much.
const CLEAR_GAIN: f64 = 0.5;
/// Pricing a range for a group takes about as long as dealing its values so often. Quicker searches go one by one.
const DEALINGS: f64 = 16.0;
/// A list's first target is asked alone, and each next batch is so many times as long. So a list that is
/// not read to its end costs little more than what was read.
const BATCH_GROWTH: usize = 16;

/// What is known of one target after the shared searches.
#[derive(Clone)]
enum Known {
    Nothing,
    /// Another shard answers it.
    Elsewhere,
    Count(IBig),
    Choices(Vec<Vec<Use>>),
}

pub(super) struct Targets<'a> {
    answers: &'a Answers,
    /// This machine's shard of each target that it answers.
    shard: Shard,
    known: Vec<Known>,
    /// Memory left for choices that wait for their target's turn.
    room: usize,
}

impl<'a> Targets<'a> {
    pub fn new(answers: &'a Answers, shard: Shard, context: &Context) -> Self {
        let (given, shard) = shard.of_targets(answers.targets.len());
        let mut known = vec![Known::Elsewhere; answers.targets.len()];
        known[given].fill(Known::Nothing);
        Targets {
            answers,
            shard,
            known,
            room: context.machine.memory_limit / 2,
        }
    }

    /// The count for each of the targets `asked`.
    pub fn count(&mut self, asked: &[usize], context: &mut Context) -> Outcome<Vec<IBig>> {
        self.answer_together(asked, context)?;
        let mut counts = Vec::new();
        context.in_steps(vec![1.0; asked.len()], |context, place| {
            let target = asked[place];
            let count = match &self.known[target] {
                Known::Elsewhere => IBig::ZERO,
                Known::Count(count) => count.clone(),
                _ => self.answers.count(target, self.shard, context)?,
            };
            self.known[target] = Known::Count(count.clone());
            counts.push(count);
            Ok(())
        })?;
        Ok(counts)
    }

    /// Visits the choices of each of the targets `asked` in turn, with its place; or if `finds`, only its first.
    pub fn visit(
        &mut self,
        asked: &[usize],
        finds: bool,
        context: &mut Context,
        visitor: &mut dyn FnMut(usize, &Choice) -> Flow,
    ) -> Outcome {
        let (answers, shard) = (self.answers, self.shard);
        let question = if finds { Question::ONE } else { Question::ALL };
        let mut batch_end = 0;
        context.in_steps(vec![1.0; asked.len()], |context, place| {
            if place == batch_end {
                let least = if finds { asked.len() } else { 1 };
                batch_end = asked.len().min(least + BATCH_GROWTH * place);
                self.answer_together(&asked[place..batch_end], &mut context.asking(question))?;
            }
            let mut is_found = false;
            let mut pass_on = |choice: &Choice| {
                visitor(place, choice)?;
                is_found = finds;
                if finds { Flow::Break(()) } else { GO_ON }
            };
            let outcome = match &self.known[asked[place]] {
                Known::Elsewhere => Ok(()),
                Known::Choices(all) => go_on(all.iter().try_for_each(|choice| pass_on(choice))),
                _ => answers.visit(asked[place], shard, context, &mut pass_on),
            };
            if is_found { Ok(()) } else { outcome }
        })
    }

    /// Answers those of the `batch` that gain from sharing a search.
    fn answer_together(&mut self, batch: &[usize], context: &mut Context) -> Outcome {
        let is_open = |target: &usize| matches!(self.known[*target], Known::Nothing);
        let mut group: Vec<usize> = batch.iter().copied().filter(is_open).collect();
        group.sort_unstable();
        group.dedup();
        // With a tolerance of more than the target itself, a larger target can have a lower window.
        let windows = &self.answers.windows;
        let ascend = (0..2).all(|end| group.is_sorted_by_key(|&one| windows[one].ends()[end]));
        if self.answers.seeks_closest || self.shard != Shard::WHOLE || !ascend {
            return Ok(());
        }
        let unseen = context.progress.part(0.0..0.0);
        self.answer_group(&group, &mut context.covering(unseen))
    }

    /// The time for one window and this request; infinite if it is refused.
    fn estimate(&self, window: &Window, request: Request) -> f64 {
        let Some(task) = self.answers.prepared.task(window) else {
            return 0.0;
        };
        let plan = plan::plan_whole(&task, request);
        2.0 * PLANNING + plan.map_or(f64::INFINITY, |plan| plan.estimate.time(request))
    }

    fn answer_group(&mut self, group: &[usize], context: &mut Context) -> Outcome {
        let [first, .., last] = *group else {
            return Ok(());
        };
        let (prepared, windows) = (&self.answers.prepared, &self.answers.windows);
        let hull = Window {
            low: windows[first].low.clone(),
            high: windows[last].high.clone(),
        };
        let Some(task) = prepared.task(&hull) else {
            return Ok(());
        };
        let request = context.request;
        let samples =
            [first, group[group.len() / 2]].map(|target| self.estimate(&windows[target], request));
        let budget = CLEAR_GAIN * samples[0].midpoint(samples[1]) * group.len() as f64;
        if matches!(task, Task::Subsets(_))
            && !request.question.is_count()
            && budget < DEALINGS * DEALT_VALUE * task.values() as f64
        {
            return Ok(());
        }
        // A plan that is out of reach is not priced to its end, so this one takes no longer than it is worth.
        let mut listing = request.asking(Question::ALL);
        listing.options.longest_job = listing.options.longest_job.min(budget);
        // No search for several targets is quicker than the whole list of one, in this group or its halves.
        if !request.question.is_count() && self.estimate(&windows[first], listing).is_infinite() {
            return Ok(());
        }
        let together = self.estimate(&hull, listing);
        if request.question.is_count()
            && let Some(plan) = plan::count_together(&task, group.len(), request)
            && plan.estimate.total() < budget.min(together)
        {
            let in_integers = |&target: &usize| prepared.in_integers(&windows[target]);
            let sums = Vec::from_iter(group.iter().map(in_integers));
            for (&target, count) in group.iter().zip(run::count_each(&plan, &sums, context)?) {
                self.known[target] = Known::Count(count);
            }
            return Ok(());
        }
        if together < budget && self.list_all(&task, group, budget, context)? {
            return Ok(());
        }
        let gap = |&place: &usize| {
            Some(windows[group[place]].ends()[0]? - windows[group[place - 1]].ends()[1]?)
        };
        // Near the middle, so that the groups halve in number too.
        let middle = group.len().div_ceil(4)..group.len() - group.len() / 4;
        let (lower, upper) = group.split_at(middle.max_by_key(gap).unwrap_or(1));
        self.answer_group(lower, context)?;
        self.answer_group(upper, context)
    }

    /// Lists `task` and hands each choice to its targets. Gives up, with `false`, once that has taken
    /// `budget` nanoseconds or too much memory.
    fn list_all(
        &mut self,
        task: &Task,
        group: &[usize],
        mut budget: f64,
        context: &mut Context,
    ) -> Outcome<bool> {
        let (prepared, windows) = (&self.answers.prepared, &self.answers.windows);
        let question = context.request.question;
        let mut known = vec![Known::Choices(Vec::new()); group.len()];
        if question.is_count() {
            known.fill(Known::Count(IBig::ZERO));
        }
        let mut room = self.room;
        let mut satisfied = 0;
        let mut hand_out = |choice: &Choice| {
            let sum = prepared.sum(choice);
            let is_below = |high: Option<&RBig>| high.is_some_and(|high| *high < sum);
            let first = group.partition_point(|&target| is_below(windows[target].ends()[1]));
            let is_served = |&place: &usize| windows[group[place]].contains(&sum);
            budget -= SOLUTION;
            for place in (first..group.len()).take_while(is_served) {
                budget -= SOLUTION / 20.0;
                match &mut known[place] {
                    Known::Count(count) => *count += prepared.ways(choice),
                    Known::Choices(choices) if (choices.len() as f64) < question.wanted() => {
                        room = room.saturating_sub(size_of_val(choice) + 2 * size_of::<Vec<Use>>());
                        choices.push(choice.to_vec());
                        satisfied += usize::from(choices.len() as f64 == question.wanted());
                    }
                    _ => {}
                }
            }
            let goes_on = budget > 0.0 && room > 0 && satisfied < group.len();
            if goes_on { GO_ON } else { Flow::Break(()) }
        };
        let mut listing = context.asking(Question::ALL);
        listing.takes_any_order = false;
        match run::search(task, &mut listing, &mut hand_out) {
            // Whatever refused the wide window may still take the narrow ones.
            Err(Stop::Refused(_)) => return Ok(false),
            Err(Stop::Ended) if satisfied < group.len() => return context.poll().map(|()| false),
            _ => {}
        }
        self.room = room;
        for (&target, known) in group.iter().zip(known) {
            self.known[target] = known;
        }
        Ok(true)
    }
}
