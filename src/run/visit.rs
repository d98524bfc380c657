//! Runs a plan, and calls a visitor with the values of each solution.

use super::context::{Context, Outcome, go_on};
use super::{parts, subproblem};
use crate::error::Error;
use crate::method::reduce::Method;
use crate::method::subsets::{Ladder, Reachable};
use crate::number::Word;
use crate::parallel::{Consumer, Flow};
use crate::plan::{Plan, Route, Table};
use crate::task::{Bounds, Choice, ChoiceVisitor, Equation, Use, tidy, with_width};

pub(crate) fn visit(plan: &Plan, context: &mut Context, visitor: ChoiceVisitor) -> Outcome {
    if context.is_dry {
        return context.take_up(plan);
    }
    context.start(plan)?;
    match &plan.how {
        Route::OutOfReach => Err(Error::TooLarge(plan.description.clone()).into()),
        Route::Tuples(equation, method) => {
            with_width!(equation.width(), W => tuples::<W>(equation, method, context, visitor))
        }
        Route::LeftOut(equation, plan) => {
            let mut visitor = with_forced(&equation.bounds, visitor);
            let mut complete = |left_out: &Choice| visitor(&equation.complement(left_out));
            visit(plan, context, &mut complete)
        }
        Route::Parts(task, dealing) => {
            let mut visitor = with_forced(task.bounds(), visitor);
            parts::visit(task, dealing, context, &mut visitor)
        }
        Route::Table(subsets, Table::BySize { is_mirrored }) => {
            let windows = [subsets.bounds.window.clone()];
            let ladder = Ladder::new(subsets, &windows, *is_mirrored);
            let table = go_on(Reachable::fill(&ladder, &context.progress))?;
            let mut visitor = with_forced(&subsets.bounds, visitor);
            go_on(table.list(&context.progress.monitor, &mut visitor))
        }
        Route::Pieces(plans) | Route::Sizes(plans) => {
            context.in_turn(plans, |context, plan| visit(plan, context, visitor))
        }
        Route::Weights(..) | Route::Products(..) | Route::Table(..) => {
            unreachable!("these routes only count")
        }
    }
}

fn forced_choice(bounds: &Bounds) -> Vec<Use> {
    let mut forced = bounds.forced_uses().collect();
    tidy(&mut forced);
    forced
}

/// A value is *forced* if it is in every solution. Methods choose only among the other values, so this wraps
/// `visitor` to add the forced ones.
fn with_forced<'a>(
    bounds: &Bounds,
    visitor: ChoiceVisitor<'a>,
) -> impl FnMut(&Choice) -> Flow + use<'a> {
    let forced = forced_choice(bounds);
    let mut choice = Vec::new();
    move |uses| {
        choice.clone_from(&forced);
        choice.extend_from_slice(uses);
        tidy(&mut choice);
        visitor(&choice)
    }
}

fn tuples<W: Word>(
    equation: &Equation,
    method: &Method,
    context: &mut Context,
    visitor: ChoiceVisitor,
) -> Outcome {
    let forced = forced_choice(&equation.bounds);
    let mut choice = Vec::new();
    let mut expand = |tuple: &[u32]| {
        equation.complete(tuple, &mut |tuple| {
            choice.clone_from(&forced);
            equation.add_uses(tuple, &mut choice);
            visitor(&choice)
        })
    };
    let Some(terms) = equation.subproblem::<W>() else {
        return Ok(());
    };
    let consumer = Consumer::Stream {
        keep: &|tuple| equation.admits(tuple),
        visit: &mut expand,
    };
    let admits = |prefix: &[u32]| equation.admits_last(prefix);
    subproblem::run(&terms, method, Some((&admits, consumer)), context).map(drop)
}
