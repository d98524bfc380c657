//! Solutions as they are found, a batch at a time.

use crate::guarded;
use crate::running::{TICK, attend};
use pyo3::prelude::*;
use std::sync::{Mutex, PoisonError};
use std::{task::Poll, time::Duration};
use threesum::{Error, Monitor, Solution, Solutions};

/// The most solutions that cross the border together.
const BATCH: usize = 256;

pub enum Source {
    OneTarget(Solutions),
    ManyTargets(Solutions<(usize, Solution)>),
}

/// A target's place, and a solution's positions.
type Found = (usize, Vec<usize>);

impl Source {
    fn next_within(&mut self, patience: Duration) -> Poll<Option<Result<Found, Error>>> {
        let found = |(place, solution): (usize, Solution)| (place, solution.positions().to_vec());
        match self {
            Source::OneTarget(solutions) => solutions
                .next_within(patience)
                .map_ok(|solution| found((0, solution))),
            Source::ManyTargets(solutions) => solutions.next_within(patience).map_ok(found),
        }
    }
}

#[pyclass(frozen, module = "threesum._native")]
pub struct Stream {
    /// `None` once it is closed.
    source: Mutex<Option<Source>>,
    /// An error that waits until the solutions before it have been taken.
    error: Mutex<Option<Error>>,
    monitor: Monitor,
}

impl Stream {
    pub fn new(source: Source, monitor: Monitor) -> Stream {
        Stream {
            source: Mutex::new(Some(source)),
            error: Mutex::new(None),
            monitor,
        }
    }

    /// What is ready, after waiting briefly for a first solution; `None` if that did not come.
    fn ready(&self) -> Result<Option<Vec<Found>>, Error> {
        let mut error = self.error.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut source, mut batch) = (
            self.source.lock().unwrap_or_else(PoisonError::into_inner),
            Vec::new(),
        );
        while let Some(source) = source
            .as_mut()
            .filter(|_| batch.len() < BATCH && error.is_none())
        {
            match source.next_within(if batch.is_empty() {
                TICK
            } else {
                Duration::ZERO
            }) {
                Poll::Ready(Some(Ok(found))) => batch.push(found),
                Poll::Ready(Some(Err(cause))) => *error = Some(cause),
                Poll::Pending if batch.is_empty() => return Ok(None),
                Poll::Pending | Poll::Ready(None) => break,
            }
        }
        error
            .take_if(|_| batch.is_empty())
            .map_or(Ok(Some(batch)), Err)
    }
}

#[pymethods]
impl Stream {
    /// The next solutions; none at the end.
    fn batch(&self, py: Python<'_>, progress: Option<Py<PyAny>>) -> PyResult<Vec<Found>> {
        loop {
            let ready = py.detach(|| guarded(|| self.ready()))?;
            attend(py, &self.monitor, progress.as_ref())?;
            if let Some(batch) = ready {
                return Ok(batch);
            }
        }
    }

    /// Stops the search and waits for its threads.
    fn close(&self, py: Python<'_>) {
        py.detach(|| {
            drop(
                self.source
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .take(),
            )
        });
    }
}
