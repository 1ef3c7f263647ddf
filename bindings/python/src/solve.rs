//! The jobs, and their answers taken apart for Python.

use pyo3::prelude::*;
use rootfactor::{Format, Options};

use crate::call::{Settings, exception};
use crate::numbers::{integer_from, rational_into};
use crate::polynomial::{Polynomial, Product};

/// The texts of an answer, indexed by the name of a format and made on demand.
#[pyclass(frozen, mapping, module = "rootfactor._native")]
pub struct Spelling(pub Box<dyn Fn(Format) -> String + Send + Sync>);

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

/// A factor, its field, its conjugates and its multiplicity.
type AbsoluteFactor = (Polynomial, Polynomial, usize, u64);

/// The generator's name, and the answer.
#[pyfunction]
pub fn factor_absolute<'py>(
    py: Python<'py>,
    input: &Product,
    settings: &Settings,
) -> PyResult<(String, Answer<'py, AbsoluteFactor>)> {
    let answer = settings.run(py, || settings.options().factor_absolute(&input.0))?;
    let factors = answer.factors().iter();
    let factors =
        factors.map(|f| (Polynomial(f.polynomial.clone()), Polynomial(f.field.clone()), f.conjugates, f.multiplicity));
    let (variables, constant) = (answer.variables().to_vec(), rational_into(py, answer.constant())?);
    let (generator, factors) = (answer.generator().to_owned(), factors.collect());
    Ok((generator, (variables, constant, factors, Spelling(Box::new(move |format| answer.to_text(format))))))
}

/// The real part, the imaginary part and the radius of each root as decimals, and its multiplicity.
#[pyfunction]
pub fn roots(
    py: Python<'_>,
    input: &Product,
    digits: usize,
    real: bool,
    unit: Option<String>,
    settings: &Settings,
) -> PyResult<Vec<(String, String, String, u64)>> {
    settings.run(py, || {
        let options = unit.into_iter().fold(settings.options(), Options::imaginary_unit);
        let roots = if real { options.real_roots(&input.0, digits)? } else { options.roots(&input.0, digits)? };
        Ok(roots.iter().map(|r| (r.re.to_string(), r.im.to_string(), r.radius.to_string(), r.multiplicity)).collect())
    })
}

/// The polynomial and the margin.
#[pyfunction]
pub fn minpoly(
    py: Python<'_>,
    number: &str,
    degree: Option<usize>,
    height: Option<&Bound<'_, PyAny>>,
    settings: &Settings,
) -> PyResult<(Polynomial, f64)> {
    let height = height.map(integer_from).transpose()?;
    let found = settings.run(py, || settings.options().minpoly(number, degree, height))?;
    Ok((Polynomial(found.polynomial), found.margin))
}
