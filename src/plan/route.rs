//! A plan: how to do a task, as plain data.

use super::constants::PLANNING;
use super::estimate::Estimate;
use super::request::Request;
use crate::error::Error;
use crate::method::reduce::Method;
use crate::method::subsets::Dealing;
use crate::task::{Equation, Flips, Partition, Subsets, Task};

/// How to do a task, or with a [`Method`] a subproblem.
pub(crate) struct Plan<How = Route> {
    pub how: How,
    pub estimate: Estimate,
    /// What making this plan has taken, in estimated nanoseconds.
    pub planning: f64,
    /// The name of what does the main work.
    pub engine: &'static str,
    /// What makes it so much work, and why it was chosen, in words.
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
    /// Count in many windows at once, by one convolution for each summand.
    Products(Equation, Vec<Partition>),
    /// Do the equation of the copies that this one leaves out, by this plan.
    LeftOut(Equation, Box<Plan>),
    /// Meet in the middle over the parts of a plain equation, or of all sizes.
    Parts(Task, Dealing),
    /// Fill a table over the sums of one list.
    Table(Subsets, Table),
    /// Do these in turn. No two have a solution in common, and without any there is no solution.
    Pieces(Vec<Plan>),
    /// The same, where each has one size of a range.
    Sizes(Vec<Plan>),
}

pub(crate) enum Table {
    /// By size and sum, from the smallest value or, mirrored, from the largest.
    BySize { is_mirrored: bool },
    /// By sum alone: to count, or to find the fewest terms.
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

    /// The same work in other terms.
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

    /// One plan that does `plans` in turn, by the `route` for that. It is named for the costliest of them.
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
