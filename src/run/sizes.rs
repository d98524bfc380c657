//! Visits the solutions of a range of sizes, from fewer terms to more.
//!
//! Sizes are searched one by one, since the first may have all that is wanted. Once that has cost a fair
//! part of one pass over all sizes, the pass is taken. Before a long wait, the search looks for a solution
//! of a larger size: to hand on if any order will do, and otherwise to tell the user of.

use super::context::{Context, Outcome, Stop, go_on};
use super::parts;
use super::samples::Samples;
use super::search::{Search, Step};
use super::visit::visit as visit_plan;
use crate::error::Error;
use crate::method::subsets::by_sum;
use crate::parallel::{Flow, GO_ON};
use crate::plan::constants::{AT_ONCE, BEARABLE, SIZE_PROOF, UNNOTICED};
use crate::plan::sizes::{
    MOST_SIZES, favoured_pass, one_by_one, one_pass, too_many_sizes, too_short_for_a_pass,
    with_size,
};
use crate::plan::{Estimate, Plan, Question, Route, in_words};
use crate::problem::{Choice, ChoiceVisitor, Subsets, Task, Use};
use crate::sorting::PlainSort;
use once_cell::unsync::OnceCell;

/// Sizes are searched one by one for at most this part of the pass's time.
const PATIENCE: f64 = 1.0 / 12.0;
/// A pass is put off if a sample of its parts shows that it takes this many times its estimate.
const MISJUDGED: f64 = 4.0;
/// Samples of larger sizes get this part of the time that the search itself has taken and is about to.
const SAMPLE_SHARE: f64 = 1.0 / 8.0;
/// The part of the memory limit that solutions may take while they wait for their size's turn.
const WAITING_SHARE: usize = 8;

fn size_of(choice: &Choice) -> u128 {
    choice.iter().map(|own| own.times).sum()
}

struct Driver<'a> {
    subsets: &'a Subsets,
    /// The size in hand. All smaller ones are done.
    size: u128,
    /// The pass, until it has been taken or found not to pay. It is planned when a step first takes long.
    pass: OnceCell<Option<Plan>>,
    samples: Option<Samples>,
    /// For a whole list, why it cannot be finished, once that has been asked.
    refusal: Option<Result<(), Error>>,
    /// Estimated time that the sizes so far have taken, and that since the last solution.
    spent: f64,
    idle: f64,
    has_solution: bool,
    /// The terms of a solution of a larger size, once that has been looked for.
    in_hand: Option<Option<u128>>,
}

pub(super) fn visit(subsets: &Subsets, context: &mut Context, visitor: ChoiceVisitor) -> Outcome {
    let mut driver = Driver {
        subsets,
        size: *subsets.sizes.start(),
        pass: OnceCell::new(),
        samples: None,
        refusal: None,
        spent: 0.0,
        idle: 0.0,
        has_solution: false,
        in_hand: None,
    };
    while driver.size <= *subsets.sizes.end() {
        driver.size = driver
            .do_size(context, visitor)
            .map_err(|stop| driver.explain(stop))?;
    }
    Ok(())
}

impl Driver<'_> {
    /// Returns the next size that is left to do.
    fn do_size(&mut self, context: &mut Context, visitor: ChoiceVisitor) -> Outcome<u128> {
        context.poll()?;
        if self.size - self.subsets.sizes.start() > MOST_SIZES {
            too_many_sizes(self.subsets).check(context.request)?;
        }
        let Some(selection) = self.subsets.of_size(self.size) else {
            self.spent += SIZE_PROOF;
            return Ok(self.size + 1);
        };
        let mut search = Search::new(Task::Selection(selection), context)?;
        let mut has_own_solution = false;
        while let Some(step) = search.next_step(context)? {
            let is_refused = step.is_whole() && step.plan.check(context.request).is_err();
            let wait = if is_refused {
                f64::INFINITY
            } else {
                step.wait()
            };
            let pass = (!has_own_solution)
                .then(|| self.take_pass(self.spent + search.spent + wait, context));
            let pass = pass.transpose()?.flatten();
            let wait = pass
                .as_ref()
                .map_or(wait, |pass| pass.estimate.time_for(1.0));
            self.before_waiting(
                wait,
                &search,
                pass.as_ref().unwrap_or(&step.plan),
                context,
                visitor,
            )?;
            context.progress.restart();
            if let Some(pass) = pass {
                return self.run_pass(&pass, context, visitor);
            }
            has_own_solution |= self.run_step(&mut search, step, context, visitor)?;
        }
        self.spent += search.spent;
        self.idle += search.idle;
        Ok(self.size + 1)
    }

    fn run_step(
        &mut self,
        search: &mut Search,
        step: Step,
        context: &mut Context,
        visitor: ChoiceVisitor,
    ) -> Outcome<bool> {
        let is_fruitful = search.run(step, context, visitor)?;
        if is_fruitful {
            self.has_solution = true;
            self.idle = 0.0;
        }
        Ok(is_fruitful)
    }

    /// The pass, if the sizes would have taken `time` by the next step's end, and it is now better.
    fn take_pass(&mut self, time: f64, context: &Context) -> Outcome<Option<Plan>> {
        let request = context.request.asking(Question::ALL);
        if self.pass.get().is_none()
            && let Some(pass) = favoured_pass(self.subsets, request)
        {
            self.pass = OnceCell::with_value(None);
            return Ok(Some(pass));
        } else if time < too_short_for_a_pass(self.subsets) {
            return Ok(None);
        }
        self.pass.get_or_init(|| one_pass(self.subsets, request));
        let is_due = |pass: &mut Plan| time > PATIENCE * pass.estimate.total();
        let Some(mut pass) = self.pass.get_mut().and_then(|pass| pass.take_if(is_due)) else {
            return Ok(None);
        };
        // The fewest terms are of no use once a solution is known.
        if self.has_solution && matches!(pass.how, Route::SumTable(..)) {
            return Ok(None);
        }
        if let Route::Parts(_, flips, dealing) = &pass.how
            && dealing.parts.len() > 2
        {
            let sampled =
                parts::sampled_estimate(flips, dealing, context).unwrap_or(Estimate::IMPOSSIBLE);
            if sampled.total() > MISJUDGED * pass.estimate.total() {
                pass.estimate.search = sampled.total();
                self.pass = OnceCell::with_value(Some(pass));
                return Ok(None);
            }
        }
        let rest = one_by_one(
            &self.subsets.starting_at(self.size),
            request,
            pass.estimate.total(),
        )?;
        Ok(rest
            .is_none_or(|rest| !rest.estimate.is_in_reach(request))
            .then_some(pass))
    }

    /// Does what is due before the `next` plan makes the user `wait` for a solution.
    fn before_waiting(
        &mut self,
        wait: f64,
        search: &Search,
        next: &Plan,
        context: &mut Context,
        visitor: ChoiceVisitor,
    ) -> Outcome {
        let idle = self.idle + search.idle + wait;
        if context.takes_any_order {
            return self.advance_samples(SAMPLE_SHARE * idle, context, visitor);
        }
        if idle <= AT_ONCE {
            return Ok(());
        }
        if context.request.question == Question::ONE && self.in_hand.is_none() {
            self.look_ahead(wait, context)?;
        }
        let is_promising = wait <= BEARABLE && next.estimate.solutions >= 1.0;
        if context.request.question == Question::ALL
            && !is_promising
            && !matches!(next.how, Route::Parts(Task::Subsets(_), ..))
        {
            let rest = || {
                one_by_one(
                    &self.subsets.starting_at(self.size),
                    context.request,
                    f64::INFINITY,
                )
            };
            let check = || rest()?.map_or(Ok(()), |rest| rest.check(context.request));
            self.refusal.get_or_insert_with(check).clone()?;
        }
        Ok(())
    }

    fn advance_samples(
        &mut self,
        budget: f64,
        context: &mut Context,
        visitor: ChoiceVisitor,
    ) -> Outcome {
        if self.samples.is_none() && budget > SAMPLE_SHARE * UNNOTICED {
            self.samples = Some(Samples::new(self.subsets, self.size, context)?);
        }
        self.samples
            .as_mut()
            .map_or(Ok(()), |samples| samples.advance(budget, context, visitor))
    }

    /// Notes a solution of a larger size, if one is found at once.
    fn look_ahead(&mut self, wait: f64, context: &mut Context) -> Outcome {
        let mut found = None;
        let mut keep = |choice: &Choice| {
            found = Some(size_of(choice));
            Flow::Break(())
        };
        let outcome = self.advance_samples(
            AT_ONCE.min(SAMPLE_SHARE * wait.max(AT_ONCE)),
            context,
            &mut keep,
        );
        self.in_hand = Some(found);
        match found {
            None => return outcome,
            Some(terms) if wait.is_finite() => context.note(&format!(
                "a solution with {terms} terms is in hand, but finding the fewest may take {} or more; \
                 Solver::first gives a solution at once",
                in_words(wait.max(AT_ONCE))
            )),
            Some(_) => {}
        }
        Ok(())
    }

    /// Returns the next size that is left to do.
    fn run_pass(
        &mut self,
        pass: &Plan,
        context: &mut Context,
        visitor: ChoiceVisitor,
    ) -> Outcome<u128> {
        let Route::SumTable(_, flips) = &pass.how else {
            return visit_in_one_pass(&self.subsets.starting_at(self.size), pass, context, visitor);
        };
        context.start(pass)?;
        let fewest = go_on(by_sum::fewest(
            flips,
            context.machine.backend,
            &context.progress,
        ))?;
        let first = |fewest| self.size.max(self.subsets.forced_terms() + fewest);
        Ok(fewest.map_or(self.subsets.sizes.end() + 1, first))
    }

    /// Adds to a refusal which size it is about, and what is known of the others.
    fn explain(&self, stop: Stop) -> Stop {
        let smaller = if self.has_solution {
            "are listed"
        } else {
            "have no solution"
        };
        let extend = |job: String| match self.in_hand.flatten() {
            _ if matches!(self.refusal, Some(Err(_))) => job,
            None => with_size(self.subsets, self.size, &job, smaller),
            Some(terms) => format!(
                "{}; a solution with {terms} terms is in hand, and Solver::first gives one at once",
                with_size(self.subsets, self.size, &job, smaller)
            ),
        };
        match stop {
            Stop::Refused(Error::TooLarge(job)) => Error::TooLarge(extend(job)).into(),
            Stop::Refused(Error::MemoryLimit { limit, least, job }) => {
                let job = extend(job);
                Error::MemoryLimit { limit, least, job }.into()
            }
            stop => stop,
        }
    }
}

/// Hands on the solutions of the first size as the pass finds them, and those of the larger sizes after
/// it, as far as they could wait in memory. Returns the first size that is left to do.
fn visit_in_one_pass(
    subsets: &Subsets,
    pass: &Plan,
    context: &mut Context,
    visitor: ChoiceVisitor,
) -> Outcome<u128> {
    let first = *subsets.sizes.start();
    let mut end = subsets.sizes.end() + 1;
    let takes_any_order = context.takes_any_order;
    let most_bytes = context.machine.memory_limit / WAITING_SHARE;
    let bytes_of = |choice: &Choice| size_of_val(choice) + std::mem::size_of::<Vec<Use>>();
    let mut waiting: Vec<Vec<Use>> = Vec::new();
    let mut bytes = 0;
    visit_plan(pass, context, &mut |choice| {
        let size = size_of(choice);
        if size == first || (takes_any_order && size > first) {
            return visitor(choice);
        }
        if (first..end).contains(&size) {
            bytes += bytes_of(choice);
            waiting.push(choice.to_vec());
        }
        while bytes > most_bytes {
            end = waiting
                .iter()
                .map(|choice| size_of(choice))
                .max()
                .unwrap_or(first + 1);
            waiting.retain(|choice| size_of(choice) < end);
            bytes = waiting.iter().map(|choice| bytes_of(choice)).sum();
        }
        GO_ON
    })?;
    waiting.plain_sort_by_key(|choice| size_of(choice));
    go_on(waiting.iter().try_for_each(|choice| visitor(choice)))?;
    Ok(end)
}

/// Visits all sizes by `pass` alone, which is repeated if their solutions cannot all wait in memory.
pub(crate) fn visit_by_passes(
    subsets: &Subsets,
    pass: &Plan,
    context: &mut Context,
    visitor: ChoiceVisitor,
) -> Outcome {
    let mut size = *subsets.sizes.start();
    while size <= *subsets.sizes.end() {
        size = visit_in_one_pass(&subsets.starting_at(size), pass, context, visitor)?;
    }
    Ok(())
}
