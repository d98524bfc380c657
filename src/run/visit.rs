//! Runs a plan for its solutions.

use super::context::{Context, Outcome, go_on};
use super::{parts, subproblem};
use crate::method::reduce::Method;
use crate::method::subsets::{Ladder, Reachable};
use crate::number::Word;
use crate::parallel::{Consumer, Flow};
use crate::plan::{Plan, Route};
use crate::task::{Bounds, Choice, ChoiceVisitor, Equation, tidy, with_width};

pub(crate) fn visit(plan: &Plan, context: &mut Context, visitor: ChoiceVisitor) -> Outcome {
    if !matches!(
        plan.how,
        Route::Pieces(_) | Route::Sizes(_) | Route::LeftOut(..)
    ) {
        context.start(plan)?;
    }
    match &plan.how {
        Route::OutOfReach => Err(plan.refusal().into()),
        Route::Tuples(equation, method) => {
            with_width!(equation.width(), W => tuples::<W>(equation, method.as_ref(), plan.estimate.total(), context, visitor))
        }
        Route::LeftOut(equation, plan) => {
            let mut visitor = with_forced(&equation.bounds, visitor);
            visit(plan, context, &mut |left_out| {
                visitor(&equation.complement(left_out))
            })
        }
        Route::Parts(task, flips, dealing) => parts::visit(
            task,
            flips,
            dealing,
            context,
            &mut with_forced(task.bounds(), visitor),
        ),
        Route::SizeTable {
            subsets,
            is_mirrored,
        } => {
            let ladder = Ladder::new(
                subsets,
                std::slice::from_ref(&subsets.bounds.window),
                *is_mirrored,
            );
            let table = go_on(Reachable::fill(&ladder, &context.progress))?;
            go_on(table.list(
                &context.progress.monitor,
                &mut with_forced(&subsets.bounds, visitor),
            ))
        }
        Route::Pieces(plans) | Route::Sizes(plans) => {
            context.in_turn(plans, |context, plan| visit(plan, context, visitor))
        }
        Route::Weights(..) | Route::Products(..) | Route::SumTable(..) => {
            unreachable!("these routes only count")
        }
    }
}

/// A visitor that adds the forced uses to any others, and passes the choice on.
fn with_forced<'a>(
    bounds: &Bounds,
    visitor: ChoiceVisitor<'a>,
) -> impl FnMut(&Choice) -> Flow + use<'a> {
    let forced = bounds.forced_uses();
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
    method: Option<&Method>,
    cost: f64,
    context: &mut Context,
    visitor: ChoiceVisitor,
) -> Outcome {
    let forced = equation.bounds.forced_uses();
    let mut choice = Vec::new();
    let mut expand = |tuple: &[u32]| {
        equation.complete(tuple, &mut |tuple| {
            choice.clone_from(&forced);
            equation.add_uses(tuple, &mut choice);
            visitor(&choice)
        })
    };
    let Some(method) = method else {
        return if context.share.first == 0 {
            go_on(expand(&[]))
        } else {
            Ok(())
        };
    };
    let terms = equation.subproblem::<W>().expect("it was planned");
    let consumer = Consumer::Stream {
        keep: &|tuple| equation.admits(tuple),
        visit: &mut expand,
    };
    let admits = |prefix: &[u32]| equation.admits_last(prefix);
    subproblem::run(&terms, method, cost, Some((&admits, consumer)), context).map(drop)
}
