//! Polynomials from terms, and the products and fractions of those.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::call::exception;
use crate::numbers::{rational_from, rational_into};

/// Converting this many terms takes about a millisecond.
const TERMS_BETWEEN_SIGNALS: usize = 4096;

#[pyclass(frozen, eq, module = "rootfactor._native")]
#[derive(PartialEq)]
pub struct Polynomial(pub rootfactor::Polynomial);

fn exponents_from(key: &Bound<'_, PyAny>) -> PyResult<Vec<u32>> {
    let refusal = || PyValueError::new_err(format!("{key:?} is not a tuple of exponents, each an integer from 0 up"));
    let exponent = |power: Bound<'_, PyAny>| match power.extract::<u32>() {
        Ok(power) => Ok(power),
        // The library refuses this in its own words.
        Err(_) if power.hasattr("__index__")? && power.gt(0)? => Ok(u32::MAX),
        Err(_) => Err(refusal()),
    };
    key.cast::<PyTuple>().map_err(|_| refusal())?.iter().map(exponent).collect()
}

#[pymethods]
impl Polynomial {
    #[new]
    fn new(variables: Vec<String>, terms: &Bound<'_, PyDict>) -> PyResult<Self> {
        let (py, mut list) = (terms.py(), Vec::with_capacity(terms.len()));
        for (exponents, coefficient) in terms.copy()? {
            if list.len() % TERMS_BETWEEN_SIGNALS == 0 {
                py.check_signals()?;
            }
            list.push((rational_from(&coefficient)?, exponents_from(&exponents)?));
        }
        py.detach(|| rootfactor::Polynomial::from_terms(variables, list)).map(Self).map_err(exception)
    }

    fn variables(&self) -> &[String] {
        self.0.variables()
    }

    fn degree(&self) -> u64 {
        self.0.degree()
    }

    fn terms<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let terms = PyDict::new(py);
        for (coefficient, exponents) in self.0.terms() {
            terms.set_item(PyTuple::new(py, exponents)?, rational_into(py, &coefficient)?)?;
        }
        Ok(terms)
    }

    fn text(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        py.detach(|| Ok(self.0.to_text(format.parse()?))).map_err(exception)
    }
}

#[pyclass(frozen, module = "rootfactor._native")]
pub struct Product(pub rootfactor::Product);

#[pymethods]
impl Product {
    /// Powers of polynomials, not multiplied out.
    #[new]
    fn new(py: Python<'_>, powers: Vec<(Py<Polynomial>, u64)>) -> PyResult<Self> {
        let powers = || powers.iter().map(|(base, power)| (base.get().0.clone(), *power));
        py.detach(|| rootfactor::Product::from_powers(powers())).map(Self).map_err(exception)
    }

    fn variables(&self) -> &[String] {
        self.0.variables()
    }

    fn expand(&self, py: Python<'_>) -> PyResult<Polynomial> {
        py.detach(|| self.0.expand()).map(Polynomial).map_err(exception)
    }
}

/// Indexed by the name of a format, it gives its text.
#[pyclass(frozen, mapping, module = "rootfactor._native")]
pub struct Fraction(pub rootfactor::Fraction);

#[pymethods]
impl Fraction {
    fn __getitem__(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        py.detach(|| Ok(self.0.to_text(format.parse()?))).map_err(exception)
    }

    /// The numerator and the denominator.
    fn sides(&self) -> (Polynomial, Polynomial) {
        (Polynomial(self.0.numerator.clone()), Polynomial(self.0.denominator.clone()))
    }
}
