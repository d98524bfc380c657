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
use threesum::{Error, ErrorKind, Message, Remedy};

create_exception!(
    threesum,
    TooLargeError,
    PyValueError,
    "The job needs too much time or memory."
);

/// A message with the package's keywords for the settings that it names.
fn worded(message: &Message) -> String {
    message.worded(|remedy| {
        let keyword = match remedy {
            Remedy::First => "first=True",
            Remedy::MemoryLimit => "memory_limit",
            Remedy::Likely => "likely=True",
            Remedy::Opposite => "opposite=True",
            Remedy::Groups => "groups",
            Remedy::Dates => "dates",
            Remedy::References => "references",
            // The others are for reading files, which the package leaves to Python.
            _ => return remedy.to_string(),
        };
        keyword.to_owned()
    })
}

fn raise(error: Error) -> PyErr {
    let text = worded(&error.message());
    match error.kind() {
        ErrorKind::TooLarge => TooLargeError::new_err(text),
        ErrorKind::Cancelled => PyRuntimeError::new_err(text),
        _ => PyValueError::new_err(text),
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

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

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
