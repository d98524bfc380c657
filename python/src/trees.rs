//! The decision trees' counts.

use pyo3::{prelude::*, types::PyDict};
use std::cmp::Ordering;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use threesum::decision_tree::{DecisionTree, Form, Oracle, Outcome, ProblemOracle, Terms};
use threesum::{Error, Problem};

/// Unwinds out of a tree, which has no other way to stop.
struct Stopped;

struct Stoppable<'a>(ProblemOracle, &'a AtomicBool);

impl Oracle for Stoppable<'_> {
    fn terms(&self) -> Terms {
        self.0.terms()
    }

    fn sign(&mut self, form: &Form) -> Ordering {
        if self.1.load(Relaxed) {
            std::panic::resume_unwind(Box::new(Stopped));
        }
        self.0.sign(form)
    }
}

pub fn run(
    tree: &DecisionTree,
    problem: &Problem,
    is_stopped: &AtomicBool,
) -> Result<Outcome, Error> {
    tree.run(&mut Stoppable(ProblemOracle::new(problem)?, is_stopped))
}

pub fn fields(py: Python<'_>, outcome: Outcome) -> PyResult<Bound<'_, PyDict>> {
    let fields = PyDict::new(py);
    fields.set_item("found", outcome.witness.is_some())?;
    fields.set_item("witness", outcome.witness)?;
    for (name, count) in [
        ("g", outcome.g as u64),
        ("max_terms", outcome.max_terms as u64),
        ("differences", outcome.differences as u64),
        ("box_visits", outcome.box_visits),
        ("total", outcome.comparisons.total()),
        ("sort_input", outcome.comparisons.sort_input),
        ("sort_differences", outcome.comparisons.sort_differences),
        ("search", outcome.comparisons.search),
    ] {
        fields.set_item(name, count)?;
    }
    Ok(fields)
}
