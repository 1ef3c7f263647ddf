//! Integers and fractions in both directions: as machine words when they fit, else as bytes, never as text.
//!
//! A fraction crosses as a pair. `Fraction` is written in Python, and at exit the interpreter ends a daemon thread
//! wherever it runs such code, which below a Rust frame aborts the process.

use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyInt, PyTuple};
use rootfactor::{Integer, Rational};

pub fn integer_from(number: &Bound<'_, PyAny>) -> PyResult<Integer> {
    if let Ok(small) = number.extract::<i64>() {
        return Ok(small.into());
    }
    let py = number.py();
    let number = number.call_method0(intern!(py, "__index__"))?;
    let length = number.call_method0(intern!(py, "bit_length"))?.extract::<usize>()? / 8 + 1;
    let signed = [("signed", true)].into_py_dict(py)?;
    let bytes = number.call_method(intern!(py, "to_bytes"), (length, "little"), Some(&signed))?;
    Ok(Integer::from_le_bytes(bytes.extract()?))
}

/// Takes an `int`, or a numerator and a denominator.
pub fn rational_from(number: &Bound<'_, PyAny>) -> PyResult<Rational> {
    let Ok(pair) = number.cast::<PyTuple>() else { return Ok(integer_from(number)?.into()) };
    let (above, below) = (integer_from(&pair.get_item(0)?)?, integer_from(&pair.get_item(1)?)?);
    if below.is_zero() {
        return Err(PyValueError::new_err("a coefficient has the denominator 0"));
    }
    Ok(Rational::from_parts_signed(above, below))
}

pub fn integer_into<'py>(py: Python<'py>, integer: &Integer) -> PyResult<Bound<'py, PyAny>> {
    if let Ok(small) = i64::try_from(integer) {
        return Ok(PyInt::new(py, small).into_any());
    }
    let (bytes, signed) = (PyBytes::new(py, &integer.to_le_bytes()), [("signed", true)].into_py_dict(py)?);
    py.get_type::<PyInt>().call_method(intern!(py, "from_bytes"), (bytes, "little"), Some(&signed))
}

/// An `int` if it is whole, else the numerator and the denominator.
pub fn rational_into<'py>(py: Python<'py>, number: &Rational) -> PyResult<Bound<'py, PyAny>> {
    let numerator = integer_into(py, number.numerator())?;
    if number.denominator().is_one() {
        return Ok(numerator);
    }
    let denominator = integer_into(py, &number.denominator().clone().into())?;
    Ok(PyTuple::new(py, [numerator, denominator])?.into_any())
}
