//! The jobs, and their answers taken apart for Python.

use pyo3::prelude::*;
use rootfactor::Format;

use crate::call::{Settings, exception};
use crate::numbers::rational_into;
use crate::polynomial::{Polynomial, Product};

/// The texts of an answer, indexed by the name of a format and made on demand.
#[pyclass(frozen, mapping, module = "rootfactor._native")]
pub struct Spelling(Box<dyn Fn(Format) -> String + Send + Sync>);

#[pymethods]
impl Spelling {
    fn __getitem__(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        py.detach(|| Ok(self.0(format.parse()?))).map_err(exception)
    }
}

/// The variables, the constant, the factors and the texts.
type Answer<'py, Factor> = (Vec<String>, Bound<'py, PyAny>, Vec<Factor>, Spelling);

#[pyfunction]
pub fn factor<'py>(py: Python<'py>, input: &Product, settings: &Settings) -> PyResult<Answer<'py, (Polynomial, u64)>> {
    let answer = settings.run(py, || settings.options().factor(&input.0))?;
    let factors = answer.factors().iter().map(|f| (Polynomial(f.polynomial.clone()), f.multiplicity)).collect();
    let (variables, constant) = (answer.variables().to_vec(), rational_into(py, answer.constant())?);
    Ok((variables, constant, factors, Spelling(Box::new(move |format| answer.to_text(format)))))
}
