//! The ways for many targets to share their work, and the *price*, or estimated time, of each way.
//!
//! A *window* is a range of accepted sums. A *size* is a number of terms. A *product* is a convolution, which
//! counts every sum at once.
//!
//! The targets are cut into *groups* at their widest gaps. A group is searched as the one window that
//! spans it, and each solution then goes to the targets that its sum serves. The groups are searched
//! either in turn, or *joined* as one more list of the equation. Take 10, 11, 12, 5000 and 5001:
//!
//! | Groups | Suits |
//! | --- | --- |
//! | 10..=5001 | few sums in all, or a range so small that one product or table counts every sum |
//! | 10..=12 and 5000..=5001 | sums that are rare between neighbouring targets |
//! | five of one target, joined | targets with many sums between them |
//!
//! Those ways list every solution. Where `find` has many to choose from, it *probes* instead: each target looks
//! up partial sums in a shared table until it has one solution. A target without an answer yet is *open*.

use super::groups::{Gaps, Groups};
use crate::method::reduce::ProbingLayout;
use crate::plan::constants::{DEALT_VALUE, HANDED_OUT, LISTED_TARGET, PLANNING};
use crate::plan::{self, Plan, Question, Request, Route, Speeds};
use crate::subproblem::MAX_TERMS;
use crate::task::{Equation, Prepared, SumRange, TargetList, Task};
use std::ops::Range;

/// A search for one target may end long before its estimate, which a count never does. So unless it counts,
/// sharing must promise to take at most this fraction of the time of asking one by one.
const CLEAR_GAIN: f64 = 0.5;
/// Planning how to list the solutions of a range of sizes takes about this many times as long as dealing the
/// values into parts, which prepares a meeting in the middle.
const DEALINGS: f64 = 16.0;
/// Pricing one division into groups takes time itself. It is skipped if that is more than this fraction of
/// the best time so far.
const PRICING_PART: f64 = 0.25;
/// One group is priced for each so many nanoseconds that the job is to take, up to this many groups.
const TIME_PER_SAMPLE: f64 = 5e7;
const MOST_SAMPLES: usize = 8;

pub(super) enum Way {
    /// The targets are asked one by one.
    Alone,
    /// No target has a solution.
    NoSolution,
    /// One product or table gives the counts of all targets.
    Counts(Plan),
    /// The solutions in the window that spans all targets are listed.
    Window(Task),
    /// Each of these groups takes the way that is best for it, without being cut again.
    InTurn(Groups),
    Joined(Joined),
    /// For `find`, each target probes a table of partial sums until it has a solution. A few may be left open.
    Probing(Box<Equation>, Plan<ProbingLayout>),
}

pub(super) struct Joined {
    pub groups: Groups,
    /// The plan that lists the solutions of the joined equations, from fewer terms to more.
    pub plan: Plan,
    /// Whether each group is a single sum, so that a solution serves all of its targets.
    pub is_exact: bool,
}

pub(super) struct Offer {
    pub way: Way,
    pub time: f64,
    /// The time after which sharing no longer gains.
    pub budget: f64,
    /// The name of the way that a test has asked for.
    favourite: Option<&'static str>,
}

/// Prices the ways for some targets.
#[derive(Clone, Copy)]
pub(super) struct Pricer<'a> {
    pub prepared: &'a Prepared,
    pub request: Request,
    /// The range of sums that each target accepts. No range is empty, and both ends ascend from target to target.
    pub sums: &'a [SumRange],
    /// If this is set, only the solutions of so many terms are sought.
    pub size: Option<u128>,
    /// Whether `find` may probe. Probing stops once a round of it has left most of its targets open.
    pub may_probe: bool,
    /// Whether `find` may count, to learn which of the targets that probing has left open have no solution.
    pub may_count: bool,
}

impl Pricer<'_> {
    /// A pricer for only the targets at these places.
    pub fn of(self, places: Range<usize>) -> Self {
        Pricer {
            sums: &self.sums[places],
            ..self
        }
    }

    /// The window that spans the targets.
    pub fn span(&self) -> SumRange {
        SumRange {
            low: self.sums[0].low.clone(),
            high: self.sums[self.sums.len() - 1].high.clone(),
        }
    }

    fn task(&self, sums: SumRange) -> Option<Task> {
        let task = self.prepared.task_for_sums(sums)?;
        match self.size {
            Some(size) => task.of_size(size),
            None => Some(task),
        }
    }

    /// The estimated time to answer `request` for one target alone, and the expected number of its
    /// solutions. The time is infinite if the request would be refused.
    fn alone(&self, target: usize, request: Request) -> (f64, f64) {
        let Some(task) = self.task(self.sums[target].clone()) else {
            return (2.0 * PLANNING, 0.0);
        };
        plan::plan_whole(&task, request).map_or((f64::INFINITY, 0.0), |plan| {
            let time = PLANNING + plan.planning.max(PLANNING) + plan.estimate.time(request);
            (time, plan.estimate.solutions)
        })
    }

    /// The request for a whole list. A plan that would take longer than `limit` is not priced to its end.
    fn listing(&self, limit: f64) -> Request {
        let mut listing = self.request.asking(Question::ALL);
        listing.options.longest_job = listing.options.longest_job.min(limit);
        listing
    }

    /// The best of the ways that do not cut the targets into groups: each target alone, or all of them together.
    pub fn best_uncut(&self) -> Offer {
        let count = self.sums.len();
        let is_count = self.request.question.is_count();
        let [one, other] =
            [count / 4, count * 3 / 4].map(|target| self.alone(target, self.request));
        let time = one.0.midpoint(other.0) * count as f64;
        let mut best = Offer {
            way: Way::Alone,
            time,
            budget: if is_count { time } else { CLEAR_GAIN * time },
            favourite: self.request.options.favourite,
        };
        let Some(task) = self.task(self.span()) else {
            best.consider(0.0, Way::NoSolution);
            return best;
        };
        if count == 1 {
            return best;
        }
        let counting = match is_count {
            true => self.request,
            false => self.request.asking(Question::Count(Speeds::USUAL)),
        };
        if (is_count || self.may_count)
            && let Some(plan) = plan::count_together(&task, count, counting)
        {
            best.consider(plan.estimate.time(counting), Way::Counts(plan));
        }
        let [first, last] = task.sizes();
        if self.may_probe
            && self.request.question == Question::ONE
            && first == last
            && last <= MAX_TERMS as u128
            && let Some(equation) = self.prepared.unforced(last, self.span())
            && let Some(plan) =
                plan::probing(&equation, count, one.1.midpoint(other.1), self.request)
        {
            best.consider(
                plan.planning + plan.estimate.total(),
                Way::Probing(Box::new(equation), plan),
            );
        }
        let listing = self.listing(best.limit());
        let is_range = matches!(task, Task::Subsets(_));
        // Planning the listing of a range is slow. It is skipped if the targets are quick anyway, or if
        // even one target's solutions cannot be listed in time.
        let is_hopeless = is_range
            && !is_count
            && (best.limit() < DEALINGS * DEALT_VALUE * task.values() as f64
                || self.alone(0, listing).0.is_infinite());
        if !is_hopeless && let Ok(plan) = plan::plan_whole(&task, listing) {
            best.consider(time_to_hand_out(&plan, listing), Way::Window(task));
        }
        best
    }

    /// The best way of all, including those that cut the targets into groups.
    pub fn best(&self) -> Offer {
        let mut best = self.best_uncut();
        let can_price = |groups: usize, best: &Offer| {
            4.0 * PLANNING + LISTED_TARGET * groups as f64 <= PRICING_PART * best.limit()
        };
        if !can_price(self.sums.len(), &best) {
            return best;
        }
        let gaps = Gaps::new(self.sums);
        for (least_bits, count) in gaps.divisions() {
            if !can_price(count, &best) {
                continue;
            }
            let groups = || gaps.groups(least_bits);
            // A search may go on to the next size only when every target is settled for this one. Groups that are taken
            // in turn may be left unsearched, so that way is not offered for a single size. Nor is it offered if one
            // count of all sums is the best so far, since each group would mostly repeat that count.
            if self.size.is_none() && count < self.sums.len() && !matches!(best.way, Way::Counts(_))
            {
                let groups = groups();
                best.consider(
                    self.time_in_turn(&groups, best.limit()),
                    Way::InTurn(groups),
                );
            }
            if let Some((time, joined)) = self.joined(groups(), best.limit()) {
                best.consider(time, Way::Joined(joined));
            }
        }
        best
    }

    /// The time to take the groups in turn. The largest group is priced by itself, and a sample stands for the
    /// others. Groups can differ widely, so the sample grows with `limit`, the time that the job may take.
    fn time_in_turn(&self, groups: &Groups, limit: f64) -> f64 {
        let time = |group: usize| self.of(groups.get(group)).best_uncut().time;
        let largest = (0..groups.len()).max_by_key(|&group| groups.get(group).len());
        let largest = largest.expect("there are groups");
        let others = groups.len() - 1;
        let samples = ((limit / TIME_PER_SAMPLE) as usize).clamp(1, MOST_SAMPLES.min(others));
        let other = |sample: usize| {
            (largest + 1 + (2 * sample + 1) * others / (2 * samples)) % groups.len()
        };
        let sampled: f64 = (0..samples).map(other).map(time).sum();
        time(largest) + sampled / samples as f64 * others as f64
    }

    /// Plans the groups as one more list of the equation, and returns the time with the plan. `None` if the
    /// equation cannot have another term, or if `find` has a range of sizes.
    fn joined(&self, groups: Groups, limit: f64) -> Option<(f64, Joined)> {
        let [first, last] = self.task(self.span())?.sizes();
        let finds = self.request.question == Question::ONE;
        // `find` takes a range size by size, since a target with a solution needs no larger one.
        if last >= MAX_TERMS as u128 || (finds && first < last) {
            return None;
        }
        let spans = (0..groups.len()).map(|group| self.of(groups.get(group)).span());
        let targets = TargetList::new(spans);
        let listing = self.listing(limit);
        let tasks = (first..=last).filter_map(|size| self.prepared.joined(&targets, size));
        let plans = tasks.map(|task| plan::plan_whole(&task, listing).ok());
        let mut plan = Plan::in_turn(plans.collect::<Option<_>>()?, Route::Pieces);
        plan.mention("the targets are one more list");
        let time = time_to_hand_out(&plan, listing);
        Some((
            time,
            Joined {
                groups,
                plan,
                is_exact: targets.width.is_zero(),
            },
        ))
    }
}

impl Offer {
    /// The time that another way must beat.
    fn limit(&self) -> f64 {
        match self.favourite {
            Some("in turn" | "joined" | "probing") => f64::MAX,
            _ => self.time.min(self.budget),
        }
    }

    fn consider(&mut self, time: f64, way: Way) {
        let name = match way {
            Way::InTurn(_) => "in turn",
            Way::Joined(_) => "joined",
            Way::Probing(..) => "probing",
            _ => "",
        };
        if self.favourite == Some(name) && time.is_finite() {
            self.time = 0.0;
            self.way = way;
        } else if time < self.time.min(self.budget) {
            self.time = time;
            self.way = way;
        }
    }
}

fn time_to_hand_out(plan: &Plan, listing: Request) -> f64 {
    plan.planning + plan.estimate.time(listing) + HANDED_OUT * plan.estimate.solutions
}
