//! Runs a plan that probes for one solution in each of many windows.
//!
//! A *window* is a range of accepted sums. To *probe* is to look in a table of partial sums for one that brings
//! another partial sum into the window.

use super::context::{Context, Outcome};
use crate::method::reduce::{Probing, ProbingLayout};
use crate::number::Word;
use crate::parallel::{Consumer, Flow, GO_ON, Stage};
use crate::plan::Plan;
use crate::task::{Choice, Equation, SumRange, with_width};
use dashu_int::IBig;

/// Seeks one solution in each of `windows`, and calls `visitor` with the window's index and that solution. A
/// window may be missed though it has a solution. The equation's window must span all `windows`, and the
/// equation must not have set aside any value as being in every solution.
pub(crate) fn probe(
    equation: &Equation,
    plan: &Plan<ProbingLayout>,
    windows: &[SumRange],
    context: &mut Context,
    visitor: &mut dyn FnMut(usize, &Choice) -> Flow,
) -> Outcome {
    context.take_up(plan)?;
    if context.is_dry {
        return Ok(());
    }
    let mut choice = Vec::new();
    let mut visit = |hit: &[u32]| {
        let (&window, tuple) = hit.split_last().expect("it ends with its window");
        let mut flow = GO_ON;
        // One way to fill the terms with a zero factor is enough.
        let _ = equation.complete(tuple, &mut |tuple| {
            choice.clear();
            equation.add_uses(tuple, &mut choice);
            flow = visitor(window as usize, &choice);
            Flow::Break(())
        });
        flow
    };
    with_width!(equation.width(), W => hits::<W>(equation, plan.how, windows, context, &mut visit))
}

fn hits<W: Word>(
    equation: &Equation,
    layout: ProbingLayout,
    windows: &[SumRange],
    context: &mut Context,
    visit: &mut dyn FnMut(&[u32]) -> Flow,
) -> Outcome {
    context.stats.integer_type = W::NAME;
    let terms = equation.subproblem::<W>().expect("it was planned").terms;
    // `W` holds only the sums of this equation, and a target may lie far beyond them. So the windows are clamped.
    let SumRange { low, high } = &equation.bounds.window;
    let (below, above) = (low - 1, high + 1);
    let narrow =
        |end: &IBig| W::from_big(end.clamp(&below, &above)).expect("it lies beside the sums");
    let ends = |window: &SumRange| [&window.low, &window.high].map(narrow);
    let windows = Vec::from_iter(windows.iter().map(ends));
    let admits = |tuple: &[u32]| equation.admits(tuple);
    let job = Probing::new(&terms, &windows, &admits, layout);
    let keep = &|_: &[u32]| true;
    context.schedule(Consumer::Stream { keep, visit }, |scheduler| {
        scheduler.run(&job)
    })
}
