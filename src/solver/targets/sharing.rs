//! Runs the searches that targets share, and hands each solution to the targets that accept its sum.
//!
//! A target's *window* is the range of sums that it accepts, and a target is *open* until it is answered. A
//! *size* is a number of terms. A *way* is one method of sharing work. One way is *probing*, which tries a
//! limited number of partial sums for each target, and so may miss a solution.

use super::known::Known;
use super::ways::{Offer, Pricer, Way};
use crate::parallel::{Flow, GO_ON};
use crate::plan::Question;
use crate::plan::constants::HANDED_OUT;
use crate::problem::Window;
use crate::run::{self, Context, Outcome, Stop};
use crate::subproblem::MAX_TERMS;
use crate::task::{Choice, Prepared, SumRange, TargetList};
use dashu_int::IBig;
use std::{ops::Range, time::Duration};

pub(super) struct Sharing<'a> {
    pub prepared: &'a Prepared,
    pub known: &'a mut [Known],
    /// Memory left for the choices that are stored in `known`.
    pub room: &'a mut usize,
}

/// The targets that have no answer yet, and the integer sums that serve each.
#[derive(Default)]
struct Open {
    targets: Vec<usize>,
    sums: Vec<SumRange>,
}

/// How far a way has got with its targets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Seen {
    /// The targets have all the solutions that were sought.
    All,
    /// Probing has found one solution for some targets. The other targets may or may not have one.
    Sample,
    /// Counting has shown `find` which targets have no solution.
    Counts,
    /// Some targets are left to be asked alone.
    TooLittle,
}

impl Sharing<'_> {
    /// Answers the targets that gain from sharing. `windows` gives each target with its window, in
    /// ascending order. Returns a number of terms: no target that is still open has a solution with fewer.
    pub fn answer(
        &mut self,
        windows: impl Iterator<Item = (usize, Window)>,
        context: &mut Context,
    ) -> Outcome<u128> {
        let question = context.request.question;
        let has_equal_sides = self.prepared.has_equal_sides();
        let mut open = Open::default();
        for (target, window) in windows {
            let sums = self.prepared.in_integers(&window);
            if sums.is_empty() {
                self.known[target] = Known::none(question);
                continue;
            }
            // Where the positive and the negative terms form equal sides, taking the same values on both gives
            // the sum zero. Only a search for one target skips those trivial solutions, so a target that
            // accepts zero is asked alone.
            if !(has_equal_sides && sums.contains(&IBig::ZERO)) {
                open.targets.push(target);
                open.sums.push(sums);
            }
        }
        // With a tolerance of more than the target itself, a larger target can have a lower window.
        let ascend = |one: &SumRange, next: &SumRange| one.low <= next.low && one.high <= next.high;
        if !open.sums.is_sorted_by(ascend) {
            return Ok(0);
        }
        // `find` wants the fewest terms, so it takes a range of sizes one at a time for as long as sharing pays.
        let sizes = self.prepared.sizes().filter(|_| question == Question::ONE);
        let mut least_size = 0;
        if let Some(sizes) = sizes {
            for size in sizes.clone().take_while(|&size| size < MAX_TERMS as u128) {
                if self.search(&mut open, Some(size), context)? != Seen::All {
                    break;
                }
                least_size = size + 1;
            }
        }
        let is_done = sizes.is_some_and(|sizes| least_size > *sizes.end());
        if is_done || self.search(&mut open, None, context)? == Seen::All {
            self.close(&open.targets, question);
        }
        Ok(least_size)
    }

    /// Seeks the solutions of one `size`, or of all sizes, and removes the answered targets from `open`.
    fn search(
        &mut self,
        open: &mut Open,
        size: Option<u128>,
        context: &mut Context,
    ) -> Outcome<Seen> {
        let mut may_probe = true;
        let mut has_probed = false;
        let mut has_counted = false;
        while !open.targets.is_empty() {
            let pricer = Pricer {
                prepared: self.prepared,
                request: context.request,
                sums: &open.sums,
                size,
                may_probe,
                // A count for one size cannot close a target, which may have a solution of another size.
                may_count: has_probed && !has_counted && size.is_none(),
            };
            let seen = self.take(pricer.best(), pricer, &open.targets, context)?;
            let before = open.targets.len();
            let is_open = |target: &usize| self.known[*target].is_open();
            let mut are_open = open.targets.iter().map(is_open);
            open.sums.retain(|_| are_open.next() == Some(true));
            open.targets.retain(is_open);
            match seen {
                Seen::Sample => {
                    has_probed = true;
                    may_probe = 2 * open.targets.len() <= before;
                }
                Seen::Counts => {
                    has_counted = true;
                    may_probe = true;
                }
                _ => return Ok(seen),
            }
        }
        Ok(Seen::All)
    }

    /// After a complete search, records that each of the `targets` that is still open has no solution.
    fn close(&mut self, targets: &[usize], question: Question) {
        for &target in targets {
            if self.known[target].is_open() {
                self.known[target] = Known::none(question);
            }
        }
    }

    /// Takes the way that `pricer` has offered for these `targets`.
    fn take(
        &mut self,
        offer: Offer,
        pricer: Pricer,
        targets: &[usize],
        context: &mut Context,
    ) -> Outcome<Seen> {
        let question = context.request.question;
        let room = *self.room;
        let estimate = context
            .stats
            .estimate
            .saturating_add(Duration::from_nanos(offer.time as u64));
        let mut dealer = Dealer {
            targets,
            sums: pricer.sums,
            question,
            budget: offer.budget,
            waiting: targets.len(),
            sharing: self,
        };
        let listing = &mut context.asking(Question::ALL);
        listing.takes_any_order = false;
        listing.progress.restart();
        let (outcome, seen) = match offer.way {
            Way::Alone => return Ok(Seen::TooLittle),
            Way::NoSolution => return Ok(Seen::All),
            Way::Counts(plan) => {
                let counts = run::count_each(&plan, pricer.sums, context)?;
                for (&target, count) in targets.iter().zip(counts) {
                    if question.is_count() {
                        self.known[target] = Known::Count(count);
                    } else if count.is_zero() {
                        self.known[target] = Known::none(question);
                    }
                }
                return Ok(if question.is_count() {
                    Seen::All
                } else {
                    Seen::Counts
                });
            }
            Way::InTurn(groups) => {
                context.in_steps(vec![1.0; groups.len()], |context, group| {
                    let pricer = pricer.of(groups.get(group));
                    let targets = &targets[groups.get(group)];
                    if self.take(pricer.best_uncut(), pricer, targets, context)? == Seen::All {
                        self.close(targets, question);
                    }
                    Ok(())
                })?;
                return Ok(Seen::TooLittle);
            }
            Way::Window(task) => {
                let deal = &mut |choice: &Choice| dealer.deal(choice, 0..targets.len(), false);
                (run::search(&task, listing, deal), Seen::All)
            }
            Way::Joined(joined) => {
                let outcome = run::visit(&joined.plan, listing, &mut |choice| {
                    let (group, choice) = TargetList::split(choice);
                    dealer.deal(choice, joined.groups.get(group), joined.is_exact)
                });
                (outcome, Seen::All)
            }
            Way::Probing(equation, plan) => {
                let deal = &mut |place: usize, choice: &Choice| {
                    dealer.deal(choice, place..place + 1, true)
                };
                (
                    run::probe(&equation, &plan, pricer.sums, listing, deal),
                    Seen::Sample,
                )
            }
        };
        if question.is_count() {
            // A list's estimate leaves out the time for its solutions, but for a count they are part of the work.
            context.stats.estimate = estimate;
        }
        if outcome.is_ok() || dealer.waiting == 0 {
            return Ok(seen);
        }
        // The shared search was refused or given up. The targets may still succeed when they are asked one by one.
        if matches!(outcome, Err(Stop::Ended)) {
            context.poll()?;
        }
        // An incomplete count or list is of no use and is discarded, but a solution for `find` is kept.
        if question != Question::ONE {
            targets
                .iter()
                .for_each(|&target| self.known[target] = Known::Nothing);
            *self.room = room;
        }
        Ok(Seen::TooLittle)
    }
}

/// Hands out the solutions of one search.
struct Dealer<'a, 'b> {
    sharing: &'a mut Sharing<'b>,
    targets: &'a [usize],
    sums: &'a [SumRange],
    question: Question,
    /// The time that handing out may still take.
    budget: f64,
    /// The number of targets that still want solutions. Only `find` lowers this.
    waiting: usize,
}

impl Dealer<'_, '_> {
    /// Hands `choice` to each target at these `places` whose window holds its sum. If `serves_all` is set, the
    /// windows need not be tested. Breaks once no target is waiting, or the time or the memory has run out.
    fn deal(&mut self, choice: &Choice, mut places: Range<usize>, serves_all: bool) -> Flow {
        let Sharing {
            prepared,
            known,
            room,
        } = &mut *self.sharing;
        if !serves_all {
            let sum = prepared.integer_sum(choice);
            let sums = &self.sums[places.clone()];
            places.end = places.start + sums.partition_point(|sums| sums.low <= sum);
            places.start += sums.partition_point(|sums| sums.high < sum);
        }
        self.budget -= HANDED_OUT * (1.0 + places.len() as f64 / 8.0);
        let is_counted = self.question.is_count() && !places.is_empty();
        let ways = is_counted.then(|| prepared.ways(choice));
        let finds = self.question == Question::ONE;
        for &target in &self.targets[places] {
            let known = &mut known[target];
            if let Some(ways) = &ways {
                known.add_count(ways);
            } else if !finds || known.is_open() {
                **room = room.saturating_sub(known.add_choice(choice));
                self.waiting -= usize::from(finds);
            }
        }
        let goes_on =
            self.budget > 0.0 && self.waiting > 0 && (**room > 0 || self.question.is_count());
        if goes_on { GO_ON } else { Flow::Break(()) }
    }
}
