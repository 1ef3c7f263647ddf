//! Integers and fractions in both directions: as machine words when they fit, else as bytes, never as text.

use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{IntoPyDict, PyBytes, PyInt, PyType};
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

/// Takes an `int`, or anything with an integer `numerator` and `denominator`.
pub fn rational_from(number: &Bound<'_, PyAny>) -> PyResult<Rational> {
    if number.is_instance_of::<PyInt>() {
        return Ok(integer_from(number)?.into());
    }
    let py = number.py();
    let part = |name| integer_from(&number.getattr(name)?);
    match (part(intern!(py, "numerator")), part(intern!(py, "denominator"))) {
        (Ok(above), Ok(below)) if !below.is_zero() => Ok(Rational::from_parts_signed(above, below)),
        _ => Err(PyValueError::new_err(format!("the coefficient {number:?} is not an integer or a fraction"))),
    }
}

fn integer_into<'py>(py: Python<'py>, integer: &Integer) -> PyResult<Bound<'py, PyAny>> {
    if let Ok(small) = i64::try_from(integer) {
        return Ok(PyInt::new(py, small).into_any());
    }
    let (bytes, signed) = (PyBytes::new(py, &integer.to_le_bytes()), [("signed", true)].into_py_dict(py)?);
    py.get_type::<PyInt>().call_method(intern!(py, "from_bytes"), (bytes, "little"), Some(&signed))
}

/// An `int` if it is whole, else a `Fraction`.
pub fn rational_into<'py>(py: Python<'py>, number: &Rational) -> PyResult<Bound<'py, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let numerator = integer_into(py, number.numerator())?;
    if number.denominator().is_one() {
        return Ok(numerator);
    }
    let denominator = integer_into(py, &number.denominator().clone().into())?;
    FRACTION.import(py, "fractions", "Fraction")?.call1((numerator, denominator))
}
