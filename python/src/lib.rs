//! The native half of the Python package: a thin layer over the public Rust API.
//!
//! The Python half checks the arguments and turns results into the caller's kinds of number.

mod matching;
mod numbers;
mod question;
mod running;
mod settings;
mod stream;
mod trees;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::{create_exception, prelude::*};
use threesum::{Error, ErrorKind};

create_exception!(
    threesum,
    TooLargeError,
    PyValueError,
    "The job needs too much time or memory."
);

fn raise(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::TooLarge => {
            TooLargeError::new_err(error.to_string().replace("Solver::first", "first=True"))
        }
        ErrorKind::Cancelled => PyRuntimeError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// Runs `work`, and turns a panic into an ordinary exception.
fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> PyResult<T> {
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)) {
        Ok(result) => result.map_err(raise),
        Err(panic) => {
            let text = (panic.downcast_ref::<String>().map(String::as_str))
                .or(panic.downcast_ref::<&str>().copied());
            Err(PyRuntimeError::new_err(format!(
                "a fault in threesum: {}",
                text.unwrap_or("no details")
            )))
        }
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        TooLargeError, matching::match_up, numbers::Values, question::Question, stream::Stream,
    };

    /// The compiled tables: g, s, contours, certificates and bytes.
    #[pyo3::pyfunction]
    fn tables() -> Vec<[usize; 5]> {
        let row = |table: &threesum::tables::Table| {
            [
                table.box_size(),
                table.segment_size(),
                table.contours(),
                table.certificates(),
                table.bytes(),
            ]
        };
        threesum::tables::compiled().iter().map(row).collect()
    }
}
