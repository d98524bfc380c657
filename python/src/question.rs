//! One problem with its solver, and the questions about it.

use crate::numbers::{Ratio, Values, ratio};
use crate::running::wait_for;
use crate::settings::{Settings, set};
use crate::stream::{Source, Stream};
use crate::trees;
use pyo3::exceptions::PyValueError;
use pyo3::{prelude::*, types::PyDict};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use threesum::decision_tree::{DecisionTree, Tree};
use threesum::{Error, Monitor, Number, Problem, Solver};

#[derive(Clone)]
struct Job {
    problem: Problem,
    solver: Solver,
    targets: Option<Arc<[Number]>>,
}

impl Job {
    /// The answer for each target by `many`, or without targets the one answer by `one`.
    fn answers<T>(
        &self,
        one: impl Fn(&Solver, &Problem) -> Result<T, Error>,
        many: impl Fn(&Solver, &Problem, &[Number]) -> Result<Vec<T>, Error>,
    ) -> Result<Vec<T>, Error> {
        match &self.targets {
            Some(targets) => many(&self.solver, &self.problem, targets),
            None => Ok(vec![one(&self.solver, &self.problem)?]),
        }
    }
}

#[pyclass(frozen, module = "threesum._native")]
pub struct Question {
    job: Job,
    monitor: Monitor,
}

impl Question {
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        progress: Option<Py<PyAny>>,
        work: impl FnOnce(Job) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let job = self.job.clone();
        wait_for(
            py,
            (&self.monitor, progress.as_ref()),
            || self.monitor.cancel(),
            move || work(job),
        )
    }
}

#[pymethods]
impl Question {
    #[new]
    fn new(lists: Vec<Py<Values>>, settings: Settings) -> PyResult<Question> {
        let monitor = Monitor::new();
        let job = Job {
            problem: settings.problem(&lists)?,
            solver: settings.solver()?.monitor(&monitor),
            targets: settings
                .targets
                .map(|targets| targets.get().0.iter().collect()),
        };
        Ok(Question { job, monitor })
    }

    /// The count for each target, or for the one.
    fn count<'py>(
        &self,
        py: Python<'py>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Vec<Ratio<'py>>> {
        let counts = self.run(py, progress, |job| {
            job.answers(Solver::count, Solver::count_targets)
        })?;
        Ok(counts
            .into_iter()
            .map(|count| ratio(py, &count.into()))
            .collect())
    }

    /// What `count` would take, by the names of the Python half's `Estimate`.
    fn estimate<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let estimate = self.run(py, None, |job| match &job.targets {
            Some(targets) => job.solver.estimate_targets(&job.problem, targets),
            None => job.solver.estimate(&job.problem),
        })?;
        let fields = PyDict::new(py);
        fields.set_item("seconds", estimate.time.as_secs_f64())?;
        fields.set_item("engine", estimate.engine)?;
        fields.set_item("reason", estimate.reason)?;
        fields.set_item("threads", estimate.threads)?;
        fields.set_item("core_seconds", estimate.core_time.as_secs_f64())?;
        fields.set_item("bytes", estimate.bytes)?;
        fields.set_item("in_reach", estimate.is_in_reach)?;
        Ok(fields)
    }

    /// The positions of a solution for each target, or for the one.
    fn find(
        &self,
        py: Python<'_>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Vec<Option<Vec<usize>>>> {
        let found = self.run(py, progress, |job| {
            job.answers(Solver::find, Solver::find_targets)
        })?;
        Ok(found
            .into_iter()
            .map(|found| found.map(|solution| solution.positions().to_vec()))
            .collect())
    }

    fn solutions(&self, limit: Option<u64>) -> Stream {
        let Job {
            problem,
            solver,
            targets,
        } = &self.job;
        let solver = set(solver.clone(), limit, Solver::limit);
        let source = match targets {
            Some(targets) => Source::ManyTargets(solver.target_solutions(problem, targets)),
            None => Source::OneTarget(solver.solutions(problem)),
        };
        Stream::new(source, self.monitor.clone())
    }

    fn comparisons<'py>(
        &self,
        py: Python<'py>,
        tree: &str,
        seed: u64,
        box_size: Option<usize>,
        plain_sort: bool,
    ) -> PyResult<Bound<'py, PyDict>> {
        let named = Tree::ALL.iter().find(|known| known.name() == tree);
        let tree =
            DecisionTree::new(*named.ok_or_else(|| {
                PyValueError::new_err(format!("there is no tree named `{tree}`"))
            })?);
        let tree = box_size
            .into_iter()
            .fold(tree.seed(seed).predict(!plain_sort), DecisionTree::box_size);
        let (problem, is_stopped) = (self.job.problem.clone(), Arc::new(AtomicBool::new(false)));
        let stopper = Arc::clone(&is_stopped);
        let run = move || trees::run(&tree, &problem, &is_stopped);
        trees::fields(
            py,
            wait_for(
                py,
                (&self.monitor, None),
                || stopper.store(true, Relaxed),
                run,
            )?,
        )
    }

    /// The run's notes so far.
    fn notes(&self) -> Vec<String> {
        self.monitor.messages().iter().map(crate::worded).collect()
    }

    /// What the last run did, by the names of the Python half's `Stats`.
    fn stats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (stats, fields) = (self.monitor.stats(), PyDict::new(py));
        let counters = stats.counters;
        for (name, text) in [
            ("engine", stats.engine),
            ("reason", &stats.reason),
            ("integer_type", stats.integer_type),
            ("instruction_set", stats.instruction_set),
        ] {
            fields.set_item(name, text)?;
        }
        for (name, time) in [
            ("estimate", stats.estimate),
            ("prepare_time", stats.prepare_time),
            ("solve_time", stats.solve_time),
            ("dominance_time", counters.dominance_time),
            ("search_time", counters.search_time),
        ] {
            fields.set_item(name, time.as_secs_f64())?;
        }
        for (name, count) in [
            ("threads", stats.threads as u64),
            ("boxes_built", counters.boxes_built),
            ("dominating_pairs", counters.dominating_pairs),
            ("certificate_tests", counters.certificate_tests),
            ("splits", counters.splits),
            ("box_visits", counters.box_visits),
            ("probes", counters.probes),
            ("candidates", counters.candidates),
            ("enumerated", counters.enumerated),
            ("tasks", counters.tasks),
        ] {
            fields.set_item(name, count)?;
        }
        fields.set_item("box_size", stats.table.map(|(g, _)| g))?;
        fields.set_item("segment_size", stats.table.map(|(_, s)| s))?;
        fields.set_item(
            "closest",
            stats.closest.as_ref().map(|closest| ratio(py, closest)),
        )?;
        fields.set_item("notes", self.notes())?;
        Ok(fields)
    }
}
