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
        Route::Pieces(_) | Route::Sizes(_) | Route::Terms(..)
    ) {
        context.start(plan)?;
    }
    match &plan.how {
        Route::OutOfReach => Err(plan.refusal().into()),
        Route::Tuples(equation, method) => {
            with_width!(equation.width(), W => tuples::<W>(equation, method.as_ref(), plan.estimate.total(), context, visitor))
        }
        Route::Terms(selection, plan) => {
            let mut complete = with_forced(&selection.bounds, visitor);
            if !selection.leaves_out_fewer() {
                return visit(plan, context, &mut complete);
            }
            visit(plan, context, &mut |left_out| {
                complete(&selection.complement(left_out))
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
    let mut buffer = Vec::new();
    let mut choice = Vec::new();
    let mut expand = |tuple: &[u32]| {
        let mut pass_on = |tuple: &[u32]| {
            equation.choice(tuple, &mut choice);
            visitor(&choice)
        };
        if tuple.len() == equation.terms() {
            return pass_on(tuple);
        }
        tuple.clone_into(&mut buffer);
        equation.complete(&mut buffer, &mut pass_on)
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
