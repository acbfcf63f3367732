//! Reading literals, clauses and formulas from Python objects. All is checked before any is used.

use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyIterator, PyList, PyMemoryView, PyTuple};

use crate::Error;

const INTEGER: &str = "an integer";
const USUAL_LENGTH: usize = 16;

#[inline]
pub fn literal(item: &Bound<PyAny>) -> PyResult<i32> {
    match item.extract::<i32>() {
        Ok(1 | 0) if item.is_instance_of::<PyBool>() => Err(wrong_type("a literal", INTEGER, item)),
        Ok(number) => checked(number),
        Err(error) => Err(explained(error, item)),
    }
}

pub fn literals(items: &Bound<PyAny>) -> PyResult<Vec<i32>> {
    let mut all = Vec::new();
    append(items, &mut all).map(|()| all)
}

/// Its literals, and then a 0.
#[inline]
pub fn clause(items: &Bound<PyAny>) -> PyResult<Vec<i32>> {
    let mut all = Vec::with_capacity(USUAL_LENGTH);
    append(items, &mut all)?;
    push(&mut all, 0).map(|()| all)
}

/// The literals of all clauses, with a 0 after each clause.
pub fn formula(clauses: &Bound<PyAny>) -> PyResult<Vec<i32>> {
    if let Some(all) = PyMemoryView::from(clauses).ok().map(array).transpose()?.flatten() {
        return Ok(all);
    }
    let mut all = Vec::new();
    for (index, clause) in iterate("a formula", "an iterable of clauses", clauses)?.enumerate() {
        append(&clause?, &mut all).map_err(|error| in_clause(index, error, clauses.py()))?;
        push(&mut all, 0)?;
    }
    Ok(all)
}

fn append(items: &Bound<PyAny>, all: &mut Vec<i32>) -> PyResult<()> {
    let mut take = |item: Bound<PyAny>| push(all, literal(&item)?);
    if let Ok(list) = items.cast_exact::<PyList>() {
        list.iter().try_for_each(take)
    } else if let Ok(tuple) = items.cast_exact::<PyTuple>() {
        tuple.iter().try_for_each(take)
    } else {
        iterate("literals", "an iterable of integers", items)?.try_for_each(|item| take(item?))
    }
}

#[inline]
fn push(all: &mut Vec<i32>, literal: i32) -> PyResult<()> {
    all.try_reserve(1).map_err(|_| Error::Memory)?;
    all.push(literal);
    Ok(())
}

/// An array of integers has a clause in each row, or else closes each clause with a 0. Returns
/// `None` for the arrays that are rare enough to be read item by item.
fn array(view: Bound<PyMemoryView>) -> PyResult<Option<Vec<i32>>> {
    let py = view.py();
    let format: String = view.getattr(intern!(py, "format"))?.extract()?;
    let size: usize = view.getattr(intern!(py, "itemsize"))?.extract()?;
    let shape: Vec<usize> = view.getattr(intern!(py, "shape"))?.extract()?;
    let width = match (&*format, &shape[..]) {
        ("h" | "i" | "l" | "q", [_]) => None,
        ("h" | "i" | "l" | "q", &[_, width]) if width > 0 => Some(width),
        _ => return Ok(None),
    };
    let bytes = view.call_method0(intern!(py, "tobytes"))?.cast_into::<PyBytes>()?;
    let bytes = bytes.as_bytes();
    let all = match size {
        2 => rows(bytes.as_chunks().0.iter().map(|&it| i16::from_ne_bytes(it).into()), width, py),
        4 => rows(bytes.as_chunks().0.iter().map(|&it| i32::from_ne_bytes(it).into()), width, py),
        _ => rows(bytes.as_chunks().0.iter().map(|&it| i64::from_ne_bytes(it)), width, py),
    }?;
    if all.last().is_some_and(|&last| last != 0) {
        return Err(PyValueError::new_err("a flat array of clauses must end with a 0"));
    }
    Ok(Some(all))
}

fn rows(
    numbers: impl Iterator<Item = i64>,
    width: Option<usize>,
    py: Python,
) -> PyResult<Vec<i32>> {
    let (mut all, mut clauses, mut length) = (Vec::new(), 0, 0);
    for number in numbers {
        let is_end = number == 0 && width.is_none();
        if !is_end {
            let literal = i32::try_from(number).map_or_else(|_| Err(out_of_range(number)), checked);
            push(&mut all, literal.map_err(|error| in_clause(clauses, error, py))?)?;
            length += 1;
        }
        if is_end || Some(length) == width {
            push(&mut all, 0)?;
            (clauses, length) = (clauses + 1, 0);
        }
    }
    Ok(all)
}

#[inline]
fn checked(number: i32) -> PyResult<i32> {
    match number {
        0 => Err(PyValueError::new_err("0 is not a literal")),
        i32::MIN => Err(out_of_range(number)),
        _ => Ok(number),
    }
}

fn iterate<'py>(
    subject: &str,
    wanted: &str,
    items: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyIterator>> {
    let is_type_error = |error: &PyErr| error.is_instance_of::<PyTypeError>(items.py());
    items
        .try_iter()
        .map_err(|it| if is_type_error(&it) { wrong_type(subject, wanted, items) } else { it })
}

#[cold]
fn explained(error: PyErr, item: &Bound<PyAny>) -> PyErr {
    if error.is_instance_of::<PyOverflowError>(item.py()) {
        item.extract::<i64>().map_or_else(|_| out_of_range("of over 63 bits"), out_of_range)
    } else if error.is_instance_of::<PyTypeError>(item.py()) {
        wrong_type("a literal", INTEGER, item)
    } else {
        error
    }
}

#[cold]
fn out_of_range(number: impl std::fmt::Display) -> PyErr {
    let most = i32::MAX;
    PyValueError::new_err(format!("the literal {number} is out of range: variables end at {most}"))
}

#[cold]
fn wrong_type(subject: &str, wanted: &str, item: &Bound<PyAny>) -> PyErr {
    match item.get_type().name() {
        Ok(name) => PyTypeError::new_err(format!("{subject} must be {wanted}, not {name}")),
        Err(error) => error,
    }
}

/// An exception of the user's own iterable stays as it is.
#[cold]
fn in_clause(index: usize, error: PyErr, py: Python) -> PyErr {
    let kind = error.get_type(py);
    let is_refusal =
        kind.is(py.get_type::<PyTypeError>()) || kind.is(py.get_type::<PyValueError>());
    if is_refusal && error.traceback(py).is_none() {
        PyErr::from_type(kind, format!("the clause at index {index}: {}", error.value(py)))
    } else {
        error
    }
}
