//! The library's errors as Python's. `pymotive._errors` has their classes, and words them for Python.

use motive::Error;
use pyo3::prelude::*;

pub(crate) fn to_python(py: Python<'_>, error: Error) -> PyErr {
    let message = error.to_string();
    let made = py.import("pymotive._errors").and_then(|errors| match error {
        Error::Read { cause, .. } | Error::Write { cause, .. } => {
            errors.call_method1("os_error", (message, cause.raw_os_error()))
        }
        Error::Syntax(place) => errors.call_method1("parse_error", (message, &place.file, place.line, place.column)),
        Error::Options(_) => errors.call_method1("option_error", (message,)),
        _ => errors.call_method1("input_error", (message,)),
    });
    made.map_or_else(|failure| failure, PyErr::from_value)
}

/// For what needs no job of its own.
pub(crate) trait OrRaise<T> {
    fn or_raise(self, py: Python<'_>) -> PyResult<T>;
}

impl<T> OrRaise<T> for Result<T, Error> {
    fn or_raise(self, py: Python<'_>) -> PyResult<T> {
        self.map_err(|error| to_python(py, error))
    }
}
