//! The exception for each of the solver's errors.

use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};

use crate::Error;

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        let message = error.to_string();
        match error {
            Error::Memory | Error::MemoryLimit | Error::Capacity => PyMemoryError::new_err(message),
            Error::Option(_) | Error::Model(_) | Error::XorWithProof => {
                PyValueError::new_err(message)
            }
            _ => PyRuntimeError::new_err(message),
        }
    }
}

pub fn closed() -> PyErr {
    PyValueError::new_err("the solver is closed")
}

pub fn busy() -> PyErr {
    PyRuntimeError::new_err("the solver is busy: a solve is under way")
}
