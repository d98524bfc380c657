//! Plans an equation of few terms: either its tuples are visited, or they are counted by inclusion–exclusion.
//!
//! An *equation* is a problem in integers with a fixed number of terms. A *tuple* picks one value for each
//! term. A *hit* is a tuple whose sum is in the *window*, the range of accepted sums. Inclusion–exclusion has
//! one *summand* for each *partition* of the terms into groups that take the same position. It *weighs* each
//! summand: it adds up how many solutions the hits stand for, without visiting them.

use super::constants::{DUPLICATED_TUPLE, PARTITION, PLANNING, PREFIX, SIZE_PROOF};
use super::subproblem;
use super::{Estimate, Plan, Request, Route, Speeds, ranking};
use crate::engine::Engine;
use crate::error::Error;
use crate::method::reduce::Method;
use crate::number::log2;
use crate::subproblem::Shared;
use crate::task::{Equation, Partition, with_width};

/// The plan that tries every choice of values, if that takes no longer than planning anything better would.
pub(super) fn unplanned(equation: &Equation, request: Request) -> Option<Plan> {
    let has_terms = equation.has_few_terms() && equation.classes.first()?.sign() != 0;
    let choices = libm::exp2(equation.log2_choices());
    let is_free = request.is_automatic() && request.options.favourite.is_none();
    (has_terms && is_free && PREFIX * choices <= PLANNING).then(|| {
        let bounds = &equation.bounds;
        let [accepted, possible] =
            [&bounds.window, &bounds.extremes].map(|sums| log2(&(sums.width() + &bounds.step + 1)));
        let estimate = Estimate {
            search: PREFIX * choices,
            solutions: choices * libm::exp2(accepted - possible),
            ..Estimate::default()
        };
        let route = Route::Tuples(equation.clone(), Method::Backtracking);
        let description = "so few choices that trying them is quicker than planning".to_owned();
        Plan {
            planning: SIZE_PROOF,
            ..Plan::new(route, "backtracking", estimate, description)
        }
    })
}

pub(super) fn plan(equation: &Equation, request: Request) -> Result<Plan, Error> {
    let Some(speeds) = request.weighing() else {
        return visiting(equation, request);
    };
    // Three terms have at most five partitions, and weighing their summands never costs more than visiting the
    // tuples. So for three terms a visit is planned only if weighing is impossible.
    let visit = (equation.terms() != 3).then(|| visiting(equation, request));
    let affordable = match &visit {
        Some(Ok(visit)) if visit.estimate.is_in_reach(request) => {
            visit.estimate.total() / (PLANNING + PARTITION)
        }
        _ => f64::INFINITY,
    };
    let mut candidates = Vec::new();
    let partitions = equation.partitions(affordable as usize);
    let planning = match &partitions {
        Some(partitions) => (PLANNING + PARTITION) * partitions.len() as f64,
        None => PARTITION * affordable.min(Partition::MOST as f64),
    };
    if let Some(partitions) = partitions {
        candidates.extend(weighing(equation, partitions, speeds, request)?);
    }
    match visit {
        Some(Err(refusal)) if candidates.is_empty() => return Err(refusal),
        Some(visit) => candidates.extend(visit),
        None if candidates.is_empty() => candidates.push(visiting(equation, request)?),
        None => {}
    }
    let mut best = ranking::best(candidates, request).expect("one way is left");
    best.planning += planning;
    Ok(best)
}

fn visiting(equation: &Equation, request: Request) -> Result<Plan, Error> {
    let mut plan = with_width!(equation.width(), W => match equation.subproblem::<W>() {
            Some(mut subproblem) => {
    if request.weighing().is_some() && equation.counts_trivial_by_formula() { subproblem.equal_sides = Some(Shared::None); }
    subproblem::plan(&subproblem, None, request)?
    }
            None => return Ok(Plan::nothing()),
        });
    // The terms with a zero coefficient are filled in for each hit, which multiplies the solutions. A count
    // then also has to count the choices of positions for values that the list holds several times.
    let hits = plan.estimate.solutions;
    plan.estimate.solutions *= equation.idle_choices();
    plan.estimate.search += PREFIX * (plan.estimate.solutions - hits);
    if request.question.is_count() {
        let duplicated = 1.0 - 1.0 / equation.solutions_per_choice();
        plan.estimate.search += DUPLICATED_TUPLE * duplicated * plan.estimate.solutions;
        let tuples = plan.estimate.solutions;
        plan.description += &format!(", with about {tuples:.1e} tuples to visit");
    }
    Ok(plan.map(|method| Route::Tuples(equation.clone(), method)))
}

/// The plan that counts by inclusion–exclusion; `None` if a summand's weights are too large.
///
/// An engine that the caller has named does only the first, main summand. The other summands are smaller
/// corrections, whose engines the planner picks.
fn weighing(
    equation: &Equation,
    partitions: Vec<Partition>,
    speeds: Speeds,
    request: Request,
) -> Result<Option<Plan>, Error> {
    let mut automatic = request;
    automatic.options.engine = Engine::Auto;
    let mut whole = Plan::nothing();
    let mut summands = Vec::new();
    for (place, partition) in partitions.into_iter().enumerate() {
        whole.estimate.setup += PARTITION;
        let request = if place == 0 { request } else { automatic };
        let plan = with_width!(equation.width(), W => match equation.summand::<W>(&partition) {
            Some((_, Some(subproblem))) => subproblem::plan(&subproblem, Some(speeds), request)?,
            Some((_, None)) => continue,
            None => return Ok(None),
        });
        if summands.is_empty() {
            whole.engine = plan.engine;
            whole.description.clone_from(&plan.description);
            whole.reason.clone_from(&plan.reason);
            whole.estimate.solutions = plan.estimate.solutions * equation.idle_choices();
        }
        whole.estimate.setup += plan.estimate.total();
        whole.estimate.bytes = whole.estimate.bytes.max(plan.estimate.bytes);
        whole.estimate.held = whole.estimate.held.max(plan.estimate.held);
        summands.push((partition, plan));
    }
    let route = Route::Weights(equation.clone(), summands);
    Ok(Some(whole.map(|_| route)))
}

/// The plan that counts the solutions in several windows at once, if convolution can do so. `windows` is their
/// number, and they all lie within the equation's window.
pub(super) fn count_together(
    equation: &Equation,
    windows: usize,
    request: Request,
) -> Option<Plan> {
    if !matches!(request.options.engine, Engine::Auto | Engine::Convolution) {
        return None;
    }
    let partitions = equation.partitions(usize::MAX)?;
    let memory = request.options.memory_limit;
    let mut cost = 0.0;
    for partition in &partitions {
        with_width!(equation.width(), W => {
            let (_, summand) = equation.summand::<W>(partition)?;
            if let Some(summand) = summand.filter(|summand| !summand.terms.is_empty()) {
                cost += subproblem::product_cost(&summand, windows, memory)?;
            }
        });
    }
    let description = "one product gives the counts of all targets".to_owned();
    let route = Route::Products(equation.clone(), partitions);
    let engine = Engine::Convolution.name();
    Some(Plan::new(
        route,
        engine,
        Estimate::of_setup(cost),
        description,
    ))
}
