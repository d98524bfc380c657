//! Waits for long work without the interpreter's lock, and lets Ctrl-C stop it.

use crate::guarded;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::{thread, time::Duration};
use threesum::{Error, Monitor};

/// How often signals are looked at and progress is shown.
pub const TICK: Duration = Duration::from_millis(40);

/// Runs Python's signal handlers, and tells `progress` the share that is done.
pub fn attend(py: Python<'_>, monitor: &Monitor, progress: Option<&Py<PyAny>>) -> PyResult<()> {
    py.check_signals()?;
    progress.map_or(Ok(()), |progress| {
        progress.call1(py, (monitor.progress(),)).map(drop)
    })
}

/// Runs `work` on a thread of its own. If a signal or `progress` raises, it calls `stop` and
/// returns at once; the thread then ends by itself.
pub fn wait_for<T: Send + 'static>(
    py: Python<'_>,
    (monitor, progress): (&Monitor, Option<&Py<PyAny>>),
    stop: impl FnOnce(),
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (sender, mut receiver) = channel();
    thread::Builder::new().spawn(move || sender.send(guarded(work)).is_ok())?;
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(TICK)) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "a fault in threesum: the solver vanished",
                ));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Err(error) = attend(py, monitor, progress) {
            stop();
            return Err(error);
        }
    }
}
