//! Expressions that are more than a polynomial over the rationals: reading them, and their factors.

use pyo3::prelude::*;

use crate::call::Settings;
use crate::numbers::{integer_from, integer_into};
use crate::polynomial::{Polynomial, Product};
use crate::solve::Spelling;

#[pyclass(frozen, module = "rootfactor._native")]
pub struct Expression(rootfactor::Expression);

/// A product if the text is a polynomial over the rationals and otherwise an expression; then its notes and hints.
type Reading = (Option<Product>, Option<Expression>, Vec<String>, Vec<String>);

#[pyfunction]
pub fn read_expression(
    py: Python<'_>,
    text: &str,
    variables: Vec<String>,
    over: Option<String>,
    modulus: Option<&Bound<'_, PyAny>>,
    settings: &Settings,
) -> PyResult<Reading> {
    let reader = over.into_iter().fold(settings.reader().variables(variables), rootfactor::Reader::over);
    let reader = modulus.map(integer_from).transpose()?.into_iter().fold(reader, rootfactor::Reader::modulus);
    let expression = settings.run(py, || reader.read_expression(text))?;
    let (notes, hints) = (expression.notes().to_vec(), expression.hints().to_vec());
    Ok(match expression.is_polynomial() {
        true => (expression.into_product().map(Product), None, notes, hints),
        false => (None, Some(Expression(expression)), notes, hints),
    })
}

/// The variables, the field's polynomial, the modulus, the constant, the factors and the texts.
type Answer<'py> =
    (Vec<String>, Option<Polynomial>, Option<Bound<'py, PyAny>>, Polynomial, Vec<(Polynomial, i128)>, Spelling);

#[pyfunction]
pub fn factor_expression<'py>(py: Python<'py>, input: &Expression, settings: &Settings) -> PyResult<Answer<'py>> {
    let answer = settings.run(py, || settings.options().factor_expression(&input.0))?;
    let factors = answer.factors().iter().map(|f| (Polynomial(f.polynomial.clone()), f.multiplicity)).collect();
    let (field, constant) = (answer.field().cloned().map(Polynomial), Polynomial(answer.constant().clone()));
    Ok((
        answer.variables().to_vec(),
        field,
        answer.modulus().map(|modulus| integer_into(py, modulus)).transpose()?,
        constant,
        factors,
        Spelling(Box::new(move |format| answer.to_text(format))),
    ))
}

#[derive(FromPyObject)]
pub enum Source<'py> {
    Product(Bound<'py, Product>),
    Expression(Bound<'py, Expression>),
}

/// The variables, the constant, the factors, the texts and the distance.
type InexactAnswer = (Vec<String>, Polynomial, Vec<(Polynomial, i128)>, Spelling, String);

#[pyfunction]
pub fn factor_inexact(
    py: Python<'_>,
    input: Source<'_>,
    tolerance: f64,
    absolute: bool,
    unit: Option<String>,
    settings: &Settings,
) -> PyResult<InexactAnswer> {
    let input: rootfactor::Expression = match input {
        Source::Product(product) => product.get().0.clone().into(),
        Source::Expression(expression) => expression.get().0.clone(),
    };
    let answer = settings.run(py, || {
        let options = unit.into_iter().fold(settings.options(), rootfactor::Options::imaginary_unit);
        if absolute {
            options.factor_inexact_absolute(input, tolerance)
        } else {
            options.factor_inexact(input, tolerance)
        }
    })?;
    let factors = answer.factors().iter().map(|f| (Polynomial(f.polynomial.clone()), f.multiplicity)).collect();
    let (variables, constant) = (answer.variables().to_vec(), Polynomial(answer.constant().clone()));
    let distance = answer.distance().to_string();
    Ok((variables, constant, factors, Spelling(Box::new(move |format| answer.to_text(format))), distance))
}
