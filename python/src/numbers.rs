//! Numbers and lists, across the border.

use crate::guarded;
use pyo3::exceptions::PyValueError;
use pyo3::{prelude::*, types::PyBytes};
use threesum::{List, Number};

/// An exact number as Python sends it.
#[derive(FromPyObject)]
pub enum Exact {
    Small(i64),
    /// A number in plain notation.
    Text(String),
    /// Whether it is negative, and the bytes of its numerator and denominator, lowest first.
    Ratio(bool, Vec<u8>, Vec<u8>),
}

impl Exact {
    pub fn number(&self) -> PyResult<Number> {
        guarded(|| match self {
            Exact::Small(value) => Ok((*value).into()),
            Exact::Text(text) => text.trim().parse(),
            Exact::Ratio(is_negative, numerator, denominator) => {
                Number::from_le_bytes(*is_negative, numerator, denominator)
            }
        })
    }
}

pub type Ratio<'py> = (bool, Bound<'py, PyBytes>, Bound<'py, PyBytes>);

pub fn ratio<'py>(py: Python<'py>, number: &Number) -> Ratio<'py> {
    let (is_negative, numerator, denominator) = number.to_le_bytes();
    (
        is_negative,
        PyBytes::new(py, &numerator),
        PyBytes::new(py, &denominator),
    )
}

fn at(position: usize, cause: impl std::fmt::Display) -> PyErr {
    PyValueError::new_err(format!("at position {position}, {cause}"))
}

/// One list.
#[pyclass(frozen, module = "threesum._native")]
pub struct Values(pub List);

#[pymethods]
impl Values {
    /// From 8-byte values in this machine's order: `i` signed, `u` unsigned or `f` floats.
    #[staticmethod]
    fn from_bytes(py: Python<'_>, bytes: &[u8], kind: char) -> PyResult<Values> {
        let words = bytes.as_chunks::<8>().0.iter().copied();
        py.detach(|| match kind {
            'i' => Ok(List::from(Vec::from_iter(words.map(i64::from_ne_bytes)))),
            'u' => Ok(List::from(Vec::from_iter(
                words.map(u64::from_ne_bytes).map(i128::from),
            ))),
            _ => {
                let floats: Vec<f64> = words.map(f64::from_ne_bytes).collect();
                match floats.iter().position(|float| !float.is_finite()) {
                    Some(position) => Err(at(
                        position,
                        format!("{} is not a finite number", floats[position]),
                    )),
                    None => guarded(|| List::from_floats(&floats)),
                }
            }
        })
        .map(Values)
    }

    #[staticmethod]
    fn from_numbers(py: Python<'_>, numbers: Vec<Exact>) -> PyResult<Values> {
        let number = |(position, exact): (usize, &Exact)| {
            exact
                .number()
                .map_err(|error| at(position, error.value(py)))
        };
        let numbers = numbers
            .iter()
            .enumerate()
            .map(number)
            .collect::<PyResult<Vec<Number>>>()?;
        py.detach(|| guarded(|| List::from_numbers(numbers)))
            .map(Values)
    }
}
