//! A plan: how to do a task, as plain data. Its *route* names the method and holds what the method needs.
//!
//! A *task* is a problem in integers with one range of accepted sums. A *size* is a number of terms. An *equation* is a
//! task of one size. A *subproblem* has a list of distinct integers for each term, and a range of accepted sums. A
//! *tuple* picks one value for each term. Work is *in reach* if it fits the limits on time and memory.

use super::constants::PLANNING;
use super::estimate::Estimate;
use super::request::Request;
use crate::error::Error;
use crate::method::reduce::Method;
use crate::method::subsets::Dealing;
use crate::task::{Equation, Flips, Partition, Subsets, Task};

/// How to do a task. Where `How` is a [`Method`], the plan is for a subproblem instead.
pub(crate) struct Plan<How = Route> {
    pub how: How,
    pub estimate: Estimate,
    /// What making this plan has taken, in estimated nanoseconds.
    pub planning: f64,
    /// The name of the engine or method that does the main work.
    pub engine: &'static str,
    /// Two texts for the user: what makes the task so much work, and why this plan was chosen.
    pub description: String,
    pub reason: String,
}

pub(crate) enum Route {
    /// No way is in reach. The plan only says why.
    OutOfReach,
    /// Visit the equation's tuples.
    Tuples(Equation, Method),
    /// Count by inclusion–exclusion.
    Weights(Equation, Vec<(Partition, Plan<Method>)>),
    /// Count in many ranges of sums at once, by one convolution for each summand of the inclusion–exclusion.
    Products(Equation, Vec<Partition>),
    /// Solve, by the inner plan, the equation for the values that a solution leaves out, and take the others.
    LeftOut(Equation, Box<Plan>),
    /// Deal the values into two or four parts, and meet in the middle over their sums. The task is one size of
    /// a subset-sum problem, or a range of sizes.
    Parts(Task, Dealing),
    /// Fill a table over the sums of one list.
    Table(Subsets, Table),
    /// Run these plans in turn. No two have a solution in common, and an empty list means that there is no solution.
    Pieces(Vec<Plan>),
    /// Like `Pieces`, where each plan is for one size of a range.
    Sizes(Vec<Plan>),
}

pub(crate) enum Table {
    /// A table by size and sum. Sums are measured from the smallest value or, if mirrored, from the largest.
    BySize { is_mirrored: bool },
    /// A table by sum alone, which serves to count or to find the fewest terms.
    BySum(Flips),
}

impl<How> Plan<How> {
    pub(super) fn new(
        how: How,
        engine: &'static str,
        estimate: Estimate,
        description: String,
    ) -> Self {
        Plan {
            how,
            estimate,
            planning: PLANNING,
            engine,
            description,
            reason: String::new(),
        }
    }

    /// Converts `how` to another type, and keeps the rest of the plan.
    pub(super) fn map<New>(self, how: impl FnOnce(How) -> New) -> Plan<New> {
        Plan {
            how: how(self.how),
            estimate: self.estimate,
            planning: self.planning,
            engine: self.engine,
            description: self.description,
            reason: self.reason,
        }
    }

    /// Refuses work that is out of reach for this request.
    pub fn check(&self, request: Request) -> Result<(), Error> {
        self.estimate.check(request, &self.description)
    }
}

impl Plan {
    pub(super) fn nothing() -> Plan {
        let no_pieces = Route::Pieces(Vec::new());
        Plan::new(no_pieces, "none", Estimate::default(), String::new())
    }

    pub(super) fn out_of_reach(description: String) -> Plan {
        Plan::new(Route::OutOfReach, "none", Estimate::IMPOSSIBLE, description)
    }

    /// Adds a `remark` to the description of each plan that this one is made of.
    pub fn mention(&mut self, remark: &str) {
        if let Route::Pieces(plans) = &mut self.how {
            plans.iter_mut().for_each(|plan| plan.mention(remark));
        }
        self.description += &format!(", where {remark}");
    }

    /// One plan that runs `plans` in turn, with the route that `route` makes of them. It takes its engine,
    /// description and reason from the costliest of them.
    pub fn in_turn(plans: Vec<Plan>, route: impl FnOnce(Vec<Plan>) -> Route) -> Plan {
        let mut all = Plan::nothing();
        all.planning = 0.0;
        let mut highest = 0.0;
        for plan in &plans {
            all.estimate = all.estimate.then(plan.estimate);
            all.planning += plan.planning;
            if plan.estimate.total() >= highest && !plan.description.is_empty() {
                highest = plan.estimate.total();
                all.engine = plan.engine;
                all.description.clone_from(&plan.description);
                all.reason.clone_from(&plan.reason);
            }
        }
        all.map(|_| route(plans))
    }
}
