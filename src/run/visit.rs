//! Runs a plan for its solutions.

use super::context::{Context, Outcome, go_on};
use super::{parts, subproblem};
use crate::method::reduce::Method;
use crate::method::subsets::{Ladder, Reachable};
use crate::number::Word;
use crate::parallel::{Consumer, Flow};
use crate::plan::{Plan, Route};
use crate::problem::{Choice, ChoiceVisitor, Equation, Task, Use, tidy, with_width};

pub(crate) fn visit(plan: &Plan, context: &mut Context, visitor: ChoiceVisitor) -> Outcome {
    if !matches!(plan.how, Route::Pieces(_) | Route::Terms(..)) {
        context.start(plan)?;
    }
    match &plan.how {
        Route::Nothing => Ok(()),
        Route::OutOfReach => Err(plan.refusal().into()),
        Route::Tuples(equation, method) => {
            with_width!(equation.width(), W => tuples::<W>(equation, method.as_ref(), plan.estimate.total(), context, visitor))
        }
        Route::Forced(_) if context.share.first > 0 => Ok(()),
        Route::Forced(selection) => go_on(visitor(&selection.forced_uses())),
        Route::Terms(selection, plan) => {
            let mut complete = with_forced(selection.forced_uses(), visitor);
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
            &mut with_forced(task.forced_uses(), visitor),
        ),
        Route::SizeTable {
            task: Task::Selection(selection),
            is_mirrored,
        } => {
            let ladder = Ladder::of_selection(selection, *is_mirrored);
            let table = go_on(Reachable::fill(&ladder, &context.progress))?;
            go_on(table.list(
                &context.progress.monitor,
                &mut with_forced(selection.forced_uses(), visitor),
            ))
        }
        Route::Pieces(pieces) => {
            let costs = pieces.iter().map(|piece| piece.estimate.total()).collect();
            context.in_steps(costs, |context, place| {
                visit(&pieces[place], context, visitor)
            })
        }
        Route::Weights(..)
        | Route::Products(..)
        | Route::SizeTable { .. }
        | Route::SumTable(..) => {
            unreachable!("these routes only count")
        }
    }
}

/// A visitor that adds the `forced` uses to any others, and passes the choice on.
fn with_forced(forced: Vec<Use>, visitor: ChoiceVisitor) -> impl FnMut(&Choice) -> Flow {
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
    let own = equation.subproblem::<W>().expect("it was planned");
    let consumer = Consumer::Stream {
        keep: &|tuple| equation.admits(tuple),
        visit: &mut expand,
    };
    let admits = |prefix: &[u32]| equation.admits_last(prefix);
    subproblem::enumerate(&own, method, cost, &admits, consumer, context).map(drop)
}
